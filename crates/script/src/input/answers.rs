//! Forms that programs write and people do not: c2z's own JSON, and matrices as Macaulay2 shows them.

use c2z_algebra::Result;

use crate::code::{Gather, Op};
use crate::input::reader::Reader;
use crate::lexer::{Dialect, Kind, Lexer, syntax};
use crate::output::FORMAT_VERSION;
use crate::parser::Parser;
use crate::ring::RingSpec;
use crate::ring::field::FieldSpec;
use crate::ring::order::{IntegerLists, OrderSpec};
use crate::ring::variables::more_names;

impl Reader<'_> {
    pub(super) fn json(&mut self) -> Result<()> {
        let (mut ring, start) = (RingSpec::default(), self.parser.lexer.token);
        let (mut relations, mut list, mut length) = (None, None, None);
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
                "length" if value.word() != "0" => length = Some(parser.positive()?),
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
            let ideal = self.parser.take();
            self.declare_quotient(ideal, relations.token.start)?;
        }
        if list.ahead().is(b'{') {
            self.sparse_vectors(list, length.unwrap_or(1))?;
        } else {
            self.json_list(list)?;
        }
        self.define_problem("");
        Ok(())
    }

    fn json_list(&mut self, list: Lexer<'_>) -> Result<()> {
        self.parser.lexer.resume(list.token.start);
        self.parser.expression()?;
        self.parser.emit(Op::Unpack, list.token.start);
        Ok(())
    }

    /// A list of objects such as `{"1": "x", "3": "-y"}`, which are vectors of at least `length` entries.
    fn sparse_vectors(&mut self, list: Lexer<'_>, length: u32) -> Result<()> {
        let (parser, mut count) = (&mut self.parser, 0);
        parser.lexer.resume(list.token.end);
        while count == 0 || parser.lexer.eat(b',') {
            let at = parser.lexer.token.start;
            parser.lexer.expect(b'{')?;
            [Op::Integer(0), Op::Unit(length - 1), Op::Multiply]
                .into_iter()
                .for_each(|op| parser.emit(op, at));
            while !parser.lexer.eat(b'}') {
                let position = parser.quoted(Dialect::Plain, Parser::positive)?;
                parser.lexer.expect(b':')?;
                parser.expression()?;
                [Op::Unit(position - 1), Op::Multiply, Op::Add]
                    .into_iter()
                    .for_each(|op| parser.emit(op, at));
                parser.lexer.eat(b',');
            }
            count += 1;
        }
        parser.emit(Op::Gather(Gather::Module, count), list.token.start);
        parser.lexer.expect(b']')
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
