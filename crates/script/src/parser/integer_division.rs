//! Quotients and remainders of integers, which are worked out while a script is read.

use c2z_algebra::Result;

use crate::code::{Op, integer, integer_operand};
use crate::lexer::{Dialect, syntax};
use crate::parser::Parser;

/// What a division of integers gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Quotient,
    Remainder,
}

impl Parser<'_> {
    /// Emits the `/` at byte `at`. Where a named integer takes part, Singular drops the remainder.
    pub(super) fn divide(&mut self, at: usize) -> Result<()> {
        if self.drops_remainder(at) {
            return self.divide_integers(Outcome::Quotient, at);
        }
        self.emit(Op::Divide, at);
        Ok(())
    }

    /// Replaces the last two operands by the outcome of their division.
    pub(super) fn divide_integers(&mut self, outcome: Outcome, at: usize) -> Result<()> {
        let unclear = || syntax(at..at + 1, "c2z cannot work out this quotient of integers; write it out");
        let (start, middle) = self.integer_operands().ok_or_else(unclear)?;
        let dividend = integer(&self.code[start..middle], self.lexer.text)?;
        let divisor = integer(&self.code[middle..], self.lexer.text)?;
        // Singular's versions round a negative quotient in different ways.
        if divisor <= 0 || (dividend < 0 && dividend % divisor != 0) {
            return Err(unclear());
        }
        let value = if outcome == Outcome::Quotient { dividend / divisor } else { dividend % divisor };
        self.code.truncate(start);
        self.emit(Op::NamedInteger(value.try_into().map_err(|_| unclear())?), at);
        Ok(())
    }

    /// Where the last two operands start in the code, if both are integers.
    fn integer_operands(&self) -> Option<(usize, usize)> {
        let middle = integer_operand(&self.code)?;
        Some((integer_operand(&self.code[..middle])?, middle))
    }

    fn drops_remainder(&self, at: usize) -> bool {
        if self.lexer.dialect != Dialect::Singular {
            return false;
        }
        let Some((start, middle)) = self.integer_operands() else { return false };
        // In `n*1/2`, the `1/2` is one number.
        let is_digit = |at: usize| self.lexer.text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let last_number =
            self.code[start..middle].iter().rfind(|step| !matches!(step.op, Op::Multiply | Op::Negate));
        let is_fraction = last_number.is_some_and(|step| matches!(step.op, Op::Integer(_)))
            && is_digit(at - 1)
            && is_digit(at + 1);
        let is_named = self.code[start..].iter().any(|step| matches!(step.op, Op::NamedInteger(_)));
        is_named && !is_fraction
    }
}
