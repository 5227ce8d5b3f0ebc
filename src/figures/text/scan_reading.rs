//! Hovering and clicking on the plot of a scan, whose spikes may be too thin to aim at.

use super::sentences;
use crate::figures::model::{Figure, Ink, Interval, Point, Shape, Trace};
use crate::figures::notation;
#[cfg(feature = "gui")]
use crate::numerics::digits;
use crate::{Method, Tongue};

/// A pointer is on a run or a tongue within this share of the view.
const REACH: f64 = 0.005;

/// A run stands out as a spike if it is so many powers of ten above another run beside it.
const SPIKE: f64 = 0.3;

/// Returns the runs drawn in this `ink` as points, in order of h. A failed run has an infinite y.
fn runs_of(figure: &Figure, ink: &Ink) -> Vec<Point> {
    let mut runs = Vec::new();
    for mark in figure.present_marks(None).filter(|mark| mark.ink == *ink) {
        match &mark.shape {
            Shape::Runs(pieces) => runs.extend(pieces.iter().flat_map(Trace::points)),
            Shape::Failures(steps) => runs.extend(steps.iter().map(|&h| [h, f64::INFINITY])),
            _ => {}
        }
    }
    runs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    runs
}

/// Returns the inks of the methods in the panel of `facet`.
fn inks<'a>(figure: &'a Figure, facet: Option<&'a Method>) -> impl Iterator<Item = &'a Ink> {
    let lines = figure
        .marks_in(facet)
        .filter(|mark| matches!((&mark.ink, &mark.shape), (Ink::Method(_), Shape::Runs(_))));
    lines.map(|mark| &mark.ink)
}

/// A run that stands well above those beside it.
struct Spike {
    h: f64,
    /// The position of the run on the y axis.
    height: f64,
    /// The distance in h to the nearest other run.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    gap: f64,
}

/// Returns the highest spike within reach of `h`, if there is one.
fn spike_near(figure: &Figure, facet: Option<&Method>, view: Interval, h: f64) -> Option<Spike> {
    let reach = Interval::new(h, h).widened(REACH * view.span());
    let spike = |ink: &Ink| {
        let runs = runs_of(figure, ink);
        let [first, end] =
            [reach.low, reach.high].map(|edge| runs.partition_point(|run| run[0] < edge));
        let top = (first..end).max_by(|&a, &b| runs[a][1].total_cmp(&runs[b][1]))?;
        // With one more run on each side.
        let around = |first: usize, end: usize| {
            runs[first.saturating_sub(1)..runs.len().min(end + 1)].iter()
        };
        let [step, height] = runs[top];
        let gaps = around(top, top + 1)
            .map(|run| (run[0] - step).abs())
            .filter(|&gap| gap > 0.0);
        let stands_out = around(first, end).any(|run| height - run[1] > SPIKE);
        stands_out.then(|| Spike {
            h: step,
            height,
            gap: gaps.fold(f64::MAX, f64::min),
        })
    };
    let spikes = inks(figure, facet).filter_map(spike);
    spikes.max_by(|a, b| a.height.total_cmp(&b.height))
}

/// Returns the fastest-growing of a figure's tongues that hold `h`, and its method.
fn tongue_at<'a>(
    figure: &'a Figure,
    facet: Option<&'a Method>,
    h: f64,
) -> Option<(&'a Method, &'a Tongue)> {
    let tongues = figure
        .present_marks(facet)
        .filter_map(|mark| match &mark.shape {
            Shape::Tongues(tongues) => Some((mark.owner.as_ref()?, tongues)),
            _ => None,
        });
    let each =
        tongues.flat_map(|(method, tongues)| tongues.iter().map(move |tongue| (method, tongue)));
    each.filter(|(_, tongue)| tongue.contains(h))
        .min_by(|a, b| b.1.rate.total_cmp(&a.1.rate))
}

/// The step size that a click on a scan selects.
#[cfg(feature = "gui")]
pub struct ClickedStep {
    pub h: f64,
    /// The predicted rate of growth at `h`, which is 0 outside the tongues.
    pub rate: f64,
}

/// Returns the step that a click at `h` means, which is that of a measured spike if one is near.
#[cfg(feature = "gui")]
pub fn step_meant(figure: &Figure, view: Interval, h: f64) -> ClickedStep {
    let h = match spike_near(figure, None, view, h) {
        Some(spike) => digits::simplest(spike.h, spike.gap.min(REACH * view.span()) / 50.0),
        None => digits::simplest(figure.x.extent.clamp(h), view.span() / 2000.0),
    };
    ClickedStep {
        h,
        rate: tongue_at(figure, None, h).map_or(0.0, |(_, tongue)| tongue.rate),
    }
}

/// Returns the hover text at `h`: what was measured at a nearby spike, or else at the nearest run, and what is
/// predicted there.
pub fn reading(figure: &Figure, facet: Option<&Method>, view: Interval, h: f64) -> Option<String> {
    let nearest = || {
        let steps = inks(figure, facet)
            .flat_map(|ink| runs_of(figure, ink))
            .map(|[step, _]| step);
        steps.min_by(|a, b| (a - h).abs().total_cmp(&(b - h).abs()))
    };
    let h = spike_near(figure, facet, view, h)
        .map(|spike| spike.h)
        .or_else(nearest)?;
    let mut lines = vec![format!("h = {}", notation::rounded(h, 6))];
    for mark in figure
        .marks_in(facet)
        .filter(|mark| matches!(mark.shape, Shape::Runs(_)))
    {
        let run = runs_of(figure, &mark.ink)
            .into_iter()
            .find(|run| run[0].to_bits() == h.to_bits());
        lines.extend(run.zip(mark.name.as_ref()).map(|([_, height], name)| {
            let value = if height.is_finite() {
                figure.y.reading(height, 3)
            } else {
                "the run stopped".into()
            };
            format!("{name}:  {value}")
        }));
    }
    lines.extend(tongue_at(figure, facet, h).map(|(method, tongue)| {
        let [low, high] = sentences::ends(tongue);
        format!(
            "predicted for {}: mode {}, m = {}\nh from {low} to {high}\ngrowth rate {} in the tongue's middle",
            method.name(),
            tongue.mode,
            tongue.m,
            notation::rounded(tongue.rate, 3)
        )
    }));
    Some(lines.join("\n"))
}
