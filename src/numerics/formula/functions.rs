//! The functions that a formula may use. A new one is a line here.

use std::f64::consts::PI;

use super::compounds::Compound;
use crate::numerics::simd::dispatch::wide;
use crate::numerics::simd::sine::{cos, sin};
use crate::numerics::sinc::{sinc, sinc_minus_cos_over_square};

/// A function of one argument, as an index into [`TABLE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function(usize);

struct Entry {
    /// The function's spellings, the usual one first.
    names: &'static [&'static str],
    /// The derivative, as a formula in u. It is empty for a function that a user cannot type.
    derivative: &'static str,
    /// Replaces each value of a slice by the function of it.
    apply: fn(&mut [f64]),
}

/// Turns a function of one number into a function that overwrites a slice.
macro_rules! each {
    ($function:expr) => {
        |values| values.iter_mut().for_each(|u| *u = $function(*u))
    };
}

#[rustfmt::skip]
static TABLE: [Entry; 38] = [
    Entry { names: &["sin"],                        derivative: "cos(u)",             apply: |u| bounded(sin, u) },
    Entry { names: &["cos"],                        derivative: "-sin(u)",            apply: |u| bounded(cos, u) },
    Entry { names: &["tan"],                        derivative: "1 + tan(u)^2",       apply: each!(f64::tan) },
    Entry { names: &["cot"],                        derivative: "-1 - cot(u)^2",      apply: each!(|u: f64| u.tan().recip()) },
    Entry { names: &["sec"],                        derivative: "sec(u) tan(u)",      apply: each!(|u: f64| u.cos().recip()) },
    Entry { names: &["csc"],                        derivative: "-csc(u) cot(u)",     apply: each!(|u: f64| u.sin().recip()) },
    Entry { names: &["sinpi"],                      derivative: "pi cospi(u)",        apply: each!(|u: f64| (PI * u).sin()) },
    Entry { names: &["cospi"],                      derivative: "-pi sinpi(u)",       apply: each!(|u: f64| (PI * u).cos()) },
    Entry { names: &["sinc"],                       derivative: "-j1(u)",             apply: each!(sinc) },
    Entry { names: &["sincpi"],                     derivative: "-pi j1(pi u)",       apply: each!(|u: f64| sinc(PI * u)) },
    Entry { names: &["arcsin", "asin"],             derivative: "1/sqrt(1 - u^2)",    apply: each!(f64::asin) },
    Entry { names: &["arccos", "acos"],             derivative: "-1/sqrt(1 - u^2)",   apply: each!(f64::acos) },
    Entry { names: &["arctan", "atan"],             derivative: "1/(1 + u^2)",        apply: each!(f64::atan) },
    Entry { names: &["sinh"],                       derivative: "cosh(u)",            apply: each!(f64::sinh) },
    Entry { names: &["cosh"],                       derivative: "sinh(u)",            apply: each!(f64::cosh) },
    Entry { names: &["tanh"],                       derivative: "sech(u)^2",          apply: each!(f64::tanh) },
    Entry { names: &["sech"],                       derivative: "-sech(u) tanh(u)",   apply: each!(|u: f64| u.cosh().recip()) },
    Entry { names: &["coth"],                       derivative: "-csch(u)^2",         apply: each!(|u: f64| u.tanh().recip()) },
    Entry { names: &["csch"],                       derivative: "-csch(u) coth(u)",   apply: each!(|u: f64| u.sinh().recip()) },
    Entry { names: &["arsinh", "asinh", "arcsinh"], derivative: "1/sqrt(u^2 + 1)",    apply: each!(f64::asinh) },
    Entry { names: &["arcosh", "acosh", "arccosh"], derivative: "1/sqrt(u^2 - 1)",    apply: each!(f64::acosh) },
    Entry { names: &["artanh", "atanh", "arctanh"], derivative: "1/(1 - u^2)",        apply: each!(f64::atanh) },
    Entry { names: &["exp"],                        derivative: "exp(u)",             apply: each!(f64::exp) },
    Entry { names: &["exp2"],                       derivative: "log(2) exp2(u)",     apply: each!(f64::exp2) },
    Entry { names: &["expm1"],                      derivative: "exp(u)",             apply: each!(f64::exp_m1) },
    Entry { names: &["log", "ln"],                  derivative: "1/u",                apply: each!(f64::ln) },
    Entry { names: &["log1p"],                      derivative: "1/(1 + u)",          apply: each!(f64::ln_1p) },
    Entry { names: &["log2"],                       derivative: "1/(log(2) u)",       apply: each!(f64::log2) },
    Entry { names: &["log10"],                      derivative: "1/(log(10) u)",      apply: each!(f64::log10) },
    Entry { names: &["sqrt"],                       derivative: "0.5/sqrt(u)",        apply: each!(f64::sqrt) },
    Entry { names: &["cbrt"],                       derivative: "1/(3 cbrt(u)^2)",    apply: each!(f64::cbrt) },
    Entry { names: &["abs", "fabs", "absolute"],    derivative: "sign(u)",            apply: each!(f64::abs) },
    Entry { names: &["square", "abs2"],             derivative: "2u",                 apply: each!(|u: f64| u * u) },
    Entry { names: &["sign", "sgn"],                derivative: "0",                  apply: each!(sign) },
    Entry { names: &["step", "heaviside"],          derivative: "0",                  apply: each!(|u| f64::midpoint(1.0, sign(u))) },
    Entry { names: &["floor"],                      derivative: "0",                  apply: each!(f64::floor) },
    Entry { names: &["ceil"],                       derivative: "0",                  apply: each!(f64::ceil) },
    // Only sinc's derivative, which is never differentiated again, uses this.
    Entry { names: &["j1"],                         derivative: "",                   apply: each!(spherical_bessel) },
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
    offered().map(|entry| entry.names[0])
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
fn offered() -> impl Iterator<Item = &'static Entry> {
    TABLE.iter().filter(|entry| !entry.derivative.is_empty())
}

impl Function {
    /// Every spelling that a user may type.
    pub fn spellings() -> impl Iterator<Item = &'static str> {
        let plain = offered().map(|entry| entry.names);
        plain.chain(Compound::offered()).flatten().copied()
    }

    pub fn named(name: &str) -> Option<Self> {
        TABLE
            .iter()
            .position(|entry| entry.names.contains(&name))
            .map(Self)
    }

    pub fn name(self) -> &'static str {
        TABLE[self.0].names[0]
    }

    /// Returns the derivative, as a formula in u.
    pub fn derivative(self) -> &'static str {
        TABLE[self.0].derivative
    }

    pub fn apply(self, values: &mut [f64]) {
        (TABLE[self.0].apply)(values);
    }

    pub fn at(self, u: f64) -> f64 {
        let mut value = [u];
        self.apply(&mut value);
        value[0]
    }
}

/// Returns the words that mean something in every formula: the functions, and the constants.
pub fn known_words() -> impl Iterator<Item = &'static str> {
    Function::spellings().chain(["pi", "π", "ℯ", "and"])
}

/// Whether a `word` is one of the [`known_words`] in any letter case, or e.
pub fn is_a_known_word(word: &str) -> bool {
    word == "e" || known_words().any(|known| known.eq_ignore_ascii_case(word))
}
