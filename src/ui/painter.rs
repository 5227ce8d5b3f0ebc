//! Paints any figure with `egui_plot`.

use egui::{
    Align, Color32, Layout, PointerButton, Rangef, Rect, Response, TextStyle, Ui, UiBuilder, vec2,
};
use egui_plot::{AxisHints, GridInput, GridMark, HoverPosition, Plot, PlotBounds, PlotTransform};

use super::canvas::Canvas;
use super::viewport::Viewport;
use super::{legend, theme};
use crate::figures::axis::Axis;
use crate::figures::figure::{Figure, Shape};
use crate::figures::pens::Ink;
use crate::figures::ticks::{self, Tick};

const HEADER_HEIGHT: f32 = 28.0;
/// Room for the last label of the x axis, which is centred on the plot's edge.
const RIGHT_MARGIN: f32 = 24.0;
/// Fixed, so that a plot does not shift as its labels change.
const AXIS_THICKNESS: [f32; 2] = [38.0, 70.0];
/// The least distance between two ticks.
const TICK_GAP: [f32; 2] = [68.0, 30.0];

/// A figure in a rectangle of the window.
pub struct Panel<'a> {
    pub id: egui::Id,
    pub rect: Rect,
    pub figure: &'a Figure,
    pub viewport: &'a mut Viewport,
    /// Whether the left button picks an x, rather than panning.
    pub picks: bool,
}

impl Panel<'_> {
    /// `tools` adds widgets after the title. Returns the x that was picked.
    pub fn show(mut self, ui: &mut Ui, tools: impl FnOnce(&mut Ui)) -> Option<f64> {
        let rect = self.rect.with_max_x(self.rect.right() - RIGHT_MARGIN);
        let (header, body) = rect.split_top_bottom_at_y(rect.top() + HEADER_HEIGHT);
        let builder = UiBuilder::new().id_salt(self.id);
        self.header(
            &mut ui.new_child(
                builder
                    .clone()
                    .max_rect(header.shrink2(vec2(0.0, 2.0)))
                    .layout(Layout::left_to_right(Align::Center)),
            ),
            tools,
        );
        let ui = &mut ui.new_child(builder.max_rect(body.with_min_y(body.top() + 6.0)));
        let (response, transform) = self.plot(ui);
        self.notes(ui, *transform.frame());
        self.playhead_handle(ui, &transform);
        self.interact(ui, &response, &transform)
    }

    fn header(&mut self, ui: &mut Ui, tools: impl FnOnce(&mut Ui)) {
        ui.add(egui::Label::new(egui::RichText::new(&self.figure.title).heading()).truncate());
        ui.add_space(4.0);
        tools(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if self.viewport.is_zoomed()
                && ui.available_width() > 110.0
                && ui.button("Reset zoom").clicked()
            {
                self.viewport.reset();
            }
            legend::show(ui, self.figure);
        });
    }

    fn plot(&self, ui: &mut Ui) -> (Response, PlotTransform) {
        let (figure, view) = (self.figure, self.viewport.view());
        let size = (ui.available_size() - vec2(AXIS_THICKNESS[1], AXIS_THICKNESS[0]))
            .max(vec2(16.0, 16.0));
        let axes = [&figure.x, &figure.y];
        let ticks = [0, 1].map(|axis| {
            ticks::ticks(
                axes[axis].scale,
                view[axis],
                f64::from(size[axis] / TICK_GAP[axis]),
            )
        });
        let colours: Vec<Color32> = figure
            .marks
            .iter()
            .map(|mark| theme::colour(ui, &mark.ink))
            .collect();
        let canvas = Canvas {
            view,
            size: [size.x, size.y].map(f64::from),
            pen_scale: figure.pen_scale,
        };
        let shown = Plot::new(self.id)
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_drag(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false)
            .allow_double_click_reset(false)
            .min_size(vec2(16.0, 16.0))
            .grid_color(ui.visuals().text_color().gamma_multiply(0.11))
            .grid_spacing(Rangef::new(0.0, 1.0))
            .cursor_color(ui.visuals().text_color().gamma_multiply(0.3))
            .x_grid_spacer(|input| grid_marks(&ticks[0], &input))
            .y_grid_spacer(|input| grid_marks(&ticks[1], &input))
            .custom_x_axes(vec![
                hints(ui, AxisHints::new_x(), &figure.x, &ticks[0], size.x)
                    .min_thickness(AXIS_THICKNESS[0]),
            ])
            .custom_y_axes(vec![
                hints(ui, AxisHints::new_y(), &figure.y, &ticks[1], size.y)
                    .min_thickness(AXIS_THICKNESS[1]),
            ])
            .label_formatter(
                |(HoverPosition::NearDataPoint { position, .. }
                 | HoverPosition::Elsewhere { position })| {
                    figure.reading(position.x)
                },
            )
            .show(ui, |plot| {
                plot.set_plot_bounds(PlotBounds::from_min_max(
                    view.map(|axis| axis.low),
                    view.map(|axis| axis.high),
                ));
                for (mark, &colour) in figure.marks.iter().zip(&colours) {
                    canvas.draw(plot, mark, colour);
                }
            });
        (
            shown.response.accessible_name(&figure.title),
            shown.transform,
        )
    }

    fn notes(&self, ui: &Ui, frame: Rect) {
        let painter = ui.painter_at(frame);
        let mut corner = frame.left_top() + vec2(10.0, 6.0);
        for note in &self.figure.notes {
            let colour = theme::colour(ui, &note.ink);
            let text = painter.layout(
                note.text.clone(),
                TextStyle::Body.resolve(ui.style()),
                colour,
                frame.width() - 20.0,
            );
            let rect = Rect::from_min_size(corner, text.size());
            painter.rect_filled(
                rect.expand2(vec2(4.0, 1.0)),
                3.0,
                ui.visuals().extreme_bg_color.gamma_multiply(0.85),
            );
            painter.galley(corner, text, colour);
            corner.y = rect.bottom() + 2.0;
        }
    }

    /// Shows the playhead even where its line lies on the plot's edge.
    fn playhead_handle(&self, ui: &Ui, transform: &PlotTransform) {
        for mark in self
            .figure
            .marks
            .iter()
            .filter(|mark| mark.ink == Ink::Playhead)
        {
            if let Shape::Rule(x) = mark.shape
                && self.viewport.view()[0].contains(x)
            {
                let tip = egui::pos2(
                    transform.position_from_point_x(x),
                    transform.frame().top() + 4.0,
                );
                let corners = vec![tip, tip + vec2(-6.0, -9.0), tip + vec2(6.0, -9.0)];
                ui.painter().add(egui::Shape::convex_polygon(
                    corners,
                    theme::colour(ui, &mark.ink),
                    egui::Stroke::NONE,
                ));
            }
        }
    }

    fn interact(&mut self, ui: &Ui, response: &Response, transform: &PlotTransform) -> Option<f64> {
        let before = self.viewport.view();
        if let Some(pointer) = response.hover_pos() {
            // egui turns Shift+scroll into x, and Ctrl+scroll or a pinch into a factor.
            let (scroll, pinch, alt) = ui.input_mut(|input| {
                (
                    std::mem::take(&mut input.smooth_scroll_delta),
                    input.zoom_delta(),
                    input.modifiers.alt,
                )
            });
            if scroll != egui::Vec2::ZERO || pinch.to_bits() != 1_f32.to_bits() {
                let centre = transform.value_from_position(pointer);
                let turns = [if alt { 0.0 } else { scroll.x + scroll.y }, scroll.y];
                self.viewport.magnify(
                    [centre.x, centre.y],
                    turns.map(|turn| f64::from(pinch * (turn / 200.0).exp())),
                );
            }
        }
        let picking =
            self.picks && (response.clicked() || response.dragged_by(PointerButton::Primary));
        if response.double_clicked() {
            self.viewport.reset();
        } else if !picking && response.drag_delta() != egui::Vec2::ZERO {
            let per_point = transform.dvalue_dpos();
            self.viewport
                .pan([0, 1].map(|axis| -f64::from(response.drag_delta()[axis]) * per_point[axis]));
        }
        if self.viewport.view() != before {
            ui.request_repaint();
        }
        let moved = response.clicked()
            || response.drag_started()
            || response.drag_delta() != egui::Vec2::ZERO;
        let pointer = response
            .interact_pointer_pos()
            .filter(|_| picking && moved)?;
        Some(transform.value_from_position(pointer).x)
    }
}

/// `egui_plot` fades marks that it thinks crowded. Ours are already spaced, so each claims the whole axis.
fn grid_marks(ticks: &[Tick], input: &GridInput) -> Vec<GridMark> {
    ticks
        .iter()
        .map(|tick| GridMark {
            value: tick.position,
            step_size: input.bounds.1 - input.bounds.0,
        })
        .collect()
}

fn hints<'a>(
    ui: &Ui,
    hints: AxisHints<'a>,
    axis: &Axis,
    ticks: &'a [Tick],
    length: f32,
) -> AxisHints<'a> {
    let label_of = |mark: GridMark, _: &_| {
        let tick = ticks
            .iter()
            .find(|tick| tick.position.to_bits() == mark.value.to_bits());
        tick.map_or_else(String::new, |tick| tick.label.clone())
    };
    let mut label = egui::RichText::new(&axis.label);
    if length < 9.0 * axis.label.chars().count() as f32 {
        label = label.small();
    }
    hints
        .label(label)
        .formatter(label_of)
        .label_spacing(Rangef::new(0.0, 1.0))
        .tick_label_color(ui.visuals().weak_text_color())
        .tick_label_font(egui::FontId::proportional(14.0))
}
