//! Functions of several arguments. Each is defined by a formula, and so needs no derivative of its own.

/// A function of several arguments, as an index into [`TABLE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Compound(usize);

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
    // Only the tokenizer produces these names. A user cannot type them as they are.
    (&["np.heaviside"],             "(a > 0) + (a == 0) b"),
    (&["\\frac"],                   "a/b"),
    (&["\\root"],                   "where(a == 3, cbrt(b), b^(1/a))"),
];

impl Compound {
    /// Returns the names of each function that a user may type.
    pub fn offered() -> impl Iterator<Item = &'static [&'static str]> {
        let names = TABLE.iter().map(|&(names, _)| names);
        names.filter(|names| !names[0].contains(['.', '\\']))
    }

    /// Returns each function with its arguments, such as `min(a,b)`, for the help.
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

    /// Returns the function's definition, as a formula in the arguments a, b and c.
    pub fn formula(self) -> &'static str {
        TABLE[self.0].1
    }

    /// Whether each argument has brackets of its own, as in LaTeX.
    pub fn is_latex(self) -> bool {
        TABLE[self.0].0[0].starts_with('\\')
    }
}
