//! Steps a method by the program that is compiled from its text.

use std::mem;

use super::prelude::*;
use crate::numerics::scheme::{Buffer, Fields, Scheme};

#[derive(Clone)]
pub struct FromText {
    scheme: Scheme,
    equation: Equation,
    h: f64,
    /// Between steps the state holds q and p, and their two registers are empty.
    fields: Fields,
    /// The stepper of a two-step method's first step, until that is taken.
    start: Option<Box<Self>>,
    is_primed: bool,
}

impl FromText {
    pub fn new(scheme: &Scheme, equation: &Equation, h: f64) -> Self {
        let mut fields = Scheme::fields(&[(scheme, equation, h)]);
        fields.registers[..2].fill_with(Buffer::default);
        Self {
            start: scheme
                .start()
                .map(|start| Box::new(Self::new(start, equation, h))),
            scheme: scheme.clone(),
            equation: equation.clone(),
            h,
            fields,
            is_primed: false,
        }
    }

    fn set_earlier_level(&mut self, state: &State) {
        self.fields.registers[2].copy_from_slice(&state.q);
        self.fields.registers[3].copy_from_slice(&state.p);
    }

    /// Moves the state into the registers, or back out of them.
    fn exchange(&mut self, state: &mut State) {
        mem::swap(&mut self.fields.registers[0], &mut state.q);
        mem::swap(&mut self.fields.registers[1], &mut state.p);
    }
}

impl Stepper for FromText {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        if !self.is_primed {
            if self
                .fields
                .tables
                .iter()
                .flatten()
                .any(|weight| !weight.is_finite())
            {
                return Err(Stop::CoefficientUndefined);
            }
            if let Some(mut start) = self.start.take() {
                self.set_earlier_level(state);
                return start.step(state, force);
            }
        }
        self.exchange(state);
        let (program, registers) = (self.scheme.program(), &mut (&mut self.fields, force));
        if !mem::replace(&mut self.is_primed, true) {
            program.prime(registers);
        }
        let outcome = program.step(registers);
        self.exchange(state);
        outcome
    }

    fn reversed(&self, state: &State, force: &mut Force) -> Option<Box<dyn Stepper>> {
        self.scheme.start()?;
        let mut next = state.clone();
        self.clone().step(&mut next, force).ok()?;
        let mut back = Self {
            start: None,
            ..Self::new(&self.scheme, &self.equation, -self.h)
        };
        back.set_earlier_level(&next);
        Some(Box::new(back))
    }
}
