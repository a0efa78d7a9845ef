//! Macaulay2's choices of rows and columns: `m^{0,1}`, `m_{0..2}` and `submatrix`.

use c2z_algebra::Result;

use crate::code::{Axis, Build, Op, split_operands};
use crate::lexer::Kind;
use crate::parser::Parser;

impl Parser<'_> {
    /// Reads a list of positions, and keeps those rows or columns of the last value.
    pub(super) fn pick(&mut self, axis: Axis, at: usize) -> Result<()> {
        let matrix = split_operands(&mut self.code, 1).concat();
        self.lexer.expect(b'{')?;
        let mut is_first = true;
        while is_first || self.lexer.eat(b',') {
            let first = self.position_from_zero()?;
            let last = if self.lexer.eat_kind(Kind::Dots) { self.position_from_zero()? } else { first };
            self.require(first <= last)?;
            for position in first..=last {
                self.count_repeats(matrix.len() as u64)?;
                self.code.extend(&matrix);
                self.emit(Op::Build(Build::Line(axis, position)), at);
                if !std::mem::take(&mut is_first) {
                    self.emit(Op::Build(Build::Join(axis)), at);
                }
            }
        }
        self.lexer.expect(b'}')
    }

    fn position_from_zero(&mut self) -> Result<u32> {
        let start = self.lexer.token.start;
        self.integer()?.try_into().map_err(|_| self.lexer.error_from(start, "expected a position from 0 up"))
    }

    /// Reads `m, rows, columns`. A list that is left out means all, and a single list has the columns.
    pub(super) fn submatrix(&mut self, at: usize) -> Result<()> {
        self.nested()?;
        self.lexer.expect(b',')?;
        let mut after_first = self.lexer;
        if after_first.is(b'{') {
            after_first.skip()?;
            self.pick(if after_first.is(b',') { Axis::Rows } else { Axis::Columns }, at)?;
        }
        if self.lexer.eat(b',') && self.lexer.is(b'{') {
            self.pick(Axis::Columns, at)?;
        }
        Ok(())
    }
}
