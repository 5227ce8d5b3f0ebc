//! The Resonances tab: the scan of step sizes, sweeps, and the list of predictions.

pub mod predictions;
pub mod scan;
mod sweep;
mod sweep_toolbar;
pub mod toolbar;

pub use scan::Scans;
pub use sweep::{OpenedRun, Sweeps};

/// Leaves a gap in a toolbar, and begins a new row unless this one has room for a control of this `width`.
fn wrap_unless(ui: &mut egui::Ui, width: f32) {
    ui.add_space(3.0);
    crate::ui::widgets::rows::wrap_unless(ui, width);
}
