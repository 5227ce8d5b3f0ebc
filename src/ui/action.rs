//! The actions that the user can ask for, and the queue through which widgets send them to the application.

use std::path::PathBuf;

use egui::{Context, Id, Response};

use crate::Method;
use crate::analysis::resonance::Resonance;
use crate::analysis::sweep::Reading;
use crate::figures::model::{Point, View};
use crate::figures::{Arrangement, Plot, Viewpoint};
use crate::formats::scene::{Document, Stage};
use crate::formats::{Site, Theme};
use crate::settings::{Key, Preset};

/// Returns the callback with which a worker asks for a new frame when it has a report.
pub fn waker(context: &Context) -> impl Fn() + Send + Sync + use<> {
    let context = context.clone();
    move || context.request_repaint()
}

/// A drag on the plot of the wave.
#[derive(Clone)]
pub struct Pull {
    /// The method whose panel is dragged, unless all share it.
    pub method: Option<Method>,
    /// Where the drag began.
    pub from: Point,
    pub to: Point,
    pub view: View,
}

/// The run of a sweep that the user has clicked.
#[derive(Clone)]
pub struct ClickedRun {
    /// The settings in which the run differs from the sweep's own, as text.
    pub changes: Vec<(Key, String)>,
    /// The sweep's value for exactly this run, for each method whose plot shows one.
    pub readings: Vec<(Method, Reading)>,
}

/// One thing that the user has asked for. Widgets and keys emit actions, and `App::apply` carries them out.
#[derive(Clone)]
pub enum Action {
    /// Change a setting. Sliders and menus go through text too, so one check serves all.
    Set(Key, String),
    /// Change the dimension, and N with it.
    SetDimension(usize),
    /// Move h to the previous or the next predicted resonance.
    Jump(Direction),
    /// Look for the nearest step whose runs show no resonance.
    FindSafeStep,
    CancelSafeStep,
    /// Run the step size `h`, at which a mode is expected to grow at this `rate`, and go to a time when it has grown.
    Inspect {
        h: f64,
        rate: f64,
    },
    /// Run the step at which these modes resonate, and show their actions.
    InspectWaves(Resonance),
    /// Choose the main plot of the Resonances tab.
    ShowInResonances(Plot),
    /// Open the clicked run of a sweep.
    OpenRun(ClickedRun),
    /// Stop or resume the study, the scan or the sweep that is visible.
    StopOrResume,
    /// Discard a refused entry, and close the notices.
    Dismiss,
    /// Close the warnings about data that the grid cannot hold.
    CloseGridWarnings,
    /// Put the cursor in a setting's field.
    Focus(Key),
    /// Begin or end drawing the initial data with the pointer.
    SetDrawing(bool),
    Draw(PencilAction),
    Pluck(PluckAction),
    /// Make the state of the method with this index the initial data.
    StartFromHere(usize),
    OpenFile(PathBuf),
    /// Import the data that the preview shows.
    Import,
    /// Save the scene to this file.
    Save(PathBuf),
    SaveLesson(PathBuf),
    CopyScene,
    CopyCommand,
    /// Copy the first string to the clipboard. The second names it in the message "Copied …".
    Copy(String, &'static str),
    Link(LinkAction),
    /// On a small screen, show all the settings or go back to the plots.
    ToggleSettings,
    /// Open the clipboard's text as a scene or a link; with no text, ask for it first.
    Paste(Option<String>),
    Load(&'static Preset),
    ResetSettings,
    /// Leave a link's scene, and return to the one that the user had before.
    BackToOwnScene,
    Undo,
    Redo,
    /// Undo a change that was the first half of a double click.
    UndoClick,
    /// Keep the current run's curves for comparison.
    Pin,
    /// Remove the pinned run with this index, or else the latest.
    Unpin(Option<usize>),
    /// Reverse time at the playhead, or stop doing so.
    Reverse,
    /// Open the built-in lesson with this index.
    OpenLesson(usize),
    /// Go this many stages forward in the lesson, or back if the number is negative.
    ChangeStage(isize),
    /// Go to the lesson's previous or next step: a question, a run or an answer.
    MoveInLesson(Direction),
    /// Show or hide the stage's answer.
    ShowAnswer,
    Write(WriterAction),
    Scheme(SchemeAction),
    EndLesson,
    /// Start or end the full-screen presentation.
    Present,
    /// Cancel the innermost thing: a pluck, a search, a refused entry, the notices, drawing, the presentation or a maximised
    /// plot.
    Escape,
    /// Change the viewpoint by a function, so that a key's constant action can depend on the current view.
    ChangeView(fn(&mut Viewpoint)),
    /// Move this many notches along the speed slider.
    ChangeSpeed(isize),
    /// Maximise the next plot. After the last plot, show them all again.
    MaximiseNext,
    Transport(Transport),
    SetView(Box<Viewpoint>),
    /// Give the current tab this arrangement of plots, or its default one for `None`.
    Arrange(Option<Arrangement>),
    /// Undo the last `SetView`, which was the first half of a double click.
    UndoView,
    Theme(Theme),
    /// Scale the whole window by this factor.
    Zoom(f32),
    Show(Dialog),
    CloseDialog,
    Export(ExportAction),
    Quit,
}

/// A direction of travel through a lesson, the resonances or the undo history.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Back,
    Forward,
}

/// An action that concerns a link to a scene.
#[derive(Clone)]
pub enum LinkAction {
    /// Copy the link to the clipboard.
    Copy,
    /// Open a link's document that has waited for the user's consent.
    Run(Box<Document>),
    /// Set the address that new links begin with.
    SetSite(Option<Site>),
    /// Leave an embedded page for the whole laboratory, in a new tab.
    OpenInFull,
}

/// An action of an export dialog, which uses the options chosen there.
#[derive(Clone)]
pub enum ExportAction {
    Save(PathBuf),
    SaveArrays(PathBuf),
    Copy,
    Cancel,
}

/// An action of the editor of schemes.
#[derive(Clone)]
pub enum SchemeAction {
    /// Add a scheme with this text, under this id or one like it, and edit it.
    Add {
        id: String,
        text: String,
    },
    /// Edit the scheme with this id.
    Open(String),
    /// Replace the editor's text.
    Type(String),
    Rename(String),
    Remove,
    Close,
}

/// An action of the lesson editor.
#[derive(Clone)]
pub enum WriterAction {
    Begin,
    Close,
    /// Switch to the draft with this number, or to a new one for `None`. The current draft stays saved.
    SwitchDraft(Option<usize>),
    /// Empty the draft, which takes it off the list of drafts.
    Delete,
    /// Close the window, although the draft could not be saved.
    QuitUnsaved,
    Retitle(String),
    /// Replace the chosen stage by this edited copy.
    Edit(Box<Stage>),
    /// Add the current scene as a new stage.
    AddScene,
    /// Give the chosen stage the current scene.
    ReplaceScene,
    /// Add the stages of the lesson that is open.
    AddLesson,
    /// Choose the stage with this index.
    Choose(usize),
    /// Swap the chosen stage with the one that has this index.
    MoveTo(usize),
    /// Remove the chosen stage.
    Remove,
    /// Open the draft at the chosen stage.
    Try,
    Share,
}

/// A playback command, which starts, stops or moves the playhead.
#[derive(Clone, Copy)]
pub enum Transport {
    PlayOrPause,
    Pause,
    Play,
    /// Skip this fraction of the run, backwards if it is negative.
    Skip(f64),
    Restart,
    /// Pause, and go this many steps.
    Step(i64),
    ToEnd,
    /// Play from the start, at the speed that takes ten seconds to the end.
    WholeRun,
    GoTo(f64),
    /// Undo the last `GoTo`, which was the first half of a double click.
    GoBack,
    /// Set the speed, in time units per second. Infinity means as fast as the solver can step.
    Speed(f64),
}

/// An action while the initial data are drawn with the pointer.
#[derive(Clone, Copy)]
pub enum PencilAction {
    /// Draw on u (0) or v (1).
    Choose(usize),
    /// Extend the stroke to this point of the plot.
    To(Point),
    /// Set the chosen field to zero.
    Clear,
}

/// A phase of a drag on the wave.
#[derive(Clone)]
pub enum PluckAction {
    Grab(Box<Pull>),
    Move(Box<Pull>),
    Release,
}

/// The purpose for which a file dialog asks for a path.
#[derive(Clone, Copy, PartialEq, strum::VariantArray)]
pub enum FileAction {
    OpenScene,
    ImportData,
    SaveScene,
    SaveLesson,
}

#[derive(Clone, PartialEq)]
pub enum Dialog {
    Help,
    About,
    Licences,
    /// The hypotheses of the long-time theorem.
    Theorem,
    /// The list of methods, with this one's card.
    Methods(Method),
    Export,
    /// The export of a run's states.
    Arrays,
    /// The link, as a QR code and for a course page.
    /// The link, as a QR code and for a course page.
    Share,
    File(FileAction),
    /// The preview of a data file before it is imported.
    Preview,
    /// The list of resonances of this many waves; 1 means the tongues.
    Predictions(usize),
}

/// Calls `access` with the queue of actions that widgets have emitted so far. The queue is stored in the context, as
/// egui's own commands are.
pub fn emitted<R>(context: &Context, access: impl FnOnce(&mut Vec<Action>) -> R) -> R {
    context.data_mut(|data| access(data.get_temp_mut_or_default(Id::unique("actions"))))
}

/// Queues an action, if one is given. An action that is emitted outside drawing waits for the next frame. This locks
/// the context, so do not call it from within `Context::input` or a similar closure.
pub fn emit(context: &Context, action: impl Into<Option<Action>>) {
    if let Some(action) = action.into() {
        emitted(context, |actions| actions.push(action));
    }
}

/// Emits [`Action::SetView`] with a copy of `view` to which `change` has been applied.
pub fn emit_view(context: &Context, view: &Viewpoint, change: impl FnOnce(&mut Viewpoint)) {
    let mut view = view.clone();
    change(&mut view);
    emit(context, Action::SetView(view.into()));
}

/// Lets a widget's response emit an action when it is clicked.
pub trait OnClick {
    fn on_click(self, action: Action);
}

impl OnClick for Response {
    fn on_click(self, action: Action) {
        emit(&self.ctx, self.clicked().then_some(action));
    }
}
