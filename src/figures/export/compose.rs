//! Puts a scene's plots on a sheet, for the window, the commands and films alike.

use super::{ExportOptions, Sheet, SheetCell, caption};
use crate::analysis::ensemble::{Ensemble, EnsembleRequest};
use crate::analysis::playback::Invariant;
use crate::analysis::sweep::Picture;
use crate::analysis::total_error::TotalErrors;
use crate::figures::arrangement::WeightedTile;
use crate::figures::frame::Frame;
use crate::figures::model::{Figure, Ink, Mark, Shape};
use crate::figures::plots::{convergence, drift::seeds, grids, scan};
use crate::figures::{Arrangement, Options, Plot, PlotSource, Tile, Viewpoint, notation};
use crate::settings::{FilmRange, Key, SettingError, Settings};
use crate::{ConvergenceResult, Method, ScanResult};

/// The results of the experiments. Only those that the plots need have to be present.
#[derive(Clone, Default)]
pub struct Results {
    pub run: Option<Frame>,
    pub pins: Vec<Option<Frame>>,
    pub ensemble: Option<Ensemble>,
    pub study: Option<ConvergenceResult>,
    /// The error of the study's grid, if it is shown.
    pub floor: Option<TotalErrors>,
    pub grids: Option<TotalErrors>,
    pub scan: Option<ScanResult>,
    /// The scans of the pinned runs, each after its label.
    pub pinned_scans: Vec<(String, ScanResult)>,
    pub sweep: Option<Picture>,
}

/// Makes the sheet of a scene.
#[derive(Clone, Copy)]
pub struct Composer<'a> {
    pub settings: &'a Settings,
    pub view: &'a Viewpoint,
    pub options: &'a ExportOptions,
    /// Whether the export is a table of the plots' numbers rather than a picture.
    pub is_a_table: bool,
}

impl Composer<'_> {
    /// Returns the arrangement of the plots to export. The tile with the methods' formulas is left out.
    fn arrangement(self) -> Arrangement {
        let mut plots = self.view.arrangement(self.settings);
        let maximised = self.view.maximised.filter(|&plot| plots.shows(plot));
        if let Some(plot) = self.options.plot.or(maximised) {
            return Arrangement::single(plot);
        }
        for row in &mut plots.rows {
            row.retain(|&WeightedTile { tile, .. }| tile != Tile::Scheme);
        }
        plots.rows.retain(|row| !row.is_empty());
        plots
    }

    pub fn plots(self) -> Vec<Plot> {
        self.arrangement().plots().collect()
    }

    /// Returns the request for the runs of several seeds, if a drift is to be drawn for those.
    pub fn ensemble_request(self) -> Option<Result<EnsembleRequest, SettingError>> {
        let drawn = self
            .plots()
            .into_iter()
            .filter_map(|plot| self.invariant_over_seeds(plot));
        let invariants: Vec<_> = drawn.collect();
        let seeds = self.options.seeds.filter(|_| !invariants.is_empty())?;
        Some(self.settings.ensemble_request(seeds, invariants))
    }

    /// Returns the invariant whose drift a `plot` shows, if it shows that for several seeds.
    fn invariant_over_seeds(self, plot: Plot) -> Option<Invariant> {
        let has_no_drift = plot == Plot::Momentum && self.settings.boundary.has_walls();
        if has_no_drift || self.options.seeds? == 1 {
            return None;
        }
        plot.invariant()
    }

    /// Whether any plot shows what linear theory says of the run, which needs the pilot run.
    pub fn predicts(self) -> bool {
        self.plots().into_iter().any(|plot| {
            plot == Plot::Growth
                || plot.is_of_linear_theory()
                || (plot == Plot::Energy && self.view.shows_forecast)
        })
    }

    /// Whether what the plots show depends on the playhead.
    pub fn has_a_playhead(self) -> bool {
        let has_one = |plot: Plot| {
            plot.is_near_the_playhead() || (self.view.reveals && plot.depends_on_playhead())
        };
        self.plots().into_iter().any(has_one)
    }

    /// Builds the sheet. Returns `None` if there is no plot, or the `results` lack what a plot needs.
    pub fn sheet(self, results: &Results) -> Option<Sheet> {
        let (plots, options) = (self.arrangement(), self.options);
        let mut rows = Vec::new();
        for row in &plots.rows {
            let mut cells = Vec::new();
            for column in self.columns() {
                for &WeightedTile { tile, weight } in row {
                    cells.push(SheetCell {
                        weight: (plots.tiles().count() > 1).then_some(weight),
                        ..self.cell(tile.plot()?, column, results)?
                    });
                }
            }
            rows.push(cells);
        }
        let first = rows.first()?[0].figure.title.clone();
        let caption = self.caption(&rows, results)?;
        // A picture of the multipliers needs their magnified sizes, since most lie too near the circle to tell.
        if options.plot == Some(Plot::Multipliers) && !self.is_a_table {
            let moduli = self.cell(Plot::Moduli, None, results)?;
            if moduli.figure.facets.is_empty() {
                rows[0].push(moduli);
            } else {
                rows.push(vec![moduli]);
            }
        }
        let mut sheet = Sheet {
            title: first,
            rows,
            caption,
            equation: self.equation(),
            time: (results.run.as_ref())
                .filter(|_| self.plots().into_iter().any(Plot::is_of_a_moment))
                .map(|run| run.timeline.true_time(run.time)),
            page: options.page.clone(),
            ..Sheet::default()
        };
        let (is_single, page) = (sheet.cells().count() == 1, &options.page);
        if !options.title.is_empty() {
            sheet.title.clone_from(&options.title);
            sheet.has_own_title = true;
        }
        if is_single && !page.is_a_slide {
            sheet.rows[0][0].figure.title.clone_from(&sheet.title);
        } else if !page.is_bare && (sheet.has_own_title || is_single) {
            sheet.heading.clone_from(&sheet.title);
        }
        Some(sheet)
    }

    /// Returns the equation, with a letter for each setting that varies.
    fn equation(self) -> String {
        let sweep = (self.plots().into_iter()).find(|plot| plot.source() == PlotSource::Sweep);
        let mut varied = sweep.map_or(Vec::new(), |plot| {
            self.settings.for_a_plot_of(plot.axes()).varied_keys()
        });
        varied.extend(self.options.film.over.as_ref().map(FilmRange::key));
        notation::equation(self.settings, &varied)
    }

    fn caption(self, rows: &[Vec<SheetCell>], results: &Results) -> Option<String> {
        let (of_the_run, others): (Vec<&SheetCell>, Vec<&SheetCell>) =
            (rows.iter().flatten()).partition(|cell| cell.plot.source() == PlotSource::Run);
        // The other seeds go on to the end, wherever the first has stopped.
        let over_seeds = (results
            .run
            .as_ref()
            .filter(|_| self.ensemble_request().is_some()))
        .map(|run| Frame {
            ahead: run.timeline.last_step(),
            ..run.clone()
        });
        let frame = over_seeds.as_ref().or(results.run.as_ref());
        let (settings, reveals) = (self.settings, self.view.reveals);
        let Some(plot) = others.first().map(|cell| cell.plot) else {
            return Some(caption::for_run(&of_the_run, frame?, reveals));
        };
        let main = match plot.source() {
            PlotSource::Study => caption::for_study(&others, settings, results.study.as_ref()?),
            PlotSource::Grids => caption::for_grids(settings, results.grids.as_ref()?),
            PlotSource::Sweep => caption::for_sweep(plot, settings, results.sweep.as_ref()?),
            _ => caption::for_scan(&others, settings, results.scan.as_ref()?),
        };
        if of_the_run.is_empty() {
            return Some(main);
        }
        Some(caption::with_run(&main, &of_the_run, frame?, reveals))
    }

    /// Returns the index of each method that gets its own column of figures, or a single `None` if there are no such
    /// columns.
    fn columns(self) -> Vec<Option<usize>> {
        let are_apart = match self.plots()[..] {
            [plot] => self.has_own_scales(plot),
            _ => true,
        };
        if are_apart && self.view.has_columns(self.settings) && !self.is_a_table {
            (0..self.settings.methods.len()).map(Some).collect()
        } else {
            vec![None]
        }
    }

    fn has_own_scales(self, plot: Plot) -> bool {
        self.view.has_own_scales && plot.is_a_drift()
    }

    /// Builds the cell of one `plot`, restricted to the method with the index `column` if that is given.
    fn cell(self, plot: Plot, column: Option<usize>, results: &Results) -> Option<SheetCell> {
        let (view, methods) = (self.view, &self.settings.methods);
        let own = if self.has_own_scales(plot) {
            column
        } else {
            None
        };
        let is_a_slide = self.options.page.is_a_slide && !self.is_a_table;
        let mut figure = view.finished(match plot.source() {
            PlotSource::Run => self.run_figure(plot, own.map(|index| &methods[index]), results)?,
            PlotSource::Study if plot == Plot::Convergence => {
                let study = results.study.as_ref()?;
                let mut figure = if is_a_slide {
                    convergence::for_a_slide(study)
                } else {
                    convergence::convergence_with_orders(study)
                };
                if view.shows_floor {
                    grids::add_floor(&mut figure, results.floor.as_ref()?);
                }
                figure
            }
            PlotSource::Study => plot.figure_for_study(results.study.as_ref()?)?,
            PlotSource::Grids => plot.figure_for_grids(results.grids.as_ref()?)?,
            PlotSource::Scan => self.scan_figure(plot, results)?,
            PlotSource::Sweep => plot.figure_for_sweep(results.sweep.as_ref()?)?,
        });
        figure = figure.with_details(!is_a_slide);
        let mut remark = plot.entry().remark.to_string();
        if self.invariant_over_seeds(plot).is_some() {
            remark = seeds::remark(results.ensemble.as_ref()?);
            // Except on a slide, the tags would lie on the bands.
            if !is_a_slide {
                figure.tags_to_notes(figure.x.extent);
            }
        } else if plot == Plot::Wave && figure.is_square {
            if self.plots().contains(&Plot::Cut) {
                remark = " The dashed line across a map is that along which u is plotted.".into();
            } else {
                (figure.marks).retain(|mark| !matches!(mark.shape, Shape::HorizontalLine(_)));
                remark.clear();
            }
        }
        let mut label = String::new();
        if let Some(index) = column {
            label = methods[index].name().into();
            figure = figure.into_column(&methods[index]);
            figure.title = format!("{label}: {}", figure.title);
            if plot == Plot::Difference && index == view.baseline_among(methods) {
                figure.note("It is the baseline.");
            }
        } else if view.side_by_side {
            figure = plot.split(figure, methods);
        }
        let wanted_zoom = view.zoom_of(plot, own).copied();
        let zoom = wanted_zoom.map(|zoom| zoom.positions(&figure));
        Some(SheetCell {
            wanted_zoom,
            plot,
            figure,
            zoom: zoom.unwrap_or_default(),
            weight: None,
            label,
            remark,
        })
    }

    /// Builds the figure of a run. If `only` is given, the figure and its axes cover that method alone.
    fn run_figure(self, plot: Plot, only: Option<&Method>, results: &Results) -> Option<Figure> {
        let (run, plots) = (results.run.as_ref()?, self.plots());
        // A wave keeps what is known of later blow-ups, since its axis should not follow them.
        let hides = self.view.reveals && (!plot.is_of_a_moment() || plot == Plot::Spectrum);
        let shown = |frame: &Frame| {
            let frame = only.map_or(Some(frame.clone()), |method| frame.with_only(method))?;
            Some(if hides { frame.up_to(run.time) } else { frame })
        };
        let pins: Vec<_> = (results.pins.iter())
            .map(|pin| shown(pin.as_ref()?))
            .collect();
        let mut frame = shown(run)?;
        // The window may follow a point for a plot that is not exported.
        frame.focus.point.take_if(|_| !plots.contains(&Plot::Point));
        // A curve that ends at the playhead needs no line there.
        let is_beside_a_wave =
            plots.iter().any(|plot| plot.is_of_a_moment()) && !hides && run.step < run.ahead;
        let options = Options {
            pins: &pins,
            playhead: (is_beside_a_wave && !self.is_a_table).then_some(run.time),
            is_a_table: self.is_a_table,
            ..Options::plain(self.view.drift_scale)
        };
        match self.invariant_over_seeds(plot) {
            Some(invariant) => Some(seeds::figure(
                &frame,
                results.ensemble.as_ref()?,
                invariant,
                options,
            )),
            None => plot.figure_for_run(&frame, options),
        }
    }

    /// Builds the figure of a scan. It gets a line at the current h if another plot shows that run or a film varies h.
    fn scan_figure(self, plot: Plot, results: &Results) -> Option<Figure> {
        let mut figure = plot.figure_for_scan(results.scan.as_ref()?)?;
        for (label, pinned) in &results.pinned_scans {
            scan::add_pinned(&mut figure, plot.figure_for_scan(pinned)?, label);
        }
        let is_filmed = (self.options.film.over.as_ref()).is_some_and(|over| over.key() == Key::H);
        if is_filmed
            || self
                .plots()
                .iter()
                .any(|plot| plot.source() == PlotSource::Run)
        {
            let ink = match plot {
                Plot::GrowthMap => Ink::Overlay,
                _ => Ink::Playhead,
            };
            (figure.marks).push(Mark::new(ink, Shape::VerticalLine(self.settings.h)));
        }
        Some(figure)
    }
}
