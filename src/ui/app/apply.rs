//! The one place where actions take effect.

use std::sync::Arc;

use egui::{Context, ViewportCommand};

use super::App;
use super::undo::Moment;
use crate::analysis::run::record::Invariant;
use crate::analysis::safe_step::Answer;
use crate::figures::model::axis::Scale;
use crate::figures::notation;
use crate::figures::text::safe_step;
use crate::figures::viewpoint::{Subject, Tab, Viewpoint};
use crate::formats::scene::Scene;
use crate::formats::scene::lessons::LESSONS;
use crate::numerics::digits;
use crate::settings::presets::Preset;
use crate::settings::{Data, Key, Settings};
use crate::ui::action::{Action, Dialog, FileAction, Transport};
use crate::ui::controls::field;
use crate::ui::lab::pencil::Pencil;
use crate::ui::lab::transport::SPEEDS;
use crate::ui::theme;
use crate::worker::job::JobError;

/// The N at which each dimension still follows a slider. In 2D and 3D frequencies lie so close that
/// one is resonant as soon as any has hω > π; on these grids none has at the default h.
const INTERACTIVE_N: [usize; 3] = [128, 40, 20];
/// After growing by this power of e a mode stands out, and has not yet saturated.
const GROWN: f64 = 7.0;
/// Enlarging stops when the window would hold fewer points than this.
const SMALLEST_SCREEN: egui::Vec2 = egui::vec2(880.0, 495.0);

/// The most seconds between the two halves of a double click.
const DOUBLE_CLICK: f64 = 0.6;

impl App {
    #[expect(clippy::too_many_lines, reason = "one arm for each action")]
    pub(super) fn apply(&mut self, action: Action, context: &Context) {
        let (is_timing, now) = (
            self.scene.view.tab == Tab::Accuracy,
            context.input(|input| input.time),
        );
        match action {
            Action::Set(key, text) => self.set(key, text),
            Action::SetDimension(dim) => self.set_dimension(dim),
            Action::Jump(_)
            | Action::FindSafeStep(_)
            | Action::Transport(_)
            | Action::ChangeSpeed(_)
            | Action::Pin
            | Action::Reverse
                if is_timing => {}
            Action::Jump(jump) => {
                if let Some(h) = self.guide.target(jump, self.settings().h) {
                    self.set(Key::H, digits::exact(h));
                } else if !self.guide.is_settled() {
                    self.guide.waiting = Some(jump);
                }
            }
            Action::FindSafeStep(true) => {
                self.notices.clear();
                self.safe_step.start(self.lab.settings());
            }
            Action::FindSafeStep(false) => self.safe_step.cancel(),
            Action::Escape if self.safe_step.is_searching() => self.safe_step.cancel(),
            Action::Inspect { h, rate } => self.inspect(h, rate),
            Action::InspectWaves(resonance) => {
                self.inspect(resonance.h, 0.0);
                self.set_view(Viewpoint {
                    tab: Tab::Lab,
                    subject: Subject::Actions,
                    drift: Invariant::Actions,
                    ..self.scene.view.clone()
                });
                self.notices.tell(format!("At this step the modes {resonance} can trade action. Hover over a line to read its mode."));
            }
            Action::StopOrResume if is_timing => self.accuracy.stop_or_resume(),
            Action::StopOrResume => self.scan.stop_or_resume(),
            Action::Dismiss => {
                self.entries.dismiss_refusal();
                self.notices.close();
            }
            Action::Focus(key) => {
                if self.presenting.is_some() {
                    self.toggle_presenting(context);
                }
                let id = egui::Id::unique(key);
                context.memory_mut(|memory| memory.request_focus(id));
                field::select_all(context, id, &self.entries.spelling(key, self.settings()));
            }
            Action::SetDrawing(is_taken) => {
                self.pencil = is_taken.then(|| Pencil::new(self.settings(), 0)).flatten();
                self.scene.view.tab = Tab::Lab;
                // Or the canvas would move under the first stroke.
                self.notices.clear();
                self.lab.transport(Transport::Restart);
            }
            Action::Draw(drawing) => {
                let length = self.settings().length;
                if let Some(data) = self
                    .pencil
                    .as_mut()
                    .and_then(|pencil| pencil.apply(drawing, length))
                {
                    self.replace_data(data);
                }
            }
            Action::StartFromHere(index) => self.start_from_here(index, context),
            Action::Load(preset) => self.load(preset),
            Action::ResetSettings => self.enter(Scene::default()),
            Action::OpenFile(path) => {
                let asked_for_a_scene =
                    matches!(self.dialog, Some(Dialog::File(FileAction::OpenScene)));
                self.open_and_save.open(path, asked_for_a_scene, context);
            }
            Action::Save(path) => self.open_and_save.save(self.present_scene(), path, context),
            Action::CopyScene => {
                self.copy(self.present_scene().to_short_toml(), "the scene", context);
            }
            Action::CopyCommand => {
                self.copy(self.scene.command_line(), "the command line", context);
            }
            Action::Paste(Some(text)) => self.open_and_save.paste(text, context),
            Action::Paste(None) => context.send_viewport_cmd(ViewportCommand::RequestPaste),
            Action::Transport(command) => {
                self.lab.steer(command);
                self.scene.view.speed = self.lab.speed();
            }
            Action::SetView(view) => {
                self.last_view = (self.scene.view.clone(), now);
                self.set_view(view);
            }
            Action::UndoView if now - self.last_view.1 < DOUBLE_CLICK => {
                self.set_view(self.last_view.0.clone());
            }
            Action::UndoClick if now - self.undo.changed_at < DOUBLE_CLICK => {
                self.retrace(false, now);
            }
            Action::UndoView | Action::UndoClick => {}
            Action::ChangeView(adjust) => {
                let mut view = self.scene.view.clone();
                adjust(&mut view);
                self.set_view(view);
            }
            Action::Retrace(forwards) => self.retrace(forwards, now),
            Action::ChangeSpeed(places) => {
                let place = SPEEDS
                    .partition_point(|&slower| slower < self.lab.speed())
                    .saturating_add_signed(places);
                self.apply(
                    Action::Transport(Transport::Speed(SPEEDS[place.min(SPEEDS.len() - 1)])),
                    context,
                );
            }
            Action::Pin => self.pin(),
            Action::Unpin(index) => self.unpin(index),
            Action::Reverse => self.reverse(),
            Action::OpenLesson(index) => self.go_to_stage(&LESSONS[index].1, 0),
            Action::ChangeStage(segments) => self.change_stage(segments),
            Action::ShowAnswer => self.show_answer(),
            Action::EndLesson => (self.lesson, self.scene.view.reveals) = (None, false),
            Action::Present => self.toggle_presenting(context),
            Action::Escape => self.escape(context),
            Action::MaximiseNext => self.maximise_next(),
            Action::CancelExport => self.exporter.cancel(),
            Action::Theme(chosen) => {
                self.autosave.preferences.theme = chosen;
                theme::choose(context, chosen);
            }
            Action::Zoom(factor) => {
                let most = (context.content_rect().size() / SMALLEST_SCREEN)
                    .min_elem()
                    .max(1.0);
                context.set_zoom_factor((context.zoom_factor() * factor.min(most)).max(0.4));
            }
            Action::Show(dialog) => {
                match dialog {
                    // A wave that plays is a blend of two steps, which must not go into a file.
                    Some(Dialog::Export) => {
                        self.lab.transport(Transport::Pause);
                        self.exporter.prepare();
                    }
                    Some(Dialog::File(file_action)) => self.open_and_save.prepare(file_action),
                    _ => {}
                }
                self.dialog = dialog;
            }
            Action::Export(plot, path) => self.export(plot, path, context),
            Action::Quit => context.send_viewport_cmd(ViewportCommand::Close),
        }
    }

    pub(super) fn set(&mut self, key: Key, text: String) {
        let mut settings = self.settings().clone();
        let (had_a_potential, old) = (settings.f.typed_potential().is_some(), settings.clone());
        settings.turn.take_if(|_| key == Key::Data);
        if let Err(error) = settings.set(key, &text).and_then(|()| self.adopt(settings)) {
            return self.entries.refuse(key, text, error);
        }
        self.entries.accept(key, text, &self.scene.settings);
        if key == Key::F && had_a_potential {
            self.notices
                .tell("The typed U belonged to the old f, and is dropped.");
        }
        if let (Key::Data, Data::Named(wave)) = (key, &self.scene.settings.data) {
            self.lab.transport(Transport::Restart);
            let brought = Settings {
                data: old.data.clone(),
                ..self.scene.settings.clone()
            }
            .beside(&old);
            if !brought.is_empty() {
                self.notices.offer(
                    format!("{} brings {brought}.", wave.name),
                    "Undo",
                    Action::Retrace(false),
                );
            }
        }
    }

    /// Goes to the step that a search has found, and says what its runs showed.
    pub(super) fn take_safe_step(&mut self, outcome: Result<Answer, JobError>) {
        let answer = match outcome {
            Ok(answer) => answer,
            Err(cause) => {
                return self
                    .notices
                    .warn(format!("No step could be tried: {cause}."));
            }
        };
        let verdict = safe_step::verdict(&answer, self.settings());
        let is_new = |h: &f64| h.to_bits() != self.settings().h.to_bits();
        match (answer.quiet, answer.quiet_but_for_drift.filter(is_new)) {
            (Some(quiet), _) => {
                if is_new(&quiet.h) {
                    self.set(Key::H, digits::exact(quiet.h));
                }
                self.notices.tell(verdict);
            }
            (None, Some(h)) => {
                self.notices
                    .offer(verdict, "Go there", Action::Set(Key::H, digits::exact(h)));
            }
            (None, None) => self.notices.warn(verdict),
        }
    }

    fn set_dimension(&mut self, dim: usize) {
        let n = INTERACTIVE_N[dim - 1];
        match self.adopt(Settings {
            dim,
            n,
            ..self.settings().clone()
        }) {
            Ok(()) => self.entries.notice = Some(format!("N is now {n}, to stay quick in {dim}D")),
            Err(error) => self.entries.refuse(Key::Dim, dim.to_string(), error),
        }
    }

    /// The Lab's run is made as long as the scan's, or the growth might lie past its end.
    fn inspect(&mut self, h: f64, rate: f64) {
        let (t_end, scanned) = (self.settings().t_end, self.settings().scan_t_end);
        match self.adopt(Settings {
            h,
            t_end: t_end.max(scanned),
            ..self.settings().clone()
        }) {
            Ok(()) => self
                .lab
                .transport(Transport::GoTo(scanned.min(GROWN / rate))),
            Err(error) => self.entries.refuse(Key::H, digits::exact(h), error),
        }
    }

    fn start_from_here(&mut self, index: usize, context: &Context) {
        let Some(frame) = self.lab.wave_frame() else {
            return;
        };
        let Some((run, Some(at))) = frame.methods.get(index).map(|run| (run, &run.snapshot)) else {
            return;
        };
        let time = notation::time(
            frame.timeline.true_time(frame.timeline.time_of(frame.step)),
            frame.settings.h,
        );
        let name = format!("{} at t = {time}", run.method.name());
        self.open_and_save.sample(name, Arc::clone(at), context);
    }

    pub(super) fn replace_data(&mut self, data: Data) {
        let settings = Settings {
            data,
            turn: None,
            ..self.settings().clone()
        };
        if let Err(error) = self.adopt(settings) {
            self.notices.warn(error.cause);
        }
    }

    fn set_view(&mut self, view: Viewpoint) {
        let old = std::mem::replace(&mut self.scene.view, view);
        let new = &self.scene.view;
        if old.scan_plot != new.scan_plot {
            self.plots.carry_zoom_across(old.scan_plot, new.scan_plot);
        }
        self.pencil
            .take_if(|_| (old.tab, old.subject) != (new.tab, new.subject));
    }

    fn load(&mut self, preset: &Preset) {
        let view = match preset.drift {
            None => Viewpoint {
                tab: Tab::Accuracy,
                ..Viewpoint::default()
            },
            Some(drift) => Viewpoint {
                drift,
                drift_scale: Scale::Log,
                subject: if drift == Invariant::Actions {
                    Subject::Actions
                } else {
                    Subject::Wave
                },
                ..Viewpoint::default()
            },
        };
        self.enter(Scene {
            settings: preset.settings(),
            view,
            ..Scene::default()
        });
    }

    pub(super) fn moment(&self) -> Moment {
        Moment {
            scene: self.scene.clone(),
            lesson: self.lesson.clone(),
        }
    }

    fn retrace(&mut self, forwards: bool, now: f64) {
        self.undo.note(self.moment(), now);
        let Some(Moment { scene, lesson }) = self.undo.go(forwards) else {
            return;
        };
        self.take_up(scene.settings);
        self.lab.transport(Transport::Speed(scene.view.speed));
        self.set_view(scene.view);
        self.is_answered &= lesson == self.lesson;
        (self.scene.pinned, self.lesson) = (scene.pinned, lesson);
    }
}
