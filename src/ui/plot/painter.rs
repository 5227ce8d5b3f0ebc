//! Paints one figure with `egui_plot`, and handles the pointer on it.

use egui::epaint::TextShape;
use egui::{Id, PointerButton, Rangef, Rect, Response, Sense, Ui, Vec2, pos2, vec2};
use egui_plot::{GridInput, GridMark, HoverPosition, Plot, PlotBounds, PlotTransform};

use super::canvas::{self, Brush};
use super::{DragPhase, Textures, Viewport, crosshair, grip, header};
use crate::figures::model::layout::{self, Area, Medium};
use crate::figures::model::{
    ColourBar, Figure, Ink, Interval, Mark, Point, Shape, Text, Tick, Tone,
};
use crate::figures::text::summary;
use crate::ui::theme;
use crate::ui::widgets::rows::within;
use crate::ui::widgets::swipe;
use crate::ui::widgets::typeset;

/// A widget that shows one figure, with its title and legend.
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
pub struct PlotPanel<'a> {
    pub id: Id,
    pub figure: &'a Figure,
    pub viewport: &'a mut Viewport,
    pub textures: &'a mut Textures,
    /// Whether the left button picks a point, rather than panning.
    pub picks: bool,
    /// Whether a drag plucks the wave. Only a click then picks.
    pub plucks: bool,
    /// The readout for a plot whose points are runs. If it is set, a click picks a run, while a drag pans.
    pub cells: Option<CellReadout<'a>>,
    /// Whether plain scrolling zooms y as well as x.
    pub zooms_upwards: bool,
    /// The stretch of x for the header. It is empty if another column's header stands for this one's.
    pub header: Rangef,
    /// Whether another plot in sight names the methods' colours.
    pub are_methods_named_elsewhere: bool,
    /// Whether a class is still to predict the plot, in which case the pointer can neither read it nor pick from it.
    pub is_asked_about: bool,
    /// Whether only the axes are shown.
    pub is_covered: bool,
    /// Whether a drag and the wheel scroll the column that the plot is in. A tap still picks, and a pinch zooms.
    pub scrolls: bool,
}

/// A callback that takes a panel's index and a point in it, and returns the text to show for that point.
type CellReadout<'a> = &'a dyn Fn(usize, Point) -> Option<String>;

/// A click or drag that picks a point of a plot.
pub enum Pick {
    /// A point was picked in the panel with this index.
    At(usize, Point),
    /// The wave in a `panel` is dragged from the first of the `ends` to the second.
    Drag {
        phase: DragPhase,
        panel: usize,
        ends: [Point; 2],
    },
    /// The last pick was the first half of a double click.
    Withdrawn,
}

fn to_rect([across, down]: Area) -> Rect {
    Rect::from_min_max(
        pos2(across.low as f32, down.low as f32),
        pos2(across.high as f32, down.high as f32),
    )
}

impl PlotPanel<'_> {
    /// Draws the figure in `rect`, and returns the point that the user picked. `tools` adds widgets after the title.
    pub fn show(mut self, ui: &mut Ui, rect: Rect, tools: impl FnOnce(&mut Ui)) -> Option<Pick> {
        if self.is_covered {
            let figure = &self.figure.covered();
            let panel = PlotPanel {
                figure,
                is_covered: false,
                is_asked_about: true,
                ..self
            };
            return panel.show(ui, rect, tools);
        }
        if self.is_asked_about {
            (self.picks, self.plucks, self.cells) = (false, false, None);
        }
        let (head, body) = rect.split_top_bottom_at_y(
            rect.top() + header::height(self.figure, rect.width(), self.scrolls),
        );
        let child = |ui: &mut Ui, id: Id, rect: Rect| ui.new_child(within(rect).id_salt(id));
        let area = [body.x_range(), Rangef::new(body.top(), body.bottom() - 5.0)]
            .map(|range| Interval::new(range.min.into(), range.max.into()));
        let rows = if self.scrolls {
            layout::lay_out_in_rows(self.figure, self.viewport.view(), area)
        } else {
            vec![layout::lay_out(
                self.figure,
                self.viewport.view(),
                area,
                Medium::Screen,
            )]
        };
        if self.header.span() > 40.0 {
            let entries = (self.figure)
                .legend_beside_labels(rows[0].has_end_labels, self.are_methods_named_elsewhere)
                .collect();
            let head = Rect::from_x_y_ranges(self.header, head.y_range());
            header::show(ui, self.id, head, self.figure, entries, tools);
        }
        let panels =
            (rows.iter()).flat_map(|row| row.panels.iter().map(|panel| (panel, &row.ticks)));
        let mut pick = None;
        for (index, (panel, ticks)) in panels.enumerate() {
            let id = self.id.with(index);
            let (figure, view, cells) = (self.figure, self.viewport.view(), self.cells);
            // A reading would cover the bump.
            let is_readable = !(self.is_asked_about || (self.plucks && ui.dragged_id().is_some()));
            let reading = |at| match cells {
                _ if !is_readable => None,
                Some(reading) => reading(index, at),
                None => figure.reading(panel.facet, view, at),
            };
            let grip = (self.plucks && self.scrolls)
                .then(|| grip::add(ui, id, figure, panel, to_rect(panel.frame)))
                .flatten();
            let (response, transform) = self.plot(
                &mut child(ui, id, to_rect(panel.frame)),
                id,
                panel,
                ticks,
                &reading,
            );
            if self.plucks && !self.scrolls {
                swipe::keep(ui, to_rect(panel.frame), [true; 2]);
            }
            self.playhead_handle(ui, panel);
            if self.plucks
                && let Some((phase, ends)) =
                    grip::follow(ui, id.with("drag"), grip.as_ref().unwrap_or(&response))
            {
                let ends = ends
                    .map(|end| transform.value_from_position(end))
                    .map(|end| [end.x, end.y]);
                pick = Some(Pick::Drag {
                    phase,
                    panel: index,
                    ends,
                });
            }
            pick = pick.or(self.interact(ui, index, &response, &transform));
            // The closure runs only while a screen reader is listening.
            ui.accesskit_node_builder(response.id, |node| {
                node.set_description(summary::describe(self.figure, panel.facet));
            });
            if response.has_focus() {
                let clicked =
                    crosshair::operate(ui, &response, self.viewport, self.zooms_upwards, reading);
                if self.picks || self.cells.is_some() {
                    pick = pick.or(clicked.map(|at| Pick::At(index, at)));
                }
            }
        }
        for row in &rows {
            if let Some((bar, ColourBar { ramp, .. })) = row.bar.zip(self.figure.colour.as_ref()) {
                canvas::colour_bar(ui, to_rect(bar), *ramp);
            }
            row.texts.iter().for_each(|text| paint_text(ui, text));
        }
        if let Some(last) = rows[0].panels.last() {
            self.reset_button(ui, last);
        }
        pick
    }

    /// Draws the button that resets the zoom in the corner of a `panel`, if there is a zoom.
    fn reset_button(&mut self, ui: &mut Ui, panel: &layout::PanelLayout) {
        let corner = to_rect(panel.frame).right_top() + vec2(-112.0, 6.0);
        let place =
            within(Rect::from_min_size(corner, vec2(108.0, 24.0))).id_salt(self.id.with("reset"));
        if self.viewport.is_zoomed() && ui.new_child(place).button("Reset zoom").clicked() {
            self.viewport.reset();
        }
    }

    /// Draws the grid and the marks of one panel. `reading` gives the text shown under the pointer.
    fn plot(
        &mut self,
        ui: &mut Ui,
        id: Id,
        panel: &layout::PanelLayout,
        ticks: &[Vec<Tick>; 2],
        reading: &dyn Fn(Point) -> Option<String>,
    ) -> (Response, PlotTransform) {
        let (figure, view, style) = (self.figure, self.viewport.view(), ui.style().clone());
        let mut brush = Brush {
            visuals: &style.visuals,
            panel: id,
            canvas: &panel.canvas,
            ramp: figure.ramp(),
            colour_range: view.colour,
            textures: self.textures,
        };
        let is_an_image = |mark: &Mark| matches!(mark.shape, Shape::Image(_));
        let has_grid = !figure.marks.iter().any(is_an_image);
        let has_verticals = Medium::Screen.has_vertical_grid(figure);
        let shown = Plot::new(id)
            .sense(if self.scrolls && !self.viewport.is_zoomed() {
                Sense::click()
            } else {
                Sense::click_and_drag()
            })
            .show_axes(false)
            .show_background(false)
            .show_crosshair(!(self.is_asked_about || (self.plucks && ui.dragged_id().is_some())))
            .show_grid([has_grid && has_verticals, has_grid])
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_drag(false)
            .allow_boxed_zoom(false)
            .allow_double_click_reset(false)
            .min_size(vec2(16.0, 16.0))
            .grid_color(theme::palette(ui.visuals()).line)
            .grid_spacing(Rangef::new(0.0, 1.0))
            .cursor_color(ui.visuals().text_color().gamma_multiply(0.3))
            .x_grid_spacer(|input| grid_marks(&ticks[0], &input))
            .y_grid_spacer(|input| grid_marks(&ticks[1], &input))
            .label_formatter(
                |(HoverPosition::NearDataPoint { position, .. }
                 | HoverPosition::Elsewhere { position })| {
                    reading([position.x, position.y])
                },
            )
            .show(ui, |plot| {
                plot.set_plot_bounds(PlotBounds::from_min_max(
                    [view.x.low, view.y.low],
                    [view.x.high, view.y.high],
                ));
                figure
                    .marks_in(panel.facet)
                    .for_each(|mark| brush.draw(plot, mark));
            });
        let owner = panel
            .facet
            .map_or(String::new(), |method| format!(" of {}", method.name()));
        let name = format!("Plot{owner}: {}", figure.title);
        (shown.response.accessible_name(name), shown.transform)
    }

    /// Paints a triangle at the top of the playhead's line, so that it is visible even on the plot's edge.
    fn playhead_handle(&self, ui: &Ui, panel: &layout::PanelLayout) {
        for mark in &self.figure.marks {
            if mark.ink == Ink::Playhead
                && let Shape::VerticalLine(x) = mark.shape
                && panel.canvas.view[0].contains(x)
            {
                let tip = pos2(
                    panel.place([x, 0.0])[0] as f32,
                    panel.frame[1].low as f32 + 3.0,
                );
                let corners = vec![tip, tip + vec2(-4.5, -6.5), tip + vec2(4.5, -6.5)];
                ui.painter().add(egui::Shape::convex_polygon(
                    corners,
                    theme::colour(ui.visuals(), &mark.ink),
                    egui::Stroke::NONE,
                ));
            }
        }
    }

    /// Handles zooming, panning and picking with the pointer in one panel.
    fn interact(
        &mut self,
        ui: &Ui,
        panel: usize,
        response: &Response,
        transform: &PlotTransform,
    ) -> Option<Pick> {
        let before = self.viewport.view();
        let at = |pointer| {
            let point = transform.value_from_position(pointer);
            [point.x, point.y]
        };
        if let Some(pointer) = response.hover_pos() {
            // egui turns Shift+scroll into x, and Ctrl+scroll or a pinch into a factor.
            let (pinch, alt) = ui.input(|input| (input.zoom_delta(), input.modifiers.alt));
            let scroll = if self.scrolls {
                Vec2::ZERO
            } else {
                ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta))
            };
            if scroll != Vec2::ZERO || pinch.to_bits() != 1_f32.to_bits() {
                let turns = [
                    if alt { 0.0 } else { scroll.x + scroll.y },
                    if alt || self.zooms_upwards {
                        scroll.y
                    } else {
                        0.0
                    },
                ];
                self.viewport.magnify(
                    at(pointer),
                    turns.map(|turn| f64::from(pinch * (turn / 200.0).exp())),
                );
            }
        }
        let picking = (self.picks && response.dragged_by(PointerButton::Primary))
            || ((self.picks || self.cells.is_some()) && response.clicked());
        let is_reset = response.double_clicked() && self.viewport.is_zoomed();
        if is_reset {
            self.viewport.reset();
        } else if !picking && response.drag_delta() != Vec2::ZERO {
            let per_point = transform.dvalue_dpos();
            self.viewport
                .pan([0, 1].map(|axis| -f64::from(response.drag_delta()[axis]) * per_point[axis]));
        }
        if self.viewport.view() != before {
            ui.request_repaint();
        }
        let moved =
            response.clicked() || response.drag_started() || response.drag_delta() != Vec2::ZERO;
        if !(picking && moved) || (self.plucks && !response.clicked()) {
            return None;
        }
        let pointer = response.interact_pointer_pos()?;
        Some(if is_reset {
            Pick::Withdrawn
        } else {
            Pick::At(panel, at(pointer))
        })
    }
}

/// Converts `ticks` to grid lines. `egui_plot` fades marks that it thinks crowded, but ours are already spaced, so each
/// claims the whole axis as its step.
fn grid_marks(ticks: &[Tick], input: &GridInput) -> Vec<GridMark> {
    ticks
        .iter()
        .map(|tick| GridMark {
            value: tick.position,
            step_size: input.bounds.1 - input.bounds.0,
        })
        .collect()
}

fn paint_text(ui: &Ui, text: &Text) {
    let colour = match &text.tone {
        Tone::Plain => ui.visuals().text_color(),
        Tone::Weak => ui.visuals().weak_text_color(),
        Tone::Ink(ink) => theme::text_colour(ui.visuals(), ink),
    };
    let galley = ui
        .painter()
        .layout_job(typeset::job(&text.spans(), text.size as f32, colour));
    let centre = pos2(text.centre[0] as f32, text.centre[1] as f32);
    let half = galley.size() / 2.0;
    let (corner, angle) = if text.is_turned {
        (centre + vec2(-half.y, half.x), -std::f32::consts::FRAC_PI_2)
    } else {
        (centre - half, 0.0)
    };
    if text.has_background {
        let patch = Rect::from_center_size(centre, galley.size() + vec2(4.0, 0.0));
        ui.painter()
            .rect_filled(patch, 3.0, ui.visuals().panel_fill.gamma_multiply(0.8));
    }
    ui.painter()
        .add(TextShape::new(corner.round(), galley, colour).with_angle(angle));
}
