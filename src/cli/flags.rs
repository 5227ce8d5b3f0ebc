//! The flags that every command shares. They stay text until the settings read them.

use std::path::PathBuf;

use clap::Args;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Settings (a number may be written as 1/128, 2^-7, pi/10 or 1e4)")]
pub struct SettingFlags {
    /// A scene file or a lesson's id to start from; the settings override it
    #[arg(help_heading = "Arguments")]
    pub scene: Option<PathBuf>,
    /// The lesson's stage [default: 1]
    #[arg(long, value_name = "K", requires = "scene")]
    pub stage: Option<String>,
    /// Methods, separated by commas; see `kgscope list methods` [default: slr,lr23]
    #[arg(long, value_name = "IDS")]
    pub method: Option<String>,
    /// The force: an id from `kgscope list f`, or a formula in u such as "-sin(u) - a*sin(2u)" [default: sine-gordon]
    #[arg(long, value_name = "ID|FORMULA", allow_hyphen_values = true)]
    pub f: Option<String>,
    /// The value of a letter in a formula, such as a=0.4; may be repeated [default: 1]
    #[arg(long, value_name = "LETTER=VALUE")]
    pub set: Vec<String>,
    /// The potential U(u), which is checked against f = −U′ [default: −∫₀ᵘ f]
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    pub potential: Option<String>,
    /// The filter ψ₁ of the method `custom`, in xi; it adds that method [default: sinc(xi)]
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    pub psi: Option<String>,
    /// Its filter φ [default: cos(xi/2)^2]
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    pub phi: Option<String>,
    /// Regularity θ of the data: the lower, the rougher [default: 1.5]
    #[arg(long, allow_hyphen_values = true)]
    pub theta: Option<String>,
    /// Step size, used exactly as given [default: 0.1]
    #[arg(long, allow_hyphen_values = true)]
    pub h: Option<String>,
    /// Grid points on each axis, at least 4 [default: 128]
    #[arg(long, allow_hyphen_values = true)]
    pub n: Option<String>,
    /// The run ends at the first step at or past this time [default: 10000; 1 for an accuracy study; 500 for a scan]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub t_end: Option<String>,
    /// Turn round at this time, and run back to t = 0
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub reverse_at: Option<String>,
    /// A recipe of rough data, or a named wave with the settings that suit it; see `kgscope list data` [default: rough]
    #[arg(long, value_name = "ID")]
    pub data: Option<String>,
    /// Seed of the recipe's draw [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    pub seed: Option<String>,
    /// Size of the recipe's data: ‖u‖₁ = ‖v‖₀ [default: 0.25]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    pub amplitude: Option<String>,
    /// The initial u, as a formula in x, y, z and the period L
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, conflicts_with_all = ["data", "initial"])]
    pub u0: Option<String>,
    /// The initial v likewise; of the two, a missing one is 0
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true, conflicts_with_all = ["data", "initial"])]
    pub v0: Option<String>,
    /// Initial data from a table with the columns u and, optionally, v, x, y and z; or from a .npy array
    #[arg(long, value_name = "FILE", conflicts_with = "data")]
    pub initial: Option<PathBuf>,
    /// The coefficient ρ of the mass term [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    pub rho: Option<String>,
    /// Dimension: 1, 2 or 3 [default: 1]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub dim: Option<String>,
    /// Period of each axis [default: 2pi]
    #[arg(long, value_name = "L", allow_hyphen_values = true)]
    pub length: Option<String>,
    /// Predict with the mean of f′ over the wave, or with its value at rest [default: wave]
    #[arg(long, value_name = "wave|rest")]
    pub about: Option<String>,
    /// Threads to compute on; results do not depend on it [default: all cores]
    #[arg(long, value_name = "COUNT", allow_hyphen_values = true)]
    pub threads: Option<String>,
}

#[derive(Args)]
pub struct StudyFlags {
    /// The accuracy study's step sizes, separated by commas [default: 1/4,1/8,…,1/512]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub h_list: Option<String>,
    /// Measure the error of u in H^R and that of v in H^(R−1) [default: 1]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub norm: Option<String>,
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
