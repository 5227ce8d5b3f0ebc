//! The program's desktop entry and icon, and the licences that it must show.

#[cfg(not(target_family = "wasm"))]
use std::io;
#[cfg(not(target_family = "wasm"))]
use std::path::{Path, PathBuf};

use crate::platform::IN_A_BROWSER;
#[cfg(not(target_family = "wasm"))]
use crate::platform::output::Output;

/// The application's id. Wayland finds the icon through the desktop entry of this name.
#[cfg(not(target_family = "wasm"))]
pub const APP_ID: &str = "kgscope";
#[cfg(not(target_family = "wasm"))]
pub const ICON: &str = include_str!("../../assets/icon.svg");
#[cfg(not(target_family = "wasm"))]
const ENTRY: &str = include_str!("../../assets/kgscope.desktop");

/// The licence notices of the program, its font and its libraries. `packaging/notices.py` generates both files.
pub const LICENCES: &str = if IN_A_BROWSER {
    include_str!("../../assets/licences-web.txt")
} else {
    include_str!("../../assets/licences.txt")
};
/// The separator between two notices in [`LICENCES`].
#[cfg(feature = "gui")]
pub const NOTICE_SEPARATOR: &str = "\n\n----------------------------------------\n\n";

/// Writes a desktop entry that starts `program`, and the icon, under the `data` folder. Returns the files.
#[cfg(not(target_family = "wasm"))]
pub fn install(data: &Path, program: &str) -> io::Result<[PathBuf; 2]> {
    let entry = ENTRY.replace("Exec=kgscope", &format!("Exec={}", quoted(program)));
    let files = [
        data.join(format!("applications/{APP_ID}.desktop")),
        data.join(format!("icons/hicolor/scalable/apps/{APP_ID}.svg")),
    ];
    for (file, text) in files.iter().zip([&entry, ICON]) {
        Output::create_with_folders(file)?.deliver(text.as_bytes())?;
    }
    Ok(files)
}

/// Quotes an `argument` for the `Exec` line of a desktop entry. It is escaped once within its quotes, and once more as
/// a value of the entry.
#[cfg(not(target_family = "wasm"))]
fn quoted(argument: &str) -> String {
    let escaped = argument.chars().map(|c| match c {
        '"' | '`' | '$' => format!(r"\\{c}"),
        '\\' => r"\\\\".into(),
        '%' => "%%".into(),
        '\n' => r"\n".into(),
        _ => c.into(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_is_quoted_as_the_desktop_entry_specification_says() {
        assert_eq!(super::quoted(r"/a b/$c\100%"), r#""/a b/\\$c\\\\100%%""#);
    }
}
