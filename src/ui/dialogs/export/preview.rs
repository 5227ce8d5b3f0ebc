//! The picture that the export dialog would save, drawn small and off the GUI thread.

use std::time::Duration;

use egui::{ColorImage, Context, Rect, Sense, TextureHandle, Ui, Vec2};

use crate::figures::export::{ExportWarning, Length, LengthUnit, Pixels, Sheet, svg};
use crate::figures::notation;
use crate::formats::ExportRequest;
use crate::platform::clock::Instant;
use crate::ui::error::WindowError;
use crate::ui::task::Task;
use crate::ui::widgets::label;

/// The maximum size of the preview, in screen points.
pub const MAX_SIZE: Vec2 = Vec2::new(520.0, 400.0);

pub struct RenderedPreview {
    image: ColorImage,
    /// The size of the export, such as `8.6 × 6.1 cm, or 1016 × 720 pixels`.
    size_text: String,
    flaws: Vec<ExportWarning>,
    took: Duration,
}

/// What a preview shows.
#[derive(PartialEq)]
pub struct PreviewSubject {
    pub request: ExportRequest,
    /// Whether the preview is of a frame of a film.
    pub is_a_film: bool,
}

#[derive(Default)]
pub struct ExportPreview {
    /// What was last rendered.
    subject: Option<PreviewSubject>,
    pub drawing: Task<RenderedPreview>,
    shown: Option<Result<(TextureHandle, RenderedPreview), WindowError>>,
    /// The earliest time of the next render. Renders are throttled because an unfinished run changes all the time.
    throttled_until: Option<Instant>,
}

pub fn image(pixels: &Pixels) -> ColorImage {
    ColorImage::from_rgb(pixels.size.map(|side| side as usize), &pixels.rgb)
}

impl ExportPreview {
    /// Takes any finished render, and returns whether it is time to [draw](Self::draw) the `wanted` preview.
    pub fn is_due(&mut self, wanted: &PreviewSubject, context: &Context) -> bool {
        match self.drawing.take_outcome() {
            Some(Ok(mut drawn)) => {
                let texture = context.load_texture(
                    "export",
                    std::mem::take(&mut drawn.image),
                    egui::TextureOptions::LINEAR,
                );

                self.throttled_until = Some(Instant::now() + 2 * drawn.took);
                self.shown = Some(Ok((texture, drawn)));
            }
            Some(Err(cause)) => self.shown = Some(Err(cause)),
            None => {}
        }
        if self.drawing.is_running() || self.subject.as_ref() == Some(wanted) {
            return false;
        }
        let rest = self
            .throttled_until
            .and_then(|end| end.checked_duration_since(Instant::now()));
        rest.inspect(|&rest| context.request_repaint_after(rest))
            .is_none()
    }

    /// Starts rendering the `sheet` of this `subject` in the background.
    pub fn draw(
        &mut self,
        subject: PreviewSubject,
        sheet: impl FnOnce() -> Result<Sheet, WindowError> + Send + 'static,
        context: &Context,
    ) {
        let (is_a_film, room) = (subject.is_a_film, MAX_SIZE * context.pixels_per_point());
        self.subject = Some(subject);
        self.drawing.start(context, move |_| {
            let (start, mut sheet) = (Instant::now(), sheet()?);
            sheet.is_of_a_film = is_a_film;
            let drawing = svg::draw(&sheet);
            let ([width, height], pixels) = (drawing.points(), drawing.pixels());
            // With twice the screen's pixels, small type stays sharp.
            let scale = 2.0 * (f64::from(room.x) / width).min(f64::from(room.y) / height);
            let small = [width, height]
                .map(|points| (scale.min(2048.0 / width.max(height)) * points).ceil() as u32);
            let cm = [width, height].map(|points| {
                notation::rounded(points / Length::new(1.0, LengthUnit::Cm).points(), 3)
            });
            Ok(RenderedPreview {
                image: image(&Pixels::render(&drawing, small)?),
                size_text: format!(
                    "{} × {} cm, or {} × {} pixels",
                    cm[0], cm[1], pixels[0], pixels[1]
                ),
                flaws: sheet.flaws(&drawing),
                took: start.elapsed(),
            })
        });
    }

    /// Shows the error `cause` in place of the picture, which would no longer match the choices.
    pub fn show_error(&mut self, cause: WindowError) {
        *self = Self {
            shown: Some(Err(cause)),
            ..Self::default()
        };
    }

    /// Draws the preview in a rectangle of a fixed `size`, so that the dialog does not jump.
    pub fn show(&self, ui: &mut Ui, size: Vec2) {
        let (place, response) = ui.allocate_exact_size(size, Sense::hover());
        ui.painter()
            .rect_filled(place, 3.0, ui.visuals().widgets.inactive.bg_fill);
        let Some(Ok((
            texture,
            RenderedPreview {
                size_text, flaws, ..
            },
        ))) = &self.shown
        else {
            if let Some(Err(cause)) = &self.shown {
                let inner = egui::UiBuilder::new().max_rect(place.shrink(16.0));
                let ui = &mut ui.new_child(inner);
                match cause {
                    WindowError::NotReady | WindowError::SeedsNotReady(_) => {
                        ui.weak(format!("No preview yet: {cause}."));
                    }
                    _ => _ = label::error(ui, format!("No preview: {cause}.")),
                }
            }
            ui.weak("");
            return;
        };
        let (room, own) = (size - Vec2::splat(12.0), texture.size_vec2());
        let paper = Rect::from_center_size(place.center(), own * (room / own).min_elem());
        egui::Image::new(texture).paint_at(ui, paper);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview"));
        let is_a_film = self
            .subject
            .as_ref()
            .is_some_and(|subject| subject.is_a_film);
        if is_a_film {
            ui.weak(format!("The layout of a frame: {size_text}."));
        } else {
            ui.weak(format!("{size_text}."));
        }
        for flaw in flaws {
            label::error(ui, format!("Warning: {flaw}."));
        }
    }
}
