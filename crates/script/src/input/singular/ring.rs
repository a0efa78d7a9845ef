//! Singular's rings.

use c2z_algebra::Result;

use super::{Statements, skip_statement};
use crate::code::{Gather, Op, RingId};
use crate::ring::RingSpec;
use crate::ring::field::FieldSpec;
use crate::ring::order::OrderSpec;
use crate::ring::variables::{more_names, names};

impl Statements<'_, '_> {
    /// `ring r = ..;`, or `ring r;` for Singular's default.
    pub(super) fn ring(&mut self) -> Result<()> {
        let start = self.lexer().token.start;
        self.lexer().advance();
        let name = self.lexer().name()?;
        let mut spec = if self.lexer().eat(b'=') {
            self.ring_parts()?
        } else {
            let variables = ["x", "y", "z"].map(String::from).into();
            RingSpec { field: FieldSpec::prime(32003)?, variables, ..RingSpec::default() }
        };
        spec.declared = Some(start..self.lexer().previous_end);
        let ring = self.reader.declare_ring(spec)?;
        self.name_ring(name, ring);
        Ok(())
    }

    pub(super) fn quotient_ring(&mut self) -> Result<()> {
        let start = self.lexer().token.start;
        self.lexer().advance();
        let name = self.lexer().name()?;
        self.lexer().expect(b'=')?;
        let items = self.reader.parser.list()?;
        self.reader.parser.emit(Op::Gather(Gather::Ideal, items), start);
        let ideal = self.reader.parser.take();
        let ring = self.reader.declare_quotient(ideal, start)?;
        self.name_ring(name, ring);
        Ok(())
    }

    pub(super) fn set_ring(&mut self) -> Result<()> {
        let first = *self.lexer();
        self.lexer().advance();
        let bracket = self.lexer().eat(b'(');
        let name = self.lexer().name()?;
        let Some(&ring) = self.reader.parser.scope.named_rings.get(name) else {
            return self.reader.give_up(first);
        };
        self.reader.parser.scope.enter(ring);
        if bracket { self.lexer().expect(b')') } else { Ok(()) }
    }

    /// Reads the value of `def name = basering;` or `def name = r;`, if it is one of these.
    pub(super) fn ring_alias(&mut self, name: &str) -> bool {
        let (value, scope) = (self.reader.parser.lexer, &self.reader.parser.scope);
        let ring = if value.is_word("basering") {
            scope.ring()
        } else {
            scope.named_rings.get(value.word()).copied()
        };
        let Some(ring) = ring.filter(|_| value.ahead().is(b';')) else { return false };
        self.lexer().advance();
        self.reader.parser.scope.undefine(name);
        self.name_ring(name, ring);
        true
    }

    fn name_ring(&mut self, name: &str, ring: RingId) {
        self.reader.parser.scope.named_rings.insert(name.to_owned(), ring);
    }

    /// A part that a flag overrides is not read, so that the flag can mend it.
    fn ring_parts(&mut self) -> Result<RingSpec> {
        let (parser, options, mut ring) = (&mut self.reader.parser, self.reader.options, RingSpec::default());
        if options.field.is_none() {
            ring.field = FieldSpec::read(parser, 0)?;
        }
        while options.field.is_some() && !b",[;".iter().any(|&sign| parser.lexer.is(sign)) {
            parser.lexer.skip()?;
        }
        if parser.lexer.eat(b'[') {
            ring.variables = names(parser)?;
            return parser.lexer.expect(b']').map(|()| ring);
        }
        parser.lexer.expect(b',')?;
        if parser.lexer.eat(b'(') {
            ring.variables = names(parser)?;
            parser.lexer.expect(b')')?;
        } else {
            more_names(parser, &mut ring.variables)?;
        }
        parser.lexer.expect(b',')?;
        let start = parser.lexer;
        match OrderSpec::read(parser, &self.lists, false) {
            Ok(order) => ring.order = order,
            Err(error) if options.order.is_none() => return Err(error),
            Err(_) => {
                parser.take();
                parser.lexer = start;
                skip_statement(&mut parser.lexer)?;
            }
        }
        Ok(ring)
    }

    /// `minpoly = ..;`
    pub(super) fn minimal_polynomial(&mut self) -> Result<()> {
        let reader = &mut *self.reader;
        let Some(ring) = reader.current_ring() else {
            return Err(reader.parser.lexer.error("`minpoly` needs a ring first"));
        };
        let value = reader.parser.lexer.ahead().ahead();
        reader.parser.lexer = value;
        let field = &mut reader.specs[reader.rings[ring.index()].spec].field;
        let overridden =
            reader.options.field.is_some() && (field.parameters.is_empty() || field.is_extension());
        // Singular prints 0 for a field that has no minimal polynomial.
        let is_none = value.word() == "0" && value.ahead().is(b';') && !field.is_extension();
        if overridden || is_none || reader.options.ring.is_some() {
            return skip_statement(&mut reader.parser.lexer);
        }
        field.read_minimal_polynomial(&mut reader.parser)
    }
}
