//! What the readers of all languages share: rings, definitions, and the choice of the problem.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Document, Request, RingSpec};
use crate::formats::expression::{Code, DefinitionId, Op, Parser, Scope, Symbol};
use crate::formats::lexer::{Dialect, Kind, Lexer};
use crate::formats::{Format, limits, names, syntax};
use crate::{Error, Result};

/// Functions whose value is an answer. Whatever is made from one is no problem to solve either.
const ANSWERS: &str = "syz res mres nres sres lres fres kres hres minres lift liftstd modulo division betti \
    ker kernel resolution freeResolution";
/// Functions that give other generators, which are passed over unless the problem is made from them.
const BASES: &str = "std groebner slimgb sba mstd stdfglm stdhilb fglm modStd interred minbase kbase lead reduce NF \
    gb groebnerBasis mingens trim leadTerm";

/// A polynomial ring of the file, or a quotient of one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub ring: usize,
    pub relations: Option<DefinitionId>,
}

/// What a definition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Input,
    Basis,
    Answer,
}

#[derive(Debug)]
pub(super) struct Definition {
    pub name: String,
    pub place: Option<Place>,
    pub role: Role,
    pub value: Result<Code>,
}

#[derive(Debug)]
pub(super) struct Reader<'a> {
    pub parser: Parser<'a>,
    pub request: Request<'a>,
    /// Each ring, with its names while another ring is current.
    pub rings: Vec<(RingSpec, Scope)>,
    pub named_rings: FxHashMap<&'a str, Place>,
    pub place: Option<Place>,
    pub definitions: Vec<Definition>,
    /// The ideals, modules and matrices as they were declared, each with its latest value.
    pub candidates: Vec<Option<DefinitionId>>,
    passed_over: Vec<Range<usize>>,
    declared_variables: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, dialect: Dialect, request: Request<'a>) -> Result<Self> {
        let mut scope = Scope::default();
        // Answers come as Singular and Macaulay2 print them.
        scope.short_monomials =
            dialect == Dialect::Singular || (request.ring.is_some() && dialect == Dialect::Plain);
        Ok(Self {
            parser: Parser::new(Lexer::new(text, dialect), scope)?,
            request,
            rings: Vec::new(),
            named_rings: FxHashMap::default(),
            place: None,
            definitions: Vec::new(),
            candidates: Vec::new(),
            passed_over: Vec::new(),
            declared_variables: 0,
        })
    }

    /// Makes `ring` current, as the request changes it.
    pub fn declare_ring(&mut self, mut ring: RingSpec) -> Result<Place> {
        self.close_open_ring()?;
        let Request { field, variables, order, ring: given, .. } = self.request;
        if let Some(field) = field {
            ring.field = field.clone();
            ring.variables.retain(|name| !field.parameters.contains(name));
        }
        if let Some(variables) = variables {
            ring.variables = variables.to_vec();
            if field.is_none() && !ring.field.is_extension() {
                ring.field.parameters.retain(|name| !variables.contains(name));
            }
        }
        if let Some(order) = order {
            ring.order.parts.clone_from(&order.parts);
            ring.order.position = order.position.or(ring.order.position);
        }
        if let Some(given) = given {
            let (own, other) = (ring.field.characteristic(), given.field.characteristic());
            if let Some(span) = ring.declared.filter(|_| own != other) {
                return Err(syntax(
                    span,
                    format!("this ring has characteristic {own}, and the problem's {other}"),
                ));
            }
            ring = given.clone();
        }
        self.declared_variables += ring.variables.len() + ring.field.parameters.len();
        if self.declared_variables > 4 * limits::VARIABLES {
            return Err(self.parser.limit("the rings of this file have too many variables".to_owned()));
        }
        let mut scope = Scope::of_ring(&ring.field.parameters, &ring.variables);
        if given.is_some() {
            self.add_renamed(&ring, &mut scope);
        }
        let place = Place { ring: self.rings.len(), relations: None };
        self.rings.push((ring, scope));
        self.enter(place);
        Ok(place)
    }

    /// Lets the names that c2z writes in this language stand for the ring's own.
    fn add_renamed(&self, ring: &RingSpec, scope: &mut Scope) {
        let format = match self.parser.lexer.dialect {
            Dialect::Macaulay2 => Format::Macaulay2,
            Dialect::Mathematica => Format::Mathematica,
            Dialect::Singular | Dialect::Plain => Format::Singular,
        };
        let own = ring.names();
        for (name, renamed) in
            own.iter().zip(names::rename(format, &own, crate::formats::output::taken(format)))
        {
            if let (Some(symbol), None) = (scope.get(name), scope.get(&renamed)) {
                scope.define(&renamed, symbol);
            }
        }
    }

    pub fn enter(&mut self, place: Place) {
        let previous = self.place.replace(place).map(|previous| previous.ring);
        if previous != Some(place.ring) {
            let left = self.parser.scope.enter(std::mem::take(&mut self.rings[place.ring].1));
            previous.into_iter().zip([left]).for_each(|(ring, scope)| self.rings[ring].1 = scope);
        }
    }

    /// Starts the ring that the request gives or the text implies, unless there is one.
    pub fn ensure_ring(&mut self) -> Result<()> {
        if self.place.is_none() {
            self.declare_ring(RingSpec::default())?;
            if self.request.ring.is_none() && self.request.variables.is_none() {
                self.parser.scope.found = Some(Vec::new());
            }
        }
        Ok(())
    }

    /// Makes the current ring its quotient by the ideal that was just compiled.
    pub fn declare_quotient(&mut self, at: usize) -> Result<Place> {
        let place =
            self.place.ok_or_else(|| self.parser.lexer.error_from(at, "a quotient needs a ring first"))?;
        place.relations.inspect(|&older| self.parser.emit(Op::Value(older), at));
        let items = 1 + u32::from(place.relations.is_some());
        self.parser.emit(Op::Gather(crate::formats::expression::Gather::Ideal, items), at);
        let code = self.parser.take();
        let relations = Some(self.define("", Role::Input, Ok(code)));
        Ok(*self.place.insert(Place { relations, ..place }))
    }

    pub fn define(&mut self, name: &str, role: Role, value: Result<Code>) -> DefinitionId {
        let id = DefinitionId(self.definitions.len() as u32);
        self.definitions.push(Definition { name: name.to_owned(), place: self.place, role, value });
        if !name.is_empty() {
            self.parser.scope.define(name, Symbol::Value(id));
        }
        id
    }

    /// Makes what was just compiled the problem, for now.
    pub fn define_problem(&mut self, name: &str) {
        let code = self.parser.take();
        let id = self.define(name, Role::Input, Ok(code));
        self.candidates.push(Some(id));
    }

    /// The role of the expression from `start` up to here, which compiled to `value`.
    pub fn role(&self, start: Lexer<'_>, value: &Result<Code>) -> Role {
        let answer = |id: DefinitionId| self.definitions[id.index()].role == Role::Answer;
        let plain =
            |op: Op| !matches!(op, Op::Unknown | Op::SameIdeal) && !matches!(op, Op::Value(id) if answer(id));
        if value.as_ref().is_ok_and(|code| code.iter().all(|step| plain(step.op))) {
            return Role::Input;
        }
        let end = self.parser.lexer.previous_end;
        let calls = |lexer: Lexer<'_>, list: &str| {
            self.parser.scope.get(lexer.word()).is_none() && list.split(' ').any(|name| lexer.is_word(name))
        };
        let mut lexer = start;
        while lexer.token.start < end {
            let symbol = self.parser.scope.get(lexer.word());
            if calls(lexer, ANSWERS) || matches!(symbol, Some(Symbol::Value(id)) if answer(id)) {
                return Role::Answer;
            }
            lexer.advance();
        }
        let mut lexer = start;
        while lexer.eat_word("gens") || lexer.eat_word("generators") || lexer.eat_word("ideal") {
            lexer.eat(b'(');
        }
        let mut after = lexer.ahead();
        let whole =
            lexer.dialect == Dialect::Macaulay2 || (after.skip().is_ok() && after.previous_end == end);
        if calls(lexer, BASES) && whole { Role::Basis } else { Role::Input }
    }

    /// Notes that all from byte `start` up to here has no part in the problem.
    pub fn pass_over(&mut self, start: usize) {
        self.passed_over.push(start..self.parser.lexer.previous_end.max(start));
    }

    /// Goes to the end of a statement: a `;`, the end of the text, or where lines end, the next line.
    pub fn skip_statement(&mut self) -> Result<()> {
        let lexer = &mut self.parser.lexer;
        let mut complete = false;
        while !(lexer.at_end()
            || lexer.is(b';')
            || (self.parser.lines_end && complete && lexer.token.starts_line))
        {
            complete = !matches!(
                lexer.token.kind,
                Kind::Sign(b'+' | b'-' | b'*' | b'/' | b'=' | b',' | b'|') | Kind::Arrow
            );
            lexer.skip()?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Document<'a>> {
        self.close_open_ring()?;
        let candidates = || self.candidates.iter().flatten().copied();
        let name = |id: DefinitionId| &self.definitions[id.index()].name[..];
        let problem = match self.request.name {
            None => candidates().next_back().ok_or_else(|| {
                let passed: String = self.notes().iter().take(1).map(|note| format!("; {note}")).collect();
                format!("there is no ideal, module, matrix or list{passed}")
            }),
            Some(wanted) => candidates().rfind(|&id| name(id) == wanted).ok_or_else(|| {
                let known: Vec<_> = candidates().take(20).map(|id| format!(" `{}`", name(id))).collect();
                format!("no ideal, module or matrix has the name `{wanted}`; there are:{}", known.join(","))
            }),
        };
        let problem = problem.map_err(Error::Invalid)?;
        let mut notes = self.notes();
        let place = self.definitions[problem.index()].place;
        let place = place.ok_or_else(|| Error::Invalid("there is no ring".to_owned()))?;
        let several = candidates().count() > 1 + usize::from(place.relations.is_some());
        if self.request.name.is_none() && self.request.ring.is_none() && (several || !notes.is_empty()) {
            let hint = if several { "; --name picks another" } else { "" };
            notes.extend(
                Some(name(problem))
                    .filter(|name| !name.is_empty())
                    .map(|name| format!("the problem is `{name}`{hint}")),
            );
        }
        Ok(Document {
            ring: self.rings.swap_remove(place.ring).0,
            notes,
            text: self.parser.lexer.text,
            values: self.definitions.into_iter().map(|definition| definition.value).collect(),
            problem,
            relations: place.relations,
        })
    }

    fn notes(&self) -> Vec<String> {
        const SHOWN: usize = 10;
        const WIDTH: usize = 60;
        let text = self.parser.lexer.text;
        let note = |span: &Range<usize>| {
            let (whole, line) = (&text[span.clone()], 1 + text[..span.start].matches('\n').count());
            let shown: String = whole.chars().take_while(|c| !c.is_control()).take(WIDTH).collect();
            format!(
                "line {line}: passed over `{shown}{}`",
                if shown.len() < whole.len() { "..." } else { "" }
            )
        };
        let more = self.passed_over.len().saturating_sub(SHOWN);
        let more = (more > 0).then(|| format!("passed over {more} more statements"));
        self.passed_over.iter().take(SHOWN).map(note).chain(more).collect()
    }
}
