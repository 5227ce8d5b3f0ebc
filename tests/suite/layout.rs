//! Checks the source against the rules of docs/architecture.md: which way imports go, who may reach the system,
//! and how large a folder may be.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use kgscope::internals::KEYS;

/// The folders of `src`, lowest first. Each may import only from those before it.
const LAYERS: [&str; 10] = [
    "platform", "numerics", "problem", "analysis", "settings", "figures", "formats", "worker",
    "ui", "cli",
];

/// The path of a module, such as `["ui", "lab", "view"]`.
type Module = Vec<String>;

/// Splits a path such as `ui::lab::view` into its parts.
fn module(path: &str) -> Module {
    path.split("::")
        .filter(|part| !part.is_empty())
        .map(String::from)
        .collect()
}

/// Returns the source text of every module in the folders of `src`, without the tests.
fn sources() -> BTreeMap<Module, String> {
    fn gather(path: &Path, mut module: Module, found: &mut BTreeMap<Module, String>) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        module.extend((name != "mod").then(|| name.into()));
        if name == "tests" {
            return;
        }
        if path.is_dir() {
            for entry in fs::read_dir(path).unwrap() {
                gather(&entry.unwrap().path(), module.clone(), found);
            }
        } else {
            let text = fs::read_to_string(path).unwrap();
            found.insert(module, text.split("mod tests {").next().unwrap().into());
        }
    }
    let mut found = BTreeMap::new();
    for path in fs::read_dir("src")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir())
    {
        gather(&path, Vec::new(), &mut found);
    }
    found
}

/// Returns `text` without its comment lines.
fn without_comments(text: &str) -> String {
    text.lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect::<Vec<_>>()
        .join("\n")
}

/// Returns the paths in `text` that follow the prefix `start`. A list in braces gives one path for each of its names.
fn paths(text: &str, start: &str) -> Vec<Module> {
    let is_in_a_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
    let mut paths = Vec::new();
    for rest in without_comments(text).split(start).skip(1) {
        let (path, rest) = rest.split_at(rest.find(|c| !is_in_a_path(c)).unwrap_or(rest.len()));
        let list = rest
            .strip_prefix('{')
            .and_then(|rest| rest.split('}').next());
        paths.extend(
            list.unwrap_or("")
                .split(',')
                .map(|name| module(&format!("{path}{}", name.trim()))),
        );
    }
    paths.retain(|path| !path.is_empty());
    paths
}

/// Returns every pair of a module and a module that it imports from.
fn imports() -> BTreeSet<(Module, Module)> {
    let sources = sources();
    let mut exported = BTreeMap::new();
    let root = (&Vec::new(), &include_str!("../../src/lib.rs").to_owned());
    for (parent, text) in sources.iter().chain([root]) {
        for path in paths(text, "\npub use ") {
            exported.insert(
                [parent, &path[path.len() - 1..]].concat(),
                [&parent[..], &path].concat(),
            );
        }
    }
    let mut imports = BTreeSet::new();
    for (from, text) in &sources {
        let siblings = paths(text, "super::")
            .into_iter()
            .map(|path| [&from[..from.len() - 1], &path].concat());
        for path in paths(text, "crate::").into_iter().chain(siblings) {
            // Follow the re-exports of `lib.rs` and of the folder to the file that defines the item.
            let source = |path: &Module| {
                let source = (1..=path.len()).find_map(|length| exported.get(&path[..length]));
                source.filter(|source| *source != path).cloned()
            };
            let mut to = std::iter::successors(Some(path.clone()), source)
                .last()
                .unwrap();
            while !sources.contains_key(&to) {
                assert!(
                    to.pop().is_some(),
                    "{from:?} imports {path:?}, which is in no folder"
                );
            }
            imports.insert((from.clone(), to));
        }
    }
    assert!(imports.contains(&(module("cli::run"), module("analysis::run::compute"))));
    imports
}

#[test]
fn each_folder_imports_only_from_those_before_it() {
    let rank = |module: &Module| {
        LAYERS
            .iter()
            .position(|layer| *layer == module[0])
            .expect("every folder is a layer")
    };
    for (from, to) in imports() {
        assert!(rank(&to) <= rank(&from), "{from:?} imports {to:?}");
    }
}

#[test]
fn no_files_or_folders_beside_each_other_import_in_a_circle() {
    // A module and those inside it may import each other.
    let as_siblings = |(from, to): (Module, Module)| {
        let shared = from.iter().zip(&to).position(|(one, other)| one != other)?;
        Some((from[..=shared].to_vec(), to[..=shared].to_vec()))
    };
    let mut edges: BTreeSet<_> = imports().into_iter().filter_map(as_siblings).collect();
    // A module that imports nothing, or that nothing imports, is on no cycle, so its edges can go.
    loop {
        let (importing, imported): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| imported.contains(from) && importing.contains(to));
        if edges.len() == before {
            break;
        }
    }
    assert!(edges.is_empty(), "{edges:?}");
}

#[test]
fn only_platform_and_cli_reach_the_system() {
    let system = [
        "std::fs",
        "std::thread",
        "std::env",
        "std::process",
        "time::Instant",
        "SystemTime",
        "rayon::",
        "sysinfo::",
        "tempfile::",
        "directories::",
        ".exists()",
        ".is_file()",
        ".is_dir()",
    ];
    for (module, text) in sources()
        .iter()
        .filter(|(module, _)| !["platform", "cli"].contains(&&*module[0]))
    {
        let names_the_clock = paths(text, "std::time::").contains(&self::module("Instant"));
        let found = system
            .iter()
            .find(|name| without_comments(text).contains(*name));
        assert!(found.is_none(), "{module:?} uses {found:?}");
        assert!(!names_the_clock, "{module:?} uses std::time::Instant");
    }
}

#[test]
fn each_file_says_what_it_is_for_and_no_folder_is_crowded() {
    let sources = sources();
    for (module, text) in &sources {
        let first = text.lines().next().unwrap();
        assert!(
            first.starts_with("//! "),
            "the first line of {module:?} is no whole sentence"
        );
        assert!(
            first.ends_with(['.', ':']),
            "the first line of {module:?} is no whole sentence"
        );
        let inside = sources
            .keys()
            .filter(|other| other[..other.len() - 1] == module[..]);
        assert!(inside.count() <= 20, "{module:?} has more than 20 files");
    }
}

#[test]
fn each_setting_has_a_control_in_the_window() {
    // In `commands`, a `Key` is one of the keyboard.
    let window = sources()
        .into_iter()
        .filter(|(module, _)| module[0] == "ui" && *module != self::module("ui::commands"));
    let named: Vec<Module> = window.flat_map(|(_, text)| paths(&text, "Key::")).collect();
    for key in KEYS {
        assert!(
            named.contains(&module(&format!("{key:?}"))),
            "nothing in src/ui shows Key::{key:?}"
        );
    }
}
