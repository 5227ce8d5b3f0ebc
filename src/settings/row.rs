//! What a row of the table of settings holds, and the macro that makes the table's types.

use super::ValueError;
use crate::numerics::digits;

/// The description of one setting. `S` is always `Settings`, which the table generates from these rows.
pub struct SettingRow<S> {
    /// The setting's key in a scene. With hyphens for underscores, it is also the flag.
    pub name: &'static str,
    /// The setting's symbol in sentences and captions.
    pub symbol: &'static str,
    pub scope: Scope,
    pub text: TextCodec<S>,
    /// The flag's placeholder and help. The end times of the study and of the scan have no flag, since `--t-end` sets
    /// them.
    pub flag: Option<FlagHelp>,
    /// The label of the setting's control in the window. It is empty if a command sets the setting instead.
    pub label: &'static str,
    /// The tooltip of the setting's control in the window, which may be empty.
    pub tooltip: &'static str,
}

/// How `--help` shows a setting's flag.
#[derive(Clone, Copy)]
#[cfg_attr(target_family = "wasm", allow(dead_code))]
pub struct FlagHelp {
    /// The name of the flag's value, such as `FORMULA`.
    pub placeholder: &'static str,
    /// The description. The default is appended unless it names one.
    pub help: &'static str,
}

/// The part of the program that reads a setting. It decides which commands have the setting's flag, which copied
/// command lines include it, and whether changing it restarts the Lab's run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Every experiment.
    Problem,
    /// The recipes of rough data.
    Recipe,
    /// The method `custom`. Setting one of its filters also adds it to the methods that run.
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
    /// The scopes that a run reads besides those of its problem.
    pub const OF_A_RUN: &[Self] = &[Self::Run];
    /// The scopes that the accuracy study reads besides those of its problem.
    pub const OF_A_STUDY: &[Self] = &[Self::Convergence];
    /// The scopes that a scan reads besides those of its problem.
    pub const OF_A_SCAN: &[Self] = &[Self::Range, Self::Scan, Self::Prediction];
    /// The scopes that a sweep may read besides those of its problem. `Settings::sweep_reads` says which of their keys
    /// a given sweep reads.
    pub const OF_A_SWEEP: &[Self] = &[Self::Run, Self::Convergence, Self::Scan, Self::Sweep];
}

/// How a setting within `T` is read from text, and written so that it reads back exactly.
pub struct TextCodec<T> {
    /// Parses a text into the setting, and changes nothing if that fails.
    pub read: fn(&mut T, &str) -> Result<(), ValueError>,
    /// Formats the setting. The text is empty if the setting has no value.
    pub write: fn(&T) -> String,
    pub syntax: Syntax,
}

/// The form of a setting's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Number,
    /// One of a few names.
    Id,
    Formula,
    /// Numbers, separated by commas.
    Numbers,
    /// Names, separated by commas.
    Ids,
    /// The `KEY=VALUES` parts of a sweep, separated by commas.
    Vary,
}

/// A number that can be written as text that reads back exactly.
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

/// Builds the [`TextCodec`] of a field that is one number. The parser `$read` gets the text before its other arguments.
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

/// Builds the [`TextCodec`] of a field of `Settings` from the codec of the field's type.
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
            /// Returns the setting's row in the table, or `None` for a parameter.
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
            /// The values of the parameters in formulas. A parameter keeps its value while no formula uses it.
            pub parameters: Parameters,
            /// The typed schemes in the order in which they were added, whether they run or not.
            pub schemes: Vec<Method>,
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($($field: $default,)?)* parameters: Parameters::new(), schemes: Vec::new() }
            }
        }

        impl Settings {
            /// Returns a copy in which each key that satisfies `is_reset` has its default value.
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
