//! The setting that a film runs over, as text such as `h=0.2:0.21:50` or `theta=2:1:30`.

use super::table::variable_rows;
use super::vary::Vary;
#[cfg(not(target_family = "wasm"))]
use super::warnings::SweptRange;
use super::{Conflict, Key, SettingError, Settings, ValueError, number};
use crate::Variable;
use crate::analysis::sweep::Values;
use crate::numerics::digits;

/// The maximum number of frames in a film, since their file names have four digits.
pub const MAX_FRAMES: usize = 9999;

/// The setting that a film varies, with its values. The syntax is that of `--vary`, but a range may also descend.
#[derive(Clone, Debug, PartialEq)]
pub struct FilmRange {
    /// The setting and its values, with a range always in ascending order.
    rising: Vary,
    is_falling: bool,
    /// The significant digits to round to: enough to tell each value from the next, and two more.
    digits: usize,
    /// The range as it was typed.
    pub text: String,
}

impl FilmRange {
    pub fn read(text: &str) -> Result<Self, ValueError> {
        let (name, values) = text.split_once('=').unwrap_or_default();
        let mut parts: Vec<&str> = values.split(':').collect();
        let value = |index: usize| number::parse(parts.get(index)?.trim()).ok();
        let is_falling = value(0).zip(value(1)).is_some_and(|(from, to)| from > to);
        let rising = if is_falling {
            parts.swap(0, 1);
            &format!("{name}={}", parts.join(":"))
        } else {
            text
        };
        // A film that runs over no setting runs over time.
        let mut rows = variable_rows().to_vec();
        rows.retain(|(variable, _)| *variable != Variable::TEnd);
        let mut rising = Vary::read(rising, &rows)?;
        if rising.values.count() > MAX_FRAMES {
            return Err(ValueError::TooManyFrames { limit: MAX_FRAMES });
        }
        if rising.variable == Variable::N {
            rising.values = rising.values.made_whole();
        }
        let closeness = |index: usize| {
            let [one, next] = [index - 1, index].map(|index| rising.values.at(index));
            (one.abs().max(next.abs()) / (next - one).abs())
                .log10()
                .ceil() as usize
        };
        let closest = (1..rising.values.count()).map(closeness).max();
        Ok(Self {
            digits: (closest.unwrap_or(0) + 2).clamp(4, 16),
            rising,
            is_falling,
            text: text.into(),
        })
    }

    pub fn key(&self) -> Key {
        self.rising.variable.key()
    }

    /// Returns the setting's key, with its lowest and its highest value.
    #[cfg(not(target_family = "wasm"))]
    pub fn range(&self) -> SweptRange {
        SweptRange {
            key: self.key(),
            ends: self.rising.values.ends(),
        }
    }

    pub fn count(&self) -> usize {
        self.rising.values.count()
    }

    /// Returns the value for the frame with this `index`. Values inside a range are rounded, so that a frame's title
    /// gives exactly the value that was computed.
    pub fn value(&self, index: usize) -> f64 {
        let (values, last) = (&self.rising.values, self.count() - 1);
        let value = values.at(if self.is_falling { last - index } else { index });
        match values {
            Values::Even(_) if (1..last).contains(&index) => digits::to_digits(value, self.digits),
            _ => value,
        }
    }

    /// Returns a checked copy of the `settings` for the frame with this `index`.
    pub fn settings(&self, settings: &Settings, index: usize) -> Result<Settings, SettingError> {
        let (key, mut settings) = (self.key(), settings.clone());
        if !settings.variables().contains(&self.rising.variable) {
            return Err(key.refusal(Conflict::NoDependence(key)));
        }
        settings.set(key, &digits::exact(self.value(index)))?;
        settings.check()?;
        Ok(settings)
    }
}
