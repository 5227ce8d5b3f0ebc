//! What the plots of linear theory share: the force, the modes, and the one that is chosen.

use crate::Method;
use crate::analysis::resonance::{Linearisation, Linearised, ModeClass};
use crate::figures::frame::Frame;
use crate::figures::model::{Axis, Figure, Ink, Mark, Point, Shape, Tag};
use crate::figures::notation;

/// More dots than this would only merge.
const MAX_MODES: usize = 257;

/// What a plot of linear theory is drawn from: the frame, the slope λ of the linear force, and the chosen mode.
pub struct Basis<'a> {
    frame: &'a Frame,
    lambda: f64,
    /// The mode to highlight: the user's choice, or else the mode that resonated, or that should grow fastest, or the
    /// lowest that oscillates.
    pub chosen: ModeClass,
}

impl<'a> Basis<'a> {
    /// Calls `draw` on the empty `axes`, and adds a note that the plot is a prediction. Without a linear force, `draw`
    /// is not called, and the note says why.
    pub fn draw(
        frame: &'a Frame,
        mut axes: Figure,
        draw: impl FnOnce(&Self, &mut Figure),
    ) -> Figure {
        let linearisation = frame.focus.linearisation;
        let Some(lambda) = linearisation.and_then(Linearisation::lambda) else {
            axes.note(linearisation.map_or(" ", |_| "No linear force stands for this f."));
            return axes;
        };
        let unstable = (frame.methods.iter()).filter_map(|run| run.stability.as_ref()?.instability);
        let fastest = unstable
            .max_by(|a, b| a.rate.total_cmp(&b.rate))
            .map(|growth| growth.mode);
        let lowest = || {
            ModeClass::all(frame.request.problem.equation())
                .find(|mode| mode.number() > 0.0 && mode.true_omega(lambda) > 0.0)
        };
        let leader = frame
            .leader
            .map(|index| &frame.methods[index])
            .filter(|run| run.method.is_geometric());
        let grown = leader
            .and_then(|run| run.grown)
            .map(|grown| grown.reader.mode);
        let plotted = frame.plotted.reader.mode;
        let chosen = if frame.focus.mode.is_some() {
            plotted
        } else {
            grown.or(fastest).or_else(lowest).unwrap_or(plotted)
        };
        let force = match notation::rounded(lambda, 2).as_str() {
            "0" => "0".into(),
            "1" => "u".into(),
            "−1" => "−u".into(),
            slope => format!("{slope}u"),
        };
        axes.note(format!("{}, for f ≈ {force}.", frame.theory_label()));
        draw(
            &Self {
                frame,
                lambda,
                chosen,
            },
            &mut axes,
        );
        axes
    }

    /// Returns the frame's methods that theory can predict, each under the linear force.
    pub fn methods(&self) -> impl Iterator<Item = Linearised<'a>> {
        let methods = self.frame.methods.iter().map(|run| &run.method);
        (methods.filter(|method| method.is_predictable())).map(|method| Linearised {
            method,
            lambda: self.lambda,
        })
    }

    /// Whether a `mode` oscillates in the exact linear equation. One that grows there would flatten all that a method
    /// adds.
    pub fn oscillates(&self, mode: ModeClass) -> bool {
        mode.true_omega(self.lambda) > 0.0
    }

    /// Returns the lowest modes and the chosen one. The `figure` gets a note if others are left out.
    pub fn modes(&self, figure: &mut Figure) -> Vec<ModeClass> {
        let mut modes: Vec<ModeClass> = ModeClass::all(self.frame.request.problem.equation())
            .take(MAX_MODES + 1)
            .collect();
        if modes.len() > MAX_MODES {
            modes.pop();
            figure.note(format!("Only the lowest {MAX_MODES} modes are shown."));
        }
        if !modes.contains(&self.chosen) {
            modes.push(self.chosen);
        }
        modes
    }

    /// Returns a method's dot for each mode. Later methods get smaller dots, so that none hides another.
    pub fn dots(&self, method: &Method, dots: impl Iterator<Item = (ModeClass, Point)>) -> Mark {
        let (modes, points) = dots.unzip();
        let before = self
            .methods()
            .take_while(|other| other.method != method)
            .count();
        let size = (1.3 - 0.5 * before as f64).max(0.5);
        let dots = Shape::Scatter {
            points,
            modes,
            size,
        };
        Mark::for_method(method, dots)
    }

    /// Rings and names the chosen mode, at the `places` that each method gives it.
    pub fn mark_chosen_mode(
        &self,
        figure: &mut Figure,
        places: impl Fn(&Linearised) -> Vec<Point>,
    ) {
        for method in self.methods() {
            figure.tags.extend(places(&method).first().map(|&at| Tag {
                ink: Ink::Playhead,
                ..Tag::on(method.method, at, format!("mode {}", self.chosen))
            }));
            let rings = Mark::new(Ink::Here, Shape::markers(places(&method), 2.1));
            // A ring is filled with the ground, so it lies under the dots.
            let place = figure
                .marks
                .iter()
                .take_while(|mark| mark.owner.is_none())
                .count();
            figure.marks.insert(place, rings.owned_by(method.method));
        }
    }
}

/// Returns the unit circle, with this `name` in the legend.
pub fn circle(name: &str) -> Mark {
    let point = |index: u32| {
        let (sin, cos) = (f64::from(index) * std::f64::consts::TAU / 720.0).sin_cos();
        [cos, sin]
    };
    Mark::new(
        Ink::Circle,
        Shape::Lines([(0..=720).map(point).collect()].into()),
    )
    .named(name)
}

/// Returns the axes of a square about 0. Its half-width is the first of the `reaches` that holds a point at the
/// distance `furthest`, or else the last. These fixed sizes keep the axes from moving much under a slider.
pub fn plane(labels: [&str; 2], reaches: &[f64], furthest: f64) -> [Axis; 2] {
    let reach = (reaches.iter().find(|&&reach| reach > furthest + 0.05))
        .unwrap_or(&reaches[reaches.len() - 1]);
    labels.map(|label| Axis::linear(label, -reach, *reach))
}
