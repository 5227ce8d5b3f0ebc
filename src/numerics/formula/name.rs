//! The name of a variable or a parameter.

use std::fmt;

/// A short name, such as `a`, `λ` or `x0`. It is stored in place, so that it can be copied like a character.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name([u8; Name::MAX_BYTES]);

impl Name {
    pub(crate) const MAX_BYTES: usize = 16;

    /// Returns `None` if the `text` is too long.
    pub(crate) fn new(text: &str) -> Option<Self> {
        let mut bytes = [0; Self::MAX_BYTES];
        bytes
            .get_mut(..text.len())?
            .copy_from_slice(text.as_bytes());
        Some(Self(bytes))
    }

    pub(crate) fn as_str(&self) -> &str {
        let text = str::from_utf8(&self.0).expect("it was made from text");
        text.trim_end_matches('\0')
    }

    /// Returns the name's letter, if it has only one.
    pub(crate) fn letter(self) -> Option<char> {
        self.as_str().parse().ok()
    }

    /// Whether the name is one of these single `letters`.
    pub(crate) fn is_among(self, letters: &str) -> bool {
        self.letter().is_some_and(|letter| letters.contains(letter))
    }
}

impl From<char> for Name {
    fn from(letter: char) -> Self {
        let mut bytes = [0; Self::MAX_BYTES];
        letter.encode_utf8(&mut bytes);
        Self(bytes)
    }
}

impl PartialEq<char> for Name {
    fn eq(&self, letter: &char) -> bool {
        *self == Self::from(*letter)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}
