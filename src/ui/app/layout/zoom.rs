//! How large everything is drawn: type and lines grow with the window, and in a presentation fill it.

use egui::{Vec2, vec2};

use crate::ui::app::App;

/// The window size at which the zoom factor is 1.
const REFERENCE_SIZE: Vec2 = vec2(1280.0, 720.0);
/// A presentation is scaled until the screen is this many points wide or high.
const SLIDE: Vec2 = vec2(900.0, 576.0);
/// Enlarging stops when the window would hold fewer points than this.
const SMALLEST: Vec2 = vec2(880.0, 495.0);

/// Returns the automatic zoom factor for a window's size. A larger window gives half its gain to the text, and half to
/// the plots. The factor goes in steps, so that the fonts are not rasterised again in every frame of a resize.
fn automatic_zoom(window: Vec2) -> f32 {
    (10.0 * (window / REFERENCE_SIZE).min_elem().max(1.0).sqrt() + 0.01).floor() / 10.0
}

impl App {
    /// Returns the size of the window, independent of the zoom factor.
    pub(crate) fn window_size(&self) -> Vec2 {
        self.context.content_rect().size() * self.context.zoom_factor()
    }

    /// Sets egui's zoom factor to suit the window's size and layout.
    pub(crate) fn update_zoom_factor(&self) {
        let window = self.window_size();
        let zoom = if self.is_compact() {
            1.0
        } else if self.is_presenting {
            (window / SLIDE).min_elem().clamp(0.5, 8.0)
        } else {
            self.enlargement * automatic_zoom(window)
        };
        if (zoom / self.context.zoom_factor() - 1.0).abs() > 0.005 {
            self.context.set_zoom_factor(zoom);
        }
    }

    /// Multiplies the user's zoom by `factor`, within limits. It has no effect in a presentation.
    pub(crate) fn enlarge(&mut self, factor: f32) {
        let max_factor = (self.context.content_rect().size() / SMALLEST)
            .min_elem()
            .max(1.0);
        if !self.is_presenting {
            self.enlargement = (self.enlargement * factor.min(max_factor)).max(0.4);
        }
    }
}
