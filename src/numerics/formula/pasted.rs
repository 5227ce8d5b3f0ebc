//! The syntax of formulas that are pasted from MATLAB, Julia, Python or LaTeX.

use std::ops::Range;

/// The module prefixes under which `sinc` and `heaviside` have the meanings of `np.sinc` and `np.heaviside`.
pub const NUMPY: [&str; 4] = ["np", "numpy", "jnp", "torch"];
/// The other module prefixes, which are ignored.
pub const MODULES: [&str; 4] = ["math", "sp", "sympy", "Base"];
/// The LaTeX commands that only set the font of a name.
pub const FONTS: [&str; 4] = ["operatorname", "mathrm", "text", "mathit"];

/// Spellings of operators and brackets in several characters. A longer one stands before any that it begins with.
#[rustfmt::skip]
const SIGNS: [(&str, char); 26] = [
    ("**", '^'), ("<=", '≤'), (">=", '≥'), ("==", '='), ("!=", '≠'), ("~=", '≠'), ("&&", '&'),
    ("\\cdot", '*'), ("\\times", '*'), ("\\ast", '*'), ("\\div", '/'), ("\\{", '('), ("\\}", ')'),
    ("\\lvert", '|'), ("\\rvert", '|'), ("\\vert", '|'), ("\\|", '|'), ("\\land", '&'),
    ("\\leq", '≤'), ("\\le", '≤'), ("\\geq", '≥'), ("\\ge", '≥'), ("\\neq", '≠'), ("\\ne", '≠'),
    ("\\lt", '<'), ("\\gt", '>'),
];

/// Spaces and commands that only change how a formula looks, and are skipped.
#[rustfmt::skip]
const PADDING: [&str; 24] = [
    " ", "\\ ", "\\,", "\\;", "\\:", "\\!", "\\quad", "\\qquad", "\\displaystyle", "@.",
    "\\left", "\\right", "\\big", "\\bigl", "\\bigr", "\\Big", "\\Bigl", "\\Bigr",
    "\\bigg", "\\biggl", "\\biggr", "\\Bigg", "\\Biggl", "\\Biggr",
];

#[rustfmt::skip]
const GREEK: [(&str, char); 32] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("varepsilon", 'ε'),
    ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'θ'), ("kappa", 'κ'), ("lambda", 'λ'),
    ("mu", 'μ'), ("nu", 'ν'), ("rho", 'ρ'), ("varrho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("phi", 'φ'),
    ("varphi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("iota", 'ι'), ("Gamma", 'Γ'), ("Delta", 'Δ'),
    ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Sigma", 'Σ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// Returns the Greek letter with this LaTeX `name`, such as λ for `lambda`.
pub fn greek(name: &str) -> Option<char> {
    let found = GREEK.iter().find(|(known, _)| *known == name);
    found.map(|&(_, letter)| letter)
}

/// Returns the length of `word`, if the `text` begins with it. A word that ends in a letter must not be followed by
/// another.
fn prefix_length(word: &str, text: &[char]) -> Option<usize> {
    let goes_on = word.ends_with(char::is_alphabetic)
        && text.get(word.len()).is_some_and(char::is_ascii_alphabetic);
    (text.iter().copied().take(word.len()).eq(word.chars()) && !goes_on).then_some(word.len())
}

/// If the `text` begins with one of the [`SIGNS`], returns its length and the character that it stands for.
pub fn sign(text: &[char]) -> Option<(usize, char)> {
    (SIGNS.iter()).find_map(|&(word, sign)| Some((prefix_length(word, text)?, sign)))
}

/// Returns the number of characters to skip at the start of the `text`: [`PADDING`], and element-wise dots.
pub fn padding(text: &[char]) -> usize {
    let mut count = 0;
    loop {
        count += match text[count..] {
            // The dot with which MATLAB and Julia apply an operation to each element.
            ['.', next, ..] if "^*/+-(<>=!&".contains(next) => 1,
            ref rest => match PADDING.iter().find_map(|word| prefix_length(word, rest)) {
                Some(length) => length,
                None => return count,
            },
        };
    }
}

/// Returns the range of the formula without its wrapping: LaTeX's dollars, the head of an anonymous function, a final
/// semicolon.
pub fn body(text: &[char]) -> Range<usize> {
    let end_of = |last: char| text.iter().position(|&c| c == last).map(|at| at + 1);
    let arrow = text.windows(2).position(|pair| pair == ['-', '>']);
    let (start, closing) = match text {
        ['$', '$', .., '$', '$'] | ['\\', '(' | '[', .., '\\', ')' | ']'] => (Some(2), 2),
        ['$', .., '$'] => (Some(1), 1),
        ['@', '(', ..] => (end_of(')'), 0),
        _ if prefix_length("lambda", text).is_some() => (end_of(':'), 0),
        _ => {
            let is_a_head = |&at: &usize| {
                text[..at]
                    .iter()
                    .all(|&c| c.is_alphabetic() || "(), ".contains(c))
            };
            (arrow.filter(is_a_head).map(|at| at + 2), 0)
        }
    };
    let (start, end) = (start.unwrap_or(0), text.len() - closing);
    start..end - usize::from(text[start..end].ends_with(&[';']))
}

/// Whether the brackets that the `text` begins with hold a comma of their own.
pub fn has_two_arguments(text: &[char]) -> bool {
    let mut depth = 0;
    for &c in text {
        depth += i32::from(c == '(') - i32::from(c == ')');
        if depth == 0 || (depth == 1 && c == ',') {
            break;
        }
    }
    depth == 1
}
