//! The lessons, as the commands open them.

use kgscope::internals::Document;

use crate::shell::Shell;

#[test]
fn a_lesson_is_named_by_its_id_or_its_file_and_each_stage_builds_on_the_top() {
    let shell = Shell::new();
    assert_eq!(shell.ok("list lessons").lines().count(), 15);
    assert_eq!(
        shell.ok("run verlet --stage 2 --t-end 1"),
        shell.ok("run --method slr,verlet --h 0.032 --t-end 1")
    );
    shell.write("mine.toml", "title = 'Mine'\nn = 16\n[[stage]]\nh = 0.5\n[[stage]]\ntheta = 3\nquestion = \"Two\\n  lines?\"");
    assert_eq!(
        shell.ok("scene mine.toml --stage 2"),
        shell.ok("scene --n 16 --theta 3")
    );
    assert_eq!(
        Document::open(&shell.path("mine.toml"), &|_| {})
            .unwrap()
            .lesson
            .unwrap()
            .lesson
            .stages[1]
            .question,
        "Two lines?"
    );
    for (arguments, cause) in [
        ("run verlet --stage 4", "from 1 to 3"),
        ("scene mine.toml --out mine.toml", "is a lesson"),
        ("symetry", "the lessons are lecture, symmetry,"),
    ] {
        let refused = shell.run(arguments);
        refused.assert_refused(cause);
    }
}
