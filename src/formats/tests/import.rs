//! Files as people really save them give the clean file's data, and broken ones say where and why.

use std::f64::consts::{PI, TAU};

use crate::formats::import;
use crate::formats::import::{Hints, Imported};

const U: [f64; 5] = [0.5, -1.25, 0.001, 4.0, 2.5];
const V: [f64; 5] = [1.5, 0.25, -3.0, 0.0, 0.75];
const CLEAN: &str = "u,v\n0.5,1.5\n-1.25,0.25\n0.001,-3\n4,0\n2.5,0.75\n";

/// Imports the bytes of a file with no hints. An error is returned as its message.
pub(super) fn read(bytes: impl AsRef<[u8]>) -> Result<Imported, String> {
    read_with(bytes, &Hints::default())
}

pub(super) fn read_with(bytes: impl AsRef<[u8]>, hints: &Hints) -> Result<Imported, String> {
    let contents = import::parse(bytes.as_ref(), hints.skip_lines, &|_| {});
    (contents.and_then(|contents| contents.import(hints))).map_err(|error| error.to_string())
}

/// Returns the bytes of a `.npy` file with this header and `data`.
pub(super) fn npy(
    descr: &str,
    is_fortran: bool,
    shape: &str,
    data: impl IntoIterator<Item = u8>,
) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    let start = [
        b"\x93NUMPY\x01\x00",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
    ]
    .concat();
    start.into_iter().chain(data).collect()
}

#[test]
fn every_way_to_save_a_table_gives_the_same_data() {
    let rows = CLEAN.split_once('\n').unwrap().1;
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let texts = [
        CLEAN.into(),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   ").replace('\n', " \n  "),
        CLEAN.replace(',', ", ").replace('\n', ",\n"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n,\n"),
        CLEAN.replace("u,v", "\"U\",\"V\""),
        CLEAN.replace("u,v", "u0 [m],u_t"),
        CLEAN.replace("0.001", "1.0D-3").replace('-', "−"),
        format!("\u{feff}{CLEAN}"),
        format!("Initial data u and v, run 3\n2026\n# u is in metres\n{CLEAN}% the end"),
        format!("sep=;\n{german}"),
        german.replace(';', " "),
        german.replace(';', "\t"),
        german
            .lines()
            .map(|row| format!("\"{}\"\n", row.replace(';', "\",\"")))
            .collect::<Vec<_>>()
            .concat(),
        "v,note,u\n1.5,\"a, b\",0.5\n0.25,,-1.25\n-3,,0.001\n0,,4\n0.75,c,2.5".into(),
        rows.into(),
        format!("# initial u\n{}", rows.replace(',', " ")),
        format!("Initial u\n{}", rows.replace(',', " ")),
        CLEAN.replace("u,v", "'u',u'"),
        format!("My data\n{}", rows.replace(',', ";").replace('.', ",")),
        // NumPy's savetxt: with a header, and of the array (u, v).
        U.iter().zip(V).fold("# u,v\n".to_owned(), |text, (u, v)| {
            text + &format!("{u:.18e} {v:.18e}\n")
        }),
        "0.5 -1.25 0.001 4 2.5\n1.5 0.25 -3 0 0.75".into(),
    ];
    let others = [
        utf16(&format!("\u{feff}{german}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        [b"Gr\xf6\xdfe in \xb5m\n", CLEAN.as_bytes()].concat(),
        [b"u [\xb5m],v [\xb5m/s]\n", rows.as_bytes()].concat(),
        [b"u,v\n\xec,\xec/\xf1\n", rows.as_bytes()].concat(),
        [b"u [\x94\x67],v [\x91\xac\x93\x78]\n", rows.as_bytes()].concat(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(others) {
        let text = String::from_utf8_lossy(&bytes);
        let imported = read(&bytes).unwrap_or_else(|cause| panic!("{text:?}: {cause}"));
        assert_eq!(
            (&imported.samples.values, imported.length),
            (&[U.into(), V.into()], None),
            "{text:?}"
        );
    }
}

#[test]
fn one_column_one_row_and_a_square_are_u_and_say_so() {
    for text in [
        "0.5\n-1.25\n0.001\n4\n2.5",
        "0,5\n-1,25\n0,001\n4\n2,5",
        "0.5,-1.25,0.001,4,2.5",
    ] {
        let imported = read(text).unwrap();
        assert_eq!(imported.samples.values, [U.into(), vec![0.0; 5]]);
        assert!(imported.notices[0].text.contains("read as u"));
    }
    let square = read("1 2 3 4\n5 6 7 8\n9 10 11 12\n13 14 15 16")
        .unwrap()
        .samples;
    assert_eq!(
        (square.dim, square.n, &square.values[0]),
        (2, 4, &(1..=16).map(f64::from).collect())
    );
    assert_eq!(
        read("0 1 5\n1 2 6\n2 3 7\n3 4 8").unwrap().length,
        Some(4.0)
    );
}

#[test]
fn coordinates_in_any_order_and_of_few_digits_give_the_grid() {
    let table = |rows: Vec<String>| read(rows.join("\n")).unwrap();
    let x = |j: i32| -PI + TAU * f64::from(j) / 1024.0;
    let backwards = table(
        ["x,u".into()]
            .into_iter()
            .chain((0..1024).rev().map(|j| format!("{:.3},{j}", x(j))))
            .collect(),
    );
    assert_eq!(
        (backwards.length, &backwards.samples.values[0]),
        (Some(TAU), &(0..1024).map(f64::from).collect())
    );
    // As from meshgrid, with x fastest.
    let plane = table(
        ["y,x,u".into()]
            .into_iter()
            .chain((0..16).map(|i| format!("{},{},{}", i / 4, i % 4, i % 4 * 4 + i / 4)))
            .collect(),
    );
    assert_eq!(
        (plane.samples.dim, &plane.samples.values[0]),
        (2, &(0..16).map(f64::from).collect())
    );
}

#[test]
fn a_repeated_end_point_is_dropped_with_a_notice_and_no_other_point_is() {
    let sine: fn(f64) -> f64 = f64::sin;
    let pulse: fn(f64) -> f64 = |x| (-20.0 * (x / 2.0).sin().powi(2)).exp();
    let flat: fn(f64) -> f64 = |x| f64::from(u8::from(x.cos() < 0.0));
    for (wave, start, count, has_x, n) in [
        (sine, 0.0, 17, true, 16),
        (sine, -PI, 17, false, 16),
        (pulse, -PI, 17, true, 16),
        (flat, 0.0, 17, true, 16),
        (sine, 0.0, 16, false, 16),
        (pulse, -PI, 16, true, 16),
        (flat, 0.0, 16, true, 16),
        (flat, 0.0, 16, false, 16),
        // The middles of the cells: an even wave has equal ends, which are not one point.
        (f64::cos, PI / 16.0 - PI, 16, true, 16),
    ] {
        let rows = (0..count)
            .map(|j| start + TAU * f64::from(j) / 16.0)
            .map(|x| {
                if has_x {
                    format!("{x},{}", wave(x))
                } else {
                    wave(x).to_string()
                }
            });
        let imported = read(format!(
            "{}\n{}",
            if has_x { "x,u" } else { "u" },
            rows.collect::<Vec<_>>().join("\n")
        ))
        .unwrap();
        let says_so = imported
            .notices
            .iter()
            .any(|notice| notice.text.contains("dropped"));
        assert_eq!(
            (imported.samples.n, says_so, imported.length),
            (n, count == 17, has_x.then_some(TAU)),
            "{count} from {start}"
        );
    }
    let closed = "0 1 2 3 0\n4 5 6 7 4\n8 9 1 2 8\n3 4 5 6 3\n0 1 2 3 0";
    assert_eq!(
        read(closed).unwrap().samples.values[0][4..9],
        [4.0, 5.0, 6.0, 7.0, 8.0]
    );
    assert_eq!(
        read_with(
            closed,
            &Hints {
                n: Some(5),
                ..Hints::default()
            }
        )
        .unwrap()
        .samples
        .n,
        5
    );
}

#[test]
fn arrays_of_either_order_width_and_endianness_give_the_same_data() {
    let stacked = || (0..32).map(|i| f64::from(i * i));
    // In Fortran's order the first index is the fastest.
    let fortran = || (0..32).map(|i| f64::from(i % 2 * 16 + i / 2 % 4 * 4 + i / 8).powi(2));
    for bytes in [
        npy(
            "<f8",
            false,
            "(2, 4, 4)",
            stacked().flat_map(f64::to_le_bytes),
        ),
        npy(
            ">f8",
            true,
            "(2, 4, 4)",
            fortran().flat_map(f64::to_be_bytes),
        ),
        npy(
            "<f4",
            true,
            "(2, 4, 4)",
            fortran().flat_map(|value| (value as f32).to_le_bytes()),
        ),
        npy(
            ">f4",
            false,
            "(2, 4, 4)",
            stacked().flat_map(|value| (value as f32).to_be_bytes()),
        ),
        npy(
            "<i8",
            false,
            "(2, 4, 4)",
            stacked().flat_map(|value| (value as i64).to_le_bytes()),
        ),
    ] {
        let samples = read(bytes).unwrap().samples;
        assert_eq!(
            (samples.dim, samples.values.concat()),
            (2, stacked().collect())
        );
    }
    assert_eq!(
        read(npy(
            "<f8",
            false,
            "(5,)",
            U.into_iter().flat_map(f64::to_le_bytes)
        ))
        .unwrap()
        .samples
        .values[0],
        U
    );
    for (bytes, cause) in [
        (npy("<f8", false, "(8,)", [0; 60]), "not a whole .npy array"),
        (
            npy("<f8", false, "(65, 66)", vec![0; 34320]),
            "65 × 66 values fit no grid",
        ),
        (npy("<f8", false, "(99999999999, 99999999999)", []), "2^24"),
        (
            npy(
                "<f8",
                false,
                "(4,)",
                [1.0, 2.0, f64::NAN, 3.0]
                    .into_iter()
                    .flat_map(f64::to_le_bytes),
            ),
            "at [2] is NaN",
        ),
    ] {
        assert!(
            read(&bytes).unwrap_err().contains(cause),
            "{:?}",
            read(&bytes)
        );
    }
}

#[test]
fn a_broken_or_ambiguous_table_is_refused_with_its_line_and_cause() {
    for (table, message) in [
        ("", "it is empty"),
        ("u\0\n\x001\0\n\0", "it is neither text in UTF-8"),
        (
            "PK\x03\x04",
            "it is neither a whole .npz archive nor a table",
        ),
        ("u,u\n1,2\n", "it names u twice"),
        ("y,u\n1,2\n", "it has y but no x"),
        ("u,v\r\n1,2\r\n\r\n3,\r\n", "line 4: v is empty"),
        ("u;v\r1;2\r;3\r", "line 3: u is empty"),
        ("u\n1\n\"\"\n3\n4\n5", "line 3: u is empty"),
        ("u\n1\n#N/A\n3\n4\n5", "line 3: u is “#N/A”"),
        (
            "u,v\n1,2\nNaN,4\n",
            "line 3: u is “NaN”, which is not a finite number",
        ),
        ("u,v\n1,2,3\n", "line 2 has 3 cells, but the header has 2"),
        ("1.0 2\n3\n", "line 2 has 1 filled cells, but line 1 has 2"),
        (
            "1.0,oops\n1.0,2\n1.5,2\n1.0,3\n1.1,2",
            "line 1 is “1.0,oops”, which is neither",
        ),
        (
            "place,height\n0.0,2\n1.0,2\n2.0,3\n3.0,2",
            "it does not say which is u; its columns are “place”, “height”",
        ),
        ("NA\n1.0\n2\n3\n4", "line 1 is “NA”, which is neither"),
        ("u\n1\n2\n3\n", "there are 3 values of u"),
        ("1,5\n2,6\n3,7\n4,8", "line 1: “1,5” is ambiguous"),
        (
            "u;v\n1;2\n1,234;3\n3;4\n5;6",
            "line 3: “1,234” is ambiguous",
        ),
        (
            "u;v\n1.5;2\n1,5;3\n3;4\n5;6",
            "line 3: “1,5” has a decimal comma",
        ),
        (
            "x,u\n0,1\n1,1\n2,1\n3,1\n4,1\n6,1\n7,2\n",
            "line 7: x moves by 2.0",
        ),
        (
            "x,u\n0,1\n1,1\n1,2\n3,1\n",
            "line 4: this point was already given, at line 3",
        ),
    ] {
        let error = read(table).unwrap_err();
        assert!(error.starts_with(message), "{table:?} gave: {error}");
    }
}

#[test]
fn a_block_is_apart_from_the_one_before_whatever_the_encoding_of_its_name() {
    let block = "0.5\n-1.25\n0.001\n4\n2.5\n";
    for name in ["Größe".as_bytes(), b"Gr\xf6\xdfe"] {
        let first = format!("# x\n0\n1\n2\n3\n4\n# u\n{block}# ");
        let imported = read([first.as_bytes(), name, b"\n", block.as_bytes()].concat()).unwrap();
        assert_eq!(imported.samples.values[0], U);
    }
}
