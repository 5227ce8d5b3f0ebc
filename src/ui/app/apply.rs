//! The one place where actions take effect.

use egui::ViewportCommand;

use super::App;
use crate::figures::{PlotSource, Tab};
use crate::formats::scene::{LESSONS, Scene};
use crate::ui::action::{Action, Dialog, Direction, Transport, WriterAction};
use crate::ui::lab::transport;
use crate::ui::theme;

impl App {
    /// Stops or resumes the experiments of the current tab.
    fn stop_or_resume(&mut self) {
        match self.scene.view.tab {
            Tab::Accuracy if self.shows(PlotSource::Study) && !self.accuracy.is_complete() => {
                self.accuracy.stop_or_resume();
            }
            Tab::Accuracy if self.shows_the_floor() && !self.floor.is_complete() => {
                self.floor.stop_or_resume();
            }
            Tab::Accuracy => self.grids.stop_or_resume(),
            _ if self.scene.view.shows_the_scan() => self.scan.stop_or_resume(),
            _ => self.sweeps.computation.stop_or_resume(),
        }
    }

    /// Carries out an action. One that has no meaning in the current tab is ignored.
    pub(crate) fn apply(&mut self, action: Action) {
        let is_timing = self.scene.view.tab == Tab::Accuracy;

        if !matches!(
            action,
            Action::Write(WriterAction::Retitle(_) | WriterAction::Edit(_))
        ) {
            self.record_draft_edits();
        }
        if let Action::Transport(Transport::PlayOrPause | Transport::ToEnd | Transport::WholeRun) =
            action
        {
            self.uncover();
        }
        match action {
            Action::Set(key, text) => self.set(key, text),
            Action::SetDimension(dim) => self.set_dimension(dim),
            Action::Jump(_) | Action::FindSafeStep if is_timing => {}
            Action::Transport(_) | Action::ChangeSpeed(_) | Action::Pin | Action::Reverse
                if !self.scene.view.shows_the_run() => {}
            Action::Jump(jump) => self.jump(jump),
            Action::FindSafeStep => {
                self.notices.remove_outdated();
                self.safe_step.start(self.lab.settings());
            }
            Action::CancelSafeStep => self.safe_step.cancel(),
            Action::Escape if self.safe_step.is_searching() => self.safe_step.cancel(),
            Action::Inspect { h, rate } => self.inspect(h, rate),
            Action::InspectWaves(resonance) => self.inspect_waves(&resonance),
            Action::StopOrResume => self.stop_or_resume(),
            Action::ShowInResonances(plot) => self.show_in_resonances(plot),
            Action::OpenRun(run) => self.open_run(run),
            Action::Dismiss => {
                self.entries.dismiss_refusal();
                self.notices.clear();
            }
            Action::CloseGridWarnings => self.entries.close_grid_warnings(),
            Action::Focus(key) => self.focus_field(key),
            Action::SetDrawing(is_drawing) => self.set_drawing(is_drawing),
            Action::Draw(drawing) => self.draw_data(drawing),
            Action::Pluck(phase) => self.pluck(phase),
            Action::StartFromHere(index) => self.start_from_here(index),
            Action::Load(preset) => self.load_preset(preset),
            Action::ResetSettings => self.replace_scene(Scene::fresh()),
            Action::BackToOwnScene => self.return_to_own_scene(),
            Action::OpenFile(path) => self.open_file(path),
            Action::Import => self.import(),
            Action::Save(path) => self.save_scene(path),
            Action::CopyScene => {
                self.copy(self.current_scene().to_short_toml(), "the scene");
            }
            Action::CopyCommand => {
                self.copy(self.scene.command_line(), "the command line");
            }
            Action::Copy(text, what) => self.copy(Ok(text), what),
            Action::Link(linking) => self.apply_link_action(linking),
            Action::ToggleSettings => self.compact.shows_settings ^= true,
            Action::Paste(Some(text)) => self.open_and_save.paste(text, &self.context),
            Action::Paste(None) => self
                .context
                .send_viewport_cmd(ViewportCommand::RequestPaste),
            Action::Transport(command) => {
                self.lab.user_transport(command);
                self.scene.view.speed = self.lab.speed();
            }
            Action::SetView(view) => self.click_view(*view),
            Action::UndoView => self.undo_view(),
            Action::UndoClick => self.undo_click(),
            Action::ChangeView(change) => self.change_view(change),
            Action::Undo => self.undo_or_redo(Direction::Back),
            Action::Redo => self.undo_or_redo(Direction::Forward),
            Action::ChangeSpeed(places) => {
                let speed = transport::shifted_speed(self.lab.present_speed(), places);
                self.apply(Action::Transport(Transport::Speed(speed)));
            }
            Action::Pin => self.pin(),
            Action::Unpin(index) => self.unpin(index),
            Action::Reverse => self.reverse(),
            Action::OpenLesson(index) => _ = self.go_to_stage(&LESSONS[index].lesson, 0),
            Action::ChangeStage(stages) => self.change_stage(stages),
            Action::MoveInLesson(way) => self.move_in_lesson(way),
            Action::ShowAnswer => self.toggle_answer(),
            Action::EndLesson => self.end_lesson(),
            Action::Write(writing) => self.apply_editor_action(writing),
            Action::Scheme(action) => self.apply_scheme_action(action),
            Action::SaveLesson(path) => self.save_lesson(path),
            Action::Arrange(plots) => self.scene.view.arrange(self.scene.view.tab, plots),
            Action::Present => self.toggle_presenting(),
            Action::Escape => self.escape(),
            Action::MaximiseNext => self.maximise_next(),
            Action::Theme(chosen) => {
                self.autosave.preferences.theme = chosen;
                theme::choose(&self.context, chosen);
            }
            Action::Zoom(factor) => self.enlarge(factor),
            Action::Show(dialog) => self.show_dialog(dialog),
            Action::CloseDialog => self.close_dialog(),
            Action::Export(exporting) => self.apply_export_action(exporting),
            Action::Quit => self.context.send_viewport_cmd(ViewportCommand::Close),
        }
    }

    /// Prepares a dialog and opens it, in place of any other.
    pub(crate) fn show_dialog(&mut self, dialog: Dialog) {
        match dialog {
            Dialog::Export => self.prepare_export(),
            Dialog::Arrays => self.exporter.arrays.prepare(&self.scene.settings),
            Dialog::File(file_action) => self.open_and_save.prepare(file_action),
            Dialog::Share => self.prepare_to_share(),
            _ => {}
        }
        if dialog != Dialog::Preview {
            self.preview = None;
        }
        self.dialog = Some(dialog);
    }

    pub(crate) fn close_dialog(&mut self) {
        self.preview = None;
        self.dialog = None;
    }
}
