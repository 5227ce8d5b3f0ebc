//! The actions of the editor add, change, rename and remove the user's typed schemes.

use super::App;
use crate::Method;
use crate::settings::Settings;
use crate::ui::action::{Action, SchemeAction};
use crate::ui::editor::{self, EditError};

impl App {
    /// Returns the scheme that is open in the editor.
    pub(super) fn edited_scheme(&self) -> Option<&Method> {
        self.settings()
            .scheme(self.scene.view.edited_scheme.as_ref()?)
    }

    pub(super) fn apply_scheme_action(&mut self, action: SchemeAction) {
        let outcome = match action {
            SchemeAction::Add { id, text } => self.add_scheme(&id, &text),
            SchemeAction::Open(id) => self.open_scheme(id),
            SchemeAction::Type(text) => self.type_scheme(text),
            SchemeAction::Rename(id) => self.rename_scheme(id.trim()),
            SchemeAction::Remove => self.remove_scheme(),
            SchemeAction::Close => return self.scene.view.edited_scheme = None,
        };
        if let Err(error) = outcome {
            self.notices.warn(editor::sentence(&error));
        }
    }

    /// Adds a scheme under the `id`, with a number after it if that is taken, and opens it.
    fn add_scheme(&mut self, id: &str, text: &str) -> Result<(), EditError> {
        let numbered = (2..100).map(|number| format!("{id}-{number}"));
        let mut ids = [id.to_owned()].into_iter().chain(numbered);
        let id = ids
            .find(|id| self.settings().scheme(id).is_none())
            .unwrap_or_default();
        self.try_set_settings(editor::with_scheme(self.settings(), &id, text)?)?;
        self.open_scheme(id)
    }

    /// Shows a scheme in the editor, and starts it unless it runs.
    fn open_scheme(&mut self, id: String) -> Result<(), EditError> {
        (self.dialog, self.compact.shows_settings) = (None, false);
        self.scene.view.edited_scheme = Some(id);
        let mut settings = self.settings().clone();
        if let Some(scheme) = self
            .edited_scheme()
            .filter(|scheme| !settings.methods.contains(scheme))
        {
            settings.methods.push(scheme.clone());
            self.try_set_settings(settings)?;
        }
        Ok(())
    }

    /// Runs the `text` if it is valid. Otherwise the editor keeps it, and the last valid text goes on running.
    fn type_scheme(&mut self, text: String) -> Result<(), EditError> {
        let Some(id) = self.edited_scheme().map(|scheme| scheme.id().to_owned()) else {
            return Ok(());
        };
        // The editor shows a fault of the text itself.
        let outcome = editor::with_scheme(self.settings(), &id, &text)
            .map(|settings| self.try_set_settings(settings));
        if matches!(outcome, Ok(Ok(()))) {
            self.forget_faulty_text();
            return Ok(());
        }
        let view = &mut self.scene.view;
        view.faulty_text = Some(text);
        if let Some(other) = view
            .faulty_scheme
            .replace(id.clone())
            .filter(|other| *other != id)
        {
            self.notices.offer(
                format!("Your unfinished edit of {other} is dropped."),
                "Undo",
                Action::Undo,
            );
        }
        Ok(outcome.unwrap_or(Ok(()))?)
    }

    /// Returns the unfinished edit of the scheme in the editor, if it has one.
    pub(super) fn faulty_text(&self) -> Option<&str> {
        let view = &self.scene.view;
        (view.faulty_scheme == view.edited_scheme).then_some(view.faulty_text.as_deref()?)
    }

    fn forget_faulty_text(&mut self) {
        if self.faulty_text().is_some() {
            (self.scene.view.faulty_scheme, self.scene.view.faulty_text) = (None, None);
        }
    }

    fn rename_scheme(&mut self, id: &str) -> Result<(), EditError> {
        let Some(old) = self.edited_scheme().cloned() else {
            return Ok(());
        };
        if self
            .settings()
            .scheme(id)
            .is_some_and(|other| *other != old)
        {
            return Err(EditError::Taken(id.into()));
        }
        // The copy comes first, so that its parameters keep their values and SLR need not stand in.
        let mut settings: Settings = editor::with_scheme(self.settings(), id, &old.text())?;
        if !old.id().eq_ignore_ascii_case(id) {
            // The copy takes the old one's place, and so its colour.
            let (place, last) = (
                old.typed_rank().unwrap_or_default(),
                settings.schemes.len() - 1,
            );
            settings.schemes.swap(place, last);
            settings.remove_scheme(old.id());
        }
        self.try_set_settings(settings)?;
        if self.faulty_text().is_some() {
            self.scene.view.faulty_scheme = Some(id.into());
        }
        self.scene.view.edited_scheme = Some(id.into());
        Ok(())
    }

    fn remove_scheme(&mut self) -> Result<(), EditError> {
        let Some(id) = self.edited_scheme().map(|scheme| scheme.id().to_owned()) else {
            return Ok(());
        };
        let mut settings = self.settings().clone();
        settings.remove_scheme(&id);
        self.try_set_settings(settings)?;
        self.forget_faulty_text();
        self.scene.view.edited_scheme = None;
        self.notices
            .offer(format!("The scheme {id} is removed."), "Undo", Action::Undo);
        Ok(())
    }
}
