//! Singular's ring declarations.

use super::field_spec::names;
use super::order_spec::IntegerLists;
use super::reader::Reader;
use super::{FieldSpec, OrderSpec, RingSpec};
use crate::Result;

impl Reader<'_> {
    /// Reads on after `ring`, which stands at byte `start`.
    pub(super) fn singular_ring(&mut self, start: usize, lists: &IntegerLists<'_>) -> Result<()> {
        let name = self.parser.lexer.name()?;
        let mut ring = if self.parser.lexer.eat(b'=') {
            self.ring_parts(lists)?
        } else {
            let variables = ["x", "y", "z"].map(String::from).into();
            RingSpec { field: FieldSpec::prime(32003)?, variables, ..RingSpec::default() }
        };
        ring.declared = Some(start..self.parser.lexer.previous_end);
        let place = self.declare_ring(ring)?;
        self.named_rings.insert(name, place);
        Ok(())
    }

    /// A part that a flag overrides is not read, so that the flag can mend it.
    fn ring_parts(&mut self, lists: &IntegerLists<'_>) -> Result<RingSpec> {
        let (parser, mut ring) = (&mut self.parser, RingSpec::default());
        if self.request.field.is_none() {
            ring.field = FieldSpec::read(parser, 0)?;
        }
        while self.request.field.is_some() && !b",[;".iter().any(|&sign| parser.lexer.is(sign)) {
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
            super::field_spec::more_names(parser, &mut ring.variables)?;
        }
        parser.lexer.expect(b',')?;
        let start = parser.lexer;
        match OrderSpec::read(parser, lists, false) {
            Ok(order) => ring.order = order,
            Err(error) if self.request.order.is_none() => return Err(error),
            Err(_) => {
                parser.take();
                parser.lexer = start;
                self.skip_declaration()?;
            }
        }
        Ok(ring)
    }

    /// Reads on after `minpoly`.
    pub(super) fn minpoly(&mut self) -> Result<()> {
        let Some(place) = self.place else {
            return Err(self.parser.lexer.error("`minpoly` needs a ring first"));
        };
        self.parser.lexer.expect(b'=')?;
        let field = &mut self.rings[place.ring].0.field;
        let overridden =
            self.request.field.is_some() && (field.parameters.is_empty() || field.is_extension());
        if overridden || self.request.ring.is_some() {
            return self.skip_declaration();
        }
        field.read_minimal_polynomial(&mut self.parser)
    }
}
