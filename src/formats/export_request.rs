//! The request for an export: a scene with its export options, both of which are embedded in the file.

use super::embedded::link_of;
use super::scene::{Document, Scene};
use crate::figures::export::{Composer, ExportOptions, Format, Results, Sheet};

/// The longest link that is offered as a command, since the Windows shell accepts no longer line.
const MAX_COMMAND_LENGTH: usize = 8000;

/// Everything that determines an exported picture.
#[derive(Clone, Debug, PartialEq)]
pub struct ExportRequest {
    pub scene: Scene,
    pub options: ExportOptions,
    pub format: Format,
}

impl ExportRequest {
    /// Makes a request whose scene shows the chosen plot, paused, uncovered, and without the options of an earlier export.
    pub fn new(mut scene: Scene, options: ExportOptions, format: Format) -> Self {
        if let Some(plot) = options.plot {
            scene.view.show(plot, &scene.settings);
        }
        // The embedded scene opens paused, at the time that the picture shows.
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

    /// Composes the sheet and, unless the format is CSV, embeds the scene in it. Returns `None` if the `results` lack
    /// something that a plot needs.
    pub fn sheet(&self, results: &Results) -> Option<Sheet> {
        let mut sheet = self.composer().sheet(results)?;
        if self.format != Format::Csv {
            self.embed_in(&mut sheet);
        }
        Some(sheet)
    }

    /// Returns the scene with the export options as its `[figure]` table.
    pub fn whole_scene(&self) -> Scene {
        Scene {
            figure: Some(self.options.clone()),
            ..self.scene.clone()
        }
    }

    /// Gives the `sheet` a link to this scene and, if the link is short enough, the command that remakes the figure.
    pub fn embed_in(&self, sheet: &mut Sheet) {
        sheet.link = link_of(&Document {
            scene: self.whole_scene(),
            ..Document::default()
        });
        let short = (sheet.link.as_ref()).filter(|link| link.len() < MAX_COMMAND_LENGTH);
        sheet.command = short.map(|link| format!("figure {link}"));
    }
}
