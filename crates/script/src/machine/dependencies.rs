//! The named values that some code needs, and whether c2z knows them well enough.

use std::collections::BTreeMap;

use c2z_algebra::{Error, Field, Result};
use rustc_hash::FxHashMap;

use crate::code::{Build, Code, DefinitionId, Gather, Op, Step};
use crate::machine::Machine;

/// Each value with its code and the number of its uses, after all that it needs itself.
pub(crate) struct Dependencies<'a>(Vec<(DefinitionId, &'a Code, usize)>);

impl<'a> Dependencies<'a> {
    /// Those of `root` among `values`. With `any_generators`, only the ideal or the module of `root` counts.
    pub fn of(root: &[Step], values: &'a [Result<Code>], text: &str, any_generators: bool) -> Result<Self> {
        let (mut uses, mut needed, mut code) = (BTreeMap::new(), Vec::new(), root);
        loop {
            for step in code {
                match step.op {
                    Op::Value(used) => *uses.entry(used.0).or_insert(0) += 1,
                    Op::Unknown => return Err(step.unknown_call(text)),
                    _ => {}
                }
            }
            // Code refers to earlier values alone, so all uses of the latest have been counted.
            let Some((latest, count)) = uses.pop_last() else { break };
            let own = values[latest as usize].as_ref().map_err(Error::clone)?;
            needed.push((DefinitionId(latest), own, count));
            code = own;
        }
        needed.reverse();
        let mut causes = FxHashMap::default();
        for &(id, code, _) in &needed {
            let cause = cause_of_unknown_generators(code, &causes, text, any_generators)?;
            causes.extend(cause.map(|cause| (id, cause)));
        }
        cause_of_unknown_generators(root, &causes, text, any_generators).map(|_| Self(needed))
    }

    pub fn steps(&self) -> impl Iterator<Item = &'a Step> {
        self.0.iter().flat_map(|&(_, code, _)| code)
    }

    pub fn define_in<F: Field>(&self, machine: &mut Machine<'_, F>) -> Result<()> {
        self.0.iter().try_for_each(|&(id, code, uses)| machine.define(id, code, uses))
    }
}

/// After a step such as `std`, the ideal is known and its generators are not, and nothing may depend on those.
/// Returns that step, if the value of `code` comes from one. `causes` has the same for the named values.
fn cause_of_unknown_generators(
    code: &[Step],
    causes: &FxHashMap<DefinitionId, Step>,
    text: &str,
    any_generators: bool,
) -> Result<Option<Step>> {
    let mut stack: Vec<Option<Step>> = Vec::new();
    for &step in code {
        let operands = stack.len() - step.op.operands();
        let is_image = step.op == Op::Build(Build::Map) && stack[operands + 1].is_some();
        let cause = match (step.op, stack.drain(operands..).flatten().next()) {
            (Op::SameIdeal, _) if !any_generators => return Err(step.unknown_generators(text)),
            (Op::SameIdeal, _) => Some(step),
            (Op::Value(used), _) => causes.get(&used).copied(),
            (op, Some(cause)) if is_image || !depends_on_ideal_alone(op) => {
                return Err(cause.unknown_generators(text));
            }
            (_, cause) => cause,
        };
        stack.push(cause);
    }
    Ok(stack.pop().flatten())
}

/// A matrix is no such value, so no sum or product of matrices gets generators that are not known.
fn depends_on_ideal_alone(op: Op) -> bool {
    let is_arithmetic = matches!(op, Op::Add | Op::Multiply | Op::Times { .. } | Op::Raise(_));
    let is_list = matches!(op, Op::Gather(Gather::Ideal | Gather::Module, _) | Op::Entries);
    let is_operation = matches!(op, Op::Build(Build::Map | Build::Operation(_)));
    is_arithmetic || is_list || is_operation || matches!(op, Op::Foreign | Op::InRing(_))
}
