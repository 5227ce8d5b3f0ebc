//! Writes the states of a run over time as a `NumPy` archive (`.npz`).
//!
//! An archive holds one array after another, while the methods run side by side. So each method's u and v wait in a
//! scratch file until the run is over.

use std::io::{self, BufWriter, Read, Seek, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use npyz::{AutoSerialize, WriterBuilder};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, ZipWriter};

use crate::analysis::run::Running;
use crate::figures::export::ExportError;
use crate::figures::notation;
use crate::platform::output::{Output, Scratch};
use crate::{Progress, RunRequest, State};

/// The number of values that are copied at a time.
const CHUNK: usize = 1 << 16;

/// The share of the progress bar that the run takes. Packing the frames takes the rest.
const RUN_SHARE: f64 = 0.8;

type Archive = ZipWriter<StreamWriter<Output>>;

/// A `.npz` file that is about to receive the frames of a run.
pub struct FrameFile<'a> {
    request: &'a RunRequest,
    out: Output,
    /// The scratch files of u and v for each method, or the error that stopped their writing.
    spools: Vec<Mutex<io::Result<[BufWriter<Scratch>; 2]>>>,
}

/// Returns the steps at which frames are saved: step 0, each step that gets a row of the table, and the last.
fn frame_steps(request: &RunRequest) -> impl Iterator<Item = u64> {
    let (last, every) = (request.timeline.last_step(), request.stride());
    (0..frame_count(request)).map(move |index| index.saturating_mul(every).min(last))
}

fn frame_count(request: &RunRequest) -> u64 {
    request.timeline.last_step().div_ceil(request.stride()) + 1
}

/// Returns the approximate size of the archive in bytes.
fn archive_size(request: &RunRequest) -> u64 {
    let frame = 16 * (request.problem.grid().points() * request.methods.len()) as u64;
    frame_count(request).saturating_mul(frame + 16)
}

/// Describes the size of the archive, as in `1001 frames of 2 methods: 4.1 MB`.
pub fn size_text(request: &RunRequest) -> String {
    format!(
        "{} of {}: {}",
        notation::counted(frame_count(request) as usize, "frame"),
        notation::counted(request.methods.len(), "method"),
        notation::bytes(archive_size(request))
    )
}

impl<'a> FrameFile<'a> {
    /// Creates the scratch files. Fails if the disk has too little room.
    pub fn new(request: &'a RunRequest, out: Output) -> io::Result<Self> {
        // The finished file is copied into place, so it is on the disk twice for a while.
        let needed = archive_size(request).saturating_mul(2);
        if let Some(free) = out.free_space().filter(|&free| free < needed) {
            let [needed, free] = [needed, free].map(notation::bytes);
            let cause = format!(
                "writing the frames takes twice their size, which is {needed}, and the disk has {free} free; write fewer frames"
            );
            return Err(io::Error::new(io::ErrorKind::StorageFull, cause));
        }
        let spool = || {
            out.scratch()
                .map(|file| BufWriter::with_capacity(8 * CHUNK, file))
        };
        let spools = (request.methods.iter()).map(|_| Ok(Mutex::new(Ok([spool()?, spool()?]))));
        Ok(Self {
            spools: spools.collect::<io::Result<_>>()?,
            request,
            out,
        })
    }

    /// Computes the run and writes the file. `watch` is the progress callback of [`RunRequest::stream`]; if it cancels,
    /// any existing file is left as it was.
    pub fn record(
        self,
        watch: &mut dyn FnMut(&mut [Running], Progress) -> ControlFlow<()>,
    ) -> Result<Vec<Running>, ExportError> {
        let ran = self.request.stream(
            &|index, state| self.add(index, state),
            &mut |runs, progress| {
                if self.has_failed() {
                    return ControlFlow::Break(());
                }
                watch(
                    runs,
                    Progress {
                        share: RUN_SHARE * progress.share,
                        ..progress
                    },
                )
            },
        );
        // If a scratch file could not be written, `pack` returns that error.
        let mut runs = if self.has_failed() { Vec::new() } else { ran? };
        let is_complete = self.pack(&mut |share| {
            let share = RUN_SHARE + (1.0 - RUN_SHARE) * share;
            watch(
                &mut runs,
                Progress {
                    share,
                    seconds_left: None,
                },
            )
            .is_continue()
        })?;
        is_complete.then_some(runs).ok_or(ExportError::Cancelled)
    }

    /// Appends a frame to the scratch files of the method with this `index`.
    fn add(&self, index: usize, state: &State) {
        let mut spools = self.spools[index]
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let Ok([u, v]) = &mut *spools else { return };
        let write = |spool: &mut BufWriter<Scratch>, values: Vec<f64>| {
            (values.iter()).try_for_each(|value| spool.write_all(&value.to_ne_bytes()))
        };
        if let Err(error) = write(u, state.u()).and_then(|()| write(v, state.v())) {
            *spools = Err(error);
        }
    }

    fn has_failed(&self) -> bool {
        (self.spools.iter()).any(|spools| spools.lock().is_ok_and(|spools| spools.is_err()))
    }

    /// Copies the scratch files into the archive. `on_progress` receives the fraction that is done, and returns false
    /// to cancel. Returns whether the archive was completed; if not, any existing file is left as it was.
    fn pack(self, on_progress: &mut dyn FnMut(f64) -> bool) -> io::Result<bool> {
        let (request, grid) = (self.request, self.request.problem.grid());
        let name = |error| self.out.failure(&error);
        let mut fields = [Vec::new(), Vec::new()];
        for spools in self.spools {
            let spools = spools.into_inner().unwrap_or_else(PoisonError::into_inner);
            for (field, spool) in fields.iter_mut().zip(spools.map_err(name)?) {
                let mut file = spool
                    .into_inner()
                    .map_err(|error| name(error.into_error()))?;
                field.push(file.rewind().map(|()| file)?);
            }
        }
        let mut archive = ZipWriter::new_stream(self.out);
        write_axes(&mut archive, request)?;

        let mut shape = vec![request.methods.len() as u64, frame_count(request)];
        shape.resize(2 + grid.dim(), grid.n() as u64);
        let each = frame_count(request) * grid.points() as u64;
        let (mut done, all) = (0, 2 * shape[0] * each);
        for (name, files) in ["u", "v"].into_iter().zip(fields) {
            let mut array = begin_array::<f64>(&mut archive, name, &shape)?;
            for mut file in files {
                let mut bytes = Vec::with_capacity(8 * CHUNK);
                for first in (0..each).step_by(CHUNK) {
                    let length = (each - first).min(CHUNK as u64);
                    bytes.clear();
                    (&mut file).take(8 * length).read_to_end(&mut bytes)?;
                    let values = bytes
                        .as_chunks()
                        .0
                        .iter()
                        .map(|&bytes| f64::from_ne_bytes(bytes));
                    // A method that stopped has no further frames.
                    array.extend(
                        values
                            .chain(std::iter::repeat(f64::NAN))
                            .take(length as usize),
                    )?;
                    done += length;
                    if !on_progress(done as f64 / all as f64) {
                        return Ok(false);
                    }
                }
            }
            array.finish()?;
        }
        archive.finish()?.into_inner().commit().map(|()| true)
    }
}

/// Writes the small arrays: `method`, `step`, `t` and `x`.
fn write_axes(archive: &mut Archive, request: &RunRequest) -> io::Result<()> {
    let (timeline, grid) = (request.timeline, request.problem.grid());
    let ids = || request.methods.iter().map(crate::Method::id);
    let text = format!("<U{}", ids().map(str::len).max().unwrap_or(1));
    let text = npyz::DType::Plain(text.parse().expect("it is a type of NumPy"));
    let options = npyz::WriteOptions::<str>::new().dtype(text);
    let options = options.shape(&[request.methods.len() as u64]);
    let mut names = options.writer(begin_entry(archive, "method")?).begin_nd()?;
    ids().try_for_each(|id| names.push(id))?;
    names.finish()?;

    let time = |step: u64| {
        let back = |turn: u64| step.min(2 * turn - step);
        timeline.time_of(timeline.turning_step().map_or(step, back))
    };
    write_array(
        archive,
        "step",
        frame_count(request),
        frame_steps(request).map(u64::cast_signed),
    )?;
    write_array(
        archive,
        "t",
        frame_count(request),
        frame_steps(request).map(time),
    )?;
    write_array(
        archive,
        "x",
        grid.n() as u64,
        (0..grid.n()).map(|j| grid.coordinate(j)),
    )
}

/// Writes a one-dimensional array to the archive.
fn write_array<T: AutoSerialize>(
    archive: &mut Archive,
    name: &str,
    length: u64,
    values: impl Iterator<Item = T>,
) -> io::Result<()> {
    let mut array = begin_array(archive, name, &[length])?;
    array.extend(values)?;
    array.finish()
}

/// Starts an array in the archive, and returns the writer for its values.
fn begin_array<'a, T: AutoSerialize>(
    archive: &'a mut Archive,
    name: &str,
    shape: &[u64],
) -> io::Result<npyz::NpyWriter<T, BufWriter<&'a mut Archive>>> {
    let options = npyz::WriteOptions::new().default_dtype().shape(shape);
    options.writer(begin_entry(archive, name)?).begin_nd()
}

/// Starts the file `{name}.npy` in the archive.
fn begin_entry<'a>(archive: &'a mut Archive, name: &str) -> io::Result<BufWriter<&'a mut Archive>> {
    // The digits of rough data do not compress.
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Stored)
        .large_file(true);
    archive.start_file(format!("{name}.npy"), options)?;
    Ok(BufWriter::with_capacity(8 * CHUNK, archive))
}
