//! Runs jobs in parallel while their output stays in order.

use crate::platform::threads;
use crate::platform::threads::prelude::*;
use std::io::{self, BufWriter, Seek, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Output that waits its turn moves to a temporary file beyond this size.
const HELD_IN_MEMORY: usize = 16 << 20;

/// Calls `job` on each item. The first writes straight to `out`, and the others follow it.
///
/// Once a job has failed, the flag that all are given tells the rest to give up.
pub fn write_in_order<Item: Send>(
    items: &mut [Item],
    out: &mut (impl Write + Send),
    job: impl Fn(&mut Item, &mut dyn Write, &AtomicBool) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let Some((first, others)) = items.split_first_mut() else {
        return Ok(());
    };
    let failed = AtomicBool::new(false);
    let job = |item: &mut Item, out: &mut dyn Write| {
        job(item, out, &failed).inspect_err(|_| failed.store(true, Ordering::Relaxed))
    };
    let held = |item: &mut Item| {
        let mut spool = BufWriter::new(tempfile::spooled_tempfile(HELD_IN_MEMORY));
        let outcome = job(item, &mut spool).and_then(|()| Ok(spool.into_inner()?));
        outcome.map_err(|error| {
            io::Error::other(format!("cannot hold rows in the temporary folder: {error}"))
        })
    };
    let (first, others) = threads::join(
        || job(first, out),
        || {
            others
                .par_iter_mut()
                .map(held)
                .collect::<io::Result<Vec<_>>>()
        },
    );
    first?;
    for mut spool in others? {
        spool.rewind()?;
        io::copy(&mut spool, out)?;
    }
    Ok(())
}
