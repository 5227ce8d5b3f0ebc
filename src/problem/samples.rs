//! Initial data as values on a grid: imported, drawn, or taken from a run.

#[cfg(feature = "cli")]
use std::sync::Arc;
use std::sync::Mutex;

use crate::platform::memory;
use crate::platform::threads::lock;
use crate::{Grid, SetupError, State};

/// The bytes per grid point that the FFT of the values needs.
const BYTES_TO_TRANSFORM: u64 = 90;

/// The lock that lets only one thread at a time resample to a coarser grid.
static DOWNSAMPLING: Mutex<()> = Mutex::new(());

/// Values of u and v on a grid. They are never scaled, and are resampled for a grid with another N.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub struct Samples {
    /// The origin of the values, such as a file's name.
    pub name: String,
    /// The file that holds just these values, if one does.
    pub path: Option<String>,
    /// The further flags with which that file was read, each with its value.
    pub flags: Vec<(&'static str, String)>,
    pub dim: usize,
    pub n: usize,
    /// The values of u and of v, with the last axis varying fastest. All are finite.
    pub values: [Vec<f64>; 2],
}

#[derive(Debug, thiserror::Error)]
#[cfg(feature = "cli")]
pub enum SamplesError {
    #[error("there are {count} values of u, but a {dim}D grid needs {} of them, with N at least 4", ["N", "N²", "N³"][dim - 1])]
    NoGrid { count: usize, dim: usize },
    #[error("there are {u_count} values of u, but {v_count} of v")]
    Unequal { u_count: usize, v_count: usize },
    #[error(transparent)]
    Setup(#[from] SetupError),
}

impl Samples {
    /// Fails unless the values are finite and fill a grid.
    #[cfg(feature = "cli")]
    pub fn new(name: String, dim: usize, values: [Vec<f64>; 2]) -> Result<Self, SamplesError> {
        let count = values[0].len();
        let n = Self::side(count, dim).ok_or(SamplesError::NoGrid { count, dim })?;
        Grid::new(dim, n, 1.0)?;
        if values[1].len() != count {
            return Err(SamplesError::Unequal {
                u_count: count,
                v_count: values[1].len(),
            });
        }
        if !values.iter().flatten().all(|value| value.is_finite()) {
            return Err(SetupError::NotFinite.into());
        }
        Ok(Self {
            name,
            path: None,
            flags: Vec::new(),
            dim,
            n,
            values,
        })
    }

    /// Returns the N of a `dim`-dimensional grid with `count` points, if there is such a grid.
    #[cfg(feature = "cli")]
    pub fn side(count: usize, dim: usize) -> Option<usize> {
        let n = (count as f64).powf(1.0 / dim as f64).round() as usize;
        (n >= 4 && n.pow(dim as u32) == count).then_some(n)
    }

    #[cfg(feature = "cli")]
    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.values[0][..])
    }

    #[cfg(feature = "cli")]
    pub fn from_state(name: String, state: &State) -> Result<Arc<Self>, SamplesError> {
        Self::new(name, state.grid().dim(), [state.u(), state.v()]).map(Arc::new)
    }

    /// Returns the values as a state, resampled to the `grid`, which must have the same dimension.
    pub fn state(&self, grid: Grid) -> Result<State, SetupError> {
        let own = grid.with_n(self.n)?;
        // A run estimates its memory from its own grid, which may be far smaller than that of the values. Threads take
        // turns, so that each one's check sees the memory that the others have taken.
        let is_downsampled = own.points() > grid.points();
        let _turn = is_downsampled.then(|| lock(&DOWNSAMPLING));
        let needed = BYTES_TO_TRANSFORM * own.points_in_memory();
        if let Some(memory) = memory::query_if_large(needed)
            && is_downsampled
            && memory.free < needed
        {
            let free = memory.free;
            return Err(SetupError::DataTooLarge { needed, free });
        }
        Ok(State::from_values(own, &self.values[0], &self.values[1])?.resampled(grid))
    }

    /// Draws a straight line into 1D values of u (`which` = 0) or v (1), on their `grid`. Each end is `[x, value]`.
    #[cfg(feature = "cli")]
    pub fn stroke(&mut self, which: usize, grid: Grid, ends: [[f64; 2]; 2]) {
        // On a periodic grid, the index N is the first point again.
        let last = (self.n - usize::from(grid.has_walls())) as f64;
        let index = |x: f64| {
            ((x - grid.coordinate(0)) / grid.length() * self.n as f64)
                .round()
                .clamp(0.0, last)
        };
        let [[from, start], [to, end]] = ends.map(|[x, y]| [index(x), y]);
        for j in from.min(to) as usize..=from.max(to) as usize {
            let share = if (to - from).abs() < 0.5 {
                1.0
            } else {
                (j as f64 - from) / (to - from)
            };
            self.values[which][j % self.n] = start + share * (end - start);
        }
        self.path = None;
    }
}

impl PartialEq for Samples {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.dim, &self.values) == (&other.name, other.dim, &other.values)
    }
}

/// `Eq` lets `Arc` compare pointers first, so two clones of a million values are found equal at once.
impl Eq for Samples {}
