//! The LaTeX tables of `converge`, `sweep` and `properties`. Each is one `tabular` that needs no package.

mod table;
mod text;

use std::path::Path;

use itertools::Itertools;

use self::table::{Group, Table};
use self::text::{MISSING, escaped};
use crate::analysis::convergence::Series;
use crate::analysis::sweep::{Law, RunFault, Seeds};
use crate::figures::export::caption;
use crate::figures::text::sweep as sentences;
use crate::numerics::digits;
use crate::settings::Settings;
use crate::{ConvergenceResult, Measure, Method, RunStatus, StepRange, SweepRequest, SweepRow};

/// The most rows that a sweep's table may have. A `tabular` cannot break across pages.
pub const MAX_ROWS: usize = 200;

/// Whether the name of an output asks for LaTeX.
pub fn is_wanted(path: Option<&Path>) -> bool {
    (path.and_then(Path::extension)).is_some_and(|ending| ending.eq_ignore_ascii_case("tex"))
}

/// Returns the table of a study: for each method, the error at each step size and the order from the one before.
pub fn convergence(settings: &Settings, result: &ConvergenceResult) -> String {
    let fit_over = |method: &Method, steps: StepRange| {
        (result.order_fits(method).into_iter()).find(|fit| fit.steps == steps)
    };
    let limit = text::formula(digits::to_digits(result.resolving_step(), 2));
    let mut ranges = vec![
        (StepRange::Both, "fit, all $h$".to_string()),
        (StepRange::Long, format!("fit, $h>{limit}$")),
        (StepRange::Short, format!("fit, $h<{limit}$")),
    ];
    ranges.retain(|(steps, _)| {
        result
            .methods()
            .iter()
            .any(|method| fit_over(method, *steps).is_some())
    });
    let group = |series: &Series| {
        let orders = [None].into_iter().chain(result.local_orders(series));
        let rows = series.points.iter().zip(orders).map(|(point, order)| {
            let error = match point.error {
                None => text::status(point.run_status()),
                Some(error) if result.trusted_error(point).is_some() => text::scientific(error),
                Some(error) => format!("({})", text::scientific(error)),
            };
            vec![error, order.map_or(MISSING.into(), text::fixed)]
        });
        let fit = |(steps, _): &(StepRange, String)| {
            fit_over(&series.method, *steps)
                .map_or(MISSING.into(), |fit| text::fit(fit.order, fit.is_poor))
        };
        Group {
            title: escaped(series.method.name()),
            headings: vec!["error", "order"],
            rows: rows.collect(),
            feet: ranges.iter().map(fit).collect(),
        }
    };
    let table = Table {
        remarks: vec![
            caption::for_study(&[], settings, result),
            "An order is that between its row and the one above. The fits part at hωₘₐₓ = π, below which any data act as smooth.".into(),
            "An error in parentheses is left out of both, and a fit in parentheses is poor.".into(),
        ],
        label_headings: vec!["$h$".into()],
        labels: (result.request.h_list.iter()).map(|&h| vec![text::setting(h)]).collect(),
        foot_labels: ranges.iter().map(|(_, label)| label.clone()).collect(),
        groups: result.series.iter().map(group).collect(),
    };
    table.to_string()
}

/// Returns the table of a sweep, from all its `rows` in order. It has a column for each measure and method.
pub fn sweep(settings: &Settings, request: &SweepRequest, rows: &[SweepRow]) -> String {
    let (seeds, count) = (request.seeds as usize, request.point_count());
    let group = |(&measure, runs): (&Measure, &[SweepRow])| {
        let (mut law, mut cells) = (Law::default(), Vec::new());
        for runs in runs.chunks(seeds) {
            let mut seeds = Seeds::new(measure);
            for run in runs {
                seeds.add(run.outcome.reading(measure));
            }
            law.add(runs[0].values()[0], &seeds);
            cells.push(vec![sweep_cell(measure, &seeds)]);
        }
        Group {
            title: escaped(runs[0].method().name()),
            headings: vec![heading(measure)],
            rows: cells,
            feet: vec![
                (law.fit.slope()).map_or(MISSING.into(), |slope| text::fit(slope, !law.holds())),
            ],
        }
    };
    let mut remarks = vec![format!("{}.", caption::swept_problem(settings))];
    remarks.extend((request.measures.iter()).map(|&measure| {
        let title = sentences::title_for(request, measure);
        format!(
            "{title}. {}",
            sentences::explanation_of_a_table(request, measure)
        )
    }));
    let labels = |run: &SweepRow| run.values().iter().copied().map(text::setting).collect();
    let table = Table {
        remarks,
        label_headings: (request.axes.iter())
            .map(|(variable, _)| text::symbol(&variable.key().symbol()))
            .collect(),
        labels: rows.iter().step_by(seeds).take(count).map(labels).collect(),
        foot_labels: request
            .has_laws()
            .then(|| "slope".into())
            .into_iter()
            .collect(),
        groups: (request.measures.iter())
            .cartesian_product(rows.chunks(count * seeds))
            .map(group)
            .collect(),
    };
    table.to_string()
}

fn heading(measure: Measure) -> &'static str {
    match measure {
        Measure::MaxEnergyError => "energy error",
        Measure::MaxMomentumError => "momentum error",
        Measure::MaxActionDrift => "action drift",
        Measure::Error => "error",
        Measure::TotalError => "total error",
        Measure::Order => "order",
    }
}

/// Formats the mean over the `seeds`. If any run has no value it says why instead, since the mean of the others would
/// flatter the method.
fn sweep_cell(measure: Measure, seeds: &Seeds) -> String {
    match (seeds.worst.reading, seeds.mean()) {
        (_, Some(mean)) if seeds.are_all_valued() && measure == Measure::Order => text::fixed(mean),
        // One zero makes a geometric mean zero.
        (_, Some(_)) if seeds.are_all_valued() && seeds.range[0] <= measure.position(0.0) => {
            text::scientific(0.0)
        }
        (_, Some(mean)) if seeds.are_all_valued() => text::scientific(10_f64.powf(mean)),
        (Err(RunFault::PoorFit(order)), _) if seeds.count == 1 => text::fit(order, true),
        (Err(fault), _) => text::status(RunFault::status(Some(fault))),
        (Ok(Some(_)), _) => text::status(RunStatus::Diverged),
        (Ok(None), _) => MISSING.into(),
    }
}

/// Returns the table of the `methods`' measured properties.
pub fn properties(methods: &[Method]) -> String {
    let row = |method: &Method| {
        let properties = method.properties();
        let answer =
            |holds: Option<bool>| holds.map(|holds| if holds { "yes" } else { "no" }.into());
        let cells = [
            properties.order.map(|order| order.to_string()),
            answer(properties.is_symmetric),
            answer(properties.is_symplectic),
            properties.evaluations.map(|count| count.to_string()),
        ];
        cells.map(|cell| cell.unwrap_or(MISSING.into())).into()
    };
    let table = Table {
        remarks: vec!["The properties are measured on a small smooth problem. The evaluations are those of f or f′ in a step. A dash means that a property does not apply, or that its runs stopped.".into()],
        label_headings: vec!["method".into()],
        labels: methods.iter().map(|method| vec![escaped(method.name())]).collect(),
        foot_labels: Vec::new(),
        groups: vec![Group {
            title: String::new(),
            headings: vec!["order", "symmetric", "symplectic", "evaluations"],
            rows: methods.iter().map(row).collect(),
            feet: Vec::new(),
        }],
    };
    table.to_string()
}
