//! What the window exports, and how it comes back.

use egui::accesskit::Role;
use egui::{Event, Key as Press, Modifiers, OutputCommand};
use egui_kittest::kittest::{Queryable, by};

use super::{Shell, Window};
use crate::figures::{PLOTS, Plot, PlotSource, Tab};
use crate::testing::settings_from_flags;
use crate::ui::action::{Action, Dialog};

impl Window {
    pub(super) fn act(&mut self, action: Action) {
        self.0.state_mut().apply(action);
        self.0.run_steps(3);
    }

    /// Saves what is chosen in the export dialog, after a click on each of the `choices`.
    fn export(&mut self, choices: &[&str], path: &std::path::Path) {
        self.act(Action::Show(Dialog::Export));
        self.settle();
        for choice in choices {
            self.click(choice);
        }
        self.save_as(path);
        assert!(self.says("Saved "), "{}", path.display());
        self.press(Press::Escape);
    }

    fn zoom_into(&mut self, plot: Plot) {
        let title = self.figure(plot).title;
        let is_a_panel = |label: String| label.starts_with("Plot") && label.ends_with(&title);
        let by = by().predicate(|node| node.label().is_some_and(is_a_panel));
        let panel = self.0.get_all(by).next().unwrap().rect();
        for share in [0.6, 0.4] {
            self.0.hover_at(panel.lerp_inside([share, 0.5]));
            self.0.run_steps(2);
            self.0.event(Event::MouseWheel {
                unit: egui::MouseWheelUnit::Point,
                delta: egui::vec2(0.0, 200.0),
                modifiers: Modifiers::NONE,
                source: egui::MouseWheelSource::Wheel,
                phase: egui::TouchPhase::Move,
            });
            self.0.run_steps(20);
            self.settle();
        }
    }
}

impl Shell {
    /// Whether the command draws the picture in this file again from the file alone.
    fn draws_again(&self, name: &str) -> bool {
        self.ok(&format!(
            "figure {} --out again.svg",
            self.path(name).display()
        ));
        self.read("again.svg") == self.read(name)
    }
}

const OWN_SCENE: &str = "t_end = 40\nscan_t_end = 20\npoints = 12\nh_list = [0.25, 0.125, 0.0625]\nh = 0.39\nf = 'sine'
    values = { name = 'mine', dim = 1, u = [0, 0.3, 0.1, -0.2, 0.5, 0, 0.1, -0.4, 0, 0.2, 0, 0, 0.1, 0, 0, 0], v = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.5] }
    pinned = [{ h = 0.25 }, { data = 'rough' }]";

#[test]
fn every_plot_with_pins_own_data_and_a_zoom_comes_back_as_the_same_figure() {
    let (shell, mut window) = (Shell::new(), Window::new());
    for &plot in PLOTS.iter().filter(|&&plot| plot != Plot::Cost) {
        let id = plot.id();
        let (top, view) = match plot.source() {
            PlotSource::Run => ("", format!("plots = '{id}'")),
            PlotSource::Study | PlotSource::Grids => {
                ("", format!("tab = 'accuracy', accuracy_plots = '{id}'"))
            }
            PlotSource::Scan => ("", format!("tab = 'resonances', resonance_plots = '{id}'")),
            PlotSource::Sweep => (
                [
                    "vary = ['h=0.1:0.3:5']",
                    "vary = ['h=0.1:0.3:5', 'rho=0:1:4']",
                ][plot.axes() - 1],
                format!("tab = 'resonances', scan = '{id}'"),
            ),
        };
        let chosen = "paused = true, at = 7, mode = 3, point = 1, difference_from = 'lr23'";
        window.paste(&format!(
            "{top}\n{OWN_SCENE}\nview = {{ {view}, {chosen} }}"
        ));
        window.zoom_into(plot);
        let (name, reopened) = (format!("{id}.svg"), format!("{id}-reopened.svg"));
        window.export(&[], &shell.path(&name));
        assert!(shell.draws_again(&name), "{id}");
        let zoomed = window.app().axes_of(plot, 0).unwrap();
        assert!(
            zoomed.x.span() < 0.9 * window.figure(plot).whole_view().x.span(),
            "{id}"
        );

        window.act(Action::ResetSettings);
        window.act(Action::OpenFile(shell.path(&name)));
        window.settle();
        window.export(&[], &shell.path(&reopened));
        // The scene may differ in the last digit of a zoom on a logarithmic axis.
        assert!(shell.picture(&name) == shell.picture(&reopened), "{id}");
    }
}

#[test]
fn the_whole_view_of_each_tab_comes_back_also_while_it_is_hidden() {
    let (shell, mut window) = (Shell::new(), Window::new());
    let views = [
        "side_by_side = true, own_scales = true, reveal = true",
        "show = 'why'",
        "show = 'point', side_by_side = true",
        "tab = 'resonances', side_by_side = true",
    ];
    for (index, view) in views.into_iter().enumerate() {
        window.paste(&format!(
            "{OWN_SCENE}\nview = {{ {view}, paused = true, at = 7 }}"
        ));
        let name = format!("{index}.svg");
        window.export(&["The whole view", "Full page"], &shell.path(&name));
        assert!(shell.draws_again(&name), "{view}");
        assert!(shell.read(&name).contains("width=\"17.8cm\""), "{view}");
    }
    assert!(
        shell
            .read("0.svg")
            .contains("at t = 7.02 and up to t = 7.02.")
    );
    assert_eq!(window.app().scene().view.tab, Tab::Resonances);
}

#[test]
fn an_unfinished_run_comes_back_as_far_as_it_had_got() {
    let (shell, mut window) = (Shell::new(), Window::new());
    window.act(Action::Paste(Some(
        "t_end = 1e9\nview = { plots = 'energy', paused = true }".into(),
    )));
    window.step_until(|window| window.says("largest ≥"));
    window.act(Action::Show(Dialog::Export));
    window.step_until(|window| window.says(" pixels."));
    let path = shell.path("part.svg");
    // The plot may be catching up with the run just then.
    for _ in (0..100).take_while(|_| !path.exists()) {
        window.act(Action::Export(crate::ui::action::ExportAction::Save(
            path.clone(),
        )));
        window.step_until(|window| window.says("Saved ") || window.says("Not exported"));
    }
    drop(window);
    assert!(shell.draws_again("part.svg"));
    assert!(!shell.read("part.svg").contains("up to t = 10⁹"));
}

#[test]
fn the_preview_follows_the_fields_and_the_picture_goes_to_the_clipboard() {
    let mut window = Window::new();
    window.act(Action::Show(Dialog::Export));
    window.step_until(|window| window.says("13.2 × "));
    window.click("Slide");
    window.step_until(|window| window.says("1920 × 1080 pixels"));
    window.0.get_by_label("Copy the picture").click();
    window.step_until(|window| {
        let commands = &window.0.output().platform_output.commands;
        (commands.iter()).any(|command| matches!(command, OutputCommand::CopyImage(image) if image.size == [1920, 1080]))
    });

    window.click("Usual");
    window.start_typing("Width", "3");
    assert!(window.says("Width: “3” must be a number with its unit"));
    window.0.event(Event::Text("cm".into()));
    window.step_until(|window| window.says("too small for its text"));
}

#[test]
fn the_window_writes_the_same_arrays_as_the_command_and_the_frames_of_a_chosen_stretch() {
    let (shell, mut window) = (
        Shell::new(),
        Window::open(settings_from_flags("--t-end 2 --f cubic"), [1280.0, 720.0]),
    );
    window.click("File");
    window.click("Export the run as arrays…");
    window.start_typing("Steps between frames", "8");
    assert!(window.says("4 frames of 2 methods: 16.4 kB."));
    window.save_as(&shell.path("window.npz"));
    let table = shell.path("table.csv");
    shell.ok(&format!(
        "run --t-end 2 --f cubic --every 8 --out {} --frames command.npz",
        table.display()
    ));
    assert!(shell.bytes("window.npz") == shell.bytes("command.npz"));
    window.press(Press::Escape);

    window.act(Action::Show(Dialog::Export));
    window.click("PNG frames");
    window.start_typing("First time", "1");
    window.start_typing("Last time", "1.2");
    window.save_as(&shell.path("window.png"));
    assert!(window.says("3 frames from t = 1.0 to t = 1.2"));
    assert!(shell.path("window-0003.png").exists());
    assert!(!shell.path("window-0004.png").exists());
    // The first frame stands for all, so replacing them takes the button.
    window.0.get_by_role_and_label(Role::Button, "Replace");
}

#[test]
fn a_name_with_no_ending_gets_that_of_the_chosen_format_and_any_old_frame_is_asked_about() {
    let (mut window, shell) = (Window::new(), Shell::new());
    window.press_with_ctrl(Press::E);
    window.click("SVG");
    let name = |window: &mut Window, name: &str| {
        window.0.get_by_label("File name").focus();
        window.0.run_steps(2);
        window.retype(shell.path(name).to_str().unwrap());
    };
    name(&mut window, "run h=0.25");
    window.press(Press::Enter);
    assert!(shell.read("run h=0.25.svg").contains("<svg"));
    window.click("PNG");
    window.click("Save");
    assert!(shell.bytes("run h=0.25.png").starts_with(b"\x89PNG"));

    std::fs::write(shell.path("film-0002.png"), "mine").unwrap();
    window.click("PNG frames");
    name(&mut window, "film");
    window.press(Press::Enter);
    assert!(window.says("It has 1 frame of that name"));
    assert!(window.0.query_by_label("Replace").is_some());
    assert_eq!(shell.read("film-0002.png"), "mine");
}

#[test]
fn a_stored_zoom_waits_for_the_curve_to_reach_it() {
    let mut window = Window::new();
    window.paste("h = 0.09\nview = { zoom = 'energy y=0.5:0.75', paused = true }");
    window.settle();
    let shown = window.app().axes_of(Plot::Energy, 0).unwrap().y;
    assert_eq!((shown.low, shown.high), (0.5, 0.75));
}

#[test]
fn a_slide_of_several_seeds_is_the_commands_picture() {
    let (shell, settings) = (Shell::new(), settings_from_flags("--n 16 --t-end 50"));
    let mut window = Window::open(settings, [1280.0, 720.0]);
    window.act(Action::Show(Dialog::Export));
    window.settle();
    assert!(!window.says("Seeds"), "a wave has no median");
    let plot = by().role(Role::RadioButton).label("Relative energy drift");
    window.0.get(plot).click();
    window.settle();
    window.click("Slide");
    let field = by().role(Role::TextInput).label("Seeds");
    window.0.get(field).focus();
    window.0.run_steps(2);
    window.0.event(Event::Text("3".into()));
    window.0.run_steps(2);
    window.step_until(|window| {
        window.0.query_by_label("Preview").is_some() && !window.says("% done")
    });
    window.save_as(&shell.path("seeds.svg"));
    let picture = shell.read("seeds.svg");
    assert!(picture.contains("of 3 seeds") && picture.contains(r#"viewBox="0 0 768 432""#));
    assert!(shell.draws_again("seeds.svg"));
}
