//! Makes each plot of the Lab from the frame that suits it.

use super::Lab;
use crate::Method;
use crate::analysis::playback::Focus;
use crate::figures::frame::Frame;
use crate::figures::model::Figure;
use crate::figures::{Options, Plot, Viewpoint};
use crate::ui::plot::Revision;

impl Lab {
    /// Returns the figure of a plot and its revision, dimmed if it belongs to earlier settings. If `only` names a
    /// method, the figure is made from that method's runs alone, so that the axes fit them.
    pub fn figure(
        &self,
        view: &Viewpoint,
        plot: Plot,
        only: Option<&Method>,
    ) -> Option<(Figure, Option<Revision>)> {
        if let (Plot::Wave, Some(pluck)) = (plot, &self.pluck) {
            return Some((pluck.figure(), None));
        }
        let is_ahead = plot.is_of_the_whole_run() || plot.is_of_linear_theory();
        let frame = if is_ahead || (self.is_revealing() && !plot.is_of_a_moment()) {
            self.shown_curves()
        } else {
            self.wave.as_ref()
        }?;
        let awaits_the_pilot = plot.is_of_linear_theory() && frame.focus.linearisation.is_none();
        let changed = match only {
            Some(method) => frame.with_only(method),
            // The spectrum marks the mode that grows, which would give the future away.
            None if self.is_revealing() && plot == Plot::Spectrum => Some(frame.up_to(frame.time)),
            None => awaits_the_pilot.then(|| Frame {
                focus: Focus {
                    linearisation: self.linearisation,
                    ..frame.focus
                },
                ..frame.clone()
            }),
        };
        let pins: Option<Vec<_>> = only.map(|method| {
            self.pinned()
                .iter()
                .map(|pin| pin.as_ref()?.with_only(method))
                .collect()
        });
        let mut figure = plot.figure_for_run(
            changed.as_ref().unwrap_or(frame),
            Options {
                drift_scale: view.scale_in_the_tab(),
                earlier: if self.is_revealing() {
                    None
                } else {
                    self.earlier.as_ref()
                },
                playhead: Some(self.playhead_time()),
                pins: pins.as_deref().unwrap_or(self.pinned()),
                is_a_table: false,
            },
        )?;
        let revision = if plot.is_of_the_whole_run() {
            let playback = if self.is_revealing() {
                2 + frame.playhead.leap
            } else {
                frame.is_complete().into()
            };
            // Another mode in the growth plot needs new axes, as another run does.
            let mode = frame.plotted.reader.mode.number() as u64 * u64::from(plot == Plot::Growth);
            let is_whole = frame.is_complete()
                && (frame.is_analysed || plot != Plot::Growth)
                && (frame.has_errors || plot != Plot::Error);
            (is_whole || self.is_at_rest()).then_some(Revision {
                generation: frame.generation,
                mode,
                playback,
                pins: self.pins.frames.len(),
            })
        } else if plot.is_of_linear_theory() {
            (!awaits_the_pilot).then_some(Revision::new(frame.generation))
        } else {
            frame.has_segment.then_some(Revision {
                playback: frame.playhead.leap,
                ..Revision::new(frame.generation)
            })
        };
        if awaits_the_pilot || !self.is_current(frame) {
            figure = figure.into_stale();
        }
        figure = view.finished(figure);
        if view.has_columns(&self.settings) {
            figure = plot.split(figure, &self.settings.methods);
        }
        Some((figure, revision))
    }
}
