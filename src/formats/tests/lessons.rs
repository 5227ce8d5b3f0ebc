//! Checks the claims in every stage of the built-in lessons other than the lecture.

use std::f64::consts::{PI, TAU};

use super::claims::{ClaimedRun, check, is_exactly};
use crate::analysis::playback::Invariant;
use crate::analysis::resonance::{EFFORT, Prediction};
use crate::analysis::total_error::{TotalErrorRequest, TotalErrors};
use crate::figures::model::Scale;
use crate::figures::{Options, Plot};
use crate::formats::scene::LESSONS;
use crate::settings::{Key, Settings};
use crate::testing::{assert_within, bounces, largest, simulation};
use crate::{Stop, Tongue};

/// Returns the names of the tags on a plot of the run.
fn tags(run: &ClaimedRun, plot: Plot) -> Vec<String> {
    let figure = plot
        .figure_for_run(&run.0, Options::plain(Scale::Log))
        .unwrap();
    figure.tags.into_iter().map(|tag| tag.name).collect()
}

/// Returns the orders of the first three methods in the accuracy study.
fn orders(settings: &Settings) -> [f64; 3] {
    let study = crate::testing::convergence_study(settings);
    [0, 1, 2].map(|index| study.order(&settings.methods[index]).unwrap())
}

fn total_errors(request: &TotalErrorRequest) -> TotalErrors {
    request
        .compute_with(&mut |_| std::ops::ControlFlow::Continue(()))
        .unwrap()
}

macro_rules! lessons {
    ($($name:ident $id:literal [$($check:expr,)+])*) => {
        $(#[test] fn $name() { check($id, &[$($check),+]); })*

        #[test]
        fn every_lesson_is_checked_here() {
            assert_eq!(LESSONS.iter().map(|built_in| built_in.id).collect::<Vec<_>>(), ["lecture", $($id),*]);
        }
    };
}

lessons! {
    symmetry_keeps_the_energy "symmetry" [
        |stage, settings, run| {
            stage.says("up to t = 20 both keep the energy to within 0.2 %", is_exactly(settings.t_end, 20.0) && run.drift(0).max(run.drift(1)) < 2e-3);
            stage.says("lie on each other", run.state(0).error(run.state(1)).unwrap() < 0.02);
        },
        |stage, settings, run| {
            stage.says("t = 10000", is_exactly(settings.t_end, 1e4));
            stage.states("120 % too much", run.gain(1), 1.2, 0.1);
            stage.states("near 0.1 %", run.drift(0), 1e-3, 1e-3);
            let mut lr23 = simulation(settings, &settings.methods[1]);
            let mut monitor = crate::Monitor::new(&settings.equation().unwrap(), lr23.state()).unwrap();
            let energies: Vec<f64> = (0..2000).map(|_| { lr23.step().unwrap(); monitor.energy(lr23.state()) }).collect();
            // The lowest mode, which holds most of the energy, swings in 44 steps.
            let means: Vec<f64> = energies.chunks_exact(44).map(|swing| swing.iter().sum()).collect();
            stage.says("gains a little in each swing", means.is_sorted() && !energies.is_sorted());
            stage.says("They stay", run.is_level(0));
        },
        |stage, settings, run| {
            stage.says("h = 0.05", is_exactly(settings.h, 0.05) && is_exactly(stage.scene.pinned[0].h, 0.1));
            stage.states("gains 11 %", run.gain(1), 0.11, 0.01);
            stage.states("4 times narrower", ClaimedRun::new(&stage.scene.pinned[0], 0.0).drift(0) / run.drift(0), 4.0, 1.0);
            stage.says("as level", run.is_level(0) && run.climb(1) > 1.9);
        },
    ]
    symmetric_methods_return "reversal" [
        |stage, settings, run| {
            stage.says("t = 40", settings.turn == Some(40.0));
            stage.says("within round-off", run.landing(0) < 1e-13);
            stage.states("a relative error of 1.7", run.landing(1), 1.7, 0.1);
        },
        |stage, settings, run| {
            stage.says("10000 steps each way", settings.timeline().last_step() == 20_000);
            stage.says("lands within 10⁻¹²", run.landing(0) < 1e-12);
            stage.says("a mirror image", run.climb(0) < 1.01);
            stage.says("goes on rising", run.climb(1) > 1.9);
        },
        |stage, _, run| stage.says("neither method finds its start", run.landing(0).min(run.landing(1)) > 1.0),
    ]
    theta_tilts_the_spectrum "roughness" [
        |stage, settings, _| {
            stage.says("θ = 4", is_exactly(settings.theta, 4.0));
            stage.states("slope −4.5", stage.slope(false), -4.5, 1e-6);
            stage.states("mode 10 is about 30000 times", 10_f64.powf(-stage.slope(false)), 3e4, 1e4);
        },
        |stage, settings, _| {
            stage.says("θ = 1.2", is_exactly(settings.theta, 1.2));
            stage.states("slope −1.7", stage.slope(false), -1.7, 1e-6);
            stage.states("with −0.7", stage.slope(true), -0.7, 1e-6);
        },
        |stage, _, run| {
            let drift = run.0.methods[0].record.drift(Invariant::Actions).largest_size().unwrap();
            stage.says("to within 1 %", drift < 0.01);
        },
    ]
    classical_methods_lose_their_order "order" [
        |stage, _, _| stage.says("the slope 2", stage.study().iter().all(|method| (method.order - 2.0).abs() < 0.05)),
        |stage, settings, _| {
            let found = stage.study();
            stage.says("θ = 1.2", is_exactly(settings.theta, 1.2));
            stage.states("nearly does, with 1.8", found[0].order, 1.8, 0.1);
            stage.states("keeps the order 2", found[1].order, 2.0, 0.1);
            found[2..].iter().for_each(|method| stage.states("fall to 0.75", method.order, 0.75, 0.05));
            stage.says("over 3000 times", found[2].finest_error > 3000.0 * found[0].finest_error);
        },
        |stage, settings, _| {
            stage.says("N = 128", settings.n == 128);
            let fits = settings.convergence_request().unwrap().compute().unwrap().order_fits(&settings.methods[2]);
            stage.states("has the order 1.", fits[0].order, 1.0, 0.1);
            stage.states("it has the order 2", fits[1].order, 2.0, 0.1);
        },
    ]
    the_grid_has_an_error_of_its_own "grid" [
        |stage, settings, run| {
            let size = |state: &crate::State, mode: usize| state.q[mode].norm();
            stage.says("cos 10x has 10 crests", settings.text(Key::U0) == "cos(10x)");
            stage.says("N = 16", settings.n == 16);
            stage.states("6 crests", size(run.state(0), 6), 0.5, 1e-12);
            stage.says("up to N/2", settings.grid().unwrap().highest_number() == 8);
            stage.states("Above 20", size(&Settings { n: 21, ..settings.clone() }.initial_state().unwrap(), 10), 0.5, 1e-12);
        },
        |stage, settings, run| {
            stage.says("no error at all", run.0.methods[0].snapshot.as_ref().unwrap().error.unwrap() < 1e-12);
            stage.says("16 points", settings.n == 16);
            stage.states("at t = 1 is 0.3", total_errors(&settings.floor_request().unwrap()).readings[0].unwrap().unwrap(), 0.3, 0.1);
        },
        |stage, settings, _| {
            let floor = total_errors(&settings.floor_request().unwrap()).readings[0].unwrap().unwrap();
            stage.says("128 points", settings.n == 128);
            stage.states("a quarter", stage.study()[0].order, 2.0, 0.1);
            stage.states("an error of 0.19", floor, 0.19, 0.01);
            let study = crate::testing::convergence_study(&Settings { h_list: vec![0.1], ..settings.clone() });
            stage.says("h = 0.1 that is over 400 times", floor > 400.0 * study.series[0].points[0].error.unwrap());
        },
        |stage, settings, _| {
            let slope = |theta| total_errors(&Settings { theta, ..settings.clone() }.grids_request().unwrap()).slope(0).unwrap();
            stage.says("θ = 1.5", is_exactly(settings.theta, 1.5));
            stage.states("1 − θ, so the slope is −0.5", slope(1.5), -0.5, 0.1);
            stage.states("θ to 2, and the slope becomes −1", slope(2.0), -1.0, 0.1);
        },
    ]
    the_papers_long_run "long-time" [
        |stage, settings, run| {
            stage.states("about 40 %", run.drift(1), 0.4, 0.2);
            let slr = |seed| ClaimedRun::new(&Settings { seed, methods: settings.methods[..1].into(), ..settings.clone() }, 0.0).drift(0);
            stage.says("typically stays within a few per cent", (1..=9).map(slr).filter(|&drift| drift < 0.05).count() >= 5);
        },
        |stage, _, run| stage.says("u = 0 is a hilltop, and the mean rolls off it to beyond 100", run.state(1).u()[0].abs() > 100.0),
        |stage, settings, run| {
            stage.says("the shift σ = 1", is_exactly(settings.f.derivative_at(0.0), -1.0));
            stage.says("level, under 0.05 %", run.is_level(0) && run.drift(0) < 5e-4);
            stage.states("gains 60 %", run.gain(1), 0.6, 0.1);
        },
    ]
    filters_tame_a_resonance "resonance" [
        |stage, settings, run| {
            let pinned = &stage.scene.pinned[0];
            stage.says("h = 0.3126", is_exactly(settings.h, 0.3126));
            stage.says("h = 0.3,", is_exactly(pinned.h, 0.3));
            stage.states("about 1 %", ClaimedRun::new(pinned, 0.0).drift(0), 0.01, 0.01);
            stage.says("passes 10⁶ %", run.drift(0) > 1e4);
            stage.says("Mode 10, the sine with ten crests, turns by almost π", run.0.plotted.reader.mode.index[0] == 10 && (10.0 * settings.h / PI - 1.0).abs() < 0.01);
            let [early, late] = [60.0, 120.0].map(|time| crate::testing::final_frame(settings).methods[0].amplitude.as_ref().unwrap().up_to(settings.timeline().step_at(time)).largest_size().unwrap());
            stage.states("every 20 time units", 60.0 / (late / early).ln(), 20.0, 1.0);
        },
        |stage, settings, _| {
            let tongues = Prediction::new(&settings.equation().unwrap(), &settings.methods, &settings.scan_range(), settings.linearisation().unwrap(), EFFORT).tongues.remove(0).list;
            let first: Vec<&Tongue> = tongues.iter().filter(|tongue| tongue.m == 1).collect();
            let resonant: f64 = tongues.iter().map(Tongue::width).sum();
            stage.says("Nine modes have resonant steps here, yet most steps miss them", first.len() == 9 && resonant < 0.2 * (settings.h_max - settings.h_min));
            stage.says("just below h = π/ω", first.iter().all(|tongue| (tongue.high * tongue.mode.omega - PI).abs() < 1e-9));
            stage.states("Mode 10 is unstable only for h between 0.311", first[2].low, 0.311, 0.001);
            stage.states("and 0.314", first[2].high, 0.314, 0.001);
            assert_within(first[2].width() / first[2].high, 0.0095, 0.0105, "its relative width");
            stage.says("higher modes have narrower ranges", first[2].mode.index[0] == 10 && first.is_sorted_by(|a, b| a.width() > b.width()));
        },
        |stage, _, run| stage.says("within 2 %", run.drift(1).max(run.drift(2)) < 0.02 && run.drift(0) > 1e4),
    ]
    three_modes_trade_their_actions "three-waves" [
        |stage, _, run| {
            stage.says("the lines stay level", run.actions(6)[1].max(run.actions(7)[1]) < 1.15 && tags(run, Plot::Actions).is_empty());
            stage.says("within 1 %", run.drift(0) < 0.01);
        },
        |stage, settings, run| {
            stage.states("1 % shorter", 1.0 - settings.h / 0.4437, 0.01, 0.001);
            stage.states("h(ω₁ + ω₆ + ω₇) = 2π", settings.h * [1.5, 36.5, 49.5].map(f64::sqrt).iter().sum::<f64>(), TAU, 1e-4);
            stage.states("mode 6 swells to 5 times", run.actions(6)[1], 5.0, 1.0);
            stage.states("mode 7 to 10 times", run.actions(7)[1], 10.0, 1.0);
            assert_eq!(tags(run, Plot::Actions), ["mode 7", "mode 6"]);
            stage.says("within 1 %", run.drift(0) < 0.01);
        },
    ]
    verlet_has_a_limit "verlet" [
        |stage, settings, run| {
            stage.says("h = 0.03 its energy is level too, within 0.5 %", is_exactly(settings.h, 0.03) && run.is_level(1) && run.drift(1) < 5e-3);
            stage.says("over 40 times", run.drift(1) > 40.0 * run.drift(0));
        },
        |stage, settings, run| {
            stage.says("h = 0.032", is_exactly(settings.h, 0.032));
            stage.states("Mode 63 explodes", run.0.methods[1].grown.unwrap().reader.mode.omega, 63.0, 0.0);
            stage.says("from ω = 63 up", 62.0 * settings.h < 2.0 && 63.0 * settings.h > 2.0);
            let longer = ClaimedRun::new(&Settings { t_end: 100.0, ..settings.clone() }, 0.0);
            stage.says("hω < 2", longer.0.methods[1].stopped.unwrap().reason == Stop::Diverged && 64.0 * settings.h > 2.0);
            let axis = Plot::Energy.figure_for_run(&run.0, Options::plain(Scale::Log)).unwrap().y.limits();
            stage.says("takes the energy with it", run.drift(1) > 1e3 && axis.high >= 3.0);
            stage.says("SLR does not notice", run.drift(0) < 2e-4);
        },
        |stage, settings, run| {
            stage.says("h = 0.03, with twice the points", is_exactly(settings.h, 0.03) && settings.n == 256);
            let longer = Settings { t_end: 100.0, ..settings.clone() };
            stage.says("its highest modes explode", run.0.methods[1].grown.unwrap().reader.mode.omega > 100.0 && ClaimedRun::new(&longer, 0.0).0.methods[1].stopped.is_some());
            stage.says("half the step", ClaimedRun::new(&Settings { h: 0.015, ..longer }, 0.0).drift(1) < 5e-3);
        },
    ]
    slr_drifts_under_a_mean_force "drift" [
        |stage, _, run| {
            stage.states("reaches 35 %", run.drift(0), 0.35, 0.01);
            stage.states("under 1 %", run.drift(1), 0.007, 0.001);
        },
        |stage, _, run| {
            stage.says("under 0.04 %", run.drift(2) < 4e-4);
            stage.says("the same u", run.state(0).u().iter().zip(run.state(2).u()).all(|(a, b)| (a - b).abs() < 1e-9));
        },
        |stage, _, run| {
            stage.states("gains 51 %", run.gain(0), 0.51, 0.01);
            stage.says("under 0.001 %", run.drift(1).max(run.drift(2)) < 1e-5);
        },
    ]
    solitons_breathe_and_bounce "solitons" [
        |stage, settings, run| {
            let error = |run: &ClaimedRun| run.0.methods[0].snapshot.as_ref().unwrap().error.unwrap();
            stage.states("an error of 0.07 at t = 40", error(run), 0.07, 0.01);
            stage.states("falls to a quarter", error(run) / error(&ClaimedRun::new(&Settings { h: 0.05, ..settings.clone() }, 40.0)), 4.0, 0.2);
        },
        |stage, settings, _| stage.says("V = 0.27", is_exactly(settings.parameter('V'), 0.27) && bounces(settings, &settings.methods[0]) == Some(1)),
        |stage, settings, _| {
            stage.says("V = 0.2?", is_exactly(settings.parameter('V'), 0.2) && bounces(settings, &settings.methods[0]) == Some(2));
            let slower = Settings { parameters: [('V'.into(), 0.18)].into(), ..settings.clone() };
            stage.says("V = 0.18 the kinks are too slow, and stick", bounces(&slower, &settings.methods[0]).is_none());
        },
    ]
    walls_reflect_and_can_cost_order "walls" [
        |stage, settings, _| {
            stage.says("at u = 0", settings.boundary == crate::Boundary::Fixed);
            let [start, back] = [0.0, TAU].map(|time| ClaimedRun::new(settings, time).state(0).u());
            stage.says("upside down", start.iter().zip(back).all(|(start, back)| (start + back).abs() < 1e-12));
        },
        |stage, settings, _| {
            let [start, at_the_wall, back] = [0.0, PI, TAU].map(|time| ClaimedRun::new(settings, time).state(0).u());
            stage.says("upright", start.iter().zip(back).all(|(start, back)| (start - back).abs() < 1e-12));
            stage.states("twice as high", at_the_wall[127], 2.0, 0.03);
        },
        |stage, settings, _| {
            let [start, back] = [0.0, 70.0].map(|time| ClaimedRun::new(settings, time).state(0).u());
            stage.says("u = 0 and u = 2π", start[0].abs() < 1e-6 && (start[255] - TAU).abs() < 1e-6);
            stage.states("swings down to −2π", back[255], -TAU, 0.01);
        },
        |stage, settings, _| {
            stage.says("θ = 1.25", is_exactly(settings.theta, 1.25));
            let [slr, lr23, ti00] = orders(settings);
            stage.says("SLR and LR23 have the order 2", (slr - 2.0).abs().max((lr23 - 2.0).abs()) < 0.05);
            stage.states("TI00 has 1.3", ti00, 1.3, 0.1);
        },
        |stage, settings, _| {
            stage.says("pushes where u = 0", settings.f.at(0.0) > 0.0);
            let [slr, lr23, ti00] = orders(settings);
            stage.states("SLR falls to 0.6", slr, 0.6, 0.1);
            stage.states("LR23 to 1.1", lr23, 1.1, 0.1);
            stage.says("both below TI00", slr.max(lr23) < ti00);
            let one = crate::State::from_values(settings.grid().unwrap(), &[1.0; 2048], &[0.0; 2048]).unwrap();
            stage.states("like 1/k", one.q[2].re / one.q[8].re, 3.0, 0.01);
            stage.says("Smooth data do not help", orders(&Settings { theta: 10.0, ..settings.clone() })[0] < 0.8);
        },
    ]
    a_ring_focuses "ring" [
        |stage, settings, run| {
            let mut plain = simulation(settings, &settings.methods[0]);
            let height = largest(&plain.state().u());
            stage.states("height 2", height, 2.0, 0.01);
            let everywhere = largest(&(0..120).map(|_| { plain.step().unwrap(); plain.state().u().iter().fold(0.0, |size, u| u.abs().max(size)) }).collect::<Vec<_>>());
            let middle = run.0.methods[0].point.as_ref().unwrap();
            let peak = middle.buckets().max_by(|a, b| a.largest_size().total_cmp(&b.largest_size())).unwrap();
            stage.states("In the middle", peak.largest_size(), everywhere, 1e-12);
            stage.says("at t = 4.8 swings down to over twice", peak.first_step == 48 && peak.min < 0.0 && everywhere > 2.0 * height);
        },
        |stage, settings, run| {
            stage.says("t = 100 SLR stays level within 0.25 %", is_exactly(settings.t_end, 100.0) && run.is_level(0) && run.drift(0) < 2.5e-3);
            stage.states("4 times as far", run.drift(1) / run.drift(0), 4.0, 1.0);
        },
    ]
    editing_lie_gives_strang "design" [
        |stage, settings, run| {
            let found = settings.methods[0].properties();
            stage.states("about 5 %", run.drift(0), 0.05, 0.01);
            stage.says("does not drift", ClaimedRun::new(&Settings { t_end: 2000.0, ..settings.clone() }, 0.0).is_level(0));
            stage.says("order 1, and that it is symplectic but not symmetric", (found.order, found.is_symplectic, found.is_symmetric) == (Some(1.0), Some(true), Some(false)));
            stage.states("the swings halve", run.drift(0) / ClaimedRun::new(&Settings { h: 0.05, ..settings.clone() }, 0.0).drift(0), 2.0, 0.2);
        },
        |stage, settings, run| {
            stage.says("At a = 1, as here, it is still Lie", is_exactly(settings.parameter('a'), 1.0) && (run.drift(0) - 0.05).abs() < 0.005);
            stage.says("a = 1/2", settings.methods[0].with_parameter('a'.into(), 0.5).properties().is_symmetric == Some(true));
        },
        |stage, settings, run| {
            let (found, lie) = (settings.methods[0].properties(), vec![crate::testing::method("lie")]);
            stage.says("over 40 times smaller", 40.0 * run.drift(0) < ClaimedRun::new(&Settings { methods: lie, ..settings.clone() }, 0.0).drift(0));
            stage.says("the order is now 2", found.order == Some(2.0));
            stage.says("It costs no more", found.evaluations == Some(1));
            stage.states("fall to a quarter", run.drift(0) / ClaimedRun::new(&Settings { h: 0.05, ..settings.clone() }, 0.0).drift(0), 4.0, 0.4);
        },
        |stage, settings, run| {
            stage.says("no longer symmetric or symplectic", !settings.methods[0].is_geometric());
            stage.states("gains 160 % by t = 20", run.gain(0), 1.6, 0.1);
        },
    ]
}

#[test]
fn no_hint_names_a_key_which_a_phone_lacks() {
    let lessons = crate::formats::scene::LESSONS.iter();
    for stage in lessons.flat_map(|built_in| &built_in.lesson.stages) {
        for word in ["Press", "press", "key", "Shift", "Space "] {
            assert!(!stage.to_try.contains(word), "{}", stage.to_try);
        }
    }
}
