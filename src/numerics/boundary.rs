//! The condition at the ends of the domain.

/// The condition that holds at both ends of every axis of a [`Grid`](crate::Grid).
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[non_exhaustive]
pub enum Boundary {
    /// The ends are joined. The modes are `exp(ikx)` with `k = 2πj/L`.
    #[default]
    Periodic,
    /// `u = 0` (Dirichlet). The modes are `sin k(x + L/2)` with `k = πj/L` and `j = 1, …, N`.
    Fixed,
    /// `∂u/∂n = 0` (Neumann). The modes are `cos k(x + L/2)` with `k = πj/L` and `j = 0, …, N − 1`.
    Free,
}

impl Boundary {
    pub(crate) fn has_walls(self) -> bool {
        self != Self::Periodic
    }

    /// Returns the factor by which a wall multiplies the wave that it reflects.
    #[cfg(feature = "cli")]
    pub(crate) fn reflection(self) -> f64 {
        if self == Self::Fixed { -1.0 } else { 1.0 }
    }

    /// Returns the boundary's name in a sentence, such as `fixed ends`.
    #[cfg(feature = "cli")]
    pub(crate) fn phrase(self) -> String {
        format!("{self} ends")
    }
}
