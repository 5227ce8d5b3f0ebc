//! The table of settings. A row is all that flags, scenes, fields and captions know of its setting.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use super::number::{real, whole};
use super::row::{Exact, FlagHelp, SettingRow, TextCodec, field, settings, value};
use super::values::{self, Data, count, step_size};
use super::vary::{self, Vary};
use super::{Scope, Syntax};
use crate::analysis::resonance::About;
use crate::analysis::scan::MAX_SCAN_POINTS;
use crate::analysis::sweep::MAX_RUNS;
use crate::numerics::formula::{Formula, Parameters};
use crate::{Boundary, Grid, Measure, Method, Nonlinearity, Recipe, Variable};

/// The default filters ψ₁ and φ of the custom method.
static FILTERS: LazyLock<[Formula; 2]> =
    LazyLock::new(|| ["sinc(ξ)", "cos(ξ/2)^2"].map(Formula::parse_built_in));

// Several settings are applied in the order of these rows, since named data bring settings of their own, setting f
// clears a typed potential, and setting a filter adds the method `custom`. The limits of the wide ranges keep
// products such as h³ and hω² clear of overflow.
settings! {
    Data(data: Data = Data::Rough(Recipe::Rough)) {
        name: "data", symbol: "data", scope: Scope::Problem,
        text: field!(data, values::DATA),
        flag: Some(FlagHelp { placeholder: "ID", help: "A recipe of rough data, or a named wave with the settings that suit it; see `kgscope list data`" }),
        label: "Data", tooltip: "Where the initial u and v come from.",
    }
    U0 {
        name: "u0", symbol: "u₀", scope: Scope::Problem,
        text: field!(data, values::initial::<0>()),
        flag: Some(FlagHelp { placeholder: "FORMULA", help: "The initial u, as a formula in x, y, z and the length L" }),
        label: "u₀ =", tooltip: "The initial u, in x, y, z and the length L. Any other letter but e gets a slider.",
    }
    V0 {
        name: "v0", symbol: "v₀", scope: Scope::Problem,
        text: field!(data, values::initial::<1>()),
        flag: Some(FlagHelp { placeholder: "FORMULA", help: "The initial v likewise; of the two, a missing one is 0" }),
        label: "v₀ =", tooltip: "The initial velocity, in x, y, z and the length L.",
    }
    F(f: Nonlinearity = Nonlinearity::default()) {
        name: "f", symbol: "f", scope: Scope::Problem,
        text: field!(f, values::FORCE),
        flag: Some(FlagHelp { placeholder: "ID|FORMULA", help: "The force: an id from `kgscope list f`, or a formula in u such as \"-sin(u) - a*sin(2u)\"" }),
        label: "f(u) =", tooltip: "A formula in u; Help lists the functions. Any other letter but e gets a slider.",
    }
    Potential {
        name: "potential", symbol: "U", scope: Scope::Problem,
        text: field!(f, values::POTENTIAL),
        flag: Some(FlagHelp { placeholder: "FORMULA", help: "The potential U(u), which is checked against f = −U′ [default: the one that is zero at its minimum nearest to u = 0]" }),
        label: "U(u) =", tooltip: "The potential in the energy. If you type it, it is checked against f = −U′.",
    }
    Psi(filters: [Formula; 2] = FILTERS.clone()) {
        name: "psi", symbol: "ψ₁", scope: Scope::Filters,
        text: field!(filters, values::filter::<0>()),
        flag: Some(FlagHelp { placeholder: "FORMULA", help: "The filter ψ₁ of the method `custom`, in xi; it adds that method [default: sinc(xi)]" }),
        label: "ψ₁(ξ) =", tooltip: "The filter of the force; type ξ as xi. Typing it starts the method.",
    }
    Phi {
        name: "phi", symbol: "φ", scope: Scope::Filters,
        text: field!(filters, values::filter::<1>()),
        flag: Some(FlagHelp { placeholder: "FORMULA", help: "Its filter φ [default: cos(xi/2)^2]" }),
        label: "φ(ξ) =", tooltip: "The filter of u inside f; type ξ as xi.",
    }
    Method(methods: Vec<Method> = vec![Method::SLR, Method::LR23]) {
        name: "method", symbol: "method", scope: Scope::Problem,
        text: TextCodec {
            read: |settings, text| values::methods(text, settings.every_method()).map(|all| settings.methods = all),
            write: |settings| settings.methods.iter().map(Method::id).collect::<Vec<_>>().join(","),
            syntax: Syntax::Ids,
        },
        flag: Some(FlagHelp { placeholder: "IDS", help: "Methods, separated by commas; see `kgscope list methods`" }),
        label: "All methods…", tooltip: "Choose among all the methods, and read each one's card.",
    }
    Theta(theta: f64 = 1.5) {
        name: "theta", symbol: "θ", scope: Scope::Recipe,
        text: value!(theta, real("θ", 0.0..=100.0)),
        flag: Some(FlagHelp { placeholder: "THETA", help: "Regularity θ of the data: the lower, the rougher" }),
        label: "θ  regularity", tooltip: "How smooth the initial wave is: the lower θ, the rougher.",
    }
    Seed(seed: u64 = 1) {
        name: "seed", symbol: "seed", scope: Scope::Recipe,
        text: value!(seed, whole("the seed", 0..=u64::MAX)),
        flag: Some(FlagHelp { placeholder: "SEED", help: "Seed of the recipe's draw" }),
        label: "Seed", tooltip: "The same seed always draws the same data.",
    }
    Amplitude(amplitude: f64 = 0.25) {
        name: "amplitude", symbol: "amplitude", scope: Scope::Recipe,
        text: value!(amplitude, real("the amplitude", 0.0..=1e12)),
        flag: Some(FlagHelp { placeholder: "A", help: "Size of the recipe's data: ‖u‖₁ = ‖v‖₀" }),
        label: "Amplitude", tooltip: "The size of the data: the H¹ norm of u and the L² norm of v.",
    }
    Rho(rho: f64 = 0.0) {
        name: "rho", symbol: "ρ", scope: Scope::Problem,
        text: value!(rho, real("ρ", 0.0..=1e12)),
        flag: Some(FlagHelp { placeholder: "RHO", help: "The coefficient ρ of the mass term" }),
        label: "ρ  mass term", tooltip: "The coefficient of u in the linear part, which is solved exactly.",
    }
    Shift(shift: Option<f64> = Some(0.0)) {
        name: "shift", symbol: "σ", scope: Scope::Problem,
        text: field!(shift, values::SHIFT),
        flag: Some(FlagHelp { placeholder: "S|auto", help: "Add σu to both sides, so that the methods solve more of the same equation exactly; auto is minus the mean of f′" }),
        label: "σ  shift",
        tooltip: "Adds σu to both sides. The equation stays the same, but the methods solve more of it exactly. Auto takes minus the mean of f′ over the wave, and at least −ρ.",
    }
    Dim(dim: usize = 1) {
        name: "dim", symbol: "d", scope: Scope::Problem,
        text: value!(dim, count("the dimension", 1..=3)),
        flag: Some(FlagHelp { placeholder: "D", help: "Dimension: 1, 2 or 3" }),
        label: "d  dimension", tooltip: "The number of space dimensions; changing it also picks an N that stays quick.",
    }
    N(n: usize = 128) {
        name: "n", symbol: "N", scope: Scope::Problem,
        text: value!(n, count("N", 4..=Grid::MAX_POINTS as u64)),
        flag: Some(FlagHelp { placeholder: "N", help: "Grid points on each axis, at least 4" }),
        label: "N  grid points", tooltip: "The number of points on each axis; you can type any N from 4 up.",
    }
    Length(length: f64 = TAU) {
        name: "length", symbol: "L", scope: Scope::Problem,
        text: field!(length, values::LENGTH),
        flag: Some(FlagHelp { placeholder: "L", help: "Length of each axis" }),
        label: "L  length", tooltip: "The length of the domain along each axis.",
    }
    Boundary(boundary: Boundary = Boundary::Periodic) {
        name: "boundary", symbol: "boundary", scope: Scope::Problem,
        text: field!(boundary, values::BOUNDARY),
        flag: Some(FlagHelp { placeholder: "periodic|fixed|free", help: "The ends of each axis: joined, held at u = 0, or with no slope" }),
        label: "Ends", tooltip: "The condition at both ends of each axis.",
    }
    H(h: f64 = 0.1) {
        name: "h", symbol: "h", scope: Scope::Run,
        text: value!(h, step_size()),
        flag: Some(FlagHelp { placeholder: "H", help: "Step size, used exactly as given" }),
        label: "h  step size", tooltip: "The time step, used exactly as given; type 1/128 or pi/10, or drag with Shift for fine steps.",
    }
    TEnd(t_end: f64 = 1e4) {
        name: "t_end", symbol: "T", scope: Scope::Run,
        text: value!(t_end, real("the end time", 0.0..=1e24)),
        flag: Some(FlagHelp { placeholder: "T", help: "The run ends at the first step at or past this time [default: 10000; 1 for errors and orders; 500 for the drifts of a scan or a sweep]" }),
        label: "End time", tooltip: "The run ends at the first step at or past this time.",
    }
    ReverseAt(turn: Option<f64> = None) {
        name: "reverse_at", symbol: "turn", scope: Scope::Run,
        text: field!(turn, values::TURN),
        flag: Some(FlagHelp { placeholder: "T", help: "Turn round at this time, and run back to t = 0" }),
        label: "", tooltip: "",
    }
    ConvergeTEnd(converge_t_end: f64 = 1.0) {
        name: "converge_t_end", symbol: "converge_t_end", scope: Scope::Convergence,
        text: value!(converge_t_end, real("the study's end time", 1e-12..=1e24)),
        flag: None,
        label: "Errors at t =", tooltip: "Each run ends at its first step at or past this time, and is compared with the reference there.",
    }
    HList(h_list: Vec<f64> = (2..=9).map(|power| 1.0 / f64::from(1 << power)).collect()) {
        name: "h_list", symbol: "h_list", scope: Scope::Convergence,
        text: field!(h_list, values::STEP_SIZES),
        flag: Some(FlagHelp { placeholder: "LIST", help: "The accuracy study's step sizes, separated by commas [default: 1/4,1/8,…,1/512]" }),
        label: "Step sizes", tooltip: "The step sizes of the study, separated by commas.",
    }
    Norm(norm: f64 = 1.0) {
        name: "norm", symbol: "norm", scope: Scope::Convergence,
        text: value!(norm, real("the norm's R", -4.0..=4.0)),
        flag: Some(FlagHelp { placeholder: "R", help: "Measure the error of u in H^R and that of v in H^(R−1)" }),
        label: "norm R",
        tooltip: "The error counts R derivatives of u and R − 1 of v. The paper has R = 1; in a weaker norm, rough data cost less order.",
    }
    ScanTEnd(scan_t_end: f64 = 500.0) {
        name: "scan_t_end", symbol: "scan_t_end", scope: Scope::Scan,
        text: value!(scan_t_end, real("the end time", 1e-12..=1e24)),
        flag: None,
        label: "up to t =", tooltip: "How long each run of the scan or the sweep is.",
    }
    HMin(h_min: f64 = 0.03) {
        name: "h_min", symbol: "h_min", scope: Scope::Range,
        text: value!(h_min, step_size()),
        flag: Some(FlagHelp { placeholder: "A", help: "The shortest step of the range" }),
        label: "h from", tooltip: "The shortest step of the scan.",
    }
    HMax(h_max: f64 = 0.25) {
        name: "h_max", symbol: "h_max", scope: Scope::Range,
        text: value!(h_max, step_size()),
        flag: Some(FlagHelp { placeholder: "B", help: "The longest step of the range" }),
        label: "to", tooltip: "The longest step of the scan.",
    }
    Points(points: usize = 400) {
        name: "points", symbol: "points", scope: Scope::Scan,
        text: value!(points, count("the number of points", 2..=MAX_SCAN_POINTS)),
        flag: Some(FlagHelp { placeholder: "P", help: "How many even steps a scan takes over the range, with both its ends" }),
        label: "points", tooltip: "The number of even steps; tongues and zooms add more.",
    }
    Vary(vary: Vec<Vary> = Vec::new()) {
        name: "vary", symbol: "vary", scope: Scope::Sweep,
        text: TextCodec {
            read: |settings, text| vary::read(text, &variable_rows()).map(|all| settings.vary = all),
            write: |settings| vary::write(&settings.vary),
            syntax: Syntax::Vary,
        },
        flag: Some(FlagHelp { placeholder: "KEY=VALUES", help: "A setting to vary; give it once or twice. KEY is h, theta, amplitude, n, rho, length, shift, t_end, or set.a for a parameter a. VALUES is a list, FROM:TO:POINTS or FROM:TO:POINTS:log" }),
        label: "vary", tooltip: "The setting that varies along this axis.",
    }
    Seeds(seeds: u64 = 1) {
        name: "seeds", symbol: "seeds", scope: Scope::Sweep,
        text: value!(seeds, whole("the number of seeds", 1..=MAX_RUNS)),
        flag: Some(FlagHelp { placeholder: "K", help: "Repeat each run of a sweep, or of a figure of a drift, for the seed and the K − 1 after it" }),
        label: "seeds", tooltip: "Each run is made for so many draws of the data: the seed, and those after it.",
    }
    Measure(measures: Vec<Measure> = vec![Measure::MaxEnergyError]) {
        name: "measure", symbol: "measure", scope: Scope::Sweep,
        text: field!(measures, values::MEASURES),
        flag: Some(FlagHelp { placeholder: "M,…", help: "What a sweep measures: max_energy_error, max_momentum_error, max_action_drift, error (of time stepping), order or total_error (with the grid's); a plot shows the first" }),
        label: "measure", tooltip: "What is measured of each run. The errors and the order are those of the Accuracy tab, which has their norm and step sizes.",
    }
    About(about: About = About::Wave) {
        name: "about", symbol: "about", scope: Scope::Prediction,
        text: field!(about, values::ABOUT),
        flag: Some(FlagHelp { placeholder: "wave|rest", help: "Predict with the mean of f′ over the wave, or with its value at rest" }),
        label: "Linearise about", tooltip: "",
    }
}

/// Every setting that a sweep can vary, except a formula's parameters.
pub const VARIABLES: [(Key, Variable); 8] = [
    (Key::H, Variable::H),
    (Key::Theta, Variable::Theta),
    (Key::Amplitude, Variable::Amplitude),
    (Key::N, Variable::N),
    (Key::Rho, Variable::Rho),
    (Key::Length, Variable::Length),
    (Key::Shift, Variable::Shift),
    (Key::TEnd, Variable::TEnd),
];

/// Returns each of the [`VARIABLES`] with its row in the table.
pub fn variable_rows() -> [(Variable, &'static SettingRow<Settings>); VARIABLES.len()] {
    VARIABLES.map(|(key, variable)| {
        (
            variable,
            key.row()
                .expect("only the parameters of formulas have no row"),
        )
    })
}
