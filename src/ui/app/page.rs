//! The application in a web page: it takes its scene from the address, keeps that up to date, and puts into words
//! what a screen reader cannot see on the canvas.

use egui::{Context, Ui};

use crate::figures::notation;
use crate::figures::text::report::Report;
use crate::figures::text::summary;
use crate::formats::link;
use crate::formats::scene::Document;
use crate::platform::home::Home;
use crate::platform::page::{self, News};
use crate::platform::window;
use crate::ui::action::Action;
use crate::ui::app::{App, Start};
use crate::ui::commands::{self, Command};
use crate::ui::error::WindowError;

/// The seconds between two updates of the page. Safari allows a page to change its address 100 times in 30 s.
const INTERVAL: f64 = 0.4;
/// Those that a screen reader gets as buttons.
const BUTTONS: [Command; 4] = [
    commands::PLAY,
    commands::TO_THE_END,
    commands::BACK,
    commands::ON,
];

struct Page {
    app: App,
    /// What the address stands for. While the wave plays, its time is left out.
    addressed: Option<Document>,
    next_update: f64,
}

/// Starts the program.
pub fn main() {
    window::open(|context| Box::new(Page::new(context)));
}

impl Page {
    fn new(context: &Context) -> Self {
        let (address, is_embedded) = (page::address(), page::is_embedded());
        let opened = has_a_fragment(&address).then(|| link::open(&address));
        let start = Start {
            document: opened
                .as_ref()
                .and_then(|opened| opened.as_ref().ok().cloned()),
            // A course page must not replace the reader's own last state.
            home: (!is_embedded).then(Home::of_the_user),
            is_embedded,
            // The query says how this page is shown, and may hold a reader's own token.
            site: (address.split('?').next()).and_then(|site| site.parse().ok()),
            ..Start::default()
        };
        let mut app = App::new(context, start);
        // A link stays in the address bar until the user changes something, even one that was not opened.
        let addressed = opened.is_some().then(|| state_of(&app));
        if let Some(Err(cause)) = opened {
            app.notices.warn(WindowError::Link(cause));
        }
        let context = context.clone();
        page::on_news(move || context.request_repaint());
        page::describe(
            "buttons",
            BUTTONS.map(|command| command.label.into()).into(),
        );
        Self {
            app,
            addressed,
            next_update: 0.0,
        }
    }

    fn take_news(&mut self, context: &Context) {
        while let Some(news) = page::take_news() {
            let action = match news {
                News::Link(address) if has_a_fragment(&address) => {
                    Some(Action::Paste(Some(address)))
                }
                News::Link(_) => Some(Action::ResetSettings),
                News::File(path) => Some(Action::OpenFile(path)),
                News::Button(label) => (BUTTONS.into_iter().find(|command| command.label == label))
                    .map(|command| command.action),
                News::LeftFullScreen => self.app.is_presenting.then_some(Action::Present),
                News::NotCopied => {
                    self.app.dialog = None;
                    self.app.notices.clear();
                    self.app
                        .notices
                        .warn("Not copied: the browser does not let this page use the clipboard.");
                    None
                }
            };
            if let Some(action) = action {
                self.app.apply(action, context);
            }
        }
    }

    /// At most once in an [`INTERVAL`], but always after the last frame.
    fn update_the_page(&mut self, context: &Context) {
        let (now, is_dragging) = context.input(|input| (input.time, input.pointer.any_down()));
        let is_due = now >= self.next_update && !is_dragging;
        if is_due {
            self.next_update = now + INTERVAL;
            self.follow_the_scene();
            page::describe("lesson", self.lesson());
            page::describe("plots", self.plots());
        } else if !is_dragging {
            // egui wakes a frame early.
            context.request_repaint_after_secs((self.next_update - now) as f32 + 0.05);
        }
        page::drew(!self.app.is_computed(), is_due);
    }

    fn follow_the_scene(&mut self) {
        let state = state_of(&self.app);
        if self.addressed.as_ref() != Some(&state) {
            // With no fragment, as for data that are too many, a reload brings back the last state.
            let fragment = (state != Document::default()).then(|| link::fragment(&state).ok());
            page::show_fragment(&fragment.flatten().unwrap_or_default());
            self.addressed = Some(state);
        }
    }

    fn lesson(&self) -> Vec<String> {
        let Some(place) = &self.app.lesson else {
            return Vec::new();
        };
        let stage = place.stage();
        let mut paragraphs = vec![
            format!(
                "{}, stage {}. {}",
                place.lesson.title,
                place.number(),
                stage.title
            ),
            stage.question.clone(),
        ];
        if place.shows_the_answer() {
            let is_out_of_date = place.is_out_of_date(&self.app.scene);
            paragraphs.extend(
                is_out_of_date
                    .then(|| "A setting has changed, so the answer is out of date.".into()),
            );
            paragraphs.push(stage.explanation.clone());
            paragraphs.extend((!stage.to_try.is_empty()).then(|| format!("Try: {}", stage.to_try)));
        }
        paragraphs
    }

    fn plots(&mut self) -> Vec<String> {
        let app = &mut self.app;
        page::describe("notices", app.notices.texts());
        let mut paragraphs = vec![format!(
            "The equation is {}.",
            notation::equation(app.settings(), &[])
        )];
        if app.scene.view.is_covered {
            paragraphs.push("The plots are covered until you play them.".into());
            return paragraphs;
        }
        let plots: Vec<_> = app.plots.in_sight().iter().map(|&(plot, _)| plot).collect();
        for figure in plots.into_iter().filter_map(|plot| app.figure(plot)) {
            paragraphs.push(format!("{}: {}", figure.title, summary::of(&figure, None)));
        }
        if let Some(frame) = app
            .lab
            .curves()
            .filter(|_| app.scene.view.shows_the_run() && !app.lab.is_revealing())
        {
            let report = Report::of(frame, app.scene.view.in_per_cent);
            paragraphs.extend([report.measured].into_iter().chain(report.theory));
        }
        paragraphs
    }
}

fn has_a_fragment(address: &str) -> bool {
    address
        .split_once('#')
        .is_some_and(|(_, fragment)| !fragment.is_empty())
}

/// Where a wave that plays happens to be means nothing, and would change the address without end.
fn state_of(app: &App) -> Document {
    let mut state = app.present_document();
    if app.lab.is_running() {
        state.scene.view.time = 0.0;
    }
    state
}

impl eframe::App for Page {
    fn raw_input_hook(&mut self, context: &Context, input: &mut egui::RawInput) {
        self.app.raw_input_hook(context, input);
    }

    fn logic(&mut self, context: &Context, frame: &mut eframe::Frame) {
        self.app.logic(context, frame);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.app.save(storage);
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.take_news(ui);
        self.app.show(ui);
        self.update_the_page(ui);
    }
}
