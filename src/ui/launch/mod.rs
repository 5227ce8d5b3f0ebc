//! Opens the window on whatever the computer has, or says what it lacks.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(all(unix, not(target_os = "macos")), path = "unix.rs")]
mod system;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use resvg::{tiny_skia, usvg};

use super::{App, Start};
use crate::files::identity::{APP_ID, ICON};
use crate::files::output::tell;
use crate::worker::job::panic_message;

/// What draws the window.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Renderer {
    Opengl,
    /// Vulkan, Direct3D 12 or Metal
    Wgpu,
}

/// Opens the window, and returns when it is closed. With no `renderer`, wgpu stands in if OpenGL fails.
pub fn open(start: &Start, renderer: Option<Renderer>) -> Result<(), String> {
    system::around_the_window(|| {
        let mut causes = Vec::new();
        for (candidate, name) in [(Renderer::Opengl, "OpenGL"), (Renderer::Wgpu, "wgpu")] {
            if renderer.is_some_and(|chosen| chosen != candidate) {
                continue;
            }
            let has_opened = Cell::new(false);
            let outcome = run(start, candidate, || {
                has_opened.set(true);
                for cause in &causes {
                    tell(&format!("note: drawing with {name}, since {cause}"));
                }
            });
            match outcome {
                Err(cause) if !has_opened.get() => causes.push(format!("{name} failed: {cause}")),
                outcome => {
                    return outcome.map_err(|cause| format!("the window has failed: {cause}"));
                }
            }
        }
        Err(format!(
            "cannot open the window\n  {}\n{}",
            causes.join("\n  "),
            system::GRAPHICS_ADVICE
        ))
    })
}

fn run(start: &Start, renderer: Renderer, opened: impl FnOnce()) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon().unwrap_or_default())
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([640.0, 360.0]);
    let options = eframe::NativeOptions {
        viewport,
        renderer: match renderer {
            Renderer::Opengl => eframe::Renderer::Glow,
            Renderer::Wgpu => eframe::Renderer::Wgpu,
        },
        persist_window: false,
        ..Default::default()
    };
    let create: eframe::AppCreator = Box::new(|creation| {
        opened();
        Ok(Box::new(App::new(&creation.egui_ctx, start.clone())?))
    });
    // The libraries answer some faults of a driver with a panic.
    match panic::catch_unwind(AssertUnwindSafe(|| {
        eframe::run_native("kgscope", options, create)
    })) {
        Ok(outcome) => outcome.map_err(|error| error.to_string()),
        Err(panic) => Err(panic_message(&*panic).into()),
    }
}

fn icon() -> Option<egui::IconData> {
    let tree = usvg::Tree::from_str(ICON, &usvg::Options::default()).ok()?;
    let (width, height) = tree.size().to_int_size().dimensions();
    let mut pixels = tiny_skia::Pixmap::new(width, height)?;
    resvg::render(
        &tree,
        tiny_skia::Transform::identity(),
        &mut pixels.as_mut(),
    );
    Some(egui::IconData {
        rgba: pixels.take_demultiplied(),
        width,
        height,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_icon_has_clear_corners_and_a_solid_middle() {
        let icon = super::icon().unwrap();
        assert_eq!([icon.rgba[3], icon.rgba[4 * (128 * 64 + 64) + 3]], [0, 255]);
    }
}
