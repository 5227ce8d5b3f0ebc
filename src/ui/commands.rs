//! The window's commands that have keys.
//!
//! One entry gives a command's label, keys and action to the keyboard, the menus, the tooltips and the help.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use super::action::{Action, Dialog, Direction, FileAction, Transport};
use crate::figures::Tab;
use crate::figures::model::Scale;
use crate::platform::IN_A_BROWSER;

/// An action with a label and keyboard shortcuts.
pub struct Command {
    pub label: &'static str,
    /// The shortcuts. Menus and tooltips show the first one that is available.
    keys: &'static [(Modifiers, Key)],
    pub action: Action,
}

/// One line of the help on keys.
pub struct HelpLine {
    /// What the commands do.
    pub meaning: &'static str,
    pub commands: &'static [Command],
}

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

const EXPORT_LABEL: &str = if IN_A_BROWSER {
    "Export a plot…"
} else {
    "Export a picture or a film…"
};

/// Defines a constant for each command, and the list [`HELP`] of them all.
macro_rules! commands {
    ($($meaning:literal { $($name:ident $label:tt [$($modifiers:ident $key:ident),+] => $action:expr;)+ })*) => {
        $($(pub const $name: Command = Command { label: $label, keys: &[$(($modifiers, Key::$key)),+], action: $action };)+)*

        /// Each line of the help, with its commands.
        pub const HELP: &[HelpLine] = &[$(HelpLine { meaning: $meaning, commands: &[$($name),+] }),*];
    };
}

commands! {
    "play or pause" {
        PLAY "Play" [PLAIN Space] => Action::Transport(Transport::PlayOrPause);
    }
    "play the whole run in ten seconds" {
        WHOLE_RUN "Whole run in 10 s" [PLAIN W] => Action::Transport(Transport::WholeRun);
    }
    "skip a twentieth of the run" {
        SKIP_BACK "Skip back" [SHIFT ArrowLeft] => Action::Transport(Transport::Skip(-0.05));
        SKIP_FORWARD "Skip forward" [SHIFT ArrowRight] => Action::Transport(Transport::Skip(0.05));
    }
    "step back or forward" {
        STEP_BACK "Step back" [PLAIN ArrowLeft] => Action::Transport(Transport::Step(-1));
        STEP_FORWARD "Step forward" [PLAIN ArrowRight] => Action::Transport(Transport::Step(1));
    }
    "play slower or faster" {
        SLOWER "Slower" [PLAIN ArrowDown] => Action::ChangeSpeed(-1);
        FASTER "Faster" [PLAIN ArrowUp] => Action::ChangeSpeed(1);
    }
    "go to the start or the end" {
        RESTART "Restart" [PLAIN R, PLAIN Home] => Action::Transport(Transport::Restart);
        TO_THE_END "Jump to the end" [PLAIN End] => Action::Transport(Transport::ToEnd);
    }
    "turn time round here, or stop doing so" {
        REVERSE "Reverse time from here" [PLAIN T] => Action::Reverse;
    }
    "present, in full screen" {
        PRESENT "Present" [PLAIN F5, SHIFT P] => Action::Present;
    }
    "in a lesson, go back or on: question, play, answer" {
        BACK "Back" [PLAIN PageUp] => Action::MoveInLesson(Direction::Back);
        ON "On" [PLAIN PageDown] => Action::MoveInLesson(Direction::Forward);
    }
    "previous or next stage of a lesson" {
        PREVIOUS_STAGE "Previous stage" [SHIFT PageUp] => Action::ChangeStage(-1);
        NEXT_STAGE "Next stage" [SHIFT PageDown] => Action::ChangeStage(1);
    }
    "show the stage's answer" {
        ANSWER "Answer" [PLAIN A] => Action::ShowAnswer;
    }
    "hide what lies beyond the playhead" {
        REVEAL "Reveal as it plays" [PLAIN H] => Action::ChangeView(|view| view.reveals = !view.reveals);
    }
    "pin this run, or unpin the latest" {
        PIN "Pin this run" [PLAIN P] => Action::Pin;
        UNPIN "Unpin the latest" [PLAIN U] => Action::Unpin(None);
    }
    "maximise the next plot" {
        MAXIMISE "Maximise the next plot" [PLAIN M] => Action::MaximiseNext;
    }
    "Lab, Resonances, Accuracy" {
        LAB "Lab" [PLAIN Num1] => Action::ChangeView(|view| view.tab = Tab::Lab);
        RESONANCES "Resonances" [PLAIN Num2] => Action::ChangeView(|view| view.tab = Tab::Resonances);
        ACCURACY "Accuracy" [PLAIN Num3] => Action::ChangeView(|view| view.tab = Tab::Accuracy);
    }
    "the Lab's next view; methods side by side" {
        NEXT_VIEW "Next view" [PLAIN V] => Action::ChangeView(|view| view.subject = view.subject.next());
        SIDE_BY_SIDE "Side by side" [PLAIN B] => Action::ChangeView(|view| view.side_by_side = !view.side_by_side);
    }
    "side by side, give each drift its own scale" {
        OWN_SCALES "Own scales" [PLAIN O] => Action::ChangeView(|view| view.has_own_scales = !view.has_own_scales);
    }
    "write drifts in per cent" {
        PER_CENT "Drifts in per cent" [PLAIN C] => Action::ChangeView(|view| view.in_per_cent = !view.in_per_cent);
    }
    "the next drift; its logarithm" {
        NEXT_DRIFT "Energy, momentum or actions" [PLAIN D] => Action::ChangeView(|view| view.drift = view.drift.next());
        LOGARITHM "Logarithm" [PLAIN L] => Action::ChangeView(|view| {
            view.drift_scale = if view.drift_scale == Scale::Log { Scale::Linear } else { Scale::Log };
        });
    }
    "show or hide the details: further plots, options, numbers and theory" {
        DETAILS "Details" [PLAIN I] => Action::ChangeView(|view| view.shows_details = !view.shows_details);
    }
    "show or hide the forecast" {
        FORECAST "Show the forecast" [PLAIN F] => Action::ChangeView(|view| view.shows_forecast = !view.shows_forecast);
    }
    "previous or next resonance; nearest safe h" {
        PREVIOUS_RESONANCE "Previous resonance" [PLAIN OpenBracket] => Action::Jump(Direction::Back);
        NEXT_RESONANCE "Next resonance" [PLAIN CloseBracket] => Action::Jump(Direction::Forward);
        SAFE_STEP "Nearest safe h" [PLAIN S] => Action::FindSafeStep;
    }
    "undo or redo a change to a setting or a lesson" {
        UNDO "Undo" [CTRL Z] => Action::Undo;
        REDO "Redo" [CTRL Y, CTRL_SHIFT Z] => Action::Redo;
    }
    "open or save a scene" {
        OPEN "Open a scene…" [CTRL O] => Action::Show(Dialog::File(FileAction::OpenScene));
        SAVE "Save the scene…" [CTRL S] => Action::Show(Dialog::File(FileAction::SaveScene));
    }
    "show the link and its QR code" {
        SHARE "Share as a link…" [PLAIN Q] => Action::Show(Dialog::Share);
    }
    "import data; export a plot" {
        IMPORT "Import initial data…" [CTRL I] => Action::Show(Dialog::File(FileAction::ImportData));
        EXPORT EXPORT_LABEL [CTRL E] => Action::Show(Dialog::Export);
    }
    "make everything larger or smaller" {
        LARGER "Larger" [CTRL Plus, CTRL Equals] => Action::Zoom(1.1);
        SMALLER "Smaller" [CTRL Minus] => Action::Zoom(1.0 / 1.1);
    }
    "this list" {
        KEYS "Keys and mouse" [PLAIN Questionmark, PLAIN F1] => Action::Show(Dialog::Help);
    }
    "quit" {
        QUIT "Quit" [CTRL Q] => Action::Quit;
    }
    "copy the scene as text; paste a scene or a link" {
        COPY "Copy the scene" [CTRL C] => Action::CopyScene;
        PASTE "Paste a scene or a link" [CTRL V] => Action::Paste(None);
    }
}

impl Command {
    /// Returns this command with another label, such as "Pause" in place of "Play".
    pub fn with_label(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    /// Returns the shortcuts that work on this platform. A browser keeps F5, and the keys that quit and zoom, for
    /// itself.
    fn keys(&self) -> impl Iterator<Item = &'static (Modifiers, Key)> + use<> {
        let is_reserved_by_browser = |(modifiers, key): &&(Modifiers, Key)| match key {
            Key::F5 => true,
            Key::Q | Key::Plus | Key::Equals | Key::Minus => modifiers.command,
            _ => false,
        };
        (self.keys.iter()).filter(move |keys| !(IN_A_BROWSER && is_reserved_by_browser(keys)))
    }

    /// Whether the command has a shortcut on this platform. Menus and the help leave it out otherwise.
    pub fn is_offered(&self) -> bool {
        self.keys().next().is_some()
    }

    /// Returns the shortcut as text, such as `Ctrl+O`, or `⌘O` on a Mac.
    pub fn shortcut(&self, context: &Context) -> String {
        let &(modifiers, key) = self.keys().next().unwrap_or(&self.keys[0]);
        let name = match key {
            Key::ArrowLeft => "←",
            Key::ArrowRight => "→",
            Key::ArrowUp => "↑",
            Key::ArrowDown => "↓",
            Key::PageUp => "Page Up",
            Key::PageDown => "Page Down",
            Key::Plus | Key::Minus => key.name(),
            _ => key.symbol_or_name(),
        };
        // egui knows the system's modifiers, but its names of the keys are those of a programmer.
        let whole = context.format_shortcut(&KeyboardShortcut::new(modifiers, Key::A));
        format!("{}{name}", whole.strip_suffix('A').unwrap_or_default())
    }

    /// Returns `text` followed by the shortcut, such as `Pause (Space)`.
    pub fn with_key(&self, context: &Context, text: &str) -> String {
        format!("{text} ({})", self.shortcut(context))
    }

    pub fn tooltip(&self, context: &Context) -> String {
        self.with_key(context, self.label)
    }
}

/// Returns the actions of the keys pressed since the last frame, and consumes those keys. `had_focus` is whether a
/// control had the keyboard focus at the end of that frame.
pub fn actions(context: &Context, dialog_is_open: bool, had_focus: bool) -> Vec<Action> {
    let is_typing = dialog_is_open || context.text_edit_focused();
    let is_busy = is_typing || context.any_popup_open();
    // Quitting twice abandons a film that is being exported, so key repeats of Q are dropped.
    context.input_mut(|input| {
        input.events.retain(|event| {
            !matches!(
                event,
                Event::Key {
                    key: Key::Q,
                    repeat: true,
                    ..
                }
            )
        });
    });
    let mut actions = Vec::new();
    let commands = HELP.iter().flat_map(|line| line.commands);
    let keys = commands.flat_map(|command| {
        command
            .keys()
            .map(|(modifiers, key)| (modifiers, key, &command.action))
    });
    // A key with Shift goes first, since the same key without it would also match.
    let (shifted, plain): (Vec<_>, Vec<_>) = keys.partition(|(modifiers, ..)| modifiers.shift);
    for (modifiers, key, action) in shifted.into_iter().chain(plain) {
        let is_ours = match key {
            // Ctrl+C and Ctrl+V arrive as clipboard events, which are handled below.
            Key::C | Key::V if modifiers.command => false,
            // A focused control needs these keys itself, as a text field needs Z and Y for its own undo.
            Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown => {
                !is_busy && !had_focus
            }
            Key::Z | Key::Y => !is_typing,
            Key::PageUp | Key::PageDown | Key::F5 | Key::F1 => !dialog_is_open,
            _ => modifiers.command || !is_busy,
        };
        if is_ours {
            let presses = context.input_mut(|input| input.count_and_consume_key(*modifiers, *key));
            actions.extend(std::iter::repeat_n(action.clone(), presses));
        }
    }
    // These events are not consumed, since a field or a dialog may need them.
    context.input(|input| {
        actions.extend(input.events.iter().filter_map(|event| match event {
            Event::Copy if !is_typing => Some(Action::CopyScene),
            Event::Paste(text) if !is_typing => Some(Action::Paste(Some(text.clone()))),
            Event::Key {
                key: Key::Escape,
                pressed: true,
                ..
            } if !is_busy && !had_focus => Some(Action::Escape),
            _ => None,
        }));
    });
    actions
}
