//! Evaluates a function of one variable on a slice, one operation on a block of values at a time.
//! That way the interpreter is paid for once a block, and each loop vectorises.

use std::cell::RefCell;
use std::sync::OnceLock;

use pulp::{Arch, Simd, WithSimd};

use super::tape::{Node, Operator};
use super::{Patch, Tape};

/// The maximum number of values in a block. It is small enough that a short formula's registers stay in the L1 cache.
const MAX_BLOCK: usize = 256;
/// The total length of the registers, which is more than the longest formula has operations.
const SCRATCH_LENGTH: usize = 1 << 14;

thread_local! {
    /// The registers. They are thread-local since a step may not allocate, and clearing this much stack would cost more
    /// than a short formula does.
    static SCRATCH: RefCell<[f64; SCRATCH_LENGTH]> = const { RefCell::new([0.0; SCRATCH_LENGTH]) };
}

/// An argument at which a function has no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Undefined(pub f64);

/// One operation of a [`Program`].
#[derive(Clone, Copy, Debug)]
struct Instruction {
    /// The operation, with registers as its operands.
    node: Node,
    /// The register that receives the result.
    register: usize,
}

/// A function of one variable, compiled for evaluation on slices.
#[derive(Debug)]
pub struct Program {
    tape: Tape,
    /// One instruction for each node of the tape.
    steps: Vec<Instruction>,
    /// The length of a register.
    block: usize,
    /// The cached limit at 0, which a wave passes again and again.
    limit_at_zero: OnceLock<Option<f64>>,
    takes_limits: bool,
    /// The polynomial that replaces the formula near 0, if it cancels there.
    near_zero: Option<Patch>,
}

impl Program {
    /// Compiles the `tape`. Where the formula is undefined, the program gives its limit if it has one.
    pub fn new(tape: Tape) -> Self {
        Self {
            takes_limits: true,
            near_zero: Patch::at_zero(&tape),
            ..Self::without_limits(tape)
        }
    }

    /// Compiles the `tape` to a program that never takes limits. That suits a line through a function of several
    /// variables, whose limit along that line alone would mean nothing.
    pub fn without_limits(tape: Tape) -> Self {
        let mut last_use = vec![0; tape.len()];
        for (id, node) in tape.nodes.iter().enumerate() {
            node.operands().for_each(|operand| last_use[operand] = id);
        }
        let (mut steps, mut free, mut registers) = (Vec::<Instruction>::new(), Vec::new(), 0);
        for (id, node) in tape.nodes.iter().enumerate() {
            let register = free.pop().unwrap_or(registers);
            registers = registers.max(register + 1);
            steps.push(Instruction {
                node: node.map_operands(|operand| steps[operand].register),
                register,
            });
            for operand in node.operands().filter(|&operand| last_use[operand] == id) {
                if !free.contains(&steps[operand].register) {
                    free.push(steps[operand].register);
                }
            }
        }
        Self {
            tape,
            steps,
            block: (SCRATCH_LENGTH / registers).min(MAX_BLOCK),
            limit_at_zero: OnceLock::new(),
            takes_limits: false,
            near_zero: None,
        }
    }

    /// The limit at `u`, where the formula itself has no value.
    fn limit_at(&self, u: f64) -> Option<f64> {
        match u.abs() {
            _ if !self.takes_limits => None,
            // Powers of such a u underflow to 0.
            ..1e-60 if u == 0.0 || self.tape.at(1e-30 * u.signum()).is_finite() => {
                *self.limit_at_zero.get_or_init(|| self.tape.limit_at(0.0))
            }
            _ => self.tape.limit_at(u),
        }
    }

    pub fn tape(&self) -> &Tape {
        &self.tape
    }

    /// Puts limits in place of the missing `results`, up to the first argument that has none.
    #[cold]
    fn fill_gaps(&self, arguments: &[f64], results: &mut [f64]) -> Result<(), Undefined> {
        for (&u, result) in arguments.iter().zip(results) {
            if !result.is_finite() && self.tape.is_undefined_at(u) {
                *result = self.limit_at(u).ok_or(Undefined(u))?;
            }
        }
        Ok(())
    }

    /// Replaces each argument by the function's value, or else by its limit. Where it has neither, the result is not
    /// finite, and the first such argument is returned as the error.
    pub fn apply(&self, values: &mut [f64]) -> Result<(), Undefined> {
        SCRATCH.with_borrow_mut(|scratch| {
            Arch::new().dispatch(Evaluation {
                program: self,
                values,
                scratch,
            })
        })
    }
}

/// The SIMD kernel of [`Program::apply`].
struct Evaluation<'a> {
    program: &'a Program,
    values: &'a mut [f64],
    scratch: &'a mut [f64],
}

impl WithSimd for Evaluation<'_> {
    type Output = Result<(), Undefined>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let Program { steps, block, .. } = self.program;
        let mut outcome = Ok(());
        for values in self.values.chunks_mut(*block) {
            let length = values.len();
            for &Instruction { node, register } in steps {
                let (below, rest) = self.scratch.split_at_mut(register * block);
                let (out, above) = rest.split_at_mut(*block);
                let operand = |other: usize| match other.checked_sub(register + 1) {
                    None => &below[other * block..][..length],
                    Some(higher) => &above[higher * block..][..length],
                };
                execute(node, values, operand, &mut out[..length]);
            }
            let results = &mut self.scratch[steps[steps.len() - 1].register * block..][..length];
            if let Some(patch) = &self.program.near_zero {
                for (&u, result) in values
                    .iter()
                    .zip(&mut *results)
                    .filter(|(u, _)| patch.covers(**u))
                {
                    *result = patch.at(u);
                }
            }
            if outcome.is_ok() && !results.iter().fold(true, |all, y| all & y.is_finite()) {
                outcome = self.program.fill_gaps(values, results);
            }
            values.copy_from_slice(results);
        }
        outcome
    }
}

/// Computes one `node` for a block of `arguments`. `operand` returns the contents of a register.
#[inline(always)]
fn execute<'a>(
    node: Node,
    arguments: &[f64],
    operand: impl Fn(usize) -> &'a [f64],
    out: &mut [f64],
) {
    // Each use gets a loop of its own, with no branch in it.
    macro_rules! each {
        ($a:ident, $b:ident => $value:expr) => {
            for (out, (&$a, &$b)) in out.iter_mut().zip(operand($a).iter().zip(operand($b))) {
                *out = $value;
            }
        };
        ($a:ident => $value:expr) => {
            for (out, &$a) in out.iter_mut().zip(operand($a)) {
                *out = $value;
            }
        };
    }
    match node {
        Node::Number(bits) => out.fill(f64::from_bits(bits)),
        Node::Name(_) => out.copy_from_slice(arguments),
        Node::Negated(a) => each!(a => -a),
        Node::IntegerPower(a, 2) => each!(a => a.powi(2)),
        Node::IntegerPower(a, 3) => each!(a => a.powi(3)),
        Node::IntegerPower(a, power) => {
            out.copy_from_slice(operand(a));
            let size = power.unsigned_abs();
            for bit in (0..size.ilog2()).rev() {
                for out in &mut *out {
                    *out *= *out;
                }
                if size >> bit & 1 == 1 {
                    out.iter_mut()
                        .zip(operand(a))
                        .for_each(|(out, a)| *out *= a);
                }
            }
            if power < 0 {
                for out in out {
                    *out = out.recip();
                }
            }
        }
        Node::Call(function, a) => {
            out.copy_from_slice(operand(a));
            function.apply(out);
        }
        Node::Binary(Operator::Add, a, b) => each!(a, b => a + b),
        Node::Binary(Operator::Subtract, a, b) => each!(a, b => a - b),
        Node::Binary(Operator::Multiply, a, b) => each!(a, b => a * b),
        Node::Binary(Operator::Divide, a, b) => each!(a, b => a / b),
        Node::Binary(Operator::MaskedMultiply, a, b) => {
            each!(a, b => Operator::MaskedMultiply.evaluate(a, b))
        }
        Node::Binary(operator, a, b) => each!(a, b => operator.evaluate(a, b)),
    }
}
