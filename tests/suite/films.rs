//! Films, as a GIF and as numbered frames.

use std::io::Cursor;

use crate::shell::Shell;

/// A summary of a decoded GIF.
struct Gif {
    size: [u16; 2],
    /// The total duration, in hundredths of a second.
    centiseconds: u16,
    /// The number of pixels in the colour of LR23's line, for each frame.
    orange_pixels: Vec<usize>,
}

/// Decodes the GIF `name`, and checks that every frame has the film's size.
fn read_gif(shell: &Shell, name: &str) -> Gif {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(Cursor::new(shell.bytes(name))).unwrap();
    let (size, mut centiseconds, mut orange_pixels) =
        ([decoder.width(), decoder.height()], 0, Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        assert_eq!([frame.width, frame.height], size);
        let is_orange = |pixel: &&[u8]| pixel[0] > 200 && pixel[1] < 130 && pixel[2] < 60;
        orange_pixels.push(frame.buffer.chunks(4).filter(is_orange).count());
        centiseconds += frame.delay;
    }
    Gif {
        size,
        centiseconds,
        orange_pixels,
    }
}

/// Returns the text stored under `keyword` in the metadata of the PNG `name`.
fn png_text(shell: &Shell, name: &str, keyword: &str) -> String {
    let png = png::Decoder::new(Cursor::new(shell.bytes(name)))
        .read_info()
        .unwrap();
    let chunk = png
        .info()
        .utf8_text
        .iter()
        .find(|chunk| chunk.keyword == keyword);
    chunk.unwrap().get_text().unwrap()
}

#[test]
fn the_drift_grows_in_a_film_of_the_chosen_size_and_length() {
    let shell = Shell::new();
    let size = "--width 640px --height 360px --bare";
    let outcome = shell.run(&format!(
        "figure --plot energy --t-end 2000 {size} --duration 2 --fps 3 --out a.gif"
    ));
    assert_eq!(
        outcome.err,
        "6 frames from t = 0.0 to t = 2000.0, for 2 s\n"
    );
    let film = read_gif(&shell, "a.gif");
    assert_eq!(film.size, [640, 360]);
    assert_eq!(film.centiseconds, 200);
    assert_eq!(film.orange_pixels.len(), 6);
    assert!(
        film.orange_pixels.is_sorted_by(|a, b| a < b),
        "{:?}",
        film.orange_pixels
    );

    shell.ok("figure a.gif --out b.gif");
    assert!(shell.bytes("b.gif") == shell.bytes("a.gif"));
}

#[test]
fn a_film_has_its_pinned_runs_and_a_reversed_one_obeys_its_end_time() {
    let shell = Shell::new();
    shell.write(
        "pins.toml",
        "method = 'slr'\npinned = [{ method = 'lr23', seed = 2 }]",
    );
    shell.ok("figure pins.toml --plot wave --t-end 0.3 --out pins.gif");
    let film = read_gif(&shell, "pins.gif");
    assert_eq!(film.size[0], 936);
    assert_eq!(film.orange_pixels.len(), 4);
    assert!(film.orange_pixels.iter().all(|&count| count > 300));

    for (flags, summary) in [
        ("--t-end 2", "5 frames from t = 0.0 to t = 2.0,"),
        (
            "--at 2 --t-end 4",
            "5 frames from t = 2.0 to t = 2.0 on the way back,",
        ),
        ("", "13 frames from t = 0.0 to t = 0.0 on the way back,"),
    ] {
        let outcome = shell.run(&format!(
            "figure --plot wave --h 0.5 --reverse-at 3 {flags} --out back.gif"
        ));
        assert!(outcome.err.starts_with(summary), "{}", outcome.err);
    }
}

#[test]
fn numbered_frames_run_over_a_falling_setting_and_an_older_frame_is_named() {
    let shell = Shell::new();
    shell.write("fall-0004.png", "old");
    let outcome = shell.run("figure --plot view --t-end 5 --over theta=2:1:3 --out fall.png");
    assert!(
        outcome.err.contains("warning: fall-0004.png is older"),
        "{}",
        outcome.err
    );
    for (number, theta) in [(1, "2"), (2, "1.5"), (3, "1")] {
        let name = format!("fall-000{number}.png");
        assert!(png_text(&shell, &name, "Description").contains(&format!("θ = {theta},")));
        assert_eq!(
            shell.bytes(&name)[16..24],
            shell.bytes("fall-0001.png")[16..24],
            "the size"
        );
    }
    assert!(!shell.path("fall.png").exists());
    assert_eq!(shell.read("fall-0004.png"), "old");
}

#[test]
fn every_plot_can_be_filmed_and_each_frame_opens_as_what_it_shows() {
    let shell = Shell::new();
    for plot in kgscope::internals::PLOTS {
        let over = if plot.depends_on_playhead() {
            "--duration 1 --fps 2"
        } else {
            "--over rho=2,1"
        };
        let small = "--n 8 --t-end 2 --points 5 --h-list 0.5,0.25 --width 700px";
        shell.ok(&format!(
            "figure --plot {} {small} {over} --film --out f.png",
            plot.id()
        ));
        let numbers = ["f-0001.png", "f-0002.png"].map(|frame| {
            shell.ok(&format!("figure {frame} --out plot.csv"));
            shell.read("plot.csv")
        });
        assert!(numbers[0] != numbers[1], "{plot:?}");
    }
}

#[test]
fn a_film_that_cannot_be_made_says_why_and_leaves_the_old_one() {
    let shell = Shell::new();
    shell.write("old.gif", "old");
    for (flags, cause) in [
        ("--plot scan --out old.gif", "must run over a setting"),
        (
            "--plot convergence --over h=0.1,0.2 --out old.gif",
            "values of its own for h",
        ),
        (
            "--plot sweep --vary rho=1,2 --over rho=1,3 --out old.gif",
            "values of its own for ρ",
        ),
        ("--plot wave --over h=0.1 --out old.pdf", "a film is a .gif"),
        (
            "--plot wave --over h=0.1:0.2 --out old.gif",
            "--over: “h=0.1:0.2” is neither a list",
        ),
        (
            "--plot wave --over h=0.1,1e-12 --out old.gif",
            "10^12 steps",
        ),
        (
            "--plot wave --data ring --over theta=1,2 --out old.gif",
            "do not depend on θ",
        ),
        (
            "--plot wave --duration 3600 --out old.gif",
            "at most 9999 frames",
        ),
        ("--plot wave --fps 0 --out old.gif", "--fps"),
    ] {
        let outcome = shell.run(&format!("figure {flags}"));
        outcome.assert_refused(cause);
    }
    assert_eq!(shell.read("old.gif"), "old");
}

#[test]
fn a_film_of_a_picture_or_of_a_scans_view_takes_the_times_that_one_would_expect() {
    let shell = Shell::new();
    shell.ok("figure --plot wave --t-end 0.3 --out end.svg");
    shell.write(
        "scan.toml",
        "n = 8\npoints = 5\nscan_t_end = 20\nview.tab = 'resonances'",
    );
    for (flags, summary) in [
        ("end.svg --out a.gif", "4 frames from t = 0.0 to t = 0.3"),
        ("--plot wave --t-end 0 --out a.gif", "1 frame from"),
        ("scan.toml --t-end 0.2 --film --out s.png", "3 frames from"),
    ] {
        let outcome = shell.run(&format!("figure {flags}"));
        assert!(outcome.err.contains(summary), "{flags}: {}", outcome.err);
    }
    assert!(png_text(&shell, "s-0003.png", "Description").contains("runs to t = 20."));
    assert!(
        shell
            .run("figure s-0002.png --film --out s.png")
            .err
            .contains("would be lost")
    );
}

#[test]
fn a_wave_that_blows_up_is_not_flattened_by_its_last_frames() {
    let shell = Shell::new();
    shell.ok("figure --plot wave --f u^3 --amplitude 3 --t-end 10 --film --out up.png");
    let mut png = png::Decoder::new(Cursor::new(shell.bytes("up-0001.png")))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; png.output_buffer_size().unwrap()];
    let width = png.next_frame(&mut pixels).unwrap().line_size;
    let rows = pixels
        .chunks(width)
        .filter(|row| row.chunks(3).any(|pixel| pixel == [0xe0, 0x62, 0]));
    assert!(rows.count() > 60);
}
