//! Captions of exported figures: the settings behind a figure, and how to read it.

use itertools::Itertools;

use super::SheetCell;
use crate::analysis::convergence::request;
use crate::analysis::sweep::Picture;
use crate::analysis::total_error::TotalErrors;
use crate::figures::frame::{Frame, TruthKind};
use crate::figures::model::{Ink, Interval};
use crate::figures::plots::{convergence, grids};
use crate::figures::text::{sentences, sweep};
use crate::figures::{Plot, notation};
use crate::numerics::formula::Formula;
use crate::settings::{Data, Key, Settings, command_line};
use crate::{ConvergenceResult, Measure, Problem, ScanResult};

const FORECAST: &str = " The rings are no measurement, but the forecast of linear theory.";

/// Returns the caption for plots of a run. `reveals` says whether what lies beyond the playhead is hidden.
pub fn for_run(cells: &[&SheetCell], frame: &Frame, reveals: bool) -> String {
    let problem = solved_problem(&frame.settings, &frame.request.problem);
    format!("{problem}; {}", describe_run(cells, frame, reveals))
}

/// Returns the `main` caption of a scan, followed by a description of the run that is plotted beside it.
pub fn with_run(main: &str, cells: &[&SheetCell], frame: &Frame, reveals: bool) -> String {
    let mut run = describe_run(cells, frame, reveals);
    if main.contains(FORECAST) {
        run = run.replace(FORECAST, "");
    }
    format!("{main} The other plots show the run at the upright line, with {run}")
}

/// Returns the part of a run's caption that follows the problem: h, the times shown, and the explanations.
fn describe_run(cells: &[&SheetCell], frame: &Frame, reveals: bool) -> String {
    let times = cells
        .iter()
        .map(|cell| time_phrase(cell.plot, frame, reveals))
        .unique()
        .join(" and ");
    let h = frame.settings.text(Key::H);
    format!("h = {h}, {times}.{}", explanations(cells, frame))
}

/// Returns the caption for a film in which time passes, which therefore names no time.
pub fn for_film(cells: &[&SheetCell], frame: &Frame) -> String {
    let problem = solved_problem(&frame.settings, &frame.request.problem);
    let h = frame.settings.text(Key::H);
    format!("{problem}; h = {h}.{}", explanations(cells, frame))
}

/// Returns the time or times that a `plot` shows, such as `at t = 3` or `up to t = 100`.
fn time_phrase(plot: Plot, frame: &Frame, reveals: bool) -> String {
    let (settings, timeline) = (&frame.settings, frame.timeline);
    let time = |time| notation::rounded(time, 9);
    let mut last = if reveals { frame.step } else { frame.ahead };
    if plot == Plot::Growth {
        last = last.min(frame.plotted.last_step.unwrap_or(last));
    }
    let is_back = timeline.turning_step().is_some_and(|turn| last > turn);
    match settings.turn {
        Some(turn) if plot.is_of_the_whole_run() && is_back => {
            let now = timeline.true_time(timeline.time_of(last));
            let how_far = if last < timeline.last_step() {
                format!(" to t = {}", time(now))
            } else {
                String::new()
            };
            format!("up to t = {} and back{how_far}", time(turn))
        }
        // The last step may pass the end time by a part of h.
        _ if plot.is_of_the_whole_run() || plot == Plot::Phase => {
            let mut end = settings.turn.unwrap_or(settings.t_end);
            if plot != Plot::Phase || reveals {
                end = timeline.time_of(last).min(end);
            }
            format!("up to t = {}", time(end))
        }
        None if plot.is_near_the_playhead() && !plot.is_of_a_moment() => {
            let stretch = if plot == Plot::Point {
                &frame.point_stretch
            } else {
                &frame.line_stretch
            };
            let Interval { low, high } = frame.times_of(stretch);
            let high = if reveals { frame.time } else { high };
            format!("from t = {} to {}", time(low), time(high))
        }
        _ if plot.is_of_linear_theory() => "in one step".into(),
        _ => {
            let relation = if plot.is_of_a_moment() {
                "at"
            } else {
                "around"
            };
            let now = timeline.true_time(frame.time);
            let way = if now < frame.time {
                " on the way back"
            } else {
                ""
            };
            format!("{relation} t = {}{way}", time(now))
        }
    }
}

/// Returns the sentences that say how to read the plots of a run, and what their predictions rest on.
fn explanations(cells: &[&SheetCell], frame: &Frame) -> String {
    let predicts = cells.iter().any(|SheetCell { plot, figure, .. }| {
        figure.has_forecast() || *plot == Plot::Growth || plot.is_of_linear_theory()
    });
    let basis = match frame.focus.linearisation {
        Some(found) if predicts => format!(" {}", sentences::basis(found)),
        _ => String::new(),
    };
    let mut marks = cells.iter().flat_map(|cell| &cell.figure.marks);
    let playhead = if marks.any(|mark| mark.ink == Ink::Playhead) {
        " The upright line marks the time of the wave."
    } else {
        ""
    };
    let has_reference = frame
        .errors
        .is_some_and(|errors| errors.kind == TruthKind::Reference)
        && (frame.focus.error || frame.focus.reference);
    let reference = if has_reference {
        " The reference is Lawson 4 on the same grid, checked by halving its step."
    } else {
        ""
    };
    remarks(cells) + playhead + reference + &basis
}

/// Joins the plots' own remarks and the one on forecasts, without repeats. Each begins with a space.
fn remarks(cells: &[&SheetCell]) -> String {
    let own = cells.iter().map(|cell| cell.remark.as_str());
    let forecast = (cells.iter().any(|cell| cell.figure.has_forecast())).then_some(FORECAST);
    own.chain(forecast).unique().collect()
}

/// Returns the caption for plots of a scan of step sizes.
pub fn for_scan(cells: &[&SheetCell], settings: &Settings, result: &ScanResult) -> String {
    let runs = notation::counted(result.samples.iter().map(Vec::len).sum(), "run");
    let linearisation = result.prediction.linearisation;
    let doubt = if linearisation.is_rough() {
        format!(" {}", sentences::basis(linearisation))
    } else {
        String::new()
    };
    let state = if result.is_complete { "" } else { " so far" };
    format!(
        "{}; {runs}{state} to t = {}.{}{doubt}",
        solved_problem(settings, &result.request.problem),
        settings.text(Key::ScanTEnd),
        remarks(cells)
    )
}

/// Describes a sweep's problem with the ranges of what varies, its step sizes and its norm.
pub fn swept_problem(settings: &Settings) -> String {
    let text = |key| match settings.vary.iter().find(|vary| vary.variable.key() == key) {
        Some(vary) => vary.range_text(),
        None if key == Key::Seed && settings.seeds > 1 => format!(
            "{} to {}",
            settings.seed,
            settings.seed + (settings.seeds - 1)
        ),
        None => settings.text(key),
    };
    let steps = match settings.measures[0] {
        Measure::Order => format!("orders over h = {}", text(Key::HList)),
        _ => format!("h = {}", text(Key::H)),
    };
    let norm = if settings.sweep_reads(Key::Norm) {
        format!("; errors in {}", convergence::sobolev_space(settings.norm))
    } else {
        String::new()
    };
    let problem = describe_problem(settings, &settings.varied_keys(), &text, true);
    format!("{problem}; {steps}{norm}")
}

/// Returns the caption for the `plot` of a sweep.
pub fn for_sweep(plot: Plot, settings: &Settings, picture: &Picture) -> String {
    let settings = &settings.for_a_plot_of(plot.axes());
    let [across, up] = picture.whole.size();
    let runs = across * up / picture.request.sweep.cells_per_run([across, up]);
    let runs = notation::counted(runs * settings.seeds as usize, "run");
    let tongues = if picture.request.tongues.is_some() && !picture.tongues.is_empty() {
        " The thin lines are no measurement, but the edges of the tongues that linear theory predicts."
    } else {
        ""
    };
    format!(
        "{}; {runs} of each method. {}{}{tongues}",
        swept_problem(settings),
        sweep::explanation(&picture.request.sweep),
        plot.entry().remark
    )
}

/// Returns the caption for plots of an accuracy study.
pub fn for_study(cells: &[&SheetCell], settings: &Settings, result: &ConvergenceResult) -> String {
    let overshoots = request::ends(&settings.h_list, settings.converge_t_end)
        .iter()
        .any(|end| end / settings.converge_t_end > 1.0 + 1e-9);
    let step = if overshoots {
        "each run's first step at or past "
    } else {
        ""
    };
    format!(
        "{}; errors at {step}t = {}.{} {}",
        solved_problem(settings, &result.request.problem),
        settings.text(Key::ConvergeTEnd),
        remarks(cells),
        convergence::reference_text(result)
    )
}

/// Returns the caption for the plot of the total error against N.
pub fn for_grids(settings: &Settings, result: &TotalErrors) -> String {
    let grids = &result.request.grids;
    let text = |key| match key {
        Key::N => format!("{} to {}", grids[0], grids[grids.len() - 1]),
        _ => settings.text(key),
    };
    let caption = format!(
        "{}; h = {}; errors at t = {}, against the solution of the equation itself.",
        describe_problem(settings, &[Key::N], &text, true),
        text(Key::H),
        text(Key::ConvergeTEnd)
    );
    [caption]
        .into_iter()
        .chain(grids::reference_text(result))
        .join(" ")
}

/// The settings that a caption gives in words of its own, or in the legend. Any other is given as `symbol = value`.
const IN_WORDS: &[Key] = {
    use Key::{
        Amplitude, Boundary, Data, Dim, F, Length, Method, N, Phi, Potential, Psi, Rho, Seed,
        Theta, U0, V0,
    };
    &[
        Data, U0, V0, F, Potential, Psi, Phi, Method, Theta, Seed, Amplitude, Rho, Dim, N, Length,
        Boundary,
    ]
};

/// Describes the equation, the grid and the initial data. `with_size` adds θ and the amplitude of rough data.
pub fn problem(settings: &Settings, with_size: bool) -> String {
    describe_problem(settings, &[], &|key| settings.text(key), with_size)
}

/// Like [`problem`], but states the shift that the `solved` problem actually used.
fn solved_problem(settings: &Settings, solved: &Problem) -> String {
    problem(&settings.with_shift_of(solved), true)
}

/// Like [`problem`], but takes the settings' values from `text`, which in a sweep gives a range for each of the
/// `varied` keys.
fn describe_problem(
    settings: &Settings,
    varied: &[Key],
    text: &dyn Fn(Key) -> String,
    with_size: bool,
) -> String {
    let data = match &settings.data {
        Data::Rough(recipe) if with_size => format!(
            "{} data with θ = {}, amplitude {} and seed {}",
            recipe.id(),
            text(Key::Theta),
            text(Key::Amplitude),
            text(Key::Seed)
        ),
        Data::Rough(recipe) => format!("{} data with seed {}", recipe.id(), settings.seed),
        Data::Named(wave) => format!("the data “{}”", wave.id),
        Data::Typed([u, v]) => format!("u₀ = {}, v₀ = {}", u.printed(), v.printed()),
        Data::Sampled(samples) => format!("data from {}", samples.name),
    };
    let mut parts = vec![data];
    if let Some(potential) = settings.f.typed_potential() {
        parts.push(format!("U = {}", potential.printed()));
    }
    if settings.runs_custom() {
        let [psi, phi] = settings.filters.each_ref().map(Formula::printed);
        parts.push(format!("Custom has ψ₁ = {psi} and φ = {phi}"));
    }
    let typed = settings
        .methods
        .iter()
        .filter(|method| method.typed_rank().is_some());
    parts.extend(typed.map(|method| format!("{} is a typed scheme", method.name())));
    let is_unsaid = |key: &Key| match key {
        Key::Rho | Key::Shift if varied.contains(key) => true,
        Key::Shift => settings.is_shifted(),
        _ => !IN_WORDS.contains(key),
    };
    let others = command_line::keys(settings, &[])
        .into_iter()
        .filter(is_unsaid);
    parts.extend(others.map(|key| format!("{} = {}", key.symbol(), text(key))));
    let walls = if settings.boundary.has_walls() {
        format!(" with {}", settings.boundary.phrase())
    } else {
        String::new()
    };
    format!(
        "{} in {}D{walls}, L = {}, N = {}; {}",
        notation::equation(settings, varied),
        settings.dim,
        text(Key::Length),
        text(Key::N),
        parts.join("; ")
    )
}
