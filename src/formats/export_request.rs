//! What an export is asked for: a scene with its options, which the file will hold.

use super::embedded::link_of;
use super::scene::{Document, Scene};
use crate::figures::export::{Composer, ExportOptions, Format, Results, Sheet};

/// The shell of Windows takes no longer line.
const MAX_COMMAND_LENGTH: usize = 8000;

/// All that the picture shows is in it.
#[derive(Clone, Debug, PartialEq)]
pub struct ExportRequest {
    pub scene: Scene,
    pub options: ExportOptions,
    pub format: Format,
}

impl ExportRequest {
    pub fn new(mut scene: Scene, options: ExportOptions, format: Format) -> Self {
        if let Some(plot) = options.plot {
            scene.view.show(plot, &scene.settings);
        }
        // It opens at the moment that it shows.
        (scene.view.is_paused, scene.view.is_covered, scene.figure) = (true, false, None);
        Self {
            scene,
            options,
            format,
        }
    }

    pub fn composer(&self) -> Composer<'_> {
        Composer {
            settings: &self.scene.settings,
            view: &self.scene.view,
            options: &self.options,
            is_a_table: self.format == Format::Csv,
        }
    }

    /// With this scene in it. `None` if the `results` lack what a plot needs.
    pub fn sheet(&self, results: &Results) -> Option<Sheet> {
        let mut sheet = self.composer().sheet(results)?;
        if self.format != Format::Csv {
            self.embed_in(&mut sheet);
        }
        Some(sheet)
    }

    /// With the options as its `[figure]`.
    pub fn whole_scene(&self) -> Scene {
        Scene {
            figure: Some(self.options.clone()),
            ..self.scene.clone()
        }
    }

    pub fn embed_in(&self, sheet: &mut Sheet) {
        sheet.link = link_of(&Document {
            scene: self.whole_scene(),
            ..Document::default()
        });
        let short = (sheet.link.as_ref()).filter(|link| link.len() < MAX_COMMAND_LENGTH);
        sheet.command = short.map(|link| format!("figure {link}"));
    }
}
