//! The flags of `kgscope figure`.

use std::path::PathBuf;

use clap::Args;

use crate::cli::flags::{Flags, ScanFlags, SettingFlags, StudyFlags, SweepFlags, Switch};
use crate::cli::picture::PageFlags;

const EXAMPLES: &str = "\
Examples:
  kgscope figure --plot energy --log --out energy.pdf
  kgscope figure energy.pdf --width 8.6cm --bare --out column.pdf
  kgscope figure --plot view --side-by-side --width 1280px --height 720px --out race.gif
  kgscope figure --plot energy --log --t-end 500 --over h=0.2085:0.2095:40 --film --out tongue.png
  kgscope figure --plot energy --f sine --log --seeds 10 --out seeds.pdf
  kgscope figure --plot energy --slide --title Drift --out slide.png
  kgscope figure --plot spacetime --t-end 20 --out spacetime.png
  kgscope figure --plot wave --data ring --t-end 12 --out ring.gif
  kgscope figure --plot multipliers --n 8 --h 0.77 --out multipliers.pdf
  kgscope figure --plot scan --h-min 0.05 --out comb.pdf
  kgscope figure --plot atlas --f cubic --n 32 --t-end 200 --vary h=0.15:0.7:400 --vary amplitude=0.02:2.5:200 --out atlas.pdf
  kgscope figure --plot wave --dim 3 --n 32 --at 2 --slice y=pi/2 --out slice.svg
  kgscope figure --plot convergence --method slr,ti00 --n 1024 --out errors.csv";

/// Draw or film one of the window's plots, or its whole view, into a file, with no display
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct Arguments {
    /// The plot, as in `kgscope list plots`, or `view` for all that the window would show [default: that of an exported SCENE, or else `view`]
    #[arg(long, value_name = "NAME")]
    pub plot: Option<String>,
    /// The file, ending in .svg, .pdf or .png, in .gif for a film, or in .csv for the plot's numbers
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// The time to show [default: the scene's, or else the end; for a film, 0]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub at: Option<String>,
    /// Hide what lies beyond that time
    #[arg(long, switch())]
    pub reveal: Option<bool>,
    /// The part of the plot to show, as x=0:100,y=-1:1; with '', all of it
    #[arg(long, value_name = "AXIS=FROM:TO,…")]
    pub zoom: Option<String>,
    /// Show a drift's size on a logarithmic axis
    #[arg(long, switch())]
    pub log: Option<bool>,
    /// Draw a slide of 16:9, with large type, labelled curves and no caption. It implies --percent and --no-forecast
    #[arg(long, switch())]
    pub slide: Option<bool>,
    /// Write drifts in per cent
    #[arg(long, switch())]
    pub percent: Option<bool>,
    /// Give each method a panel of its own
    #[arg(long, switch())]
    pub side_by_side: Option<bool>,
    /// Add the forecast to the plots `energy` and `scan` [default: in a picture, unless the scene hides it; not in a CSV]
    #[arg(long)]
    pub forecast: bool,
    /// Leave the forecast out
    #[arg(long, conflicts_with = "forecast")]
    pub no_forecast: bool,
    /// Outline the predicted tongues on the plot `atlas`
    #[arg(long)]
    pub tongues: bool,
    /// Draw the true solution with the plots `wave`, `cut` and `velocity`
    #[arg(long)]
    pub reference: bool,
    /// Draw the error of the grid across the plot `convergence`
    #[arg(long)]
    pub floor: bool,
    /// In 3D, the plane to show [default: z=0]
    #[arg(long, value_name = "AXIS=POSITION")]
    pub slice: Option<String>,
    /// In 2D and 3D, the line's position along the plane's second axis [default: 0]
    #[arg(long, value_name = "POSITION", allow_hyphen_values = true)]
    pub cut: Option<String>,
    /// For the plot `point`, its position along the line [default: 0]
    #[arg(long, value_name = "POSITION", allow_hyphen_values = true)]
    pub point: Option<String>,
    /// The number of the mode that a plot follows or marks [default: the one that grows]
    #[arg(long, value_name = "J")]
    pub mode: Option<String>,
    /// For the plot `difference`, the method that is subtracted [default: slr if it runs, or else the first]
    #[arg(long, value_name = "METHOD")]
    pub difference_from: Option<String>,
    #[command(flatten)]
    pub study: Flags<StudyFlags>,
    #[command(flatten)]
    pub scan: Flags<ScanFlags>,
    #[command(flatten)]
    pub sweep: Flags<SweepFlags>,
    #[command(flatten)]
    pub page: PageFlags,
    #[command(flatten)]
    pub film: FilmFlags,
    #[command(flatten)]
    pub settings: SettingFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Film (time runs from --at to --t-end)")]
pub struct FilmFlags {
    /// Write a .png as the numbered frames of a film, from NAME-0001.png on. The other flags here imply it
    #[arg(long)]
    pub film: bool,
    /// Run over a setting instead of time, as h=0.2:0.21:50 or theta=2:1:30
    #[arg(long, value_name = "KEY=VALUES")]
    pub over: Option<String>,
    /// How long the film lasts [default: about 100 frames, or one for each value]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    pub duration: Option<String>,
    /// Frames a second; a GIF has at most 50 [default: 12.5]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    pub fps: Option<String>,
}
