//! The pages of help.

use egui::{Grid, Label, Ui};
use itertools::Itertools;

use crate::figures::PLOTS;
use crate::numerics::formula;
use crate::platform::desktop::{LICENCES, NOTICE_SEPARATOR};
use crate::platform::window;
use crate::ui::commands::{Command, HELP};
use crate::ui::theme;
use crate::ui::widgets::{dialog, scroll};

/// The keys and gestures that are not commands, each with its effect.
const CONTROLS: [(&str, &str); 14] = [
    ("Tab, Shift+Tab", "go to the next or the previous control"),
    (
        "Escape",
        "leave a control, a notice, a maximised plot or the presentation",
    ),
    (
        "In a plot, by keys",
        "arrows move a pointer, Enter clicks, + and − zoom, 0 resets",
    ),
    ("Drag a slider with Shift", "move it finely"),
    (
        "Click the wave or the spectrum",
        "plot that point or mode against time",
    ),
    ("Drag the wave or its map", "pluck it"),
    ("Click a mode in any plot", "choose it in all"),
    ("Drag between two plots", "share the space anew"),
    ("Click a plot against time", "move the playhead there"),
    ("Click a sweep or an atlas", "open that run"),
    ("Click a colour map", "move the line cut there"),
    (
        "Scroll",
        "zoom; with Shift only across, with Alt or Option only upwards",
    ),
    ("Drag with the right button", "pan"),
    ("Double click", "reset the zoom"),
];
const DROPPING: (&str, &str) = ("Drop a file", "open a scene, or import data");

/// The sections of the About page: a heading and its text.
const ABOUT: [(&str, &str); 9] = [
    (
        "The equation",
        "uₜₜ − Δu + ρu = f(u) is a wave on a ring or between walls, pulled by the force f. Its energy is constant, and on a ring so is its momentum. A method that takes time steps of size h keeps them only roughly, and how far they drift shows what the method is worth over long times.",
    ),
    (
        "θ, the regularity",
        "The initial wave has random phases, and Fourier modes that fall off like a power of the wave number k. θ sets that power: the wave has just under θ derivatives in the mean square. Classical methods need it smooth. SLR, the method of Wang, Miao and Jiang (arXiv 2312.14062), has second order from θ = 1 + d/4 in d dimensions.",
    ),
    (
        "Actions",
        "A mode's action is its energy over its frequency. For small waves the equation nearly keeps each one, so they show a method's faults long before the total energy does.",
    ),
    (
        "Resonance",
        "A mode of frequency ω turns by hω in a step. Where that is nearly a multiple of π, each step pushes it the same way and it grows. These narrow stretches of h are the tongues.",
    ),
    (
        "Multipliers",
        "Under a linear force, a step multiplies each mode by a matrix. Its two eigenvalues μ are the multipliers. On the unit circle they only turn the mode, and outside it they make it grow. The Lab's view Why shows them.",
    ),
    (
        "Predictions",
        "They replace f by the linear force λ̄u, where λ̄ is the mean of f′ over the wave in a short, accurate pilot run. That gives the tongues, and the forecast of the energy error, which is drawn as a row of rings. They are called rough where the mean does not settle. All else that is drawn is measured.",
    ),
    (
        "The shift",
        "Adding σu to both sides leaves the equation as it is. But the methods solve the left side exactly, so with σ near −f′(u) they have less to get wrong.",
    ),
    (
        "Sweeps and the atlas",
        "A sweep repeats the run while one setting varies, and the atlas while two do. Each point or cell is a whole run, reduced to one number, such as its largest energy error.",
    ),
    (
        "Formulas",
        "Write −u^3, u**3, u³, 2u, sin u, sin²u, |u|, pi or e. The force is in u, the data in x, y, z and the length L, and a filter in xi. Any other letter gets a slider, and so can a name such as x0.",
    ),
];

/// Shows the dialog that lists the keys and mouse gestures.
pub fn keys(ui: &mut Ui) {
    page(ui, "Keys and mouse", |ui| {
        let offered = HELP
            .iter()
            .filter(|line| line.commands.iter().all(Command::is_offered));
        let mut rows = Vec::new();
        for line in offered {
            let mut keys = line.commands.iter().map(|command| command.shortcut(ui));
            rows.push((keys.join(", "), line.meaning));
        }
        let dropping = window::takes_dropped_files().then_some(DROPPING);
        let others = CONTROLS.into_iter().chain(dropping);
        rows.extend(others.map(|(name, meaning)| (name.into(), meaning)));
        table(ui, rows);
    });
}

/// Shows the dialog that explains the equation, the terms and the plots.
pub fn about(ui: &mut Ui) {
    let title = concat!("kgscope ", env!("CARGO_PKG_VERSION"));
    page(ui, title, |ui| {
        for (heading, text) in ABOUT {
            ui.heading(heading);
            ui.label(text);
        }
        ui.weak(formula::function_list().join("  "));
        ui.heading("The plots");
        for plot in PLOTS {
            let id = format!(
                "Its id in a scene and in `kgscope figure` is {}.",
                plot.id()
            );
            ui.label(format!("• {}", plot.entry().summary))
                .on_hover_text(id);
        }
    });
}

pub fn licences(ui: &mut Ui) {
    page(ui, "Licences", |ui| {
        // As one label, the text would be too long to lay out in every frame.
        for notice in LICENCES.split(NOTICE_SEPARATOR) {
            ui.label(notice);
            ui.separator();
        }
    });
}

/// Shows a dialog whose `contents` scroll.
fn page(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    dialog::show(ui, title, |ui| {
        dialog::set_width(ui, 740.0);
        let area = scroll::with_max_height(ui.content_rect().height() - 150.0);
        area.auto_shrink([false, true]).show(ui, |ui| {
            scroll::by_keys(ui);
            contents(ui);
        });
    });
}

/// Draws two columns: each key or gesture, and its effect.
fn table(ui: &mut Ui, rows: Vec<(String, &str)>) {
    ui.spacing_mut().interact_size.y = 18.0;
    let widest = if theme::is_narrow(ui) {
        0.5 * (ui.available_width() - 24.0)
    } else {
        f32::INFINITY
    };
    Grid::new("table")
        .max_col_width(widest)
        .striped(widest.is_finite())
        .num_columns(2)
        .spacing([20.0, 2.0])
        .show(ui, |ui| {
            for (name, meaning) in rows {
                ui.weak(name);
                ui.add(Label::new(meaning).wrap());
                ui.end_row();
            }
        });
}
