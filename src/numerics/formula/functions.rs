//! The functions that a formula may use. A new one is a line here.

use std::f64::consts::PI;

use super::compounds::Compound;
use crate::numerics::simd::dispatch::wide;
use crate::numerics::simd::sine::{cos, sin};
use crate::numerics::sinc::{sinc, sinc_minus_cos_over_square};

/// A function of one argument, as an index into [`TABLE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Function(usize);

type FunctionEntry = (&'static [&'static str], &'static str, fn(&mut [f64]));

/// Turns a function of one number into a function that overwrites a slice.
macro_rules! each {
    ($function:expr) => {
        |values| values.iter_mut().for_each(|u| *u = $function(*u))
    };
}

#[rustfmt::skip]
static TABLE: [FunctionEntry; 38] = [
    (&["sin"],                        "cos(u)",             |u| bounded(sin, u)),
    (&["cos"],                        "-sin(u)",            |u| bounded(cos, u)),
    (&["tan"],                        "1 + tan(u)^2",       each!(f64::tan)),
    (&["cot"],                        "-1 - cot(u)^2",      each!(|u: f64| u.tan().recip())),
    (&["sec"],                        "sec(u) tan(u)",      each!(|u: f64| u.cos().recip())),
    (&["csc"],                        "-csc(u) cot(u)",     each!(|u: f64| u.sin().recip())),
    (&["sinpi"],                      "pi cospi(u)",        each!(|u: f64| (PI * u).sin())),
    (&["cospi"],                      "-pi sinpi(u)",       each!(|u: f64| (PI * u).cos())),
    (&["sinc"],                       "-j1(u)",             each!(sinc)),
    (&["sincpi"],                     "-pi j1(pi u)",       each!(|u: f64| sinc(PI * u))),
    (&["arcsin", "asin"],             "1/sqrt(1 - u^2)",    each!(f64::asin)),
    (&["arccos", "acos"],             "-1/sqrt(1 - u^2)",   each!(f64::acos)),
    (&["arctan", "atan"],             "1/(1 + u^2)",        each!(f64::atan)),
    (&["sinh"],                       "cosh(u)",            each!(f64::sinh)),
    (&["cosh"],                       "sinh(u)",            each!(f64::cosh)),
    (&["tanh"],                       "sech(u)^2",          each!(f64::tanh)),
    (&["sech"],                       "-sech(u) tanh(u)",   each!(|u: f64| u.cosh().recip())),
    (&["coth"],                       "-csch(u)^2",         each!(|u: f64| u.tanh().recip())),
    (&["csch"],                       "-csch(u) coth(u)",   each!(|u: f64| u.sinh().recip())),
    (&["arsinh", "asinh", "arcsinh"], "1/sqrt(u^2 + 1)",    each!(f64::asinh)),
    (&["arcosh", "acosh", "arccosh"], "1/sqrt(u^2 - 1)",    each!(f64::acosh)),
    (&["artanh", "atanh", "arctanh"], "1/(1 - u^2)",        each!(f64::atanh)),
    (&["exp"],                        "exp(u)",             each!(f64::exp)),
    (&["exp2"],                       "log(2) exp2(u)",     each!(f64::exp2)),
    (&["expm1"],                      "exp(u)",             each!(f64::exp_m1)),
    (&["log", "ln"],                  "1/u",                each!(f64::ln)),
    (&["log1p"],                      "1/(1 + u)",          each!(f64::ln_1p)),
    (&["log2"],                       "1/(log(2) u)",       each!(f64::log2)),
    (&["log10"],                      "1/(log(10) u)",      each!(f64::log10)),
    (&["sqrt"],                       "0.5/sqrt(u)",        each!(f64::sqrt)),
    (&["cbrt"],                       "1/(3 cbrt(u)^2)",    each!(f64::cbrt)),
    (&["abs", "fabs", "absolute"],    "sign(u)",            each!(f64::abs)),
    (&["square", "abs2"],             "2u",                 each!(|u: f64| u * u)),
    (&["sign", "sgn"],                "0",                  each!(sign)),
    (&["step", "heaviside"],          "0",                  each!(|u| f64::midpoint(1.0, sign(u)))),
    (&["floor"],                      "0",                  each!(f64::floor)),
    (&["ceil"],                       "0",                  each!(f64::ceil)),
    // Only sinc's derivative, which is never differentiated again, uses this.
    (&["j1"],                         "",                   each!(spherical_bessel)),
];

fn sign(u: f64) -> f64 {
    if u == 0.0 { 0.0 } else { u.signum() }
}

/// Applies a SIMD sine or cosine, and clamps the results to [−1, 1]. They can pass 1 by an ulp, which would take
/// `sqrt(1 - cos(u))` out of its domain.
fn bounded(function: fn(&mut [f64]), values: &mut [f64]) {
    function(values);
    wide!(for value in values {
        *value = value.clamp(-1.0, 1.0);
    });
}

/// j₁(u) = (sinc u − cos u)/u.
fn spherical_bessel(u: f64) -> f64 {
    u * sinc_minus_cos_over_square(u)
}

/// The first name of each function of one argument.
#[cfg(feature = "cli")]
pub fn function_names() -> impl Iterator<Item = &'static str> {
    offered().map(|(names, ..)| names[0])
}

/// All functions for the help, those of several arguments with their arguments.
#[cfg(feature = "cli")]
pub fn function_list() -> Vec<String> {
    function_names()
        .map(String::from)
        .chain(Compound::usages())
        .collect()
}

/// Returns the entries of the functions that a user may type.
fn offered() -> impl Iterator<Item = &'static FunctionEntry> {
    TABLE.iter().filter(|(_, slope, _)| !slope.is_empty())
}

impl Function {
    /// Every spelling that a user may type.
    pub fn spellings() -> impl Iterator<Item = &'static str> {
        let plain = offered().map(|&(names, ..)| names);
        plain.chain(Compound::offered()).flatten().copied()
    }

    pub fn named(name: &str) -> Option<Self> {
        TABLE
            .iter()
            .position(|(names, ..)| names.contains(&name))
            .map(Self)
    }

    pub fn name(self) -> &'static str {
        TABLE[self.0].0[0]
    }

    /// Returns the derivative, as a formula in u.
    pub fn derivative(self) -> &'static str {
        TABLE[self.0].1
    }

    pub fn apply(self, values: &mut [f64]) {
        TABLE[self.0].2(values);
    }

    pub fn at(self, u: f64) -> f64 {
        let mut value = [u];
        self.apply(&mut value);
        value[0]
    }
}
