//! A table of numbers with sortable columns and clickable rows.

use egui::{Align2, Button, Rect, Response, TextStyle, Ui, vec2};

use super::scroll;

pub struct Column<'a, T> {
    pub heading: &'a str,
    /// The column's share of the table's width.
    pub share: f32,
    /// Formats a row's cell in this column.
    pub text: &'a dyn Fn(&T) -> String,
    /// Returns the number by which this column sorts a row.
    pub key: &'a dyn Fn(&T) -> f64,
}

#[derive(Clone, Copy)]
struct SortOrder {
    column: usize,
    is_descending: bool,
}

/// Draws the table, and returns the row that was clicked. The `rows` keep their order until a heading is clicked.
pub fn show<'a, T>(
    ui: &mut Ui,
    height: f32,
    columns: &[Column<T>],
    rows: &'a [T],
    if_empty: &str,
) -> Option<&'a T> {
    let id = egui::Id::unique(std::any::type_name::<T>());
    let (width, row_height) = (ui.available_width() - 16.0, ui.spacing().interact_size.y);
    let mut order: Option<SortOrder> = ui.data(|data| data.get_temp(id)).flatten();
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (index, column) in columns.iter().enumerate() {
            let is_descending = order
                .filter(|order| order.column == index)
                .map(|order| order.is_descending);
            let heading = column.heading.to_owned()
                + is_descending.map_or("", |is_descending| if is_descending { " ▾" } else { " ▴" });
            let button = ui.add(Button::new("").min_size(vec2(column.share * width, row_height)));
            paint_cell(ui, &button, button.rect, &heading);
            if button
                .accessible_name(format!("Sort by {}", column.heading))
                .clicked()
            {
                order = Some(SortOrder {
                    column: index,
                    is_descending: is_descending == Some(false),
                });
            }
        }
    });
    ui.data_mut(|data| data.insert_temp(id, order));
    let mut sorted: Vec<&T> = rows.iter().collect();
    if let Some(order) = order {
        let key = |row: &T| {
            (columns[order.column].key)(row) * if order.is_descending { -1.0 } else { 1.0 }
        };
        sorted.sort_by(|a, b| key(a).total_cmp(&key(b)));
    }
    let area = scroll::with_max_height(height)
        .id_salt(id)
        .auto_shrink(false);
    let shown = area.show_rows(ui, row_height, rows.len().max(1), |ui, range| {
        scroll::by_keys(ui);
        if rows.is_empty() {
            ui.weak(if_empty);
            return None;
        }
        let is_clicked = |row: &&T| {
            let button = ui.add(Button::selectable(false, "").min_size(vec2(width, row_height)));
            let (mut cell, mut name) = (button.rect.with_max_x(button.rect.left()), Vec::new());
            for column in columns {
                let text = (column.text)(row);
                cell = Rect::from_min_size(
                    cell.right_top(),
                    vec2(column.share * width, cell.height()),
                );
                paint_cell(ui, &button, cell, &text);
                name.push(format!("{} {text}", column.heading));
            }
            button.accessible_name(name.join(", ")).clicked()
        };
        sorted[range].iter().copied().filter(is_clicked).last()
    });
    shown.inner
}

/// Paints `text` clipped to the `cell`, in the text colour of the `button` under it.
fn paint_cell(ui: &Ui, button: &Response, cell: Rect, text: &str) {
    let font = TextStyle::Body.resolve(ui.style());
    let colour = ui.style().interact(button).text_color();
    ui.painter_at(cell).text(
        cell.left_center() + vec2(6.0, 0.0),
        Align2::LEFT_CENTER,
        text,
        font,
        colour,
    );
}
