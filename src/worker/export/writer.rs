//! Writes the frames of a film into a GIF, or into numbered PNG files.

use std::path::{Path, PathBuf};

use crate::figures::export::{
    ExportError, ExportWarning, Gif, Palette, Pixels, Sheet, convert, svg,
};
use crate::platform::output::Output;
use crate::platform::threads::prelude::*;
use crate::platform::{files, threads};

const FIRST_FRAME_SUFFIX: &str = "-0001";

/// Removes the first frame's number from a path, so that `wave-0001.png` becomes `wave.png`. Other paths are unchanged.
pub fn unnumbered(path: &Path) -> PathBuf {
    let stem = path.file_stem().and_then(|stem| stem.to_str());
    match stem.and_then(|stem| stem.strip_suffix(FIRST_FRAME_SUFFIX)) {
        Some(stem) => path
            .with_file_name(stem)
            .with_added_extension(path.extension().unwrap_or_default()),
        None => path.into(),
    }
}

/// Returns the existing files that are named like frames of the film at this `path`, sorted by name.
pub fn existing_frames(path: &Path) -> Vec<PathBuf> {
    let frame = |other: PathBuf| {
        let number = other
            .file_stem()?
            .to_str()?
            .rsplit_once('-')?
            .1
            .parse()
            .ok()?;
        // Some file systems ignore the letters' case.
        let own = numbered(path, number);
        (number > 0 && own.as_os_str().eq_ignore_ascii_case(&other)).then_some(other)
    };
    let mut frames: Vec<PathBuf> = files::siblings(path)
        .into_iter()
        .filter_map(frame)
        .collect();
    frames.sort();
    frames
}

/// Returns the path of a film's frame, such as `wave-0007.png`. The `number` counts from 1.
pub fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = unnumbered(path).file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:04}"));
    path.with_file_name(name)
        .with_added_extension(path.extension().unwrap_or_default())
}

pub enum FrameWriter {
    Gif(Box<Gif<Output>>, Palette),
    Frames {
        path: PathBuf,
        /// The number of frames written so far.
        count: usize,
    },
}

impl FrameWriter {
    /// Starts a GIF, taking its size and its palette from the `samples`.
    pub fn gif(out: Output, samples: &[Sheet], rate: f64) -> Result<Self, ExportError> {
        let drawings: Vec<_> = samples.iter().map(svg::draw).collect();
        Pixels::check_memory(drawings[0].pixels(), samples.len())?;
        let pictures =
            (drawings.par_iter()).map(|drawing| Pixels::render(drawing, drawing.pixels()));
        let pictures: Vec<Pixels> = pictures.collect::<Result<_, _>>()?;
        let palette = Palette::learn(&pictures, drawings[0].background);
        let link = if samples[0].command.is_none() {
            samples[0].link.as_deref()
        } else {
            None
        };
        let comment = format!("{} {}", samples[0].description(), link.unwrap_or_default());
        let gif = Gif::new(out, pictures[0].size, &palette, rate, comment.trim())?;
        Ok(Self::Gif(gif.into(), palette))
    }

    /// Draws the `sheets` in parallel, and writes them in order. Returns their flaws.
    pub fn add(&mut self, sheets: &[Sheet]) -> Result<Vec<ExportWarning>, ExportError> {
        let drawings: Vec<_> = sheets.par_iter().map(svg::draw).collect();
        Pixels::check_memory(drawings[0].pixels(), drawings.len().min(threads::count()))?;
        match self {
            Self::Gif(gif, palette) => {
                let frames = drawings.par_iter().map(|drawing| {
                    Pixels::render(drawing, drawing.pixels()).map(|pixels| palette.frame(&pixels))
                });
                for frame in frames.collect::<Vec<_>>() {
                    gif.add(frame?)?;
                }
            }
            Self::Frames { path, count } => {
                let files = sheets.par_iter().zip(&drawings);
                let files = files.map(|(sheet, drawing)| convert::png(sheet, drawing));
                for bytes in files.collect::<Vec<_>>() {
                    Output::create(&numbered(path, *count + 1))?.deliver(&bytes?)?;
                    *count += 1;
                }
            }
        }
        let each = sheets.iter().zip(&drawings);
        Ok(each
            .flat_map(|(sheet, drawing)| sheet.flaws(drawing))
            .collect())
    }

    pub fn finish(self) -> Result<(), ExportError> {
        if let Self::Gif(gif, _) = self {
            gif.finish()?.commit()?;
        }
        Ok(())
    }
}
