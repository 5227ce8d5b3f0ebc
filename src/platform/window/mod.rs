//! Opens the window on whatever the computer has, or says what it lacks.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(all(unix, not(target_os = "macos")), path = "unix.rs")]
mod system;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

use resvg::{tiny_skia, usvg};
#[cfg(windows)]
pub use system::alert;

use crate::platform::desktop::{APP_ID, ICON};
use crate::platform::output::tell;
use crate::platform::threads::panic_message;

const SIZE: [f32; 2] = [1280.0, 720.0];

type NewApp<'a> = dyn Fn(&egui::Context) -> Box<dyn eframe::App> + 'a;

/// What draws the window.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Renderer {
    Opengl,
    /// Vulkan, Direct3D 12 or Metal
    Wgpu,
}

#[derive(Debug, thiserror::Error)]
#[cfg_attr(
    any(windows, target_os = "macos"),
    expect(dead_code, reason = "some causes are those of Linux")
)]
pub enum OpenError {
    #[error(
        "there is no display to open the window on: neither DISPLAY nor WAYLAND_DISPLAY is set"
    )]
    NoDisplay,
    #[error("the window cannot load {}. Install:\n  Debian, Ubuntu: {}\n  Fedora: {}", .0[0], .0[1], .0[2])]
    MissingLibraries([String; 3]),
    #[error("cannot reach the display: {0}")]
    Unreachable(String),
    /// With what went wrong for each renderer.
    #[error("cannot open the window\n  {}\n{}", .0.join("\n  "), system::GRAPHICS_ADVICE)]
    NoRenderer(Vec<String>),
    #[error("the window has failed: {0}")]
    Failed(String),
}

/// Opens the window, and returns when it is closed. With no `renderer`, wgpu stands in if OpenGL fails.
pub fn open(app: &NewApp, renderer: Option<Renderer>) -> Result<(), OpenError> {
    system::prepare()?;
    let mut causes = Vec::new();
    for (candidate, name) in [(Renderer::Opengl, "OpenGL"), (Renderer::Wgpu, "wgpu")] {
        if renderer.is_some_and(|chosen| chosen != candidate) {
            continue;
        }
        let has_opened = Cell::new(false);
        let outcome = run(app, candidate, || {
            has_opened.set(true);
            for cause in &causes {
                tell(&format!("note: drawing with {name}, since {cause}"));
            }
        });
        match outcome {
            Ok(()) => return Ok(()),
            Err(Fault::Display(cause)) => return Err(OpenError::Unreachable(cause)),
            Err(Fault::Other(cause)) if has_opened.get() => return Err(OpenError::Failed(cause)),
            Err(Fault::Other(cause)) => causes.push(format!("{name} failed: {cause}")),
        }
    }
    Err(OpenError::NoRenderer(causes))
}

pub fn set_full_screen(context: &egui::Context, is_on: bool) {
    context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(is_on));
}

pub fn copy(context: &egui::Context, text: &str) {
    context.copy_text(text.into());
}

/// Whether it is mainly worked by fingers.
pub fn is_touched() -> bool {
    false
}

/// Waits for the system's chooser of files.
pub fn choose_to_open() -> Option<PathBuf> {
    rfd::FileDialog::new().pick_file()
}

pub fn choose_to_save(name: &str) -> Option<PathBuf> {
    rfd::FileDialog::new().set_file_name(name).save_file()
}

enum Fault {
    /// No other renderer would help.
    Display(String),
    Other(String),
}

impl From<eframe::Error> for Fault {
    fn from(error: eframe::Error) -> Self {
        match error {
            // Its text begins with a place in the library's source.
            eframe::Error::WinitEventLoop(error) => Self::Display(
                error
                    .to_string()
                    .rsplit(": ")
                    .next()
                    .unwrap_or_default()
                    .into(),
            ),
            eframe::Error::NoGlutinConfigs(..) => Self::Other("no driver was found".into()),
            error => Self::Other(error.to_string()),
        }
    }
}

fn run(app: &NewApp, renderer: Renderer, opened: impl FnOnce()) -> Result<(), Fault> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_icon(icon().unwrap_or_default())
        .with_inner_size(SIZE)
        .with_min_inner_size([360.0, 360.0]);
    let options = eframe::NativeOptions {
        viewport,
        renderer: match renderer {
            Renderer::Opengl => eframe::Renderer::Glow,
            Renderer::Wgpu => eframe::Renderer::Wgpu,
        },
        event_loop_builder: Some(Box::new(system::set_up_events)),
        persist_window: false,
        ..Default::default()
    };
    let create: eframe::AppCreator = Box::new(|creation| {
        opened();
        creation
            .egui_ctx
            .on_end_pass("fit", Arc::new(|ui| fit_a_small_screen(ui)));
        Ok(app(&creation.egui_ctx))
    });
    // The libraries answer some faults of a driver with a panic.
    match panic::catch_unwind(AssertUnwindSafe(|| {
        eframe::run_native("kgscope", options, create)
    })) {
        Ok(outcome) => Ok(outcome?),
        Err(panic) => Err(Fault::Other(panic_message(&*panic).into())),
    }
}

/// On a projector of 720 or 768 lines, the desktop's bars would push the window's foot off the screen.
fn fit_a_small_screen(context: &egui::Context) {
    const BARS: f32 = 80.0;
    // The window is hidden until its first frame is drawn, and X11 maximises no hidden window.
    if context.cumulative_frame_nr() == 1
        && let Some(screen) = context.input(|input| input.viewport().monitor_size)
        && screen.y * context.zoom_factor() < SIZE[1] + BARS
    {
        context.send_viewport_cmd(egui::ViewportCommand::Maximized(true));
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
