//! `kgscope figure`: a plot or a whole view, drawn or filmed into a file.

mod arguments;
mod request;

use std::path::Path;

pub use self::arguments::Arguments;
use super::failure::Failure;
use super::{compute, picture, print_stderr};
use crate::figures::export::{ExportError, Format, Results, SheetCell};
use crate::figures::text::report::RunReport;
use crate::figures::{Plot, PlotSource, notation};
use crate::formats::ExportRequest;
use crate::platform::output::Output;
use crate::settings::Key;
use crate::worker::export::{Film, ResultCache, numbered};

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let request = arguments.request()?;
    warn_before_computing(&request);
    if arguments.is_a_film(request.format) {
        return film(&Film::new(request)?, &arguments.out);
    }
    let (out, mut cache) = (Output::create(&arguments.out)?, ResultCache::default());
    let results = compute::with_progress(|watch| cache.results(&request, watch))?;
    summarise(&request, results);
    let sheet = request.sheet(results).ok_or(ExportError::NoPlot)?;
    let is_left_out = |cell: &SheetCell| {
        cell.wanted_zoom
            .is_some_and(|wanted| wanted.is_left_out_of(cell.zoom))
    };
    if sheet.cells().any(is_left_out) {
        print_stderr(
            "note: a zoom is left out, since it misses the data, or reaches down to 0 on a logarithmic axis",
        );
    }
    picture::save(&sheet, request.format, out)
}

/// Prints the warnings and notes that are known before anything is computed.
fn warn_before_computing(request: &ExportRequest) {
    let (settings, view) = (&request.scene.settings, &request.scene.view);
    let plots = request.composer().plots();
    if plots.iter().any(|plot| plot.source() == PlotSource::Study) {
        compute::warn_of_uneven_ends(settings);
    }
    if plots.iter().any(|plot| plot.shows_the_chosen_mode())
        && let (Some(mode), Ok(grid)) = (view.mode, settings.grid())
        && !grid.mode_numbers().contains(&mode)
    {
        let (lowest, highest) = grid.mode_numbers().into_inner();
        let (which, number) = if mode < lowest {
            ("lowest", lowest)
        } else {
            ("highest", highest)
        };
        print_stderr(&format!(
            "note: the grid's {which} mode is {number}, which is drawn instead"
        ));
    }
    if plots.contains(&Plot::Momentum) && settings.boundary.has_walls() {
        print_stderr("note: walls do not conserve the momentum, so its plot is empty");
    }
    let varied = settings.for_a_plot_of(Plot::Atlas.axes()).varied_keys();
    if view.shows_tongues && plots == [Plot::Atlas] && !varied.contains(&Key::H) {
        print_stderr("note: tongues are ranges of h, so they are drawn only where h varies");
    }
}

/// Prints the automatic shift of a study, and each method that stopped. For the plots of energy and growth, also prints
/// the report that the window shows at its foot.
fn summarise(request: &ExportRequest, results: &Results) {
    if let Some(study) = &results.study {
        compute::report_automatic_shift(&request.scene.settings, &study.request.problem);
    }
    for one in results
        .ensemble
        .iter()
        .flat_map(|ensemble| &ensemble.methods)
    {
        if let Some((_, stop)) = one.stops.first() {
            let count = one.stops.len();
            print_stderr(&format!(
                "note: {} {stop} in {}",
                one.method.id(),
                notation::counted(count, "run")
            ));
        }
    }
    // What follows is about one seed.
    let (Some(frame), None) = (&results.run, &results.ensemble) else {
        return;
    };
    for run in &frame.methods {
        if let Some(stop) = run.stop_text(frame.timeline) {
            print_stderr(&format!("note: {} {stop}", run.method.id()));
        }
    }
    let is_reported = |plot: &Plot| plot.has_a_prediction() && plot.is_of_the_whole_run();
    if request.composer().plots().iter().any(is_reported) {
        let RunReport {
            measured, theory, ..
        } = RunReport::new(frame, request.scene.view.in_per_cent);
        [measured]
            .iter()
            .chain(&theory)
            .for_each(|sentence| print_stderr(sentence));
    }
}

/// Records the `film` to `path`, and prints its summary.
fn film(film: &Film, path: &Path) -> Result<(), Failure> {
    let recorded = compute::with_progress(|watch| film.record(path, watch))?;
    picture::warn_of(&recorded.flaws);
    print_stderr(&recorded.summary);
    if picture::format_of(path)? == Format::Png {
        print_stderr(&format!("the first is {}", numbered(path, 1).display()));
    }
    Ok(())
}
