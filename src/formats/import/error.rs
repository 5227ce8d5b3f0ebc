//! Why a file holds no initial data.

use std::sync::Arc;

use zip::result::ZipError;

use crate::formats::text::{TextError, quoted};
use crate::platform::files::ReadError;
use crate::problem::SamplesError;

#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    Text(#[from] TextError),
    /// A line, a cell or an array cannot be read.
    #[error(transparent)]
    Unreadable(#[from] UnreadableError),
    /// The values do not lie on a grid.
    #[error(transparent)]
    Placement(#[from] PlacementError),
    /// It is not clear which arrays are x, u and v. The caller adds advice, which makes it `Undecided`.
    #[error(transparent)]
    Roles(#[from] RolesError),
    /// Only the user can settle the question. The `advice` says which flags do so.
    #[error("{cause}; {advice}")]
    Undecided { cause: String, advice: String },
    #[error(transparent)]
    Samples(#[from] SamplesError),
}

impl ImportError {
    /// Whether the file may be sound, and only too large for the memory that is free.
    #[cfg(feature = "gui")]
    pub fn is_out_of_memory(&self) -> bool {
        match self {
            Self::Text(error) => error.is_out_of_memory(),
            Self::Unreadable(UnreadableError::Deferred(error)) => error.is_out_of_memory(),
            _ => false,
        }
    }

    pub(super) fn undecided(cause: impl Into<String>, advice: impl Into<String>) -> Self {
        Self::Undecided {
            cause: cause.into(),
            advice: advice.into(),
        }
    }

    /// Returns the message without any advice about flags.
    #[cfg(feature = "gui")]
    pub fn cause(&self) -> String {
        match self {
            Self::Undecided { cause, .. } => cause.clone(),
            _ => self.to_string(),
        }
    }
}

impl From<ReadError> for ImportError {
    fn from(error: ReadError) -> Self {
        Self::Text(error.into())
    }
}

/// Why a file, or an array that is chosen from it, cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum UnreadableError {
    #[error("it holds more than 2^28 numbers, and a grid may have at most 2^24 points")]
    TooManyNumbers,
    #[error("it holds more than {max} arrays; save only x, u and v")]
    TooManyArrays { max: usize },
    #[error("it has {shape} values, and a grid may have at most 2^24 points")]
    ArrayTooLarge { shape: String },
    #[error("it holds no array of at least 4 numbers")]
    NoUsableArray,
    #[error(transparent)]
    Array(ArrayFault),
    #[error("{title}: {fault}")]
    NamedArray {
        title: String,
        fault: Box<ArrayFault>,
    },
    /// An error from reading a text, which was held back so that a preview could still show the first lines.
    #[error("{0}")]
    Deferred(Arc<ImportError>),

    #[error("it is not a whole .mat file")]
    BrokenMat,
    #[error("it is neither a whole .npz archive nor a table ({0}); save a workbook's sheet as CSV")]
    BrokenArchive(ZipError),
    #[error("it is not a whole .npy array: {cause}")]
    BrokenNpy { cause: String },
    #[error("its values are of the type {dtype}, not real numbers")]
    NotReal { dtype: String },
    #[error("its values are long doubles, which differ between machines; save them as float64")]
    LongDoubles,
    #[error("it is an array of records; save u, or u and v stacked, as plain numbers")]
    Records,
    #[error("its shape is unreadable, or has far more than the 2^24 points that a grid may have")]
    BadShape,

    #[error("it is empty")]
    Empty,
    #[error("it has neither a header with a column named u nor a row of numbers; line {line} is {}", quoted(.text))]
    NoTable { line: usize, text: String },
    #[error("line {line} is {}, which is neither a header nor a row of numbers", quoted(.text))]
    NeitherHeaderNorRow { line: usize, text: String },
    #[error("line {line}: a grid may have at most 2^24 points")]
    TooManyRows { line: usize },
    #[error("line {line} has {cells} filled cells, but line {first_line} has {width}")]
    WidthUnlikeFirstRow {
        line: usize,
        cells: usize,
        first_line: usize,
        width: usize,
    },
    #[error("line {line} has {cells} cells, but the header has {width}")]
    WidthUnlikeHeader {
        line: usize,
        cells: usize,
        width: usize,
    },
    /// A line above the rows looks like data, but has another width.
    #[error("line {line} has {cells} cells, but line {later_line} has {width}")]
    WidthUnlikeLaterRow {
        line: usize,
        cells: usize,
        later_line: usize,
        width: usize,
    },
    #[error("its first column says which values are u or v; give each of them a column of its own")]
    RolesInFirstColumn,
    #[error("line {line}: {} is ambiguous, as one number with a decimal comma or as two; add the header “u” or “u,v”", quoted(.text))]
    OneNumberOrTwo { line: usize, text: String },
    #[error(
        "line {line}: “{cell}” is ambiguous, since its comma may mark decimals or thousands; save the numbers with a decimal point and no grouping"
    )]
    DecimalsOrThousands { line: usize, cell: String },
    #[error("line {comma_line}: {} has a decimal comma, but {} in line {point_line} has a point; use one of the two", quoted(.comma), quoted(.point))]
    MixedDecimalMarks {
        comma_line: usize,
        comma: String,
        point_line: usize,
        point: String,
    },
}

/// Why one array cannot be used. The file's other arrays may still be.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ArrayFault {
    #[error("line {line}: {name} is empty")]
    EmptyCell { line: usize, name: String },
    #[error("line {line}: {name} is {}, which is not a finite number such as -1.5e-3", quoted(.cell))]
    BadCell {
        line: usize,
        name: String,
        cell: String,
    },
    #[error(
        "its values are complex, with imaginary parts up to {imaginary:.1e}, and not real numbers; save their real part"
    )]
    Complex { imaginary: f64 },
    #[error("its value at {indices:?} is {value}, which is not a finite number")]
    NotFinite { indices: Vec<usize>, value: f64 },
    #[error("it is no full array of numbers")]
    NotNumericBlock,
    #[error("it is no full array of numbers; save x, u and v as variables of their own")]
    NotNumericVariable,
    #[error("it has more than 2^24 values")]
    RangeTooLong,
    #[error("its values do not fill its shape")]
    WrongCount,
    #[error("it is damaged")]
    Damaged,
    /// The error from reading this one array of a binary file.
    #[error("{0}")]
    Unread(Arc<ImportError>),
}

impl ArrayFault {
    pub(super) fn names_a_line(&self) -> bool {
        matches!(self, Self::EmptyCell { .. } | Self::BadCell { .. })
    }
}

/// Why values do not lie on a grid. Each `place` is a position in the file, such as `line 7`.
#[derive(Debug, thiserror::Error)]
pub enum PlacementError {
    #[error("its x do not span a domain")]
    NoDomain,
    #[error("{place}: this point was already given, at {earlier}")]
    RepeatedPoint { place: String, earlier: String },
    #[error(
        "{place}: x starts again, so the table may hold several times; a header such as “t x u” says which column has them"
    )]
    StartsAgain { place: String },
    #[error(
        "{place}: x moves by {gap:.6} from the row before, but elsewhere by {usual:.6}; the points must be evenly spaced"
    )]
    UnevenGap { place: String, gap: f64, usual: f64 },
    #[error(
        "{place}: {axis} = {value} is off the grid; the points must be evenly spaced, {spacing:.6} apart on every axis"
    )]
    OffGrid {
        place: String,
        axis: &'static str,
        value: f64,
        spacing: f64,
    },
    #[error("without its last point it has 3 on each axis, but a grid needs at least 4")]
    TooFewPoints,
    #[error("a layout is for points between walls, but the boundary is periodic")]
    LayoutWithoutWalls,
    #[error("between walls no last point repeats the first; give the layout of the points instead")]
    LastPointBetweenWalls,
    #[error(
        "the layout “interior” leaves out the values at the ends, which are known only if those are fixed"
    )]
    NoValuesAtFreeEnds,
}

/// Why arrays cannot be given the roles x, u and v. Each `title` names an array, as in `column “phi”`.
#[derive(Debug, thiserror::Error)]
pub enum RolesError {
    #[error("it does not say which is u")]
    UnknownU,
    #[error("it is the table of a plot, and does not say that its values are u")]
    PlotTable,
    #[error("line {line} may name the columns, in an unusual order")]
    UnusualOrder { line: usize },
    #[error(
        "u has as many times as points, so it may be a history u(t, x) or a field of more dimensions"
    )]
    MayBeHistory,
    #[error("its {title} may be x, or only count the points")]
    MayBeRowIndex { title: String },
    #[error("its {title} runs in even steps, and may be x")]
    MayBeX { title: String },
    #[error("{} in the choice of columns is none of x, y, z, u and v", quoted(.name))]
    UnknownRole { name: String },
    #[error("{} is chosen twice", quoted(.item))]
    ChosenTwice { item: String },
    #[error("it has no {noun} {}", quoted(.name))]
    NoSuchArray { noun: &'static str, name: String },
    #[error("{title} has only {count} {noun}s")]
    NoSuchSlice {
        title: String,
        count: usize,
        noun: &'static str,
    },
    #[error("it names {role} twice")]
    NamedTwice { role: &'static str },
    #[error("nothing is chosen as u")]
    NoU,
    #[error("it has {given} but no {missing}")]
    MissingAxis {
        given: &'static str,
        missing: &'static str,
    },
    #[error("u has {shape} values, but {axis_shapes}")]
    AxesDoNotFit { shape: String, axis_shapes: String },
    #[error(
        "its {shape} values fit no grid, which is a line, a square or a cube of at least 4 points a side"
    )]
    NoGrid { shape: String },
}
