//! On Windows, this is a console program, so that a shell waits for a command and shows what it prints.
//! A double click therefore brings a console, which the window gives up.

use std::sync::LazyLock;

use eframe::{EventLoopBuilder, UserEvent};
use windows_sys::Win32::System::Console::{
    FreeConsole, GetConsoleProcessList, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE,
    SetStdHandle,
};

use crate::platform::window::OpenError;

pub const GRAPHICS_ADVICE: &str =
    "It needs OpenGL 2, Vulkan or Direct3D 12; update the graphics driver.";

static HAS_LEFT_THE_CONSOLE: LazyLock<bool> = LazyLock::new(leave_a_console_of_our_own);

#[expect(clippy::unnecessary_wraps, reason = "on other systems it can fail")]
pub fn prepare() -> Result<(), OpenError> {
    LazyLock::force(&HAS_LEFT_THE_CONSOLE);
    Ok(())
}

pub fn set_up_events(_: &mut EventLoopBuilder<UserEvent>) {}

/// Tells a failure in a box, if no console will stay to show it.
pub fn alert(cause: &str) {
    if *HAS_LEFT_THE_CONSOLE {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("kgscope")
            .set_description(cause)
            .show();
    }
}

#[expect(unsafe_code, reason = "the standard library has no calls for consoles")]
fn leave_a_console_of_our_own() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the list has room for the two ids that are asked for. The console's handles are closed with
    // it and their numbers used again, so they are cleared; the standard library takes that as no stream.
    unsafe {
        let has_left = GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 && FreeConsole() != 0;
        if has_left {
            for stream in [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE] {
                SetStdHandle(stream, std::ptr::null_mut());
            }
        }
        has_left
    }
}
