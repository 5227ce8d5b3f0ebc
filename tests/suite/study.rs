//! The command `converge`.

use crate::shell::Shell;

#[test]
fn in_a_weaker_norm_the_classical_method_keeps_its_order() {
    let flags = "--method slr,lr23,ti00 --amplitude 1 --theta 1 --n 2048 --h-list 1/4,1/8,1/16,1/32,1/64,1/128,1/256";
    let shell = Shell::new();
    let said = shell.run(&format!("converge {flags} --norm 0")).err;
    for order in [
        "slr: fitted order 2.01",
        "lr23: fitted order 2.03",
        "ti00: fitted order 1.92",
    ] {
        assert!(said.contains(order), "{said}");
    }
    shell.ok("figure --plot convergence --n 16 --norm 0 --out a.svg");
    let picture = shell.read("a.svg");
    assert!(crate::shell::words_in(&picture).contains("L2 × H−1"));
    assert!(shell.ok("scene a.svg").contains("norm = 0"));
    assert_eq!(shell.run("converge --norm 9").code, 2);
}

#[test]
fn runs_that_cannot_end_together_are_warned_of_with_steps_that_can() {
    let converge = |list: &str| {
        Shell::new()
            .run(&format!("converge --theta 10 --h-list {list}"))
            .err
    };
    let said = converge("0.3,0.15,0.075");
    assert!(
        said.starts_with("warning: The runs end at different times, from t = 1.05 to 1.2"),
        "{said}"
    );
    assert!(said.contains("--h-list 1/3,1/7,1/13\n"), "{said}");
    let said = converge("1/3,1/7,1/13");
    assert!(!said.contains("warning"), "{said}");
    assert!(said.contains("slr: fitted order 2.0"), "{said}");
    // These two end together, though late; and two steps that are close must stay two.
    assert!(!converge("0.3,0.6").contains("warning"));
    assert!(converge("0.1,0.08 --t-end 2pi").contains("--h-list 2pi/63,2pi/79\n"));
    assert!(converge("0.3,0.31").contains("--h-list 1/3,1/4\n"));
}
