//! `kgscope` with no command: the window.

use clap::Args;

use super::failure::Failure;
use super::flags::{Flags, SettingFlags, SweepFlags};
use super::prepare::Experiment;
use crate::analysis::memory;
#[cfg(feature = "gui")]
use crate::platform::window;
#[cfg(feature = "gui")]
use crate::ui::{App, Start};

const WITHOUT_A_WINDOW: &str =
    "`kgscope run` computes the same runs with no window; see `kgscope run --help`";

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    /// Open the window with the wave paused
    #[arg(long)]
    paused: bool,
    /// Open the window in full screen, with large type
    #[arg(long)]
    present: bool,
    /// Draw the window only with this [default: opengl, and wgpu if that fails]
    #[cfg(feature = "gui")]
    #[arg(long, ignore_case = true)]
    renderer: Option<window::Renderer>,
    #[command(flatten)]
    sweep: Flags<SweepFlags>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let outcome = open(arguments);
    #[cfg(all(windows, feature = "gui"))]
    if let Err(Failure::System(cause) | Failure::BadInput(cause)) = &outcome {
        window::alert(&cause.to_string());
    }
    outcome
}

/// Gives a `document` that flags alone have made the view of a fresh start, in the tab that the flags chose.
#[cfg(feature = "gui")]
fn with_a_fresh_view(
    mut document: crate::formats::scene::Document,
) -> crate::formats::scene::Document {
    use crate::figures::Viewpoint;
    let Viewpoint { tab, scan_plot, .. } = document.scene.view;
    document.scene.view = Viewpoint {
        tab,
        scan_plot,
        ..Viewpoint::fresh()
    };
    document
}

fn open(arguments: &Arguments) -> Result<(), Failure> {
    let flags = &arguments.settings;
    let document = flags.apply_to(
        flags.start()?,
        Experiment::from_flags(&arguments.sweep),
        &arguments.sweep.given,
    )?;
    memory::check(document.scene.lab_memory())?;
    #[cfg(feature = "gui")]
    document
        .scene
        .runs()
        .try_for_each(crate::ui::limits::check)?;
    document.scene.settings.check_start()?;
    #[cfg(feature = "gui")]
    let document = if flags.scene.is_none() {
        with_a_fresh_view(document)
    } else {
        document
    };
    #[cfg(feature = "gui")]
    let start = Start {
        document: (flags.are_given() || !arguments.sweep.given.is_empty()).then_some(document),
        file: flags.scene.clone().filter(|path| path.is_file()),
        home: Some(crate::platform::home::Home::for_the_user()),
        is_paused: arguments.paused,
        is_presenting: arguments.present,
        ..Start::default()
    };
    #[cfg(feature = "gui")]
    let outcome = window::open(
        &|context| Box::new(App::new(context, start.clone())),
        arguments.renderer,
    );
    #[cfg(not(feature = "gui"))]
    let outcome = Err("this build has no window, since it lacks the feature `gui`");
    outcome.map_err(|cause| Failure::system(format!("{cause}\n{WITHOUT_A_WINDOW}")))
}
