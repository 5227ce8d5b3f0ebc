//! The functions that are written in terms of others, and so need no derivative of their own.

/// An index into the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Compound(usize);

/// Its names, and its formula in the arguments a, b and c.
#[rustfmt::skip]
static TABLE: [(&[&str], &str); 11] = [
    (&["min", "minimum", "fmin"],   "(a <= b) a + (b < a) b"),
    (&["max", "maximum", "fmax"],   "(a >= b) a + (b > a) b"),
    (&["clip", "clamp"],            "min(max(a, b), c)"),
    (&["where", "ifelse"],          "(a != 0) b + (a == 0) c"),
    (&["pow", "power"],             "a^b"),
    (&["hypot"],                    "sqrt(a^2 + b^2)"),
    (&["mod"],                      "a - b floor(a/b)"),
    (&["atan2", "arctan2"],         "where(b == 0, (pi/2) sign(a), atan(a/b) + (b < 0) where(a < 0, -pi, pi))"),
    // Only the token reader gives these names.
    (&["np.heaviside"],             "(a > 0) + (a == 0) b"),
    (&["\\frac"],                   "a/b"),
    (&["\\root"],                   "where(a == 3, cbrt(b), b^(1/a))"),
];

impl Compound {
    /// Each function's names, if a user may type them.
    pub fn offered() -> impl Iterator<Item = &'static [&'static str]> {
        let names = TABLE.iter().map(|&(names, _)| names);
        names.filter(|names| !names[0].contains(['.', '\\']))
    }

    /// Such as `min(a,b)`.
    #[cfg(feature = "cli")]
    pub fn usages() -> impl Iterator<Item = String> {
        Self::offered().zip(&TABLE).map(|(names, (_, formula))| {
            let has_a_third = formula
                .split(|c: char| !c.is_alphabetic())
                .any(|word| word == "c");
            format!(
                "{}({})",
                names[0],
                if has_a_third { "a,b,c" } else { "a,b" }
            )
        })
    }

    pub fn named(name: &str) -> Option<Self> {
        let index = TABLE.iter().position(|(names, _)| names.contains(&name));
        index.map(Self)
    }

    pub fn formula(self) -> &'static str {
        TABLE[self.0].1
    }

    /// Whether each argument has brackets of its own, as in LaTeX.
    pub fn is_latex(self) -> bool {
        TABLE[self.0].0[0].starts_with('\\')
    }
}
