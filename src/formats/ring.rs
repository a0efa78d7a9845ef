//! The methods of [`Ring`] that read and write text.

use super::expression::{Gather, Machine, Op, Parser, Scope};
use super::lexer::{Dialect, Lexer};
use super::syntax;
use super::terms::{Entries, InField, Style};
use crate::{Field, Result, Ring, Vector};

impl<F: Field, O, M> Ring<F, O, M> {
    /// Reads a polynomial, or a vector such as `[x, y^2]` or `x*gen(1) + y^2*gen(2)`.
    ///
    /// Numbers are exact, `**` is `^`, and a `*` may be left out. Numbers and the field's parameters may
    /// divide, and have negative powers.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// assert_eq!(ring.parse("(x + y)(x - y)/2")?, ring.parse("0.5 x^2 - 1/2*y**2")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Vector<F>> {
        let mut vectors = self.parse_list(text)?;
        let count = vectors.len();
        let several = || syntax(0..text.len(), format!("expected one polynomial or vector, found {count}"));
        vectors.pop().filter(|_| count == 1).ok_or_else(several)
    }

    /// Reads polynomials or vectors with commas between them, each as [`Ring::parse`] does.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// assert_eq!(ring.parse_list("[x, y], [y^2, 0], [0, 1]")?.len(), 3);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn parse_list(&self, text: &str) -> Result<Vec<Vector<F>>> {
        let parameters: Vec<_> = self.field().parameters().into_iter().map(|(name, _)| name).collect();
        let scope = Scope::of_ring(&parameters, self.variables());
        let mut parser = Parser::new(Lexer::new(text, Dialect::Plain), scope)?;
        let items = if parser.lexer.at_end() { 0 } else { parser.list()? };
        parser.lexer.finish()?;
        parser.emit(Op::Gather(Gather::Module, items), 0);
        Ok(Machine::new(&self.algebra, text).table(&parser.take())?.columns)
    }

    /// Writes a vector so that [`Ring::parse`] reads it back: as a polynomial if it has component 0 alone, and
    /// else in brackets, up to its last entry that is not zero.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// assert_eq!(ring.display(&ring.parse("[(x - y)^2, 0, 1/2]")?), "[x^2-2*x*y+y^2, 0, 1/2]");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the vector belongs to another ring, whose names this one does not know.
    pub fn display(&self, vector: &Vector<F>) -> String {
        assert!(self.algebra.owns([vector]).is_ok(), "{}", crate::Error::ForeignVector);
        self.algebra.display(vector)
    }
}

impl<F: Field> crate::algebra::Algebra<F> {
    /// See [`Ring::display`].
    pub(crate) fn display(&self, vector: &Vector<F>) -> String {
        let terms = InField(&self.field, vector);
        let (entries, mut text) = (Entries::new(&terms), String::new());
        entries.write_all(entries.rank().max(1), ", ", &Style::plain(&self.variables), &mut text);
        if entries.rank() > 1 { format!("[{text}]") } else { text }
    }
}
