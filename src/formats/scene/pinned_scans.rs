//! A scene's pinned runs are scanned too, so that their combs can be compared with the present one.

use super::Scene;
use crate::figures::Plot;
use crate::figures::plots::pins;
use crate::settings::Settings;

/// The settings that scan a pinned run over the present range of h.
pub struct PinnedScan {
    /// How the run differs from the present one.
    pub label: String,
    pub settings: Settings,
}

impl Scene {
    /// Returns the scans of the pinned runs. One that equals the present scan, as when only h was changed, is left out.
    /// The growth map has no room for any.
    pub fn pinned_scans(&self) -> Vec<PinnedScan> {
        if self.view.scan_plot == Plot::GrowthMap {
            return Vec::new();
        }
        let present = &self.settings;
        let scan = |pin: &Settings| {
            let run = Settings {
                h: present.h,
                t_end: present.t_end,
                turn: present.turn,
                ..pin.clone()
            };
            let label = pins::label(&run, &present.for_the_lab());
            let settings = Settings {
                scan_t_end: present.scan_t_end,
                h_min: present.h_min,
                h_max: present.h_max,
                points: present.points,
                about: present.about,
                ..run
            };
            let request = settings.scan_request().ok()?;
            (Some(request) != present.scan_request().ok()).then_some(PinnedScan { label, settings })
        };
        self.pinned.iter().filter_map(scan).collect()
    }
}
