//! One page of figures with a caption, before it has a size.

use super::Page;
use crate::figures::model::{Figure, Interval, TICK_SIZE, View};
use crate::figures::{Plot, Zoom};

pub const CREATOR: &str = concat!("kgscope ", env!("CARGO_PKG_VERSION"));

#[derive(Clone, Default)]
pub struct Sheet {
    /// The title in the file's metadata.
    pub title: String,
    /// Whether the user typed the title.
    pub has_own_title: bool,
    /// A line above all the figures. It may be empty.
    pub heading: String,
    /// The equation, for the corner of a slide.
    pub equation: String,
    /// The time of the wave, if one is shown. A slide gives it there too, since it has no caption.
    pub time: Option<f64>,
    /// The rows of figures. No row is empty.
    pub rows: Vec<Vec<SheetCell>>,
    pub caption: String,
    pub page: Page,
    /// The sheet's scene as a link, unless that would be too long.
    pub link: Option<String>,
    /// The arguments of `kgscope` that draw the sheet again, unless they would be too long.
    pub command: Option<String>,
    pub is_of_a_film: bool,
    /// The minimum height of each block of text, so that the plots of a film do not jump.
    pub min_block_heights: Vec<f64>,
}

/// One figure on a sheet.
#[derive(Clone)]
pub struct SheetCell {
    pub plot: Plot,
    pub figure: Figure,
    /// The zoom that the scene asks for.
    pub wanted_zoom: Option<Zoom>,
    /// The intervals of x and y that `wanted_zoom` gives on this figure's axes.
    pub zoom: [Option<Interval>; 2],
    /// The cell's share of the area of a whole view, or `None` if only one plot is exported.
    pub weight: Option<f64>,
    /// The short title used on a bare page, to tell the cell from its neighbours or from other frames.
    pub label: String,
    /// What the caption says of how to read the figure, beginning with a space. It may be empty.
    pub remark: String,
}

impl SheetCell {
    /// Returns the figure's view with the zoom applied.
    pub fn view(&self) -> View {
        let (whole, [across, up]) = (self.figure.whole_view(), self.zoom);
        View {
            x: across.unwrap_or(whole.x),
            y: up.unwrap_or(whole.y),
            ..whole
        }
    }
}

impl Sheet {
    pub fn cells(&self) -> impl Iterator<Item = &SheetCell> {
        self.rows.iter().flatten()
    }

    pub fn cells_mut(&mut self) -> impl Iterator<Item = &mut SheetCell> {
        self.rows.iter_mut().flatten()
    }

    /// Whether the panels are lettered and share their axes. Nobody cites a panel of a film or a slide, and a film's
    /// layout must not change with its data.
    pub fn is_for_print(&self) -> bool {
        !(self.is_of_a_film || self.page.is_a_slide)
    }

    /// Returns the font size in points that applies if the page sets none.
    pub fn default_font_size(&self) -> f64 {
        (self.page).default_font_size(self.is_of_a_film, self.rows[0][0].weight.is_some())
    }

    pub fn points_per_unit(&self) -> f64 {
        self.page.font_size.unwrap_or(self.default_font_size()) / TICK_SIZE
    }

    /// Returns the description for a file's metadata: the caption, what a bare page leaves out, and the command.
    pub fn description(&self) -> String {
        let mut sentences = vec![self.caption.clone()];
        if self.page.is_bare {
            for figure in self.cells().map(|cell| &cell.figure) {
                let of_tags = (figure.tags.iter()).filter_map(|tag| tag.to_note(&figure.y));
                let notes = (figure.notes.iter().cloned().chain(of_tags))
                    .filter(|note| !note.is_blank())
                    .map(|note| note.in_full().text);
                for words in [figure.title.clone()].into_iter().chain(notes) {
                    let sentence = format!("{}.", words.trim_end_matches('.'));
                    if !sentences.contains(&sentence) {
                        sentences.push(sentence);
                    }
                }
            }
        }
        sentences.push(match (&self.command, &self.link) {
            (Some(command), _) => format!("Command: kgscope {command}"),
            (None, Some(_)) => "This file opens in kgscope as a scene.".into(),
            (None, None) => "The data are too many for this file to hold its scene.".into(),
        });
        sentences.join(" ")
    }
}
