//! A compiled record, and its replay at one point.

use c2z_field::Field;
use c2z_prime::PrimeField;
use c2z_prime::lanes::Code;
use c2z_rational::{Rational, reduce};

/// A rational function with many outputs, as straight-line code that runs modulo any prime.
///
/// The first slots hold the inputs, and the next ones the constants.
#[derive(Clone, Debug, Hash)]
pub struct Program {
    pub(super) code: Code,
    pub(super) inputs: usize,
    pub(super) constants: Vec<Rational>,
    pub(super) slots: usize,
    /// The slot of each output, and whether it holds the negative.
    pub(super) outputs: Vec<(u32, bool)>,
    /// The slots that must end as zero.
    pub(super) vanishing: Vec<u32>,
}

impl Program {
    /// The number of multiplications in one replay.
    pub fn operations(&self) -> usize {
        self.code.terms.len()
    }

    /// The outputs at one point. It is `None` if a divisor vanishes there, or a value that must does not.
    pub fn evaluate(&self, field: &PrimeField, point: &[u64]) -> Option<Vec<u64>> {
        assert_eq!(point.len(), self.inputs, "a point has one value for each input");
        let mut slots = point.to_vec();
        for constant in &self.constants {
            slots.push(reduce(constant, field)?);
        }
        slots.resize(self.slots, 0);
        self.code.run_one(field, &mut slots)?;
        let output = |&(slot, negative): &(u32, bool)| {
            if negative { field.neg(&slots[slot as usize]) } else { slots[slot as usize] }
        };
        let holds = self.vanishing.iter().all(|&slot| slots[slot as usize] == 0);
        holds.then(|| self.outputs.iter().map(output).collect())
    }
}
