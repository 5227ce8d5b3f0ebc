//! `kgscope figure`: a plot or a whole view, drawn or filmed into a file.

mod arguments;

use std::path::Path;

pub use self::arguments::Arguments;
use crate::cli::failure::Failure;
use crate::cli::{compute, picture, tell};
use crate::figures::export::compose::Results;
use crate::figures::export::error::ExportError;
use crate::figures::text::report::Report;
use crate::figures::{Plot, Source};
use crate::formats::embedded::Exported;
use crate::platform::output::Output;
use crate::settings::Key;
use crate::worker::export::computer::Computer;
use crate::worker::export::film::Film;

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let exported = arguments.exported()?;
    warn_before(&exported);
    if arguments.is_a_film(exported.format) {
        return film(&Film::new(exported)?, &arguments.out);
    }
    let (out, mut computer) = (Output::create(&arguments.out)?, Computer::default());
    let results = compute::watched(|watch| computer.results(&exported, watch))?;
    summarise(&exported, results);
    let sheet = exported.sheet(results).ok_or(ExportError::NoPlot)?;
    picture::save(&sheet, exported.format, out)
}

fn warn_before(exported: &Exported) {
    let (settings, view) = (&exported.scene.settings, &exported.scene.view);
    let plots = exported.export().plots();
    if plots.iter().any(|plot| plot.source() == Source::Study) {
        compute::warn_of_uneven_ends(settings);
    }
    if plots.iter().any(|plot| plot.shows_the_chosen_mode())
        && view.mode.is_some_and(|mode| mode as usize > settings.n / 2)
    {
        tell(&format!(
            "note: the grid's highest mode is {}, which is drawn instead",
            settings.n / 2
        ));
    }
    let varied = settings.for_a_plot_of(Plot::Atlas.axes()).varied_keys();
    if view.shows_tongues && plots == [Plot::Atlas] && !varied.contains(&Key::H) {
        tell("note: tongues are ranges of h, so they are drawn only where h varies");
    }
}

/// Tells of each method that stopped and, for the energy and the growth, what the window says at its foot.
fn summarise(exported: &Exported, results: &Results) {
    if let Some(study) = &results.study {
        compute::tell_the_shift(&exported.scene.settings, &study.request.problem);
    }
    let Some(frame) = &results.run else { return };
    for run in &frame.methods {
        if let Some(stop) = run.stop_text(frame.timeline) {
            tell(&format!("note: {} {stop}", run.method.id()));
        }
    }
    let is_reported = |plot: &Plot| plot.has_a_prediction() && plot.is_of_the_whole_run();
    if exported.export().plots().iter().any(is_reported) {
        let Report {
            measured, theory, ..
        } = Report::of(frame, exported.scene.view.in_per_cent);
        [measured]
            .iter()
            .chain(&theory)
            .for_each(|sentence| tell(sentence));
    }
}

fn film(film: &Film, path: &Path) -> Result<(), Failure> {
    let recorded = compute::watched(|watch| film.record(path, watch))?;
    picture::warn_of(&recorded.flaws);
    tell(&recorded.summary);
    Ok(())
}
