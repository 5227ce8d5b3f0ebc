//! `NumPy`'s `.npy` arrays.

use std::io;

use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};

use crate::Grid;
use crate::formats::import::columns::Columns;
use crate::formats::import::error::ImportError::{self, Array};

pub(super) fn read(bytes: &[u8]) -> Result<Columns, ImportError> {
    let broken = |error: io::Error| {
        Array(format!(
            "it is not a whole .npy array: {}",
            error
                .to_string()
                .lines()
                .next()
                .unwrap_or_default()
                .escape_debug()
        ))
    };
    check_header(bytes)?;
    let file = NpyFile::new(bytes).map_err(broken)?;
    let (shape, order): (Vec<usize>, _) = (
        file.shape().iter().map(|&side| side as usize).collect(),
        file.order(),
    );
    let not_real = format!(
        "its values are of the type {}, not real numbers",
        file.dtype().descr()
    );
    let DType::Plain(kind) = file.dtype() else {
        return Err(Array(not_real));
    };
    let mut values =
        match (kind.type_char(), kind.size_field()) {
            (TypeChar::Float, 8) => widened(file, |value: f64| value),
            (TypeChar::Float, 4) => widened::<f32>(file, f64::from),
            (TypeChar::Float, 2) => widened::<npyz::half::f16>(file, f64::from),
            (TypeChar::Int, 8) => widened(file, |value: i64| value as f64),
            (TypeChar::Int, 4) => widened::<i32>(file, f64::from),
            (TypeChar::Int, 2) => widened::<i16>(file, f64::from),
            (TypeChar::Int, 1) => widened::<i8>(file, f64::from),
            (TypeChar::Uint, 8) => widened(file, |value: u64| value as f64),
            (TypeChar::Uint, 4) => widened::<u32>(file, f64::from),
            (TypeChar::Uint, 2) => widened::<u16>(file, f64::from),
            (TypeChar::Uint, 1) => widened::<u8>(file, f64::from),
            (TypeChar::Bool, 1) => widened::<bool>(file, f64::from),
            (TypeChar::Float, _) => return Err(Array(
                "its values are long doubles, which differ between machines; save them as float64"
                    .into(),
            )),
            _ => return Err(Array(not_real)),
        }
        .map_err(broken)?;

    let indices = |mut place: usize| {
        let mut indices = vec![0; shape.len()];
        for (index, side) in indices.iter_mut().zip(&shape).rev() {
            (*index, place) = (place % side, place / side);
        }
        indices
    };
    if order == Order::Fortran {
        let stored_at = |place| {
            indices(place)
                .iter()
                .zip(&shape)
                .rfold(0, |stored, (index, side)| stored * side + index)
        };
        values = (0..values.len())
            .map(|place| values[stored_at(place)])
            .collect();
    }
    if let Some(place) = values.iter().position(|value| !value.is_finite()) {
        return Err(Array(format!(
            "its value at {:?} is {}, which is not a finite number",
            indices(place),
            values[place]
        )));
    }
    Columns::of_array(&shape, values)
}

/// The reader believes any size and depth that a header states, so it gets only modest ones.
fn check_header(bytes: &[u8]) -> Result<(), ImportError> {
    let (length, start) = match *bytes.get(6..12).unwrap_or_default() {
        [1, _, low, high, ..] => (usize::from(u16::from_le_bytes([low, high])), 10),
        [_, _, low, high, 0, 0] => (usize::from(u16::from_le_bytes([low, high])), 12),
        _ => (0, usize::MAX),
    };
    let header = bytes.get(start..).and_then(|rest| rest.get(..length));
    let header = String::from_utf8_lossy(header.ok_or(Array(
        "it is not a whole .npy array: its header is cut short".into(),
    ))?);
    if header.matches(['(', '[', '{']).count() > 3 {
        return Err(Array(
            "it is an array of records; save u, or u and v stacked, as plain numbers".into(),
        ));
    }
    let sides = header
        .split(['(', ')', '[', ']'])
        .skip(1)
        .step_by(2)
        .flat_map(|shape| shape.split(','));
    let side = |text: &str| {
        text.trim()
            .trim_end_matches('L')
            .parse::<u32>()
            .map_or(f64::INFINITY, f64::from)
            .max(1.0)
    };
    if sides
        .filter(|text| !text.trim().is_empty())
        .map(side)
        .product::<f64>()
        > 3.0 * Grid::MAX_POINTS as f64
    {
        return Err(Array(
            "its shape is unreadable, or has more than the 2^24 points that a grid may have".into(),
        ));
    }
    Ok(())
}

fn widened<T: Deserialize>(file: NpyFile<&[u8]>, widen: impl Fn(T) -> f64) -> io::Result<Vec<f64>> {
    file.data::<T>()
        .map_err(io::Error::other)?
        .map(|value| value.map(&widen))
        .collect()
}
