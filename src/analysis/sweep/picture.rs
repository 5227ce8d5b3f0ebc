//! A sweep for its plot: from coarse to fine, and finer still where the user has zoomed in.

use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::tongues::{TongueRow, TongueSearch};
use super::{Additions, Engine, Layer, SweepCell, Values};
use crate::analysis::resonance::About;
use crate::analysis::{Watch, experiment};
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::{ExperimentError, Progress, SetupError, SweepRequest};

/// The maximum number of runs of one pass that are handed to the engine at a time.
const CHUNK_SIZE: usize = 512;

/// Asks for the plot of a sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct PictureRequest {
    /// The sweep, which has one or two axes and one measure.
    pub sweep: SweepRequest,
    /// The values in view along each axis.
    pub zoom: Option<[RangeInclusive<f64>; 2]>,
    /// What the predicted tongues linearise about, if they are wanted.
    pub tongues: Option<About>,
}

/// The results so far for the plot of a sweep.
#[derive(Clone, Debug)]
pub struct Picture {
    pub request: PictureRequest,
    /// The layer that covers the full range of each axis.
    pub whole: Layer,
    /// The finer layer of the zoomed region, or `None` if the zoom brings no new values.
    pub zoomed: Option<ZoomedLayer>,
    pub tongues: Vec<TongueRow>,
    pub is_complete: bool,
    pub progress: Progress,
}

/// A finer layer that covers the zoomed region of an atlas.
#[derive(Clone, Debug)]
pub struct ZoomedLayer {
    pub layer: Layer,
    /// How many of the layer's cells span one cell of the full layer.
    pub refinement: usize,
}

impl PictureRequest {
    pub fn compute_with(&self, watch: Watch) -> Result<Picture, ExperimentError> {
        let mut sweep = PictureSweep::new(self)?;
        while !sweep.picture.is_complete {
            sweep.work(experiment::SLICE);
            experiment::report(watch, sweep.picture.progress)?;
        }
        Ok(sweep.picture)
    }
}

/// One pass over a layer, which visits the new points at every `stride`-th value along each axis.
#[derive(Clone, Copy, PartialEq)]
struct Pass {
    is_zoomed: bool,
    stride: usize,
}

/// A run that waits for the engine.
struct Planned {
    pass: Pass,
    /// The run's index in its layer.
    run: usize,
}

/// The computation of a [`Picture`]. It works in time slices, so it can report progress and be cancelled.
pub struct PictureSweep {
    pub picture: Picture,
    pub engine: Engine,
    waiting: Peekable<Box<dyn Iterator<Item = Planned> + Send>>,
    search: Option<TongueSearch>,
}

impl PictureSweep {
    pub fn new(request: &PictureRequest) -> Result<Self, SetupError> {
        let sweep = &request.sweep;
        // A zoom may hold four times as many runs, and a report copies both layers.
        sweep.check_memory(10 * Layer::BYTES_PER_RUN * sweep.row_count() as u64)?;
        let values = [0, 1].map(|axis| {
            sweep
                .axes
                .get(axis)
                .map_or(vec![0.0], |(_, values)| values.sorted())
        });
        let nothing: Box<dyn Iterator<Item = Planned> + Send> = Box::new(std::iter::empty());
        let mut new = Self {
            picture: Picture {
                request: PictureRequest {
                    sweep: sweep.clone(),
                    zoom: None,
                    tongues: None,
                },
                whole: Layer::new(sweep, values),
                zoomed: None,
                tongues: Vec::new(),
                is_complete: false,
                progress: Progress::default(),
            },
            engine: Engine::new(sweep, Additions::default()),
            waiting: nothing.peekable(),
            search: None,
        };
        new.plan();
        new.adopt(request);
        Ok(new)
    }

    /// Switches to the zoom and the tongues of `request`, and keeps the finished runs. Returns `false`, and changes
    /// nothing, if the request is for another sweep.
    pub fn adopt(&mut self, request: &PictureRequest) -> bool {
        if request.sweep != self.picture.request.sweep {
            return false;
        }
        let old = std::mem::replace(&mut self.picture.request, request.clone());
        self.picture.is_complete = false;
        if old.tongues != request.tongues {
            self.search = request
                .tongues
                .and_then(|about| TongueSearch::new(&request.sweep, about));
            self.picture.tongues.clear();
        }
        if old.zoom != request.zoom {
            let before = self.picture.zoomed.take();
            self.picture.zoomed = self.layer_in_view();
            if let Some(zoomed) = &mut self.picture.zoomed {
                zoomed.layer.copy_readings_from(&self.picture.whole);
                if let Some(before) = &before {
                    zoomed.layer.copy_readings_from(&before.layer);
                }
            }
            self.plan();
        }
        true
    }

    /// Returns an empty, finer layer for the zoomed region, if the zoom brings new values.
    fn layer_in_view(&self) -> Option<ZoomedLayer> {
        let PictureRequest { sweep, zoom, .. } = &self.picture.request;
        if sweep.axes.len() != 2 {
            return None;
        }
        let (zoom, mut halvings) = (zoom.as_ref()?, 0);
        let values = [0, 1].map(|axis| match sweep.axes[axis].1 {
            Values::Even(even) => {
                halvings = halvings.max(even.halvings(&zoom[axis]));
                even.in_view(&zoom[axis])
            }
            Values::List(_) => self.picture.whole.values[axis].clone(),
        });
        (halvings > 0).then(|| ZoomedLayer {
            layer: Layer::new(sweep, values),
            refinement: 1 << halvings,
        })
    }

    /// Cancels the runs in progress, and queues the missing ones from coarse to fine, with the zoomed layer first.
    fn plan(&mut self) {
        let Picture { whole, zoomed, .. } = &self.picture;
        let layers = || {
            zoomed
                .iter()
                .map(|zoomed| (true, &zoomed.layer))
                .chain([(false, whole)])
        };
        let missing = layers().flat_map(|(_, layer)| layer.missing().map(|run| layer.cell(run)));
        let sweep = &self.picture.request.sweep;
        let costs = missing.map(|cell| sweep.cost(cell.method, cell.values));
        self.engine.abandon();
        self.engine.plan(costs.sum());
        let passes: Vec<_> = layers()
            .map(|(is_zoomed, layer)| {
                layer.coarse_to_fine().map(move |(stride, run)| Planned {
                    pass: Pass { is_zoomed, stride },
                    run,
                })
            })
            .collect();
        let waiting: Box<dyn Iterator<Item = Planned> + Send> =
            Box::new(passes.into_iter().flatten());
        self.waiting = waiting.peekable();
    }

    /// Works for about `budget`, in parallel.
    pub fn work(&mut self, budget: Duration) {
        let picture = &mut self.picture;
        let more = || {
            let (mut cells, mut pass, sweep) = (Vec::new(), None, &picture.request.sweep);
            let chunk_size = CHUNK_SIZE * sweep.cells_per_run(picture.whole.size());
            while let Some(Planned { pass: next, run }) = self.waiting.next_if(|next| {
                cells.is_empty() || (pass == Some(next.pass) && cells.len() < chunk_size)
            }) {
                let layer = match &picture.zoomed {
                    Some(zoomed) if next.is_zoomed => &zoomed.layer,
                    _ => &picture.whole,
                };
                let missing = sweep
                    .cells_led_by(run, layer.size())
                    .filter(|&run| layer.is_missing(run));
                cells.extend(missing.map(|run| SweepCell {
                    tag: 2 * run + usize::from(next.is_zoomed),
                    ..layer.cell(run)
                }));
                pass = Some(next);
            }
            cells
        };
        let deadline = Instant::now() + budget;
        let (finished, ()) = threads::join(
            || self.engine.work(budget, more),
            || {
                if let Some(search) = &mut self.search {
                    picture.tongues.extend(search.work(deadline));
                }
            },
        );
        let measure = picture.request.sweep.measures[0];
        for (cell, outcome) in finished {
            let layer = match &mut picture.zoomed {
                Some(zoomed) if cell.tag % 2 == 1 => &mut zoomed.layer,
                _ => &mut picture.whole,
            };
            layer.set(cell.tag / 2, outcome.reading(measure));
        }
        picture.progress = self.engine.progress();
        picture.is_complete = self.engine.is_idle()
            && self.waiting.peek().is_none()
            && self.search.iter().all(TongueSearch::is_complete);
    }
}
