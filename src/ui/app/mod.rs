//! The window's state, and what happens in each frame.
//!
//! A frame takes in the workers' reports, draws, applies the actions that drawing gave, and tells the workers
//! what is wanted now.

mod adopting;
mod apply;
mod chosen_mode;
mod editing;
mod exporting;
#[cfg(feature = "internals")]
mod inspect;
mod layout;
mod lessons;
#[cfg(target_family = "wasm")]
pub mod page;
mod presenting;
mod scenes;
mod schemes;
mod step_size;
mod sweeping;
mod touchpad;
mod writing;

use std::path::PathBuf;
use std::sync::Arc;

use chosen_mode::DetectedMode;
use egui::{Context, Ui};
use layout::Compact;
use scenes::{Autosave, Undo};
use touchpad::Touchpad;

use super::accuracy::{Accuracy, Grids};
use super::action::{self, Action, Dialog};
use super::controls::{Entries, SafeStep, TongueMarks};
use super::dialogs::export::Exporter;
use super::dialogs::import::ImportPreview;
use super::dialogs::{OpenAndSave, Share};
use super::editor::Editor;
use super::lab::{self, Lab, Pencil};
use super::plot::Plots;
use super::presenting::{LessonPlace, Summary};
use super::resonances::{Scans, Sweeps};
use super::widgets::Notices;
use super::{commands, theme};
use crate::analysis::playback::Focus;
use crate::figures::{Plot, PlotSource, Tab, Viewpoint};
use crate::formats::Site;
use crate::formats::draft::Draft;
use crate::formats::scene::{Document, Lesson, Scene};
use crate::platform::home::{Home, NoHome};
use crate::settings::Settings;
use crate::ui::computation::Computation;
use crate::worker::jobs::EnsembleJob;

/// What the window opens with.
#[derive(Clone, Default)]
pub struct Start {
    /// The scene or lesson to open. It must have passed its checks, unless it is from a link. If it is `None`, the
    /// autosaved state is restored.
    pub document: Option<Document>,
    /// The file that the document came from.
    pub file: Option<PathBuf>,
    /// The folder for autosaves and preferences, or why there is none. `None` turns autosave off.
    pub home: Option<Result<Home, NoHome>>,
    pub is_paused: bool,
    pub is_presenting: bool,
    /// Whether the application is embedded in another page, where it shows only the plots and sliders.
    pub is_embedded: bool,
    /// In a browser, the address of the application's page.
    pub site: Option<Site>,
}

/// The application.
pub struct App {
    context: Context,
    scene: Scene,
    lesson: Option<LessonPlace>,
    /// The lesson that is being written.
    draft: Draft,
    /// A version of the draft that need not be autosaved, because the user has saved it elsewhere or been warned.
    discardable_draft: Arc<Lesson>,
    /// The link that is open, until the user changes its settings.
    visit: Option<Document>,
    /// The user's own scene, whose place a link or a given scene has taken.
    own_scene: Option<Scene>,
    is_presenting: bool,
    compact: Compact,
    /// The zoom factor that the user has chosen for the whole window.
    enlargement: f32,
    undo: Undo,
    /// The viewpoint before the last `Action::SetView`.
    previous_view: Viewpoint,
    /// The time of the last `Action::SetView`, in seconds.
    view_changed_at: f64,
    /// The mode that grew in the run in which the user chose a mode. It is `None` until that run has a frame.
    detected_mode: Option<DetectedMode>,
    /// The control that had the focus at the end of the last frame.
    focused: Option<egui::Id>,
    /// The texts and errors of the settings' fields.
    entries: Entries,
    pencil: Option<Pencil>,
    lab: Lab,
    tongues: TongueMarks,
    safe_step: SafeStep,
    scan: Scans,
    sweeps: Sweeps,
    accuracy: Accuracy,
    /// The error of the study's grid.
    floor: Grids,
    /// The total error against N.
    grids: Grids,
    /// The runs of several seeds, for the export dialog.
    ensemble: Computation<EnsembleJob>,
    plots: Plots,
    dialog: Option<Dialog>,
    /// Whether a dialog was open when the last frame began.
    had_a_dialog: bool,
    notices: Notices,
    autosave: Autosave,
    exporter: Exporter,
    pub(crate) open_and_save: OpenAndSave,
    preview: Option<ImportPreview>,
    share: Share,
    summary: Summary,
    editor: Editor,
    /// Whether a scene was opened at the start, in which case the autosaved state is not restored.
    was_given_a_scene: bool,
    touchpad: Touchpad,
}

impl App {
    pub fn new(context: &Context, start: Start) -> Self {
        theme::install(context);
        let wake = || action::waker(context);
        let (scene, mut notices) = (Scene::fresh(), Notices::default());
        let mut autosave = Autosave::new(start.home, context, &mut notices);
        theme::choose(context, autosave.preferences.theme);
        if let Some(file) = &start.file {
            autosave.preferences.remember(file);
        }
        let mut app = Self {
            context: context.clone(),
            lab: Lab::new(&scene.settings, !start.is_paused, wake()),
            tongues: TongueMarks::new(wake()),
            safe_step: SafeStep::new(wake()),
            scan: Scans::new(context),
            sweeps: Sweeps::new(wake()),
            accuracy: Accuracy::new(wake()),
            floor: Grids::new(wake()),
            grids: Grids::new(wake()),
            ensemble: Computation::new(wake()),
            scene,
            lesson: None,
            draft: autosave.draft().clone(),
            discardable_draft: Arc::default(),
            visit: None,
            own_scene: None,
            is_presenting: false,
            compact: Compact::new(start.is_embedded),
            enlargement: 1.0,
            undo: Undo::default(),
            previous_view: Viewpoint::default(),
            view_changed_at: f64::MIN,
            detected_mode: None,
            focused: None,
            entries: Entries::default(),
            pencil: None,
            plots: Plots::default(),
            dialog: None,
            had_a_dialog: false,
            notices: Notices::default(),
            exporter: Exporter::default(),
            open_and_save: OpenAndSave::default(),
            preview: None,
            share: Share::new(start.site),
            summary: Summary::default(),
            editor: Editor::default(),
            was_given_a_scene: false,
            autosave,
            touchpad: Touchpad::default(),
        };
        if let Some(mut document) = start.document {
            document.scene.view.is_paused |= start.is_paused;

            match app.open_document(document) {
                Ok(is_open) => app.was_given_a_scene = is_open,
                Err(cause) => app.notices.warn(cause),
            }
        }
        if app.draft.is_open {
            app.show_writer();
        }
        app.notices.put_first(notices);
        app.undo = Undo::starting_at(app.undo_state());
        app.restore_last_session();
        if start.is_presenting {
            app.toggle_presenting();
        }
        app.send_requests();
        app
    }

    pub fn settings(&self) -> &Settings {
        &self.scene.settings
    }

    /// Builds one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let now = ui.time();
        self.lab.receive(now);
        let jump = self.tongues.receive();
        self.scan.receive();
        self.sweeps.computation.receive();
        self.accuracy.receive();
        self.floor.receive();
        self.grids.receive();
        self.ensemble.receive();
        if let Some(cause) = self.lab.pins.receive() {
            self.notices
                .warn(format!("A pinned run could not be computed: {cause}."));
        }
        self.lab.reveal(self.scene.view.reveals);
        self.update_zoom_factor();
        let mut actions = commands::actions(ui, self.dialog.is_some(), self.focused.is_some());
        ui.input(|input| {
            if let Some(file) = input.raw.dropped_files.first() {
                actions.push(Action::OpenFile(file.path().into()));
            }
        });
        actions.extend(jump.map(Action::Jump));
        self.draw(ui);
        actions.extend(action::emitted(ui, std::mem::take));
        // A click closes a menu, but a key that chooses from it does not.
        if !actions.is_empty()
            && ui.input(|input| {
                input.key_pressed(egui::Key::Enter) || input.key_pressed(egui::Key::Space)
            })
        {
            egui::Popup::close_all(ui);
        }
        for action in actions {
            self.apply(action);
            ui.request_repaint();
        }
        // This changes h, so like the actions it comes after drawing: what is drawn must match the workers' requests.
        if let Some(outcome) = self.safe_step.receive(self.lab.settings()) {
            self.take_safe_step(outcome);
            ui.request_repaint();
        }
        self.clear_stale_mode_choice();
        self.compare_run_with_sweep();
        self.poll_file_tasks();
        self.restore_last_session();
        let focused = ui.memory(egui::Memory::focused);
        let is_typing =
            std::mem::replace(&mut self.focused, focused) == focused && ui.text_edit_focused();
        if !is_typing && !ui.input(|input| input.pointer.any_down()) {
            self.undo.record(self.undo_state(), now);
            // A stroke ends here, unless it is drawn with the keyboard's crosshair, which goes from one click to
            // the next.
            if focused.is_none()
                && let Some(pencil) = &mut self.pencil
            {
                pencil.lift();
            }
        }
        // A plot that vanishes under the pointer cannot report the release.
        self.lab
            .pluck
            .take_if(|_| !ui.input(|input| input.pointer.any_down()));
        self.send_requests();
        self.end_visit_if_changed();
        self.poll_autosave();
    }

    /// Whether the workers have computed everything that the current tab shows.
    #[cfg(any(feature = "internals", target_family = "wasm"))]
    pub fn is_computed(&self) -> bool {
        let is_lab_done =
            self.lab.is_settled() && self.tongues.is_settled() && !self.safe_step.is_searching();
        match self.scene.view.tab {
            Tab::Lab => is_lab_done,
            Tab::Resonances if !self.scene.view.shows_the_scan() => {
                self.sweeps.computation.is_complete() || self.sweeps.computation.failure.is_some()
            }
            Tab::Resonances => is_lab_done && self.scan.is_complete(),
            Tab::Accuracy => {
                (!self.shows(PlotSource::Study) || self.accuracy.is_complete())
                    && (!self.shows_the_floor() || self.floor.is_complete())
                    && (!self.shows(PlotSource::Grids) || self.grids.is_complete())
            }
        }
    }

    /// Returns the figure of a plot as it would be drawn now.
    #[cfg(any(feature = "internals", target_family = "wasm"))]
    pub fn figure(&mut self, plot: Plot) -> Option<crate::figures::model::Figure> {
        let revised = match plot.source() {
            PlotSource::Run => self.lab.figure(&self.scene.view, plot, None),
            PlotSource::Study => {
                super::accuracy::figure(&mut self.accuracy, &self.floor, &self.scene.view, plot)
            }
            PlotSource::Grids => self.grids.figure(plot),
            PlotSource::Scan => self.scan.figure(plot),
            PlotSource::Sweep => self.sweeps.computation.figure(plot),
        };
        Some(self.scene.view.finished(revised?.0))
    }

    /// Whether the current tab has a plot of this experiment.
    fn shows(&self, source: PlotSource) -> bool {
        self.scene.view.shows_a_plot_of(source, self.settings())
    }

    fn shows_the_floor(&self) -> bool {
        self.scene.view.shows_floor
            && self
                .scene
                .view
                .arrangement(self.settings())
                .shows(Plot::Convergence)
    }

    /// Sends each worker its current request. Only visible plots are computed, since the Lab would spoil the study's
    /// timings.
    fn send_requests(&mut self) {
        self.send_ensemble_request();
        self.lab.pins.sync(&self.scene.pinned, &self.context);
        let Scene { settings, view, .. } = &self.scene;
        let is_timing = view.tab == Tab::Accuracy;
        self.tongues.send(settings, !is_timing);
        let linearisation = self.tongues.linearisation();
        let focus = Focus {
            linearisation,
            ..lab::view::focus(view, settings)
        };
        self.lab
            .send(self.context.time(), focus, view.shows_the_run());
        if is_timing {
            self.safe_step.cancel();
        }
        self.safe_step.send(self.lab.settings(), linearisation);
        self.scan.send(&self.scene, &self.plots, linearisation);
        self.sweeps.send(settings, view, &self.plots);
        let has_the_study = self.shows(PlotSource::Study);
        self.accuracy.send(
            has_the_study.then(|| settings.convergence_request()),
            settings,
        );
        let is_free = !has_the_study || !self.accuracy.is_at_work();
        if !is_free {
            // They wait for the study, and meanwhile their old results must not pass for those of the new settings.
            self.floor.withdraw();
            self.grids.withdraw();
        }
        self.floor.send(
            (is_free && self.shows_the_floor()).then(|| settings.floor_request()),
            settings,
        );
        self.grids.send(
            (is_free && self.shows(PlotSource::Grids)).then(|| settings.grids_request()),
            settings,
        );
    }
}

impl eframe::App for App {
    fn raw_input_hook(&mut self, context: &Context, input: &mut egui::RawInput) {
        self.touchpad.delay_quick_release(context, input);
        // A tooltip would stay on top of a dialog for as long as the pointer rests.
        if !std::mem::replace(&mut self.had_a_dialog, self.dialog.is_some())
            && self.dialog.is_some()
        {
            input.events.insert(0, egui::Event::PointerGone);
        }
    }

    /// Handles exports, autosave and closing. Unlike `ui`, this runs for a minimised or covered window too.
    fn logic(&mut self, _: &Context, _frame: &mut eframe::Frame) {
        self.poll_export();
        self.save_before_closing();
        self.poll_autosave();
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }
}
