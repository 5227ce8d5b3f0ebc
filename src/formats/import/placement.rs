//! Puts the chosen arrays on a grid: in order, with a length, and with no point twice.

use std::f64::consts::TAU;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::array::Array;
use super::coordinates::Coordinates;
use super::error::{ImportError, PlacementError, RolesError, UnreadableError};
use super::numbers::DecimalMarks;
use super::{FileContents, Hints, LastPoint, Layout, Role, Roles, ends, walls};
use crate::numerics::digits;
use crate::problem::{Samples, SamplesError};
use crate::settings::{Key, Notice, SettingError, Settings, number};
use crate::{Boundary, Grid};

/// Initial data from a file, on their grid.
#[derive(Clone, Debug)]
pub struct Imported {
    pub samples: Arc<Samples>,
    /// The length of the domain, if the file has coordinates.
    pub length: Option<f64>,
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub last_point: LastPoint,
    /// Where the file's points lay, between walls.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub layout: Layout,
    pub boundary: Boundary,
    pub notices: Vec<Notice>,
}

impl Imported {
    /// Records the name and the path of the file that the data came from.
    pub fn name_after(&mut self, path: &Path) {
        let samples = Arc::make_mut(&mut self.samples);
        samples.name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into();
        samples.path = path.to_str().map(String::from);
    }

    /// Makes these the initial data of `settings`, with their grid.
    pub fn apply_to(&self, settings: &mut Settings) -> Result<(), SettingError> {
        if let Some(length) = self.length {
            settings.set(Key::Length, &digits::exact(length))?;
        }
        settings.boundary = self.boundary;
        settings.adopt(Arc::clone(&self.samples));
        Ok(())
    }
}

impl FileContents {
    /// Chooses x, u and v among the arrays, and puts them on a grid. Each guess is reported in a notice.
    pub fn import(&self, hints: &Hints) -> Result<Imported, ImportError> {
        if let Some(fault) = &self.fault {
            return Err(match &**fault {
                ImportError::Undecided { cause, advice } => ImportError::undecided(cause, advice),
                _ => UnreadableError::Deferred(Arc::clone(fault)).into(),
            });
        }
        let said = hints.columns.as_deref();
        let is_a_guess = said.is_none()
            && self.goes_by_order
            && self.arrays.len() > 1
            && self.named(Role::X).is_empty();
        let with_advice = |error| match error {
            ImportError::Roles(cause) => self.ask_for_columns(cause.to_string(), hints),
            ImportError::Placement(cause) if is_a_guess => {
                self.ask_for_columns(cause.to_string(), hints)
            }
            error => error,
        };
        let roles = self.roles(hints).map_err(with_advice)?;
        let mut imported = self.place_on_grid(&roles, hints).map_err(with_advice)?;
        let mut earlier = self.notices.clone();
        if said.is_some() {
            // The user has chosen the columns, so drop the notices that suggest a choice.
            earlier.retain(|notice| notice.columns.is_none());
        } else {
            earlier.extend(self.remarks(&roles));
        }
        for notice in &mut earlier {
            if (notice
                .columns
                .take_if(|columns| !self.accepts_columns(columns, hints)))
            .is_some()
            {
                notice.advice = None;
            }
        }
        imported.notices.splice(..0, earlier);
        Ok(imported)
    }

    /// Whether the values of an array run in even steps, as x does.
    pub(super) fn is_evenly_spaced(&self, index: usize) -> bool {
        let (array, choice) = (&self.arrays[index], Some(index.into()));
        let roles = Roles {
            x: choice,
            u: choice,
            ..Roles::default()
        };
        let as_its_own_x = || self.place_on_grid(&roles, &Hints::default());
        array.is_monotonic() && (array.evenly_rising_len() == array.len() || as_its_own_x().is_ok())
    }

    /// Puts the arrays with these `roles` on a grid.
    pub(super) fn place_on_grid(
        &self,
        roles: &Roles,
        hints: &Hints,
    ) -> Result<Imported, ImportError> {
        self.check(roles)?;
        let arrays = roles.map(|choice| choice.map(|choice| self.array(choice)));
        let u = arrays.u.as_ref().expect("every choice has a u");
        let mut axes: Vec<&Array> = arrays.axes().collect();
        let dim = match (u.shape.len(), axes.len()) {
            (..=1, 0) => hints.dim.unwrap_or(1),
            (..=1, count) => count,
            (dim, _) => dim,
        };
        let v = arrays
            .v
            .as_ref()
            .map_or_else(|| vec![0.0; u.len()], |v| v.values().collect());
        let mut samples = Samples::new(String::new(), dim, [u.values().collect(), v])?;
        samples.flags = hints.flags();
        // One list of x serves all axes of a square.
        if axes.len() == 1 && axes[0].len() == samples.n {
            axes.resize(dim, axes[0]);
        }
        let is_fitting = |axis: &&Array| [samples.n, u.len()].contains(&axis.len());
        if !axes.is_empty() && (axes.len() != dim || !axes.iter().all(is_fitting)) {
            let sizes = axes
                .iter()
                .zip(Role::ALL.map(Role::name))
                .map(|(axis, name)| format!("{name} has {}", axis.shape_text()))
                .join(" and ");
            return Err(RolesError::AxesDoNotFit {
                shape: u.shape_text(),
                axis_shapes: sizes,
            }
            .into());
        }
        let mut notices = Vec::new();
        if u.shape.len() > 1 && axes.iter().all(|axis| axis.len() == samples.n) {
            notices.push(Notice::note(format!(
                "it is {dim}D, with x {}",
                if dim == 2 {
                    "down the rows"
                } else {
                    "as the first index"
                }
            )));
        }
        let given = (!axes.is_empty())
            .then(|| Coordinates::fit(self, &axes, &mut samples))
            .transpose()?;
        let mut imported = settle_the_ends(samples, given.as_ref(), hints)?;
        imported.notices.splice(..0, notices);
        Ok(imported)
    }

    /// Fails unless the chosen arrays hold numbers only, and u and v have a shape that a grid can have.
    fn check(&self, roles: &Roles) -> Result<(), ImportError> {
        let chosen = || roles.values().copied();
        let marks = chosen().fold(DecimalMarks::default(), |marks, choice| {
            marks.join(&self.arrays[choice.array].marks)
        });
        if let Some(fault) = chosen()
            .find_map(|choice| self.fault_of(choice))
            .or_else(|| marks.fault())
        {
            return Err(fault.into());
        }
        let mut fields = [roles.u, roles.v]
            .into_iter()
            .flatten()
            .map(|choice| self.array(choice));
        let Some(misfit) = fields.find(|array| array.shape.len() > 1 && !array.is_a_grid()) else {
            return Ok(());
        };
        Err(RolesError::NoGrid {
            shape: misfit.shape_text(),
        }
        .into())
    }
}

/// Decides how the outer points of the `samples` lie to the ends of the domain, and moves them to the grid's points.
fn settle_the_ends(
    mut samples: Samples,
    given: Option<&Coordinates>,
    hints: &Hints,
) -> Result<Imported, ImportError> {
    let (boundary, mut notices) = (hints.boundary, Vec::new());
    let typed = hints
        .length
        .as_ref()
        .and_then(|text| number::parse(text).ok())
        .filter(|&length| length > 0.0);
    let (last_point, layout) = match (boundary, hints.last_point, hints.layout) {
        (Boundary::Periodic, _, Some(_)) => return Err(PlacementError::LayoutWithoutWalls.into()),
        (Boundary::Periodic, ..) => (
            settle_last_point(&mut samples, given, hints, &mut notices)?,
            Layout::Middles,
        ),
        (_, Some(_), _) => return Err(PlacementError::LastPointBetweenWalls.into()),
        (Boundary::Free, _, Some(Layout::Interior)) => {
            return Err(PlacementError::NoValuesAtFreeEnds.into());
        }
        (.., Some(layout)) => (LastPoint::Keep, layout),
        (.., None) => {
            let layout = walls::guess_layout(&samples, boundary, given, typed);
            notices.push(layout_notice(layout, samples.n));
            (LastPoint::Keep, layout)
        }
    };
    let cells = layout.cells(samples.n);
    let length = given.map(|given| given.period(cells).length);
    let grid = Grid::new(samples.dim, cells, typed.or(length).unwrap_or(TAU))
        .map_err(SamplesError::from)?
        .with_boundary(boundary);
    if given.is_some_and(|given| !given.is_centred(samples.n - usize::from(boundary.has_walls()))) {
        notices.push(Notice::note(format!(
            "its coordinates are shifted to start at −L/2, with the length L = {}",
            digits::exact(grid.length())
        )));
    }
    notices.extend(
        ends::mismatches(&samples, grid, layout, last_point)
            .iter()
            .map(Notice::from),
    );
    if layout != Layout::Middles {
        walls::move_to_the_middles(&mut samples, boundary, layout)?;
    }
    Ok(Imported {
        samples: Arc::new(samples),
        length,
        last_point,
        layout,
        boundary,
        notices,
    })
}

/// Says which `layout` has been guessed for so many `points` on each axis.
fn layout_notice(layout: Layout, points: usize) -> Notice {
    let cells = layout.cells(points);
    let moved = format!("and are interpolated to the middles of N = {cells} cells");
    let (text, other) = match layout {
        Layout::Middles => (
            format!("are taken for the middles of N = {cells} cells"),
            "ends puts the outer ones on the walls",
        ),
        Layout::Ends => (
            format!("include both ends, {moved}"),
            "middles takes them as they are",
        ),
        Layout::Interior => (
            format!("stop one cell short of each end, {moved}"),
            "middles takes them as they are",
        ),
    };
    Notice::note(format!("its points {text}")).advising(format!("--layout {other}"))
}

/// Drops the last point of each axis if it repeats the first, or if the user says so. Returns what was done.
fn settle_last_point(
    samples: &mut Samples,
    given: Option<&Coordinates>,
    hints: &Hints,
    notices: &mut Vec<Notice>,
) -> Result<LastPoint, ImportError> {
    let (n, dim) = (samples.n, samples.dim as u32);
    let is_dropped = hints.last_point.map_or_else(
        || hints.n != Some(n) && ends::last_repeats_the_first(samples, given),
        |said| said == LastPoint::Drop,
    );
    if !is_dropped {
        return Ok(LastPoint::Keep);
    }
    if n == 4 {
        return Err(PlacementError::TooFewPoints.into());
    }
    let is_kept = |point: usize| (0..dim).all(|power| point / n.pow(power) % n < n - 1);
    for values in &mut samples.values {
        let mut kept = (0..).map(is_kept);
        values.retain(|_| kept.next() == Some(true));
    }
    samples.n -= 1;
    if hints.last_point.is_none() {
        let text = format!(
            "its last point repeats the first, as from linspace, and is dropped, so N = {}",
            n - 1
        );
        notices.push(Notice::note(text).advising("--last-point keep keeps it"));
    }
    Ok(LastPoint::Drop)
}
