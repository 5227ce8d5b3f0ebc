//! Turns the graph of a step into a program: it drops and merges operations, and gives the fields their registers.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::graph::{Field, Graph, INPUTS};
use super::program::{ForceAt, Op, Program, Slot};
use crate::numerics::formula::{Id, Operator};

/// A field that one step hands to the next.
struct Handover {
    /// Its slot in the step that computes it.
    from: Slot,
    /// Its slot in the next step.
    to: Slot,
}

/// Returns the program that computes the `results`, and the coefficient of each of its tables.
pub fn schedule(graph: &mut Graph, results: &[Field; 2], is_two_step: bool) -> (Program, Vec<Id>) {
    let levels = if is_two_step { INPUTS } else { 2 };
    let handovers = handovers(graph, results, levels);
    let (inputs, outputs): (Vec<Slot>, Vec<Slot>) =
        handovers.iter().map(|each| (each.to, each.from)).unzip();

    let is_no_loop = |op: &&Op| !op.writes().is_empty();
    let unrolled = graph.ops.iter().filter(is_no_loop).cloned().collect_vec();
    let mut prologue = needed(&unrolled, &inputs[levels..], &[]);
    let mut step = needed(&graph.ops, &outputs, &inputs);
    hoist(&mut step);
    merge_evaluations(&mut step);
    mark_a_force_at_a_state(&mut step, outputs[0]);

    let (_, in_the_prologue) = allocate(&mut prologue, &inputs, &inputs);
    let (mut places, in_the_step) = allocate(&mut step, &inputs, &outputs);
    let mut swaps = Vec::new();
    for register in 0..places.len() {
        let place = places[register];
        if place != register {
            swaps.push([register, place]);
            // What was in this register has moved.
            places
                .iter_mut()
                .filter(|other| **other == register)
                .for_each(|other| *other = place);
        }
    }
    let coefficients = number_the_tables(prologue.iter_mut().chain(&mut step));
    let program = Program {
        prologue,
        step,
        swaps,
        registers: in_the_prologue.max(in_the_step),
        tables: coefficients.len(),
    };
    (program, coefficients)
}

/// Lists what a step hands to the next: the time `levels`, and each evaluation that the next step would repeat, as it
/// would repeat `g(q_new)` in g(q).
fn handovers(graph: &mut Graph, results: &[Field; 2], levels: usize) -> Vec<Handover> {
    let mut handovers: Vec<Handover> = Vec::new();
    for (to, result) in results.iter().enumerate() {
        let slot = graph.store(result);
        // A register can be handed over only once.
        let is_shared = slot < INPUTS
            || graph.evaluations.iter().any(|&(_, other)| other == slot)
            || handovers.iter().any(|other| other.from == slot);
        handovers.push(Handover {
            from: if is_shared { graph.copy(result) } else { slot },
            to,
        });
    }
    let live = needed(&graph.ops, &[handovers[0].from, handovers[1].from], &[]);
    let is_live = |slot: Slot| live.iter().any(|op| op.writes().contains(&slot));
    handovers.extend((2..levels).map(|to| Handover { from: to - 2, to }));

    let next_inputs = [
        results[0].clone(),
        results[1].clone(),
        graph.field(0),
        graph.field(1),
    ];
    for (arguments, to) in graph.evaluations.clone() {
        let a_step_later = |argument: &Field| {
            argument.0.iter().try_fold(Field::default(), |sum, term| {
                let term =
                    graph.product(term.weight, Operator::Multiply, next_inputs.get(term.of)?);
                Some(graph.sum(&sum, &term))
            })
        };
        if let Some(later) = arguments
            .iter()
            .map(a_step_later)
            .collect::<Option<Vec<_>>>()
            && let Some(from) = graph.evaluation(&later)
            && is_live(to)
            && is_live(from)
            && handovers.iter().all(|other| other.from != from)
        {
            handovers.push(Handover { from, to });
        }
    }
    handovers
}

/// Returns those of the `ops` that the `wanted` slots depend on, if the `given` slots need no computing. Iterations are
/// always kept.
fn needed(ops: &[Op], wanted: &[Slot], given: &[Slot]) -> Vec<Op> {
    let mut wanted: HashSet<Slot> = wanted.iter().copied().collect();
    let mut kept = Vec::new();
    for op in ops.iter().rev() {
        if op
            .writes()
            .first()
            .is_none_or(|slot| wanted.contains(slot) && !given.contains(slot))
        {
            wanted.extend(op.reads());
            kept.push(op.clone());
        }
    }
    kept.reverse();
    kept
}

/// Moves what is the same in every round of an iteration to before it.
fn hoist(ops: &mut [Op]) {
    let mut begin = 0;
    for end in 0..ops.len() {
        match &ops[end] {
            Op::Begin => begin = end,
            repeat @ Op::Repeat(_) => {
                let mut changing: HashSet<Slot> = repeat.reads().into_iter().collect();
                for index in begin + 1..end {
                    let op = &ops[index];
                    if op
                        .reads()
                        .iter()
                        .chain(&op.writes())
                        .any(|slot| changing.contains(slot))
                    {
                        changing.extend(op.writes());
                    } else {
                        ops[begin..=index].rotate_right(1);
                        begin += 1;
                    }
                }
            }
            _ => {}
        }
    }
}

/// Lets each dg(u, v) give g(u) as well, unless that is needed earlier or in another round.
fn merge_evaluations(ops: &mut Vec<Op>) {
    let mut index = 0;
    while index < ops.len() {
        if let Op::Force { to, u, .. } = ops[index] {
            let is_passed = |op: &Op| !op.writes().is_empty() && !op.reads().contains(&to);
            let first = ops[..index]
                .iter()
                .rposition(|op| !is_passed(op))
                .map_or(0, |at| at + 1);
            let mut near = ops[first..].iter_mut().take_while(|op| is_passed(op));
            let vacant = near.find_map(|op| match op {
                Op::Rate {
                    force_to: vacant @ None,
                    u: other,
                    ..
                } if *other == u => Some(vacant),
                _ => None,
            });
            if let Some(vacant) = vacant {
                *vacant = Some(to);
                ops.remove(index);
                continue;
            }
        }
        index += 1;
    }
}

/// Marks the first evaluation of g at q or at `q_new`, if there is one.
fn mark_a_force_at_a_state(ops: &mut [Op], q_new: Slot) {
    for op in ops {
        if let Op::Force { u, at, .. } = op
            && [0, q_new].contains(u)
        {
            *at = if *u == 0 {
                ForceAt::Start
            } else {
                ForceAt::End
            };
            return;
        }
    }
}

/// Replaces the slots of the `ops` by registers, of which the `inputs` get the first. No operation writes a register
/// that it reads. Returns the registers of the `outputs`, and the number of registers.
fn allocate(ops: &mut [Op], inputs: &[Slot], outputs: &[Slot]) -> (Vec<Slot>, usize) {
    let mut last_use: HashMap<Slot, usize> = HashMap::new();
    let mut begin = 0;
    for (index, op) in ops.iter().enumerate() {
        last_use.extend(op.reads().into_iter().map(|slot| (slot, index)));
        match op {
            Op::Begin => begin = index,
            // The next round needs again whatever this one has read from before the iteration.
            Op::Repeat(_) => {
                let own: HashSet<Slot> = ops[begin..index].iter().flat_map(Op::writes).collect();
                let read = ops[begin..index].iter().flat_map(Op::reads);
                last_use.extend(
                    read.filter(|slot| !own.contains(slot))
                        .map(|slot| (slot, index)),
                );
            }
            _ => {}
        }
    }
    last_use.extend(outputs.iter().map(|&slot| (slot, usize::MAX)));

    // The slot in each register.
    let mut held = inputs.to_vec();
    let register = |held: &[Slot], slot| held.iter().position(|&other| other == slot);
    for (index, op) in ops.iter_mut().enumerate() {
        for slot in op.writes() {
            let is_free = |other: &Slot| last_use.get(other).is_none_or(|&last| last < index);
            match register(&held, slot).or(held.iter().position(is_free)) {
                Some(free) => held[free] = slot,
                None => held.push(slot),
            }
        }
        op.rename(|slot| register(&held, slot).expect("a slot is held until its last use"));
    }
    let places = outputs.iter().filter_map(|&slot| register(&held, slot));
    (places.collect(), held.len())
}

/// Replaces each term's coefficient by the index of its table. Returns the coefficient of each table.
fn number_the_tables<'a>(ops: impl Iterator<Item = &'a mut Op>) -> Vec<Id> {
    let (mut coefficients, mut tables) = (Vec::new(), HashMap::new());
    for op in ops {
        let Op::Sum { terms, .. } = op else { continue };
        for term in terms {
            term.weight = *tables.entry(term.weight).or_insert_with(|| {
                coefficients.push(term.weight);
                coefficients.len() - 1
            });
        }
    }
    coefficients
}
