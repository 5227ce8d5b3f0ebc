//! Follows a drag that plucks the wave in a plot.

use egui::{CursorIcon, Id, PointerButton, Pos2, Rect, Response, Sense, Ui, pos2};

use crate::figures::model::layout::PanelLayout;
use crate::figures::model::{Figure, Ink, Interval, Shape};
use crate::ui::widgets::swipe;

/// The distance from a curve, in points, within which a finger takes hold of it.
const REACH: f32 = 24.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DragPhase {
    Begins,
    Continues,
    Ends,
}

/// Adds the areas in which a finger plucks the wave instead of scrolling the column: all of a map, or a strip along the
/// curves. They must be added before the plot, which then still gets the taps. Returns the one that is being dragged.
pub fn add(ui: &Ui, id: Id, figure: &Figure, panel: &PanelLayout, frame: Rect) -> Option<Response> {
    let count = if figure.is_square { 1 } else { 16 };
    let [xs, ys] = panel.canvas.view;
    let area = |column: u32| {
        let [left, right] =
            [column, column + 1].map(|edge| xs.at(f64::from(edge) / f64::from(count)));
        let heights =
            figure
                .marks_in(panel.facet)
                .flat_map(|mark| match (&mark.ink, &mark.shape) {
                    (Ink::Method(_), Shape::Curve(curve)) => {
                        curve.thinned(Interval::new(left, right), 1)
                    }
                    _ => Vec::new(),
                });
        let heights = Interval::around(heights.map(|[_, y]| y));
        let heights = if heights.is_empty() {
            ys
        } else {
            heights.within(ys)
        };
        let [one, other] = [[left, heights.low], [right, heights.high]]
            .map(|corner| panel.place(corner))
            .map(|[x, y]| pos2(x as f32, y as f32));
        let rect = Rect::from_two_pos(one, other)
            .expand(REACH)
            .intersect(frame);
        swipe::keep(ui, rect, [true; 2]);
        ui.interact(rect, id.with(("grip", column)), Sense::DRAG)
    };
    (0..count)
        .map(area)
        .filter(|area| area.dragged() || area.drag_stopped())
        .reduce(|first, _| first)
}

/// Returns the phase of a drag on the `response`, where it began, and where the pointer is. A press that stays in place
/// is no drag, however long it lasts.
pub fn follow(ui: &Ui, id: Id, response: &Response) -> Option<(DragPhase, [Pos2; 2])> {
    let (origin, pointer, is_pinched) = ui.input(|input| {
        (
            input.pointer.press_origin(),
            input.pointer.latest_pos(),
            input.multi_touch().is_some(),
        )
    });
    let began = ui.data(|data| data.get_temp::<Pos2>(id));
    if response.dragged_by(PointerButton::Primary) {
        let ends = [origin?, pointer?];
        let has_moved =
            ends[0].distance(ends[1]) > ui.options(|options| options.input_options.max_click_dist);
        if began.is_none() && (is_pinched || !has_moved) {
            return None;
        }
        ui.set_cursor_icon(CursorIcon::Grabbing);
        ui.data_mut(|data| data.insert_temp(id, ends[0]));
        return Some((
            if began == origin {
                DragPhase::Continues
            } else {
                DragPhase::Begins
            },
            ends,
        ));
    }
    if response.hovered() {
        ui.set_cursor_icon(CursorIcon::Grab);
    }
    ui.data_mut(|data| data.remove::<Pos2>(id));
    began.map(|origin| (DragPhase::Ends, [origin; 2]))
}
