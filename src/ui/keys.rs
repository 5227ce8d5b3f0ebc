//! Keyboard shortcuts. One list feeds the handler and the help.

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::action::{Action, Dialog, Errand, Jump, Transport};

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

const fn command(label: &'static str, meaning: &'static str, key: Key, action: Action) -> Shortcut {
    Shortcut {
        label,
        meaning,
        keys: KeyboardShortcut::new(Modifiers::COMMAND, key),
        action,
    }
}

pub const LARGER: Action = Action::Zoom(1.1);
pub const SMALLER: Action = Action::Zoom(1.0 / 1.1);

pub static SHORTCUTS: [Shortcut; 17] = [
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
    plain(
        "[",
        "previous resonance",
        Key::OpenBracket,
        Action::Jump(Jump::Previous),
    ),
    plain(
        "]",
        "next resonance",
        Key::CloseBracket,
        Action::Jump(Jump::Next),
    ),
    plain("S", "nearest safe h", Key::S, Action::Jump(Jump::Safe)),
    plain(
        "Escape",
        "take back a refused entry, or close a notice",
        Key::Escape,
        Action::Dismiss,
    ),
    plain("F1", "this help", Key::F1, Action::Show(Some(Dialog::Help))),
    command(
        "Ctrl+O",
        "open a scene",
        Key::O,
        Action::Show(Some(Dialog::File(Errand::OpenScene))),
    ),
    command(
        "Ctrl+S",
        "save the scene",
        Key::S,
        Action::Show(Some(Dialog::File(Errand::SaveScene))),
    ),
    command(
        "Ctrl+I",
        "import initial data",
        Key::I,
        Action::Show(Some(Dialog::File(Errand::ImportData))),
    ),
    command(
        "Ctrl+E",
        "export a plot",
        Key::E,
        Action::Show(Some(Dialog::Export)),
    ),
    command("Ctrl+Plus", "make everything larger", Key::Plus, LARGER),
    command("Ctrl+Minus", "make everything smaller", Key::Minus, SMALLER),
    command("Ctrl+Q", "quit", Key::Q, Action::Quit),
];

/// The actions of the keys pressed since the last frame.
pub fn actions(context: &Context, dialog_is_open: bool) -> Vec<Action> {
    let is_typing = dialog_is_open || context.text_edit_focused();
    let is_busy = is_typing || context.any_popup_open();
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
            // Escape is left in the input, for the field that it has just taken the focus from.
            let presses = context.input_mut(|input| match keys.logical_key {
                Key::Escape => input.num_presses(Key::Escape),
                key => input.count_and_consume_key(keys.modifiers, key),
            });
            actions.extend(std::iter::repeat_n(action.clone(), presses));
        }
    }
    context.input(|input| {
        let from_the_clipboard = |event: &egui::Event| match event {
            egui::Event::Copy => Some(Action::CopyScene),
            egui::Event::Paste(text) => Some(Action::Paste(Some(text.clone()))),
            _ => None,
        };
        actions.extend(
            input
                .events
                .iter()
                .filter(|_| !is_typing)
                .filter_map(from_the_clipboard),
        );
    });
    // On many keyboards the plus sign needs Shift.
    if context.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Equals)) {
        actions.push(LARGER);
    }
    actions
}
