//! The scene inside an exported picture.
//!
//! It is a link, as plain text among the file's metadata. So it is found with no reader of each format, and no shell
//! needs it quoted.

use std::path::Path;

use memchr::memmem;
use thiserror::Error;

use super::scene::{Document, SceneError};
use super::{InFile, LinkError, OnProgress, link, text};
use crate::figures::export::Format;
use crate::platform::files;

/// It stands where a link has its address.
const NAME: &str = "kgscope-scene";
/// Of each run's data. They then add at most 3 MB to the file.
const MAX_POINTS: usize = 1 << 17;
/// Enough for so many points in the run and in each pinned one.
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

/// Opens a scene file, or a picture that holds a scene. Its first bytes tell which it is.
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

fn is_a_picture(bytes: &[u8]) -> bool {
    let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    [&b"%PDF-"[..], b"\x89PNG", b"GIF8", b"<"]
        .iter()
        .any(|start| text.trim_ascii_start().starts_with(start))
}

/// Reads no other file.
pub fn scene_in(picture: &[u8]) -> Result<Document, OpenSceneError> {
    let comment = picture.starts_with(b"GIF8").then(|| comment_of(picture));
    let place = match &comment {
        Some(comment) => comment.rsplit(|&byte| byte == b' ').next(),
        None => place_of_the_link(picture),
    };
    let place = (place.filter(|place| place.starts_with(NAME.as_bytes())))
        .ok_or(OpenSceneError::NoScene)?;
    let is_in_a_link = |byte: &&u8| byte.is_ascii_alphanumeric() || b"#.-_".contains(byte);
    let link = place.iter().take_while(is_in_a_link);
    let link: String = link.map(|&byte| char::from(byte)).collect();
    match link::open_at_most(&link, MAX_UNPACKED) {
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

/// The bytes from the start of the link on. A title may look like a link too, but it can hold no zero byte, line end
/// or tag, which mark the true one.
fn place_of_the_link(picture: &[u8]) -> Option<&[u8]> {
    let after = |mark: &str| {
        let at = memmem::find(picture, format!("{mark}{NAME}").as_bytes())?;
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
    Some(&text[memmem::find(text, NAME.as_bytes())?..])
}

/// The comment that follows the header and the palette of a `gif`. It is cut into blocks, each after its length.
fn comment_of(gif: &[u8]) -> Vec<u8> {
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

/// `None` if its data are too many.
pub fn link_of(document: &Document) -> Option<String> {
    let text = link::text_of(document, MAX_POINTS)?;
    Some(format!("{NAME}{}", link::pack(&text)))
}
