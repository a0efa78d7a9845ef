//! Forms that programs write and people do not: c2z's own JSON, and matrices as Macaulay2 shows them.

use super::field_spec::more_names;
use super::order_spec::IntegerLists;
use super::reader::Reader;
use super::{FieldSpec, OrderSpec, RingSpec};
use crate::Result;
use crate::formats::expression::{Gather, Op};
use crate::formats::lexer::{Dialect, Kind, Lexer};
use crate::formats::output::FORMAT_VERSION;
use crate::formats::syntax;

impl Reader<'_> {
    pub(super) fn json(&mut self) -> Result<()> {
        let (mut ring, start) = (RingSpec::default(), self.parser.lexer.token);
        let (mut relations, mut list) = (None, None);
        let parser = &mut self.parser;
        parser.lexer.expect(b'{')?;
        while parser.lexer.token.kind == Kind::Quoted {
            let key = parser.lexer.word().trim_matches('"');
            parser.lexer.advance();
            parser.lexer.expect(b':')?;
            let value = parser.lexer;
            match key {
                "format_version" if value.word() != FORMAT_VERSION.to_string() => {
                    return Err(value.error(format!("this c2z reads version {FORMAT_VERSION} of the format")));
                }
                "field" => {
                    ring.field = parser.quoted(Dialect::Singular, FieldSpec::read_named)?;
                    ring.declared = Some(value.token.span());
                }
                "order" => {
                    ring.order = parser.quoted(Dialect::Singular, |inner| {
                        OrderSpec::read(inner, &IntegerLists::default(), true)
                    })?;
                }
                "variables" => {
                    parser.lexer.expect(b'[')?;
                    while !parser.lexer.eat(b']') {
                        parser.quoted(Dialect::Singular, |inner| more_names(inner, &mut ring.variables))?;
                        parser.lexer.eat(b',');
                    }
                }
                "relations" => relations = Some(value),
                "syzygies" | "generators" | "basis" | "cofactors" if value.is(b'[') => list = Some(value),
                _ => {}
            }
            while !parser.lexer.eat(b',') && !parser.lexer.is(b'}') {
                parser.lexer.skip()?;
            }
        }
        parser.lexer.expect(b'}')?;
        parser.lexer.finish()?;
        let list = list
            .ok_or_else(|| syntax(start.span(), "this has no \"syzygies\", \"generators\" or \"basis\""))?;
        self.declare_ring(ring)?;
        if let Some(relations) = relations {
            self.json_list(relations)?;
            self.declare_quotient(relations.token.start)?;
        }
        self.json_list(list)?;
        self.define_problem("");
        Ok(())
    }

    fn json_list(&mut self, list: Lexer<'_>) -> Result<()> {
        self.parser.lexer.resume(list.token.start);
        self.parser.expression()?;
        self.parser.emit(Op::Unpack, list.token.start);
        Ok(())
    }

    /// Rows such as `{1} | -y 0 x2 |`. Blanks part the entries.
    pub(super) fn bars(&mut self) -> Result<()> {
        self.ensure_ring()?;
        let (text, mut rows, mut at) = (self.parser.lexer.text, 0, 0);
        for line in text.split_inclusive('\n') {
            if line.trim_start().starts_with("---") {
                return Err(syntax(at..at + 1, "this matrix is broken into parts; write it with `toString`"));
            }
            if let Some((left, right)) =
                line.find('|').zip(line.rfind('|')).filter(|(left, right)| left < right)
            {
                let (mut start, mut entries) = (at + left + 1, 0);
                for word in line[left + 1..right].split(' ') {
                    if !word.is_empty() {
                        self.parser.lexer = Lexer::within(text, start..start + word.len(), Dialect::Singular);
                        self.parser.expression()?;
                        self.parser.lexer.finish()?;
                        entries += 1;
                    }
                    start += word.len() + 1;
                }
                self.parser.emit(Op::Gather(Gather::Bracket, entries), at);
                rows += 1;
            } else if !line.trim().is_empty() {
                return Err(syntax(at..at + line.len(), "expected a row between two bars"));
            }
            at += line.len();
        }
        self.parser.lexer = Lexer::within(text, at..at, Dialect::Singular);
        self.parser.emit(Op::Gather(Gather::Bracket, rows), 0);
        self.parser.emit(Op::Rows, 0);
        self.define_problem("");
        Ok(())
    }
}
