//! The files that each program writes are read as they are, however they were saved.

use super::{assert_is_the_wave, file, notices_text, u, x};
use crate::formats::import::Imported;
use crate::formats::tests::import::read;

/// The files that need no hints, each with those of x, u and v that it holds.
const NEED_NO_HINTS: [(&str, &str); 19] = [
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
    for (name, parts) in NEED_NO_HINTS {
        let imported = read(file(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        assert_is_the_wave(&imported, parts, name);
        assert!(
            !notices_text(&imported).contains("warning"),
            "{name}: {}",
            notices_text(&imported)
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
    for (name, _) in NEED_NO_HINTS {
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
            let is_told =
                |other: Imported| notices_text(&other).contains("warning") || is_the_same(other);
            assert!(
                read(&other).map_or(true, is_told),
                "{name} with {separator:?} and {mark:?}"
            );
        }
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
