//! On Linux and the BSDs, the window loads the desktop's libraries as it starts, and some may be missing.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;

use eframe::{EventLoopBuilder, UserEvent};
use itertools::Itertools;
use winit::platform::x11::EventLoopBuilderExtX11;

use crate::platform::window::{OpenWindowError, portal};

pub const GRAPHICS_ADVICE: &str =
    "It needs a driver for OpenGL or Vulkan. These packages draw even with no graphics card:
  Debian, Ubuntu: libgl1 libegl1 libgl1-mesa-dri
  Fedora: mesa-libGL mesa-libEGL mesa-dri-drivers";

/// A shared library, and the packages that provide it.
struct Library {
    file: &'static str,
    debian: &'static str,
    fedora: &'static str,
}

const KEYBOARD: Library = Library {
    file: "libxkbcommon.so.0",
    debian: "libxkbcommon0",
    fedora: "libxkbcommon",
};
const WAYLAND: &[Library] = &[
    Library {
        file: "libwayland-client.so.0",
        debian: "libwayland-client0",
        fedora: "libwayland-client",
    },
    KEYBOARD,
];
const X11: &[Library] = &[
    Library {
        file: "libX11.so.6",
        debian: "libx11-6",
        fedora: "libX11",
    },
    Library {
        file: "libX11-xcb.so.1",
        debian: "libx11-xcb1",
        fedora: "libX11-xcb",
    },
    Library {
        file: "libXcursor.so.1",
        debian: "libxcursor1",
        fedora: "libXcursor",
    },
    Library {
        file: "libXi.so.6",
        debian: "libxi6",
        fedora: "libXi",
    },
    KEYBOARD,
    Library {
        file: "libxkbcommon-x11.so.0",
        debian: "libxkbcommon-x11-0",
        fedora: "libxkbcommon-x11",
    },
];

/// Returns an environment variable, unless it is unset or empty.
fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

/// Whether the window uses Wayland. A terminal can outlive its compositor, or carry `WAYLAND_DISPLAY` to another
/// machine, so X11 is used if it is available and the Wayland socket is missing.
static USES_WAYLAND: LazyLock<bool> = LazyLock::new(|| {
    let is_there = |name| {
        PathBuf::from(variable("XDG_RUNTIME_DIR").unwrap_or_default())
            .join(name)
            .exists()
    };
    variable("WAYLAND_SOCKET").is_some()
        || variable("WAYLAND_DISPLAY")
            .is_some_and(|name| is_there(name) || variable("DISPLAY").is_none())
});

/// Returns whether files can be dropped on the window. On Wayland, winit reports no drops.
pub fn takes_dropped_files() -> bool {
    !*USES_WAYLAND
}

/// Does nothing, since every way of quitting already asks the window first.
pub fn note_unsaved_work(_: &egui::Context, _is_under_way: bool) {}

/// Makes the window follow the desktop's light or dark theme.
pub fn join_the_desktop(context: &egui::Context) {
    portal::follow_the_theme(context);
}

pub fn set_up_events(builder: &mut EventLoopBuilder<UserEvent>) {
    if !*USES_WAYLAND {
        builder.with_x11();
    }
}

/// Fails unless there is a display, with the libraries to speak to it.
pub fn prepare() -> Result<(), OpenWindowError> {
    let needed = if *USES_WAYLAND {
        WAYLAND
    } else if variable("DISPLAY").is_some() {
        X11
    } else {
        return Err(OpenWindowError::NoDisplay);
    };
    check(needed)
}

/// Fails with the names and the packages of the `needed` libraries that cannot be loaded.
fn check(needed: &[Library]) -> Result<(), OpenWindowError> {
    let missing: Vec<&Library> = needed
        .iter()
        .filter(|library| !loads(library.file))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    Err(OpenWindowError::MissingLibraries {
        files: missing.iter().map(|library| library.file).join(" "),
        debian: missing.iter().map(|library| library.debian).join(" "),
        fedora: missing.iter().map(|library| library.fedora).join(" "),
    })
}

/// Returns whether the dynamic loader can load this library.
#[expect(unsafe_code, reason = "only the loader knows where it will look")]
fn loads(file: &str) -> bool {
    // The BSDs number their libraries differently.
    let unnumbered = file.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    // SAFETY: loading runs a library's initialisers. These are the ones that the window is about to run,
    // and the library is never unloaded.
    [file, unnumbered].into_iter().any(|name| {
        unsafe { libloading::Library::new(name) }
            .map(std::mem::forget)
            .is_ok()
    })
}

#[cfg(test)]
mod tests {
    use super::Library;

    #[test]
    fn only_the_missing_libraries_are_named_with_their_packages() {
        let needed = [
            Library {
                file: "libc.so.6",
                debian: "libc6",
                fedora: "glibc",
            },
            Library {
                file: "libnowhere.so.3",
                debian: "libnowhere3",
                fedora: "nowhere",
            },
        ];
        assert_eq!(
            super::check(&needed).unwrap_err().to_string(),
            "the window cannot load libnowhere.so.3. Install:\n  Debian, Ubuntu: libnowhere3\n  Fedora: nowhere"
        );
    }
}
