//! The window's type, spacing and colours, for both themes.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Frame, Margin,
    Shadow, Stroke, Style, TextStyle, Theme, ThemePreference, Ui, Visuals, vec2,
};

use crate::figures::model::{Face, Ink, font};
use crate::formats::preferences;

/// The font size of body text, in points.
pub const BODY_SIZE: f64 = 15.0;
pub const SMALL_SIZE: f32 = 13.0;
pub const HEADING_SIZE: f32 = 16.0;
/// The radius of the corners of controls.
pub const RADIUS: u8 = 6;
/// The space between the window's parts and their edges.
pub const MARGIN: i8 = 20;
/// The width, in points, below which only one thing fits across.
pub const NARROW: f32 = 600.0;

/// The colours of a theme. All are grey but the accent and the errors, so that a hue always means a method.
pub struct Palette {
    /// The background of the plots, the bars and the dialogs.
    pub paper: Color32,
    /// The background of the side panels, of notices and of a lesson's answer.
    pub panel: Color32,
    /// The fill of a button or a text box.
    pub control: Color32,
    /// The fill of a control under the pointer, and the track of a switch.
    pub hover: Color32,
    /// The colour of dividing lines and of a plot's grid.
    pub line: Color32,
    /// The edge of a control, and the rail of a slider.
    pub edge: Color32,
    pub text: Color32,
    pub weak_text: Color32,
    pub accent: Color32,
    /// The fill of what is selected: a pale accent.
    pub selection: Color32,
    pub error: Color32,
}

const fn hex(colour: u32) -> Color32 {
    Color32::from_rgb((colour >> 16) as u8, (colour >> 8) as u8, colour as u8)
}

const LIGHT: Palette = Palette {
    paper: hex(0xff_ffff),
    panel: hex(0xf4_f5f7),
    control: hex(0xff_ffff),
    hover: hex(0xea_ecf0),
    line: hex(0xe4_e6ea),
    edge: hex(0xcf_d3da),
    text: hex(0x1b_1f24),
    weak_text: hex(0x5d_6572),
    accent: hex(0x34_4563),
    selection: hex(0xd9_e0ec),
    error: hex(0xb7_1c1c),
};

const DARK: Palette = Palette {
    paper: hex(0x14_161a),
    panel: hex(0x1e_2127),
    control: hex(0x2a_2e36),
    hover: hex(0x33_3842),
    line: hex(0x2c_3038),
    edge: hex(0x47_4d58),
    text: hex(0xe8_eaed),
    weak_text: hex(0xa3_aab6),
    accent: hex(0xb9_c7e2),
    selection: hex(0x41_4d66),
    error: hex(0xff_8a80),
};

pub fn palette(visuals: &Visuals) -> &'static Palette {
    if visuals.dark_mode { &DARK } else { &LIGHT }
}

/// The name by which egui knows each of the bundled fonts, in the order of [`font::FONTS`].
const FONT_NAMES: [&str; 5] = ["regular", "bold", "roman", "italic", "fallback"];

pub fn font(face: Face, size: f32) -> FontId {
    match face {
        Face::Regular => FontId::proportional(size),
        _ => FontId::new(size, FontFamily::Name(FONT_NAMES[face as usize].into())),
    }
}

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

/// Sets up the fonts, sizes and colours of both themes.
pub fn install(context: &Context) {
    context.set_fonts(fonts());
    context.options_mut(|options| {
        // Projectors wash out a dark picture.
        options.fallback_theme = Theme::Light;
        // The application has its own zoom keys, which stop before the layout breaks.
        options.zoom_with_keyboard = false;
    });
    context.all_styles_mut(|style| {
        set_sizes(style);
        set_colours(&mut style.visuals);
    });
}

/// Returns a family for each face, in which the other fonts supply what its own lacks.
fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    for (name, bundled) in FONT_NAMES.into_iter().zip(&font::FONTS) {
        let data = Arc::new(FontData::from_static(bundled.data));
        fonts.font_data.insert(name.into(), data);
    }
    let faces = [Face::Regular, Face::Bold, Face::Roman, Face::Italic];
    let families = faces.map(|face| (font(face, 1.0).family, face));
    for (family, face) in families
        .into_iter()
        .chain([(FontFamily::Monospace, Face::Regular)])
    {
        let mut names = FONT_NAMES.map(String::from);
        names[..=face as usize].rotate_right(1);
        fonts.families.insert(family, names.into());
    }
    fonts
}

fn set_sizes(style: &mut Style) {
    let body = font(Face::Regular, BODY_SIZE as f32);
    style.text_styles = [
        (TextStyle::Small, font(Face::Regular, SMALL_SIZE)),
        (TextStyle::Body, body.clone()),
        (TextStyle::Button, body.clone()),
        (TextStyle::Monospace, body),
        (TextStyle::Heading, font(Face::Bold, HEADING_SIZE)),
    ]
    .into();
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(9.0, 3.0);
    style.spacing.interact_size.y = 26.0;
    style.spacing.icon_width = 17.0;
    style.spacing.icon_width_inner = 10.0;
    style.spacing.menu_margin = Margin::same(8);
    style.spacing.scroll = egui::style::ScrollStyle::thin();
    style.spacing.combo_height = 400.0;
    style.spacing.tooltip_width = 360.0;
    style.interaction.selectable_labels = false;
}

fn set_colours(visuals: &mut Visuals) {
    let colours = palette(visuals);
    visuals.panel_fill = colours.paper;
    // This is the track of a progress bar or a scroll bar.
    visuals.extreme_bg_color = colours.hover;
    visuals.faint_bg_color = colours.panel;
    visuals.text_edit_bg_color = Some(colours.control);
    visuals.weak_text_color = Some(colours.weak_text);
    visuals.error_fg_color = colours.error;
    visuals.hyperlink_color = colours.accent;
    visuals.selection.bg_fill = colours.selection;
    visuals.selection.stroke = Stroke::new(1.0, colours.text);
    visuals.text_cursor.stroke.color = colours.accent;
    // A blinking cursor would keep a paused window repainting.
    visuals.text_cursor.blink = false;
    visuals.handle_shape = egui::style::HandleShape::Circle;

    visuals.window_fill = if visuals.dark_mode {
        colours.panel
    } else {
        colours.paper
    };
    visuals.window_stroke = Stroke::new(1.0, colours.line);
    visuals.menu_corner_radius = CornerRadius::same(RADIUS + 2);
    visuals.popup_shadow = Shadow {
        offset: [0, 4],
        blur: 18,
        spread: 0,
        color: Color32::from_black_alpha(if visuals.dark_mode { 110 } else { 34 }),
    };

    let widgets = &mut visuals.widgets;
    for (state, fill, edge) in [
        (&mut widgets.noninteractive, colours.paper, colours.line),
        (&mut widgets.inactive, colours.control, colours.edge),
        (&mut widgets.hovered, colours.hover, colours.edge),
        (&mut widgets.active, colours.selection, colours.accent),
        (&mut widgets.open, colours.hover, colours.edge),
    ] {
        (state.bg_fill, state.weak_bg_fill) = (fill, fill);
        state.bg_stroke = Stroke::new(1.0, edge);
        state.fg_stroke = Stroke::new(1.4, colours.text);
        state.corner_radius = CornerRadius::same(RADIUS);
        state.expansion = 0.0;
    }
}

/// Makes the controls in `ui` quiet: weak text with no frame, until the pointer or the focus is on them.
pub fn make_quiet(ui: &mut Ui) {
    let weak = palette(ui.visuals()).weak_text;
    let widgets = &mut ui.visuals_mut().widgets;
    widgets.inactive.weak_bg_fill = Color32::TRANSPARENT;
    widgets.inactive.fg_stroke.color = weak;
    for state in [
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.open,
    ] {
        state.bg_stroke.color = Color32::TRANSPARENT;
    }
}

/// Returns the frame of a bar or of the plots, with this space above and below its contents.
pub fn paper(ui: &Ui, vertical_margin: i8) -> Frame {
    let sides = if is_narrow(ui) { 10 } else { MARGIN };
    Frame::new()
        .fill(palette(ui.visuals()).paper)
        .inner_margin(Margin::symmetric(sides, vertical_margin))
}

/// Like [`paper`], but for a side panel or a notice.
pub fn panel(ui: &Ui, vertical_margin: i8) -> Frame {
    paper(ui, vertical_margin).fill(palette(ui.visuals()).panel)
}

/// Returns a progress bar that is filled to this `share`.
pub fn progress_bar(ui: &Ui, share: f32) -> egui::ProgressBar {
    (egui::ProgressBar::new(share).desired_height(6.0)).fill(palette(ui.visuals()).accent)
}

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

/// Returns the response of the control that has the keyboard focus.
pub fn focused(ui: &Ui) -> Option<egui::Response> {
    ui.read_response(ui.memory(egui::Memory::focused)?)
}

/// Draws a ring around the control that has the keyboard focus.
pub fn show_focus(ui: &Ui) {
    if let Some(response) = focused(ui).filter(|response| response.interact_rect.is_positive()) {
        let painter = ui.layer_painter(egui::LayerId::new(
            egui::Order::Tooltip,
            egui::Id::unique("focus"),
        ));
        painter.rect_stroke(
            response.interact_rect,
            RADIUS,
            (2.0, palette(ui.visuals()).accent),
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
                palette(visuals).panel,
            ];
            let plain = [
                visuals.text_color(),
                visuals.strong_text_color(),
                visuals.weak_text_color(),
                visuals.error_fg_color,
                palette(visuals).accent,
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
            pairs.extend(inks.map(|ink| (text_colour(visuals, &ink), visuals.panel_fill)));
            for (text, ground) in pairs {
                let [one, other] =
                    [text, ground].map(|colour| [colour.r(), colour.g(), colour.b()]);
                assert!(contrast(one, other) >= 4.5, "{text:?} on {ground:?}");
            }
        }
    }
}
