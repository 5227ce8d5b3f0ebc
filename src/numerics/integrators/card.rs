//! A method's card holds what is said of it in words. All else is derived from its text.

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct Card {
    pub title: &'static str,
    pub source: &'static str,
    /// Advice on the behaviour to watch for in a run. It may be empty.
    pub watch: &'static str,
}

/// What short runs of a small smooth problem show of a method. A property is `None` if its runs failed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Properties {
    /// The order of convergence, rounded to a whole number if it is within 0.1 of one, and else to one decimal.
    pub order: Option<f64>,
    /// Whether steps of −h undo steps of h.
    pub is_symmetric: Option<bool>,
    /// Whether a step preserves dq ∧ dp. It is `None` for a two-step method, whose step is no map of (q, p).
    pub is_symplectic: Option<bool>,
    /// The evaluations of f or f′ on the grid in a step. An implicit method's count depends on the problem and on h.
    pub evaluations: Option<u64>,
}

#[cfg(feature = "cli")]
impl Properties {
    /// Returns a phrase for each property that is known, such as `order 2` or `not symmetric`, with whether the method
    /// has it.
    pub fn phrases(&self) -> Vec<(String, bool)> {
        let order =
            self.order.map_or(
                ("no order: its test runs fail".into(), false),
                |order| match order {
                    0.0 => ("order 0: it does not converge".into(), false),
                    _ => (format!("order {order}"), true),
                },
            );
        let others = [
            ("symmetric", self.is_symmetric),
            ("symplectic", self.is_symplectic),
        ];
        let phrase = |(word, holds): (&str, Option<bool>)| {
            Some((
                format!("{}{word}", if holds? { "" } else { "not " }),
                holds?,
            ))
        };
        [order]
            .into_iter()
            .chain(others.into_iter().filter_map(phrase))
            .collect()
    }
}
