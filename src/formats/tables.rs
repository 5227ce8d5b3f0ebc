//! The CSV tables that commands write. Scripts rely on their columns, which must stay as they are.

use std::fmt::{self, Display};
use std::io::{self, Write};

use itertools::Itertools;

use crate::analysis::resonance::Prediction;
use crate::numerics::{AXES, digits};
use crate::{
    ConvergenceResult, Measure, Method, RunRequest, RunRow, ScanResult, State, SweepRequest,
    SweepRow,
};

/// A cell that shows a number with enough digits to read back exactly. It is empty for a missing or non-finite one.
struct NumberCell(Option<f64>);

impl Display for NumberCell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .filter(|value| value.is_finite())
            .map_or(Ok(()), |value| formatter.write_str(&digits::exact(value)))
    }
}

/// Formats the values as cells with commas between them.
fn cells(values: impl IntoIterator<Item = impl Into<Option<f64>>>) -> impl Display {
    values
        .into_iter()
        .map(|value| NumberCell(value.into()))
        .format(",")
}

/// Writes the header of the table of `kgscope run`.
pub fn write_run_header(out: &mut impl Write, request: &RunRequest) -> io::Result<()> {
    let further = [",momentum_y", ",momentum_z"][..request.problem.grid().dim() - 1].concat();
    let error = if request.measures_error { ",error" } else { "" };
    writeln!(
        out,
        "method,step,t,energy,energy_error,momentum,action_drift{further}{error}"
    )
}

pub fn write_run_row(
    out: &mut dyn Write,
    row: &RunRow,
    method: &Method,
    request: &RunRequest,
) -> io::Result<()> {
    let first = [row.t, row.energy, row.energy_error, row.momentum[0]].map(Some);
    let further = row.momentum[1..request.problem.grid().dim()]
        .iter()
        .copied()
        .map(Some)
        .chain(request.measures_error.then_some(row.error));
    let values = cells(first.into_iter().chain([row.action_drift]).chain(further));
    writeln!(out, "{},{},{values}", method.id(), row.step)
}

/// Writes the table of `--state`: for each method, a row for each grid point, last axis fastest.
pub fn write_states(
    out: &mut impl Write,
    dim: usize,
    states: &[(&Method, &State)],
) -> io::Result<()> {
    writeln!(out, "method,{},u,v", AXES[..dim].join(","))?;
    for (method, state) in states {
        let grid = state.grid();
        for (point, (u, v)) in state.u().into_iter().zip(state.v()).enumerate() {
            let place = (0..dim).map(|axis| grid.coordinate(grid.index_along(axis, point)));
            writeln!(out, "{},{}", method.id(), cells(place.chain([u, v])))?;
        }
    }
    Ok(())
}

/// Writes the measured properties of the `methods`. One that does not apply, or whose runs failed, is left empty.
#[cfg(not(target_family = "wasm"))]
pub fn write_properties(out: &mut impl Write, methods: &[Method]) -> io::Result<()> {
    writeln!(out, "method,order,symmetric,symplectic,evaluations")?;
    for method in methods {
        let properties = method.properties();
        let [symmetric, symplectic] = [properties.is_symmetric, properties.is_symplectic]
            .map(|holds| holds.map_or("", |holds| if holds { "yes" } else { "no" }));
        let order = properties
            .order
            .map(|order| order.to_string())
            .unwrap_or_default();
        let count = properties
            .evaluations
            .map(|count| count.to_string())
            .unwrap_or_default();
        writeln!(
            out,
            "{},{order},{symmetric},{symplectic},{count}",
            method.id()
        )?;
    }
    Ok(())
}

/// Writes the table of `kgscope converge`.
pub fn write_convergence(out: &mut impl Write, result: &ConvergenceResult) -> io::Result<()> {
    writeln!(out, "method,h,steps,error,seconds,status")?;
    for series in &result.series {
        for point in &series.points {
            let status = point.run_status();
            let [h, error, seconds] = [Some(point.h), point.error, point.seconds].map(NumberCell);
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

/// Writes the header of the table of `kgscope sweep`.
pub fn write_sweep_header(out: &mut impl Write, request: &SweepRequest) -> io::Result<()> {
    let varied = request
        .axes
        .iter()
        .map(|(variable, _)| variable.name())
        .format(",");
    let measures = request
        .measures
        .iter()
        .map(|measure| measure.id())
        .format(",");
    writeln!(out, "method,{varied},seed,{measures},status")
}

/// Writes a row of the table of `kgscope sweep`. Data that have no seed are listed with the default one, which does not
/// affect them.
pub fn write_sweep_row(
    out: &mut impl Write,
    row: &SweepRow,
    measures: &[Measure],
    default_seed: u64,
) -> io::Result<()> {
    writeln!(
        out,
        "{},{},{},{},{}",
        row.method().id(),
        cells(row.values().iter().copied()),
        row.seed().unwrap_or(default_seed),
        cells(measures.iter().map(|&measure| row.get(measure))),
        row.status()
    )
}

/// Writes the table of `kgscope scan`.
pub fn write_scan(out: &mut impl Write, result: &ScanResult) -> io::Result<()> {
    let with_forecast = result.request.with_forecast;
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
            let values = cells([Some(sample.h), sample.energy_error, sample.action_drift]);
            write!(out, "{},{values},{}", method.id(), sample.run_status())?;
            if with_forecast {
                write!(out, ",{}", NumberCell(sample.forecast))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

/// Writes the table of `kgscope resonances`.
pub fn write_prediction(
    out: &mut impl Write,
    methods: &[Method],
    prediction: &Prediction,
) -> io::Result<()> {
    writeln!(out, "method,kind,modes,h_low,h_high,growth_rate")?;
    for (method, tongues) in methods.iter().zip(&prediction.tongues) {
        let mut row = |kind: &str, modes: &dyn Display, numbers: [Option<f64>; 3]| {
            writeln!(out, "{},{kind},{modes},{}", method.id(), cells(numbers))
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
        for (waves, kind) in [
            (&prediction.waves.three, "three-wave"),
            (&prediction.waves.four, "four-wave"),
        ] {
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
