//! Typed schemes go through every command, and travel in scenes, links and figures.

use crate::shell::{Shell, column, numbers};

/// Returns a shell with the text of Lie splitting in `kick.txt`, and one with a slider in `shared.txt`.
fn shell_with_schemes() -> Shell {
    let shell = Shell::new();
    shell.write("kick.txt", &shell.ok("scheme lie"));
    shell.write(
        "shared.txt",
        "parameter a = 1/2\nq_new, P = flow(h, q, p + a*h*g(q))\np_new = P + (1 - a)*h*g(q_new)\n",
    );
    shell
}

#[test]
fn a_scheme_is_added_to_the_methods_or_chosen_among_them() {
    let shell = shell_with_schemes();
    assert_eq!(
        shell.ok("properties --scheme kick.txt --scheme shared.txt"),
        "method,order,symmetric,symplectic,evaluations\nslr,2,yes,,1\nlr23,2,no,no,2\nkick,1,no,yes,1\nshared,2,yes,yes,1\n"
    );
    let chosen = shell
        .ok("properties --scheme kick.txt --scheme shared.txt --method shared,strang --set a=0.6");
    assert_eq!(column(&chosen, "method"), ["shared", "deuflhard"]);
    assert_eq!(column(&chosen, "symmetric"), ["no", "yes"]);
}

#[test]
fn every_experiment_gives_a_scheme_what_it_gives_the_equal_method() {
    let shell = shell_with_schemes();
    for (command, name) in [
        ("run --t-end 5", "energy_error"),
        ("run --t-end 2 --dim 2 --f phi4", "energy"),
        ("converge --theta 3", "error"),
        ("scan --t-end 10 --points 9", "max_energy_error"),
        (
            "sweep --t-end 10 --vary amplitude=0.1,1 --f cubic",
            "max_energy_error",
        ),
        ("resonances --h-min 0.3 --h-max 0.9", "growth_rate"),
    ] {
        let [ours, theirs] = ["shared", "deuflhard"].map(|id| {
            let table = shell.ok(&format!(
                "{command} --n 16 --scheme shared.txt --method {id}"
            ));
            let cells = column(&table, name).into_iter();
            cells
                .filter_map(|cell| cell.parse().ok())
                .collect::<Vec<f64>>()
        });
        assert!(ours.len() > 1, "{command}");
        assert_eq!(ours.len(), theirs.len(), "{command}");
        for (ours, theirs) in ours.iter().zip(theirs) {
            assert!(
                (ours - theirs).abs() <= 1e-11 + 1e-9 * theirs.abs(),
                "{command}: {ours}, {theirs}"
            );
        }
    }
}

#[test]
fn a_sweep_varies_a_schemes_parameter() {
    let shell = shell_with_schemes();
    let sweep = |flags: &str| {
        numbers(
            &shell.ok(&format!("sweep --n 16 --t-end 10 {flags}")),
            "max_energy_error",
        )
    };
    let ours = sweep("--scheme shared.txt --method shared --vary set.a=0.5,1");
    for (ours, theirs) in ours
        .iter()
        .zip(["strang", "lie"].map(|id| sweep(&format!("--method {id} --vary h=0.1"))[0]))
    {
        assert!((ours / theirs - 1.0).abs() < 1e-9);
    }
}

#[test]
fn scenes_links_and_figures_hold_the_text() {
    let shell = shell_with_schemes();
    shell.write(
        "ma méthode (2).txt",
        "# '''\"\"\"\\ </svg> ]]>\nq_new, p_new = erkn(h, q, p)",
    );
    let flags =
        "--scheme shared.txt --scheme kick.txt --method shared,slr --set a=0.3 --n 16 --t-end 3";
    let mut command = shell.command(&format!("scene {flags} --out first.toml --scheme"));
    assert!(
        command
            .arg("ma méthode (2).txt")
            .status()
            .unwrap()
            .success()
    );
    let table = shell.ok(&format!("run {flags}"));
    shell.ok("figure first.toml --out figure.svg");
    for file in ["shared.txt", "kick.txt"] {
        std::fs::remove_file(shell.path(file)).unwrap();
    }
    assert_eq!(shell.ok("scene first.toml"), shell.read("first.toml"));
    for source in [
        "first.toml",
        "figure.svg",
        shell.ok("link first.toml").trim(),
    ] {
        assert_eq!(shell.ok(&format!("run {source}")), table);
        assert!(shell.ok(&format!("scene {source}")).contains("</svg> ]]>"));
    }
}

#[test]
fn a_bad_scheme_is_refused_with_its_cause_and_nothing_is_lost() {
    let shell = shell_with_schemes();
    shell.write("bad.txt", "c = cos(xi)\nq_new = c*q*p\n");
    shell.write("lie.txt", &shell.read("kick.txt"));
    shell.write("other.txt", &shell.read("shared.txt").replace("1/2", "1"));
    shell.write("bad.toml", "scheme.mine = 'q_new = q'");
    for (arguments, cause) in [
        (
            "run --scheme bad.txt",
            "bad.txt: on line 2, two fields are multiplied",
        ),
        (
            "run --scheme bad.txt",
            "\n    q_new = c*q*p\n            ^^^^^",
        ),
        ("run --scheme missing.txt", "missing.txt"),
        ("run --scheme lie.txt", "such as my-lie"),
        (
            "run --scheme kick.txt --scheme ./kick.txt",
            "two files have the stem kick",
        ),
        (
            "run --scheme shared.txt --scheme other.txt",
            "give the parameter a different values",
        ),
        ("run --scheme kick.txt --out kick.txt", "would be lost"),
        (
            "run bad.toml",
            "in the scheme “mine”, on line 1, the step ends without setting p_new",
        ),
        ("scheme numerov", "not a known method"),
    ] {
        shell.run(arguments).assert_refused(cause);
    }
    assert_eq!(shell.read("kick.txt"), shell.read("lie.txt"));
}

#[test]
fn a_schemes_parameter_does_not_change_a_force_that_has_the_same_letter() {
    let shell = shell_with_schemes();
    let run = "run --f=-a*sin(u) --method slr --n 16 --t-end 2";
    assert_eq!(
        shell.ok(&format!("{run} --scheme shared.txt")),
        shell.ok(run)
    );
}

#[test]
fn theory_names_what_goes_wrong_with_a_scheme() {
    let shell = Shell::new();
    for id in ["imex", "leapfrog"] {
        shell.write(&format!("{id}.txt"), &shell.ok(&format!("scheme {id}")));
    }
    shell.write(
        "euler.txt",
        "q_new = q + h*p\np_new = p + h*(g(q) - omega^2*q)",
    );
    for (id, command, words) in [
        (
            "imex",
            "resonances --h-min 1.9 --h-max 2.3",
            "unstable at every h above 2.01",
        ),
        (
            "leapfrog",
            "figure --plot energy --t-end 20 --out e.svg",
            "mode 0 a parasitic multiplier of size 1.10",
        ),
        (
            "euler",
            "figure --plot energy --t-end 100 --out e.svg",
            "and its modes grow at any h",
        ),
    ] {
        let said = shell
            .run(&format!("{command} --scheme {id}.txt --method {id}"))
            .err;
        assert!(said.contains(words), "{said}");
    }
}
