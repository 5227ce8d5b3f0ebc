//! How each setting that is no plain number is read from text and written back.
//!
//! Each setting is read without regard to the others. `Settings::set` then gives formulas their parameters.

use std::f64::consts::{PI, TAU};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;
use strum::VariantArray;

use super::Syntax;
use super::error::ValueError;
use super::number::{self, NumberError, real, whole};
use super::row::TextCodec;

use crate::analysis::resonance::About;
use crate::numerics::digits;
use crate::numerics::formula::{self, Formula, Name, Parameters};
use crate::problem::{Samples, WAVES, Wave};
use crate::{Boundary, Measure, Method, Nonlinearity, Recipe};

/// Where the initial data come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Rough(Recipe),
    Named(&'static Wave),
    /// Formulas for u₀ and v₀.
    Typed([Formula; 2]),
    Sampled(Arc<Samples>),
}

pub const DATA: TextCodec<Data> = TextCodec {
    read: |data, id| {
        let ids = Recipe::all()
            .map(Recipe::id)
            .chain(WAVES.iter().map(|wave| wave.id));
        *data = (Wave::from_id(id).map(Data::Named))
            .or(Recipe::from_id(id).map(Data::Rough))
            .ok_or_else(|| not_one_of(id, "recipe or wave", ids))?;
        Ok(())
    },
    write: |data| match data {
        Data::Rough(recipe) => recipe.id().into(),
        Data::Named(wave) => wave.id.into(),
        _ => String::new(),
    },
    syntax: Syntax::Id,
};

/// Returns the codec of the formula for u₀ (`WHICH` = 0) or v₀ (1).
pub const fn initial<const WHICH: usize>() -> TextCodec<Data> {
    TextCodec {
        read: |data, text| {
            let mut formulas = match data {
                Data::Typed(formulas) => formulas.clone(),
                _ => ["0"; 2].map(Formula::parse_built_in),
            };
            formulas[WHICH] = formula_or(text, "0")?;
            *data = Data::Typed(formulas);
            Ok(())
        },
        write: |data| match data {
            Data::Typed(formulas) => formulas[WHICH].text().into(),
            _ => String::new(),
        },
        syntax: Syntax::Formula,
    }
}

pub const FORCE: TextCodec<Nonlinearity> = TextCodec {
    read: |f, text| {
        let typed = || match mistyped_force(text) {
            Some(error) => Err(error),
            None => formula_or(text, "").map(|f| Nonlinearity::typed(f, None, &Parameters::new())),
        };
        *f = Nonlinearity::from_id(text).map_or_else(typed, Ok)?;
        Ok(())
    },
    write: |f| f.id().into(),
    syntax: Syntax::Formula,
};

pub const POTENTIAL: TextCodec<Nonlinearity> = TextCodec {
    read: |f, text| {
        let potential = (!text.is_empty()).then(|| formula_or(text, ""));
        *f = Nonlinearity::typed(f.as_formula(), potential.transpose()?, &Parameters::new());
        Ok(())
    },
    write: |f| f.typed_potential().map_or("", Formula::text).into(),
    syntax: Syntax::Formula,
};

/// Returns the codec of the custom method's filter ψ₁ (`WHICH` = 0) or φ (1).
pub const fn filter<const WHICH: usize>() -> TextCodec<[Formula; 2]> {
    TextCodec {
        read: |filters, text| formula_or(text, "1").map(|filter| filters[WHICH] = filter),
        write: |filters| filters[WHICH].text().into(),
        syntax: Syntax::Formula,
    }
}

/// Reads a list of ids among `all` methods. Another name of a built-in method serves too, unless a scheme has it.
pub fn methods(list: &str, all: impl Iterator<Item = Method>) -> Result<Vec<Method>, ValueError> {
    let all: Vec<Method> = all.collect();
    let id = |name: &str| match Method::from_id(name) {
        Some(method) if !all.iter().any(|own| own.id().eq_ignore_ascii_case(name)) => {
            method.id().into()
        }
        _ => name.to_owned(),
    };
    let ids = list.split(',').map(str::trim).map(id).join(",");
    parse_ids(&ids, "method", &all, Method::id, str::eq_ignore_ascii_case)
}

pub const MEASURES: TextCodec<Vec<Measure>> = TextCodec {
    read: |measures, text| {
        let matches_id = |known: &str, id: &str| known.eq_ignore_ascii_case(&id.replace('-', "_"));
        *measures = parse_ids(
            text,
            "measure",
            Measure::VARIANTS,
            |measure| measure.id(),
            matches_id,
        )?;
        Ok(())
    },
    write: |measures| measures.iter().map(|measure| measure.id()).join(","),
    syntax: Syntax::Ids,
};

/// The codec of the time at which a run reverses. An empty text means no reversal.
pub const TURN: TextCodec<Option<f64>> = TextCodec {
    read: |turn, text| {
        let time = (!text.is_empty()).then(|| real(text, "the time of the reversal", 1e-24..=1e24));
        *turn = time.transpose()?;
        Ok(())
    },
    write: |turn| turn.map(digits::exact).unwrap_or_default(),
    syntax: Syntax::Number,
};

/// The codec of the shift σ. `None` is the automatic shift, which is written as [`AUTO`].
pub const SHIFT: TextCodec<Option<f64>> = TextCodec {
    read: |shift, text| {
        let is_auto = text.eq_ignore_ascii_case(AUTO);
        *shift = match (!is_auto).then(|| real(text, "σ", -1e12..=1e12)) {
            Some(Err(NumberError::Unreadable(_))) => return Err(ValueError::NoShift(text.into())),
            number => number.transpose()?,
        };
        Ok(())
    },
    write: |shift| shift.map_or(AUTO.into(), digits::exact),
    syntax: Syntax::Number,
};

pub const AUTO: &str = "auto";

pub const STEP_SIZES: TextCodec<Vec<f64>> = TextCodec {
    read: |sizes, text| step_sizes(text).map(|read| *sizes = read),
    write: |sizes| sizes.iter().map(|&h| digits::fraction(h)).join(","),
    syntax: Syntax::Numbers,
};

pub const ABOUT: TextCodec<About> = TextCodec {
    read: |about, text| {
        *about = text
            .parse()
            .map_err(|_| not_one_of(text, "state to linearise about", About::VARIANTS))?;
        Ok(())
    },
    write: About::to_string,
    syntax: Syntax::Id,
};

pub const BOUNDARY: TextCodec<Boundary> = TextCodec {
    read: |boundary, text| {
        *boundary = text
            .parse()
            .map_err(|_| not_one_of(text, "boundary", Boundary::VARIANTS))?;
        Ok(())
    },
    write: Boundary::to_string,
    syntax: Syntax::Id,
};

pub const LENGTH: TextCodec<f64> = TextCodec {
    read: |length, text| {
        *length = real(text, "L", 1e-12..=1e12)?;
        Ok(())
    },
    write: |&length| match length {
        TAU => "2π".into(),
        PI => "π".into(),
        _ => digits::exact(length),
    },
    syntax: Syntax::Number,
};

/// Reads the name of a parameter.
pub fn parameter_name(text: &str) -> Result<Name, ValueError> {
    let name = Formula::parse_with_names(text).ok().and_then(|formula| {
        let name = formula.names().next()?;
        (name.as_str() == formula.printed()).then_some(name)
    });
    name.ok_or_else(|| ValueError::NoParameter(text.into()))
}

/// Parses a comma-separated `list` of ids into items of `all`. Fails on an unknown or a repeated id.
fn parse_ids<T: Clone + PartialEq>(
    list: &str,
    kind: &'static str,
    all: &[T],
    id: fn(&T) -> &str,
    matches_id: fn(&str, &str) -> bool,
) -> Result<Vec<T>, ValueError> {
    let mut chosen = Vec::new();
    for name in list.split(',').map(str::trim) {
        let one = (all.iter().find(|one| matches_id(id(one), name)))
            .ok_or_else(|| not_one_of(name, kind, all.iter().map(id)))?;
        if chosen.contains(one) {
            return Err(ValueError::Twice(id(one).into()));
        }
        chosen.push(one.clone());
    }
    Ok(chosen)
}

/// Reads a whole number within a `range`, as a `usize`.
pub fn count(text: &str, name: &str, range: RangeInclusive<u64>) -> Result<usize, NumberError> {
    whole(text, name, range).map(|count| count as usize)
}

/// Parses a formula, or `if_empty` if the `text` is empty. Unknown names are accepted here, and `Settings::check`
/// refuses those that have no value.
fn formula_or(text: &str, if_empty: &str) -> Result<Formula, ValueError> {
    Formula::parse_with_names(if text.is_empty() { if_empty } else { text })
        .map_err(|error| ValueError::in_formula(error, text))
}

/// Returns an error if the `text` is close to the id of a force, and is not a formula whose names are single letters.
fn mistyped_force(text: &str) -> Option<ValueError> {
    let listed: Vec<Nonlinearity> = Nonlinearity::all().collect();
    let (id, distance) = formula::nearest(text, listed.iter().map(Nonlinearity::id))?;
    (3 * distance < id.len() && !text.contains(['(', ' ']) && Formula::parse(text).is_err()).then(
        || ValueError::MistypedForce {
            text: text.into(),
            suggestion: id.into(),
        },
    )
}

fn step_sizes(list: &str) -> Result<Vec<f64>, ValueError> {
    let sizes: Vec<f64> = list
        .split(',')
        .map(|text| step_size(text.trim()).map_err(ValueError::InAList))
        .try_collect()?;
    if sizes.len() > 200 {
        return Err(ValueError::TooManyStepSizes);
    }
    match sizes.iter().duplicates_by(|h| h.to_bits()).next() {
        Some(&twice) => Err(ValueError::Twice(format!("h = {}", digits::exact(twice)))),
        None => Ok(sizes),
    }
}

/// Returns the error for a `text` that is none of the `ids` of this `kind` of thing.
pub fn not_one_of(
    text: &str,
    kind: &'static str,
    ids: impl IntoIterator<Item = impl Display>,
) -> ValueError {
    ValueError::Unknown {
        text: text.into(),
        kind,
        ids: ids.into_iter().join(", "),
    }
}

pub fn step_size(text: &str) -> Result<f64, NumberError> {
    if number::parse(text).is_ok_and(|h| h <= 0.0) {
        return Err(number::out_of_range("h", "positive", text));
    }
    real(text, "h", 1e-24..=1e12)
}
