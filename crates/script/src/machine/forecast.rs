//! Bounds the size of a value before it is computed, so that a short line that would fill the memory is refused
//! at once. The allowance of the machine catches what slips through.

use c2z_algebra::Result;
use rustc_hash::FxHashMap;

use crate::code::{DefinitionId, Op, Step};
use crate::{limits, tuning};

/// Upper bounds for a polynomial, in which parameters count as variables.
#[derive(Clone, Copy, Debug)]
struct Size {
    terms: f64,
    /// The least and the largest degree.
    degrees: (f64, f64),
    /// A bit for each variable that occurs, modulo 128.
    variables: u128,
    bits: f64,
}

impl Size {
    const ONE: Self = Self { terms: 1.0, degrees: (0.0, 0.0), variables: 0, bits: 0.0 };

    fn power_of_variable(variable: u32, exponent: u32) -> Self {
        Self { degrees: (exponent.into(), exponent.into()), variables: 1 << (variable % 128), ..Self::ONE }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            terms: self.terms + other.terms,
            degrees: (self.degrees.0.min(other.degrees.0), self.degrees.1.max(other.degrees.1)),
            variables: self.variables | other.variables,
            bits: self.bits.max(other.bits),
        }
    }

    fn times(self, other: Self) -> Self {
        let fewer = self.terms.min(other.terms);
        let product = Self {
            terms: self.terms * other.terms,
            degrees: (self.degrees.0 + other.degrees.0, self.degrees.1 + other.degrees.1),
            variables: self.variables | other.variables,
            bits: self.bits + other.bits,
        };
        if fewer > 1.0 { Self { bits: product.bits + fewer.log2(), ..product }.merged() } else { product }
    }

    fn raised(self, n: f64) -> Self {
        let Self { terms, degrees, variables, bits } = self.merged();
        let degrees = (degrees.0 * n, degrees.1 * n);
        Self { terms: multisets(terms, n), degrees, variables, bits: n * (bits + self.terms.log2()) }.merged()
    }

    /// There are no more terms than monomials of these degrees.
    fn merged(self) -> Self {
        let (variables, (least, most)) = (f64::from(self.variables.count_ones()), self.degrees);
        let monomials =
            multisets(variables + 1.0, most).min((most - least + 1.0) * multisets(variables, most));
        Self { terms: self.terms.min(monomials), ..self }
    }
}

/// The ways to choose `n` of so many `kinds`, with repetition.
fn multisets(kinds: f64, n: f64) -> f64 {
    let (small, large) = (n.min(kinds - 1.0), n.max(kinds - 1.0));
    // A hundred factors are past every limit.
    (1..=small.min(100.0) as u32).map(f64::from).map(|i| (large + i) / i).product()
}

#[derive(Debug)]
pub(super) struct Forecast {
    characteristic: u64,
    stored: FxHashMap<DefinitionId, Size>,
}

impl Forecast {
    pub fn new(characteristic: u64) -> Self {
        Self { characteristic, stored: FxHashMap::default() }
    }

    pub fn check(&mut self, id: Option<DefinitionId>, code: &[Step], text: &str) -> Result<()> {
        let expands = |step: &Step| matches!(step.op, Op::Multiply | Op::Raise(_));
        if id.is_none() && !code.iter().any(|step| expands(step) || step.op == Op::Divide) {
            return Ok(());
        }
        let (mut stack, mut certain_work) = (Vec::new(), 0.0);
        for step in code {
            let size = self.step(step.op, &mut stack);
            let bits = if self.characteristic == 0 { size.bits } else { 0.0 };
            let limit = limits::EXPANSION as f64 + text.len() as f64 * 4.0;
            let slack = if step.op == Op::Multiply { tuning::PRODUCT_SLACK } else { 1.0 };
            let weight = size.terms * (1.0 + bits / tuning::BITS_PER_TERM);
            if expands(step) && (weight > limit * slack || bits > limit * tuning::BITS_PER_NUMBER) {
                let message = format!(
                    "multiplied out, this passes the limit on size, with up to {:.1e} terms of {:.0} digits",
                    size.terms,
                    bits * 2f64.log10() + 1.0,
                );
                return Err(limits::passed(text, step.at as usize, message));
            }
            // A bound within the length of the code is all but exact, so a long chain of such products is refused
            // before it starts.
            if matches!(step.op, Op::Multiply | Op::Divide) && size.terms <= code.len() as f64 {
                certain_work += weight;
                if certain_work > limits::expansion(text) as f64 {
                    return Err(limits::passed(
                        text,
                        step.at as usize,
                        limits::too_much_work(limits::expansion(text)),
                    ));
                }
            }
            stack.push(size);
        }
        self.stored.extend(id.zip(stack.pop()));
        Ok(())
    }

    fn step(&self, op: Op, stack: &mut Vec<Size>) -> Size {
        let mut pop = || stack.pop().unwrap_or(Size::ONE);
        match op {
            Op::Integer(n) | Op::NamedInteger(n) => {
                Size { bits: f64::from(n.unsigned_abs().max(1)).log2(), ..Size::ONE }
            }
            Op::Natural(digits) | Op::Decimal(digits) => Size { bits: f64::from(digits) * 3.33, ..Size::ONE },
            Op::Power { variable, exponent } => Size::power_of_variable(variable, exponent),
            Op::Times { variable, exponent } => pop().times(Size::power_of_variable(variable, exponent)),
            Op::Parameter(parameter) => Size::power_of_variable(!parameter, 1),
            Op::Value(id) => self.stored.get(&id).copied().unwrap_or(Size::ONE),
            Op::Unit(_) | Op::Unknown => Size::ONE,
            Op::Add | Op::Subtract | Op::SetItem(_) | Op::SetEntry { .. } => pop().plus(pop()),
            Op::Multiply => pop().times(pop()),
            Op::Divide => Size { terms: 1.0, ..pop() }.times(pop()),
            Op::Raise(exponent) => self.raised(pop(), exponent.unsigned_abs().into()),
            Op::Gather(_, items) => {
                let largest = |a: Size, b: Size| Size { terms: a.terms.max(b.terms), ..a.plus(b) };
                (0..items).map(|_| pop()).reduce(largest).unwrap_or(Size::ONE)
            }
            // The machine pays for these as it goes.
            Op::Build(_) => (0..op.operands()).map(|_| pop()).last().unwrap_or(Size::ONE),
            _ => pop(),
        }
    }

    /// In characteristic p, only the digits of the exponent in base p add terms.
    fn raised(&self, base: Size, exponent: u64) -> Size {
        let (power, p) = (base.raised(exponent as f64), self.characteristic);
        if p == 0 {
            return power;
        }
        let digits = std::iter::successors(Some(exponent), |rest| Some(rest / p).filter(|&rest| rest > 0));
        let terms: f64 = digits.map(|rest| base.raised((rest % p) as f64).terms).product();
        Size { terms: terms.min(power.terms), ..power }
    }
}
