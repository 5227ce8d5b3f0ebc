//! The dialog that shows a link to the current state: as a QR code for an audience, and as HTML for a course page.

use egui::{Label, RichText, TextEdit, Ui, vec2};
use qrcodegen::QrCode;

use crate::formats::scene::Document;
use crate::formats::text::shortened;
use crate::formats::{Site, TooLong, link};
use crate::ui::action::{Action, Dialog, FileAction, LinkAction, OnClick, emit};
use crate::ui::widgets::{dialog, label, qr_code, scroll};

const HOW_TO_PUBLISH: &str = "A link leads to a copy of kgscope on the web. To publish one, run packaging/web in kgscope's source, and put the folder target/web on any web server. It needs no program there. Then type its address here.";
const ONLY_HERE: &str = "This copy is on your own device, so its links work only here. If one is published, type its address.";
/// The longest link, in characters, that mail and course systems can be trusted not to cut.
const SAFE_LENGTH: usize = 2000;
/// The most squares across a QR code that a phone at the back of a hall can resolve.
const MAX_SQUARES_FROM_AFAR: i32 = 85;
const TEXT_WIDTH: f32 = 330.0;

/// What a link opens.
#[derive(Clone, Copy, PartialEq)]
pub enum LinkContent {
    /// The present scene, at its time and its stage.
    Present,
    /// The lesson that is being written, from its start.
    Draft,
}

pub struct Share {
    shared: LinkContent,
    /// In a browser, the page's own address.
    own_site: Option<Site>,
    /// The address of the published site, as typed.
    address: String,
    /// The part of the link that encodes the scene or lesson.
    fragment: Result<String, TooLong>,
    /// The link that `qr_code` was made from.
    link: String,
    /// The QR code, or `None` if the link is empty or too long.
    qr_code: Option<QrCode>,
    /// The text that was last copied.
    copied: String,
}

/// A text that the dialog offers to copy.
struct Copyable<'a> {
    /// The label of the button.
    label: &'static str,
    /// The text's name in the message about copying it.
    what: &'static str,
    text: &'a str,
    /// The explanation that is shown above the text.
    meaning: &'static str,
}

impl Share {
    pub fn new(own_site: Option<Site>) -> Self {
        Self {
            shared: LinkContent::Present,
            own_site,
            address: String::new(),
            fragment: Err(TooLong),
            link: String::new(),
            qr_code: None,
            copied: String::new(),
        }
    }

    /// Returns the site that links lead to: this page if it is published, else the `preferred` site, else this page
    /// anyway.
    pub fn site<'a>(&'a self, preferred: Option<&'a Site>) -> Option<&'a Site> {
        let own_site = self.own_site.as_ref();
        own_site
            .filter(|own_site| own_site.is_published())
            .or(preferred)
            .or(own_site)
    }

    /// Encodes the `document` and resets the dialog when it opens.
    pub fn prepare(&mut self, document: &Document, shared: LinkContent, preferred: Option<&Site>) {
        self.address = preferred.map(Site::to_string).unwrap_or_default();
        (self.fragment, self.shared) = (link::fragment(document), shared);
        self.copied.clear();
    }

    /// Parses the address in the text box. Returns `None` if the box is empty.
    fn typed_site(&self) -> Result<Option<Site>, link::SiteError> {
        let text = Some(self.address.trim()).filter(|text| !text.is_empty());
        text.map(str::parse).transpose()
    }

    /// Shows the dialog. It updates as the address is typed, so that nothing moves when a click takes the focus from
    /// the box.
    pub fn dialog(&mut self, ui: &mut Ui) {
        let room = ui.content_rect().size() - vec2(60.0, 124.0);
        let title = match self.shared {
            LinkContent::Present => "Share as a link",
            LinkContent::Draft => "Share your lesson",
        };
        dialog::show(ui, title, |ui| {
            let typed_site = self.typed_site().ok();
            let site = typed_site.and_then(|typed_site| self.site(typed_site.as_ref()).cloned());
            let width = TEXT_WIDTH.min(room.x);
            let Ok(fragment) = self.fragment.clone() else {
                ui.set_width(width);
                return offer_a_file(ui, self.shared);
            };
            let link = site.as_ref().map(|site| format!("{site}{fragment}"));
            self.encode(&link.unwrap_or_default());
            let is_wide = room.x > room.y;
            let contents = |ui: &mut Ui| {
                // The address stays in its place when a code appears, so that typing can go on.
                ui.vertical(|ui| {
                    ui.set_width(if is_wide { width } else { room.x });
                    self.address(ui);
                    if let Some(site) = &site {
                        self.texts(ui, &site.iframe(&fragment));
                    }
                });
                if let Some(code) = &self.qr_code {
                    let across = if is_wide {
                        room.y.min(room.x - width - 8.0)
                    } else {
                        (room.y - ui.min_rect().height() - 8.0)
                            .max(200.0)
                            .min(room.x)
                    };
                    qr_code::paint(ui, code, across);
                }
            };
            scroll::with_max_height(room.y)
                .show(ui, |ui| dialog::row_or_column(ui, is_wide, contents));
        });
    }

    /// Makes the QR code of the `link`, unless it is already cached.
    fn encode(&mut self, link: &str) {
        if link != self.link {
            self.qr_code = if link.is_empty() {
                None
            } else {
                qr_code::encode(link)
            };
            self.link = link.into();
        }
    }

    /// Draws the text box for the site's address, unless this page is itself published.
    fn address(&mut self, ui: &mut Ui) {
        match (&self.own_site, self.typed_site().ok().flatten()) {
            (Some(own_site), _) if own_site.is_published() => return,
            (Some(_), None) => ui.label(ONLY_HERE),
            (None, None) => ui.label(HOW_TO_PUBLISH),
            (_, Some(_)) => ui.label("Links lead to the copy of kgscope at"),
        };
        let edit = TextEdit::singleline(&mut self.address)
            .id(egui::Id::unique("site"))
            .hint_text("https://example.org/kgscope/")
            .desired_width(f32::INFINITY);
        let entry = ui.add(edit).accessible_name("Address of the site");
        match self.typed_site() {
            Ok(site) if entry.changed() => emit(ui, Action::Link(LinkAction::SetSite(site))),
            Ok(_) => {}
            Err(error) if entry.has_focus() => _ = ui.weak(format!("{error}.")),
            Err(error) => _ = label::error(ui, format!("{error}.")),
        }
        ui.add_space(8.0);
    }

    /// Draws the link and the HTML with their Copy buttons, and warns if the link is long.
    fn texts(&mut self, ui: &mut Ui, iframe: &str) {
        let link = &self.link;
        let opens = match self.shared {
            LinkContent::Present => {
                "The link opens this scene, at this time and at this stage of a lesson."
            }
            LinkContent::Draft => {
                "The link holds the whole lesson as it is now, and opens at its first question. After an edit, send a new link."
            }
        };
        let parts = [
            Copyable {
                label: "Copy link",
                what: "the link",
                text: link,
                meaning: opens,
            },
            Copyable {
                label: "Copy the HTML",
                what: "the HTML",
                text: iframe,
                meaning: "The HTML shows it inside a course page, without the menus.",
            },
        ];
        for Copyable {
            label,
            what,
            text,
            meaning,
        } in parts
        {
            ui.label(meaning);
            ui.add(Label::new(RichText::new(shortened(text, 80)).small().weak()).truncate());
            ui.horizontal(|ui| {
                if ui.button(label).clicked() {
                    emit(ui, Action::Copy(text.into(), what));
                    self.copied = text.into();
                }
                if self.copied == text {
                    ui.weak("Copied.");
                }
            });
            ui.add_space(8.0);
        }
        if link.len() > SAFE_LENGTH {
            ui.label(format!("The link has {} characters, and some mail and course systems cut one so long. A file is safer.", link.len()));
        }
        match &self.qr_code {
            None => _ = ui.label("It is too long for a QR code."),
            Some(code) if code.size() > MAX_SQUARES_FROM_AFAR => {
                ui.label("Its QR code is too fine to scan from far away.");
            }
            Some(_) => {}
        }
    }
}

/// Explains that the content is too long for a link, and offers to save a file instead.
fn offer_a_file(ui: &mut Ui, shared: LinkContent) {
    ui.label(format!(
        "There is no link to this: {TooLong}. Pass on a file instead. It opens in a browser too."
    ));
    let (label, file_action) = match shared {
        LinkContent::Present => ("Save the scene…", FileAction::SaveScene),
        LinkContent::Draft => ("Save the lesson…", FileAction::SaveLesson),
    };
    ui.button(label)
        .on_click(Action::Show(Dialog::File(file_action)));
}
