//! What the user can ask for, and how a widget passes that on.

use std::path::PathBuf;

use egui::{Context, Id, Response};

use crate::Method;
use crate::analysis::resonance::Resonance;
use crate::analysis::sweep::Reading;
use crate::figures::model::Point;
use crate::figures::{Arrangement, Plot, Viewpoint};
use crate::formats::scene::{Document, Stage};
use crate::formats::{Site, Theme};
use crate::settings::{Key, Preset};

/// A run of a sweep, as a click chooses it.
#[derive(Clone)]
pub struct ClickedRun {
    /// The settings in which it differs from the sweep.
    pub changes: Vec<(Key, String)>,
    /// What the sweep shows for that very run, for each method of which it does.
    pub readings: Vec<(Method, Reading)>,
}

#[derive(Clone)]
pub enum Action {
    /// Change a setting. Sliders and menus go through text too, so one check serves all.
    Set(Key, String),
    /// Change the dimension, and N with it.
    SetDimension(usize),
    /// Move h among the resonances.
    Jump(Direction),
    /// Look for the nearest step whose runs show no resonance.
    FindSafeStep,
    CancelSafeStep,
    /// Run a step of the scan, at which a mode is expected to grow at this rate, and show it grown.
    Inspect {
        h: f64,
        rate: f64,
    },
    /// Run the step at which these modes resonate, and show their actions.
    InspectWaves(Resonance),
    /// Choose the main plot of the Resonances tab.
    ShowInResonances(Plot),
    /// Go to the run of a sweep that was clicked.
    OpenRun(ClickedRun),
    /// Stop the study, the scan or the sweep that is in sight, or let it go on.
    StopOrResume,
    /// Give up a refused entry, and close the notices.
    Dismiss,
    /// Close the warnings about data that the grid cannot hold.
    CloseGridWarnings,
    /// Put the cursor in a setting's field.
    Focus(Key),
    /// Begin or end drawing.
    SetDrawing(bool),
    Draw(PencilAction),
    /// Make the state of the method with this index the initial data.
    StartFromHere(usize),
    OpenFile(PathBuf),
    /// Take the data that the preview shows.
    Import,
    Save(PathBuf),
    SaveLesson(PathBuf),
    CopyScene,
    CopyCommand,
    /// Copy a text, which the message calls so.
    Copy(String, &'static str),
    Link(Linking),
    /// On a small screen, show all the settings or go back to the plots.
    ToggleSettings,
    /// Open the clipboard's text as a scene or a link; with no text, ask for it first.
    Paste(Option<String>),
    Load(&'static Preset),
    ResetSettings,
    /// Leave a link's scene for the one that the user had before.
    BackToOwnScene,
    Undo,
    Redo,
    /// Undo a change that was the first half of a double click.
    UndoClick,
    Pin,
    /// Remove the pinned run with this index, or else the latest.
    Unpin(Option<usize>),
    /// Turn time round at the playhead, or stop doing so.
    Reverse,
    /// Open the lesson with this place in the menu.
    OpenLesson(usize),
    /// Go this many stages on.
    ChangeStage(isize),
    /// Go through a lesson's questions, runs and answers.
    MoveInLesson(Direction),
    ShowAnswer,
    Write(Writing),
    EndLesson,
    Present,
    /// Dismiss, or else leave the presentation or a maximised plot.
    Escape,
    /// A change of the viewpoint that a key can stand for.
    ChangeView(fn(&mut Viewpoint)),
    /// Go this many places along the speeds.
    ChangeSpeed(isize),
    /// Maximise the next plot, or after the last none.
    MaximiseNext,
    Transport(Transport),
    SetView(Viewpoint),
    /// Give the tab in sight these plots, or its usual ones.
    Arrange(Option<Arrangement>),
    /// Undo the last `SetView`, which was the first half of a double click.
    UndoView,
    Theme(Theme),
    /// Scale the whole window by this factor.
    Zoom(f32),
    Show(Dialog),
    CloseDialog,
    Export(Exporting),
    Quit,
}

/// Through a lesson, the resonances or the steps of undo.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Back,
    On,
}

#[derive(Clone)]
pub enum Linking {
    Copy,
    /// Open one that has waited for the user's consent.
    Run(Box<Document>),
    /// Give links this address.
    SetSite(Option<Site>),
    /// Leave an embedded page for the whole laboratory, in a new tab.
    OpenInFull,
}

/// What is to be done with the choices in a dialog for exports.
#[derive(Clone)]
pub enum Exporting {
    Save(PathBuf),
    SaveArrays(PathBuf),
    Copy,
    Cancel,
}

/// What the user does in the writer of a lesson.
#[derive(Clone)]
pub enum Writing {
    Begin,
    Close,
    /// Put the draft aside, and take up the one with this number, or else a new one.
    SwitchDraft(Option<usize>),
    /// Empty the draft, which takes it off the list of drafts.
    Delete,
    /// Close the window, although the draft could not be saved.
    QuitUnsaved,
    Retitle(String),
    /// Replace the chosen stage by this edited copy.
    Edit(Box<Stage>),
    /// Add the present scene as a stage, or give it to the chosen one.
    AddScene,
    ReplaceScene,
    /// Add the stages of the lesson that is open.
    AddLesson,
    Choose(usize),
    /// Swap the chosen stage with the one that has this index.
    MoveTo(usize),
    Remove,
    /// Open the draft at the chosen stage.
    Try,
    Share,
}

/// Moves of the playhead.
#[derive(Clone, Copy)]
pub enum Transport {
    PlayOrPause,
    Pause,
    Play,
    /// Go this share of the run further.
    Skip(f64),
    Restart,
    /// Pause, and go this many steps.
    Step(i64),
    ToEnd,
    GoTo(f64),
    /// Undo the last `GoTo`, which was the first half of a double click.
    GoBack,
    /// In time units a second. Infinity is as fast as the solver can step.
    Speed(f64),
}

#[derive(Clone, Copy)]
pub enum PencilAction {
    /// u (0) or v (1).
    Choose(usize),
    To(Point),
    Clear,
}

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
    Share,
    File(FileAction),
    /// What a file of data will be read as.
    Preview,
    /// The list of resonances of this many waves; 1 means the tongues.
    Predictions(usize),
}

/// The actions that drawing has given so far. They wait in the context, as egui's own commands do.
pub fn emitted<R>(context: &Context, access: impl FnOnce(&mut Vec<Action>) -> R) -> R {
    context.data_mut(|data| access(data.get_temp_mut_or_default(Id::unique("actions"))))
}

/// It locks the context, so it must not be called from within `Context::input` or its kin. What is emitted outside
/// drawing waits for the next frame.
pub fn emit(context: &Context, action: impl Into<Option<Action>>) {
    if let Some(action) = action.into() {
        emitted(context, |actions| actions.push(action));
    }
}

/// Asks for the `view` with a `change`.
pub fn emit_view(context: &Context, view: &Viewpoint, change: impl FnOnce(&mut Viewpoint)) {
    let mut view = view.clone();
    change(&mut view);
    emit(context, Action::SetView(view));
}

pub trait OnClick {
    fn on_click(self, action: Action);
}

impl OnClick for Response {
    fn on_click(self, action: Action) {
        emit(&self.ctx, self.clicked().then_some(action));
    }
}
