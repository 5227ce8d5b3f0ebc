//! How each kind of line is drawn. A method has one pen everywhere.
//!
//! The first five hues follow Okabe and Ito's palette for colour-blind readers and the rest Tol's,
//! darkened or lightened for each background. Each method also has a marker of its own.

use std::f64::consts::TAU;

use super::ramps::FAILED_COLOUR;
use super::{Colour, Point, Ramp};
use crate::{Boundary, Method};

/// What a line stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Ink {
    Method(Method),
    /// A method's points that do not count.
    Greyed(Method),
    /// What theory expects of a method.
    Predicted(Method),
    /// The forecast of a method's energy error, or all the forecasts in a legend.
    Forecast(Option<Method>),
    /// A method in the pinned run with this index, or that run as a whole.
    Pinned(Option<Method>, usize),
    /// One of many curves, by its share of the way along [`Ramp::Lines`].
    Shade(f64),
    /// The initial data, kept for comparison.
    Initial,
    /// The exact solution.
    Exact,
    /// The reference solution.
    Reference,
    /// A slope or a level to read the data against.
    Guide,
    /// A bound that theory sets.
    Limit,
    Playhead,
    /// A mark at the edge of a plot.
    Notch,
    /// A line over a colour map.
    Overlay,
    /// A line over [`Ramp::Signed`], whose middle has the background's colour.
    SignedOverlay,
    /// An exact orbit or the unit circle, which lies under all else.
    Circle,
    /// One of the few highlighted curves among many, by its rank.
    Picked(usize),
    /// One of many thin lines over a colour map, which must not hide the map.
    Faint,
    /// A line that is fitted to the data.
    Fit,
    /// The edge of a predicted tongue on an atlas.
    Tongue,
    /// A ring around the current settings on an atlas, or around the chosen mode.
    Here,
    /// An end of the domain. Its marker is a pin if the end is fixed, and a ring if it is free.
    Wall(Boundary),
    /// The failed runs of an atlas.
    Failed,
}

#[derive(Clone, Copy)]
pub enum Dash {
    Solid,
    /// Dashes of this length, in points, with gaps of [`Dash::GAP`] times that.
    Dashed(f64),
}

impl Dash {
    /// The ratio of a gap to a dash, as in `egui_plot`.
    pub const GAP: f64 = 0.618;
}

/// A regular polygon that marks points of a curve.
#[derive(Clone, Copy)]
pub struct Marker {
    sides: u8,
    /// The direction of the first corner, in turns clockwise from the top.
    turn: f64,
    pub filled: bool,
    /// The offset of the first marker along a curve, as a share of the markers' spacing.
    pub phase: f64,
}

const RING: Marker = Marker {
    sides: 16,
    turn: 0.0,
    filled: false,
    phase: 0.0,
};

impl Marker {
    /// Returns the corners relative to the centre, in points, clockwise with y downwards.
    pub fn corners(self) -> impl Iterator<Item = Point> {
        // Shapes with few corners look smaller.
        let radius = 3.6 + 8.0 / f64::from(self.sides);
        (0..self.sides).map(move |corner| {
            let (sin, cos) =
                (TAU * (self.turn + f64::from(corner) / f64::from(self.sides))).sin_cos();
            [radius * sin, -radius * cos]
        })
    }
}

/// How a line is drawn: its colours on a light and on a dark background, its width, dash and marker.
pub struct Pen {
    pub on_light: Colour,
    pub on_dark: Colour,
    /// The line's width, in points.
    pub width: f64,
    pub dash: Dash,
    pub marker: Option<Marker>,
}

/// The shapes of the methods' markers, as [`Marker::sides`] and [`Marker::turn`].
const SHAPES: [(u8, f64); 7] = [
    (16, 0.0),
    (4, 0.125),
    (3, 0.0),
    (4, 0.0),
    (3, 0.5),
    (3, 0.25),
    (3, 0.75),
];

/// The colours of [`Ink::Picked`], each on a light and on a dark background. [`Ramp::Lines`] has no colour near these.
const PICKED: [[Colour; 2]; 4] = [
    [[0xc6, 0x28, 0x28], [0xff, 0x8a, 0x80]],
    [[0x10; 3], [0xff; 3]],
    [[0xc0, 0x00, 0xa0], [0xff, 0x7c, 0xe0]],
    [[0xa0, 0x58, 0x00], [0xff, 0xb7, 0x4d]],
];

/// The width of every method's line. It is the same for all, so that no method looks fainter than another.
const METHOD_WIDTH: f64 = 3.2;

/// A method's colours, as `0xRRGGBB`, and its dash.
struct MethodPen {
    id: &'static str,
    on_light: u32,
    on_dark: u32,
    dash: Dash,
}

/// The pens of the typed schemes, which take them in turn. They differ most from those of SLR and LR23.
const TYPED: [MethodPen; 6] = [
    MethodPen {
        id: "",
        on_light: 0x7a_3cc8,
        on_dark: 0xc4_a0ff,
        dash: Dash::Dashed(9.6),
    },
    MethodPen {
        id: "",
        on_light: 0x1c_7c1c,
        on_dark: 0x8c_e05c,
        dash: Dash::Dashed(12.0),
    },
    MethodPen {
        id: "",
        on_light: 0xd0_1c4c,
        on_dark: 0xff_8ca0,
        dash: Dash::Dashed(4.6),
    },
    MethodPen {
        id: "",
        on_light: 0x24_2424,
        on_dark: 0xf4_f4f4,
        dash: Dash::Dashed(8.6),
    },
    MethodPen {
        id: "",
        on_light: 0x00_7c8c,
        on_dark: 0x4c_e8e0,
        dash: Dash::Dashed(2.4),
    },
    MethodPen {
        id: "",
        on_light: 0x80_6000,
        on_dark: 0xe8_d060,
        dash: Dash::Dashed(6.4),
    },
];

/// The pen of each method. An entry's index decides its marker, so new ones go last. SLR's solid line lies under the
/// dashed ones, so that all show where they coincide.
const METHODS: &[MethodPen] = &[
    MethodPen {
        id: "slr",
        on_light: 0x00_6bb0,
        on_dark: 0x56_b4e9,
        dash: Dash::Solid,
    },
    MethodPen {
        id: "lr23",
        on_light: 0xe0_6200,
        on_dark: 0xff_8c2e,
        dash: Dash::Dashed(9.0),
    },
    MethodPen {
        id: "ti00",
        on_light: 0x00_8a63,
        on_dark: 0x2f_d3a0,
        dash: Dash::Dashed(4.0),
    },
    MethodPen {
        id: "ti19",
        on_light: 0xb8_4f8b,
        on_dark: 0xf0_9ccb,
        dash: Dash::Dashed(16.0),
    },
    MethodPen {
        id: "slr-c",
        on_light: 0x22_2222,
        on_dark: 0xf0_e442,
        dash: Dash::Dashed(6.0),
    },
    MethodPen {
        id: "deuflhard",
        on_light: 0x5a_3fb5,
        on_dark: 0xb0_9cff,
        dash: Dash::Dashed(6.5),
    },
    MethodPen {
        id: "gautschi",
        on_light: 0x80_7d14,
        on_dark: 0xc4_c454,
        dash: Dash::Dashed(12.0),
    },
    MethodPen {
        id: "garcia-archilla",
        on_light: 0x88_2255,
        on_dark: 0xe0_6c9f,
        dash: Dash::Dashed(18.0),
    },
    MethodPen {
        id: "hochbruck-lubich",
        on_light: 0x1f_8a9a,
        on_dark: 0x7f_e0e8,
        dash: Dash::Dashed(21.0),
    },
    MethodPen {
        id: "grimm-hochbruck",
        on_light: 0x8c_5a2b,
        on_dark: 0xd9_a877,
        dash: Dash::Dashed(2.5),
    },
    MethodPen {
        id: "erkn",
        on_light: 0x11_6622,
        on_dark: 0x7c_d97c,
        dash: Dash::Dashed(14.0),
    },
    MethodPen {
        id: "lie",
        on_light: 0xcc_3344,
        on_dark: 0xff_7f8c,
        dash: Dash::Dashed(5.0),
    },
    MethodPen {
        id: "verlet",
        on_light: 0x9c_2fc0,
        on_dark: 0xdf_8cff,
        dash: Dash::Dashed(7.5),
    },
    MethodPen {
        id: "lawson4",
        on_light: 0x55_6677,
        on_dark: 0xb8_c8d8,
        dash: Dash::Dashed(10.5),
    },
    MethodPen {
        id: "custom",
        on_light: 0xc0_0070,
        on_dark: 0xff_5cb8,
        dash: Dash::Dashed(5.5),
    },
    MethodPen {
        id: "lr23-sym",
        on_light: 0x3b_4cc0,
        on_dark: 0x9e_b4ff,
        dash: Dash::Dashed(13.5),
    },
];

fn method_pen(method: &Method) -> Pen {
    let index = METHODS
        .iter()
        .take_while(|pen| pen.id != method.id())
        .count();
    let rank = method.typed_rank().unwrap_or(0);
    let &MethodPen {
        on_light,
        on_dark,
        dash,
        ..
    } = METHODS.get(index).unwrap_or(&TYPED[rank % TYPED.len()]);
    let index = index + rank;
    let [on_light, on_dark] =
        [on_light, on_dark].map(|hex| [16, 8, 0].map(|shift| (hex >> shift) as u8));
    let (sides, turn) = if method.is_custom() {
        (5, 0.0)
    } else {
        SHAPES[index % SHAPES.len()]
    };
    let marker = Marker {
        sides,
        turn,
        filled: index < SHAPES.len(),
        phase: (0.618 * index as f64).fract(),
    };
    Pen {
        on_light,
        on_dark,
        width: METHOD_WIDTH,
        dash,
        marker: Some(marker),
    }
}

fn wall_pen(boundary: Boundary) -> Pen {
    let is_fixed = boundary == Boundary::Fixed;
    let (width, dash) = if is_fixed {
        (4.0, Dash::Solid)
    } else {
        (1.6, Dash::Dashed(5.0))
    };
    Pen {
        on_light: [0x58; 3],
        on_dark: [0xb0; 3],
        width,
        dash,
        marker: Some(Marker {
            filled: is_fixed,
            ..RING
        }),
    }
}

impl Ink {
    pub fn pen(&self) -> Pen {
        let plain = |on_light, on_dark, width, dash| Pen {
            on_light,
            on_dark,
            width,
            dash,
            marker: None,
        };
        match self {
            Self::Method(method) => method_pen(method),
            Self::Greyed(method) => Pen {
                on_light: [0xb4; 3],
                on_dark: [0x6a; 3],
                width: 1.4,
                ..Self::Method(method.clone()).pen()
            },
            Self::Pinned(method, index) => Pen {
                width: 2.2,
                dash: Dash::Dashed([2.0, 5.0, 14.0][index % 3]),
                ..method.clone().map_or(Self::Guide, Self::Method).pen()
            },
            Self::Predicted(_) => plain([0x10; 3], [0xff; 3], 1.2, Dash::Dashed(4.0)),
            // A forecast is a row of rings with no line, so that it looks like no run, even where it lies on one.
            Self::Forecast(method) => Pen {
                marker: Some(RING),
                ..method.clone().map_or(Self::Guide, Self::Method).pen()
            },
            Self::Faint => plain([0xff; 3], [0xff; 3], 0.5, Dash::Solid),
            Self::Fit => plain([0x10; 3], [0xff; 3], 1.3, Dash::Dashed(3.0)),
            Self::Tongue => plain([0x00, 0xc8, 0xe6], [0x00, 0xc8, 0xe6], 0.8, Dash::Solid),
            Self::Here => Pen {
                marker: Some(RING),
                ..plain([0x10; 3], [0xff; 3], 1.0, Dash::Solid)
            },
            Self::Wall(boundary) => wall_pen(*boundary),
            Self::Failed => plain(FAILED_COLOUR, FAILED_COLOUR, 14.0, Dash::Solid),
            Self::Shade(share) => {
                let colour = Ramp::Lines.at(*share, false);
                plain(colour, colour, 1.3, Dash::Solid)
            }
            Self::Picked(rank) => {
                let [on_light, on_dark] = PICKED[rank % PICKED.len()];
                plain(on_light, on_dark, METHOD_WIDTH, Dash::Solid)
            }
            Self::Circle => plain([0xcc; 3], [0x55; 3], 9.0, Dash::Solid),
            Self::SignedOverlay => plain([0x20; 3], [0xf0; 3], 1.6, Dash::Dashed(6.0)),
            Self::Initial => Pen {
                marker: Some(Marker {
                    filled: true,
                    ..RING
                }),
                ..plain([0xb4; 3], [0x6a; 3], 3.0, Dash::Solid)
            },
            Self::Reference => plain([0xbc; 3], [0x66; 3], 7.0, Dash::Solid),
            Self::Exact => plain([0x10; 3], [0xff; 3], 1.3, Dash::Solid),
            Self::Guide => plain([0x50; 3], [0xb8; 3], 1.6, Dash::Dashed(4.0)),
            Self::Limit => plain([0x70; 3], [0x98; 3], 1.4, Dash::Solid),
            Self::Notch => plain([0xb7, 0x1c, 0x1c], [0xff, 0x8a, 0x80], 3.0, Dash::Solid),
            Self::Playhead => plain([0x40; 3], [0xd8; 3], 1.4, Dash::Solid),
            Self::Overlay => plain([0xff; 3], [0xff; 3], 1.8, Dash::Dashed(6.0)),
        }
    }

    pub fn colour(&self, is_on_dark: bool) -> Colour {
        let pen = self.pen();
        if is_on_dark {
            pen.on_dark
        } else {
            pen.on_light
        }
    }

    /// Returns the ink's colour for text, moved towards black or white until it is as legible as WCAG AA asks.
    pub fn for_text(&self, is_on_dark: bool) -> Colour {
        let colour = self.colour(is_on_dark);
        let (ground, end) = if is_on_dark {
            ([0x22; 3], 255.0)
        } else {
            ([0xff; 3], 0.0)
        };
        let moved = |twentieths: u8| {
            colour.map(|level| {
                (f64::from(level) + f64::from(twentieths) / 20.0 * (end - f64::from(level))) as u8
            })
        };
        (0..20)
            .map(moved)
            .find(|&colour| contrast(colour, ground) >= 4.5)
            .unwrap_or(moved(20))
    }

    /// Returns the marker to repeat along a continuous curve. SLR and LR23 can be told apart without one.
    pub fn curve_marker(&self) -> Option<Marker> {
        match self {
            Self::Initial => None,
            Self::Method(method) | Self::Pinned(Some(method), _)
                if [Method::SLR, Method::LR23].contains(method) =>
            {
                None
            }
            _ => self.pen().marker,
        }
    }
}

/// Returns the contrast ratio of WCAG 2, from 1 to 21.
pub fn contrast(one: Colour, other: Colour) -> f64 {
    let luminance = |colour: Colour| {
        let linear = colour.map(|level| f64::from(level) / 255.0).map(|level| {
            if level <= 0.04045 {
                level / 12.92
            } else {
                ((level + 0.055) / 1.055).powf(2.4)
            }
        });
        0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05
    };
    let [one, other] = [one, other].map(luminance);
    (one / other).max(other / one)
}
