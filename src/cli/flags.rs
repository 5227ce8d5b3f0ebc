//! The flags that every command shares. They stay text until [`Settings`] reads them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::failure::Failure;
use super::tell;
use crate::experiments::settings::{self, Data, Key, Settings};
use crate::experiments::{memory, number};
use crate::files::initial;

#[derive(Args)]
#[command(next_help_heading = "Settings (a number may be written as 1/128, 2^-7, pi/10 or 1e4)")]
pub struct SettingFlags {
    /// Methods, separated by commas; see `kgscope list methods` [default: slr,lr23]
    #[arg(long, value_name = "IDS")]
    method: Option<String>,
    /// The force f(u); see `kgscope list f` [default: sine-gordon]
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    f: Option<String>,
    /// Regularity θ of the data: the lower, the rougher [default: 1.5]
    #[arg(long, allow_hyphen_values = true)]
    theta: Option<String>,
    /// Step size, used exactly as given [default: 0.1]
    #[arg(long, allow_hyphen_values = true)]
    h: Option<String>,
    /// Grid points on each axis, at least 4 [default: 128]
    #[arg(long, allow_hyphen_values = true)]
    n: Option<String>,
    /// The run ends at the first step at or past this time [default: 10000; 1 for an accuracy study; 500 for a scan]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    t_end: Option<String>,
    /// Recipe of the initial data; see `kgscope list data` [default: rough]
    #[arg(long, value_name = "ID")]
    data: Option<String>,
    /// Seed of the recipe's draw [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    seed: Option<String>,
    /// Size of the recipe's data: ‖u‖₁ = ‖v‖₀ [default: 0.25]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    amplitude: Option<String>,
    /// Initial data from a CSV table with the columns u and, optionally, v, x, y and z
    #[arg(long, value_name = "FILE", conflicts_with = "data")]
    initial: Option<PathBuf>,
    /// The coefficient ρ of the mass term [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    rho: Option<String>,
    /// Dimension: 1, 2 or 3 [default: 1]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    dim: Option<String>,
    /// Period of each axis [default: 2pi]
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    length: Option<String>,
    /// Threads to compute on; results do not depend on it [default: all cores]
    #[arg(long, value_name = "COUNT", allow_hyphen_values = true)]
    threads: Option<String>,
}

#[derive(Args)]
pub struct StudyFlags {
    /// The accuracy study's step sizes, separated by commas [default: 1/4,1/8,…,1/512]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub h_list: Option<String>,
}

#[derive(Args)]
pub struct RangeFlags {
    /// The shortest step of the range [default: 0.03]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    pub h_min: Option<String>,
    /// The longest step of the range [default: 0.25]
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    pub h_max: Option<String>,
}

impl SettingFlags {
    /// The checked settings, for a command that needs `bytes_per_point` of memory for each method
    /// and whose `--t-end` sets the key `end`. Also starts the threads.
    pub fn prepare(&self, end: Key, bytes_per_point: u64) -> Result<Settings, Failure> {
        self.prepare_with(end, bytes_per_point, &[])
    }

    /// [`Self::prepare`], with the flags that are the command's `own`.
    fn prepare_with(
        &self,
        end: Key,
        bytes_per_point: u64,
        own: &[(Key, &Option<String>)],
    ) -> Result<Settings, Failure> {
        let mut settings = Settings::default();
        let given = [
            (Key::Method, &self.method),
            (Key::F, &self.f),
            (Key::Theta, &self.theta),
            (Key::H, &self.h),
            (Key::N, &self.n),
            (end, &self.t_end),
            (Key::Data, &self.data),
            (Key::Seed, &self.seed),
            (Key::Amplitude, &self.amplitude),
            (Key::Rho, &self.rho),
            (Key::Dim, &self.dim),
            (Key::Length, &self.length),
        ];
        for &(key, text) in given.iter().chain(own) {
            if let Some(text) = text {
                settings.set(key, text)?;
            }
        }
        if let Some(path) = &self.initial {
            let refuse = |cause| Failure::BadInput(format!("{}: {cause}", path.display()));
            for notice in self.import(path, &mut settings).map_err(refuse)? {
                tell(&format!("note: {}: {notice}", path.display()));
            }
        }
        settings.check()?;
        memory::check(&settings, bytes_per_point)?;
        self.start_threads()?;
        Ok(settings)
    }

    pub fn prepare_study(&self, study: &StudyFlags) -> Result<Settings, Failure> {
        if self.h.is_some() {
            tell("note: an accuracy study takes its step sizes from --h-list, not from --h");
        }
        self.prepare_with(
            Key::ConvergeTEnd,
            memory::TO_WATCH,
            &[(Key::HList, &study.h_list)],
        )
    }

    pub fn prepare_scan(
        &self,
        range: &RangeFlags,
        points: Option<&str>,
    ) -> Result<Settings, Failure> {
        if self.h.is_some() {
            tell("note: the step sizes are those from --h-min to --h-max, not --h");
        }
        let points = points.map(String::from);
        self.prepare_with(
            Key::ScanTEnd,
            memory::TO_WATCH,
            &[
                (Key::HMin, &range.h_min),
                (Key::HMax, &range.h_max),
                (Key::Points, &points),
            ],
        )
    }

    /// The file decides whatever the flags leave open. Returns notices for the user.
    fn import(&self, path: &Path, settings: &mut Settings) -> Result<Vec<String>, String> {
        let initial::Imported {
            state,
            has_coordinates,
            mut notices,
        } = initial::read(path, settings.dim)?;
        let grid = state.grid();
        if self.dim.is_none() {
            settings.dim = grid.dim();
        }
        if self.n.is_none() {
            settings.n = grid.n();
        } else if settings.n != grid.n() {
            notices.push(format!(
                "its N = {} is resampled to N = {}",
                grid.n(),
                settings.n
            ));
        }
        if has_coordinates && self.length.is_none() {
            settings
                .set(Key::Length, &number::exact(grid.length()))
                .map_err(|error| error.cause)?;
        }
        if has_coordinates && (settings.length / grid.length() - 1.0).abs() > 1e-3 {
            notices.push(format!(
                "--length overrides its period L = {}",
                number::exact(grid.length())
            ));
        }
        if self.theta.is_some() || self.seed.is_some() || self.amplitude.is_some() {
            notices.push("--theta, --seed and --amplitude do not change imported data".into());
        }
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into();
        settings.data = Data::Imported {
            name,
            state: Arc::new(state),
        };
        Ok(notices)
    }

    fn start_threads(&self) -> Result<(), Failure> {
        let count = self
            .threads
            .as_deref()
            .map(|text| settings::whole(text, "the count", 1..=1024));
        let count = count
            .transpose()
            .map_err(|cause| Failure::BadInput(format!("--threads: {cause}")))?;
        // Rayon takes 0 to mean all cores.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count.unwrap_or(0) as usize);
        pool.build_global()
            .map_err(|error| Failure::System(format!("cannot start threads: {error}")))
    }
}
