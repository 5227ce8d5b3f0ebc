//! What there is to know about a method. The tests check each claim that is not prose.

/// The facts on a method's card.
pub struct Card {
    pub title: &'static str,
    pub formula: &'static str,
    pub source: &'static str,
    /// What to watch for.
    pub watch: &'static str,
    /// On smooth data.
    pub order: u8,
    /// Of f or f′ on the grid, in a step; for an implicit method, in each iteration.
    pub evaluations: u8,
    pub properties: &'static [Property],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// Steps of −h undo steps of h.
    Symmetric,
    /// The map from the initial data to any later state preserves dq ∧ dp.
    Symplectic,
    Implicit,
}

impl Property {
    pub const ALL: [Self; 3] = [Self::Symmetric, Self::Symplectic, Self::Implicit];

    pub fn name(self) -> &'static str {
        match self {
            Self::Symmetric => "symmetric",
            Self::Symplectic => "symplectic",
            Self::Implicit => "implicit",
        }
    }
}

impl Card {
    /// The letters of the formulas.
    pub const NOTATION: &str = "q, p and g are the Fourier coefficients of u, v and f(u). For a mode of frequency ω, ξ = hω, c = cos ξ and s = sinc ξ. R(h) is the exact flow of the linear part.";

    pub fn is(&self, property: Property) -> bool {
        self.properties.contains(&property)
    }

    /// Whether the method has a structure that keeps its energy from drifting. Any other drifts at every h.
    pub fn is_geometric(&self) -> bool {
        self.is(Property::Symmetric) || self.is(Property::Symplectic)
    }

    /// About what a step costs, in evaluations of f.
    pub fn cost(&self) -> f64 {
        f64::from(self.evaluations)
            * if self.is(Property::Implicit) {
                3.0
            } else {
                1.0
            }
    }

    /// The card in a line.
    pub fn summary(&self) -> String {
        let properties = self
            .properties
            .iter()
            .flat_map(|property| [", ", property.name()]);
        format!(
            "{} ({}): order {}{}",
            self.title,
            self.source,
            self.order,
            properties.collect::<String>()
        )
    }
}
