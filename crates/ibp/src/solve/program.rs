//! A compiled record, and its replay at one point.

use c2z_field::Field;
use c2z_prime::PrimeField;
use c2z_prime::lanes::Code;
use c2z_rational::{Rational, reduce};

/// A rational function with many outputs, as straight-line code that runs modulo any prime.
///
/// The first slots hold the inputs, and the next ones the constants.
#[derive(Clone, Debug, PartialEq, Eq)]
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

    /// The number of values that a point has.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The number of values that a replay gives.
    pub fn outputs(&self) -> usize {
        self.outputs.len()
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

    /// The program with these values for its last inputs.
    pub(crate) fn with_last_inputs(&self, values: &[Rational]) -> Self {
        Self {
            inputs: self.inputs - values.len(),
            constants: [values, &self.constants].concat(),
            ..self.clone()
        }
    }

    /// The inputs that are read.
    pub(super) fn occurring_inputs(&self) -> Vec<usize> {
        let read = |input: &usize| {
            let is_output = self.outputs.iter().any(|(slot, _)| *slot as usize == *input);
            is_output || self.code.terms.iter().any(|term| term.slots().contains(input))
        };
        (0..self.inputs).filter(read).collect()
    }

    /// The whole program as words, which are the same on every machine.
    pub(super) fn words(&self) -> impl Iterator<Item = u32> {
        let constants: String = self.constants.iter().map(|constant| format!("{constant} ")).collect();
        let counts = [
            self.inputs,
            self.slots,
            self.operations(),
            constants.len(),
            self.outputs.len(),
            self.vanishing.len(),
        ];
        (counts.into_iter().flat_map(|count| [count as u32, (count as u64 >> 32) as u32]))
            .chain(constants.into_bytes().into_iter().map(u32::from))
            .chain(self.outputs.iter().map(|&(slot, negative)| slot << 1 | u32::from(negative)))
            .chain(self.vanishing.iter().copied())
            .chain(self.code.words())
    }

    /// The program with these [`words`](Self::words).
    pub(super) fn from_words(words: &[u32]) -> Self {
        let count =
            |index: usize| (u64::from(words[2 * index + 1]) << 32 | u64::from(words[2 * index])) as usize;
        let [inputs, slots, terms, constants, outputs, vanishing] = std::array::from_fn(count);
        let (constants, rest) = words[12..].split_at(constants);
        let (outputs, rest) = rest.split_at(outputs);
        let (vanishing, code) = rest.split_at(vanishing);
        let constants: String = constants.iter().map(|byte| char::from(*byte as u8)).collect();
        Self {
            code: Code::from_words(code, terms),
            inputs,
            constants: constants
                .split_whitespace()
                .map(|text| text.parse().expect("`words` wrote it"))
                .collect(),
            slots,
            outputs: outputs.iter().map(|word| (word >> 1, word & 1 == 1)).collect(),
            vanishing: vanishing.to_vec(),
        }
    }
}
