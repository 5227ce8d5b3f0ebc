//! The sizes of u's Fourier modes, log against log.

use super::entry::{Draw, PlotEntry};
use crate::analysis::resonance::ModeClass;
use crate::figures::frame::{Frame, ROUNDING_DECADES, Spectrum};
use crate::figures::model::{Axis, Figure, Ink, Interval, Mark, Scale, Shape, Trace};
use crate::figures::{Options, notation};
use crate::problem::InitialData;
use crate::{Equation, Grid};

pub static SPECTRUM: PlotEntry = PlotEntry::new(
    "spectrum",
    "Spectrum",
    "the size of each Fourier mode of u, summed over shells in 2D and 3D",
    Draw::Moment(figure),
);

/// Below this many decades under the largest mode there is only round-off.
const DECADES: f64 = 18.0;
/// Notches that are closer than one part in this many would merge, and are left out.
const FINEST_NOTCHES: u32 = 500;

/// Returns the word for one entry of the grid's spectrum: a mode in 1D, and otherwise a shell.
pub fn mode_or_shell(grid: Grid) -> &'static str {
    if grid.dim() == 1 { "mode" } else { "shell" }
}

pub fn wave_number_axis(grid: Grid, extent: Interval) -> Axis {
    let label = if grid.dim() == 1 { "k" } else { "|k|" };
    Axis::fixed(label, Scale::Log, extent)
}

fn figure(frame: &Frame, options: Options) -> Figure {
    let lowest = frame.grid.wave_number_step().log10();
    let wave_numbers = Interval::new(lowest, lowest + (frame.grid.highest_shell() as f64).log10());
    let initial = &frame.initial_spectrum.filled;
    let curve = |ink: Ink, spectrum: &Spectrum| {
        let trace = if options.is_a_table {
            &spectrum.all
        } else {
            &spectrum.filled
        };
        Mark {
            is_dotted: spectrum.has_gaps,
            ..Mark::new(ink, Shape::Curve(trace.clone()))
        }
    };

    let mut marks = Vec::new();
    if frame.methods.iter().any(|run| run.grown.is_some()) {
        // This mark is only for the legend. It comes first, and so is the first to go where room is short: the report
        // names the mode too.
        marks.push(Mark::new(Ink::Limit, Shape::Tongues([].into())).named("mode that grows"));
    }
    marks.push(curve(Ink::Initial, &frame.initial_spectrum).named("t = 0"));
    marks.extend(guide(frame, wave_numbers).map(Mark::into_detail));
    marks.extend(resonant_modes(frame));
    let spectra: Vec<Mark> = frame
        .snapshots()
        .map(|(method, at)| curve(Ink::Method(method.clone()), &at.spectrum))
        .collect();

    // The foot of the axis follows the initial data: modes that pass through zero would shake it.
    let top = frame
        .extent_of(&spectra)
        .high
        .max(initial.extent().high + 0.5);
    marks.extend(spectra);
    // The corners of a grid in 2D and 3D are all but empty, so the foot ignores them.
    let edge = lowest + (f64::from(frame.grid.highest_number()) + 0.5).log10();
    let inside = initial.points().iter().filter(|point| point[0] < edge);
    let foot = match initial.points().last() {
        // Data of a few modes leave room below them for the harmonics that the force will make.
        Some(last) if frame.initial_spectrum.has_gaps && last[0] < edge - 0.15 => {
            initial.extent().high - ROUNDING_DECADES + 1.0
        }
        _ => (Interval::around(inside.map(|point| point[1])).low - 0.5)
            .max(initial.extent().high - DECADES),
    };
    let (title, label) = if frame.grid.dim() == 1 {
        ("Spectrum", "|û(k)|")
    } else {
        ("Spectrum by shells", "√Σ|û|²")
    };
    // A dot on the very edge would be cut in half.
    let margin = if frame.initial_spectrum.has_gaps {
        0.015
    } else {
        0.0
    };
    let x = wave_number_axis(
        frame.grid,
        wave_numbers.widened(margin * wave_numbers.span()),
    );
    let y = Axis::following(
        label,
        Scale::Log,
        if !initial.points().is_empty() {
            Interval::new(foot, top)
        } else if top > -300.0 {
            // u starts at 0, and only v gives it a size.
            Interval::new(top - 12.0, top)
        } else {
            Interval::EMPTY
        },
    );
    Figure {
        marks,
        notes: frame.failure_notes(),
        pen_scale: 0.65,
        ..Figure::new(title, x, y)
    }
}

/// Returns a line with the slope that the recipe gives rough data, a little above them. Other data get none.
fn guide(frame: &Frame, wave_numbers: Interval) -> Option<Mark> {
    let InitialData::Rough { recipe, theta, .. } = frame.request.problem.data else {
        return None;
    };
    // A shell holds about |k|^(d−1) modes.
    let slope = (frame.grid.dim() - 1) as f64 / 2.0 - recipe.decay(theta, frame.grid.dim());
    let start = frame.initial_spectrum.all.points().first()?[1] + 0.5;
    let line = vec![
        [wave_numbers.low, start],
        [wave_numbers.high, start + slope * wave_numbers.span()],
    ];
    let name = format!("slope {}", notation::rounded(slope, 3));
    Some(Mark::new(Ink::Guide, Shape::Curve(Trace::new(line))).named(name))
}

/// Returns the numbers of the modes whose hω is nearest to each multiple of π.
fn resonant_numbers(equation: &Equation, h: f64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(1_u32), |m| m.checked_add((m / FINEST_NOTCHES).max(1)))
        .map(move |m| equation.resonant_number(m.into(), h).round())
        .filter(|&number| number >= 1.0)
        .take_while(|&number| number <= equation.grid().highest_shell() as f64)
}

/// Returns notches at the resonant modes, and a beam at each mode that has been measured to grow.
fn resonant_modes(frame: &Frame) -> Vec<Mark> {
    let position = |number: f64| (number * frame.grid.wave_number_step()).log10();
    let notches: Vec<f64> = resonant_numbers(frame.request.problem.equation(), frame.timeline.h)
        .map(position)
        .collect();
    let beam = |mode: ModeClass| Shape::Beam(position(mode.number()));
    let mut marks = Vec::new();
    for run in &frame.methods {
        marks.extend(
            run.grown
                .map(|grown| Mark::for_method(&run.method, beam(grown.reader.mode))),
        );
    }
    if frame.focus.mode.is_some() {
        marks.push(Mark::new(Ink::Limit, beam(frame.plotted.reader.mode)));
    }
    if !notches.is_empty() {
        marks.push(
            Mark::new(Ink::Notch, Shape::Notches(notches))
                .named("hω ≈ mπ")
                .into_detail(),
        );
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Settings;

    #[test]
    fn notches_reach_the_end_of_a_fine_grid_and_stay_few() {
        let settings = Settings {
            n: 1 << 20,
            h: 1.0,
            rho: 0.0,
            ..Settings::default()
        };
        let numbers: Vec<f64> =
            resonant_numbers(settings.problem().unwrap().equation(), settings.h).collect();
        assert_eq!(numbers[..4], [3.0, 6.0, 9.0, 13.0]);
        assert!(numbers[numbers.len() - 1] > 0.997 * f64::from(1 << 19));
        assert!(numbers.len() < 4000);
    }
}
