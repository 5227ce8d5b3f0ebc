//! Turns a panel's strokes into `egui_plot`'s items.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Align2, Color32, ColorImage, Id, TextureHandle, TextureId, TextureOptions, Ui};
use egui_plot::{FilledArea, Line, LineStyle, PlotImage, PlotPoint, PlotUi, Polygon, Text};

use crate::figures::model::{Canvas, Dash, Face, Interval, Mark, Ramp, Raster, Stroke};
use crate::ui::theme;
use crate::ui::widgets::typeset;

/// A cache of the panels' textures, so that an image is uploaded only when it or its colours change.
#[derive(Default)]
pub struct Textures(HashMap<Id, Texture>);

struct Texture {
    image: Arc<Raster>,
    range: Interval,
    is_on_dark: bool,
    /// The number of columns and rows of the image that are averaged into one pixel.
    block: [usize; 2],
    handle: TextureHandle,
}

impl Textures {
    /// Returns the texture of a `panel`'s image, uploading it if the cached one is out of date.
    fn get(
        &mut self,
        context: &egui::Context,
        panel: Id,
        image: &Arc<Raster>,
        ramp: Ramp,
        range: Interval,
        block: [usize; 2],
    ) -> TextureId {
        let is_on_dark = context.theme() == egui::Theme::Dark;
        let kept = self.0.remove(&panel).filter(|kept| {
            Arc::ptr_eq(&kept.image, image)
                && (kept.range, kept.block, kept.is_on_dark) == (range, block, is_on_dark)
        });
        let texture = kept.unwrap_or_else(|| {
            let coarse = (block != [1, 1]).then(|| image.coarsened(block));
            let (size, pixels) = coarse
                .as_ref()
                .unwrap_or(image)
                .pixels(ramp, range, is_on_dark);
            let pixels = ColorImage::from_rgb(size, &pixels);
            // Blocks do not fit the pixels exactly, and dropping some of them would add stripes of its own.
            let options = if coarse.is_some() {
                TextureOptions::LINEAR
            } else {
                TextureOptions::NEAREST
            };
            Texture {
                image: Arc::clone(image),
                range,
                is_on_dark,
                block,
                handle: context.load_texture("map", pixels, options),
            }
        });
        self.0.entry(panel).or_insert(texture).handle.id()
    }
}

/// Draws the marks of one panel.
pub struct Brush<'a> {
    /// The theme's colours.
    pub visuals: &'a egui::Visuals,
    /// The key of the next image in the texture cache. It changes after each image, since a panel may have several.
    pub panel: Id,
    pub canvas: &'a Canvas,
    /// The colour map of an image.
    pub ramp: Ramp,
    /// The values that the colour map spans.
    pub colour_range: Interval,
    pub textures: &'a mut Textures,
}

impl Brush<'_> {
    /// Returns how many columns and rows of the `image` to average into a pixel. Only a wave is averaged: the cells of
    /// a heat map are runs, whose peaks must keep their colours.
    fn cells_per_pixel(&self, image: &Raster, context: &egui::Context) -> [usize; 2] {
        if self.ramp != Ramp::Signed {
            return [1, 1];
        }
        [0, 1].map(|axis| {
            let share = image.edges[axis].span() / self.canvas.view[axis].span();
            let pixels = share * self.canvas.size[axis] * f64::from(context.pixels_per_point());
            ((image.size()[axis] as f64 / pixels).round() as usize).clamp(1, image.size()[axis])
        })
    }

    pub fn draw(&mut self, plot: &mut PlotUi, mark: &Mark) {
        let ink = theme::colour(self.visuals, &mark.ink);
        for (stroke, opacity) in self.canvas.strokes(mark) {
            let colour = ink.gamma_multiply(opacity as f32);
            match stroke {
                Stroke::Line {
                    points,
                    width,
                    dash,
                    is_jagged,
                } => {
                    let style = if let Dash::Dashed(length) = dash {
                        LineStyle::Dashed {
                            length: length as f32,
                        }
                    } else {
                        LineStyle::Solid
                    };
                    // Drawing dense points as a band is quick, but turns a steep line into a wedge.
                    plot.line(
                        Line::new("", points)
                            .color(colour)
                            .width(width as f32)
                            .style(style)
                            .allow_band(is_jagged)
                            .allow_hover(false),
                    );
                }
                Stroke::Shading(band) => {
                    let (xs, lows, highs): (Vec<_>, Vec<_>, Vec<_>) = band
                        .iter()
                        .map(|spread| (spread.x, spread.range.low, spread.range.high))
                        .collect();
                    plot.add(
                        FilledArea::new("", &xs, &lows, &highs)
                            .fill_color(colour)
                            .allow_hover(false),
                    );
                }
                Stroke::Polygon { corners, filled } => {
                    let fill = if filled {
                        colour
                    } else {
                        self.visuals.panel_fill
                    };
                    plot.polygon(
                        Polygon::new("", corners)
                            .fill_color(fill)
                            .stroke((1.2, colour))
                            .allow_hover(false),
                    );
                }
                Stroke::Label {
                    at: [x, y],
                    text,
                    is_above,
                } => {
                    let anchor = if is_above {
                        Align2::RIGHT_BOTTOM
                    } else {
                        Align2::LEFT_TOP
                    };
                    plot.text(
                        Text::new(
                            "",
                            PlotPoint::new(x, y),
                            typeset::sentence(&text, Face::Regular, 14.0, colour),
                        )
                        .color(colour)
                        .anchor(anchor)
                        .allow_hover(false),
                    );
                }
                Stroke::Image(image) => {
                    let block = self.cells_per_pixel(&image, plot.ctx());
                    let texture = (self.textures).get(
                        plot.ctx(),
                        self.panel,
                        &image,
                        self.ramp,
                        self.colour_range,
                        block,
                    );
                    self.panel = self.panel.with("next image");
                    let [x, y] = image.edges.map(|edges| edges.at(0.5));
                    let size = image.edges.map(|edges| edges.span() as f32);
                    let tint = Color32::WHITE.gamma_multiply(opacity as f32);
                    plot.image(
                        PlotImage::new("", texture, PlotPoint::new(x, y), size)
                            .tint(tint)
                            .allow_hover(false),
                    );
                }
            }
        }
    }
}

/// Paints a colour bar, with its low end at the bottom.
pub fn colour_bar(ui: &Ui, rect: egui::Rect, ramp: Ramp) {
    const STOPS: u32 = 32;
    let mut mesh = egui::Mesh::default();
    for stop in 0..=STOPS {
        let share = stop as f32 / STOPS as f32;
        let colour = theme::rgb(ramp.at(share.into(), ui.visuals().dark_mode));
        for side in [0.0, 1.0] {
            mesh.colored_vertex(rect.lerp_inside([side, 1.0 - share]), colour);
        }
    }
    for corner in 0..2 * STOPS {
        mesh.add_triangle(corner, corner + 1, corner + 2);
    }
    ui.painter().add(mesh);
}
