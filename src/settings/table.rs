//! The names of the settings, for flags, scenes and fields alike.

use super::error::ValueError;

/// A setting that can be given as text. Several are applied in this order, since the data bring
/// settings of their own, f drops a typed U, and a filter starts its method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    Data,
    U0,
    V0,
    F,
    Potential,
    Psi,
    Phi,
    Method,
    Theta,
    Seed,
    Amplitude,
    Rho,
    Dim,
    N,
    Length,
    H,
    TEnd,
    ReverseAt,
    ConvergeTEnd,
    HList,
    Norm,
    ScanTEnd,
    HMin,
    HMax,
    Points,
    About,
    Parameter(char),
}

/// Every key but the parameters, with its name in a scene.
pub const KEYS: [(Key, &str); 26] = [
    (Key::Data, "data"),
    (Key::U0, "u0"),
    (Key::V0, "v0"),
    (Key::F, "f"),
    (Key::Potential, "potential"),
    (Key::Psi, "psi"),
    (Key::Phi, "phi"),
    (Key::Method, "method"),
    (Key::Theta, "theta"),
    (Key::Seed, "seed"),
    (Key::Amplitude, "amplitude"),
    (Key::Rho, "rho"),
    (Key::Dim, "dim"),
    (Key::N, "n"),
    (Key::Length, "length"),
    (Key::H, "h"),
    (Key::TEnd, "t_end"),
    (Key::ReverseAt, "reverse_at"),
    (Key::ConvergeTEnd, "converge_t_end"),
    (Key::HList, "h_list"),
    (Key::Norm, "norm"),
    (Key::ScanTEnd, "scan_t_end"),
    (Key::HMin, "h_min"),
    (Key::HMax, "h_max"),
    (Key::Points, "points"),
    (Key::About, "about"),
];

impl Key {
    pub fn name(self) -> &'static str {
        KEYS.iter()
            .find(|(key, _)| *key == self)
            .map_or("set", |(_, name)| name)
    }

    /// Such as `--h-min`.
    pub fn flag(self) -> String {
        match self {
            Self::ConvergeTEnd | Self::ScanTEnd => Self::TEnd.flag(),
            _ => format!("--{}", self.name().replace('_', "-")),
        }
    }

    /// Its letter in a sentence.
    pub fn symbol(self) -> String {
        match self {
            Self::Theta => "θ",
            Self::Rho => "ρ",
            Self::Dim => "d",
            Self::N => "N",
            Self::Length => "L",
            Self::U0 => "u₀",
            Self::V0 => "v₀",
            Self::Potential => "U",
            Self::Psi => "ψ₁",
            Self::Phi => "φ",
            Self::TEnd => "T",
            Self::ReverseAt => "turn",
            Self::Parameter(letter) => return letter.into(),
            _ => self.name(),
        }
        .into()
    }

    /// What follows the flag, for a value with this `text`.
    pub fn argument(self, text: &str) -> String {
        match self {
            Self::Parameter(letter) => format!("{letter}={text}"),
            Self::Length => text.replace('π', "pi"),
            _ => text.into(),
        }
    }

    /// The parameter with this name.
    pub fn parameter(name: &str) -> Result<Self, ValueError> {
        let formula = crate::numerics::formula::Formula::parse(name).ok();
        let letter = formula.and_then(|formula| formula.letters().next());
        (letter
            .filter(|letter| letter.to_string() == name.trim())
            .map(Self::Parameter))
        .ok_or_else(|| ValueError::NoParameter(name.into()))
    }
}
