//! The scene inside an exported picture.
//!
//! The scene is stored as a link, in plain text in the file's metadata. So it can be found without a parser for each
//! format, and it needs no quoting in a shell.

use std::path::Path;

use memchr::memmem;
use thiserror::Error;

use super::scene::{Document, SceneError};
use super::{InFile, LinkError, OnProgress, link, text};
use crate::figures::export::Format;
use crate::platform::files;

/// The text that an embedded link has in place of a site's address.
const LINK_PREFIX: &str = "kgscope-scene";
/// The maximum number of sampled points in each run. That many add at most 3 MB to the file.
const MAX_POINTS: usize = 1 << 17;
/// The maximum unpacked size in bytes, which is enough for [`MAX_POINTS`] in the current run and in each pinned one.
const MAX_UNPACKED: u64 = 32 << 20;

#[derive(Debug, Error)]
pub enum OpenSceneError {
    #[error(transparent)]
    Scene(#[from] SceneError),
    #[error(
        "this picture holds no scene. A picture from kgscope has one, unless its data were too many, an older kgscope made it, or another program has saved it since"
    )]
    NoScene,
    #[error("this file is empty")]
    Empty,
    #[error("the scene in this picture is cut short or damaged")]
    Damaged,
    #[error("in this picture, {0}")]
    Link(LinkError),
}

/// Opens a scene file, or a picture that holds a scene. The file's first bytes tell which it is.
pub fn open(path: &Path, on_progress: OnProgress) -> Result<Document, InFile<OpenSceneError>> {
    let check = |head: &[u8]| {
        if is_a_picture(head) {
            Ok(())
        } else {
            text::decode_loosely(head).map(drop)
        }
    };
    match files::read(path, check) {
        // A copy that has failed must not open as the default scene, as an empty scene file does.
        Ok(bytes) if bytes.is_empty() && Format::from_path(path).is_ok() => {
            Err(OpenSceneError::Empty)
        }
        Ok(bytes) if is_a_picture(&bytes) => scene_in(&bytes),
        Ok(bytes) => Document::from_bytes(path, &bytes, on_progress).map_err(OpenSceneError::from),
        Err(error) => Err(SceneError::from(error).into()),
    }
    .map_err(|error| InFile(path.into(), error))
}

/// Whether the bytes begin as a PDF, PNG, GIF or SVG file does.
fn is_a_picture(bytes: &[u8]) -> bool {
    let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    [&b"%PDF-"[..], b"\x89PNG", b"GIF8", b"<"]
        .iter()
        .any(|start| text.trim_ascii_start().starts_with(start))
}

/// Extracts the scene from the bytes of an exported picture. No other file is read.
pub fn scene_in(picture: &[u8]) -> Result<Document, OpenSceneError> {
    let comment = picture.starts_with(b"GIF8").then(|| gif_comment(picture));
    let place = match &comment {
        Some(comment) => comment.rsplit(|&byte| byte == b' ').next(),
        None => find_link(picture),
    };
    let place = (place.filter(|place| place.starts_with(LINK_PREFIX.as_bytes())))
        .ok_or(OpenSceneError::NoScene)?;
    let is_in_a_link = |byte: &&u8| byte.is_ascii_alphanumeric() || b"#.-_".contains(byte);
    let link = place.iter().take_while(is_in_a_link);
    let link: String = link.map(|&byte| char::from(byte)).collect();
    match link::open_with_limit(&link, MAX_UNPACKED) {
        Ok(document) => Ok(Document {
            is_from_a_link: false,
            ..document
        }),
        Err(error @ (LinkError::TooNew(_) | LinkError::Scene(_))) => {
            Err(OpenSceneError::Link(error))
        }
        Err(_) => Err(OpenSceneError::Damaged),
    }
}

/// Returns the bytes of a PNG, PDF or SVG file from the start of its link on. A title may look like a link too, but it
/// cannot hold the zero byte, line end or tag that marks the real one.
fn find_link(picture: &[u8]) -> Option<&[u8]> {
    let after = |mark: &str| {
        let at = memmem::find(picture, format!("{mark}{LINK_PREFIX}").as_bytes())?;
        Some(&picture[at + mark.len()..])
    };
    if picture.starts_with(b"\x89PNG") {
        return after("Scene\0\0\0\0\0");
    }
    if picture.starts_with(b"%PDF") {
        return after("\n");
    }
    let element = &picture[memmem::find(picture, b"<metadata")? + 1..];
    let text = element.split(|&byte| byte == b'<').next()?;
    Some(&text[memmem::find(text, LINK_PREFIX.as_bytes())?..])
}

/// Returns the comment that follows the header and the palette of a GIF, where it is stored in length-prefixed blocks.
fn gif_comment(gif: &[u8]) -> Vec<u8> {
    let body = gif.get(13 + 3 * 256..).unwrap_or_default();
    let mut rest = memmem::find(body, b"\x21\xfe").map_or(&[][..], |at| &body[at + 2..]);
    let mut comment = Vec::new();
    while let [length @ 1..=255, after @ ..] = rest
        && let Some((block, after)) = after.split_at_checked((*length).into())
    {
        comment.extend(block);
        rest = after;
    }
    comment
}

/// Returns the link to embed in a picture, or `None` if the document's sampled data are too large.
pub fn link_of(document: &Document) -> Option<String> {
    let text = link::unpacked_text(document, MAX_POINTS)?;
    Some(format!("{LINK_PREFIX}{}", link::pack(&text)))
}
