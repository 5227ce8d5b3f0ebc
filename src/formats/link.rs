//! Links: a scene, and its place in a lesson, in the fragment of an address. See docs/browser.md for the format.

use std::fmt::{self, Display};
use std::io::{self, Read, Write};
use std::str::FromStr;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use itertools::Itertools;
use thiserror::Error;

use super::scene::{Document, LESSONS, LessonAtStage, SceneError, Step, lessons};
use super::text::quoted;
use crate::settings::Notice;

/// The newest version of the link format. Links of every earlier version must still open.
const VERSION: u64 = 1;
/// The start of a fragment. The version, a full stop and the packed text follow it.
const MARK: &str = "#kg";
/// The id that stands for a lesson whose text is in the link itself.
const OWN_LESSON: &str = "-";
/// The maximum length of a new fragment. Every browser accepts this many characters.
const MAX_CHARACTERS: usize = 32_000;
/// The maximum number of sampled points in a run. Larger data are refused without an attempt to pack them.
const MAX_POINTS: usize = 1 << 13;
/// The maximum size in bytes of a link's unpacked text.
const MAX_UNPACKED: u64 = 1 << 20;

#[derive(Debug, Error)]
pub enum LinkError {
    #[error(
        "the link holds no scene, which would follow {MARK}{VERSION}. in it; it may have been cut short"
    )]
    NoScene,
    #[error("the link is cut short or damaged; ask for it again, or for the scene as a file")]
    Damaged,
    #[error(
        "the link has version {0}, and this kgscope reads up to version {VERSION}; open it in a newer kgscope"
    )]
    TooNew(u64),
    #[error("the link would unpack to more than 1 MiB, which no link may")]
    TooLarge,
    #[error("the link's scene cannot be read: {0}")]
    Scene(#[from] SceneError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[error("the data are too many for a link, which may have {MAX_CHARACTERS} characters")]
pub struct TooLong;

/// Whether the `text` is meant as a link, however damaged, and not as a scene or the name of a file.
pub fn is_link(text: &str) -> bool {
    let word = text.split_whitespace().next().unwrap_or_default();
    let word = word.trim_start_matches(['<', '(', '"']);
    has_a_scheme(word) || word == "iframe" || split_version(word).is_some()
}

fn has_a_scheme(text: &str) -> bool {
    let scheme = text
        .split_once("://")
        .map(|(scheme, _)| scheme.to_lowercase());
    scheme.is_some_and(|scheme| ["http", "https", "file"].contains(&&*scheme))
}

/// Returns the link's version, and the text after the full stop that follows it.
fn split_version(link: &str) -> Option<(u64, &str)> {
    // Mail programs escape the #, and twice if they wrap the link in one of their own.
    [MARK, "%23kg", "%2523kg"].into_iter().find_map(|mark| {
        let (version, packed) = link.split_once(mark)?.1.split_once('.')?;
        Some((version.parse().ok()?, packed))
    })
}

/// Opens the document in a link, without reading a file or using the network.
pub fn open(link: &str) -> Result<Document, LinkError> {
    open_with_limit(link, MAX_UNPACKED)
}

/// Like [`open`], but with the given limit on the unpacked size.
pub fn open_with_limit(link: &str, max_bytes: u64) -> Result<Document, LinkError> {
    let text = unpack(link, max_bytes)?;
    let (scene, place) = text.split_once('\0').unwrap_or((&text, ""));
    let mut document = Document::parse(scene, None)?;
    document.is_from_a_link = true;
    document.notices.retain(|notice| notice.is_warning);
    if place.is_empty() {
        return Ok(document);
    }
    let (header, own) = place.split_once('\n').unwrap_or((place, ""));
    let LessonPosition { id, number, step } = parse_position(header).ok_or(LinkError::Damaged)?;
    let lesson = match id {
        OWN_LESSON => Document::parse(own, None)?.lesson.map(|open| open.lesson),
        _ => lessons::named(id).cloned(),
    };
    document.lesson = (lesson.zip(lessons::linked_index(id, number)))
        .filter(|(lesson, index)| *index < lesson.stages.len())
        .map(|(lesson, index)| LessonAtStage { lesson, index });
    if document.lesson.is_some() {
        document.step = step;
    } else {
        let view = &mut document.scene.view;
        (view.is_covered, view.reveals) = (false, false);
        document.notices.push(Notice::note(format!(
            "This kgscope has no stage {number} of the lesson {}, so it shows the link's scene alone.",
            quoted(id)
        )));
    }
    Ok(document)
}

struct LessonPosition<'a> {
    /// The id of a built-in lesson, or [`OWN_LESSON`].
    id: &'a str,
    /// The [number](lessons::link_number) of the stage.
    number: usize,
    step: Step,
}

/// Parses a position in a lesson, such as `lecture 3 answer`.
fn parse_position(line: &str) -> Option<LessonPosition<'_>> {
    let (id, stage, step) = line.split(' ').collect_tuple()?;
    let number = stage.parse().ok().filter(|&number| number > 0)?;
    Some(LessonPosition {
        id,
        number,
        step: step.parse().ok()?,
    })
}

/// Decodes and decompresses the text in a link.
fn unpack(link: &str, max_bytes: u64) -> Result<String, LinkError> {
    // Mail breaks long lines.
    let link: String = link.split_whitespace().collect();
    let (version, rest) = split_version(&link).ok_or(LinkError::NoScene)?;
    if version > VERSION {
        return Err(LinkError::TooNew(version));
    }
    // A quotation mark, a full stop or more words may follow. The packed text marks its own end, at a whole group of four.
    let is_packed = |c: &char| c.is_ascii_alphanumeric() || "-_".contains(*c);
    let mut packed: String = rest.chars().take_while(is_packed).collect();
    while !packed.len().is_multiple_of(4) {
        packed.push('A');
    }
    let bytes = BASE64.decode(packed).map_err(|_| LinkError::Damaged)?;
    let mut text = Vec::new();
    let mut unpacker = ZlibDecoder::new(&bytes[..]).take(max_bytes + 1);
    match unpacker.read_to_end(&mut text) {
        Ok(length) if length as u64 > max_bytes => Err(LinkError::TooLarge),
        Ok(_) if version > 0 => String::from_utf8(text).map_err(|_| LinkError::Damaged),
        _ => Err(LinkError::Damaged),
    }
}

/// Returns the part of a link to the `document` from its `#` on.
pub fn fragment(document: &Document) -> Result<String, TooLong> {
    let text = unpacked_text(document, MAX_POINTS).ok_or(TooLong)?;
    let fragment = pack(&text);
    let fits = text.len() as u64 <= MAX_UNPACKED && fragment.len() <= MAX_CHARACTERS;
    fits.then_some(fragment).ok_or(TooLong)
}

/// Returns the uncompressed text of a link, or `None` if the sampled data of a run have too many points.
pub fn unpacked_text(document: &Document, max_points: usize) -> Option<Vec<u8>> {
    if (document.scenes()).any(|scene| scene.has_more_samples_than(max_points)) {
        return None;
    }
    let mut text = Vec::new();
    write(document, &mut text).expect("a list takes any bytes");
    Some(text)
}

/// Writes the scene, and then its position in a lesson if it has one. The scene is written even for a built-in lesson,
/// so that the link shows the same runs if that lesson changes.
fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    document.scene.write_changes(out)?;
    let Some(LessonAtStage { lesson, index }) = &document.lesson else {
        return Ok(());
    };
    let built_in = LESSONS.iter().find(|known| known.lesson == *lesson);
    let id = built_in.map_or(OWN_LESSON, |known| known.id);
    writeln!(
        out,
        "\0{id} {} {}",
        lessons::link_number(id, *index),
        document.step
    )?;
    if built_in.is_none() {
        lesson.write(out, &|_| Ok(None))?;
    }
    Ok(())
}

/// Compresses and encodes the `text` as a fragment.
pub fn pack(text: &[u8]) -> String {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    let packed = encoder.write_all(text).and_then(|()| encoder.finish());
    let mut packed = packed.expect("a list takes any bytes");
    // The link then ends in a letter. Mail and chat programs take a last - or _ for punctuation.
    packed.push(0);
    format!("{MARK}{VERSION}.{}", BASE64.encode(packed))
}

/// The address of a page that holds kgscope. It has nothing that could end a link or an attribute of HTML.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site(String);

#[derive(Debug, Error)]
#[error("{} is not a whole address, such as https://example.org/kgscope/", quoted(.0))]
pub struct SiteError(String);

impl FromStr for Site {
    type Err = SiteError;

    /// Accepts any link to the site, and drops its fragment and its `embed` parameter.
    fn from_str(text: &str) -> Result<Self, SiteError> {
        let address = text.trim().split('#').next().unwrap_or_default();
        let address = address.split("%23kg").next().unwrap_or_default();
        let address = (address
            .strip_suffix("?embed")
            .or(address.strip_suffix("&embed")))
        .unwrap_or(address);
        if !has_a_scheme(address) || address.ends_with("://") {
            return Err(SiteError(text.into()));
        }
        let escaped = address.chars().map(|c| match c {
            '\0'..=' ' | '"' | '\'' | '<' | '>' | '\x7f' => format!("%{:02X}", c as u8),
            _ => c.into(),
        });
        Ok(Self(escaped.collect()))
    }
}

impl Display for Site {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[cfg(feature = "gui")]
impl Site {
    /// Whether other devices could reach the site, which they cannot for a file or for this machine's own address.
    pub fn is_published(&self) -> bool {
        let address = self.0.to_lowercase();
        let host = address.split(['/', ':']).nth(3).unwrap_or_default();
        // An IPv6 address that begins with a colon, such as [::1], is cut to its bracket.
        !["", "localhost", "127.0.0.1", "0.0.0.0", "["].contains(&host)
    }

    /// Returns the HTML that embeds the plots and sliders of a `fragment` in another page.
    pub fn iframe(&self, fragment: &str) -> String {
        let joint = if self.0.contains('?') { '&' } else { '?' };
        let source = format!("{self}{joint}embed{fragment}").replace('&', "&amp;");
        format!(
            r#"<iframe src="{source}" title="kgscope" width="100%" height="560" loading="lazy" style="border: 0"></iframe>"#
        )
    }
}
