//! Runs a program on one mode under the force f = λu, which gives the step's matrix.

use super::coefficients::AtStep;
use super::number::Number;
use super::program::{Change, ForceAt, Program, Registers, Slot, Term};

/// Each register holds a field's derivatives with respect to the `K` inputs.
struct OneMode<'a, T, const K: usize> {
    coefficients: &'a AtStep<'a, T>,
    lambda: T,
    registers: Vec<[T; K]>,
}

impl<T: Number, const K: usize> Registers for OneMode<'_, T, K> {
    fn sum(&mut self, to: Slot, terms: &[Term]) {
        let mut sum = [T::from(0.0); K];
        for term in terms {
            let weight = self.coefficients.weight(term.weight);
            for (sum, &value) in sum.iter_mut().zip(&self.registers[term.of]) {
                // Most are 0, and a product in double precision is costly.
                if value.rounded() != 0.0 {
                    *sum = *sum + weight * value;
                }
            }
        }
        self.registers[to] = sum;
    }

    fn force(&mut self, to: Slot, u: Slot, _: ForceAt) {
        self.registers[to] = self.registers[u].map(|value| self.lambda * value);
    }

    fn rate(&mut self, to: Slot, force_to: Option<Slot>, u: Slot, v: Slot) {
        self.force(to, v, ForceAt::Elsewhere);
        if let Some(to) = force_to {
            self.force(to, u, ForceAt::Elsewhere);
        }
    }

    fn swap(&mut self, one: Slot, other: Slot) {
        self.registers.swap(one, other);
    }

    fn change(&self, old: Slot, new: Slot) -> Change {
        let pairs = || self.registers[old].iter().zip(self.registers[new]);
        Change {
            change: pairs().map(|(&old, new)| (new - old).rounded().abs()).sum(),
            size: pairs().map(|(_, new)| new.rounded().abs()).sum(),
        }
    }
}

/// Returns the rows of `q_new` and `p_new` in the first `K` of q, p, `q_old` and `p_old`. They are NaN if an iteration
/// does not converge.
pub fn rows<T: Number, const K: usize>(
    program: &Program,
    coefficients: &AtStep<T>,
    lambda: f64,
) -> [[T; K]; 2] {
    let unit = |register| std::array::from_fn(|input| f64::from(input == register).into());
    let mut mode = OneMode {
        coefficients,
        lambda: lambda.into(),
        registers: (0..program.registers).map(unit).collect(),
    };
    program.prime(&mut mode);
    match program.step(&mut mode) {
        Ok(()) => [mode.registers[0], mode.registers[1]],
        Err(_) => [[f64::NAN.into(); K]; 2],
    }
}
