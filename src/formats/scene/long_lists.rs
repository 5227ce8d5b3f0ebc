//! Takes the lists of u and v out of a scene before it is parsed.
//!
//! A parsed TOML number takes over ten times the room of its text, and a scene may hold millions of them.

use std::collections::HashMap;
use std::iter::Peekable;

use toml_parser::Source;
use toml_parser::lexer::{Lexer, TokenKind};

use super::error::{LineFault, SceneError};
use crate::formats::OnProgress;
use crate::formats::text::TextError;
use crate::platform::files;

/// The maximum size of a scene's text without its long lists. A thousand stages take a quarter of it.
pub const MAX_BYTES: usize = 4 << 20;
/// The length from which a list is extracted. A shorter one is left to the TOML parser, which has better messages.
const MIN_LENGTH: usize = 16;

/// A scene's text, and the long lists that were extracted from it.
#[derive(Default)]
pub struct Shortened {
    /// The text with `[]` in place of each extracted list.
    pub text: String,
    /// The extracted lists, by the byte offset of their opening bracket in `text`.
    pub lists: HashMap<usize, Vec<f64>>,
    /// The line ends that were removed with each list, which are needed for the line numbers in errors.
    pub removed_lines: Vec<RemovedLines>,
}

/// The line ends that were removed with one list.
pub struct RemovedLines {
    /// The byte offset of the list's opening bracket in the shortened text.
    pub offset: usize,
    pub count: usize,
}

struct NumberList {
    values: Vec<f64>,
    /// The byte offset just after the closing bracket.
    end: usize,
}

fn line_ends(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

/// Extracts each long list of numbers that is assigned to a key `u` or `v`.
pub fn extract(text: &str, on_progress: OnProgress) -> Result<Shortened, SceneError> {
    let (mut shortened, mut copied) = (Shortened::default(), 0);
    let mut tokens = Source::new(text).lex().peekable();
    let mut before = ["", ""];
    while let Some(token) = tokens.next() {
        let (start, end) = (token.span().start(), token.span().end());
        if shortened.text.len() + end.saturating_sub(copied) > MAX_BYTES {
            return Err(SceneError::TooLong);
        }
        let name = before[0].trim_matches(['"', '\'']);
        if token.kind() == TokenKind::LeftSquareBracket
            && before[1] == "="
            && ["u", "v"].contains(&name)
            && let Some(NumberList { values, end }) =
                read_list(text, name, &mut tokens, on_progress)?
        {
            shortened.text += &text[copied..start];
            shortened.lists.insert(shortened.text.len(), values);
            shortened.removed_lines.push(RemovedLines {
                offset: shortened.text.len(),
                count: line_ends(&text[start..end]),
            });
            shortened.text += "[]";
            copied = end;
        }
        if token.kind() != TokenKind::Whitespace {
            before = [before[1], &text[start..end]];
        }
    }
    shortened.text += &text[copied..];
    Ok(shortened)
}

/// Reads a list up to its closing bracket. Returns `None` if it is short, or holds anything but numbers.
fn read_list(
    text: &str,
    name: &str,
    tokens: &mut Peekable<Lexer>,
    on_progress: OnProgress,
) -> Result<Option<NumberList>, SceneError> {
    let (mut values, mut awaits_a_number) = (Vec::new(), true);
    while let Some(token) = tokens.next() {
        let (start, mut end) = (token.span().start(), token.span().end());
        match token.kind() {
            TokenKind::Whitespace | TokenKind::Newline | TokenKind::Comment => {}
            TokenKind::Comma if !awaits_a_number => awaits_a_number = true,
            TokenKind::RightSquareBracket => {
                return Ok((values.len() >= MIN_LENGTH).then_some(NumberList { values, end }));
            }
            TokenKind::Atom if awaits_a_number => {
                while let Some(part) =
                    tokens.next_if(|next| matches!(next.kind(), TokenKind::Atom | TokenKind::Dot))
                {
                    end = part.span().end();
                }
                let value = match text[start..end].parse::<f64>() {
                    Ok(value) if value.is_finite() => value,
                    Ok(_) => {
                        let line = 1 + line_ends(&text[..start]);
                        let fault = Box::new(LineFault::NotFinite { list: name.into() });
                        return Err(SceneError::AtLine { line, fault });
                    }
                    Err(_) => break,
                };
                if values.len() == values.capacity() {
                    files::check_memory(3 * size_of_val(&values[..]) as u64)
                        .map_err(TextError::from)?;
                }
                if values.len() % (1 << 16) == 0 {
                    on_progress(end as f64 / text.len() as f64);
                }
                values.push(value);
                awaits_a_number = false;
            }
            _ => break,
        }
    }
    Ok(None)
}
