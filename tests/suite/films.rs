//! Films, as a GIF and as numbered frames.

use std::io::Cursor;

use crate::shell::Shell;

struct Gif {
    size: [u16; 2],
    hundredths: u16,
    /// For each frame, its pixels in the colour of LR23's line.
    orange: Vec<usize>,
}

fn gif(shell: &Shell, name: &str) -> Gif {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(Cursor::new(shell.bytes(name))).unwrap();
    let (size, mut hundredths, mut orange) = ([decoder.width(), decoder.height()], 0, Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        assert_eq!([frame.width, frame.height], size);
        let is_orange = |pixel: &&[u8]| pixel[0] > 200 && pixel[1] < 130 && pixel[2] < 60;
        orange.push(frame.buffer.chunks(4).filter(is_orange).count());
        hundredths += frame.delay;
    }
    Gif {
        size,
        hundredths,
        orange,
    }
}

/// The text of a PNG's metadata with this `keyword`.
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
    let film = gif(&shell, "a.gif");
    assert_eq!(
        (film.size, film.hundredths, film.orange.len()),
        ([640, 360], 200, 6)
    );
    assert!(film.orange.is_sorted_by(|a, b| a < b), "{:?}", film.orange);

    // Its comment has the command, in blocks of 255 bytes after their lengths.
    let bytes = shell.bytes("a.gif");
    let mut rest = &bytes[bytes
        .windows(3)
        .position(|start| start == b"\x21\xfe\xff")
        .unwrap()
        + 2..];
    let mut comment = Vec::new();
    while let length @ 1.. = usize::from(rest[0]) {
        comment.extend(&rest[1..=length]);
        rest = &rest[length + 1..];
    }
    let comment = String::from_utf8(comment).unwrap();
    shell.ok(&format!(
        "{} --out b.gif",
        comment.split_once("Command: kgscope ").unwrap().1
    ));
    assert!(shell.bytes("b.gif") == bytes);
}

#[test]
fn a_film_has_its_pinned_runs_and_a_reversed_one_obeys_its_end_time() {
    let shell = Shell::new();
    shell.write(
        "pins.toml",
        "method = 'slr'\npinned = [{ method = 'lr23', seed = 2 }]",
    );
    shell.ok("figure pins.toml --plot wave --t-end 0.3 --out pins.gif");
    let film = gif(&shell, "pins.gif");
    assert!(
        film.size[0] == 936
            && film.orange.len() == 4
            && film.orange.iter().all(|&count| count > 300)
    );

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
    assert!(!shell.path("fall.png").exists() && shell.read("fall-0004.png") == "old");
}

#[test]
fn every_plot_can_be_filmed() {
    let shell = Shell::new();
    for plot in kgscope::internals::PLOTS {
        let over = if plot.has_a_time() {
            "--duration 1 --fps 2"
        } else {
            "--over theta=2,1"
        };
        let small = "--n 8 --t-end 2 --points 5 --h-list 0.5,0.25 --width 700px";
        shell.ok(&format!(
            "figure --plot {} {small} {over} --film --out f.png",
            plot.id()
        ));
        assert!(
            shell.bytes("f-0001.png") != shell.bytes("f-0002.png"),
            "{plot:?}"
        );
    }
}

#[test]
fn a_film_that_cannot_be_made_says_why_and_leaves_the_old_one() {
    let shell = Shell::new();
    shell.write("old.gif", "old");
    for (flags, cause) in [
        ("--plot scan --out old.gif", "must run over a setting"),
        (
            "--plot wave --at 5 --t-end 5 --out old.gif",
            "must end after it begins",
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
        assert!(
            outcome.code == 2 && outcome.err.contains(cause),
            "{flags}: {}",
            outcome.err
        );
    }
    assert_eq!(shell.read("old.gif"), "old");
}
