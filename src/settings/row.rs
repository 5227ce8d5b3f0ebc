//! What a row of the table of settings holds, and the macro that makes the table's types.

use super::ValueError;
use crate::numerics::digits;

/// All that there is to know about one setting. `S` is always `Settings`, which the table makes from these rows.
pub struct SettingRow<S> {
    /// Its key in a scene. With hyphens for underscores, it is its flag.
    pub name: &'static str,
    /// What a sentence or a caption calls it.
    pub symbol: &'static str,
    pub scope: Scope,
    pub text: TextCodec<S>,
    /// The flag's placeholder and its help, which gets the default appended unless it names one.
    /// The end times of the study and of the scan have none, since `--t-end` sets them.
    pub flag: Option<(&'static str, &'static str)>,
    /// These two belong to its control in the window, and are empty if a command sets it.
    pub label: &'static str,
    pub tooltip: &'static str,
}

/// What reads a setting. That decides which commands have its flag, which copied command lines give it, and whether a
/// change of it restarts the Lab's run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Every experiment.
    Problem,
    /// The recipes of rough data.
    Recipe,
    /// The method `custom`, which setting one of these also starts.
    Filters,
    /// A single run.
    Run,
    /// The accuracy study.
    Convergence,
    /// Whatever covers a range of step sizes: the scan, and the list of resonances.
    Range,
    /// The scan alone.
    Scan,
    /// A sweep alone.
    Sweep,
    /// Linear theory.
    Prediction,
}

impl Scope {
    /// What each experiment reads besides its problem.
    pub const OF_A_RUN: &[Self] = &[Self::Run];
    pub const OF_A_STUDY: &[Self] = &[Self::Convergence];
    pub const OF_A_SCAN: &[Self] = &[Self::Range, Self::Scan, Self::Prediction];
    /// Of these, `Settings::sweep_reads` says which count for a given sweep.
    pub const OF_A_SWEEP: &[Self] = &[Self::Run, Self::Convergence, Self::Scan, Self::Sweep];
}

/// How a setting within `T` is read from text, and written so that it reads back exactly.
pub struct TextCodec<T> {
    /// It changes nothing if it fails.
    pub read: fn(&mut T, &str) -> Result<(), ValueError>,
    /// The text is empty where the setting has no value.
    pub write: fn(&T) -> String,
    pub syntax: Syntax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Number,
    /// One of a few names.
    Id,
    Formula,
    /// Separated by commas.
    Numbers,
    Ids,
    /// Each `KEY=VALUES` of a sweep.
    Vary,
}

/// A number as text that reads back exactly.
pub trait Exact: Copy + ToString {
    fn exact(self) -> String {
        self.to_string()
    }
}

impl Exact for u64 {}

impl Exact for usize {}

impl Exact for f64 {
    fn exact(self) -> String {
        digits::exact(self)
    }
}

/// The [`TextCodec`] of a field that is one number. The function gets the text before its other arguments.
macro_rules! value {
    ($field:ident, $read:ident($($argument:expr),*)) => {
        TextCodec {
            read: |settings, text| {
                settings.$field = $read(text $(, $argument)*)?;
                Ok(())
            },
            write: |settings| settings.$field.exact(),
            syntax: Syntax::Number,
        }
    };
}

/// The [`TextCodec`] of a field, from that of its value.
macro_rules! field {
    ($field:ident, $text:expr) => {
        TextCodec {
            read: |settings, text| ($text.read)(&mut settings.$field, text),
            write: |settings| ($text.write)(&settings.$field),
            syntax: $text.syntax,
        }
    };
}

/// Makes `Key`, `KEYS`, `Settings` and its defaults from rows of the form `Key(field: type = default) { row }`.
/// A row with no field sets a part of another row's.
macro_rules! settings {
    ($($key:ident $(($field:ident: $type:ty = $default:expr))? { $($row:tt)* })*) => {
        /// A setting that can be given as text.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Key {
            $($key,)*
            /// A name in a formula.
            Parameter($crate::numerics::formula::Name),
        }

        /// Every key but the parameters.
        pub const KEYS: &[Key] = &[$(Key::$key),*];

        impl Key {
            /// A parameter has none.
            pub fn row(self) -> Option<&'static SettingRow<Settings>> {
                match self {
                    $(Self::$key => Some(&const { SettingRow { $($row)* } }),)*
                    Self::Parameter(_) => None,
                }
            }
        }

        /// Everything that decides what is computed.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Settings {
            $($(pub $field: $type,)?)*
            /// A parameter keeps its value while no formula uses it.
            pub parameters: Parameters,
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($($field: $default,)?)* parameters: Parameters::new() }
            }
        }

        impl Settings {
            /// A copy in which the fields of some keys have their defaults.
            pub fn with_defaults(&self, is_reset: impl Fn(Key) -> bool) -> Self {
                let mut copy = self.clone();
                $($(if is_reset(Key::$key) {
                    copy.$field = $default;
                })?)*
                copy
            }
        }
    };
}

pub(super) use {field, settings, value};
