//! A scene's `[view]` table: how each part of the viewpoint is read and written.

use itertools::Itertools;

use super::keys::{
    TableKey, YES_OR_NO, at_least, choice, every_plot, optional, parse_choice, words,
};
use super::zooms;
use crate::analysis::playback::Invariant;
use crate::figures::arrangement::WeightedTile;
use crate::figures::model::Scale;
use crate::figures::{Arrangement, Plot, SLIDERS, Subject, Tab, Viewpoint};
use crate::numerics::{AXES, digits};
use crate::settings::{ValueError, number};

/// Makes a [`TableKey`] for a number that is at least `$least`.
macro_rules! real {
    ($name:literal, $($field:ident).+, $least:expr) => {
        TableKey {
            name: $name,
            read: |view, text| at_least(text, $least).map(|value| view.$($field).+ = value),
            text: |view| digits::exact(view.$($field).+),
        }
    };
}

/// Makes a [`TableKey`] for the arrangement of a tab's plots.
macro_rules! plots {
    ($name:literal, $tab:expr) => {
        TableKey {
            name: $name,
            read: |view, text| {
                let plots = (text != USUAL)
                    .then(|| arrangement(text, $tab))
                    .transpose()?;
                view.arrange($tab, plots);
                Ok(())
            },
            text: |view| {
                view.arrangements[$tab as usize]
                    .as_ref()
                    .map_or(USUAL.into(), format_arrangement)
            },
        }
    };
}

/// The value that stands for the default plots or sliders.
const USUAL: &str = "usual";

pub static VIEW_KEYS: [TableKey<Viewpoint>; 35] = [
    choice!("tab", tab, names::<Tab>()),
    choice!("show", subject, names::<Subject>()),
    choice!("side_by_side", side_by_side, YES_OR_NO),
    choice!("own_scales", has_own_scales, YES_OR_NO),
    choice!("percent", in_per_cent, YES_OR_NO),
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
    choice!("covered", is_covered, YES_OR_NO),
    choice!("against", is_against_n, [("h", false), ("n", true)]),
    // These come after the switches, which they overrule.
    plots!("plots", Tab::Lab),
    plots!("resonance_plots", Tab::Resonances),
    plots!("accuracy_plots", Tab::Accuracy),
    optional!(
        "sliders",
        sliders,
        USUAL,
        |text| words(text)
            .map(|name| parse_choice(name, SLIDERS.map(|key| (key.name(), key))))
            .collect(),
        |keys| keys.iter().map(|key| key.name()).join(", ")
    ),
    choice!("forecast", shows_forecast, YES_OR_NO),
    choice!("details", shows_details, YES_OR_NO),
    choice!("tongues", shows_tongues, YES_OR_NO),
    choice!("reference", shows_reference, YES_OR_NO),
    choice!("floor", shows_floor, YES_OR_NO),
    choice!(
        "maximise",
        maximised,
        [("none", None)].into_iter().chain(every_plot())
    ),
    optional!(
        "mode",
        mode,
        "fastest",
        |text| number::whole(text, "the mode", 0..=1 << 23).map(|mode| mode as u32),
        |mode| mode.to_string()
    ),
    optional!(
        "sweep_seed",
        sweep_seed,
        "",
        |text| number::whole(text, "the seed", 0..=u64::MAX),
        |seed| seed.to_string()
    ),
    optional!(
        "edit",
        edited_scheme,
        "",
        |id| Ok::<_, ValueError>(id.into()),
        |id| id
    ),
    optional!(
        "edit_text_of",
        faulty_scheme,
        "",
        |id| Ok::<_, ValueError>(id.into()),
        |id| id
    ),
    optional!(
        "edit_text",
        faulty_text,
        "",
        |text| Ok::<_, ValueError>(text.into()),
        |text| text
    ),
    TableKey {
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
    TableKey {
        name: "difference_from",
        read: |view, text| {
            view.baseline = text.to_lowercase();
            Ok(())
        },
        text: |view| view.baseline.clone(),
    },
    TableKey {
        name: "zoom",
        read: |view, text| zooms::read(text).map(|zooms| view.zooms = zooms),
        text: |view| zooms::text(&view.zooms),
    },
];

/// Reads rows such as `wave spectrum, energy:3`.
fn arrangement(text: &str, tab: Tab) -> Result<Arrangement, ValueError> {
    let named = |id| parse_choice(id, tab.tiles().into_iter().map(|tile| (tile.id(), tile)));
    let mut plots = Arrangement { rows: Vec::new() };
    // A space beside a colon must not split a word.
    let text = text.split(':').map(str::trim).join(":");
    for row in text.split(',').filter(|row| !row.trim().is_empty()) {
        plots.rows.push(Vec::new());
        for word in words(row) {
            let (id, weight) = word.split_once(':').unwrap_or((word, "1"));
            let (tile, value) = (named(id)?, number::parse(weight)?);
            if !(1e-6..=1e6).contains(&value) {
                return Err(number::out_of_range("a weight", "from 10⁻⁶ to 10⁶", weight).into());
            }
            if plots.tiles().any(|listed| listed == tile) {
                return Err(ValueError::Twice(tile.id().into()));
            }
            plots
                .rows
                .last_mut()
                .expect("a row was begun")
                .push(WeightedTile {
                    tile,
                    weight: value,
                });
        }
    }
    if plots.rows.is_empty() {
        named("")?;
    }
    Ok(plots)
}

/// Formats an arrangement as [`arrangement`] reads it.
fn format_arrangement(plots: &Arrangement) -> String {
    let word = |&WeightedTile { tile, weight }: &WeightedTile| match digits::exact(weight).as_str()
    {
        "1" => tile.id().into(),
        weight => format!("{}:{weight}", tile.id()),
    };
    plots
        .rows
        .iter()
        .map(|row| row.iter().map(word).join(" "))
        .join(", ")
}

/// Returns each variant of an enum, with its name.
fn names<T: strum::VariantArray + Copy + Into<&'static str>>()
-> impl Iterator<Item = (&'static str, T)> {
    T::VARIANTS.iter().map(|&value| (value.into(), value))
}
