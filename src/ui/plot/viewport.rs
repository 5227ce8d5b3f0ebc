//! The part of a plot that is in view: automatic limits that hold steady, or the user's zoom.

use crate::figures::Zoom;
use crate::figures::model::{Axis, ColourBar, Figure, Interval, Ramp, Scale, View};

/// An axis's limits shrink if the data use less than this share of them for [`SHRINK_DELAY`].
const MIN_USED_SHARE: f64 = 0.5;
/// The time, in seconds, for which the data are watched before the limits may shrink.
const SHRINK_DELAY: f64 = 8.0;
/// The widest view of an axis, as a multiple of the span of its automatic limits.
const MAX_ZOOM_OUT: f64 = 4.0;

/// A value that changes whenever a plot's data jump instead of evolving. While a plot has none, its limits only widen.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Revision {
    /// The generation of the request that the data answer.
    pub generation: u64,
    /// The number of the plotted mode, in the growth plot.
    pub mode: u64,
    /// A number that changes when the playhead leaps or the run is completed.
    pub playback: u64,
    /// The number of pinned runs, in a plot of the whole run.
    pub pins: usize,
}

impl Revision {
    /// Returns the revision of data that jump only with the `generation` of their request.
    pub fn new(generation: u64) -> Self {
        Self {
            generation,
            ..Self::default()
        }
    }
}

/// The moment at which the limits follow their data.
#[derive(Clone, Copy, Default)]
pub struct Moment {
    /// The time in seconds.
    pub now: f64,
    /// Whether a slider is being dragged. The axes then hold still, so that the curves are seen to move.
    pub is_held: bool,
}

/// The view of one plot, shared by its panels.
#[derive(Default)]
pub struct Viewport {
    /// The automatic limits along x and y.
    axes: [Limits; 2],
    /// The automatic limits of the colour axis.
    colour: Limits,
    /// The zoom along x and y. An axis that is not zoomed goes on following its data.
    zoom: [Option<Interval>; 2],
    /// The zoom of a scene that has been opened. It is applied on every frame until the user zooms, or the scene's own
    /// plot is complete.
    scene_zoom: Option<Zoom>,
    /// The last colour map. A new one resets the colour limits, which may be off centre for it.
    ramp: Option<Ramp>,
}

/// The automatic limits of one axis.
struct Limits {
    /// What the axis measures. When that changes, the limits start afresh.
    meaning: AxisMeaning,
    shown: Interval,
    /// Whether `shown` was chosen before there were any data.
    is_a_guess: bool,
    /// The extent of the data since `watched_since`.
    seen: Interval,
    watched_since: f64,
    /// Whether the limits have been held still, and are to fit the data closely once those are complete.
    awaits_a_refit: bool,
    revision: Option<Revision>,
}

#[derive(PartialEq)]
struct AxisMeaning {
    label: String,
    scale: Scale,
    follows_data: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            meaning: AxisMeaning {
                label: String::new(),
                scale: Scale::Linear,
                follows_data: false,
            },
            shown: Interval::EMPTY,
            is_a_guess: true,
            seen: Interval::EMPTY,
            watched_since: 0.0,
            awaits_a_refit: false,
            revision: None,
        }
    }
}

impl Limits {
    /// Widens the limits at once to hold the data, but shrinks them only when `revision` changes or after
    /// [`SHRINK_DELAY`]. Returns whether the axis still measures the same thing.
    fn follow(
        &mut self,
        axis: &Axis,
        revision: Option<Revision>,
        Moment { now, is_held }: Moment,
    ) -> bool {
        let meaning = AxisMeaning {
            label: axis.label.clone(),
            scale: axis.scale,
            follows_data: axis.follows_data,
        };
        let is_the_same = meaning == self.meaning;
        if !is_the_same {
            *self = Self {
                meaning,
                ..Self::default()
            };
        }
        if is_held && !self.shown.is_empty() && !(axis.follows_data && self.is_a_guess) {
            self.awaits_a_refit = true;
            return is_the_same;
        }
        if !axis.follows_data {
            self.shown = axis.extent;
            return is_the_same;
        }
        let jumped =
            std::mem::replace(&mut self.revision, revision) != revision && revision.is_some();
        self.seen = if jumped {
            axis.extent
        } else {
            self.seen.join(axis.extent)
        };
        let wanted = axis.scale.limits(self.seen);
        let is_due = jumped || (revision.is_some() && now - self.watched_since > SHRINK_DELAY);
        // On a logarithmic axis, two idle decades are already too many.
        let is_slack = wanted.span() < MIN_USED_SHARE * self.shown.span()
            || (axis.scale == Scale::Log && wanted.span() < self.shown.span() - 1.5);
        let overflows = !self.shown.covers(axis.extent.within(wanted));
        let refits = jumped && std::mem::take(&mut self.awaits_a_refit);
        if self.is_a_guess || overflows || refits || (is_due && is_slack && !self.seen.is_empty()) {
            self.shown = wanted;
            self.is_a_guess =
                self.seen.is_empty() || (axis.scale != Scale::Log && self.seen.reach() == 0.0);
        }
        if is_due {
            (self.seen, self.watched_since) = (axis.extent, now);
        }
        is_the_same
    }

    /// Shifts and clips `view` to the range in which there is something to see. Returns `None` if it is too narrow to
    /// resolve.
    fn confine(&self, view: Interval) -> Option<Interval> {
        let AxisMeaning {
            scale,
            follows_data,
            ..
        } = self.meaning;
        let mut all = self.shown;
        if follows_data {
            let furthest = if scale == Scale::Log { 330.0 } else { 1e305 };
            all = all
                .widened((MAX_ZOOM_OUT - 1.0) / 2.0 * all.span())
                .within(Interval::new(-furthest, furthest));
        }
        let shift = (all.low - view.low).max(0.0) + (all.high - view.high).min(0.0);
        let view = if view.span() >= all.span() {
            all
        } else {
            view.shifted(shift)
        };
        (view.span() > 1e-9 * view.reach().max(1e-3 * all.span())).then_some(view)
    }
}

impl Viewport {
    /// Updates the automatic limits for the `figure`, and drops a zoom that no longer applies.
    pub fn follow(&mut self, figure: &Figure, revision: Option<Revision>, moment: Moment) {
        for ((limits, axis), zoom) in self
            .axes
            .iter_mut()
            .zip([&figure.x, &figure.y])
            .zip(&mut self.zoom)
        {
            let is_new = limits.shown.is_empty();
            let is_the_same = limits.follow(axis, revision, moment);
            // A zoom into a part that no longer exists would show an empty plot.
            zoom.take_if(|zoom| {
                !(is_the_same || is_new)
                    || (!axis.follows_data && zoom.within(axis.extent).span() <= 0.0)
            });
        }
        if let Some(scene_zoom) = self.scene_zoom {
            self.zoom = scene_zoom.positions(figure);
            // A zoom that misses the data is held back, since they may not all have arrived.
            let is_applied = !scene_zoom.is_left_out_of(self.zoom);
            if is_applied && revision.is_some() && !figure.marks.iter().any(|mark| mark.stale) {
                self.scene_zoom = None;
            }
        }
        if let Some(ColourBar { axis, ramp }) = &figure.colour {
            if self.ramp.replace(*ramp) != self.ramp {
                self.colour = Limits::default();
            }
            self.colour.follow(axis, revision, moment);
        }
    }

    pub fn view(&self) -> View {
        let [x, y] = [0, 1].map(|axis| self.zoom[axis].unwrap_or(self.axes[axis].shown));
        View {
            x,
            y,
            colour: self.colour.shown,
        }
    }

    pub fn is_zoomed(&self) -> bool {
        self.zoom != [None; 2]
    }

    /// Returns the range in view along each zoomed axis, as data values (not their logarithms).
    pub fn zoomed_values(&self) -> [Option<Interval>; 2] {
        let values = |axis: usize| {
            let (zoom, scale) = (self.zoom[axis]?, self.axes[axis].meaning.scale);
            Some(Interval::new(scale.value(zoom.low), scale.value(zoom.high)))
        };
        self.scene_zoom
            .map_or([0, 1].map(values), |scene_zoom| scene_zoom.values)
    }

    /// Applies the `zoom` of an opened scene, from the next call of [`Self::follow`].
    pub fn set_zoom(&mut self, zoom: Zoom) {
        self.scene_zoom = Some(zoom);
    }

    /// Resets the limits and the user's zoom, but keeps a scene's zoom that is still pending.
    pub fn reset_axes(&mut self) {
        *self = Self {
            scene_zoom: self.scene_zoom,
            ..Self::default()
        };
    }

    /// Removes the zoom.
    pub fn reset(&mut self) {
        self.set_x_zoom(None);
    }

    /// Sets the zoom along x, and removes the zoom along y.
    pub fn set_x_zoom(&mut self, across: Option<Interval>) {
        (self.zoom, self.scene_zoom) = ([across, None], None);
    }

    /// Magnifies each axis by its factor, about `centre`.
    pub fn magnify(&mut self, centre: [f64; 2], factors: [f64; 2]) {
        self.change(|axis, view| {
            let moved = |end: f64| centre[axis] + (end - centre[axis]) / factors[axis];
            Interval::new(moved(view.low), moved(view.high))
        });
    }

    pub fn pan(&mut self, by: [f64; 2]) {
        self.change(|axis, view| view.shifted(by[axis]));
    }

    /// Zooms each axis to the interval that `changed` makes of its index and its view, unless that is too narrow to
    /// resolve.
    fn change(&mut self, changed: impl Fn(usize, Interval) -> Interval) {
        let view = self.view().xy();
        if let [Some(x), Some(y)] =
            [0, 1].map(|axis| self.axes[axis].confine(changed(axis, view[axis])))
        {
            for (axis, new) in [x, y].into_iter().enumerate() {
                // Magnifying by 1 is not exact.
                if (new.low - view[axis].low).abs() + (new.high - view[axis].high).abs()
                    > 1e-6 * new.span()
                {
                    self.scene_zoom = None;
                    self.zoom[axis] = Some(new).filter(|zoom| *zoom != self.axes[axis].shown);
                }
            }
        }
    }
}
