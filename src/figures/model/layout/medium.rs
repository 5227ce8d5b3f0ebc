//! How the layout of a figure differs between an exported page and the screen.

use crate::figures::model::{Figure, Scale};

/// The width reserved for the name of a vertical axis.
const NAME_WIDTH: f64 = 26.0;
/// The height reserved under a panel for the tick labels.
const TICK_HEIGHT: f64 = 24.0;
/// The further height for the name of the x axis, if that stands under them.
const X_NAME_HEIGHT: f64 = 16.0;
/// Room for the last label of the x axis, which is centred on the panel's edge.
const RIGHT_MARGIN: f64 = 24.0;

/// The margins left of and under a panel, where another figure labels that axis. The first keeps the labels of two x
/// axes apart.
pub(super) const SHARED_LEFT_MARGIN: f64 = 10.0;
const SHARED_BOTTOM_MARGIN: f64 = 2.0;

/// What a figure is laid out for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Medium {
    /// An exported file, in which the axes' names stand beside the axes, as journals want them.
    #[default]
    Page,
    /// The window or a slide, which has fewer ticks, labels the curves at their ends, and saves the room of the axes' names.
    Screen,
}

impl Medium {
    /// Returns the minimum distance between two ticks, on the x axis and on the y axis.
    pub(super) fn tick_gaps(self) -> [f64; 2] {
        match self {
            Self::Page => [68.0, 30.0],
            Self::Screen => [88.0, 38.0],
        }
    }

    /// Whether the name of the y axis is left to the plot's header. In a map or a plane, it would not be clear there
    /// which axis is meant.
    pub(super) fn has_y_name_in_header(self, figure: &Figure) -> bool {
        self == Self::Screen && figure.colour.is_none() && !figure.is_square
    }

    /// Returns the name of the y axis, if it is left to the plot's header and the title does not already say it.
    pub fn y_name_for_header(self, figure: &Figure) -> Option<&str> {
        let name = figure.y.label.as_str();
        let is_in_the_title = (figure.title.split([' ', '('])).any(|word| word == name)
            || figure.title.to_lowercase().contains(name) && name.len() > 2;
        (self.has_y_name_in_header(figure) && !is_in_the_title).then_some(name)
    }

    /// Whether the name of the x axis is a letter that follows the last tick label.
    pub(super) fn has_x_name_in_line(self, figure: &Figure) -> bool {
        self == Self::Screen && figure.x.label.chars().count() <= 3
    }

    /// Whether the grid has lines at the ticks of the x axis.
    pub fn has_vertical_grid(self, figure: &Figure) -> bool {
        self == Self::Page || figure.is_square || figure.x.scale == Scale::Log
    }

    /// Returns the distance between two of this many panels.
    pub(super) fn between_panels(self, count: f64) -> f64 {
        if self == Self::Screen && count > 3.0 {
            18.0
        } else {
            34.0
        }
    }

    pub(super) fn left_margin(self, figure: &Figure) -> f64 {
        if self.has_y_name_in_header(figure) {
            8.0
        } else {
            NAME_WIDTH
        }
    }

    pub(super) fn right_margin(self, figure: &Figure) -> f64 {
        if self.has_x_name_in_line(figure) && figure.colour.is_none() {
            RIGHT_MARGIN + 14.0
        } else {
            RIGHT_MARGIN
        }
    }

    pub(super) fn bottom_margin(self, figure: &Figure) -> f64 {
        if figure.placement.shares_x {
            SHARED_BOTTOM_MARGIN
        } else if self.has_x_name_in_line(figure) {
            TICK_HEIGHT
        } else {
            TICK_HEIGHT + X_NAME_HEIGHT
        }
    }
}
