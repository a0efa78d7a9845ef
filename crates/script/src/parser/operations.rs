//! Calls of `intersect`, `quotient`, `saturate` and `eliminate`.

use c2z_algebra::Result;

use crate::code::{Build, Op, Operation};
use crate::lexer::Dialect;
use crate::parser::Parser;

impl Parser<'_> {
    /// Reads the arguments, and stops at the closing bracket.
    pub(super) fn operation(&mut self, operation: Operation, at: usize) -> Result<()> {
        let is_macaulay2 = self.lexer.dialect == Dialect::Macaulay2;
        // The machine knows no relations. In Macaulay2 the ring is that of the arguments, and the reader checks it.
        self.require(is_macaulay2 || !self.scope.outlines[self.current_ring()?.index()].is_quotient)?;
        let is_list = is_macaulay2 && operation == Operation::Intersect && self.lexer.eat(b'{');
        self.nested()?;
        // In `saturate(I)^2` the power comes first.
        if is_macaulay2 && operation == Operation::Saturate && self.lexer.is(b')') {
            self.require(!self.lexer.ahead().is(b'^'))?;
            return self.saturate_by_variables(at);
        }
        loop {
            self.lexer.expect(b',')?;
            self.nested()?;
            self.emit(Op::Build(Build::Operation(operation)), at);
            if operation != Operation::Intersect || !self.lexer.is(b',') {
                return if is_list { self.lexer.expect(b'}') } else { Ok(()) };
            }
        }
    }

    pub(super) fn saturate_by_variables(&mut self, at: usize) -> Result<()> {
        self.monomials(self.current_ring()?, 1, at);
        self.emit(Op::Build(Build::Operation(Operation::Saturate)), at);
        Ok(())
    }
}
