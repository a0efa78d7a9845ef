//! Postfix code, and its value where that is an integer.

use crate::formats::lexer::{Dialect, Lexer};
use crate::formats::{limits, syntax};
use crate::{Error, Result};

/// The position of a named value among those of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DefinitionId(pub u32);

impl DefinitionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a list of values turns into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gather {
    /// A vector from polynomials, or a table from vectors.
    Bracket,
    /// Polynomials. A matrix gives its entries by rows.
    Ideal,
    /// Vectors. A polynomial is one of length 1.
    Module,
    /// Polynomials, or vectors of one length, whichever they are.
    Alike,
}

/// One step on a stack of values. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Integer(i32),
    /// The natural number that is written in so many bytes at the step's place.
    Natural(u32),
    /// Likewise a number with a point or an exponent.
    Decimal(u32),
    Power {
        variable: u32,
        exponent: u32,
    },
    /// Multiplies the top by a power of a variable.
    Times {
        variable: u32,
        exponent: u32,
    },
    Parameter(u32),
    Value(DefinitionId),
    /// A unit vector.
    Unit(u32),
    Add,
    Subtract,
    Negate,
    Multiply,
    Divide,
    Raise(i32),
    Gather(Gather, u32),
    /// The entries of a vector or a matrix, by columns, as an ideal.
    Entries,
    /// The same for a bracket of polynomials. A bracket of vectors stays.
    Unpack,
    /// Makes a bracket a column, so that a list of them is not taken for rows.
    Column,
    /// Makes a list of brackets the rows of a matrix.
    Rows,
    Transpose,
    /// Fills a matrix by rows from an ideal.
    Fill {
        rows: u32,
        columns: u32,
    },
    /// A column of a table, or an entry of a vector.
    Item(u32),
    Entry {
        row: u32,
        column: u32,
    },
    /// Puts the top into the table below it.
    SetItem(u32),
    SetEntry {
        row: u32,
        column: u32,
    },
    /// Other generators of the same ideal. It does nothing, which is right for the relations of a ring alone.
    SameIdeal,
    /// A call that c2z does not know. Running it is an error.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub op: Op,
    /// The byte of the text that errors point to.
    pub at: u32,
}

impl Step {
    /// Gives this step's place to an error that has none.
    pub fn blame(self, text: &str, error: Error) -> Error {
        let at = self.at as usize;
        match error {
            Error::Invalid(message) => syntax(token_at(text, at).token.span(), message),
            Error::Limit(message) => limits::passed(text, at, message),
            placed => placed,
        }
    }

    /// The error for a call that the problem depends on.
    pub fn unknown_call(self, text: &str) -> Error {
        let call = token_at(text, self.at as usize);
        call.error(format!("c2z does not know the function `{}`; write out its value", call.word()))
    }

    pub fn literal(self, text: &str, length: u32) -> &str {
        &text[self.at as usize..][..length as usize]
    }
}

fn token_at(text: &str, at: usize) -> Lexer<'_> {
    Lexer::within(text, at..text.len(), Dialect::Singular)
}

/// Steps that leave one value.
pub(crate) type Code = Vec<Step>;

/// The value of code that holds only integers.
pub(super) fn integer(code: &[Step], text: &str) -> Result<i64> {
    let mut stack: Vec<i64> = Vec::new();
    for step in code {
        let no_integer = || step.blame(text, Error::Invalid("expected an integer here".to_owned()));
        let mut pop = || stack.pop().ok_or_else(no_integer);
        let value = match step.op {
            Op::Integer(n) => Some(n.into()),
            Op::Natural(length) => step.literal(text, length).parse().ok(),
            Op::Negate => pop()?.checked_neg(),
            Op::Add => pop()?.checked_add(pop()?),
            Op::Multiply => pop()?.checked_mul(pop()?),
            Op::Raise(exponent @ 0..) => pop()?.checked_pow(exponent.unsigned_abs()),
            Op::Subtract | Op::Divide => match (pop()?, pop()?) {
                (b, a) if step.op == Op::Subtract => a.checked_sub(b),
                (b, a) if a.checked_rem(b) == Some(0) => a.checked_div(b),
                _ => return Err(no_integer()),
            },
            Op::Unknown => return Err(step.unknown_call(text)),
            _ => return Err(no_integer()),
        };
        let too_large = || limits::passed(text, step.at as usize, "an exponent or index passes the limit");
        stack.push(value.ok_or_else(too_large)?);
    }
    Ok(stack.pop().unwrap_or(0))
}
