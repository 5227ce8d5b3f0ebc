//! The page size, font size and background of an exported picture.

use std::io::Cursor;

use kgscope::internals::PLOTS;
use resvg::usvg;

use crate::shell::Shell;
use crate::support::assert_within;

/// A decoded PNG.
struct Png {
    size: [u32; 2],
    /// The red, green and blue bytes of each pixel.
    pixels: Vec<u8>,
}

/// A text of an SVG, as a renderer lays it out.
#[derive(Debug)]
struct Text {
    words: String,
    /// The font size in points.
    size: f32,
    /// The bounding box of the glyphs.
    ink: usvg::Rect,
}

/// Decodes the PNG `name`.
fn read_png(shell: &Shell, name: &str) -> Png {
    let mut png = png::Decoder::new(Cursor::new(shell.bytes(name)))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; png.output_buffer_size().unwrap()];
    let frame = png.next_frame(&mut pixels).unwrap();
    Png {
        size: [frame.width, frame.height],
        pixels,
    }
}

/// Lays out an SVG as a renderer does, and returns its visible texts and the size of its page.
fn rendered_texts(svg: &str) -> (Vec<Text>, usvg::Size) {
    fn gather(group: &usvg::Group, found: &mut Vec<Text>) {
        for node in group.children() {
            match node {
                usvg::Node::Group(inner) => gather(inner, found),
                usvg::Node::Text(text) if !text.flattened().children().is_empty() => {
                    let (chunk, transform) = (&text.chunks()[0], text.abs_transform());
                    let size =
                        chunk.spans()[0].font_size().get() * transform.sx.hypot(transform.ky);
                    let ink = text
                        .flattened()
                        .bounding_box()
                        .transform(transform)
                        .unwrap();
                    found.push(Text {
                        words: chunk.text().into(),
                        size,
                        ink,
                    });
                }
                _ => {}
            }
        }
    }
    let mut options = usvg::Options {
        dpi: 72.0,
        ..usvg::Options::default()
    };
    options.fontdb_mut().load_fonts_dir("assets/fonts");
    let (tree, mut found) = (usvg::Tree::from_str(svg, &options).unwrap(), Vec::new());
    gather(tree.root(), &mut found);
    (found, tree.size())
}

#[test]
fn at_a_columns_width_no_text_overlaps_is_clipped_or_is_under_seven_points() {
    let shell = Shell::new();
    let scenes = [
        "--n 16",
        "--n 16 --f sine --font-size 7 --side-by-side --percent",
        "--n 8 --dim 2 --f phi4 --method slr,lr23,hochbruck-lubich,verlet --font-size 8",
        "--n 16 --f -u^3-a*u/5-sin(2u)*exp(-u^2)/(1+u^2)-tanh(u)^3*cos(u)^2/7 --amplitude 1 --h 0.39 --log",
    ];
    for id in PLOTS.iter().map(|plot| plot.id()).chain(["view"]) {
        for scene in scenes {
            let flags =
                format!("--plot {id} {scene} --t-end 30 --points 12 --h-list 0.5,0.25,0.125");
            let outcome = shell.run(&format!("figure {flags} --width 8.6cm --out plot.svg"));
            assert_eq!(outcome.code, 0, "{flags}: {}", outcome.err);
            assert!(
                !outcome.err.contains("too small"),
                "{flags}: {}",
                outcome.err
            );
            let (texts, page) = rendered_texts(&shell.read("plot.svg"));
            assert_within(page.width().into(), 243.7, 243.9, "the width in points");
            assert!(texts.len() > 8);
            for (index, Text { words, size, ink }) in texts.iter().enumerate() {
                let case = format!("{flags}: {words} has {size} pt at {ink:?}");
                assert!(*size > 6.999, "{case}");
                assert!(ink.left() > 0.0, "{case}");
                assert!(ink.top() > 0.0, "{case}");
                assert!(ink.right() < page.width(), "{case}");
                assert!(ink.bottom() < page.height(), "{case}");
                let hit = texts[..index]
                    .iter()
                    .find(|other| other.ink.intersect(ink).is_some());
                assert!(hit.is_none(), "{flags}: {words} meets {hit:?}");
            }
        }
    }
}

#[test]
fn a_picture_has_the_size_that_was_asked_for_and_its_type_keeps_its_points() {
    let shell = Shell::new();
    let figure = |flags: &str| shell.run(&format!("figure --plot wave --t-end 1 {flags}"));
    for (flags, size) in [
        // The default size is that of release 8e648f7.
        ("", [1560, 1185]),
        ("--width 1920px --height 1081px", [1920, 1081]),
        ("--width 3.4in --height 60mm", [1020, 709]),
    ] {
        assert_eq!(figure(&format!("{flags} --out plot.png")).err, "");
        assert_eq!(read_png(&shell, "plot.png").size, size);
    }
    figure("--width 3in --height 144pt --bare --out plot.pdf");
    assert!(String::from_utf8_lossy(&shell.bytes("plot.pdf")).contains("[0 0 216 144]"));
    for (flags, points) in [
        ("--width 8.6cm", 8.4),
        ("--width 30cm", 8.4),
        ("--font-size 11", 11.0),
    ] {
        figure(&format!("{flags} --out plot.svg"));
        let (texts, _) = rendered_texts(&shell.read("plot.svg"));
        let legend = texts.iter().find(|text| text.words == "LR23").unwrap();
        assert_within(legend.size.into(), points - 0.01, points + 0.01, flags);
    }

    let crowded = figure("--width 3cm --height 2cm --out plot.pdf");
    assert_eq!(crowded.code, 0);
    assert!(crowded.err.contains("warning: the figure is too small"));
    for (flags, cause) in [
        (
            "--width 8.6",
            "--width: “8.6” must be a number with its unit",
        ),
        ("--height -3cm", "--height: it must be from 2 cm"),
        ("--width 1e9px", "--width: it must be from 2 cm"),
        ("--font-size 0", "--font-size: the size in points"),
        ("--zoom x=2:1", "--zoom: “x=2:1” must be a rising range"),
    ] {
        let outcome = figure(&format!("{flags} --out plot.pdf"));
        outcome.assert_refused(cause);
    }
}

#[test]
fn a_bare_picture_keeps_its_words_in_the_metadata_and_a_dark_one_has_light_lines() {
    let shell = Shell::new();
    let figure = "figure --plot energy --f focusing --amplitude 50 --t-end 5";
    shell.ok(&format!("{figure} --bare --out bare.svg"));
    shell.ok("figure bare.svg --bare=false --out full.svg");
    let [bare, full] = ["bare.svg", "full.svg"].map(|name| shell.read(name));
    let (metadata, _) = bare.split_once("</metadata>").unwrap();
    for words in ["Relative energy drift", "N = 128", "diverged at"] {
        assert!(metadata.contains(words), "{words}");
        assert!(!crate::shell::words_in(&bare).contains(words), "{words}");
        assert!(crate::shell::words_in(&full).contains(words));
    }

    shell.ok("figure --plot wave --t-end 1 --dark --out dark.png");
    let dark = read_png(&shell, "dark.png").pixels;
    assert_eq!(dark[..3], [0x14; 3]);
    for colour in [[0x56, 0xb4, 0xe9], [0xff, 0x8c, 0x2e], [0xe6; 3]] {
        assert!(dark.chunks(3).filter(|pixel| *pixel == colour).count() > 2000);
    }
}

#[test]
fn the_whole_view_has_a_column_for_each_method_and_the_pinned_runs() {
    let shell = Shell::new();
    shell.write(
        "race.toml",
        "t_end = 100\nview.side_by_side = true\npinned = [{ h = 0.05 }]",
    );
    shell.ok("figure race.toml --out view.svg");
    let (texts, page) = rendered_texts(&shell.read("view.svg"));
    let count = |wanted: &str| texts.iter().filter(|text| text.words == wanted).count();
    for title in ["Solution u(x, t)", "Spectrum", "Relative energy drift"] {
        assert_eq!(
            ["SLR", "LR23"].map(|name| count(&format!("{name}: {title}"))),
            [1, 1]
        );
    }
    assert_eq!(count("h = 0.05"), 1);
    let mut titles = texts.iter().filter(|text| text.words.starts_with("LR23: "));
    assert!(titles.all(|text| text.ink.left() > 0.49 * page.width()));
    assert_eq!(
        texts
            .iter()
            .filter(|text| text.words.starts_with("(h = 0.05) "))
            .count(),
        2
    );
}

#[test]
fn a_forecast_is_a_row_of_rings_and_a_zoom_drops_the_values_that_it_hides() {
    let shell = Shell::new();
    let picture = |flags: &str| {
        shell.ok(&format!(
            "figure --plot energy --t-end 200 --width 8.6cm {flags} --out plot.svg"
        ));
        shell.read("plot.svg")
    };
    let rings = |svg: String| svg.matches(r##"fill="#ffffff" stroke="#e06200""##).count();
    assert!(rings(picture("")) >= 8);
    assert_eq!(rings(picture("--no-forecast")), 0);
    assert!(picture("").contains(">LR23 +0.016<"));
    assert!(!picture("--zoom x=50:100").contains("+0.016"));
}
