//! The words of a lesson's stage: its title and question above the plots, and its answer under them.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Color32, Frame, Galley, Label, Margin, Ui};

use super::LessonPlace;
use crate::figures::model::spans::{self, Level};
use crate::figures::model::{Face, Span, markup};
use crate::formats::scene::Scene;
use crate::ui::theme;
use crate::ui::widgets::typeset;

const OUT_OF_DATE: &str = "Out of date: a setting has changed. ";
const ANSWER_MARGIN: Margin = Margin::symmetric(14, 8);
/// How much larger a title slide's title is than another stage's.
const TITLE_SLIDE_SCALE: f32 = 1.7;

/// The font sizes of a stage.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub title: f32,
    pub text: f32,
}

pub const ON_A_SLIDE: Sizes = Sizes {
    title: 25.0,
    text: 17.0,
};
pub const IN_THE_WINDOW: Sizes = Sizes {
    title: 22.0,
    text: 16.0,
};
pub const ON_A_PHONE: Sizes = Sizes {
    title: 18.0,
    text: 15.0,
};

/// Sets a lesson's `text`, so that no line ends inside `46 %` or `h = 0.1`.
pub fn set(text: &str, face: Face) -> Vec<Span> {
    let mut spans = markup::spans(text, face);
    for span in &mut spans {
        span.text = (span.text.replace(" %", "\u{a0}%")).replace(" = ", "\u{a0}=\u{a0}");
    }
    spans
}

/// Like [`set`], but with the first sentence in bold, since that is the answer in brief.
pub fn set_with_a_lead(text: &str) -> Vec<Span> {
    let (mut spans, mut is_lead) = (Vec::new(), true);
    for span in set(text, Face::Regular) {
        if span.face != Face::Regular || !is_lead {
            spans.push(span);
            continue;
        }
        let end = [". ", ": "]
            .iter()
            .filter_map(|stop| span.text.find(stop))
            .min();
        let (lead, rest) = span
            .text
            .split_at(end.map_or(span.text.len(), |end| end + 1));
        spans::push(&mut spans, lead, Face::Bold, Level::Base);
        spans::push(&mut spans, rest, Face::Regular, Level::Base);
        is_lead = end.is_none();
    }
    spans
}

/// Lays out coloured pieces of text as one paragraph of this `width`.
pub fn paragraph(ui: &Ui, parts: &[(&[Span], Color32)], size: f32, width: f32) -> Arc<Galley> {
    let mut job = LayoutJob::default();
    job.wrap.max_width = width;
    for &(spans, colour) in parts {
        typeset::append(&mut job, spans, size, colour);
    }
    ui.painter().layout_job(job)
}

/// Draws the stage's title, or its lesson's if it has none.
pub fn title(ui: &mut Ui, place: &LessonPlace, sizes: Sizes) {
    let stage = place.stage();
    let text = if stage.title.is_empty() {
        &place.lesson.title
    } else {
        &stage.title
    };
    let size = sizes.title
        * if stage.is_a_title_slide {
            TITLE_SLIDE_SCALE
        } else {
            1.0
        };
    let parts = [(&set(text, Face::Bold)[..], ui.visuals().text_color())];
    let galley = paragraph(ui, &parts, size, ui.available_width());
    typeset::add(ui, Label::new(galley), &markup::plain(text));
}

/// Draws the stage's question, which fades once it is answered.
pub fn question(ui: &mut Ui, place: &LessonPlace, sizes: Sizes) {
    let (text, colours) = (&place.stage().question, theme::palette(ui.visuals()));
    if !text.is_empty() {
        let is_faded = place.shows_the_answer() || place.stage().is_a_title_slide;
        let colour = if is_faded {
            colours.weak_text
        } else {
            colours.text
        };
        let galley = paragraph(
            ui,
            &[(&set(text, Face::Regular), colour)],
            sizes.text,
            ui.available_width(),
        );
        typeset::add(ui, Label::new(galley), &markup::plain(text));
    }
}

/// Draws the stage's answer in a box, once it is due. With `keeps_its_room`, the box takes its height from the start,
/// so that the plots do not move when it appears. `present` is the current scene, which may differ from the stage's.
pub fn answer(
    ui: &mut Ui,
    place: &LessonPlace,
    present: &Scene,
    sizes: Sizes,
    keeps_its_room: bool,
) {
    let (stage, colours) = (place.stage(), theme::palette(ui.visuals()));
    let to_try = if stage.to_try.is_empty() {
        String::new()
    } else {
        format!(" Try: {}", stage.to_try)
    };
    if stage.explanation.is_empty() && to_try.is_empty() {
        return;
    }
    let width = ui.available_width() - ANSWER_MARGIN.sum().x;
    let lay_out = |parts: &[(&[Span], Color32)]| paragraph(ui, parts, sizes.text, width);
    let explanation = set_with_a_lead(&stage.explanation);
    let current = lay_out(&[
        (&explanation, colours.text),
        (&set(&to_try, Face::Regular), colours.weak_text),
    ]);
    let outdated = lay_out(&[
        (&set(OUT_OF_DATE, Face::Regular), colours.error),
        (&explanation, colours.weak_text),
    ]);
    let height = if keeps_its_room {
        current.size().y.max(outdated.size().y)
    } else {
        0.0
    };
    if !place.shows_the_answer() {
        if keeps_its_room {
            ui.allocate_space(egui::vec2(width, height + ANSWER_MARGIN.sum().y));
        }
        return;
    }
    let (galley, text) = if place.is_out_of_date(present) {
        (outdated, format!("{OUT_OF_DATE}{}", stage.explanation))
    } else {
        (current, format!("{}{to_try}", stage.explanation))
    };
    let spare = (height - galley.size().y).max(0.0);
    let frame = Frame::new().fill(colours.panel).inner_margin(ANSWER_MARGIN);
    frame.corner_radius(theme::RADIUS + 2).show(ui, |ui| {
        ui.set_min_size(egui::vec2(width, height));
        ui.add_space(spare / 2.0);
        typeset::add(ui, Label::new(galley), &markup::plain(&text));
    });
}
