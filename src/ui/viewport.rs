//! Which part of a plot is in view: limits that hold steady, or the user's own zoom.

use crate::figures::axis::{Interval, Scale};
use crate::figures::figure::Figure;

/// The limits close in once the data have used less than this share of them …
const SLACK: f64 = 0.5;
/// … for this many seconds.
const PATIENCE: f64 = 8.0;

/// The view of one plot, shared by its side-by-side panels.
pub struct Viewport {
    /// What the axes measure. When that changes, the view starts afresh.
    axes: (Interval, String, Scale),
    y: Interval,
    /// The extent of the data since `watched_since`.
    seen: Interval,
    watched_since: f64,
    stamp: [u64; 2],
    zoom: Option<[Interval; 2]>,
}

impl Default for Viewport {
    fn default() -> Self {
        let axes = (Interval::EMPTY, String::new(), Scale::Linear);
        Self {
            axes,
            y: Interval::EMPTY,
            seen: Interval::EMPTY,
            watched_since: 0.0,
            stamp: [0; 2],
            zoom: None,
        }
    }
}

impl Viewport {
    /// Widens at once to hold the data, and closes in late: when `stamp` changes, or after a while.
    pub fn follow(&mut self, figure: &Figure, stamp: [u64; 2], now: f64) {
        let (scale, data) = (figure.y.scale, figure.y.extent);
        let axes = (figure.x.extent, figure.y.label.clone(), scale);
        if (&axes.1, axes.2) != (&self.axes.1, self.axes.2) {
            *self = Self::default();
        }
        self.axes = axes;
        let jumped = std::mem::replace(&mut self.stamp, stamp) != stamp;
        self.seen = if jumped { data } else { self.seen.join(data) };
        let wanted = scale.limits(self.seen);
        let is_due = jumped || now - self.watched_since > PATIENCE;
        // On a logarithmic axis, two idle decades are already too many.
        let is_slack = wanted.span() < SLACK * self.y.span()
            || (scale == Scale::Log && wanted.span() < self.y.span() - 1.5);
        if self.y.is_empty()
            || !self.y.covers(data.within(wanted))
            || (is_due && is_slack && !self.seen.is_empty())
        {
            self.y = wanted;
        }
        if is_due {
            (self.seen, self.watched_since) = (data, now);
        }
        // A zoom into a part that no longer exists would show an empty plot.
        self.zoom
            .take_if(|[x, _]| x.within(figure.x.extent).span() <= 0.0);
    }

    pub fn view(&self) -> [Interval; 2] {
        self.zoom.unwrap_or([self.axes.0, self.y])
    }

    pub fn is_zoomed(&self) -> bool {
        self.zoom.is_some()
    }

    pub fn reset(&mut self) {
        self.zoom = None;
    }

    /// Magnifies each axis by its factor, about `centre`.
    pub fn magnify(&mut self, centre: [f64; 2], factors: [f64; 2]) {
        let view = self.view();
        self.look_at([0, 1].map(|axis| {
            let moved = |end: f64| centre[axis] + (end - centre[axis]) / factors[axis];
            Interval::new(moved(view[axis].low), moved(view[axis].high))
        }));
    }

    pub fn pan(&mut self, by: [f64; 2]) {
        let view = self.view();
        self.look_at(
            [0, 1].map(|axis| Interval::new(view[axis].low + by[axis], view[axis].high + by[axis])),
        );
    }

    /// Keeps x within the data's range, and both axes within what numbers can resolve.
    fn look_at(&mut self, [x, y]: [Interval; 2]) {
        let all = self.axes.0;
        let shift = (all.low - x.low).max(0.0) + (all.high - x.high).min(0.0);
        let x = if x.span() >= all.span() {
            all
        } else {
            Interval::new(x.low + shift, x.high + shift)
        };
        let furthest: f64 = if self.axes.2 == Scale::Log {
            300.0
        } else {
            1e300
        };
        let resolves = |view: Interval, whole: Interval| {
            view.span() > 1e-9 * view.reach().max(1e-3 * whole.span())
        };
        if resolves(x, all) && resolves(y, self.y) && y.reach() <= furthest.max(self.y.reach()) {
            self.zoom = Some([x, y]);
        }
    }
}
