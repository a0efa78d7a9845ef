//! Singular's types, as far as reading needs them.

use crate::input::reader::Reader;
use crate::lexer::Lexer;
use crate::parser::functions::Function;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    /// A number, a polynomial or a vector.
    Element,
    Ideal,
    Module,
    /// With its rows and columns, where they are known. A list of entries fills those.
    Matrix(Option<(u32, u32)>),
    Integer,
    Integers,
    /// A `def`, which takes the type of its first value.
    Open,
    /// One that input is never made of.
    Other,
}

impl Type {
    /// The type of a declaration that starts with `word`. For a `def`, the first token of its `value` may tell.
    pub fn named(word: &str, value: Option<Lexer<'_>>, reader: &Reader<'_>) -> Self {
        let function = value.and_then(|value| reader.function(value));
        match word {
            "poly" | "vector" | "number" | "bigint" => Self::Element,
            "ideal" => Self::Ideal,
            "module" => Self::Module,
            "matrix" => Self::Matrix(Some((1, 1))),
            "int" => Self::Integer,
            "intvec" | "intmat" => Self::Integers,
            "def" if function.is_some_and(Function::gives_generators) => Self::Matrix(None),
            "def" => Self::Open,
            _ => Self::Other,
        }
    }

    pub fn is_generators(self) -> bool {
        matches!(self, Self::Ideal | Self::Module | Self::Matrix(_))
    }

    pub fn belongs_to_ring(self) -> bool {
        self.is_generators() || matches!(self, Self::Element | Self::Open)
    }
}
