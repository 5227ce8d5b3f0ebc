//! Binary files with several arrays, or with arrays that are damaged or of another kind.

use super::{assert_is_the_wave, file, notices_text, u, v, x};
use crate::formats::tests::import::{npy, read};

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
        let message = notices_text(&read([line(u), second].concat()).unwrap());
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
