//! On Windows, a program is linked either with a console or without one.
//!
//! Cargo links this one with a console, so that a shell waits for a command. A double click then brings a console, which
//! the window gives up. `packaging/windows` links it without, and adds a launcher whose console it joins.

use std::io;
use std::os::windows::io::AsRawHandle;

use eframe::{EventLoopBuilder, UserEvent};
use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_UNKNOWN, GetFileType};
use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, FreeConsole, GetConsoleMode, GetConsoleProcessList,
    GetStdHandle, STD_ERROR_HANDLE, STD_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};

use crate::platform::window::OpenWindowError;

pub const GRAPHICS_ADVICE: &str =
    "It needs OpenGL 2, Vulkan or Direct3D 12; update the graphics driver.";

const STREAMS: [STD_HANDLE; 3] = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE];

#[expect(clippy::unnecessary_wraps, reason = "on other systems it can fail")]
pub fn prepare() -> Result<(), OpenWindowError> {
    leave_a_console_of_our_own();
    Ok(())
}

pub fn set_up_events(_: &mut EventLoopBuilder<UserEvent>) {}

pub fn join_the_desktop(_: &egui::Context) {}

pub fn takes_dropped_files() -> bool {
    true
}

/// Does nothing, since every way of quitting already asks the window first.
pub fn note_unsaved_work(_: &egui::Context, _is_under_way: bool) {}

/// Shows an error in a message box, if no console will stay open to show it.
pub fn alert(cause: &str) {
    leave_a_console_of_our_own();
    if io::stderr().as_raw_handle().is_null() {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("kgscope")
            .set_description(cause)
            .show();
    }
}

/// Attaches to the console of the parent process. Does nothing if the program has a console already, or its parent has
/// none.
#[expect(unsafe_code, reason = "the standard library has no calls for consoles")]
pub fn join_the_callers_console() {
    // SAFETY: these calls take no pointers, and the only handles that are set are those that the process was given.
    unsafe {
        let given =
            STREAMS.map(|stream| is_redirected(stream).then(|| (stream, GetStdHandle(stream))));
        AttachConsole(ATTACH_PARENT_PROCESS);
        // Joining may replace a stream that was sent to a file or a pipe.
        for (stream, handle) in given.into_iter().flatten() {
            SetStdHandle(stream, handle);
        }
    }
}

/// Closes the console if no other process shares it, as after a double click.
#[expect(unsafe_code, reason = "the standard library has no calls for consoles")]
fn leave_a_console_of_our_own() {
    let mut processes = [0; 2];
    // SAFETY: the list has room for the two ids that are asked for. The console's handles are closed with
    // it and their numbers used again, so they are cleared; the standard library takes that as no stream.
    unsafe {
        if GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 {
            let on_the_console = STREAMS.map(|stream| (!is_redirected(stream)).then_some(stream));
            FreeConsole();
            for stream in on_the_console.into_iter().flatten() {
                SetStdHandle(stream, std::ptr::null_mut());
            }
        }
    }
}

/// Returns whether a standard `stream` goes to a file, a pipe or NUL.
#[expect(unsafe_code, reason = "the standard library has no calls for consoles")]
fn is_redirected(stream: STD_HANDLE) -> bool {
    // SAFETY: these calls only ask, and the last two answer for a missing handle too.
    unsafe {
        let handle = GetStdHandle(stream);
        GetFileType(handle) != FILE_TYPE_UNKNOWN && GetConsoleMode(handle, &mut 0) == 0
    }
}
