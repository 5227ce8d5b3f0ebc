//! Type, spacing and colours, large enough to read on a projector.

use std::sync::Arc;

use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Stroke, Style, TextStyle,
    Theme, ThemePreference, Ui, Visuals, vec2,
};

use crate::figures::model::{Ink, font};
use crate::formats::preferences;

/// The font size of body text, in points.
pub const BODY_SIZE: f64 = 15.0;

/// Returns the width of `text` in the body font, in points.
pub fn width(text: &str) -> f64 {
    font::width(text, BODY_SIZE)
}

/// Switches to the light, the dark or the system's theme.
pub fn choose(context: &Context, theme: preferences::Theme) {
    context.set_theme(match theme {
        preferences::Theme::System => ThemePreference::System,
        preferences::Theme::Light => ThemePreference::Light,
        preferences::Theme::Dark => ThemePreference::Dark,
    });
}

/// Sets up the font, sizes and colours of both themes.
pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    fonts.font_data.insert(
        font::FAMILY.into(),
        Arc::new(FontData::from_static(font::DATA)),
    );
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.insert(family, vec![font::FAMILY.into()]);
    }
    context.set_fonts(fonts);
    context.options_mut(|options| {
        // Projectors wash out a dark picture.
        options.fallback_theme = Theme::Light;
        // The application has its own zoom keys, which stop before the layout breaks.
        options.zoom_with_keyboard = false;
    });
    context.all_styles_mut(|style| {
        set_sizes(style);
        set_colours(style);
    });
}

fn set_sizes(style: &mut Style) {
    let sizes = [
        (TextStyle::Small, 13.0),
        (TextStyle::Body, BODY_SIZE as f32),
        (TextStyle::Button, BODY_SIZE as f32),
        (TextStyle::Monospace, BODY_SIZE as f32),
        (TextStyle::Heading, 17.0),
    ];
    style.text_styles = sizes
        .map(|(text, size)| (text, FontId::proportional(size)))
        .into();
    style.spacing.item_spacing = vec2(8.0, 5.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size.y = 24.0;
    style.spacing.icon_width = 17.0;
    style.spacing.icon_width_inner = 10.0;
    style.spacing.slider_rail_height = 6.0;
    style.spacing.scroll = egui::style::ScrollStyle::solid();
    style.spacing.combo_height = 400.0;
    style.spacing.tooltip_width = 360.0;
    style.interaction.selectable_labels = false;
}

/// The width, in points, below which only one thing fits across.
pub const NARROW: f32 = 600.0;

/// Whether the whole window is narrower than [`NARROW`], as on a phone.
pub fn is_narrow(ui: &Ui) -> bool {
    ui.content_rect().width() < NARROW
}

/// On a touch screen, makes the controls in `ui` high enough for a finger.
pub fn suit_fingers(ui: &mut Ui) {
    if crate::platform::window::is_touch_device() {
        ui.spacing_mut().interact_size.y = 32.0;
    }
}

fn set_colours(style: &mut Style) {
    let visuals = &mut style.visuals;
    let dark = visuals.dark_mode;
    let grey = |on_light, on_dark| Color32::from_gray(if dark { on_dark } else { on_light });
    visuals.panel_fill = grey(0xf4, 0x22);
    visuals.extreme_bg_color = grey(0xff, 0x14);
    visuals.weak_text_color = Some(grey(0x58, 0xac));
    visuals.error_fg_color = if dark {
        Color32::from_rgb(0xff, 0x8a, 0x80)
    } else {
        Color32::from_rgb(0xb7, 0x1c, 0x1c)
    };
    visuals.widgets.noninteractive.fg_stroke.color = grey(0x1c, 0xe6);
    visuals.widgets.inactive.fg_stroke.color = grey(0x1c, 0xe6);
    visuals.widgets.inactive.bg_fill = grey(0xd4, 0x4c);
    visuals.widgets.inactive.weak_bg_fill = grey(0xe4, 0x3c);
    visuals.widgets.inactive.bg_stroke = Stroke::new(1.0, grey(0xb8, 0x58));
    visuals.selection.stroke.color = grey(0x10, 0xff);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    // A blinking cursor would keep a paused window repainting.
    visuals.text_cursor.blink = false;
}

pub fn rgb([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// Returns the colour of an ink's lines in the current theme.
pub fn colour(visuals: &Visuals, ink: &Ink) -> Color32 {
    rgb(ink.colour(visuals.dark_mode))
}

/// Returns the colour of text in an ink, which has enough contrast to be read.
pub fn text_colour(visuals: &Visuals, ink: &Ink) -> Color32 {
    rgb(ink.for_text(visuals.dark_mode))
}

/// Returns the colour of a stage's title.
pub fn accent(visuals: &Visuals) -> Color32 {
    if visuals.dark_mode {
        Color32::from_rgb(0xc9, 0xb0, 0xff)
    } else {
        Color32::from_rgb(0x5a, 0x2d, 0xa8)
    }
}

/// Returns the background colour of a lesson or a notice.
pub fn tint(visuals: &Visuals) -> Color32 {
    visuals
        .extreme_bg_color
        .blend(visuals.selection.bg_fill.gamma_multiply(0.25))
}

/// Draws a ring around the control that has the keyboard focus.
pub fn show_focus(ui: &Ui) {
    let focused = ui
        .memory(egui::Memory::focused)
        .and_then(|id| ui.read_response(id));
    if let Some(response) = focused.filter(|response| response.interact_rect.is_positive()) {
        let painter = ui.layer_painter(egui::LayerId::new(
            egui::Order::Tooltip,
            egui::Id::unique("focus"),
        ));
        painter.rect_stroke(
            response.interact_rect,
            3.0,
            (2.0, ui.visuals().text_color()),
            egui::StrokeKind::Outside,
        );
        if response.gained_focus() {
            ui.request_repaint();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figures::model::pens::contrast;
    use crate::settings::Settings;

    #[test]
    fn all_text_meets_wcag_aa_in_both_themes() {
        assert!((contrast([0x76; 3], [0xff; 3]) - 4.54).abs() < 0.005);
        let context = Context::default();
        install(&context);
        for theme in [Theme::Light, Theme::Dark] {
            let visuals = &context.style_of(theme).visuals;
            let widgets = &visuals.widgets;
            let grounds = [
                visuals.panel_fill,
                visuals.extreme_bg_color,
                visuals.window_fill,
                tint(visuals),
            ];
            let plain = [
                visuals.text_color(),
                visuals.strong_text_color(),
                visuals.weak_text_color(),
                visuals.error_fg_color,
                accent(visuals),
            ];
            let mut pairs: Vec<_> = plain
                .iter()
                .flat_map(|&text| grounds.map(|ground| (text, ground)))
                .collect();
            pairs.extend(
                [
                    &widgets.inactive,
                    &widgets.hovered,
                    &widgets.active,
                    &widgets.open,
                ]
                .map(|widget| (widget.text_color(), widget.weak_bg_fill)),
            );
            pairs.push((visuals.selection.stroke.color, visuals.selection.bg_fill));
            let inks = Settings::default()
                .every_method()
                .map(Ink::Method)
                .chain([Ink::Guide]);
            pairs.extend(inks.map(|ink| (text_colour(visuals, &ink), visuals.extreme_bg_color)));
            for (text, ground) in pairs {
                let [one, other] =
                    [text, ground].map(|colour| [colour.r(), colour.g(), colour.b()]);
                assert!(contrast(one, other) >= 4.5, "{text:?} on {ground:?}");
            }
        }
    }
}
