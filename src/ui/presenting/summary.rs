//! A stage that sums up: its numbered points, beside the QR code that opens the lesson.

use std::sync::Arc;

use egui::{Label, RichText, Ui};
use qrcodegen::QrCode;

use super::LessonPlace;
use super::stage_text::{self, Sizes};
use crate::figures::model::{Face, markup};
use crate::formats::scene::{Document, Lesson};
use crate::formats::{Site, link};
use crate::ui::action::OnClick;
use crate::ui::widgets::{dialog, label, qr_code, typeset};
use crate::ui::{commands, theme};

const CODE_SIZE: f32 = 230.0;
const GAP: f32 = 36.0;

#[derive(Default)]
pub struct Summary {
    /// The lesson and the site that `code` was made for.
    encoded: Option<(Arc<Lesson>, Site)>,
    /// The QR code, unless the lesson is too long for one.
    code: Option<QrCode>,
}

impl Summary {
    /// Draws the points of a stage, and the code of its lesson on this `site`.
    pub fn show(&mut self, ui: &mut Ui, place: &LessonPlace, site: Option<&Site>, sizes: Sizes) {
        let wanted = site.map(|site| (Arc::clone(&place.lesson), site.clone()));
        if wanted != self.encoded {
            self.code = wanted.as_ref().and_then(|(lesson, site)| {
                let fragment = link::fragment(&Document::at_stage(lesson, 0)?).ok()?;
                qr_code::encode(&format!("{site}{fragment}"))
            });
            self.encoded = wanted;
        }
        let is_wide = ui.available_width() > theme::NARROW;
        let width = ui.available_width() - if is_wide { CODE_SIZE + GAP } else { 0.0 };
        ui.add_space(if is_wide {
            0.1 * ui.available_height()
        } else {
            0.0
        });
        dialog::row_or_column(ui, is_wide, |ui| {
            ui.vertical(|ui| {
                ui.set_width(width);
                points(ui, &place.stage().summary, sizes);
            });
            ui.add_space(if is_wide { GAP - 8.0 } else { 0.0 });
            ui.vertical(|ui| self.code(ui));
        });
    }

    fn code(&self, ui: &mut Ui) {
        match (&self.code, &self.encoded) {
            (Some(code), _) => {
                qr_code::paint(ui, code, CODE_SIZE);
                ui.weak("Scan it to go through this yourself.");
            }
            (None, Some(_)) => label::small_print(ui, "This lesson is too long for a QR code."),
            (None, None) => {
                label::small_print(
                    ui,
                    "A QR code of this lesson appears here once you give the address of kgscope on the web.",
                );
                ui.button(commands::SHARE.label)
                    .on_click(commands::SHARE.action);
            }
        }
    }
}

fn points(ui: &mut Ui, points: &[String], sizes: Sizes) {
    let (colours, size) = (theme::palette(ui.visuals()), sizes.title - 3.0);
    for (index, point) in points.iter().filter(|point| !point.is_empty()).enumerate() {
        ui.horizontal_top(|ui| {
            let number = RichText::new((index + 1).to_string()).font(theme::font(Face::Bold, size));
            ui.label(number.color(colours.weak_text));
            ui.add_space(0.4 * size);
            let spans = stage_text::set_with_a_lead(point);
            let galley =
                stage_text::paragraph(ui, &[(&spans, colours.text)], size, ui.available_width());
            typeset::add(ui, Label::new(galley), &markup::plain(point));
        });
        ui.add_space(1.4 * size);
    }
}
