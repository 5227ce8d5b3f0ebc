//! Keyboard shortcuts. One list feeds the handler and the help.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::action::{Action, Transport};

pub struct Shortcut {
    pub label: &'static str,
    pub meaning: &'static str,
    keys: KeyboardShortcut,
    action: Action,
}

const fn plain(label: &'static str, meaning: &'static str, key: Key, action: Action) -> Shortcut {
    Shortcut {
        label,
        meaning,
        keys: KeyboardShortcut::new(Modifiers::NONE, key),
        action,
    }
}

pub static SHORTCUTS: [Shortcut; 7] = [
    plain(
        "Space",
        "play or pause",
        Key::Space,
        Action::Transport(Transport::PlayOrPause),
    ),
    plain(
        "R",
        "restart",
        Key::R,
        Action::Transport(Transport::Restart),
    ),
    plain(
        "←",
        "step back",
        Key::ArrowLeft,
        Action::Transport(Transport::Step(-1)),
    ),
    plain(
        "→",
        "step forward",
        Key::ArrowRight,
        Action::Transport(Transport::Step(1)),
    ),
    plain(
        "End",
        "jump to the end",
        Key::End,
        Action::Transport(Transport::ToEnd),
    ),
    plain("F1", "this help", Key::F1, Action::ShowHelp(true)),
    Shortcut {
        label: "Ctrl+Q",
        meaning: "quit",
        keys: KeyboardShortcut::new(Modifiers::COMMAND, Key::Q),
        action: Action::Quit,
    },
];

/// The actions of the keys pressed since the last frame.
pub fn actions(context: &Context, dialog_is_open: bool) -> Vec<Action> {
    let is_busy = dialog_is_open || context.text_edit_focused() || context.any_popup_open();
    let has_focus = context.memory(|memory| memory.focused().is_some());
    let mut actions = Vec::new();
    for Shortcut { keys, action, .. } in &SHORTCUTS {
        // A control reached with Tab needs Space and the arrows itself.
        let is_needed = has_focus
            && matches!(
                keys.logical_key,
                Key::Space | Key::ArrowLeft | Key::ArrowRight
            );
        if !keys.modifiers.is_none() || !(is_busy || is_needed) {
            let presses = context
                .input_mut(|input| input.count_and_consume_key(keys.modifiers, keys.logical_key));
            actions.extend(std::iter::repeat_n(action.clone(), presses));
        }
    }
    actions
}
