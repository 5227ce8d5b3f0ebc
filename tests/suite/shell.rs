//! Runs the built program, and reads its tables.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// A temporary folder in which to run the built program, with no display.
pub struct Shell(TempDir);

/// The exit code, standard output and standard error of a finished command.
pub struct CommandOutput {
    /// The arguments of the command, for failure messages.
    arguments: String,
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl CommandOutput {
    /// Asserts that the command was refused as bad input, with exit code 2 and a message that contains `cause`.
    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        let Self { arguments, err, .. } = self;
        assert_eq!(self.code, 2, "{arguments}: {err}");
        assert!(err.contains(cause), "{arguments}: no “{cause}” in {err}");
    }
}

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Prepares a command of the program, with `arguments` split at whitespace and `KGSCOPE_HOME` inside the folder.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kgscope"));
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0);
        command
            .env("KGSCOPE_HOME", self.path("home"))
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
    }

    /// Runs the program to its end, whatever its exit code.
    pub fn run(&self, arguments: &str) -> CommandOutput {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        CommandOutput {
            arguments: arguments.into(),
            code: output.status.code().unwrap(),
            out,
            err,
        }
    }

    /// Runs the program, asserts that it succeeds, and returns its standard output.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, 0, "{}", outcome.err);
        outcome.out
    }

    /// Returns the path of the file `name` in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }
}

/// Returns the cells of the column `name` of a CSV table. Quoted commas are not supported.
pub fn column<'a>(table: &'a str, name: &str) -> Vec<&'a str> {
    let index = table
        .lines()
        .next()
        .unwrap()
        .split(',')
        .position(|header| header == name)
        .unwrap();
    table
        .lines()
        .skip(1)
        .map(|line| line.split(',').nth(index).unwrap())
        .collect()
}

/// Parses the column `name` of a CSV table as numbers.
pub fn numbers(table: &str, name: &str) -> Vec<f64> {
    column(table, name)
        .iter()
        .map(|cell| cell.parse().unwrap())
        .collect()
}

/// Returns the text elements of an SVG picture, one on each line, without the markup of their mathematics.
pub fn words_in(svg: &str) -> String {
    let document = resvg::usvg::roxmltree::Document::parse(svg).unwrap();
    let elements = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    let line = |element: resvg::usvg::roxmltree::Node| {
        let parts = element
            .descendants()
            .filter(resvg::usvg::roxmltree::Node::is_text);
        parts
            .filter_map(|part| part.text())
            .chain(["\n"])
            .collect::<String>()
    };
    elements.map(line).collect()
}
