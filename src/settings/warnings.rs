//! Warns of initial data that the grid cannot hold, or that do not suit the ends of the domain.

use std::fmt;

use itertools::Itertools;

use super::{Key, Notice, Settings};
use crate::numerics::digits;
use crate::problem::{EndMismatch, SamplingLoss};

/// A warning that the grid does not represent the initial data.
#[derive(Clone, Debug, PartialEq)]
pub struct GridWarning {
    pub loss: SamplingLoss,
    /// The values of the varied settings at which the loss occurs, such as `k = 30`. It is empty for a single run.
    pub place: String,
}

impl fmt::Display for GridWarning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.place.is_empty() {
            write!(out, "where {}, ", self.place)?;
        }
        self.loss.fmt(out)
    }
}

/// A setting that varies, with its lowest and its highest value.
#[derive(Clone, Copy, Debug)]
pub struct SweptRange {
    pub key: Key,
    pub ends: [f64; 2],
}

impl Settings {
    /// Returns all the warnings about the data, for runs in which some settings vary over these `ranges`.
    pub fn warnings(&self, ranges: &[SweptRange]) -> Vec<Notice> {
        let losses = self.grid_warnings(ranges);
        let losses = losses.iter().map(|loss| Notice::warning(loss.to_string()));
        losses
            .chain(self.end_mismatches().iter().map(Notice::from))
            .collect()
    }

    /// Returns the ranges of the settings that the sweep varies.
    pub fn swept_ranges(&self) -> Vec<SweptRange> {
        (self.vary.iter())
            .map(|vary| SweptRange {
                key: vary.variable.key(),
                ends: vary.values.ends(),
            })
            .collect()
    }

    /// Returns a copy with defaults for all the settings that the warnings do not depend on.
    pub fn data_and_grid(&self) -> Self {
        self.with_defaults(|key| {
            ![
                Key::Data,
                Key::Dim,
                Key::N,
                Key::Length,
                Key::Boundary,
                Key::Vary,
            ]
            .contains(&key)
        })
    }

    /// Returns warnings about data that the grid does not represent. If settings vary over `ranges`, each combination
    /// of their ends is examined, and the warnings are about the worst.
    pub fn grid_warnings(&self, ranges: &[SweptRange]) -> Vec<GridWarning> {
        let plain = self.data_and_grid();
        let matters = |key: Key| match key {
            Key::Parameter(name) => plain.parameter_names().contains(&name),
            _ => [Key::N, Key::Length].contains(&key),
        };
        let corners = (ranges.iter().filter(|range| matters(range.key)))
            .map(|&SweptRange { key, ends }| ends.map(|end| (key, digits::exact(end))))
            .multi_cartesian_product();
        let at_a_corner = |changes: Vec<(Key, String)>| {
            let mut settings = plain.clone();
            settings.set_all(&changes).ok()?;
            // The warning itself names N.
            let named = changes.iter().filter(|(key, _)| *key != Key::N);
            let place = named
                .map(|(key, text)| format!("{} = {text}", key.symbol()))
                .join(" and ");
            let losses = settings.problem().ok()?.sampling_losses().into_iter();
            let warning = |loss| GridWarning {
                loss,
                place: place.clone(),
            };
            Some(losses.map(warning).collect_vec())
        };
        let severity = |warnings: &Vec<GridWarning>| {
            let needs = warnings.iter().map(|warning| warning.loss.needed_n());
            needs.map(|n| n.unwrap_or(usize::MAX)).max()
        };
        let worst = corners.filter_map(at_a_corner).max_by_key(severity);
        worst.unwrap_or_default()
    }

    /// Returns how typed or named data fail to suit the boundary, if they do.
    pub fn end_mismatches(&self) -> Vec<EndMismatch> {
        self.problem()
            .map(|problem| problem.end_mismatches())
            .unwrap_or_default()
    }
}

impl From<&EndMismatch> for Notice {
    fn from(mismatch: &EndMismatch) -> Self {
        let warning = Self::warning(mismatch.to_string());
        match mismatch.suitable {
            Some(boundary) => warning.advising(format!("use --boundary {boundary}")),
            None => warning,
        }
    }
}
