//! On macOS, all that the window needs is part of the system.

use eframe::{EventLoopBuilder, UserEvent};
use winit::platform::macos::EventLoopBuilderExtMacOS;

use crate::platform::window::OpenError;

pub const GRAPHICS_ADVICE: &str = "It needs a desktop session, with OpenGL or Metal.";

#[expect(clippy::unnecessary_wraps, reason = "on other systems it can fail")]
pub fn prepare() -> Result<(), OpenError> {
    Ok(())
}

/// The default menu's Quit would end the program without asking the window.
pub fn set_up_events(builder: &mut EventLoopBuilder<UserEvent>) {
    builder.with_default_menu(false);
}
