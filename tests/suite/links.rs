//! `kgscope link`, and links in the place of a scene.

use std::fs;

use crate::shell::Shell;

const BASE: &str = "https://example.org/kgscope/";

#[test]
fn a_link_gives_the_run_of_its_flags_bit_for_bit_and_flags_override_it() {
    let shell = Shell::new();
    shell.ok("run --n 24 --length 7.3 --t-end 1 --state start.csv");
    for flags in [
        "--f sine",
        "--initial start.csv --f -a*u^5 --set a=1/3 --h pi/31",
        "--dim 2 --n 6 --f phi4",
        "lecture --stage 3",
    ] {
        let link = shell.ok(&format!("link {flags} --t-end 2 --base {BASE}"));
        assert!(link.starts_with(&format!("{BASE}#kg1.")));
        assert_eq!(
            shell.ok(&format!("run {link}")),
            shell.ok(&format!("run {flags} --t-end 2"))
        );
        assert_eq!(
            shell.ok(&format!("run {link} --h 0.3")),
            shell.ok(&format!(
                "run {} --t-end 2 --h 0.3",
                flags.replace("--h pi/31", "")
            ))
        );
        assert_eq!(shell.ok(&format!("link {link} --base {link}")), link);
    }
}

#[test]
fn the_site_is_the_preferred_one_or_else_the_single_file() {
    let shell = Shell::new();
    let alone = shell.run("link");
    assert!(alone.out.starts_with("kgscope.html#kg1."));
    assert!(alone.err.contains("--base"));
    assert_eq!(shell.ok(&format!("scene {}", alone.out)), shell.ok("scene"));
    fs::create_dir(shell.path("home")).unwrap();
    shell.write("home/preferences.toml", &format!("site = \"{BASE}\""));
    assert!(shell.ok("link").starts_with(BASE));
}

#[test]
fn a_bad_link_or_base_and_too_many_data_are_refused_with_the_cause() {
    let shell = Shell::new();
    shell.ok("run --n 4096 --t-end 0.1 --method slr --state large.csv");
    let link = shell.ok(&format!("link --f sine --base {BASE}"));
    for (arguments, cause) in [
        (
            &*format!("run {}", &link[..link.len() - 12]),
            "cut short or damaged",
        ),
        (&format!("run {BASE}"), "holds no scene"),
        (
            &format!("figure {BASE}#kg7.AAAA --plot wave --out a.svg"),
            "has version 7",
        ),
        (
            "link --base example.org",
            "--base: “example.org” is not a whole address",
        ),
        ("link --initial large.csv", "pass on a file instead"),
    ] {
        let outcome = shell.run(arguments);
        outcome.assert_refused(cause);
        assert!(outcome.out.is_empty(), "{arguments}: {}", outcome.err);
    }
}
