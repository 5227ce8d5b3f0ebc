//! The clock, which differs in a browser.

use std::sync::LazyLock;
use std::time::Duration;

pub use web_time::Instant;

/// The shortest time that can be measured to 2 %. Browsers make their clocks tick only every 0.1 or 1 ms, so that
/// pages cannot spy with them.
pub static MIN_TIMING: LazyLock<Duration> = LazyLock::new(|| {
    let tick = |_| {
        let start = Instant::now();
        std::iter::repeat_with(|| start.elapsed()).find(|elapsed| !elapsed.is_zero())
    };
    50 * (0..3).filter_map(tick).min().unwrap_or_default()
});
