//! Files as pandas, Octave, R, Fortran, gnuplot, `NumPy` and MATLAB write them. They are in `tests/inputs`.

use std::f64::consts::{PI, SQRT_2, TAU};
use std::fmt::Write;

use super::import::{npy, read, read_with};
use crate::formats::import::hints::{Hints, LastPoint};
use crate::formats::import::placement::Imported;

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/inputs/{name}")).unwrap()
}

fn x(j: usize) -> f64 {
    -PI + TAU * j as f64 / 16.0
}

fn u(x: f64) -> f64 {
    0.5 * x.cos() + 0.2 * (2.0 * x + 0.3).sin()
}

fn v(x: f64) -> f64 {
    0.1 * (x + 0.4).sin()
}

/// A line for each of `count` points.
fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |text, j| text + &row(j) + "\n")
}

fn said(columns: &str) -> Hints {
    Hints {
        columns: Some(columns.into()),
        ..Hints::default()
    }
}

/// All notices, as a command tells them.
fn told(imported: &Imported) -> String {
    imported
        .notices
        .iter()
        .fold(String::new(), |mut text, notice| {
            writeln!(text, "{notice}").unwrap();
            text
        })
}

/// The data are the wave that most files hold, with the `parts` that they have of x, u and v.
#[track_caller]
fn assert_is_the_wave(imported: &Imported, parts: &str, what: &str) {
    let samples = &imported.samples;
    assert_eq!((samples.dim, samples.n), (1, 16), "{what}");
    assert_eq!(
        imported.length.map(|length| (length - TAU).abs() < 1e-13),
        parts.contains('x').then_some(true),
        "{what}"
    );
    // gnuplot and pandas print six digits, and the stacked file has nine.
    let tolerance = if ["gnuplot", "string", "stacked"]
        .iter()
        .any(|word| what.contains(word))
    {
        1e-6
    } else {
        1e-14
    };
    for j in 0..16 {
        let expected = [u(x(j)), if parts.contains('v') { v(x(j)) } else { 0.0 }];
        for (values, expected) in samples.values.iter().zip(expected) {
            assert!(
                (values[j] - expected).abs() < tolerance,
                "{what}: {values:?}"
            );
        }
    }
}

const READ_AT_ONCE: [(&str, &str); 19] = [
    ("pandas-series.csv", "u"),
    ("pandas-series-index.csv", "u"),
    ("pandas-transposed.csv", "xuv"),
    ("pandas-to-string.txt", "xuv"),
    ("octave-text-xuv.txt", "xuv"),
    ("octave-text-h-u.txt", "u"),
    ("octave-workspace.txt", "xuv"),
    ("r-write-table.txt", "xuv"),
    ("r-numbered.txt", "xuv"),
    ("r-vector.txt", "u"),
    ("gnuplot-table.dat", "xu"),
    ("units-row.csv", "xuv"),
    ("fortran-count.dat", "xuv"),
    ("arrays.npz", "xuv"),
    ("compressed-mixed.npz", "xuv"),
    ("matlab.mat", "xuv"),
    ("octave-v7.mat", "xuv"),
    ("scipy-mixed.mat", "xuv"),
    ("complex.npy", "u"),
];

#[test]
fn each_programs_file_is_read_with_no_word_from_the_user_and_no_warning() {
    for (name, parts) in READ_AT_ONCE {
        let imported = read(file(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        assert_is_the_wave(&imported, parts, name);
        assert!(
            !told(&imported).contains("warning"),
            "{name}: {}",
            told(&imported)
        );
    }
    for name in ["octave-meshgrid.mat", "r-matrix.csv", "gnuplot-surface.dat"] {
        let samples = read(file(name)).unwrap().samples;
        assert_eq!((samples.dim, samples.n), (2, 16), "{name}");
        let expected = (0..256).map(|point| u(x(point / 16)) + 0.1 * x(point % 16).sin());
        assert!(
            expected
                .zip(&samples.values[0])
                .all(|(a, b)| (a - b).abs() < 1e-6),
            "{name}"
        );
    }
}

#[test]
fn no_other_line_end_encoding_or_separator_is_misread() {
    for (name, _) in READ_AT_ONCE {
        let Ok(text) = String::from_utf8(file(name)) else {
            continue;
        };
        let clean = read(&text).unwrap();
        let is_the_same = |other: Imported| {
            (other.samples, other.length) == (clean.samples.clone(), clean.length)
        };
        let utf16 = format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let texts = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            format!("\u{feff}{text}"),
            text.trim_end().into(),
        ];
        for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
            assert!(read(bytes).is_ok_and(is_the_same), "{name}");
        }
        for (separator, mark) in [
            (",", "."),
            (";", "."),
            (";", ","),
            ("\t", "."),
            ("\t", ","),
            ("|", "."),
            (" ", ","),
            (", ", "."),
        ] {
            let recut = |line: &str| match line.trim() {
                line if line.starts_with('#') => line.to_owned(),
                line if line.contains(',') => line.split(',').collect::<Vec<_>>().join("¦"),
                line => line.split_whitespace().collect::<Vec<_>>().join("¦"),
            };
            let other = text.lines().map(recut).collect::<Vec<_>>().join("\n");
            let other = other.replace('.', mark).replace('¦', separator);
            let is_told = |other: Imported| told(&other).contains("warning") || is_the_same(other);
            assert!(
                read(&other).map_or(true, is_told),
                "{name} with {separator:?} and {mark:?}"
            );
        }
    }
}

#[test]
fn where_the_file_does_not_say_the_message_has_the_flag_that_does() {
    for (name, columns, parts) in [
        ("x-phi-pi.csv", "x=x,u=phi,v=pi", "xuv"),
        ("u-dot.csv", "u=u,v=u_dot", "xuv"),
        ("x-u-no-header.txt", "x=1,u=2", "xu"),
        ("ascii-stacked-xuv.txt", "x=third1,u=third2,v=third3", "xuv"),
    ] {
        let message = read(file(name)).map_or_else(
            |cause| format!("error: {cause}"),
            |imported| told(&imported),
        );
        let has_the_flag = |line: &str| {
            !line.starts_with("note") && line.contains(&format!("--columns {columns}"))
        };
        assert!(message.lines().any(has_the_flag), "{name}: {message}");
        let imported = read_with(file(name), &said(columns)).unwrap();
        assert_is_the_wave(&imported, parts, name);
        assert_eq!(told(&imported), "", "{name}");
    }
    let plane = file("xyu-no-header.txt");
    assert!(read(&plane).unwrap_err().contains("--columns x=1,y=2,u=3"));
    let samples = read_with(&plane, &said("x,y,u")).unwrap().samples;
    assert!(samples.dim == 2 && (samples.values[0][1] + 0.9).abs() < 1e-15);
    for (columns, cause) in [
        ("u=psi", "it has no column “psi”"),
        ("u=4", "it has no column “4”"),
        ("w=1", "“w” in the choice of columns"),
        ("x=1", "nothing is chosen as u"),
        ("u=2,v=2", "“v=2” is chosen twice"),
    ] {
        let error = read_with(file("x-phi-pi.csv"), &said(columns)).unwrap_err();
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
        assert!(told(&imported).contains("is taken for"));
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
    assert!(sine.samples.n == 16 && !told(&sine).contains("warning"));
    for n in [9, 17, 25, 65, 257] {
        let sine = read(rows(n, |j| (TAU * j as f64 / n as f64).sin().to_string())).unwrap();
        assert!(
            sine.samples.n == n && !told(&sine).contains("warning"),
            "{n}"
        );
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
    assert!(told(&read(with_an_index).unwrap()).contains("warning: what is read as x only counts"));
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
fn exponents_are_read_as_fortran_and_mathematica_write_them() {
    let text = String::from_utf8(file("fortran-exponent.dat")).unwrap();
    let of_mathematica = text
        .replace("0-174", "0*^-174")
        .replace("1-134", "1`15.9*^-134");
    for text in [text, of_mathematica] {
        let imported = read(text).unwrap();
        assert_eq!((imported.samples.n, imported.length), (16, Some(40.0)));
        for (j, u) in imported.samples.values[0].iter().enumerate() {
            assert!((u / (-(2.5 * j as f64 - 20.0).powi(2)).exp() - 1.0).abs() < 1e-8);
        }
    }
    assert_eq!(
        read("1.9-174\n1\n2\n3\n4.5").unwrap().samples.values[0][0].to_bits(),
        1.9e-174_f64.to_bits()
    );
}

#[test]
fn the_ends_and_the_period_are_right_for_cell_middles_single_precision_and_rounded_coordinates() {
    let grid_of = |imported: Imported| {
        (
            imported.samples.n,
            imported.length.map(|length| format!("{length:.10}")),
        )
    };
    let period = |length: f64| Some(format!("{length:.10}"));
    assert_eq!(
        grid_of(read(file("cell-centred.csv")).unwrap()),
        (32, period(TAU * SQRT_2))
    );
    let middle = |j: usize| x(j) + PI / 16.0;
    let single = |j: usize| x(j) as f32;
    let fine = |j: usize| 1000.0 * j as f64 / 8192.0 - 500.0;
    for (text, expected) in [
        (rows(16, |j| middle(j).cos().to_string()), (16, None)),
        (
            format!(
                "x,u\n{}",
                rows(16, |j| format!(
                    "{},{}",
                    SQRT_2 * middle(j),
                    middle(j).cos()
                ))
            ),
            (16, period(TAU * SQRT_2)),
        ),
        (
            rows(17, |j| (7.0 * single(j)).sin().to_string()),
            (16, None),
        ),
        (
            format!(
                "x,u\n{}",
                rows(17, |j| format!("{},{}", single(j), (7.0 * single(j)).sin()))
            ),
            (16, period(TAU)),
        ),
        (
            format!("x,u\n{}", rows(8192, |j| format!("{:.4e},1", fine(j)))),
            (8192, period(1000.0)),
        ),
    ] {
        assert_eq!(grid_of(read(&text).unwrap()), expected, "{text:.200}");
    }
    let hints = Hints {
        last_point: Some(LastPoint::Drop),
        ..Hints::default()
    };
    assert_eq!(
        read_with(file("cell-centred.csv"), &hints)
            .unwrap()
            .samples
            .n,
        31
    );
    let with_a_gap = format!("x,u\n{}", rows(100, |j| format!("{},1", 1000 + j + j / 50)));
    assert!(
        read(with_a_gap)
            .unwrap_err()
            .starts_with("line 52: x moves by 2")
    );
}

#[test]
fn data_that_do_not_join_up_get_the_warning_of_a_formula() {
    assert!(
        told(&read(file("kink.csv")).unwrap())
            .contains("warning: u₀ is not periodic in x: it jumps by 6.28 at the ends")
    );
    let parabola = told(&read(rows(16, |j| x(j).powi(2).to_string())).unwrap());
    assert!(parabola.contains("its slope jumps by 12.6"), "{parabola}");
    let rough = crate::settings::Settings::default()
        .initial_state()
        .unwrap()
        .u();
    assert!(!told(&read(rows(128, |j| rough[j].to_string())).unwrap()).contains("warning"));
}

#[test]
fn no_array_is_lost_in_silence_and_other_kinds_are_refused_with_the_cause() {
    let line = |wave: fn(f64) -> f64| {
        npy(
            "<f8",
            false,
            "(16,)",
            (0..16).flat_map(|j| wave(x(j)).to_le_bytes()),
        )
    };
    assert_is_the_wave(
        &read([line(u), line(v)].concat()).unwrap(),
        "uv",
        "two arrays",
    );
    for second in [
        npy("<f8", false, "(5,)", [0; 40]),
        npy("<f8", false, "(16,)", [0; 8]),
    ] {
        let message = told(&read([line(u), second].concat()).unwrap());
        assert!(
            message
                .lines()
                .any(|line| line.starts_with("warning") && line.contains("array 2")),
            "{message}"
        );
    }
    let mut newest = file("matlab.mat");
    newest[125] = 2;
    let mut flipped = file("arrays.npz");
    flipped[500] ^= 1;
    for (bytes, cause) in [
        (
            npy("<M8[ns]", false, "(4,)", [0; 32]),
            "of the type '<M8[ns]'",
        ),
        (
            npy(
                "<c16",
                false,
                "(4,)",
                [1.0_f64; 8].into_iter().flat_map(f64::to_le_bytes),
            ),
            "imaginary parts up to 1.0e0",
        ),
        (newest, "'-v7')"),
        (file("matlab.mat")[..600].into(), "not a whole .mat file"),
        (
            file("scipy-struct.mat"),
            "array “sol”: it is no full array of numbers",
        ),
        (flipped, "array “u”: it is not a whole"),
        (line(u).repeat(1002), "more than 1000 arrays"),
    ] {
        let error = read(bytes).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn no_length_in_a_mat_file_is_trusted() {
    let whole = file("matlab.mat");
    let with = |at: usize, word: u32| {
        let mut bytes = whole.clone();
        bytes[at..at + 4].copy_from_slice(&word.to_le_bytes());
        read(bytes)
    };
    for at in (128..whole.len()).step_by(4) {
        for word in [0, 4, 1 << 31, u32::MAX - 7, u32::MAX] {
            // It may be refused, but must not panic or give another grid.
            let n = with(at, word).map_or(16, |imported| imported.samples.n);
            assert_eq!(n, 16, "{word} at {at}");
        }
    }
    // This word is the length of the values of u.
    let error = with(364, u32::MAX).unwrap_err();
    assert!(error.contains("“u”: it is damaged"), "{error}");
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
        &read_with(stacked, &said("u=half1,v=half2")).unwrap(),
        "uv",
        "halves",
    );
    assert!(
        told(&read(format!("# t = 0\n{pairs}# t = 1\n{pairs}")).unwrap())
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
