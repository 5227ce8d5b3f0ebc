//! The CSV tables that commands write. Their columns are promises.

use std::fmt::{self, Display};
use std::io::{self, Write};

use crate::analysis::resonance::prediction::Prediction;
use crate::analysis::sweep::outcome::Fault;
use crate::numerics::digits;
use crate::numerics::slice::AXES;
use crate::{ConvergenceResult, Measure, Method, RunRow, ScanResult, State, Stop, SweepRow};

/// A number that reads back to the same bits, or nothing where there is no finite one.
pub struct Cell(pub Option<f64>);

impl Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .filter(|value| value.is_finite())
            .map_or(Ok(()), |value| formatter.write_str(&digits::exact(value)))
    }
}

pub fn write_run_header(out: &mut impl Write, dim: usize) -> io::Result<()> {
    let further = [",momentum_y", ",momentum_z"][..dim - 1].concat();
    writeln!(
        out,
        "method,step,t,energy,energy_error,momentum,action_drift{further}"
    )
}

pub fn write_run_row(
    out: &mut dyn Write,
    row: &RunRow,
    method: &Method,
    dim: usize,
) -> io::Result<()> {
    write!(out, "{},{}", method.id(), row.step)?;
    let first = [row.t, row.energy, row.energy_error, row.momentum[0]].map(Some);
    let further = row.momentum[1..dim].iter().copied().map(Some);
    for value in first.into_iter().chain([row.action_drift]).chain(further) {
        write!(out, ",{}", Cell(value))?;
    }
    writeln!(out)
}

pub fn write_state_header(out: &mut impl Write, dim: usize) -> io::Result<()> {
    writeln!(out, "method,{},u,v", AXES[..dim].join(","))
}

/// The rows of `--state`: one for each grid point, last axis fastest.
pub fn write_state(out: &mut impl Write, method: &Method, state: &State) -> io::Result<()> {
    let grid = state.grid();
    for (point, (u, v)) in state.u().into_iter().zip(state.v()).enumerate() {
        write!(out, "{}", method.id())?;
        for value in (0..grid.dim())
            .map(|axis| grid.coordinate(grid.index_along(axis, point)))
            .chain([u, v])
        {
            write!(out, ",{}", Cell(Some(value)))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// The table of `kgscope converge`.
pub fn write_convergence(out: &mut impl Write, result: &ConvergenceResult) -> io::Result<()> {
    writeln!(out, "method,h,steps,error,seconds,status")?;
    for series in &result.series {
        for point in &series.points {
            let status = status(point.stop);
            let [h, error, seconds] = [Some(point.h), point.error, point.seconds].map(Cell);
            writeln!(
                out,
                "{},{h},{},{error},{seconds},{status}",
                series.method.id(),
                point.steps
            )?;
        }
    }
    Ok(())
}

fn status(stop: Option<Stop>) -> &'static str {
    Fault::status(stop.map(Fault::Stopped))
}

/// The first line of the table of `kgscope sweep`, with the `names` of the settings that vary.
pub fn write_sweep_header(
    out: &mut impl Write,
    names: &[String],
    measures: &[Measure],
) -> io::Result<()> {
    let mut columns = vec!["method"];
    columns.extend(names.iter().map(String::as_str));
    columns.push("seed");
    columns.extend(measures.iter().map(|measure| measure.id()));
    writeln!(out, "{},status", columns.join(","))
}

/// Data that have no seed get the `usual` one, which changes nothing.
pub fn write_sweep_row(
    out: &mut impl Write,
    row: &SweepRow,
    measures: &[Measure],
    usual: u64,
) -> io::Result<()> {
    write!(out, "{}", row.method().id())?;
    row.values()
        .iter()
        .try_for_each(|&value| write!(out, ",{}", Cell(Some(value))))?;
    write!(out, ",{}", row.seed().unwrap_or(usual))?;
    measures
        .iter()
        .try_for_each(|&measure| write!(out, ",{}", Cell(row.get(measure))))?;
    writeln!(out, ",{}", row.status())
}

/// The table of `kgscope scan`.
pub fn write_scan(
    out: &mut impl Write,
    result: &ScanResult,
    with_forecast: bool,
) -> io::Result<()> {
    let further = if with_forecast {
        ",forecast_energy_error"
    } else {
        ""
    };
    writeln!(
        out,
        "method,h,max_energy_error,max_action_drift,status{further}"
    )?;
    for (method, samples) in result.request.methods.iter().zip(&result.samples) {
        for sample in samples {
            let [h, energy, actions] =
                [Some(sample.h), sample.energy_error, sample.action_drift].map(Cell);
            write!(
                out,
                "{},{h},{energy},{actions},{}",
                method.id(),
                status(sample.stop)
            )?;
            if with_forecast {
                write!(out, ",{}", Cell(sample.forecast))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

/// The table of `kgscope resonances`.
pub fn write_prediction(
    out: &mut impl Write,
    methods: &[Method],
    prediction: &Prediction,
) -> io::Result<()> {
    writeln!(out, "method,kind,modes,h_low,h_high,growth_rate")?;
    for (method, tongues) in methods.iter().zip(&prediction.tongues) {
        let mut row = |kind: &str, modes: &dyn Display, numbers: [Option<f64>; 3]| {
            let [low, high, rate] = numbers.map(Cell);
            writeln!(out, "{},{kind},{modes},{low},{high},{rate}", method.id())
        };
        for tongue in &tongues.list {
            row(
                "tongue",
                &tongue.mode,
                [tongue.low, tongue.high, tongue.rate].map(Some),
            )?;
        }
        if let Some(limit) = tongues.limit {
            row("tongue", &limit.mode, [Some(limit.h), None, None])?;
        }
        for (waves, kind) in prediction.waves.iter().zip(["three-wave", "four-wave"]) {
            for resonance in waves
                .list
                .iter()
                .filter(|resonance| tongues.limit.is_none_or(|limit| resonance.h < limit.h))
            {
                row(
                    kind,
                    resonance,
                    [Some(resonance.h), Some(resonance.h), None],
                )?;
            }
        }
    }
    Ok(())
}
