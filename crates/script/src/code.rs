//! Postfix code, and its value where that is an integer.

use c2z_algebra::{Error, Result};

use crate::lexer::{Dialect, Lexer, syntax};
use crate::limits;

/// The position of a named value among those of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DefinitionId(pub u32);

impl DefinitionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The position of a ring or a quotient ring among those of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RingId(pub u32);

impl RingId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a list of values turns into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gather {
    /// A vector from polynomials, or a matrix from vectors.
    Bracket,
    /// Polynomials. A matrix gives its entries by rows.
    Ideal,
    /// Vectors. A polynomial is one of length 1.
    Module,
    /// The same, as the columns of a matrix.
    Matrix,
    /// Polynomials. A vector gives its entries up to the last that is not zero, as in Singular.
    Flat,
    /// Polynomials, or vectors of one length, whichever they are.
    Alike,
}

/// What some generators stand for. It decides what arithmetic does with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// The ideal or the module that they generate.
    Span,
    /// Macaulay2's `monomialIdeal`, whose sums and products keep only their minimal generators.
    MonomialIdeal,
    Matrix,
    Cokernel,
}

/// An operation on an ideal that takes a Gröbner basis, so that the caller of the machine has to supply it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// I ∩ J.
    Intersect,
    /// I : J.
    Quotient,
    /// I : J^∞.
    Saturate,
    /// The second operand has the variables to drop.
    Eliminate,
}

/// The rows or the columns of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    Rows,
    Columns,
}

/// A number that a script asks of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Count {
    /// Singular's `size` of an ideal or a module.
    NonzeroGenerators,
    Generators,
    Rows,
    /// The length of a list.
    Items,
}

/// A step that builds generators from others. Where the systems differ on their order, it follows the script's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Build {
    As(Meaning),
    /// The matrix of a cokernel.
    Presentation,
    Derivative(u32),
    /// The derivatives by so many variables.
    Jacobian(u32),
    Homogenize(u32),
    Minors(u32),
    Determinant,
    /// The Pfaffians of this size of a skew matrix.
    Pfaffians(u32),
    /// The sum of a list of polynomials.
    Sum,
    Product,
    /// The entries of a matrix as a list, row by row.
    ListOfEntries,
    WithoutZeros,
    /// All monomials of a degree, in falling lexicographic order.
    Monomials {
        variables: u32,
        degree: u32,
    },
    Reverse,
    /// The square matrix of this size with a polynomial all along its diagonal.
    Scalar(u32),
    /// The top is a list with a value for each variable of what is below it.
    Map,
    Operation(Operation),
    /// Macaulay2's `I^[n]`, which puts the n-th power of each variable in its place.
    BracketPower(u32),
    /// One row or column of a matrix, as a matrix.
    Line(Axis, u32),
    /// The rows or columns of one matrix, and then those of another. Two lists are joined as columns are.
    Join(Axis),
}

/// One step on a stack of values. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Integer(i32),
    /// The value of a named integer. Singular divides these as integers.
    NamedInteger(i32),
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
    /// A column of a matrix, or an entry of a vector.
    Item(u32),
    Entry {
        row: u32,
        column: u32,
    },
    /// Puts the top into the matrix below it.
    SetItem(u32),
    SetEntry {
        row: u32,
        column: u32,
    },
    /// The minimal generators of a monomial ideal, in Macaulay2's order.
    MinimalMonomials,
    /// It does nothing, but says that the top lies in this ring, or else in the current one.
    InRing(Option<RingId>),
    /// Other generators of the same ideal. It does nothing, which is right where only the ideal counts.
    SameIdeal,
    Build(Build),
    /// It does nothing, but says that the value before it lies in another ring, whose variables a map will replace.
    Foreign,
    /// A list of lists gives rows and a plain list one column, as in SymPy.
    NestedRows,
    /// A call that c2z does not know. Running it is an error.
    Unknown,
}

impl Op {
    /// How many values it takes from the stack. Each step leaves one.
    pub fn operands(self) -> usize {
        use Op::*;
        match self {
            Build(self::Build::Monomials { .. }) => 0,
            Build(self::Build::Map | self::Build::Operation(_) | self::Build::Join(_)) => 2,
            Build(_) | Foreign | NestedRows => 1,
            Integer(_)
            | NamedInteger(_)
            | Natural(_)
            | Decimal(_)
            | Power { .. }
            | Parameter(_)
            | Value(_)
            | Unit(_)
            | Unknown => 0,
            Times { .. }
            | Negate
            | Raise(_)
            | Entries
            | Unpack
            | Column
            | Rows
            | Transpose
            | Fill { .. }
            | Item(_)
            | Entry { .. }
            | MinimalMonomials
            | InRing(_)
            | SameIdeal => 1,
            Add | Subtract | Multiply | Divide | SetItem(_) | SetEntry { .. } => 2,
            Gather(_, items) => items as usize,
        }
    }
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

    pub fn literal(self, text: &str, length: u32) -> &str {
        &text[self.at as usize..][..length as usize]
    }
}

pub(crate) fn token_at(text: &str, at: usize) -> Lexer<'_> {
    Lexer::within(text, at..text.len(), Dialect::Singular)
}

/// Steps that leave one value.
pub(crate) type Code = Vec<Step>;

/// Takes the last `count` operands off `code`.
pub(crate) fn split_operands(code: &mut Code, count: usize) -> Vec<Code> {
    let mut take_last = || {
        let (mut start, mut missing) = (code.len(), 1);
        while missing > 0 && start > 0 {
            start -= 1;
            missing = missing - 1 + code[start].op.operands();
        }
        code.split_off(start)
    };
    let mut operands: Vec<_> = (0..count).map(|_| take_last()).collect();
    operands.reverse();
    operands
}

/// Where the last operand of `code` starts, if it is made of integers by sums, products and powers.
pub(crate) fn integer_operand(code: &[Step]) -> Option<usize> {
    let mut missing = 1;
    for (position, step) in code.iter().enumerate().rev() {
        match step.op {
            Op::Integer(_) | Op::NamedInteger(_) | Op::Natural(_) => missing -= 1,
            Op::Add | Op::Subtract | Op::Multiply => missing += 1,
            Op::Negate | Op::Raise(0..) => {}
            _ => return None,
        }
        if missing == 0 {
            return Some(position);
        }
    }
    None
}

/// The value of code that holds only integers.
pub(crate) fn integer(code: &[Step], text: &str) -> Result<i64> {
    let mut stack: Vec<i64> = Vec::new();
    for step in code {
        let no_integer = || step.blame(text, Error::Invalid("expected an integer here".to_owned()));
        let mut pop = || stack.pop().ok_or_else(no_integer);
        let value = match step.op {
            Op::Integer(n) | Op::NamedInteger(n) => Some(n.into()),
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
        let too_large =
            || limits::passed(text, step.at as usize, "an exponent or index passes the limit of 2^63");
        stack.push(value.ok_or_else(too_large)?);
    }
    Ok(stack.pop().unwrap_or(0))
}
