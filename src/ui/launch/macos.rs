//! On macOS, all that the window needs is part of the system.

pub const GRAPHICS_ADVICE: &str = "It needs a desktop session, with OpenGL or Metal.";

pub fn around_the_window(window: impl FnOnce() -> Result<(), String>) -> Result<(), String> {
    window()
}
