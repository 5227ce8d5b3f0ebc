//! The application in a web page.
//!
//! It takes its scene from the address, keeps that up to date, and describes the canvas to a screen reader.

use egui::{Context, Ui};

use super::{App, Start};
use crate::figures::model::markup;
use crate::figures::notation;
use crate::figures::text::report::RunReport;
use crate::figures::text::summary;
use crate::formats::link;
use crate::formats::scene::{Document, Scene};
use crate::platform::home::Home;
use crate::platform::page::{self, PageEvent};
use crate::platform::{web_workers, window};
use crate::ui::action::{Action, LinkAction};
use crate::ui::commands::{self, Command};
use crate::ui::error::WindowError;
use crate::ui::widgets::swipe::{self, KeptSwipes};
use crate::worker::remote;

/// The seconds between two updates of the page. Safari allows a page to change its address 100 times in 30 s.
const INTERVAL: f64 = 0.4;
/// The commands that a screen reader gets as buttons.
const BUTTONS: [Command; 4] = [
    commands::PLAY,
    commands::TO_THE_END,
    commands::BACK,
    commands::ON,
];

/// The URL fragment for a scene whose data are too large for a link.
const NO_LINK: &str = "#too-large-for-a-link";
const NOT_IN_THE_ADDRESS: &str =
    "That address holds no scene, because its data were too many for a link.";

struct WebPage {
    app: App,
    /// The document that the address bar encodes. During playback, its time is left out.
    addressed: Option<Document>,
    next_update: f64,
}

/// Starts the program, in the page or in one of its web workers.
pub fn main() {
    if web_workers::is_inside() {
        return web_workers::serve(remote::answer);
    }
    if !crate::analysis::computes_correctly() {
        return page::refuse(
            "This browser computes a known result wrongly, so kgscope's results would be false. Try a newer one.",
        );
    }
    window::open(|context| Box::new(WebPage::new(context)));
}

impl WebPage {
    fn new(context: &Context) -> Self {
        let (address, is_embedded) = (page::address(), page::is_embedded());
        let is_too_large = address.ends_with(NO_LINK);
        let opened = (has_fragment(&address) && !is_too_large).then(|| link::open(&address));
        let start = Start {
            document: opened
                .as_ref()
                .and_then(|opened| opened.as_ref().ok().cloned()),
            // A course page must not replace the reader's own last state.
            home: (!is_embedded).then(Home::for_the_user),
            is_embedded,
            // The query says how this page is shown, and may hold a reader's own token.
            site: (address.split('?').next()).and_then(|site| site.parse().ok()),
            ..Start::default()
        };
        let mut app = App::new(context, start);
        // A link stays in the address bar until the user changes something, even one that was not opened.
        let addressed = opened.is_some().then(|| address_document(&app));
        match opened {
            Some(Err(cause)) => app.notices.warn(WindowError::Link(cause)),
            // After a reload, a huge run is the user's own last state, and there is nothing to ask.
            Some(Ok(document))
                if !app.was_given_a_scene && document.scene.settings == *app.settings() =>
            {
                app.apply_link_action(LinkAction::Run(Box::new(document)));
            }
            None if is_too_large && link::fragment(&address_document(&app)).is_ok() => {
                app.notices
                    .warn(format!("{NOT_IN_THE_ADDRESS} Ask for the scene as a file."));
            }
            _ => {}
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

    /// Handles the page's events: a new address, a file, a screen reader's button, and so on.
    fn handle_page_events(&mut self, context: &Context) {
        while let Some(news) = page::take_news() {
            let action = match news {
                PageEvent::Link(address) if address.ends_with(NO_LINK) => {
                    self.addressed = None;
                    (self.app.notices).warn(format!(
                        "{NOT_IN_THE_ADDRESS} If it was open here, {} brings it back.",
                        commands::UNDO.shortcut(context)
                    ));
                    None
                }
                PageEvent::Link(address) if has_fragment(&address) => {
                    Some(Action::Paste(Some(address)))
                }
                // An address with no scene asks for the user's own, which is open unless a link's is.
                PageEvent::Link(_) => {
                    self.addressed = None;
                    self.app.visit.is_some().then_some(Action::BackToOwnScene)
                }
                PageEvent::File(path) => Some(Action::OpenFile(path)),
                PageEvent::Button(label) => {
                    (BUTTONS.into_iter().find(|command| command.label == label))
                        .map(|command| command.action)
                }
                PageEvent::LeftFullScreen => self.app.is_presenting.then_some(Action::Present),
                PageEvent::NotCopied => {
                    self.app.dialog = None;
                    self.app.notices.remove_outdated();
                    self.app
                        .notices
                        .warn("Not copied: the browser does not let this page use the clipboard.");
                    None
                }
            };
            if let Some(action) = action {
                self.app.apply(action);
            }
        }
    }

    /// Updates the address and the screen reader's texts, at most once per [`INTERVAL`]. If it is too early, it
    /// schedules a repaint, so that the last change is never missed.
    fn update_page(&mut self, context: &Context) {
        let (now, is_dragging) = context.input(|input| (input.time, input.pointer.any_down()));
        let is_due = now >= self.next_update && !is_dragging;
        if is_due {
            self.next_update = now + INTERVAL;
            self.update_address();
            page::describe("notices", self.app.notices.texts());
            page::describe("lesson", self.lesson());
            page::describe("plots", self.plots());
        } else if !is_dragging {
            // egui wakes a frame early.
            context.request_repaint_after_secs((self.next_update - now) as f32 + 0.05);
        }
        page::drew(!self.app.is_computed(), is_due);
    }

    /// Autosaves and updates the address at once, if the user is leaving the page.
    fn save_if_leaving(&mut self) {
        if page::is_leaving() {
            self.app.save_now();
            self.update_address();
        }
    }

    /// Writes the current document into the URL fragment, if it has changed.
    fn update_address(&mut self) {
        let state = address_document(&self.app);
        if self.addressed.as_ref() != Some(&state) {
            let fresh = Document {
                scene: Scene::fresh(),
                ..Document::default()
            };
            let fragment =
                (state != fresh).then(|| link::fragment(&state).unwrap_or(NO_LINK.into()));
            page::show_fragment(&fragment.unwrap_or_default());
            self.addressed = Some(state);
        }
    }

    /// Returns the text of the lesson's stage, as paragraphs for a screen reader.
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
        paragraphs.extend(stage.summary.iter().cloned());
        paragraphs.iter().map(|text| markup::plain(text)).collect()
    }

    /// Describes the equation, the visible plots and the run, as paragraphs for a screen reader.
    fn plots(&mut self) -> Vec<String> {
        let app = &mut self.app;
        let mut paragraphs = vec![format!(
            "The equation is {}.",
            notation::equation(app.settings(), &[])
        )];
        if app.scene.view.is_covered {
            paragraphs.push("The plots are covered until you play them.".into());
            return paragraphs;
        }
        let plots: Vec<_> = app.plots.visible().iter().map(|&(plot, _)| plot).collect();
        for figure in plots.into_iter().filter_map(|plot| app.figure(plot)) {
            paragraphs.push(format!(
                "{}: {}",
                figure.title,
                summary::describe(&figure, None)
            ));
        }
        if app.scene.view.shows_the_run()
            && !app.lab.is_revealing()
            && !app.awaits_an_answer()
            && let Some(frame) = app.lab.curves()
        {
            let report = RunReport::new(frame, app.scene.view.in_per_cent);
            paragraphs.extend([report.measured].into_iter().chain(report.theory));
        }
        paragraphs
    }
}

fn has_fragment(address: &str) -> bool {
    address
        .split_once('#')
        .is_some_and(|(_, fragment)| !fragment.is_empty())
}

/// Returns the document for the address bar. During playback the time is left out, since it would change the address
/// without end.
fn address_document(app: &App) -> Document {
    let mut state = app.current_document();
    if app.lab.is_running() {
        state.scene.view.time = 0.0;
    }
    state
}

impl eframe::App for WebPage {
    fn raw_input_hook(&mut self, context: &Context, input: &mut egui::RawInput) {
        self.app.raw_input_hook(context, input);
    }

    fn logic(&mut self, context: &Context, frame: &mut eframe::Frame) {
        self.app.logic(context, frame);
        self.save_if_leaving();
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.handle_page_events(ui);
        self.app.show(ui);
        if ui.any_popup_open() || self.app.dialog.is_some() {
            swipe::keep(ui, ui.content_rect(), [true; 2]);
        }
        let kept = ui.data_mut(|data| data.remove_temp::<KeptSwipes>(egui::Id::NULL));
        page::keep_swipes(kept.unwrap_or_default().0.as_flattened());
        self.update_page(ui);
        self.save_if_leaving();
    }
}
