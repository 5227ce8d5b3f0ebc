//! Files that hold a wave at many times.

use super::{assert_is_the_wave, file, notices_text, rows, suggestions, u, with_columns, x};
use crate::formats::tests::import::{npy, read, read_with};

/// Returns u at the point `j` of a history, which equals the test wave at the time with the index 70.
fn at(time: usize, j: usize) -> f64 {
    u(x(j)) + (time as f64 - 70.0)
}

#[test]
fn a_square_history_is_refused_with_all_its_readings() {
    let bytes = file("history-square.npz");
    let error = read(&bytes).unwrap_err();
    assert_eq!(
        suggestions(&error),
        ["x=x,u=u:1", "x=x,u=u:column1", "x=x,u=u"],
        "{error}"
    );
    assert_is_the_wave(
        &read_with(&bytes, &with_columns("x=x,u=u:1")).unwrap(),
        "xu",
        "a row",
    );
    assert_eq!(
        read_with(&bytes, &with_columns("x=x,u=u"))
            .unwrap()
            .samples
            .dim,
        2
    );
}

#[test]
fn a_history_is_cut_in_the_way_that_fits_x() {
    let bytes = file("history.mat");
    let error = read(&bytes).unwrap_err();
    assert_eq!(suggestions(&error), ["x=x,u=usol:1"], "{error}");
    assert_is_the_wave(
        &read_with(&bytes, &with_columns("x=x,u=usol:1")).unwrap(),
        "xu",
        "the first",
    );
    assert_eq!(
        read_with(&bytes, &with_columns("u=usol:101"))
            .unwrap()
            .samples
            .n,
        16
    );
    let error = read_with(&bytes, &with_columns("u=usol:102")).unwrap_err();
    assert!(
        error.starts_with("array “usol” has only 101 columns"),
        "{error}"
    );
}

#[test]
fn any_time_of_a_lone_array_or_a_plain_table_can_be_chosen() {
    let values = (0..101 * 16).flat_map(|index| at(index / 16, index % 16).to_le_bytes());
    let line = |time| {
        (0..16)
            .map(|j| format!("{} ", at(time, j)))
            .collect::<Vec<_>>()
            .concat()
    };
    let column = |j| {
        (0..101)
            .map(|time| format!("{} ", at(time, j)))
            .collect::<Vec<_>>()
            .concat()
    };
    for (bytes, columns) in [
        (npy("<f8", false, "(101, 16)", values), "u=all:row71"),
        (rows(101, line).into(), "u=all:row71"),
        (rows(16, column).into(), "u=all:column71"),
    ] {
        assert_is_the_wave(
            &read_with(&bytes, &with_columns(columns)).unwrap(),
            "u",
            columns,
        );
        let error = read(&bytes).unwrap_err();
        assert!(
            suggestions(&error).iter().any(|text| text.contains("all:")),
            "{error}"
        );
    }
}

#[test]
fn a_table_with_a_column_of_times_gives_the_first() {
    let imported = read(file("t-x-u.dat")).unwrap();
    assert_is_the_wave(&imported, "xu", "of ten digits");
    assert!(notices_text(&imported).contains("it holds several times; the rows of “0” are used"));
}

#[test]
fn an_array_beyond_any_grid_is_refused_by_its_header() {
    // No values follow, so an attempt to unpack them would give another error.
    for shape in ["(33554432,)", "(8192, 8192)", "(2, 33554432, 2)"] {
        let error = read(npy("<f8", false, shape, [])).unwrap_err();
        assert!(error.contains("at most 2^24 points"), "{shape}: {error}");
    }
}

#[test]
fn a_column_of_times_selects_rows_only_where_x_repeats() {
    for name in ["T", "time", "series"] {
        let text = format!("x,u,{name}\n") + &rows(16, |j| format!("{},{},{j}", x(j), u(x(j))));
        assert_is_the_wave(&read(text).unwrap(), "xu", name);
    }
}

#[test]
fn a_time_is_the_same_in_any_spelling() {
    let time = |row: usize| ["0", "0.0", "1", "1.0"][row / 8];
    let row = |row: usize| {
        format!(
            "{},{},{}",
            time(row),
            x(row % 16),
            at(70 + row / 16, row % 16)
        )
    };
    let text = "t,x,u\n".to_owned() + &rows(32, row);
    assert_is_the_wave(&read(text).unwrap(), "xu", "two spellings");
}

#[test]
fn times_with_no_header_are_named_as_the_cause() {
    let text = rows(48, |row| {
        format!("{} {} {}", row / 16, x(row % 16), at(70, row % 16))
    });
    let error = read_with(text, &with_columns("x=2,u=3")).unwrap_err();
    assert!(error.starts_with("line 17: x starts again"), "{error}");
}

#[test]
fn the_times_of_a_history_may_have_any_name() {
    let list = |name: &str, values: Vec<f64>, shape: &str| {
        let values = values.into_iter().flat_map(f64::to_le_bytes);
        (format!("{name}.npy"), npy("<f8", false, shape, values))
    };
    for (count, name, expected) in [
        (16, "u", &["x=x,u=u:1", "x=x,u=u:column1", "x=x,u=u"][..]),
        (41, "uu", &["x=x,u=uu:1"]),
    ] {
        let history = (0..16 * count).map(|index| at(70 + index / 16, index % 16));
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for (name, bytes) in [
            list(
                "tt",
                (0..count).map(|time| time as f64 / 8.0).collect(),
                &format!("({count},)"),
            ),
            list("x", (0..16).map(x).collect(), "(16,)"),
            list(name, history.collect(), &format!("({count}, 16)")),
        ] {
            archive
                .start_file(name, zip::write::SimpleFileOptions::default())
                .unwrap();
            std::io::Write::write_all(&mut archive, &bytes).unwrap();
        }
        let error = read(archive.finish().unwrap().into_inner()).unwrap_err();
        assert_eq!(suggestions(&error), expected, "{error}");
    }
}
