//! The program's version, licence notices, man pages, shell completions and desktop entry.

use std::process::Stdio;

use crate::shell::Shell;

#[test]
fn it_tells_its_version_and_the_notices_of_its_font_and_libraries() {
    let shell = Shell::new();
    assert_eq!(
        shell.ok("--version"),
        format!("kgscope {}\n", env!("CARGO_PKG_VERSION"))
    );
    let licences = shell.ok("licences");
    for holder in [
        "2003 by Bitstream",
        "Yevhenii Reizner",
        "WHATWG",
        "Cynthia Brewer",
    ] {
        assert!(licences.contains(holder), "{holder}");
    }
}

#[test]
fn each_command_has_a_man_page() {
    let shell = Shell::new();
    shell.ok("man-pages .");
    assert!(shell.read("kgscope.1").contains(r"kgscope\-sweep(1)"));
    assert!(shell.read("kgscope-sweep.1").contains(r"\-\-vary"));
    assert!(!shell.ok("completions bash").contains("man-pages"));
}

#[cfg(unix)]
#[test]
#[ignore = "needs bash, so only .ci/run runs it"]
fn bash_completes_commands_flags_and_ids() {
    let shell = Shell::new();
    shell.write("script", &shell.ok("completions bash"));
    for (line, expected) in [
        ("res", "resonances resonance"),
        ("symmetry --pre", "--present"),
        ("run --the", "--theta"),
        ("scan --method lr", "lr23 lr23-sym"),
        ("figure --plot spec", "spectrum"),
    ] {
        let ask = format!(
            r#"source ./script; COMP_WORDS=(kgscope {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _kgscope kgscope "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"; printf %s "${{COMPREPLY[*]}}""#
        );
        let output = std::process::Command::new("bash")
            .args(["-c", &ask])
            .current_dir(shell.path(""))
            .output()
            .unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
    }
}

#[test]
fn the_scripts_for_fish_and_zsh_avoid_what_those_cannot_follow() {
    let shell = Shell::new();
    assert!(shell.ok("completions fish").contains(" h= "));
    assert!(!shell.ok("completions fish").contains("h/help"));
    assert!(shell.ok("completions zsh").contains("case $line[1] in"));
    assert!(!shell.ok("completions zsh").contains("$line[2]"));
}

#[cfg(target_os = "linux")]
#[test]
fn help_that_cannot_be_written_is_a_failure() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Shell::new()
        .command("--help")
        .stdout(full)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"error: No space left"));
}

#[test]
fn no_command_minds_a_pipe_that_is_closed_from_the_start() {
    let shell = Shell::new();
    for arguments in [
        "--help",
        "licences",
        "completions zsh",
        "list f",
        "scene",
        "resonances",
        "converge",
        "run --t-end 1",
        "scan --points 2 --t-end 1",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = shell.command(arguments);
        command
            .stdin(Stdio::null())
            .stderr(writer.try_clone().unwrap())
            .stdout(writer);
        assert_eq!(command.status().unwrap().code(), Some(0), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_desktop_entry_starts_this_very_program_and_has_its_icon() {
    let shell = Shell::new();
    let output = shell
        .command("desktop-entry")
        .env("XDG_DATA_HOME", shell.path("data"))
        .output()
        .unwrap();
    assert!(output.status.success());
    let program = std::fs::canonicalize(env!("CARGO_BIN_EXE_kgscope")).unwrap();
    let entry = shell.read("data/applications/kgscope.desktop");
    assert!(entry.contains(&format!(
        "\nExec=\"{}\" %f\nIcon=kgscope\n",
        program.display()
    )));
    assert!(
        shell
            .read("data/icons/hicolor/scalable/apps/kgscope.svg")
            .starts_with("<svg")
    );
}
