//! The file that a command draws into, and the flags for its page.

use std::path::Path;

use clap::Args;

use super::failure::Failure;
use super::flags::Switch;
use super::print_stderr;
use crate::figures::export::{ExportOptions, ExportWarning, Format, Sheet};
use crate::formats::ending::Content;
use crate::formats::scene::FIGURE_KEYS;
use crate::platform::output::Output;

#[derive(Args)]
#[command(next_help_heading = "Page")]
pub struct PageFlags {
    /// The picture's width, as 8.6cm, 3.4in or 1920px. Its type keeps its size, and the layout adapts [default: about 13cm for one plot]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    width: Option<String>,
    /// Its height [default: what suits the width]
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    height: Option<String>,
    /// The size of the legend and the axes' numbers, in points [default: 8.4; in a film, 5, or 4.2 for a whole view]
    #[arg(long, value_name = "PT", allow_hyphen_values = true)]
    font_size: Option<String>,
    /// A title of your own
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// Leave the title, the caption and the remarks out of the picture; they stay in its metadata
    #[arg(long, switch())]
    bare: Option<String>,
    /// Draw on a dark ground
    #[arg(long, switch())]
    dark: Option<String>,
}

impl PageFlags {
    pub fn apply(&self, options: &mut ExportOptions) -> Result<(), Failure> {
        let given = [
            ("width", &self.width),
            ("height", &self.height),
            ("font_size", &self.font_size),
            ("title", &self.title),
            ("bare", &self.bare),
            ("dark", &self.dark),
        ];
        read_flags(&given, options)
    }
}

/// Parses the `given` flags into the `options`. Each flag is named by its key in a scene's `[figure]` table.
pub fn read_flags(
    given: &[(&str, &Option<String>)],
    options: &mut ExportOptions,
) -> Result<(), Failure> {
    for key in &FIGURE_KEYS {
        if let Some((_, Some(text))) = given.iter().find(|(name, _)| *name == key.name) {
            (key.read)(options, text.trim())
                .map_err(Failure::for_flag(&key.name.replace('_', "-")))?;
        }
    }
    Ok(())
}

/// Returns the format that the extension of `--out` names.
pub fn format_of(path: &Path) -> Result<Format, Failure> {
    (Content::Figure.check(path)).map_err(Failure::for_flag("out"))?;
    Format::from_path(path).map_err(Failure::for_flag("out"))
}

/// Renders the `sheet` to `out`, and prints a warning for each flaw of the result.
pub fn save(sheet: &Sheet, format: Format, out: Output) -> Result<(), Failure> {
    let rendered = sheet.render(format)?;
    out.deliver(&rendered.bytes)?;
    warn_of(&rendered.flaws);
    Ok(())
}

pub fn warn_of(flaws: &[ExportWarning]) {
    for flaw in flaws {
        print_stderr(&format!("warning: {flaw}"));
    }
}
