//! Where an axis has its ticks, and what they say.

use std::f64::consts::PI;

use super::axis::AxisUnit;
use super::{Axis, Interval, Scale};
use crate::figures::notation::{self, superscript};
use crate::numerics::formula::SUPERSCRIPTS;

pub struct Tick {
    pub position: f64,
    pub label: String,
}

/// Returns ticks at round values in `view`, with at most about `max_gaps` gaps between them.
pub fn for_axis(axis: &Axis, view: Interval, max_gaps: f64) -> Vec<Tick> {
    let mut ticks = ticks(axis.scale, view, max_gaps);
    if axis.unit == AxisUnit::PerCent {
        in_per_cent(axis, &mut ticks);
    }
    ticks
}

/// Returns the ticks of a colour bar for values that cover this `extent`. An end of the bar that stands for values
/// beyond it says so, as in `≥ 100`.
pub fn for_a_colour_bar(axis: &Axis, view: Interval, max_gaps: f64, extent: Interval) -> Vec<Tick> {
    let mut ticks = for_axis(axis, view, max_gaps);
    // Limits that follow the data only lag behind them for a moment.
    if axis.follows_data {
        return ticks;
    }
    let (slack, room) = (1e-9 * view.span(), 0.5 * view.span() / max_gaps.max(2.0));
    for (sign, position, beyond) in [
        ("≤", view.low, view.low - extent.low),
        ("≥", view.high, extent.high - view.high),
    ] {
        if beyond > slack {
            let same = ticks
                .iter()
                .find(|tick| (tick.position - position).abs() <= slack);
            let value = same.map_or_else(|| axis.reading(position, 2), |tick| tick.label.clone());
            ticks.retain(|tick| (tick.position - position).abs() > room);
            ticks.push(Tick {
                position,
                label: format!("{sign} {value}"),
            });
        }
    }
    ticks
}

/// Relabels the `ticks` in per cent. Where one tick needs a power of ten, the others get one too, since 0.0001 % is
/// hard to compare with 10⁻⁶ %.
fn in_per_cent(axis: &Axis, ticks: &mut [Tick]) {
    let reading = |tick: &Tick| axis.reading(tick.position, 12);
    let has_powers = (ticks.iter()).any(|tick| reading(tick).contains(SUPERSCRIPTS));
    for tick in ticks {
        let hundreds = 100.0 * axis.scale.value(tick.position);
        tick.label = if has_powers && !(0.999..1000.0).contains(&hundreds.abs()) {
            format!("{} %", notation::scientific(hundreds, 12))
        } else {
            reading(tick)
        };
    }
}

fn ticks(scale: Scale, view: Interval, max_gaps: f64) -> Vec<Tick> {
    let max_gaps = max_gaps.max(2.0);
    match scale {
        Scale::Linear => linear(view, max_gaps),
        Scale::Pi => fractions_of_pi(view, max_gaps),
        Scale::Log => logarithmic(view, max_gaps),
    }
}

/// Returns the whole numbers m with m × `step` in `view`.
fn multiples(view: Interval, step: f64) -> impl Iterator<Item = i64> {
    let (first, last) = (
        (view.low / step - 1e-9).ceil(),
        (view.high / step + 1e-9).floor(),
    );
    (first as i64..=last as i64).take(100)
}

/// Returns the smallest of 1, 2 and 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

fn linear(view: Interval, max_gaps: f64) -> Vec<Tick> {
    // A scale cannot be read from one tick, so a short axis is allowed to be crowded.
    let step = [1.0, 1.5, 2.0, 3.0]
        .into_iter()
        .map(|more| round_step(view.span() / (more * max_gaps)))
        .find(|&step| multiples(view, step).count() >= 2)
        .unwrap_or(view.span());
    let digits = (view.reach() / step).log10().clamp(0.0, 14.0) as usize + 2;
    let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    let label = |value: f64| match value {
        0.0 => "0".into(),
        _ if (2e-3..2e5).contains(&view.reach()) => notation::fixed(value, decimals),
        _ => notation::rounded(value, digits),
    };
    multiples(view, step)
        .map(|m| m as f64 * step)
        .map(|position| Tick {
            position,
            label: label(position),
        })
        .collect()
}

fn fractions_of_pi(view: Interval, max_gaps: f64) -> Vec<Tick> {
    let halvings = (max_gaps * PI / view.span()).log2().floor();
    if !(-10.0..=5.0).contains(&halvings) {
        return linear(view, max_gaps);
    }
    let step = (-halvings).exp2();
    let tick = |m: i64| {
        let share = m as f64 * step;
        let denominator = (0..5)
            .map(|power| f64::from(1 << power))
            .find(|d| (share * d).fract() == 0.0)
            .unwrap_or(32.0);
        let numerator = match (share * denominator) as i64 {
            0 => "0".into(),
            1 => "π".into(),
            -1 => "−π".into(),
            count => format!("{}π", notation::fixed(count as f64, 0)),
        };
        let label = if denominator > 1.0 {
            format!("{numerator}/{denominator}")
        } else {
            numerator
        };
        Tick {
            position: share * PI,
            label,
        }
    };
    multiples(view, step * PI).map(tick).collect()
}

fn logarithmic(view: Interval, max_gaps: f64) -> Vec<Tick> {
    if view.span() < 0.8 {
        let values = Interval::new(Scale::Log.value(view.low), Scale::Log.value(view.high));
        let placed = |tick: Tick| Tick {
            position: tick.position.log10(),
            ..tick
        };
        return linear(values, max_gaps * 0.7)
            .into_iter()
            .map(placed)
            .collect();
    }
    let plain = Interval::new(-2.0, 4.0).covers(view) && view.low > -1.5;
    if view.span() < 1.9 || (plain && view.span() * 3.0 <= max_gaps) {
        let decades = multiples(Interval::new(view.low - 1.0, view.high), 1.0);
        let values = decades
            .flat_map(|decade| [1.0, 2.0, 5.0].map(|factor| factor * 10_f64.powi(decade as i32)));
        let ticks = values.map(|value| Tick {
            position: value.log10(),
            label: notation::rounded(value, 1),
        });
        return ticks
            .filter(|tick| view.widened(1e-9).contains(tick.position))
            .collect();
    }
    let least = view.span() / max_gaps;
    let mut step = if least <= 5.0 {
        least.ceil()
    } else {
        round_step(least)
    };
    // As on a linear axis, one tick is too few.
    while step > 1.0 && multiples(view, step).count() < 2 {
        step = (step / 2.0).ceil();
    }
    let tick = |position: f64| {
        let label = if plain || (0.0..=1.0).contains(&position) {
            notation::rounded(Scale::Log.value(position), 1)
        } else {
            format!("10{}", superscript(position as i32))
        };
        Tick { position, label }
    };
    multiples(view, step)
        .map(|m| tick(m as f64 * step))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, low: f64, high: f64, max_gaps: f64) -> String {
        let labels: Vec<String> = ticks(scale, Interval::new(low, high), max_gaps)
            .into_iter()
            .map(|tick| tick.label)
            .collect();
        labels.join(" ")
    }

    #[test]
    fn a_short_logarithmic_axis_has_two_ticks_or_more() {
        assert_eq!(labels(Scale::Log, -2.8, -0.5, 2.0), "10⁻² 10⁻¹");
    }

    #[test]
    fn ticks_are_round_and_readable() {
        assert_eq!(labels(Scale::Linear, -0.25, 0.45, 4.0), "−0.2 0 0.2 0.4");
        assert_eq!(labels(Scale::Linear, 0.0, 1e4, 2.0), "0 5000 10000");
        assert_eq!(
            labels(Scale::Linear, -1e-4, 2e-4, 4.0),
            "−10⁻⁴ 0 10⁻⁴ 2×10⁻⁴"
        );
        assert_eq!(
            labels(Scale::Linear, 9999.0, 9999.25, 3.0),
            "9999.0 9999.1 9999.2"
        );
        assert_eq!(
            labels(Scale::Linear, -0.49, 0.49, 3.0),
            "−0.4 −0.2 0 0.2 0.4"
        );
        assert_eq!(labels(Scale::Pi, -PI, PI, 5.0), "−π −π/2 0 π/2 π");
        assert_eq!(labels(Scale::Pi, 2.0, 4.0, 3.0), "3π/4 π 5π/4");
        assert_eq!(labels(Scale::Log, -6.0, 1.0, 4.0), "10⁻⁶ 10⁻⁴ 10⁻² 1");
        assert_eq!(
            labels(Scale::Log, 0.0, 64_f64.log10(), 6.0),
            "1 2 5 10 20 50"
        );
        assert_eq!(
            labels(Scale::Log, 0.0, 8192_f64.log10(), 6.0),
            "1 10 100 1000"
        );
    }

    #[test]
    fn ticks_in_per_cent_share_one_notation() {
        let labels = |scale: Scale, low: f64, high: f64| {
            let view = Interval::new(low, high);
            let mut axis = Axis::fixed("error", scale, view);
            axis.unit = AxisUnit::PerCent;
            let ticks = for_axis(&axis, view, 5.0).into_iter();
            ticks.map(|tick| tick.label).collect::<Vec<_>>().join(", ")
        };
        assert_eq!(
            labels(Scale::Log, -4.0, 0.0),
            "0.01 %, 0.1 %, 1 %, 10 %, 100 %"
        );
        assert_eq!(
            labels(Scale::Log, -8.0, 2.0),
            "10⁻⁶ %, 10⁻⁴ %, 10⁻² %, 1 %, 100 %, 10⁴ %"
        );
        assert_eq!(
            labels(Scale::Linear, 0.0, 1.6e-6),
            "0 %, 5×10⁻⁵ %, 10⁻⁴ %, 1.5×10⁻⁴ %"
        );
    }
}
