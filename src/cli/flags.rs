//! The flags that are generated from the table of settings. Their values stay text until `Settings` parses them.

use std::marker::PhantomData;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use itertools::Itertools;

use crate::numerics::formula;
use crate::settings::{Key, Scope, Settings, Syntax};

/// The flags that the window and every experiment's command share.
#[derive(Args)]
#[command(next_help_heading = "Settings (a number may be written as 1/128, 2^-7, pi/10 or 1e4)")]
pub struct SettingFlags {
    /// A scene file, an exported figure, a link or a lesson's id to start from; the settings override it
    #[arg(help_heading = "Arguments")]
    pub scene: Option<PathBuf>,
    /// The lesson's stage [default: 1]
    #[arg(long, value_name = "K", requires = "scene", display_order = 0)]
    pub stage: Option<String>,
    #[command(flatten)]
    pub values: Flags<SharedFlags>,
    /// Add a method of your own, whose step is the text in this file and whose id is the file's stem; may be repeated. See `kgscope scheme`
    #[arg(long, value_name = "FILE", display_order = help_order(Key::Method) + 1)]
    pub scheme: Vec<PathBuf>,
    /// The value of a parameter in a formula, such as a=0.4 or x0=-1; may be repeated [default: 1 for a single letter]
    #[arg(long, value_name = "LETTER=VALUE", display_order = help_order(Key::F) + 1)]
    pub set: Vec<String>,
    /// Initial data from a table with the columns u and, optionally, v, x, y and z; or from arrays in .npy, .npz or .mat
    #[arg(long, value_name = "FILE", conflicts_with = "data", display_order = help_order(Key::V0) + 1)]
    pub initial: Option<PathBuf>,
    /// Which columns or arrays of that file are which, by name or by number from 1, as x=1,u=phi,v=pi
    #[arg(long, value_name = "ROLE=COLUMN,…", requires = "initial", allow_hyphen_values = true, display_order = help_order(Key::V0) + 2)]
    pub columns: Option<String>,
    /// Whether to drop the file's last point as a repeat of the first [default: as the data show]
    #[arg(long, value_name = "keep|drop", requires = "initial", display_order = help_order(Key::V0) + 3)]
    pub last_point: Option<String>,
    /// Between walls, where the file's points lie [default: as the file shows]
    #[arg(long, value_name = "middles|ends|interior", requires = "initial", display_order = help_order(Key::V0) + 3)]
    pub layout: Option<String>,
    /// Skip the file's first K lines, and take no later row of numbers for labels
    #[arg(long, value_name = "K", requires = "initial", allow_hyphen_values = true, display_order = help_order(Key::V0) + 4)]
    pub skip_lines: Option<String>,
    #[command(flatten)]
    pub threads: ThreadsFlag,
}

#[derive(Args)]
pub struct ThreadsFlag {
    /// Threads to compute on; results do not depend on it [default: all cores]
    #[arg(
        long,
        value_name = "COUNT",
        allow_hyphen_values = true,
        display_order = 999
    )]
    pub(super) threads: Option<String>,
}

/// The last flags of a command that writes one table.
#[derive(Args)]
pub struct TableFlags {
    /// Write the table here, not to standard output
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub settings: SettingFlags,
}

/// Adds `switch()` to clap's `#[arg(…)]` attribute.
pub trait Switch {
    /// Makes this a boolean flag that means true, unless `=false` follows it.
    fn switch(self) -> Self;
}

impl Switch for Arg {
    fn switch(self) -> Self {
        self.num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true")
            .value_name("false")
            .hide_possible_values(true)
    }
}

/// The scopes whose settings a command takes as flags.
pub trait FlagGroup {
    const SCOPES: &[Scope];
}

pub enum SharedFlags {}
pub enum StudyFlags {}
pub enum RangeFlags {}
pub enum ScanFlags {}
pub enum SweepFlags {}

impl FlagGroup for SharedFlags {
    const SCOPES: &[Scope] = &[
        Scope::Problem,
        Scope::Recipe,
        Scope::Filters,
        Scope::Run,
        Scope::Prediction,
    ];
}

impl FlagGroup for StudyFlags {
    const SCOPES: &[Scope] = &[Scope::Convergence];
}

impl FlagGroup for RangeFlags {
    const SCOPES: &[Scope] = &[Scope::Range];
}

impl FlagGroup for ScanFlags {
    const SCOPES: &[Scope] = &[Scope::Range, Scope::Scan];
}

impl FlagGroup for SweepFlags {
    const SCOPES: &[Scope] = &[Scope::Sweep];
}

/// The flags of the [`FlagGroup`] `G`.
pub struct Flags<G> {
    /// The flags that were given, each with its unparsed value.
    pub given: Vec<(Key, String)>,
    group: PhantomData<G>,
}

impl<G> Flags<G> {
    pub fn get(&self, key: Key) -> Option<&str> {
        let found = self.given.iter().find(|(given, _)| *given == key);
        found.map(|(_, text)| text.as_str())
    }

    pub fn has(&self, key: Key) -> bool {
        self.get(key).is_some()
    }
}

impl<G: FlagGroup> Args for Flags<G> {
    fn augment_args(command: Command) -> Command {
        command.args(Key::in_scopes(G::SCOPES).filter_map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<G: FlagGroup> FromArgMatches for Flags<G> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |key: Key| {
            key.row()?.flag?;
            Some((key, matches.get_many::<String>(key.name())?.join(", ")))
        };
        Ok(Self {
            given: Key::in_scopes(G::SCOPES).filter_map(given).collect(),
            group: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// Builds the clap argument for a setting, or returns `None` if the setting has no flag of its own.
fn flag(key: Key) -> Option<Arg> {
    let texts = key.row()?.flag?;
    let help = texts.help;
    let default = key.argument(&Settings::default().text(key));
    let help = if default.is_empty() || help.contains("[default") {
        help.into()
    } else {
        format!("{help} [default: {default}]")
    };
    let mut flag = Arg::new(key.name())
        .long(key.name().replace('_', "-"))
        .value_name(texts.placeholder)
        .help(&help)
        .allow_hyphen_values(!matches!(
            key.syntax(),
            Syntax::Id | Syntax::Ids | Syntax::Vary
        ));
    if SharedFlags::SCOPES.contains(&key.scope()) {
        flag = flag.display_order(help_order(key));
    }
    Some(match key {
        Key::U0 | Key::V0 => flag.conflicts_with_all(["data", "initial"]),
        Key::Vary | Key::Measure => flag.action(ArgAction::Append),
        Key::F => flag.help(format!(
            "{help}\nFunctions: {}",
            formula::function_list().join(" ")
        )),
        _ => flag,
    })
}

/// Returns a flag's display order in the help. The most used flags come first, and unlisted ones last. The gaps leave
/// room for the flags that are not in the table of settings.
fn help_order(key: Key) -> usize {
    use Key::{
        Amplitude, Data, Dim, F, H, Length, Method, N, Phi, Potential, Psi, ReverseAt, Rho, Seed,
        Shift, TEnd, Theta, U0, V0,
    };
    let order = [
        Method, F, Potential, Psi, Phi, Theta, H, N, TEnd, ReverseAt, Data, Seed, Amplitude, U0,
        V0, Rho, Shift, Dim, Length,
    ];
    2 + 5 * order.iter().take_while(|&&first| first != key).count()
}
