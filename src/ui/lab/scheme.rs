//! The formulas of the methods, as large as their tile allows.

use egui::{Align, Layout, Rect, RichText, Ui, UiBuilder};

use crate::Method;
use crate::figures::model::{Face, Ink};
use crate::ui::theme;
use crate::ui::widgets::{TypesetFormula, typeset};

const MAX_FONT_SIZE: f32 = 26.0;
const GAP: f32 = 8.0;

/// Returns a `method`'s step as a paper would print it.
pub fn formula(method: &Method) -> &str {
    method.scheme().map_or("", |scheme| scheme.formula())
}

/// Returns what the letters in the formulas of these `methods` mean.
pub fn notation(methods: &[Method]) -> String {
    const LETTERS: &str = "q, p and g are one Fourier mode of the height u, the velocity v and the force f(u). It has the frequency ω, and ξ = hω, c = cos ξ, s = sin(ξ)/ξ.";
    const OTHERS: [[&str; 2]; 2] = [
        ["g′", " g′ is the mode of f′(u)·v."],
        [
            "R(",
            " R(h) solves the equation with no force exactly, for the time h.",
        ],
    ];
    let is_used =
        |[sign, _]: &[&str; 2]| methods.iter().any(|method| formula(method).contains(sign));
    OTHERS
        .into_iter()
        .filter(is_used)
        .fold(LETTERS.into(), |text, [_, meaning]| text + meaning)
}

/// Draws the formulas of `methods` in `rect`. If `names` is set, each has its method's name beside it.
pub fn show(ui: &mut Ui, rect: Rect, methods: &[Method], names: bool) {
    let area = rect.shrink2(egui::vec2(6.0, 4.0));
    let ui = &mut ui.new_child(
        UiBuilder::new()
            .max_rect(area)
            .layout(Layout::top_down(Align::Min)),
    );
    ui.shrink_clip_rect(rect);
    let letters = notation(methods);
    let sentence = typeset::sentence(
        &letters,
        Face::Regular,
        theme::BODY_SIZE as f32,
        ui.visuals().weak_text_color(),
    );
    let below = egui::WidgetText::from(sentence).into_galley(
        ui,
        Some(egui::TextWrapMode::Wrap),
        area.width(),
        egui::TextStyle::Body,
    );
    // In a small tile the letters are explained only in a tooltip.
    let below = Some(below).filter(|galley| galley.size().y < 0.25 * area.height());
    let natural = methods
        .iter()
        .map(|method| TypesetFormula::new(ui, formula(method), MAX_FONT_SIZE).size);
    let (width, height) = natural.fold((0.0_f32, 0.0), |(width, height), size| {
        (width.max(size.x), height + size.y)
    });
    let name_width = |method: &Method| {
        crate::figures::model::font::width(method.name(), MAX_FONT_SIZE.into()) as f32 + 2.0 * GAP
    };
    let beside = if names {
        methods.iter().map(name_width).fold(0.0, f32::max)
    } else {
        0.0
    };
    let room = area.height()
        - below.as_ref().map_or(0.0, |galley| galley.size().y)
        - 2.0 * GAP * methods.len() as f32;
    let share = (area.width() / (beside + width))
        .min(room / height)
        .min(1.0);
    let size = (MAX_FONT_SIZE * share).floor().max(7.0);
    for method in methods {
        let row = ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let typeset = TypesetFormula::new(ui, formula(method), size);
            if names {
                let colour = theme::text_colour(ui.visuals(), &Ink::Method(method.clone()));
                let name = ui.label(RichText::new(method.name()).size(size).color(colour));
                ui.add_space(beside * share - name.rect.width());
            }
            typeset.show(ui);
        });
        if below.is_none() {
            row.response.on_hover_text(&letters);
        }
        ui.add_space(GAP);
    }
    if let Some(galley) = below {
        typeset::add(ui, egui::Label::new(galley), &letters);
    }
}
