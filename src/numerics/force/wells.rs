//! Finds the nearest well of a potential: a place where its force changes from positive to negative.

/// The factor by which the search's distance from the start grows, so that it suits forces of any scale.
const RATIO: f64 = 1.02;
const MIN_DISTANCE: f64 = 1e-9;
const MAX_DISTANCE: f64 = 1e9;
/// The relative difference below which two distances count as equal.
const TIE: f64 = 1e-9;

/// Returns the well of the `force` that is nearest to `start`, among those nearer than `reach` that the caller
/// `accepts`. Two equally near wells are both returned, the one on the right first.
pub fn nearest_wells(
    force: impl Fn(f64) -> f64,
    start: f64,
    reach: f64,
    accepts: impl Fn(f64) -> bool,
) -> Vec<f64> {
    let well_between = |a: f64, b: f64| bisect(a.min(b), a.max(b), |u| force(u) > 0.0);
    let counts = |&well: &f64| (well - start).abs() < reach * (1.0 - TIE) && accepts(well);
    let mut distance = MIN_DISTANCE * start.abs().max(1.0);
    let (left, right) = (start - distance, start + distance);
    if force(left) >= 0.0 && force(right) <= 0.0 {
        let well = if force(start) == 0.0 {
            start
        } else {
            well_between(left, right)
        };
        if counts(&well) {
            return vec![well];
        }
    }
    // On each side, the last place at which the force pointed away from the start.
    let mut downhill = [None; 2];
    while distance < (RATIO * reach).min(MAX_DISTANCE) {
        let mut wells = Vec::new();
        for (side, downhill) in [1.0, -1.0].into_iter().zip(&mut downhill) {
            let u = start + side * distance;
            let outwards = side * force(u);
            if outwards > 0.0 {
                *downhill = Some(u);
            } else if outwards != 0.0
                && let Some(before) = downhill.take()
                && outwards < 0.0
            {
                wells.extend(Some(well_between(before, u)).filter(counts));
            }
        }
        if let Some(nearest) = wells
            .iter()
            .map(|well| (well - start).abs())
            .reduce(f64::min)
        {
            wells.retain(|well| (well - start).abs() * (1.0 - TIE) <= nearest);
            return wells;
        }
        distance *= RATIO;
    }
    Vec::new()
}

/// Returns the first number from `low` to `high` for which `holds` is false, by bisection to the last bit.
pub fn bisect(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    loop {
        let middle = low.midpoint(high);
        if middle <= low || middle >= high {
            return high;
        }
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
}
