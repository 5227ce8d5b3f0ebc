//! What the window needs on macOS: a working directory, and a way to intercept Quit.
//!
//! Quit, in the menu or the Dock, ends the program without asking the window, unless the application's delegate objects.

use std::env;
use std::sync::Mutex;

use eframe::{EventLoopBuilder, UserEvent};
use egui::{Context, ViewportCommand};
use objc2::runtime::{AnyObject, Imp, Sel};
use objc2::{class, ffi, msg_send, sel};

use crate::platform::threads::lock;
use crate::platform::window::OpenWindowError;

pub const GRAPHICS_ADVICE: &str = "It needs a desktop session, with OpenGL or Metal.";

/// The window, while it has work that quitting would lose.
static BUSY_WINDOW: Mutex<Option<Context>> = Mutex::new(None);

#[expect(clippy::unnecessary_wraps, reason = "on other systems it can fail")]
pub fn prepare() -> Result<(), OpenWindowError> {
    // The Finder starts a program in the root folder, where the dialogs could save nothing.
    if env::current_dir().is_ok_and(|folder| folder.parent().is_none()) {
        let _ = env::home_dir().map(env::set_current_dir);
    }
    Ok(())
}

pub fn set_up_events(_: &mut EventLoopBuilder<UserEvent>) {}

pub fn takes_dropped_files() -> bool {
    true
}

/// Records whether there is unsaved work. While there is, Quit only asks the window to close. At other times Quit must
/// not be cancelled, since that would also cancel a logout.
pub fn note_unsaved_work(context: &Context, is_under_way: bool) {
    *lock(&BUSY_WINDOW) = is_under_way.then(|| context.clone());
}

/// Adds `applicationShouldTerminate:`, the method that answers Quit, to winit's application delegate.
#[expect(unsafe_code, reason = "winit has no call for this")]
pub fn join_the_desktop(_: &Context) {
    type Method = extern "C-unwind" fn(*mut AnyObject, Sel, *mut AnyObject) -> usize;
    // SAFETY: this is the main thread, and the messages are NSApplication's. The method has the signature that its
    // selector requires, and that the string of types spells.
    unsafe {
        let application: *mut AnyObject = msg_send![class!(NSApplication), sharedApplication];
        let delegate: *mut AnyObject = msg_send![application, delegate];
        if let Some(delegate) = delegate.as_ref() {
            ffi::class_addMethod(
                std::ptr::from_ref(delegate.class()).cast_mut(),
                sel!(applicationShouldTerminate:),
                std::mem::transmute::<Method, Imp>(should_terminate),
                c"Q@:@".as_ptr(),
            );
        }
    }
}

extern "C-unwind" fn should_terminate(_: *mut AnyObject, _: Sel, _: *mut AnyObject) -> usize {
    const CANCEL: usize = 0;
    const NOW: usize = 1;
    let busy = lock(&BUSY_WINDOW).clone();
    busy.map_or(NOW, |window| {
        window.send_viewport_cmd(ViewportCommand::Close);
        CANCEL
    })
}
