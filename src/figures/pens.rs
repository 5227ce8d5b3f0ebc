//! How each kind of line is drawn. A method has one pen everywhere.
//!
//! The hues follow Okabe and Ito's palette for colour-blind readers, darkened or lightened to
//! serve as text on each background.

use crate::Method;

/// What a line stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Ink {
    Method(Method),
    /// The initial data, kept for comparison.
    Initial,
    /// A slope or a level to read the data against.
    Guide,
    Playhead,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dash {
    Solid,
    /// Dashes of this length, in points.
    Dashed(f32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub on_light: [u8; 3],
    pub on_dark: [u8; 3],
    /// In points.
    pub width: f32,
    pub dash: Dash,
}

impl Ink {
    pub fn pen(&self) -> Pen {
        let pen = |on_light, on_dark, width, dash| Pen {
            on_light,
            on_dark,
            width,
            dash,
        };
        match self {
            // A broad solid line under a narrow dashed one shows both where they coincide.
            Self::Method(method) if *method == Method::SLR => {
                pen([0x00, 0x6b, 0xb0], [0x56, 0xb4, 0xe9], 4.0, Dash::Solid)
            }
            Self::Method(_) => pen(
                [0xe0, 0x62, 0x00],
                [0xff, 0x8c, 0x2e],
                2.6,
                Dash::Dashed(9.0),
            ),
            Self::Initial => pen([0xb4; 3], [0x6a; 3], 3.0, Dash::Solid),
            Self::Guide => pen([0x50; 3], [0xb8; 3], 1.6, Dash::Dashed(4.0)),
            Self::Playhead => pen([0x20; 3], [0xf0; 3], 2.0, Dash::Solid),
        }
    }
}
