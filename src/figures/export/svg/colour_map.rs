//! Stores a colour map as an image that stays sharp.
//!
//! Many viewers interpolate between an image's pixels whatever the file asks for. With one pixel for each cell, they
//! would show values that were never measured, so a file gets many pixels for each.

use std::iter::repeat_n;
use std::ops::Range;

use crate::figures::model::Interval;
use crate::figures::model::layout::Area;

/// The least number of a file's pixels for each unit of the layout. With the usual type, that is 480 dpi.
const PIXELS_PER_UNIT: f64 = 4.0;
/// A panel needs no more pixels than this along a side, however large it is.
const ENOUGH_PIXELS: f64 = 2400.0;

/// An RGB image, row by row from the top, and its place on the page.
pub struct ColourMap {
    pub size: [usize; 2],
    pub rgb: Vec<u8>,
    pub area: Area,
}

impl ColourMap {
    /// Returns the cells that lie in the `frame`, each as a block of pixels, or `None` if there are none.
    pub fn enlarged_within(&self, frame: Area) -> Option<Self> {
        let visible = [0, 1].map(|axis| self.cells_within(axis, frame[axis]));
        if visible.iter().any(Range::is_empty) {
            return None;
        }
        let [across, down] = [0, 1].map(|axis| {
            let pixels = (PIXELS_PER_UNIT * frame[axis].span()).min(ENOUGH_PIXELS);
            (pixels as usize).div_ceil(visible[axis].len())
        });
        let size = [across * visible[0].len(), down * visible[1].len()];
        let mut rgb = Vec::with_capacity(3 * size[0] * size[1]);
        for row in visible[1].clone() {
            let cells = &self.rgb.as_chunks::<3>().0[row * self.size[0]..][visible[0].clone()];
            let pixels: Vec<[u8; 3]> = cells
                .iter()
                .flat_map(|&cell| repeat_n(cell, across))
                .collect();
            rgb.extend(pixels.as_flattened().repeat(down));
        }
        let area = [0, 1].map(|axis| {
            let edge = |cell: usize| self.area[axis].at(cell as f64 / self.size[axis] as f64);
            Interval::new(edge(visible[axis].start), edge(visible[axis].end))
        });
        Some(Self { size, rgb, area })
    }

    /// Returns the indices along an `axis` of the cells that meet a `side` of a frame.
    fn cells_within(&self, axis: usize, side: Interval) -> Range<usize> {
        let index = |place| self.area[axis].share(place).clamp(0.0, 1.0) * self.size[axis] as f64;
        index(side.low).floor() as usize..index(side.high).ceil() as usize
    }

    pub fn png(&self) -> Vec<u8> {
        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        // Most rows repeat the one above.
        encoder.set_filter(png::Filter::Up);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&self.rgb))
            .expect("a raster has cells");
        png
    }
}
