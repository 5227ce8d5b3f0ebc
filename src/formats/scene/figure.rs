//! The keys of a scene's `[figure]` table, which holds export options. They also parse the flags of `kgscope figure`.

use itertools::Itertools;

use super::keys::{
    TableKey, YES_OR_NO, at_least, choice, every_plot, optional, parse_choice, words,
};
use crate::analysis::ensemble::MAX_SEEDS;
use crate::figures::export::{ExportOptions, Length};
use crate::numerics::digits;
use crate::settings::{FilmRange, ValueError, number};

/// The value of `plot` that stands for all the visible plots.
pub const WHOLE_VIEW: &str = "view";
/// The maximum length of a title.
const MAX_CHARACTERS: usize = 500;

pub static FIGURE_KEYS: [TableKey<ExportOptions>; 14] = [
    choice!("plot", plot, every_plot().chain([(WHOLE_VIEW, None)])),
    TableKey {
        name: "title",
        read: |options, text| {
            let count = text.chars().count();
            if count > MAX_CHARACTERS {
                let allowed = format!("at most {MAX_CHARACTERS} characters");
                return Err(number::out_of_range("its length", allowed, &count.to_string()).into());
            }
            options.title = text.split_whitespace().join(" ");
            Ok(())
        },
        text: |options| options.title.clone(),
    },
    optional!("width", page.width, "", length, |size| size.to_string()),
    optional!("height", page.height, "", length, |size| size.to_string()),
    optional!(
        "font_size",
        page.font_size,
        "",
        |text| number::real(
            text.trim_end_matches("pt").trim(),
            "the size in points",
            3.0..=72.0
        ),
        digits::exact
    ),
    choice!("bare", page.is_bare, YES_OR_NO),
    choice!("dark", page.is_dark, YES_OR_NO),
    choice!("slide", page.is_a_slide, YES_OR_NO),
    optional!(
        "seeds",
        seeds,
        "",
        |text| number::whole(text, "the number of seeds", 1..=MAX_SEEDS),
        |count| count.to_string()
    ),
    TableKey {
        name: "reached",
        read: |options, text| {
            let each = words(text).map(|word| number::whole(word, "a step", 0..=u64::MAX));
            options.reached = each.try_collect()?;
            Ok(())
        },
        text: |options| options.reached.iter().join(" "),
    },
    optional!(
        "until",
        film.until,
        "",
        |text| at_least(text, 0.0),
        digits::exact
    ),
    optional!("over", film.over, "", FilmRange::read, |over| over.text),
    optional!(
        "duration",
        film.duration,
        "",
        |text| number::real(
            text.trim_end_matches('s').trim(),
            "the seconds",
            0.1..=3600.0
        ),
        digits::exact
    ),
    optional!(
        "fps",
        film.rate,
        "",
        |text| number::real(text, "the frames a second", 0.1..=60.0),
        digits::exact
    ),
];

fn length(text: &str) -> Result<Length, ValueError> {
    text.parse()
}
