//! A method's card: its formula, source, order and properties. The tests check each claim that is not prose.

/// The facts on a method's card.
#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct Card {
    pub title: &'static str,
    /// A line for each equation, with `·` between factors. A line that begins with a word explains them.
    pub formula: &'static str,
    pub source: &'static str,
    /// Advice on the behaviour to watch for in a run.
    pub watch: &'static str,
    /// The order of convergence on smooth data.
    pub order: u8,
    /// The evaluations of f or f′ on the grid in each step, or in each iteration of an implicit method.
    pub evaluations: u8,
    pub properties: &'static [Property],
}

/// A structural property that a method may have.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Property {
    /// Steps of −h undo steps of h.
    Symmetric,
    /// The map from the initial data to any later state preserves dq ∧ dp.
    Symplectic,
    Implicit,
}

#[cfg(feature = "gui")]
impl Property {
    pub const ALL: [Self; 3] = [Self::Symmetric, Self::Symplectic, Self::Implicit];
}

impl Card {
    /// What the letters in the formulas of these `cards` mean.
    #[cfg(feature = "gui")]
    pub fn notation<'a>(mut cards: impl Iterator<Item = &'a Self>) -> String {
        const LETTERS: &str = "q, p and g are one Fourier mode of the height u, the velocity v and the force f(u). It has the frequency ω, and ξ = hω, c = cos ξ, s = sin(ξ)/ξ.";
        const FLOW: &str = " R(h) solves the equation with no force exactly, for the time h.";
        let has_the_flow = cards.any(|card| card.formula.contains("R("));
        [LETTERS, if has_the_flow { FLOW } else { "" }].concat()
    }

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

    /// Returns the title, the source, the order and the properties in one line.
    #[cfg(feature = "cli")]
    pub fn summary(&self) -> String {
        let head = format!("{} ({}): order {}", self.title, self.source, self.order);
        self.properties
            .iter()
            .fold(head, |line, property| format!("{line}, {property}"))
    }
}
