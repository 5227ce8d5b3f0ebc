//! On Windows, this is a console program, so that a shell waits for a command and shows what it prints.
//! A double click therefore brings a console, which the window gives up.

use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

pub const GRAPHICS_ADVICE: &str =
    "It needs OpenGL 2, Vulkan or Direct3D 12; update the graphics driver.";

/// With no console left, a failure is told in a box.
pub fn around_the_window(window: impl FnOnce() -> Result<(), String>) -> Result<(), String> {
    let has_left = leave_a_console_of_our_own();
    window().inspect_err(|cause| {
        if has_left {
            rfd::MessageDialog::new()
                .set_level(rfd::MessageLevel::Error)
                .set_title("kgscope")
                .set_description(cause)
                .show();
        }
    })
}

#[expect(unsafe_code, reason = "the standard library has no calls for consoles")]
fn leave_a_console_of_our_own() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the list has room for the two ids that are asked for. Without a console, the standard
    // library's streams drop or refuse what is written to them.
    unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 && FreeConsole() != 0 }
}
