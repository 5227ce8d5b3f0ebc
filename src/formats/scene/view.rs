//! A scene's `[view]` table: how each part of the viewpoint is read and written.

use crate::analysis::run::record::Invariant;
use crate::figures::model::axis::Scale;
use crate::figures::viewpoint::{Subject, Tab, Viewpoint};
use crate::figures::{PLOTS, Plot};
use crate::numerics::digits;
use crate::numerics::slice::AXES;
use crate::settings::error::ValueError;
use crate::settings::number;

/// A part of the viewpoint as a scene holds it.
pub struct ViewKey {
    pub name: &'static str,
    pub read: fn(&mut Viewpoint, &str) -> Result<(), ValueError>,
    pub text: fn(&Viewpoint) -> String,
}

/// A key with a few values, each of which has a name.
macro_rules! choice {
    ($name:literal, $($field:ident).+, $choices:expr) => {
        ViewKey {
            name: $name,
            read: |view, text| chosen(text, &$choices).map(|value| view.$($field).+ = value),
            text: |view| ($choices.iter().find(|(_, value)| *value == view.$($field).+)).map_or("", |(name, _)| name).into(),
        }
    };
}

macro_rules! real {
    ($name:literal, $($field:ident).+, $least:expr) => {
        ViewKey {
            name: $name,
            read: |view, text| at_least(text, $least).map(|value| view.$($field).+ = value),
            text: |view| digits::exact(view.$($field).+),
        }
    };
}

const YES_OR_NO: [(&str, bool); 2] = [("true", true), ("false", false)];

pub static VIEW_KEYS: [ViewKey; 19] = [
    choice!("tab", tab, names::<Tab>()),
    choice!("show", subject, names::<Subject>()),
    choice!("side_by_side", side_by_side, YES_OR_NO),
    choice!("drift", drift, names::<Invariant>()),
    choice!(
        "log",
        drift_scale,
        [("true", Scale::Log), ("false", Scale::Linear)]
    ),
    choice!(
        "scan",
        scan_plot,
        [
            ("energy", Plot::Scan),
            ("actions", Plot::ScanActions),
            ("growth-map", Plot::GrowthMap),
            ("sweep", Plot::Sweep),
            ("atlas", Plot::Atlas),
        ]
    ),
    choice!(
        "slice_axis",
        slice.normal,
        [0, 1, 2].map(|axis| (AXES[axis], axis))
    ),
    real!("slice", slice.depth, f64::MIN),
    real!("cut", slice.line, f64::MIN),
    real!("at", time, 0.0),
    real!("point", point, f64::MIN),
    choice!("paused", is_paused, YES_OR_NO),
    choice!("reveal", reveals, YES_OR_NO),
    choice!("forecast", shows_forecast, YES_OR_NO),
    choice!("tongues", shows_tongues, YES_OR_NO),
    ViewKey {
        name: "maximise",
        read: |view, text| {
            let plots = PLOTS.iter().map(|&plot| (plot.id(), Some(plot)));
            chosen(
                text,
                &[("none", None)]
                    .into_iter()
                    .chain(plots)
                    .collect::<Vec<_>>(),
            )
            .map(|plot| view.maximised = plot)
        },
        text: |view| view.maximised.map_or("none", Plot::id).into(),
    },
    ViewKey {
        name: "mode",
        read: |view, text| {
            let number = (text != "fastest")
                .then(|| number::whole(text, "the mode", 0..=1 << 23))
                .transpose()?;
            view.mode = number.map(|number| number as u32);
            Ok(())
        },
        text: |view| {
            view.mode
                .map_or("fastest".into(), |number| number.to_string())
        },
    },
    ViewKey {
        name: "speed",
        read: |view, text| {
            view.speed = if text == "max" {
                f64::INFINITY
            } else {
                at_least(text, 0.001)?
            };
            Ok(())
        },
        text: |view| {
            if view.speed.is_finite() {
                digits::exact(view.speed)
            } else {
                "max".into()
            }
        },
    },
    ViewKey {
        name: "difference_from",
        read: |view, text| {
            view.baseline = text.to_lowercase();
            Ok(())
        },
        text: |view| view.baseline.clone(),
    },
];

/// Each value of an enum, with its name.
fn names<T: strum::VariantArray + Copy + Into<&'static str>>() -> Vec<(&'static str, T)> {
    T::VARIANTS
        .iter()
        .map(|&value| (value.into(), value))
        .collect()
}

fn chosen<T: Copy>(text: &str, choices: &[(&'static str, T)]) -> Result<T, ValueError> {
    let found = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text));
    let names = || choices.iter().map(|&(name, _)| name).collect();
    found
        .map(|&(_, value)| value)
        .ok_or_else(|| ValueError::NotOneOf(text.into(), names()))
}

fn at_least(text: &str, least: f64) -> Result<f64, ValueError> {
    let value = Some(number::parse(text)?).filter(|&value| value >= least);
    Ok(value.ok_or_else(|| number::out_of_range("it", format!("at least {least}"), text))?)
}
