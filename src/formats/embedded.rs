//! The scene inside an exported picture.
//!
//! It is a link, as plain text among the file's metadata. So it is found in the same way in SVG, PDF and PNG, and no
//! shell needs it quoted.

use std::path::Path;

use memchr::memmem;
use thiserror::Error;

use crate::figures::export::Format;
use crate::figures::export::compose::{Export, Results};
use crate::figures::export::options::ExportOptions;
use crate::figures::export::sheet::Sheet;
use crate::formats::link::{self, LinkError};
use crate::formats::scene::error::SceneError;
use crate::formats::scene::{Document, Scene};
use crate::formats::text::{self, InFile, OnProgress};
use crate::platform::files;

/// It stands where a link has its address.
const NAME: &str = "kgscope-scene";
/// Of each run's data. They then add at most 3 MB to the file.
const MOST_POINTS: usize = 1 << 17;
/// Enough for so many points in the run and in each pinned one.
const MOST_UNPACKED: u64 = 32 << 20;
/// The shell of Windows takes no longer line.
const LONGEST_COMMAND: usize = 8000;

#[derive(Debug, Error)]
pub enum OpenError {
    #[error(transparent)]
    Scene(#[from] SceneError),
    #[error(
        "this picture holds no scene. An SVG, PDF or PNG from kgscope has one, unless its data were too many, an older kgscope made it, or another program has saved it since"
    )]
    NoScene,
    #[error("a GIF does not open as a scene; the command that makes it again is in its comment")]
    Gif,
    #[error("the scene in this picture is cut short or damaged")]
    Damaged,
    #[error("in this picture, {0}")]
    Link(LinkError),
}

/// Opens a scene file, or a picture that holds a scene. Its first bytes tell which it is.
pub fn open(path: &Path, on_progress: OnProgress) -> Result<Document, InFile<OpenError>> {
    let check = |head: &[u8]| {
        if is_a_picture(head) {
            Ok(())
        } else {
            text::text_of(head).map(drop)
        }
    };
    match files::read(path, check) {
        Ok(bytes) if is_a_picture(&bytes) => scene_in(&bytes),
        Ok(bytes) => Document::of_the_file(path, &bytes, on_progress)
            .map_err(|InFile(_, error)| error.into()),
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
pub fn scene_in(picture: &[u8]) -> Result<Document, OpenError> {
    if picture.starts_with(b"GIF8") {
        return Err(OpenError::Gif);
    }
    let mut failure = OpenError::NoScene;
    let start = format!("{NAME}#");
    // A title may hold these words too.
    for at in memmem::find_iter(picture, &start).take(16) {
        let is_in_a_link = |byte: &&u8| byte.is_ascii_alphanumeric() || b"#.-_".contains(byte);
        let link = picture[at..].iter().take_while(is_in_a_link);
        let link: String = link.map(|&byte| char::from(byte)).collect();
        failure = match link::open_at_most(&link, MOST_UNPACKED) {
            Ok(document) => {
                return Ok(Document {
                    is_from_a_link: false,
                    ..document
                });
            }
            Err(error @ (LinkError::TooNew(_) | LinkError::Scene(_))) => OpenError::Link(error),
            Err(_) => OpenError::Damaged,
        };
    }
    Err(failure)
}

/// `None` if its data are too many.
pub fn link_of(document: &Document) -> Option<String> {
    let text = link::text_of(document, MOST_POINTS)?;
    Some(format!("{NAME}{}", link::pack(&text)))
}

/// A scene that is ready to be exported: what its picture shows is all in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Exported {
    pub scene: Scene,
    pub options: ExportOptions,
    pub format: Format,
}

impl Exported {
    pub fn new(mut scene: Scene, options: ExportOptions, format: Format) -> Self {
        if let Some(plot) = options.plot {
            scene.view.show(plot, &scene.settings);
        }
        // It opens at the moment that it shows.
        (scene.view.is_paused, scene.view.is_covered, scene.figure) = (true, false, None);
        Self {
            scene,
            options,
            format,
        }
    }

    pub fn export(&self) -> Export<'_> {
        Export {
            settings: &self.scene.settings,
            view: &self.scene.view,
            options: &self.options,
            is_a_table: self.format == Format::Csv,
        }
    }

    /// With this scene in it. `None` if the `results` lack what a plot needs.
    pub fn sheet(&self, results: &Results) -> Option<Sheet> {
        let mut sheet = self.export().sheet(results)?;
        if self.format != Format::Csv {
            self.embed_in(&mut sheet);
        }
        Some(sheet)
    }

    /// With the options as its `[figure]`.
    pub fn whole_scene(&self) -> Scene {
        Scene {
            figure: Some(self.options.clone()),
            ..self.scene.clone()
        }
    }

    pub fn embed_in(&self, sheet: &mut Sheet) {
        sheet.link = link_of(&Document {
            scene: self.whole_scene(),
            ..Document::default()
        });
        let short = (sheet.link.as_ref()).filter(|link| link.len() < LONGEST_COMMAND);
        sheet.command = short.map(|link| format!("figure {link}"));
    }
}
