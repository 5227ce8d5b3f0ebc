//! What each plot shows, as plain data that any painter can draw.

pub mod axis;
pub mod drift;
pub mod figure;
pub mod frame;
pub mod notation;
pub mod pens;
pub mod spectrum;
pub mod ticks;
pub mod trace;
pub mod wave;

/// The plots of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plot {
    Wave,
    Spectrum,
    Energy,
}

impl Plot {
    pub const ALL: [Self; 3] = [Self::Wave, Self::Spectrum, Self::Energy];

    pub fn id(self) -> &'static str {
        match self {
            Self::Wave => "wave",
            Self::Spectrum => "spectrum",
            Self::Energy => "energy",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Wave => "the solution u at one time",
            Self::Spectrum => {
                "the size of each Fourier mode of u; the steeper it falls, the smoother the wave"
            }
            Self::Energy => {
                "the relative energy error against time, which is zero for the true solution"
            }
        }
    }
}
