//! A crosshair that the arrow keys move, so that a plot can be used without a mouse.

use egui::{Align2, EventFilter, FontId, Key, Modifiers, Response, Ui, Vec2, vec2};

use super::Viewport;
use crate::figures::model::Point;

/// The share of the plot that one arrow key moves the crosshair by. With Shift, it moves a tenth as far.
const STRIDE: f32 = 0.02;
const ARROWS: [(Key, Vec2); 4] = [
    (Key::ArrowLeft, vec2(-1.0, 0.0)),
    (Key::ArrowRight, vec2(1.0, 0.0)),
    (Key::ArrowUp, vec2(0.0, 1.0)),
    (Key::ArrowDown, vec2(0.0, -1.0)),
];

/// Draws the crosshair and handles its keys: the arrows move it and pan at the edge, + and − zoom about it, and 0
/// resets the zoom. Returns its position if Enter was pressed.
pub fn operate(
    ui: &Ui,
    plot: &Response,
    viewport: &mut Viewport,
    zooms_upwards: bool,
    reading: impl Fn(Point) -> Option<String>,
) -> Option<Point> {
    let filter = EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(plot.id, filter));
    let presses =
        |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as f32;
    let stride = if ui.input(|input| input.modifiers.shift) {
        STRIDE / 10.0
    } else {
        STRIDE
    };
    let moved = ARROWS.iter().fold(Vec2::ZERO, |moved, &(key, way)| {
        moved + stride * presses(key) * way
    });
    let wanted = ui
        .data(|data| data.get_temp(plot.id))
        .unwrap_or(Vec2::splat(0.5))
        + moved;
    let share = wanted.clamp(Vec2::ZERO, Vec2::splat(1.0));
    ui.data_mut(|data| data.insert_temp(plot.id, share));

    let view = viewport.view().xy();
    let at = [0, 1].map(|axis| view[axis].at(share[axis].into()));
    viewport.pan([0, 1].map(|axis| f64::from(wanted[axis] - share[axis]) * view[axis].span()));
    let factor =
        1.5_f64.powf((presses(Key::Plus) + presses(Key::Equals) - presses(Key::Minus)).into());
    viewport.magnify(at, [factor, if zooms_upwards { factor } else { 1.0 }]);
    if presses(Key::Num0) > 0.0 {
        viewport.reset();
    }

    let (painter, colour) = (ui.painter(), ui.visuals().text_color());
    let centre = plot.rect.lerp_inside([share.x, 1.0 - share.y]);
    painter.circle_stroke(centre, 6.0, (4.0, ui.visuals().panel_fill));
    painter.circle_stroke(centre, 6.0, (2.0, colour));
    if let Some(text) = reading(at) {
        let (corner, anchor) = if share.x > 0.4 {
            (plot.rect.left_top(), Align2::LEFT_TOP)
        } else {
            (plot.rect.right_top(), Align2::RIGHT_TOP)
        };
        let galley = painter.layout_no_wrap(text, FontId::proportional(14.0), colour);
        let rect = anchor.anchor_size(corner, galley.size() + vec2(12.0, 8.0));
        painter.rect_filled(rect, 3.0, ui.visuals().faint_bg_color);
        painter.galley(rect.min + vec2(6.0, 4.0), galley, colour);
    }
    plot.clicked().then_some(at)
}
