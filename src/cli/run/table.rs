//! The table of `kgscope run`. The methods run side by side, but their rows are listed one method after another.

use std::io::{self, BufWriter, ErrorKind, Seek, Write};

use tempfile::SpooledTempFile;

use crate::RunRequest;
use crate::analysis::run::Running;
use crate::formats::tables;
use crate::platform::output::Output;
use crate::platform::threads;
use crate::platform::threads::prelude::*;

/// The number of bytes of a method's buffered rows beyond which they move to a temporary file.
const MAX_BYTES_IN_MEMORY: usize = 16 << 20;

pub struct RunTable {
    out: Output,
    /// Whether the run goes on when a reader such as `head` closes the pipe, since other files are still to be written.
    outlives_its_reader: bool,
    /// The buffered rows of each method but the first, whose rows go straight to `out`.
    held: Vec<BufWriter<SpooledTempFile>>,
}

impl RunTable {
    pub fn new(out: Output, methods: usize, outlives_its_reader: bool) -> Self {
        let spool = |_| BufWriter::new(tempfile::spooled_tempfile(MAX_BYTES_IN_MEMORY));
        Self {
            out,
            outlives_its_reader,
            held: (1..methods).map(spool).collect(),
        }
    }

    /// Moves the new rows of the `runs` into the table. Writes the header before the row of step 0.
    pub fn take_rows(&mut self, runs: &mut [Running], request: &RunRequest) -> io::Result<()> {
        let write = |run: &mut Running, out: &mut dyn Write| {
            std::mem::take(&mut run.rows)
                .iter()
                .try_for_each(|row| tables::write_run_row(out, row, &run.method, request))
        };
        let (first, others) = runs.split_at_mut(1);
        let (direct, held) = threads::join(
            || {
                if first[0].rows.first().is_some_and(|row| row.step == 0) {
                    tables::write_run_header(&mut self.out, request)?;
                }
                write(&mut first[0], &mut self.out)
            },
            || {
                others
                    .par_iter_mut()
                    .zip(&mut self.held)
                    .try_for_each(|(run, spool)| write(run, spool))
            },
        );
        ignore_broken_pipe(direct, self.outlives_its_reader)
            .and(held.map_err(|error| spool_error(&error)))
    }

    /// Appends the buffered rows, and finishes the output.
    pub fn commit(mut self) -> io::Result<()> {
        let copied = self.held.into_iter().try_for_each(|spool| {
            let mut spool = spool
                .into_inner()
                .map_err(|error| spool_error(error.error()))?;
            spool.rewind()?;
            io::copy(&mut spool, &mut self.out).map(drop)
        });
        ignore_broken_pipe(
            copied.and_then(|()| self.out.commit()),
            self.outlives_its_reader,
        )
    }
}

fn spool_error(error: &io::Error) -> io::Error {
    io::Error::other(format!("cannot hold rows in the temporary folder: {error}"))
}

/// Turns a broken pipe into success if the run outlives the reader of its table.
fn ignore_broken_pipe(result: io::Result<()>, outlives_its_reader: bool) -> io::Result<()> {
    match result {
        Err(error) if outlives_its_reader && error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}
