//! Opens the window with a renderer that works on this computer, or says what the computer lacks.

#[cfg(all(unix, not(target_os = "macos")))]
mod portal;
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(all(unix, not(target_os = "macos")), path = "unix.rs")]
mod system;

use std::cell::Cell;
use std::convert::Infallible;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;

use resvg::{tiny_skia, usvg};
#[cfg(windows)]
pub use system::{alert, join_the_callers_console};
pub use system::{note_unsaved_work, takes_dropped_files};
use winit::error::EventLoopError;

use crate::platform::desktop::{APP_ID, ICON};
use crate::platform::output::print_stderr;
use crate::platform::threads::panic_message;

const SIZE: [f32; 2] = [1280.0, 720.0];
/// The environment variable that tells a restarted process why OpenGL failed in the first one.
const OPENGL_HAS_FAILED: &str = "KGSCOPE_OPENGL_HAS_FAILED";

type NewApp<'a> = dyn Fn(&egui::Context) -> Box<dyn eframe::App> + 'a;

/// What draws the window.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Renderer {
    Opengl,
    /// Vulkan, Direct3D 12 or Metal
    Wgpu,
}

impl Renderer {
    fn name(self) -> &'static str {
        match self {
            Self::Opengl => "OpenGL",
            Self::Wgpu => "wgpu",
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[cfg_attr(
    any(windows, target_os = "macos"),
    expect(dead_code, reason = "some causes are those of Linux")
)]
pub enum OpenWindowError {
    #[error(
        "there is no display to open the window on: neither DISPLAY nor WAYLAND_DISPLAY is set"
    )]
    NoDisplay,
    #[error(
        "the window cannot load {files}. Install:\n  Debian, Ubuntu: {debian}\n  Fedora: {fedora}"
    )]
    MissingLibraries {
        files: String,
        debian: String,
        fedora: String,
    },
    #[error("cannot reach the display: {0}")]
    Unreachable(String),
    #[error("the connection to the display was lost, so the window has closed")]
    Disconnected,
    /// No renderer could open the window. The list says what went wrong with each.
    #[error("cannot open the window\n  {}\n{}", .0.join("\n  "), system::GRAPHICS_ADVICE)]
    NoRenderer(Vec<String>),
    #[error("the window has failed: {0}")]
    Failed(String),
}

/// Opens the window, and returns when it is closed. With no `renderer`, wgpu stands in if OpenGL fails.
pub fn open(app: &NewApp, renderer: Option<Renderer>) -> Result<(), OpenWindowError> {
    system::prepare()?;
    let mut causes = Vec::from_iter(std::env::var(OPENGL_HAS_FAILED));
    let first = if causes.is_empty() {
        Renderer::Opengl
    } else {
        Renderer::Wgpu
    };
    let mut current = renderer.unwrap_or(first);
    loop {
        let has_opened = Cell::new(false);
        let outcome = run(app, current, || {
            has_opened.set(true);
            for cause in &causes {
                print_stderr(&format!(
                    "note: drawing with {}, since {cause}",
                    current.name()
                ));
            }
        });
        let has_panicked = matches!(outcome, Err(RendererFault::Panic(_)));
        let cause = match outcome {
            Ok(()) if has_opened.get() => return Ok(()),
            Ok(()) => "no window appeared".into(),
            Err(RendererFault::Display(error)) => return Err(error),
            Err(RendererFault::Panic(cause) | RendererFault::Other(cause)) => cause,
        };
        if has_opened.get() {
            return Err(OpenWindowError::Failed(cause));
        }
        causes.push(format!("{} failed: {cause}", current.name()));
        if renderer.is_some() || current == Renderer::Wgpu {
            return Err(OpenWindowError::NoRenderer(causes));
        }
        // After a panic, winit's loop of events cannot be run again in this process.
        if has_panicked {
            let Err(error) = restart_without_opengl(&causes[0]);
            causes.push(format!("a new start with wgpu failed: {error}"));
            return Err(OpenWindowError::NoRenderer(causes));
        }
        current = Renderer::Wgpu;
    }
}

/// Restarts the program with the same arguments, and tells it to skip OpenGL for the given `cause`.
fn restart_without_opengl(cause: &str) -> io::Result<Infallible> {
    let mut command = Command::new(std::env::current_exe()?);
    command
        .args(std::env::args_os().skip(1))
        .env(OPENGL_HAS_FAILED, cause);
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(&mut command));
    #[cfg(not(unix))]
    std::process::exit(command.status()?.code().unwrap_or(1))
}

pub fn set_full_screen(context: &egui::Context, is_on: bool) {
    context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(is_on));
}

/// Copies the `text` to the clipboard.
pub fn copy(context: &egui::Context, text: &str) {
    context.copy_text(text.into());
}

/// Returns whether the main input device is a touch screen, which is never assumed on a desktop.
pub fn is_touch_device() -> bool {
    false
}

/// Shows the system's dialog for opening a file, and blocks until it closes.
pub fn choose_to_open() -> Option<PathBuf> {
    rfd::FileDialog::new().pick_file()
}

/// Shows the system's dialog for saving a file with this suggested `name`, and blocks until it closes.
pub fn choose_to_save(name: &str) -> Option<PathBuf> {
    rfd::FileDialog::new().set_file_name(name).save_file()
}

enum RendererFault {
    /// The display itself failed, so no other renderer would help.
    Display(OpenWindowError),
    Panic(String),
    Other(String),
}

impl From<eframe::Error> for RendererFault {
    fn from(error: eframe::Error) -> Self {
        match error {
            eframe::Error::WinitEventLoop(EventLoopError::ExitFailure(_)) => {
                Self::Display(OpenWindowError::Disconnected)
            }
            eframe::Error::WinitEventLoop(error) => {
                // Its text begins with a place in the library's source.
                let text = error.to_string();
                let cause = text.rsplit(": ").next().unwrap_or_default();
                Self::Display(OpenWindowError::Unreachable(cause.into()))
            }
            eframe::Error::NoGlutinConfigs(..) => Self::Other("no driver was found".into()),
            error => Self::Other(error.to_string()),
        }
    }
}

/// Runs the window with one `renderer` until it is closed. Calls `opened` once the window exists.
fn run(app: &NewApp, renderer: Renderer, opened: impl FnOnce()) -> Result<(), RendererFault> {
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
        let app = app(&creation.egui_ctx);
        system::join_the_desktop(&creation.egui_ctx);
        Ok(app)
    });
    // The libraries answer some faults of a driver with a panic.
    match panic::catch_unwind(AssertUnwindSafe(|| {
        eframe::run_native("kgscope", options, create)
    })) {
        Ok(outcome) => Ok(outcome?),
        Err(panic) => Err(RendererFault::Panic(panic_message(&*panic).into())),
    }
}

/// Maximises the window on a small screen. On a projector of 720 or 768 lines, the desktop's bars would otherwise push
/// its foot off the screen.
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
