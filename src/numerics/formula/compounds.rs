//! Functions of several arguments. Each is defined by a formula, and so needs no derivative of its own.

/// A function of several arguments, as an index into [`TABLE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Compound(usize);

struct CompoundEntry {
    /// The function's spellings, the usual one first.
    names: &'static [&'static str],
    /// The definition, in the arguments a, b and c.
    formula: &'static str,
}

#[rustfmt::skip]
static TABLE: [CompoundEntry; 11] = [
    CompoundEntry { names: &["min", "minimum", "fmin"],   formula: "(a <= b) a + (b < a) b" },
    CompoundEntry { names: &["max", "maximum", "fmax"],   formula: "(a >= b) a + (b > a) b" },
    CompoundEntry { names: &["clip", "clamp"],            formula: "min(max(a, b), c)" },
    CompoundEntry { names: &["where", "ifelse"],          formula: "(a != 0) b + (a == 0) c" },
    CompoundEntry { names: &["pow", "power"],             formula: "a^b" },
    CompoundEntry { names: &["hypot"],                    formula: "sqrt(a^2 + b^2)" },
    CompoundEntry { names: &["mod"],                      formula: "a - b floor(a/b)" },
    CompoundEntry { names: &["atan2", "arctan2"],         formula: "where(b == 0, (pi/2) sign(a), atan(a/b) + (b < 0) where(a < 0, -pi, pi))" },
    // Only the tokenizer produces these names. A user cannot type them as they are.
    CompoundEntry { names: &["np.heaviside"],             formula: "(a > 0) + (a == 0) b" },
    CompoundEntry { names: &["\\frac"],                   formula: "a/b" },
    CompoundEntry { names: &["\\root"],                   formula: "where(a == 3, cbrt(b), b^(1/a))" },
];

impl Compound {
    /// Returns the names of each function that a user may type.
    pub fn offered() -> impl Iterator<Item = &'static [&'static str]> {
        let names = TABLE.iter().map(|entry| entry.names);
        names.filter(|names| !names[0].contains(['.', '\\']))
    }

    /// Returns each function with its arguments, such as `min(a,b)`, for the help.
    #[cfg(feature = "cli")]
    pub fn usages() -> impl Iterator<Item = String> {
        Self::offered().zip(&TABLE).map(|(names, entry)| {
            let has_a_third = entry
                .formula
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
        let index = TABLE.iter().position(|entry| entry.names.contains(&name));
        index.map(Self)
    }

    /// Returns the function's definition, as a formula in the arguments a, b and c.
    pub fn formula(self) -> &'static str {
        TABLE[self.0].formula
    }

    /// Whether each argument has brackets of its own, as in LaTeX.
    pub fn is_latex(self) -> bool {
        TABLE[self.0].names[0].starts_with('\\')
    }
}
