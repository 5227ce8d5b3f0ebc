//! What a journal, a web page and a slide need of an exported picture.

use std::collections::HashSet;
use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};
use itertools::Itertools;
use resvg::usvg::roxmltree::Document;

use crate::shell::{Shell, words_in};

/// Returns the values of the `attribute` of each element with this `tag`.
fn attributes(svg: &str, tag: &str, attribute: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let elements = document.descendants().filter(|node| node.has_tag_name(tag));
    (elements.flat_map(|element| element.attributes()))
        .filter(|found| found.name() == attribute)
        .map(|found| found.value().into())
        .collect()
}

fn letters(svg: &str) -> String {
    let is_a_letter = |line: &&str| line.len() == 3 && line.starts_with('(');
    words_in(svg).lines().filter(is_a_letter).collect()
}

fn count(svg: &str, text: &str) -> usize {
    words_in(svg).lines().filter(|line| *line == text).count()
}

#[test]
fn a_cell_of_a_colour_map_is_a_block_of_many_pixels_even_in_a_zoom() {
    let shell = Shell::new();
    let atlas = "figure --plot atlas --method slr --n 8 --t-end 20 --vary h=0.1:0.8:8 --vary amplitude=0.5:2:4";
    shell.ok(&format!("{atlas} --out whole.svg"));
    shell.ok("figure --plot wave --method slr --dim 2 --n 64 --at 0 --zoom x=0:0.3,y=0:0.3 --out zoom.svg");
    for (name, cells) in [("whole.svg", [8, 4]), ("zoom.svg", [4, 4])] {
        let image = &attributes(&shell.read(name), "image", "href")[0];
        let bytes = BASE64_STANDARD.decode(image.split_once(',').unwrap().1);
        let mut png = png::Decoder::new(Cursor::new(bytes.unwrap()))
            .read_info()
            .unwrap();
        let mut rgb = vec![0; png.output_buffer_size().unwrap()];
        let frame = png.next_frame(&mut rgb).unwrap();
        let [width, height] = [frame.width, frame.height].map(|side| side as usize);
        let pixel = |x: usize, y: usize| &rgb[3 * (width * y + x)..][..3];
        let [across, down] = [width / cells[0], height / cells[1]];
        assert!(across.min(down) > 100);
        for (x, y) in (0..width).cartesian_product(0..height) {
            assert_eq!(pixel(x, y), pixel(x - x % across, y - y % down));
        }
        assert!(rgb.chunks(3).unique().count() > 4);
    }
}

#[test]
fn a_pdf_is_old_enough_for_pdflatex_and_svgs_share_no_id() {
    let shell = Shell::new();
    shell.ok("figure --t-end 1 --out plot.pdf");
    assert!(shell.bytes("plot.pdf").starts_with(b"%PDF-1.4"));
    let mut ids = HashSet::new();
    for flags in ["--seed 1", "--seed 2", "--width 8.6cm"] {
        shell.ok(&format!(
            "figure --dim 2 --n 8 --t-end 1 {flags} --out plot.svg"
        ));
        let svg = shell.read("plot.svg");
        for tag in ["clipPath", "linearGradient"] {
            let own = attributes(&svg, tag, "id");
            assert!(!own.is_empty());
            for id in own {
                assert!(svg.contains(&format!("url(#{id})")));
                assert!(ids.insert(id), "{flags}");
            }
        }
    }
}

#[test]
fn the_papers_figures_fit_a_page_with_shared_axes_and_lettered_panels() {
    let shell = Shell::new();
    // The counts are those of the labelled axes: of the error, of h, and of t.
    for (flags, panels, labelled) in [
        ("--figure 1 --width 8.6cm", "(a)(b)(c)(d)(e)(f)", [3, 1, 0]),
        ("--figure 2 --width 8.6cm", "(a)(b)(c)", [0, 0, 1]),
        ("--threads 1", "(a)(b)(c)(d)(e)(f)(g)(h)(i)", [2, 3, 3]),
    ] {
        let outcome = shell.run(&format!("paper --n 32 {flags} --out paper.svg"));
        assert_eq!((outcome.code, outcome.err.as_str()), (0, ""), "{flags}");
        let svg = shell.read("paper.svg");
        let height: f64 = attributes(&svg, "svg", "height")[0]
            .trim_end_matches("cm")
            .parse()
            .unwrap();
        assert!(height <= 21.0, "{flags}: {height} cm");
        assert_eq!(letters(&svg), panels);
        assert_eq!(
            ["error", "h", "t"].map(|name| count(&svg, name)),
            labelled,
            "{flags}"
        );
    }
    let outcome = shell.run("paper --n 16 --width 8.6cm --out all.svg");
    assert!(outcome.err.contains("cm tall, which is more than a page"));
}

#[test]
fn panels_are_lettered_where_there_are_several_and_are_level_on_a_shared_axis() {
    let shell = Shell::new();
    let figure = |flags: &str| {
        shell.ok(&format!("figure --n 16 --t-end 30 {flags} --out plot.svg"));
        shell.read("plot.svg")
    };
    assert_eq!(letters(&figure("--plot energy")), "");
    assert_eq!(letters(&figure("--plot energy --side-by-side")), "(a)(b)");
    assert_eq!(letters(&figure("--plot view")), "(a)(b)(c)");
    assert_eq!(letters(&figure("--plot view --slide")), "");

    // Only Verlet's panels have a note, since it diverges.
    shell.write("drifts.toml", "view.plots = [\"energy\", \"action-drift\"]");
    let svg = figure("drifts.toml --side-by-side --method slr,verlet --h 0.5 --log");
    let document = Document::parse(&svg).unwrap();
    let clips = document
        .descendants()
        .filter(|node| node.has_tag_name("clipPath"));
    let frames = clips.map(|clip| {
        ["y", "height", "width"].map(|name| clip.first_child().unwrap().attribute(name).unwrap())
    });
    let frames = frames.collect_vec();
    assert_eq!((frames[0], frames[2]), (frames[1], frames[3]));
    assert_eq!(
        [
            count(&svg, "t"),
            count(&svg, "|H − H₀| / |H₀|".replace('₀', "0").as_str())
        ],
        [2, 1]
    );
}

#[test]
fn a_slide_labels_its_curves_in_large_type_and_has_no_small_print() {
    let shell = Shell::new();
    shell.ok("figure --plot energy --slide --title Race --out slide.svg");
    let svg = shell.read("slide.svg");
    for text in ["Race", "LR23", "+120 %", "0.12 %"] {
        assert_eq!(count(&svg, text), 1, "{text} in {}", words_in(&svg));
    }
    assert!(!words_in(&svg).contains("rough data") && svg.contains("rough data"));
    assert!(!words_in(&svg).contains("forecast"));
    assert_eq!(attributes(&svg, "svg", "viewBox"), ["0 0 768 432"]);
    for size in attributes(&svg, "text", "font-size") {
        assert!(size.parse::<f64>().unwrap() >= 14.0);
    }
    shell.ok("figure slide.svg --out again.svg");
    assert_eq!(shell.read("again.svg"), svg);
}
