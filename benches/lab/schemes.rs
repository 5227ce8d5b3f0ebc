//! Compares methods that step by their text with those that step by tuned code.

use kgscope::internals::{Document, Start};
use kgscope::{Method, Simulation, SweepRequest, Variable};

use crate::measure::{compare, milliseconds, report};
use crate::window::Window;

fn typed(text: &str) -> Method {
    Method::from_scheme("typed", text).unwrap()
}

pub fn against_tuned_steps() {
    let problem = |n| {
        let settings = kgscope::internals::Settings {
            n,
            ..Default::default()
        };
        settings.problem().unwrap()
    };
    let strang = include_str!("../../assets/schemes/examples/my-strang.txt");
    for (id, text) in [
        ("slr", include_str!("../../assets/schemes/slr.txt")),
        ("lr23", include_str!("../../assets/schemes/lr23.txt")),
        ("deuflhard", strang),
        ("slr-c", include_str!("../../assets/schemes/slr-c.txt")),
        ("ti19", include_str!("../../assets/schemes/ti19.txt")),
        ("lawson4", include_str!("../../assets/schemes/lawson4.txt")),
    ] {
        let methods = [Method::from_id(id).unwrap(), typed(text)];
        let target = |speed: f64| (id == "slr").then_some((100.0 / speed).round() / 100.0);
        for n in [128, 4096] {
            let problem = problem(n);
            let start = |method| {
                Simulation::new(
                    problem.equation(),
                    method,
                    0.01,
                    problem.initial_state().unwrap(),
                )
            };
            let runs = methods.clone().map(|method| start(method).unwrap());
            compare(
                &format!("a step of {id} by its text ÷ tuned, N = {n}"),
                runs,
                target(0.7),
                |run| {
                    run.advance(500_000 / n as u64).unwrap();
                },
            );
        }
        let sweeps = methods.map(|method| {
            let steps = (0..32).map(|i| 0.05 + 0.001 * f64::from(i));
            SweepRequest::new(&problem(128), [method], 0.1, 100.0)
                .and_then(|sweep| sweep.vary(Variable::H, steps))
                .unwrap()
        });
        compare("    a sweep, N = 128", sweeps, target(0.5), |sweep| {
            sweep.compute().unwrap();
        });
    }
    keystrokes(strang);
}

/// Times a keystroke in the editor until the default scene's curves are whole again.
fn keystrokes(text: &str) {
    let scene = format!(
        "scheme.typed = '''\n{} + 0*q*1'''\nview = {{ edit = 'typed', paused = true }}",
        text.trim_end()
    );
    let document = Some(Document::parse(&scene, None).unwrap());
    let mut window = Window::start(Start {
        document,
        ..Start::default()
    });
    window.settle();
    window.click(egui::pos2(1240.0, 170.0));
    window.press_with(egui::Modifiers::COMMAND, egui::Key::End);
    let keystroke = |_| {
        let before = window.app.settings().clone();
        let time = milliseconds(|| {
            window.frame(vec![egui::Event::Text("1".into())]);
            window.settle();
        });
        assert_ne!(*window.app.settings(), before);
        time
    };
    report(
        "from a keystroke to the whole curves, ms",
        (0..9).map(keystroke).collect(),
        Some(300.0),
    );
}
