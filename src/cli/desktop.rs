//! `kgscope desktop-entry`: the program's entry in a Linux desktop's menu.

use clap::Args;

use super::failure::Failure;
use super::print_stderr;
use crate::platform::desktop;

const EXAMPLES: &str = "\
Examples:
  kgscope desktop-entry
  XDG_DATA_HOME=/usr/local/share kgscope desktop-entry    # for every user";

/// Put this program, with its icon, in the menu of a Linux desktop
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {}

pub fn execute() -> Result<(), Failure> {
    if cfg!(any(windows, target_os = "macos")) {
        return Err(Failure::system(
            "this system has no desktop entries; make a shortcut to the program",
        ));
    }
    let folders =
        directories::BaseDirs::new().ok_or_else(|| Failure::system("there is no home folder"))?;
    let program = std::env::current_exe()?;
    let program = program
        .to_str()
        .ok_or_else(|| Failure::system("the program's path is not UTF-8, as an entry must be"))?;
    for file in desktop::install(folders.data_dir(), program)? {
        print_stderr(&format!("wrote {}", file.display()));
    }
    Ok(())
}
