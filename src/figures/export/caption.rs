//! The settings behind a figure, in words for its caption and as a command for its metadata.

use crate::analysis::convergence::request;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::run::focus::Focus;
use crate::analysis::sweep::picture::Picture;
use crate::figures::frame::Frame;
use crate::figures::model::axis::{Scale, Unit};
use crate::figures::model::figure::Figure;
use crate::figures::plots::convergence;
use crate::figures::text::{sentences, sweep};
use crate::figures::{Plot, notation};
use crate::numerics::digits;
use crate::numerics::slice::AXES;
use crate::settings::{Data, Key, Scope, Settings, command_line};
use crate::{ConvergenceResult, Measure, ScanResult};

#[derive(Clone, Debug)]
pub struct Caption {
    pub text: String,
    /// The arguments of `kgscope` that draw the same figure, unzoomed.
    pub arguments: String,
}

impl Caption {
    pub fn of_run(plot: Plot, figure: &Figure, frame: &Frame) -> Self {
        let mut settings = frame.settings.with_shift_of(&frame.request.problem);
        let time = |time| notation::rounded(time, 9);
        let mut further = Vec::new();
        further.extend(
            frame
                .focus
                .point
                .filter(|_| plot == Plot::Point)
                .map(|x| format!("--point {}", digits::exact(x))),
        );
        further.extend(
            frame
                .focus
                .mode
                .filter(|_| plot.shows_the_chosen_mode())
                .map(|mode| format!("--mode {mode}")),
        );
        let when = if let Some(turn) = settings.turn.filter(|_| plot.is_of_the_whole_run()) {
            format!("up to t = {} and back", time(turn))
        } else if plot.is_of_the_whole_run() {
            // The last step may pass the end time by a part of h.
            let reached = settings.timeline().time_of(frame.ahead).min(settings.t_end);
            format!("up to t = {}", time(reached))
        } else if plot == Plot::Phase {
            format!(
                "up to t = {}",
                time(settings.turn.unwrap_or(settings.t_end))
            )
        } else if plot.is_of_linear_theory() {
            "in one step".into()
        } else {
            further.extend(place(frame.time, settings.dim, frame.focus));
            let relation = if plot.is_of_a_moment() {
                "at"
            } else {
                "around"
            };
            let now = settings.timeline().true_time(frame.time);
            format!(
                "{relation} t = {}{}",
                time(now),
                if now < frame.time {
                    " on the way back"
                } else {
                    ""
                }
            )
        };
        let remark = if plot == Plot::Wave && figure.is_square {
            " The dashed line is that of the line cut."
        } else {
            plot.entry().remark
        };
        match plot {
            _ if plot.is_a_drift() && figure.y.scale == Scale::Log => further.push("--log".into()),
            // The command takes differences from the first method.
            Plot::Difference => settings.methods[..=frame.focus.baseline].rotate_right(1),
            _ => {}
        }
        let predicts = figure.has_forecast() || plot == Plot::Growth || plot.is_of_linear_theory();
        let linearisation = frame.focus.linearisation.filter(|_| predicts);
        let basis = linearisation
            .map(|found| format!("{} {}", forecast_remark(figure), sentences::basis(found)));
        further.extend(
            matches!(linearisation, Some(Linearisation::Rest { .. }))
                .then(|| "--about rest".into()),
        );
        Self {
            text: format!(
                "{}; h = {}, {when}.{remark}{}",
                problem(&settings, true),
                settings.text(Key::H),
                basis.unwrap_or_default()
            ),
            arguments: arguments(plot, figure, &settings, Scope::OF_A_RUN, further),
        }
    }

    /// Of a film from the `first` step to the end of the run.
    pub fn of_film(
        plot: Plot,
        figure: &Figure,
        settings: &Settings,
        focus: Focus,
        first: u64,
    ) -> Self {
        let further = place(settings.timeline().time_of(first), settings.dim, focus);
        Self {
            text: format!(
                "{}; h = {}.",
                problem(settings, true),
                settings.text(Key::H)
            ),
            arguments: arguments(plot, figure, settings, Scope::OF_A_RUN, further),
        }
    }

    pub fn of_scan(plot: Plot, figure: &Figure, settings: &Settings, result: &ScanResult) -> Self {
        let settings = &settings.with_shift_of(&result.request.problem);
        let runs = notation::counted(result.samples.iter().map(Vec::len).sum(), "run");
        let linearisation = result.prediction.linearisation;
        let doubt = if linearisation.is_rough() {
            format!(" {}", sentences::basis(linearisation))
        } else {
            String::new()
        };
        let state = if result.is_complete { "" } else { " so far" };
        let how = plot.entry().remark;
        Self {
            text: format!(
                "{}; {runs}{state} to t = {}.{how}{}{doubt}",
                problem(settings, true),
                settings.text(Key::ScanTEnd),
                forecast_remark(figure)
            ),
            arguments: arguments(plot, figure, settings, Scope::OF_A_SCAN, Vec::new()),
        }
    }

    pub fn of_sweep(plot: Plot, figure: &Figure, settings: &Settings, picture: &Picture) -> Self {
        let settings = &settings.for_a_plot_of(plot.axes());
        let text = |key| match settings.vary.iter().find(|vary| vary.variable.key() == key) {
            Some(vary) => vary.stretch(),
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
            format!("; errors in {}", convergence::space(settings.norm))
        } else {
            String::new()
        };
        let [across, up] = picture.whole.size();
        let runs = notation::counted(across * up * settings.seeds as usize, "run");
        let (mut further, mut tongues) = (Vec::new(), "");
        if let Some(about) = picture
            .request
            .tongues
            .filter(|_| !picture.tongues.is_empty())
        {
            further.push(format!("--tongues --about {about}"));
            tongues = " The thin lines are no measurement, but the edges of the tongues that linear theory predicts.";
        }
        Self {
            text: format!(
                "{}; {steps}{norm}; {runs} of each method. {}{}{tongues}",
                described(settings, &settings.varied_keys(), &text, true),
                sweep::method_of(&picture.request.sweep),
                plot.entry().remark
            ),
            arguments: arguments(plot, figure, settings, Scope::OF_A_SWEEP, further),
        }
    }

    pub fn of_study(
        plot: Plot,
        figure: &Figure,
        settings: &Settings,
        result: &ConvergenceResult,
    ) -> Self {
        let settings = &settings.with_shift_of(&result.request.problem);
        let overshoots = request::ends(&settings.h_list, settings.converge_t_end)
            .iter()
            .any(|end| end / settings.converge_t_end > 1.0 + 1e-9);
        let step = if overshoots {
            "each run's first step at or past "
        } else {
            ""
        };
        Self {
            text: format!(
                "{}; errors at {step}t = {}.{} {}",
                problem(settings, true),
                settings.text(Key::ConvergeTEnd),
                plot.entry().remark,
                convergence::reference_text(result)
            ),
            arguments: arguments(plot, figure, settings, Scope::OF_A_STUDY, Vec::new()),
        }
    }
}

fn forecast_remark(figure: &Figure) -> &'static str {
    if figure.has_forecast() {
        " The thin line is no measurement, but the forecast of linear theory."
    } else {
        ""
    }
}

/// The flags for a time and a slice.
fn place(time: f64, dim: usize, Focus { slice, .. }: Focus) -> Vec<String> {
    let flags = [
        format!("--at {}", digits::exact(time)),
        format!("--cut {}", digits::exact(slice.line)),
        format!(
            "--slice {}={}",
            AXES[slice.normal],
            digits::exact(slice.depth)
        ),
    ];
    flags[..dim].into()
}

/// The settings that a caption gives in words of its own, or in the legend. Any other is given as `symbol = value`.
const IN_WORDS: &[Key] = {
    use Key::{
        Amplitude, Data, Dim, F, Length, Method, N, Phi, Potential, Psi, Rho, Seed, Theta, U0, V0,
    };
    &[
        Data, U0, V0, F, Potential, Psi, Phi, Method, Theta, Seed, Amplitude, Rho, Dim, N, Length,
    ]
};

/// The equation, the grid and the data.
pub fn problem(settings: &Settings, with_size: bool) -> String {
    described(settings, &[], &|key| settings.text(key), with_size)
}

/// The same for a sweep, in which the `text` of the `varied` keys is a range.
fn described(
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
    let mut further: Vec<String> = settings
        .f
        .typed_potential()
        .map(|potential| format!("; U = {}", potential.printed()))
        .into_iter()
        .collect();
    if settings.runs_custom() {
        let [psi, phi] = settings
            .filters
            .each_ref()
            .map(crate::numerics::formula::Formula::printed);
        further.push(format!("; Custom has ψ₁ = {psi} and φ = {phi}"));
    }
    let is_unsaid = |key: &Key| match key {
        _ if [Key::Rho, Key::Shift].contains(key) && varied.contains(key) => true,
        Key::Shift => settings.is_shifted(),
        _ => !IN_WORDS.contains(key),
    };
    let others = command_line::keys(settings, &[])
        .into_iter()
        .filter(is_unsaid);
    further.extend(others.map(|key| format!("; {} = {}", key.symbol(), text(key))));
    let data = data + &further.concat();
    format!(
        "{} in {}D, L = {}, N = {}; {data}",
        notation::equation(settings, varied),
        settings.dim,
        text(Key::Length),
        text(Key::N)
    )
}

fn arguments(
    plot: Plot,
    figure: &Figure,
    settings: &Settings,
    own: &[Scope],
    further: Vec<String>,
) -> String {
    let file = match &settings.data {
        Data::Sampled(samples) => &samples.name,
        _ => "",
    };
    let mut words = vec![
        format!("figure --plot {}", plot.id()),
        command_line::flags(settings, own, file),
    ];
    words.extend(further);
    words.extend((!figure.facets.is_empty()).then(|| "--side-by-side".into()));
    words.extend(
        (plot.takes_a_forecast() && !figure.has_forecast()).then(|| "--no-forecast".into()),
    );
    let mut axes = figure
        .colour
        .iter()
        .map(|(axis, _)| axis)
        .chain([&figure.y]);
    words.extend(
        axes.any(|axis| axis.unit == Unit::PerCent)
            .then(|| "--percent".into()),
    );
    words.join(" ")
}
