//! Keyboard shortcuts. One list feeds the handler and the help.

use egui::{Context, Event, Key, Modifiers};

use super::action::{Action, Dialog, FileAction, Jump, Transport};
use super::lab::view::SUBJECTS;
use crate::figures::model::axis::Scale;
use crate::figures::viewpoint::Tab;

/// The keys of one line of the help.
pub struct Shortcut {
    pub label: &'static str,
    pub meaning: &'static str,
    keys: &'static [(Modifiers, Key, Action)],
}

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;

pub const LARGER: Action = Action::Zoom(1.1);
pub const SMALLER: Action = Action::Zoom(1.0 / 1.1);
pub const FORECAST: Action = Action::ChangeView(|view| view.shows_forecast = !view.shows_forecast);
pub const REVEAL: Action = Action::ChangeView(|view| view.reveals = !view.reveals);

macro_rules! shortcuts {
    ($($label:literal, $meaning:literal: $(($modifiers:expr, $key:ident, $action:expr)),+;)*) => {
        &[$(Shortcut { label: $label, meaning: $meaning, keys: &[$(($modifiers, Key::$key, $action)),+] }),*]
    };
}

/// A key with Shift comes before the same without, which would also match it.
pub const SHORTCUTS: &[Shortcut] = shortcuts![
    "Space", "play or pause": (PLAIN, Space, Action::Transport(Transport::PlayOrPause));
    "Shift+←, Shift+→", "skip a twentieth of the run":
        (SHIFT, ArrowLeft, Action::Transport(Transport::Skip(-0.05))),
        (SHIFT, ArrowRight, Action::Transport(Transport::Skip(0.05)));
    "←, →", "step back or forward":
        (PLAIN, ArrowLeft, Action::Transport(Transport::Step(-1))),
        (PLAIN, ArrowRight, Action::Transport(Transport::Step(1)));
    "↓, ↑", "play slower or faster":
        (PLAIN, ArrowDown, Action::ChangeSpeed(-1)),
        (PLAIN, ArrowUp, Action::ChangeSpeed(1));
    "R, End", "go to the start or the end":
        (PLAIN, R, Action::Transport(Transport::Restart)),
        (PLAIN, Home, Action::Transport(Transport::Restart)),
        (PLAIN, End, Action::Transport(Transport::ToEnd));
    "T", "turn time round here, or stop doing so": (PLAIN, T, Action::Reverse);
    "F5", "present, in full screen": (PLAIN, F5, Action::Present);
    "Page Up, Page Down", "previous or next stage of a lesson":
        (PLAIN, PageUp, Action::ChangeStage(-1)),
        (PLAIN, PageDown, Action::ChangeStage(1));
    "A", "show the stage's answer": (PLAIN, A, Action::ShowAnswer);
    "H", "hide what lies beyond the playhead": (PLAIN, H, REVEAL);
    "P, U", "pin this run, or unpin the latest":
        (PLAIN, P, Action::Pin),
        (PLAIN, U, Action::Unpin(None));
    "M", "maximise the next plot": (PLAIN, M, Action::MaximiseNext);
    "1, 2, 3", "Lab, Resonances, Accuracy":
        (PLAIN, Num1, Action::ChangeView(|view| view.tab = Tab::Lab)),
        (PLAIN, Num2, Action::ChangeView(|view| view.tab = Tab::Resonances)),
        (PLAIN, Num3, Action::ChangeView(|view| view.tab = Tab::Accuracy));
    "V, B", "the Lab's next view; methods side by side":
        (PLAIN, V, Action::ChangeView(|view| view.subject = SUBJECTS[(view.subject as usize + 1) % SUBJECTS.len()].0)),
        (PLAIN, B, Action::ChangeView(|view| view.side_by_side = !view.side_by_side));
    "D, L", "the next drift; its logarithm":
        (PLAIN, D, Action::ChangeView(|view| view.drift = view.drift.next())),
        (PLAIN, L, Action::ChangeView(|view| view.drift_scale = if view.drift_scale == Scale::Log { Scale::Linear } else { Scale::Log }));
    "F", "show or hide the forecast": (PLAIN, F, FORECAST);
    "[, ], S", "previous or next resonance; nearest safe h":
        (PLAIN, OpenBracket, Action::Jump(Jump::Previous)),
        (PLAIN, CloseBracket, Action::Jump(Jump::Next)),
        (PLAIN, S, Action::FindSafeStep(true));
    "Ctrl+Z, Ctrl+Y", "undo or redo a change of setting":
        (CTRL.plus(SHIFT), Z, Action::Retrace(true)),
        (CTRL, Z, Action::Retrace(false)),
        (CTRL, Y, Action::Retrace(true));
    "Ctrl+O, Ctrl+S", "open or save a scene":
        (CTRL, O, Action::Show(Some(Dialog::File(FileAction::OpenScene)))),
        (CTRL, S, Action::Show(Some(Dialog::File(FileAction::SaveScene))));
    "Ctrl+I, Ctrl+E", "import data; export a plot or a film":
        (CTRL, I, Action::Show(Some(Dialog::File(FileAction::ImportData)))),
        (CTRL, E, Action::Show(Some(Dialog::Export)));
    "Ctrl+Plus, Ctrl+Minus", "make everything larger or smaller":
        (CTRL, Plus, LARGER),
        (CTRL, Equals, LARGER),
        (CTRL, Minus, SMALLER);
    "?", "this list":
        (PLAIN, Questionmark, Action::Show(Some(Dialog::Help))),
        (PLAIN, F1, Action::Show(Some(Dialog::Help)));
    "Ctrl+Q", "quit": (CTRL, Q, Action::Quit);
];

/// The actions of the keys pressed since the last frame. `had_focus` is whether a control had it then.
pub fn actions(context: &Context, dialog_is_open: bool, had_focus: bool) -> Vec<Action> {
    let is_typing = dialog_is_open || context.text_edit_focused();
    let is_busy = is_typing || context.any_popup_open();
    // Quitting twice gives up a film, which a key that is held down must not do.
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
    for (modifiers, key, action) in SHORTCUTS.iter().flat_map(|shortcut| shortcut.keys) {
        let is_ours = match key {
            // A control reached with Tab needs these itself, as a text needs its own undo.
            Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown => {
                !is_busy && !had_focus
            }
            Key::Z | Key::Y => !context.text_edit_focused(),
            Key::PageUp | Key::PageDown | Key::F5 | Key::F1 => !dialog_is_open,
            _ => modifiers.command || !is_busy,
        };
        if is_ours {
            let presses = context.input_mut(|input| input.count_and_consume_key(*modifiers, *key));
            actions.extend(std::iter::repeat_n(action.clone(), presses));
        }
    }
    // These are left in the input, for a field or a dialog.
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
