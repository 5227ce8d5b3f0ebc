//! The controls that change the arrangement of plots: the buttons in a tile's corner, and the dividers between tiles.

use egui::{CursorIcon, Id, Rect, Response, Sense, Ui, Vec2, vec2};

use crate::figures::Arrangement;
use crate::ui::commands;

/// Draws a tile's button to maximise (four corners pointing outwards) or restore (inwards). Returns whether it was
/// clicked.
pub fn maximise(ui: &Ui, cell: Rect, title: &str, is_maximised: bool, is_shown: bool) -> bool {
    let name = format!(
        "{}: {title}",
        if is_maximised { "Restore" } else { "Maximise" }
    );
    let (corner, arm) = if is_maximised {
        (2.0, 3.5)
    } else {
        (5.5, -3.5)
    };
    let sides = [
        vec2(1.0, 1.0),
        vec2(1.0, -1.0),
        vec2(-1.0, 1.0),
        vec2(-1.0, -1.0),
    ];
    let lines = sides.map(|side| {
        [vec2(arm, 0.0), Vec2::ZERO, vec2(0.0, arm)].map(|by| side * (by + Vec2::splat(corner)))
    });
    let place = cell.right_top() + vec2(-44.0, 5.0);
    button(ui, place, &name, &lines, is_shown)
        .on_hover_text(commands::MAXIMISE.with_key(ui, &name))
        .clicked()
}

/// Draws the cross that hides a tile. Returns whether it was clicked.
pub fn hide(ui: &Ui, cell: Rect, title: &str, is_shown: bool) -> bool {
    let lines = [vec2(4.5, 4.5), vec2(4.5, -4.5)].map(|end| [-end, Vec2::ZERO, end]);
    let place = cell.right_top() + vec2(-24.0, 5.0);
    button(ui, place, &format!("Hide: {title}"), &lines, is_shown)
        .on_hover_text("Hide it. View → Plots brings it back.")
        .clicked()
}

/// Adds a button whose icon is made of `lines` around its centre. The icon is painted only if it `is_shown` or has the
/// focus.
fn button(
    ui: &Ui,
    corner: egui::Pos2,
    name: &str,
    lines: &[[Vec2; 3]],
    is_shown: bool,
) -> Response {
    let place = Rect::from_min_size(corner, vec2(20.0, 22.0));
    let button = ui.interact(
        place,
        Id::unique((corner.x as i32, corner.y as i32, "corner")),
        Sense::click(),
    );
    button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
    let colour = if button.hovered() {
        ui.visuals().text_color()
    } else {
        ui.visuals().weak_text_color()
    };
    if is_shown || button.has_focus() {
        for line in lines {
            ui.painter()
                .line(line.map(|by| place.center() + by).into(), (1.2, colour));
        }
    }
    button
}

/// Adds the draggable dividers between the tiles, which lie in `rects` and keep at least `min_size`. Returns the new
/// arrangement while a divider is dragged.
pub fn dividers(
    ui: &Ui,
    arrangement: &Arrangement,
    rects: &[Vec<Rect>],
    column: usize,
    min_size: Vec2,
) -> Option<Arrangement> {
    let whole = |row: &Vec<Rect>| row[0].union(row[row.len() - 1]);
    let mut changed = None;
    for (index, row) in rects.iter().enumerate() {
        for (left, pair) in row.windows(2).enumerate() {
            let id = Id::unique((column, index, left));
            if let Some(share) = divider(ui, id, [pair[0], pair[1]], 0, min_size) {
                changed
                    .insert(arrangement.clone())
                    .divide_tiles(index, left, share);
            }
        }
        let pair = rects.get(index + 1).map(|below| [whole(row), whole(below)]);
        if let Some(share) =
            pair.and_then(|pair| divider(ui, Id::unique((column, index)), pair, 1, min_size))
        {
            changed
                .insert(arrangement.clone())
                .divide_rows(index, share);
        }
    }
    changed
}

/// Adds the divider between two rectangles that are neighbours along an `axis`. While it is dragged, returns the first
/// one's share.
fn divider(
    ui: &Ui,
    id: Id,
    [first, second]: [Rect; 2],
    axis: usize,
    min_size: Vec2,
) -> Option<f64> {
    let both = first.union(second);
    let mut line = both;
    (line.min[axis], line.max[axis]) = (first.max[axis] - 1.0, first.max[axis] + 1.0);
    let response = ui.interact(line.expand(2.0), id.with("divider"), Sense::DRAG);
    if response.hovered() || response.dragged() {
        ui.set_cursor_icon([CursorIcon::ResizeHorizontal, CursorIcon::ResizeVertical][axis]);
        ui.painter()
            .rect_filled(line, 1.0, crate::ui::theme::palette(ui.visuals()).edge);
    }
    if response.drag_delta() == Vec2::ZERO {
        return None;
    }
    let pointer = response.interact_pointer_pos()?;
    let margin = (min_size[axis] / both.size()[axis]).min(0.5);
    let share = (pointer[axis] - both.min[axis]) / both.size()[axis];
    Some(share.clamp(margin, 1.0 - margin).into())
}
