//! A scheme may come in a stranger's link, so its size and its work are limited. docs/schemes.md lists the limits.

pub const MAX_CHARACTERS: usize = 10_000;
pub const MAX_LINE_LENGTH: usize = 500;
pub const MAX_PARAMETERS: usize = 8;
/// The largest count of a `repeat`.
pub const MAX_COUNT: usize = 100;
/// The deepest nesting of loops.
pub const MAX_DEPTH: usize = 4;
/// The most lines that a step may execute, with counted loops and called methods written out.
pub const MAX_STATEMENTS: usize = 2000;
/// The most arithmetic operations in all the coefficients together.
pub const MAX_NODES: usize = 5000;
/// The most evaluations of f or f′ in a step, with one round of each `repeat until converged`.
pub const MAX_EVALUATIONS: usize = 128;
/// The most distinct coefficients, each of which is a table as large as a field.
pub const MAX_TABLES: usize = 512;
/// The most fields that a step may hold at one time.
pub const MAX_REGISTERS: usize = 48;
/// The most rounds of one `repeat until converged`.
pub const MAX_ROUNDS: usize = 200;
/// The most work that the further rounds of a step may do, in evaluations of f.
pub const MAX_WORK: f64 = 2000.0;
/// The most operations that are examined for a limit at ξ = 0, and the most others that each may depend on.
pub const MAX_SINGULARITIES: usize = 64;
pub const MAX_SINGULAR_LENGTH: usize = 200;
