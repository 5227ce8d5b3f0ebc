//! Links: what they carry, what mail does to them, and which are refused.

use std::sync::Arc;

use crate::figures::{Tab, Viewpoint};
use crate::formats::scene::{Document, ExcessiveCost, LESSONS, LessonAtStage, Scene, Step};
use crate::formats::{LinkError, Site, TooLong, link};
use crate::problem::Samples;
use crate::settings::{FINE_GRID, PRESETS, SWEEPS, Shows};
use crate::testing::settings_from_flags;

/// Packs the `text` as a link, and opens that.
fn open_text(text: &str) -> Result<Document, LinkError> {
    link::open(&link::pack(text.as_bytes()))
}

#[test]
fn the_links_of_version_1_keep_their_meaning() {
    let links = include_str!("../../../tests/links-1.txt").lines();
    let [plain, built_in, own] = &links
        .map(|text| link::open(text).unwrap())
        .collect::<Vec<_>>()[..]
    else {
        panic!("there are three");
    };
    let view = &plain.scene.view;
    assert_eq!(
        plain.scene.settings,
        settings_from_flags("--f sine --h 1/8")
    );
    assert_eq!(
        (view.time, view.is_paused, view.side_by_side),
        (2.5, true, true)
    );
    assert_eq!(built_in.scene.settings, settings_from_flags("--theta 1.2"));
    assert_eq!(
        (&built_in.lesson, built_in.step),
        (
            &Some(LessonAtStage {
                lesson: LESSONS[0].lesson.clone(),
                index: 3
            }),
            Step::Answer
        )
    );
    let LessonAtStage { lesson, index } = own.lesson.as_ref().unwrap();
    assert_eq!(
        (&*lesson.title, &*lesson.stages[*index].title, own.step),
        ("Mine", "Two", Step::Play)
    );
}

#[test]
fn each_stage_travels_whole_by_its_id_or_with_its_lesson_and_none_has_to_wait() {
    for lesson in LESSONS.iter().map(|built_in| &built_in.lesson) {
        let mut own = Arc::clone(lesson);
        Arc::make_mut(&mut own).title = "<script>\"#kg1.</script>".into();
        for (lesson, most) in [(lesson, 420), (&own, 8000)] {
            for index in 0..lesson.stages.len() {
                let document = Document {
                    step: Step::Play,
                    is_from_a_link: true,
                    ..Document::at_stage(lesson, index).unwrap()
                };
                let fragment = link::fragment(&document).unwrap();
                assert!(fragment.len() <= most, "{}", fragment.len());
                assert!(fragment.ends_with('A'));
                assert!(document.excessive_cost().is_none());
                assert_eq!(link::open(&fragment).unwrap(), document);
            }
        }
    }
    assert!(link::fragment(&Document::default()).unwrap().len() < 40);
}

#[test]
fn a_link_survives_mail_and_html() {
    let document = open_text("f = \"-u^3\"\ntheta = 1.25\nseed = 7").unwrap();
    let site: Site = "https://example.org/a b/?course=1".parse().unwrap();
    let fragment = link::fragment(&document).unwrap();
    let whole = format!("{site}{fragment}");
    let (head, tail) = whole.split_at(whole.len() - 20);
    for text in [
        format!(" {head}\r\n {tail}\n"),
        format!("<{whole}>"),
        format!("({whole})."),
        format!("{whole} and see you on Monday"),
        format!("kgscope.html{fragment}"),
        site.iframe(&fragment),
    ] {
        assert!(link::is_link(&text), "{text}");
        assert_eq!(link::open(&text).unwrap(), document, "{text}");
    }
    for text in [
        &format!("# from {whole}\nh = 0.2"),
        "#kg of mass\nh = 1",
        "http.toml",
        "",
    ] {
        assert!(!link::is_link(text), "{text}");
    }
}

#[test]
fn a_link_that_is_cut_or_changed_anywhere_never_opens_as_another_scene() {
    let document = Document::at_stage(&LESSONS[0].lesson, 11).unwrap();
    let fragment = link::fragment(&document).unwrap();
    let whole = link::open(&fragment).unwrap();
    let cut = (0..fragment.len()).map(|end| fragment[..end].to_owned());
    let changed =
        (0..fragment.len()).map(|at| format!("{}Q{}", &fragment[..at], &fragment[at + 1..]));
    let mut refused = 0;
    for text in cut.chain(changed) {
        match link::open(&text) {
            // The last characters only pad it.
            Ok(opened) => assert_eq!(opened, whole, "{text}"),
            Err(LinkError::Damaged | LinkError::NoScene) => refused += 1,
            Err(other) => panic!("{text}: {other}"),
        }
    }
    assert!(refused > 2 * fragment.len() - 20);
}

#[test]
fn a_link_that_is_too_new_too_large_or_names_a_file_is_refused_with_its_cause() {
    let cause = |opened: Result<Document, LinkError>| opened.unwrap_err().to_string();
    assert!(cause(link::open("https://example.org/#kg2.anything")).contains("has version 2"));
    assert!(cause(open_text("format = 2")).contains("upgrade kgscope"));
    assert!(cause(open_text(&"\n".repeat(1 << 26))).contains("more than 1 MiB"));
    assert!(cause(open_text("initial = \"Cargo.toml\"")).contains("only a scene in a file"));
    assert!(cause(open_text("h = 0.2\0lecture 0 play\n")).contains("damaged"));
}

#[test]
fn the_scene_of_a_stage_that_is_gone_opens_uncovered() {
    for place in ["lecture 99 play", "newer-lesson 1 play"] {
        let document = open_text(&format!("h = 0.2\n[view]\ncovered = true\0{place}\n")).unwrap();
        assert!(document.lesson.is_none());
        assert!(!document.scene.view.is_covered);
        assert_eq!(document.scene.settings, settings_from_flags("--h 0.2"));
        assert!(document.notices[0].text.contains("has no stage"));
    }
}

#[test]
fn data_travel_exactly_until_they_are_too_many() {
    for (n, fits) in [(128, true), (4096, false), (1 << 20, false)] {
        let u = (0..n).map(|j| f64::from(j).sin()).collect();
        let mut document = Document::default();
        let samples = Samples::new("drawn".into(), 1, [u, vec![0.0; n as usize]]).unwrap();
        document.scene.settings.adopt(Arc::new(samples));
        let opened = link::fragment(&document).map(|fragment| link::open(&fragment).unwrap().scene);
        assert_eq!(
            opened,
            if fits {
                Ok(document.scene)
            } else {
                Err(TooLong)
            }
        );
    }
}

#[test]
fn a_huge_run_of_any_tab_or_stage_is_known_beforehand_and_no_preset_is_one() {
    let effort = |text: &str| open_text(text).unwrap().excessive_cost();
    assert!(matches!(
        effort("n = 1024\ndim = 2\nt_end = 1"),
        Some(ExcessiveCost::Bytes(_))
    ));
    let terms: Vec<_> = (1..60).map(|k| format!("tanh({k}u)")).collect();
    assert!(effort("n = 8192").is_none());
    for text in [
        &format!("n = 8192\nf = \"{}\"", terms.join("-")),
        "t_end = 1e8",
        "[[pinned]]\nt_end = 1e8",
        "[[stage]]\n[[stage]]\nt_end = 1e8",
        "scan_t_end = 1e6\n[view]\ntab = \"resonances\"",
        "converge_t_end = 1e6\n[view]\ntab = \"accuracy\"",
        "vary = [\"h=0.1:0.2:2000\", \"theta=1:2:2000\"]\n[view]\ntab = \"resonances\"\nscan = \"atlas\"",
    ] {
        assert!(
            matches!(effort(text), Some(ExcessiveCost::Seconds(_))),
            "{text}"
        );
    }
    assert!(effort("scan_t_end = 1e6").is_none());
    for preset in PRESETS.iter().chain(&SWEEPS).chain(&[&FINE_GRID]) {
        let (settings, mut view) = (preset.settings(), Viewpoint::default());
        match preset.shows {
            Shows::Sweep => view = view.showing_the_sweep(&settings),
            Shows::Study => view.tab = Tab::Accuracy,
            Shows::Drift(_) => {}
        }
        let scene = Scene {
            settings,
            view,
            ..Scene::default()
        };
        let document = Document {
            scene,
            ..Document::default()
        };
        assert!(document.excessive_cost().is_none(), "{}", preset.name);
    }
}

#[test]
fn a_site_is_a_whole_address_and_cannot_break_out_of_its_html() {
    for text in [
        "example.org/kgscope",
        "javascript://alert(1)",
        "https://",
        "",
    ] {
        assert!(text.parse::<Site>().is_err(), "{text}");
    }
    let site: Site = " https://example.org/\"><script>?embed#kg1.AA "
        .parse()
        .unwrap();
    assert_eq!(site.to_string(), "https://example.org/%22%3E%3Cscript%3E");
    assert!(
        site.iframe("#kg1.AA")
            .starts_with("<iframe src=\"https://example.org/%22%3E%3Cscript%3E?embed#kg1.AA\" ")
    );
    let is_published = |text: &str| text.parse::<Site>().unwrap().is_published();
    assert!(site.is_published());
    assert!(!is_published("file:///kgscope.html"));
    assert!(!is_published("http://localhost:8000/"));
    assert!(!is_published("http://0.0.0.0:8000/"));
    assert!(!is_published("http://[::1]:8000/"));
}

#[test]
fn a_released_link_to_the_lecture_opens_its_question_and_a_new_one_its_own_stage() {
    let released = [
        "The problem",
        "The energy",
        "The race",
        "One mode",
        "The multiplier",
        "The two steps",
        "There and back",
        "Shorter steps",
        "Your prediction",
        "A classical method",
        "Rough data",
        "Half a turn",
        "Many steps",
        "Larger waves",
        "The shift",
        "One last force",
    ];
    for (title, number) in released.into_iter().zip(1..) {
        let document = open_text(&format!("format = 1\n\0lecture {number} question\n")).unwrap();
        let LessonAtStage { lesson, index } = document.lesson.unwrap();
        assert_eq!(lesson.stages[index].title, title);
    }
    let lecture = &LESSONS[0].lesson;
    for index in 0..lecture.stages.len() {
        let fragment = link::fragment(&Document::at_stage(lecture, index).unwrap()).unwrap();
        assert_eq!(link::open(&fragment).unwrap().lesson.unwrap().index, index);
    }
}

#[test]
fn a_title_slide_and_a_summary_travel_in_a_link() {
    let text = "[[stage]]\ntitle_slide = true\n[[stage]]\nsummary = ['One $h^2$.', 'Two \"b\".']";
    let document = Document::parse(text, None).unwrap();
    let lesson = link::open(&link::fragment(&document).unwrap())
        .unwrap()
        .lesson
        .unwrap()
        .lesson;
    assert!(lesson.stages[0].is_a_title_slide);
    assert_eq!(lesson.stages[1].summary, ["One $h^2$.", "Two \"b\"."]);
}
