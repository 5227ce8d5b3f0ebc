//! Named initial data, such as a breather or a plucked string, each with the settings that suit it.

use std::f64::consts::{SQRT_2, TAU};

use super::solitons::{breather, cn_wave, kink};
use crate::numerics::formula::Name;
use crate::{Boundary, Equation, Grid, SetupError, State};

#[derive(Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub struct Wave {
    pub id: &'static str,
    pub name: &'static str,
    pub summary: &'static str,
    pub settings: WaveSettings,
    pub parameter: Option<Parameter>,
    /// Evaluates u and v at a point.
    shape: fn(ShapeArguments) -> [f64; 2],
    /// Whether `shape` solves this equation at every time.
    solves: fn(&Equation) -> bool,
}

/// The adjustable parameter of a named wave, such as its height.
#[derive(Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub struct Parameter {
    pub letter: char,
    pub meaning: &'static str,
    pub range: [f64; 2],
    pub default: f64,
}

/// The force's id, ρ and the grid that suit a wave.
#[derive(Debug)]
pub struct WaveSettings {
    pub f: &'static str,
    pub rho: f64,
    pub dim: usize,
    pub n: usize,
    pub length: f64,
    pub boundary: Boundary,
}

/// The arguments of a wave's `shape`: a point in space and time, the length, and the wave's parameter.
#[derive(Clone, Copy)]
struct ShapeArguments {
    x: f64,
    y: f64,
    /// The distance from the origin.
    r: f64,
    t: f64,
    length: f64,
    parameter: f64,
}

const fn height(default: f64) -> Parameter {
    Parameter {
        letter: 'A',
        meaning: "height",
        range: [-8.0, 8.0],
        default,
    }
}

pub static WAVES: [Wave; 14] = [
    Wave {
        id: "gaussian",
        name: "Gaussian pulse",
        summary: "a smooth bump at rest, A·exp(−4r²)",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 1,
            n: 128,
            length: TAU,
            boundary: Boundary::Periodic,
        },
        parameter: Some(height(1.0)),
        shape: |at| [at.parameter * (-4.0 * at.r * at.r).exp(), 0.0],
        solves: |_| false,
    },
    Wave {
        id: "plucked",
        name: "Plucked loop",
        summary: "a triangle at rest; its corners put it in Hʳ only for r < 3/2",
        settings: WaveSettings {
            f: "linear",
            rho: 0.0,
            dim: 1,
            n: 256,
            length: TAU,
            boundary: Boundary::Periodic,
        },
        parameter: Some(height(1.0)),
        shape: |at| [at.parameter * (1.0 - 2.0 * at.x.abs() / at.length), 0.0],
        solves: |_| false,
    },
    Wave {
        id: "square",
        name: "Square wave",
        summary: "two jumps at rest, in Hʳ only for r < 1/2: rougher than any theorem allows",
        settings: WaveSettings {
            f: "linear",
            rho: 0.0,
            dim: 1,
            n: 256,
            length: TAU,
            boundary: Boundary::Periodic,
        },
        parameter: Some(height(1.0)),
        shape: |at| {
            [
                at.parameter
                    * (1e12 * (0.25 - at.x.abs() / at.length))
                        .round()
                        .clamp(-1.0, 1.0),
                0.0,
            ]
        },
        solves: |_| false,
    },
    Wave {
        id: "mode",
        name: "Single mode",
        summary: "¼·cos(2πjx/L) at rest, with j rounded to a whole number",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 1,
            n: 128,
            length: TAU,
            boundary: Boundary::Periodic,
        },
        parameter: Some(Parameter {
            letter: 'j',
            meaning: "mode",
            range: [0.0, 64.0],
            default: 3.0,
        }),
        shape: |at| {
            [
                (TAU * at.parameter.round() * at.x / at.length).cos() / 4.0,
                0.0,
            ]
        },
        solves: |_| false,
    },
    Wave {
        id: "cn",
        name: "Exact cn wave",
        summary: "the travelling wave cn(κx − Ωt | ¼), exact for f = −u³ with ρ = 1",
        settings: WaveSettings {
            f: "cubic",
            rho: 1.0,
            dim: 1,
            n: 64,
            length: TAU,
            boundary: Boundary::Periodic,
        },
        parameter: None,
        shape: |at| cn_wave(at.x, at.t, at.length),
        solves: |equation| {
            equation.f().is("cubic")
                && equation.rho().to_bits() == 1_f64.to_bits()
                && !equation.grid().has_walls()
        },
    },
    Wave {
        id: "breather",
        name: "Breather",
        summary: "the standing soliton of sine-Gordon with frequency 0.8, exact to 10⁻⁹ from L = 80",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 1,
            n: 512,
            length: 80.0,
            boundary: Boundary::Periodic,
        },
        parameter: None,
        shape: |at| breather(at.x, at.t),
        solves: |equation| {
            equation.f().is("sine-gordon")
                && equation.rho() == 0.0
                && equation.grid().length() >= 80.0
        },
    },
    Wave {
        id: "kinks",
        name: "Kink and antikink",
        summary: "two sine-Gordon kinks at rest, half a period apart",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 1,
            n: 256,
            length: 60.0,
            boundary: Boundary::Periodic,
        },
        parameter: None,
        shape: |at| {
            let kink = |centre: f64| 4.0 * (at.x - centre).exp().atan();
            [kink(-at.length / 4.0) - kink(at.length / 4.0), 0.0]
        },
        solves: |_| false,
    },
    Wave {
        id: "collision",
        name: "φ⁴ collision",
        summary: "two φ⁴ kinks from x = ±10 that meet at the speed V: try 0.18, 0.2 and 0.27",
        settings: WaveSettings {
            f: "phi4",
            rho: 0.0,
            dim: 1,
            n: 1024,
            length: 200.0,
            boundary: Boundary::Periodic,
        },
        parameter: Some(Parameter {
            letter: 'V',
            meaning: "speed",
            range: [0.0, 0.95],
            default: 0.2,
        }),
        shape: |ShapeArguments {
                    x,
                    parameter: speed,
                    ..
                }| {
            let slope = 1.0 / (SQRT_2 * (1.0 - speed * speed).sqrt());
            let [left, right] = [x + 10.0, x - 10.0].map(|x| (slope * x).tanh());
            [
                left - right - 1.0,
                -speed * slope * (2.0 - left * left - right * right),
            ]
        },
        solves: |_| false,
    },
    Wave {
        id: "mean-force",
        name: "Mean force",
        summary: "small data under f = u², after Cohen, Hairer and Lubich (2008); SLR drifts on it",
        settings: WaveSettings {
            f: "quadratic",
            rho: 0.5,
            dim: 1,
            n: 128,
            length: TAU,
            boundary: Boundary::Periodic,
        },
        parameter: None,
        shape: |at| {
            let y = 2.0 * at.x / at.length;
            let bump = (y - 1.0) * (y + 1.0).powi(2);
            [0.1 * (y - 1.0).powi(2) * bump, 0.01 * y * bump]
        },
        solves: |_| false,
    },
    Wave {
        id: "ring",
        name: "Ring in 2D",
        summary: "a ridge of radius 4 at rest; one half runs out, the other focuses in the middle",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 2,
            n: 96,
            length: 20.0,
            boundary: Boundary::Periodic,
        },
        parameter: Some(height(2.0)),
        shape: ring,
        solves: |_| false,
    },
    Wave {
        id: "shell",
        name: "Ring in 3D",
        summary: "the same ridge on a sphere",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 3,
            n: 32,
            length: 16.0,
            boundary: Boundary::Periodic,
        },
        parameter: Some(height(1.0)),
        shape: ring,
        solves: |_| false,
    },
    Wave {
        id: "string",
        name: "String with fixed ends",
        summary: "a string with no force, plucked at a quarter of its length",
        settings: WaveSettings {
            f: "zero",
            rho: 0.0,
            dim: 1,
            n: 256,
            length: TAU,
            boundary: Boundary::Fixed,
        },
        parameter: Some(height(1.0)),
        shape: |at| {
            let share = at.x / at.length + 0.5;
            [at.parameter * (share / 0.25).min((1.0 - share) / 0.75), 0.0]
        },
        solves: |_| false,
    },
    Wave {
        id: "kink",
        name: "Kink between free ends",
        summary: "one sine-Gordon kink at the speed V, which each free end turns round; exact to 10⁻⁷ from L = 40",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 1,
            n: 256,
            length: 40.0,
            boundary: Boundary::Free,
        },
        parameter: Some(Parameter {
            letter: 'V',
            meaning: "speed",
            range: [0.0, 0.95],
            default: 0.5,
        }),
        shape: |at| kink(at.x, at.t, at.length, at.parameter),
        solves: |equation| {
            let grid = equation.grid();
            equation.f().is("sine-gordon")
                && equation.rho() == 0.0
                && grid.boundary() == Boundary::Free
                && grid.length() >= 40.0
        },
    },
    Wave {
        id: "drum",
        name: "Drum in 2D",
        summary: "a square membrane with a fixed rim, pulled up off its middle",
        settings: WaveSettings {
            f: "sine-gordon",
            rho: 0.0,
            dim: 2,
            n: 64,
            length: 10.0,
            boundary: Boundary::Fixed,
        },
        parameter: Some(height(1.0)),
        shape: |at| {
            let distance = (at.x / at.length + 0.15).hypot(at.y / at.length - 0.1);
            [at.parameter * (-(12.0 * distance).powi(2)).exp(), 0.0]
        },
        solves: |_| false,
    },
];

fn ring(at: ShapeArguments) -> [f64; 2] {
    [at.parameter * (-(at.r - 4.0).powi(2)).exp(), 0.0]
}

impl Wave {
    pub fn from_id(id: &str) -> Option<&'static Self> {
        WAVES.iter().find(|wave| wave.id.eq_ignore_ascii_case(id))
    }

    pub fn has_parameter(&self, name: Name) -> bool {
        matches!(&self.parameter, Some(own) if name == own.letter)
    }

    pub fn initial(&self, grid: Grid, parameter: f64) -> Result<State, SetupError> {
        self.sampled(grid, parameter, 0.0)
    }

    pub(super) fn solves(&self, equation: &Equation) -> bool {
        (self.solves)(equation)
    }

    /// Returns u and v at a `point`, whose coordinates are 0 on the axes that the grid lacks.
    pub(super) fn at(&self, point: [f64; 3], length: f64, parameter: f64, t: f64) -> [f64; 2] {
        (self.shape)(ShapeArguments {
            x: point[0],
            y: point[1],
            r: point.iter().map(|at| at.powi(2)).sum::<f64>().sqrt(),
            t,
            length,
            parameter,
        })
    }

    pub(super) fn sampled(&self, grid: Grid, parameter: f64, t: f64) -> Result<State, SetupError> {
        let values = |index: usize| {
            let mut point = [0.0; 3];
            for (axis, at) in point[..grid.dim()].iter_mut().enumerate() {
                *at = grid.coordinate(grid.index_along(axis, index));
            }
            self.at(point, grid.length(), parameter, t).into()
        };
        let (u, v): (Vec<f64>, Vec<f64>) = (0..grid.points()).map(values).unzip();
        State::from_values(grid, &u, &v)
    }
}

impl PartialEq for Wave {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
