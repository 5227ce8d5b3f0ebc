//! The QR code of a link.

use egui::{Color32, Mesh, Rect, Role, Sense, Ui, Vec2, WidgetInfo, vec2};
use qrcodegen::{QrCode, QrCodeEcc};

/// Returns the code of a `link`, or `None` if that is too long.
pub fn encode(link: &str) -> Option<QrCode> {
    // A screen has no smudges to correct, and fewer squares can be read from further away.
    QrCode::encode_text(link, QrCodeEcc::Low).ok()
}

/// Paints the `code` black on white in either theme, in whole pixels, and with the margin of four squares that scanners
/// need.
pub fn paint(ui: &mut Ui, code: &QrCode, max_size: f32) {
    const MARGIN: i32 = 4;
    let squares = (code.size() + 2 * MARGIN) as f32;
    let pixel = ui.pixels_per_point().recip();
    let square = pixel * (max_size / squares / pixel).floor().max(1.0);
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(squares * square), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "QR code of the link"));
    let corner = (rect.min / pixel).round() * pixel;
    let mut mesh = Mesh::default();
    mesh.add_colored_rect(Rect::from_min_size(corner, rect.size()), Color32::WHITE);
    for (x, y) in (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y))) {
        if code.get_module(x, y) {
            let at = corner + square * vec2((x + MARGIN) as f32, (y + MARGIN) as f32);
            mesh.add_colored_rect(Rect::from_min_size(at, Vec2::splat(square)), Color32::BLACK);
        }
    }
    ui.painter().add(mesh);
}
