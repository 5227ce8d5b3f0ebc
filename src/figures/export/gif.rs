//! Sheets as the frames of a GIF, each written as it comes.

use std::collections::HashMap;
use std::io::Write;

use color_quant::NeuQuant;

use crate::figures::export::error::{ExportError, encoding};
use crate::figures::export::{Sheet, convert, svg};

/// A slide is about 900 pixels wide.
const PIXELS_PER_UNIT: f32 = 1.5;
/// Of a second, for each frame.
const HUNDREDTHS: u16 = 8;

pub struct Gif<W: Write> {
    encoder: gif::Encoder<W>,
    size: [u16; 2],
    palette: NeuQuant,
    /// Looking a colour up in the palette is slow, and a plot has few.
    indices: HashMap<[u8; 4], u8>,
}

impl<W: Write> Gif<W> {
    /// The size and the colours are those of the `sample`. One palette for all frames does not flicker.
    pub fn new(out: W, sample: &Sheet) -> Result<Self, ExportError> {
        let pixels = convert::pixels(&svg::write(sample), PIXELS_PER_UNIT, None)?;
        let size = [pixels.width(), pixels.height()].map(|length| length as u16);
        // Left in, the paper would take most of the palette. It gets the last entry.
        let inked: Vec<u8> = pixels
            .data()
            .chunks_exact(4)
            .filter(|pixel| pixel != &[0xff; 4])
            .flatten()
            .copied()
            .collect();
        let palette = NeuQuant::new(2, 255, &inked);
        let colours = [palette.color_map_rgb(), vec![0xff; 3]].concat();
        let mut encoder = gif::Encoder::new(out, size[0], size[1], &colours).map_err(encoding)?;
        encoder
            .set_repeat(gif::Repeat::Infinite)
            .map_err(encoding)?;
        let comment = sample.description();
        encoder
            .write_raw_extension(gif::Extension::Comment.into(), &[comment.as_bytes()])
            .map_err(encoding)?;
        Ok(Self {
            encoder,
            size,
            palette,
            indices: HashMap::from([([0xff; 4], 255)]),
        })
    }

    pub fn add(&mut self, sheet: &Sheet) -> Result<(), ExportError> {
        let pixels = convert::pixels(
            &svg::write(sheet),
            PIXELS_PER_UNIT,
            Some(self.size.map(u32::from)),
        )?;
        let mut indices = Vec::new();
        for run in pixels.data().as_chunks::<4>().0.chunk_by(|a, b| a == b) {
            let index = *self
                .indices
                .entry(run[0])
                .or_insert_with(|| self.palette.index_of(&run[0]) as u8);
            indices.resize(indices.len() + run.len(), index);
        }
        let frame = gif::Frame {
            delay: HUNDREDTHS,
            ..gif::Frame::from_indexed_pixels(self.size[0], self.size[1], indices, None)
        };
        self.encoder.write_frame(&frame).map_err(encoding)
    }

    pub fn finish(self) -> Result<W, ExportError> {
        self.encoder.into_inner().map_err(encoding)
    }
}
