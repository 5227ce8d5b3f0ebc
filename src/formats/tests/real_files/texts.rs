//! Texts that leave in doubt which of their numbers are x, u and v.

use std::f64::consts::{PI, TAU};

use super::{assert_is_the_wave, file, notices_text, rows, suggestions, u, v, with_columns, x};
use crate::formats::import::Hints;
use crate::formats::tests::import::{read, read_with};

#[test]
fn where_the_file_does_not_say_the_message_has_the_flag_that_does() {
    for (name, columns, parts) in [
        ("x-phi-pi.csv", "x=x,u=phi,v=pi", "xuv"),
        ("u-dot.csv", "u=u,v=u_dot", "xuv"),
        ("ascii-stacked-xuv.txt", "x=third1,u=third2,v=third3", "xuv"),
    ] {
        let message = read(file(name)).map_or_else(
            |cause| format!("error: {cause}"),
            |imported| notices_text(&imported),
        );
        let has_the_flag = |line: &str| {
            !line.starts_with("note") && line.contains(&format!("--columns {columns}"))
        };
        assert!(message.lines().any(has_the_flag), "{name}: {message}");
        let imported = read_with(file(name), &with_columns(columns)).unwrap();
        assert_is_the_wave(&imported, parts, name);
        assert_eq!(notices_text(&imported), "", "{name}");
    }
    let plane = file("xyu-no-header.txt");
    assert!(read(&plane).unwrap_err().contains("--columns x=1,y=2,u=3"));
    let samples = read_with(&plane, &with_columns("x,y,u")).unwrap().samples;
    assert_eq!(samples.dim, 2);
    assert!((samples.values[0][1] + 0.9).abs() < 1e-15);
    for (columns, cause) in [
        ("u=psi", "it has no column “psi”"),
        ("u=4", "it has no column “4”"),
        ("w=1", "“w” in the choice of columns"),
        ("x=1", "nothing is chosen as u"),
        ("u=2,v=2", "“v=2” is chosen twice"),
    ] {
        let error = read_with(file("x-phi-pi.csv"), &with_columns(columns)).unwrap_err();
        assert!(error.starts_with(cause), "{error}");
    }
}

#[test]
fn a_first_row_of_whole_numbers_is_never_settled_in_silence() {
    let column = |first: &str, wave: fn(f64) -> f64| {
        format!("{first}\n{}", rows(16, |j| format!("{:?}", wave(x(j)))))
    };
    for first in ["0", "16"] {
        let imported = read(column(first, u)).unwrap();
        assert_is_the_wave(&imported, "u", first);
        assert!(notices_text(&imported).contains("is taken for"));
    }
    // Under a pulse, a 0 fits as well as a label does.
    let pulse = column("0", |x| 0.9 * (-x * x).exp());
    assert!(
        read(&pulse)
            .unwrap_err()
            .contains("--skip-lines 1 leaves it out")
    );
    for (skip, n) in [(0, 17), (1, 16)] {
        let hints = Hints {
            skip_lines: Some(skip),
            ..Hints::default()
        };
        assert_eq!(read_with(&pulse, &hints).unwrap().samples.n, n);
    }
    // MATLAB writes the first value of a sine as 0.
    let sine = read(rows(16, |j| (x(j) + PI).sin().to_string())).unwrap();
    assert_eq!(sine.samples.n, 16);
    assert!(!notices_text(&sine).contains("warning"));
    for n in [9, 17, 25, 65, 257] {
        let sine = read(rows(n, |j| (TAU * j as f64 / n as f64).sin().to_string())).unwrap();
        assert_eq!(sine.samples.n, n);
        assert!(!notices_text(&sine).contains("warning"), "{n}");
    }
    for n in [17, 33] {
        let foot = read(rows(n, |j| {
            (0.9 * (TAU * j as f64 / n as f64).sin().powi(2)).to_string()
        }));
        assert_eq!(foot.unwrap().samples.n, n);
    }
    let numbered = format!(
        "0,1,2\n{}",
        rows(16, |j| format!("{},{},{}", x(j), u(x(j)), v(x(j))))
    );
    assert_is_the_wave(&read(numbered).unwrap(), "xuv", "numbered");
    let with_an_index = rows(16, |j| format!("{j},{},{}", u(x(j)), v(x(j))));
    assert!(
        notices_text(&read(with_an_index).unwrap())
            .contains("warning: what is read as x only counts")
    );
}

#[test]
fn lists_under_their_names_are_kept_apart() {
    let list = |wave: fn(f64) -> f64| rows(16, |j| wave(x(j)).to_string());
    for [x, u_name, v_name] in [
        ["# x", "\n# u", "\n# v"],
        ["x =", "u =", "v ="],
        ["[x]", "[u]", "[v]"],
    ] {
        let text = format!(
            "{x}\n{}{v_name}\n{}{u_name}\n{}",
            list(|x| x),
            list(v),
            list(u)
        );
        assert_is_the_wave(&read(text).unwrap(), "xuv", x);
    }
}

#[test]
fn text_among_the_numbers_neither_cuts_them_short_nor_joins_them_in_silence() {
    let list =
        |wave: fn(f64) -> f64, from: usize, count| rows(count, |j| wave(x(from + j)).to_string());
    let with = |word: &str| format!("u\n{}{word}\n{}", list(u, 0, 6), list(u, 6, 10));
    assert_is_the_wave(&read(with("# continued")).unwrap(), "u", "a comment");
    let pairs = rows(16, |j| format!("{} {}", v(x(j)), u(x(j))));
    assert_is_the_wave(
        &read(format!("v [m/s]  u [m]\n{pairs}")).unwrap(),
        "uv",
        "units",
    );
    assert_eq!(read("u,note\n1,a\n2,\n4,c\n3,d").unwrap().samples.n, 4);
    let stacked = list(u, 0, 16) + &list(v, 0, 16);
    assert_is_the_wave(
        &read_with(stacked, &with_columns("u=half1,v=half2")).unwrap(),
        "uv",
        "halves",
    );
    assert!(
        notices_text(&read(format!("# t = 0\n{pairs}# t = 1\n{pairs}")).unwrap())
            .contains("warning: it is read as one list")
    );
    let octave = String::from_utf8(file("octave-text-h-u.txt")).unwrap();
    for (text, cause) in [
        (with("Indeterminate"), "line 8: u is “Indeterminate”"),
        (octave[..300].into(), "its values do not fill its shape"),
        (
            format!(
                "name,value\n{}",
                rows(16, |j| format!("{},{j}.5", ["u", "v"][j / 8]))
            ),
            "a column of its own",
        ),
        (
            " [1] 1.5 2 3 4 5 6\n [7] 7.5 8 9 1 2 3\n[13] 4.5 5 6 7".into(),
            "line 1 has 7 cells",
        ),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_names_in_a_header_win_whatever_the_rows_lack() {
    for (name, parts) in [
        ("empty-last-column.csv", "xuv"),
        ("one-remark.csv", "xuv"),
        ("units-dashes.csv", "xuv"),
        ("x-u.dat", "xu"),
        ("x-u-no-header.txt", "xu"),
    ] {
        let imported = read(file(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        assert_is_the_wave(&imported, parts, &format!("{name}, of ten digits"));
        assert!(
            !notices_text(&imported).contains("warning"),
            "{}",
            notices_text(&imported)
        );
    }
    for (header, separator, blank) in [
        ("x,v,u,comment", ",", ""),
        ("x;v;u;comment;more", ";", ";;"),
        ("x\tv\tu\tcomment", "\t", "\t"),
        ("x v u comment", " ", ""),
        ("# x v u comment", " ", ""),
    ] {
        for remarked in [None, Some(0), Some(5)] {
            let row = |j: usize| {
                let numbers = [x(j), v(x(j)), u(x(j))].map(|value| value.to_string());
                let end = match remarked {
                    Some(row) if row == j => format!("{separator}a peak, I think"),
                    _ => blank.into(),
                };
                numbers.join(separator) + &end
            };
            let what = format!("{header:?} with a remark in {remarked:?}");
            let imported = read(format!("{header}\n{}", rows(16, row)));
            assert_is_the_wave(&imported.expect(&what), "xuv", &what);
        }
    }
    // Here a cell is missing, and the others have slipped.
    let slipped = rows(16, |j| {
        format!("{j} 1.5 {}", if j == 3 { "7" } else { "2.5 7" })
    });
    let error = read(format!("x u v energy\n{slipped}")).unwrap_err();
    assert!(error.starts_with("line 5 has 3 cells"), "{error}");
}

#[test]
fn an_evenly_spaced_first_column_is_x_but_row_numbers_are_ambiguous() {
    let falling = rows(16, |j| format!("{} {}", x(15 - j), u(x(15 - j))));
    assert_is_the_wave(&read(falling).unwrap(), "xu", "falling");
    let rounded = rows(512, |j| {
        format!("{:.3} {}.5", TAU * j as f64 / 512.0, j % 3)
    });
    assert_eq!(read(rounded).unwrap().length, Some(TAU));

    let counted = rows(16, |j| format!("{j} {}", u(x(j))));
    let error = read(&counted).unwrap_err();
    assert_eq!(suggestions(&error), ["x=1,u=2", "u=2"], "{error}");
    assert_is_the_wave(
        &read_with(&counted, &with_columns("u=2")).unwrap(),
        "u",
        "counted",
    );
}

#[test]
fn every_suggestion_for_every_file_can_be_followed() {
    let mut followed = 0;
    for entry in std::fs::read_dir("tests/inputs").unwrap() {
        let path = entry.unwrap().path();
        let bytes = std::fs::read(&path).unwrap();
        for hints in [
            Hints::default(),
            with_columns("u=nothing"),
            with_columns("w=1"),
            with_columns("x=2,u=1"),
        ] {
            let message =
                read_with(&bytes, &hints).map_or_else(|cause| cause, |data| notices_text(&data));
            for columns in suggestions(&message) {
                let outcome = read_with(&bytes, &with_columns(columns)).map(drop);
                assert_eq!(outcome, Ok(()), "{}: {message}", path.display());
                followed += 1;
            }
        }
    }
    assert!(followed > 60, "{followed}");
}
