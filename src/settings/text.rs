//! Settings as text, and how those that are more than one number are read and written.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use strum::VariantArray;

use crate::analysis::resonance::linearisation::About;
use crate::numerics::digits;
use crate::numerics::formula::{self, Formula};
use crate::problem::named::{UsualSettings, WAVES, Wave};
use crate::settings::error::Pointer;
use crate::settings::number::{self, NumberError, real, whole};
use crate::settings::row::{Syntax, Text};
use crate::settings::{Data, Key, SettingError, Settings, ValueError, vary};
use crate::{Measure, Method, Nonlinearity, Recipe};

impl Settings {
    /// Sets one setting from text, or leaves all as it was. [`Self::check`] tests how they combine.
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), SettingError> {
        let refusal = |error: ValueError| key.refusal(error);
        if let Key::Parameter(letter) = key {
            self.parameters.insert(
                letter,
                number::parse(text).map_err(|error| refusal(error.into()))?,
            );
        } else if let Some(row) = key.row() {
            (row.text.read)(self, text.trim()).map_err(refusal)?;
        }
        self.bind_parameters();
        Ok(())
    }

    /// Sets several, in the order of their keys.
    pub fn set_all(&mut self, changes: &[(Key, impl AsRef<str>)]) -> Result<(), SettingError> {
        let mut changes: Vec<_> = changes.iter().collect();
        changes.sort_by_key(|(key, _)| *key);
        changes
            .iter()
            .try_for_each(|(key, text)| self.set(*key, text.as_ref()))
    }

    /// A setting as text that [`Self::set`] reads back exactly. It is empty where the setting has no value.
    pub fn text(&self, key: Key) -> String {
        match key {
            Key::Parameter(letter) => digits::exact(self.parameter(letter)),
            _ => key
                .row()
                .map(|row| (row.text.write)(self))
                .unwrap_or_default(),
        }
    }

    fn choose_data(&mut self, id: &str) -> Result<(), ValueError> {
        if let Some(wave) = Wave::from_id(id) {
            self.data = Data::Named(wave);
            self.set_all(&suited_to(wave))
                .expect("the waves are tested");
            return Ok(());
        }
        let ids = Recipe::all()
            .map(Recipe::id)
            .chain(WAVES.iter().map(|wave| wave.id));
        self.data = Data::Rough(
            Recipe::from_id(id)
                .ok_or_else(|| not_one_of(id, "recipe or wave", ids.map(String::from)))?,
        );
        Ok(())
    }

    fn methods_in(&self, list: &str) -> Result<Vec<Method>, ValueError> {
        let mut methods = Vec::new();
        for id in list.split(',').map(str::trim) {
            let unknown = || {
                not_one_of(
                    id,
                    "method",
                    self.every_method().map(|method| method.id().into()),
                )
            };
            let method = self
                .every_method()
                .find(|method| method.id().eq_ignore_ascii_case(id))
                .ok_or_else(unknown)?;
            if methods.contains(&method) {
                return Err(ValueError::Twice(method.id().into()));
            }
            methods.push(method);
        }
        Ok(methods)
    }
}

pub const DATA: Text = Text {
    read: Settings::choose_data,
    write: |settings| match settings.data {
        Data::Rough(recipe) => recipe.id().into(),
        Data::Named(wave) => wave.id.into(),
        _ => String::new(),
    },
    syntax: Syntax::Id,
};

/// u₀ (0) or v₀ (1).
pub const fn initial<const WHICH: usize>() -> Text {
    Text {
        read: |settings, text| {
            let mut formulas = match &settings.data {
                Data::Typed(formulas) => formulas.clone(),
                _ => ["0"; 2].map(Formula::known),
            };
            formulas[WHICH] = formula_or(text, "0")?;
            settings.data = Data::Typed(formulas);
            Ok(())
        },
        write: |settings| match &settings.data {
            Data::Typed(formulas) => formulas[WHICH].text().into(),
            _ => String::new(),
        },
        syntax: Syntax::Formula,
    }
}

pub const FORCE: Text = Text {
    read: |settings, text| {
        let typed = || {
            formula_or(text, "")
                .map(|f| Nonlinearity::typed(f, None, &settings.parameters))
                .map_err(|error| or_an_id(error, text))
        };
        settings.f = Nonlinearity::from_id(text).map_or_else(typed, Ok)?;
        Ok(())
    },
    write: |settings| settings.f.id().into(),
    syntax: Syntax::Formula,
};

pub const POTENTIAL: Text = Text {
    read: |settings, text| {
        let potential = (!text.is_empty())
            .then(|| formula_or(text, ""))
            .transpose()?;
        settings.f = Nonlinearity::typed(settings.f.as_formula(), potential, &settings.parameters);
        Ok(())
    },
    write: |settings| {
        settings
            .f
            .typed_potential()
            .map_or("", Formula::text)
            .into()
    },
    syntax: Syntax::Formula,
};

/// ψ₁ (0) or φ (1) of the custom method.
pub const fn filter<const WHICH: usize>() -> Text {
    Text {
        read: |settings, text| {
            settings.filters[WHICH] = formula_or(text, "1")?;
            settings.run_custom();
            Ok(())
        },
        write: |settings| settings.filters[WHICH].text().into(),
        syntax: Syntax::Formula,
    }
}

pub const METHODS: Text = Text {
    read: |settings, text| {
        settings
            .methods_in(text)
            .map(|methods| settings.methods = methods)
    },
    write: |settings| {
        settings
            .methods
            .iter()
            .map(Method::id)
            .collect::<Vec<_>>()
            .join(",")
    },
    syntax: Syntax::Ids,
};

pub const TURN: Text = Text {
    read: |settings, text| {
        let time = (!text.is_empty()).then(|| real(text, "the time of the reversal", 1e-24..=1e24));
        settings.turn = time.transpose()?;
        Ok(())
    },
    write: |settings| settings.turn.map(digits::exact).unwrap_or_default(),
    syntax: Syntax::Number,
};

/// With no number, the shift is automatic.
pub const SHIFT: Text = Text {
    read: |settings, text| {
        let is_auto = text.eq_ignore_ascii_case(AUTO);
        settings.shift = match (!is_auto).then(|| real(text, "σ", -1e12..=1e12)) {
            Some(Err(NumberError::Unreadable(_))) => return Err(ValueError::NoShift(text.into())),
            shift => shift.transpose()?,
        };
        Ok(())
    },
    write: |settings| settings.shift.map_or(AUTO.into(), digits::exact),
    syntax: Syntax::Number,
};

pub const AUTO: &str = "auto";

pub const STEP_SIZES: Text = Text {
    read: |settings, text| step_sizes(text).map(|sizes| settings.h_list = sizes),
    write: |settings| {
        settings
            .h_list
            .iter()
            .map(|&h| digits::fraction(h))
            .collect::<Vec<_>>()
            .join(",")
    },
    syntax: Syntax::Numbers,
};

pub const VARY: Text = Text {
    read: |settings, text| vary::read(text).map(|all| settings.vary = all),
    write: |settings| vary::write(&settings.vary),
    syntax: Syntax::Vary,
};

pub const MEASURES: Text = Text {
    read: |settings, text| {
        let mut measures = Vec::new();
        for id in text.split(',').map(str::trim) {
            let unknown = || {
                not_one_of(
                    id,
                    "measure",
                    Measure::VARIANTS.iter().map(|measure| measure.id().into()),
                )
            };
            let is_meant =
                |measure: &&Measure| measure.id().eq_ignore_ascii_case(&id.replace('-', "_"));
            let measure = *Measure::VARIANTS
                .iter()
                .find(is_meant)
                .ok_or_else(unknown)?;
            if measures.contains(&measure) {
                return Err(ValueError::Twice(measure.id().into()));
            }
            measures.push(measure);
        }
        settings.measures = measures;
        Ok(())
    },
    write: |settings| {
        settings
            .measures
            .iter()
            .map(|measure| measure.id())
            .collect::<Vec<_>>()
            .join(",")
    },
    syntax: Syntax::Ids,
};

pub const ABOUT: Text = Text {
    read: |settings, text| {
        let ids = About::VARIANTS.iter().map(About::to_string);
        settings.about = text
            .parse()
            .map_err(|_| not_one_of(text, "state to linearise about", ids))?;
        Ok(())
    },
    write: |settings| settings.about.to_string(),
    syntax: Syntax::Id,
};

pub fn period(settings: &Settings) -> String {
    match settings.length {
        TAU => "2π".into(),
        PI => "π".into(),
        length => digits::exact(length),
    }
}

pub fn count(text: &str, name: &str, range: RangeInclusive<u64>) -> Result<usize, NumberError> {
    whole(text, name, range).map(|count| count as usize)
}

fn formula_or(text: &str, if_empty: &str) -> Result<Formula, ValueError> {
    Formula::parse(if text.is_empty() { if_empty } else { text }).map_err(|error| {
        let pointer = Pointer::new(text, &error.at);
        ValueError::Formula(Box::new(error), pointer)
    })
}

/// A text that is no formula may be a mistyped id.
fn or_an_id(error: ValueError, text: &str) -> ValueError {
    let listed: Vec<Nonlinearity> = Nonlinearity::all().collect();
    match formula::nearest(text, listed.iter().map(Nonlinearity::id)) {
        Some((id, distance)) if 3 * distance < id.len() && !text.contains(['(', ' ']) => {
            ValueError::MistypedForce(text.into(), id.into())
        }
        _ => error,
    }
}

fn step_sizes(list: &str) -> Result<Vec<f64>, ValueError> {
    let sizes: Vec<f64> = list
        .split(',')
        .map(|text| step_size(text.trim()).map_err(ValueError::InAList))
        .collect::<Result<_, _>>()?;
    if sizes.len() > 200 {
        return Err(ValueError::TooManyStepSizes);
    }
    match (1..sizes.len()).find(|&index| sizes[..index].contains(&sizes[index])) {
        Some(twice) => Err(ValueError::Twice(format!(
            "h = {}",
            digits::exact(sizes[twice])
        ))),
        None => Ok(sizes),
    }
}

fn not_one_of(text: &str, kind: &'static str, ids: impl Iterator<Item = String>) -> ValueError {
    ValueError::Unknown {
        text: text.into(),
        kind,
        ids: ids.collect(),
    }
}

pub fn step_size(text: &str) -> Result<f64, NumberError> {
    if number::parse(text).is_ok_and(|h| h <= 0.0) {
        return Err(number::out_of_range("h", "positive", text));
    }
    real(text, "h", 1e-24..=1e12)
}

/// The settings that a named wave brings with it.
pub fn suited_to(wave: &Wave) -> Vec<(Key, String)> {
    let UsualSettings {
        f,
        rho,
        dim,
        n,
        length,
    } = wave.usual;
    let numbers = Settings {
        rho,
        dim,
        n,
        length,
        ..Settings::default()
    };
    let mut texts = vec![(Key::F, f.into())];
    texts.extend([Key::Rho, Key::Dim, Key::Length, Key::N].map(|key| (key, numbers.text(key))));
    texts.extend(
        wave.parameter
            .as_ref()
            .map(|own| (Key::Parameter(own.letter), digits::exact(own.usual))),
    );
    texts
}
