//! Encodes pictures as an animated GIF, writing each frame as it arrives.

use std::collections::HashMap;
use std::io::Write;

use color_quant::NeuQuant;

use super::error::encoding;
use super::{ExportError, Pixels};
use crate::figures::model::Colour;

/// The colours of a GIF. All frames share one palette, so that they do not flicker.
pub struct Palette {
    colours: NeuQuant,
    /// The background colour, which takes the palette's last entry.
    background: Colour,
}

impl Palette {
    /// Chooses 255 colours that suit the `samples`, besides the `background` colour.
    pub fn learn(samples: &[Pixels], background: Colour) -> Self {
        // The background is left out, or it would take most of the palette.
        let inked: Vec<u8> = (samples.iter())
            .flat_map(|sample| sample.rgb.as_chunks::<3>().0)
            .filter(|&&pixel| pixel != background)
            .flat_map(|&[red, green, blue]| [red, green, blue, 0xff])
            .collect();
        // The quantiser samples about 100 000 pixels.
        let skip = i32::from((inked.len() / 400_000).clamp(1, 30) as u8);
        Self {
            colours: NeuQuant::new(skip, 255, &inked),
            background,
        }
    }

    /// Converts `pixels` to a frame in this palette. The frame is compressed here rather than when it is written, so
    /// that several threads can share that work.
    pub fn frame(&self, pixels: &Pixels) -> gif::Frame<'static> {
        // Looking a colour up in the palette is slow, and a plot has few.
        let mut known = HashMap::from([(self.background, 255)]);
        let mut indices = Vec::with_capacity(pixels.rgb.len() / 3);
        for run in pixels.rgb.as_chunks::<3>().0.chunk_by(|a, b| a == b) {
            let [red, green, blue] = run[0];
            let find = || self.colours.index_of(&[red, green, blue, 0xff]) as u8;
            let index = *known.entry(run[0]).or_insert_with(find);
            indices.resize(indices.len() + run.len(), index);
        }
        let [width, height] = pixels.size.map(|side| side as u16);
        let mut frame = gif::Frame::from_indexed_pixels(width, height, indices, None);
        frame.make_lzw_pre_encoded();
        frame
    }
}

/// A writer of a looping GIF.
pub struct Gif<W: Write> {
    encoder: gif::Encoder<W>,
    /// Frames per second.
    rate: f64,
    /// The number of frames written so far.
    count: u32,
}

impl<W: Write> Gif<W> {
    pub fn new(
        out: W,
        size: [u32; 2],
        palette: &Palette,
        rate: f64,
        comment: &str,
    ) -> Result<Self, ExportError> {
        let [Ok(width), Ok(height)] = size.map(u16::try_from) else {
            return Err(ExportError::TooLarge(size));
        };
        let colours = [&palette.colours.color_map_rgb()[..], &palette.background].concat();
        let mut encoder = gif::Encoder::new(out, width, height, &colours).map_err(encoding)?;
        encoder
            .set_repeat(gif::Repeat::Infinite)
            .map_err(encoding)?;
        encoder
            .write_raw_extension(gif::Extension::Comment.into(), &[comment.as_bytes()])
            .map_err(encoding)?;
        Ok(Self {
            encoder,
            rate,
            count: 0,
        })
    }

    /// Writes the next `frame`, which must come from [`Palette::frame`].
    pub fn add(&mut self, frame: gif::Frame) -> Result<(), ExportError> {
        // A GIF counts in hundredths of a second. Rounding the times, and not the delays, keeps its length right.
        let time = |count: u32| (100.0 * f64::from(count) / self.rate).round();
        let delay = (time(self.count + 1) - time(self.count)) as u16;
        self.count += 1;
        self.encoder
            .write_lzw_pre_encoded_frame(&gif::Frame { delay, ..frame })
            .map_err(encoding)
    }

    pub fn finish(self) -> Result<W, ExportError> {
        self.encoder.into_inner().map_err(encoding)
    }
}
