//! What the readers of all languages share: the rings and the definitions of a file.

use std::ops::Range;

use c2z_algebra::{Error, Result};

use crate::code::{Code, DefinitionId, Op, RingId};
use crate::format::Format;
use crate::input::options::ReadOptions;
use crate::lexer::{Dialect, Lexer};
use crate::parser::Parser;
use crate::parser::functions::Function;
use crate::parser::scope::{Names, Outline, Scope, Symbol};
use crate::ring::RingSpec;
use crate::{limits, names, reserved};

/// A polynomial ring of the file, or a quotient of one.
#[derive(Clone, Copy, Debug)]
pub(super) struct DeclaredRing {
    /// The position of the polynomial ring in [`Reader::specs`].
    pub spec: usize,
    pub relations: Option<DefinitionId>,
}

/// What a definition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Input,
    /// Other generators of an earlier ideal or module, as `std(i)` gives them.
    Basis,
    /// The answer to a question, as `syz(i)` gives it, or something made from one.
    Answer,
}

#[derive(Debug)]
pub(super) struct Definition {
    pub name: String,
    /// It is `None` for a number that belongs to no ring.
    pub ring: Option<RingId>,
    pub role: Role,
    /// See [`Reader::is_plain`].
    pub is_plain: bool,
}

/// What the problem is chosen from.
#[derive(Debug, Default)]
pub(super) struct Choice {
    /// Each value that an ideal, module or matrix has had, oldest first.
    pub candidates: Vec<DefinitionId>,
    /// The last of those that were declared without a value. It counts only if there is nothing else.
    pub empty: Option<DefinitionId>,
    pub last_syzygies: Option<Asked>,
    /// It is noted only for a question about the cokernel.
    pub last_resolution: Option<Asked>,
}

/// A call of `syz` or the like.
#[derive(Clone, Copy, Debug)]
pub(super) struct Asked {
    pub argument: DefinitionId,
    /// The byte where the call stands.
    pub at: usize,
    /// How many definitions came before it.
    pub definitions: usize,
}

#[derive(Debug)]
pub(super) struct Reader<'a> {
    pub parser: Parser<'a>,
    pub options: ReadOptions<'a>,
    pub specs: Vec<RingSpec>,
    /// One for each [`RingId`].
    pub rings: Vec<DeclaredRing>,
    /// One for each [`DefinitionId`].
    pub definitions: Vec<Definition>,
    pub choice: Choice,
    /// Why the variables may no longer be those of the current ring.
    pub ring_in_doubt: Option<Error>,
    /// See [`Outline::is_replaced`].
    is_ring_replaced: bool,
    passed_over: Vec<Range<usize>>,
    bound_names: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, dialect: Dialect, options: ReadOptions<'a>) -> Result<Self> {
        let mut scope = Scope::default();
        // Answers come as Singular and Macaulay2 print them.
        scope.short_monomials =
            dialect == Dialect::Singular || (options.ring.is_some() && dialect == Dialect::Plain);
        Ok(Self {
            parser: Parser::new(Lexer::new(text, dialect), scope)?,
            options,
            specs: Vec::new(),
            rings: Vec::new(),
            definitions: Vec::new(),
            choice: Choice::default(),
            ring_in_doubt: None,
            is_ring_replaced: false,
            passed_over: Vec::new(),
            bound_names: 0,
        })
    }

    pub fn current_ring(&self) -> Option<RingId> {
        self.parser.scope.ring()
    }

    pub fn spec(&self, ring: RingId) -> &RingSpec {
        &self.specs[self.rings[ring.index()].spec]
    }

    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.index()]
    }

    pub fn value(&self, id: DefinitionId) -> &Result<Code> {
        &self.parser.values[id.index()]
    }

    /// Makes `spec` the current ring, as the options change it.
    pub fn declare_ring(&mut self, spec: RingSpec) -> Result<RingId> {
        self.close_implied_ring()?;
        let is_replaced = |given: &RingSpec| spec.declared.is_some() && given.variables != spec.variables;
        self.is_ring_replaced = self.options.ring.is_some_and(is_replaced);
        let spec = self.options.apply_to(spec)?;
        let mut names = Names::of_ring(&spec.field.parameters, &spec.variables);
        if self.options.ring.is_some() {
            self.add_renamed(&spec, &mut names);
        }
        self.specs.push(spec);
        self.ring_in_doubt = None;
        self.add_ring(DeclaredRing { spec: self.specs.len() - 1, relations: None }, names)
    }

    pub fn add_ring(&mut self, ring: DeclaredRing, names: Names) -> Result<RingId> {
        self.count_bound_names(names.len())?;
        self.rings.push(ring);
        let spec = &self.specs[ring.spec];
        let has_weights =
            spec.order.parts.iter().any(|part| matches!(part, crate::ring::order::Part::WeightedRevLex(_)));
        let is_standard = ring.relations.is_none() && !has_weights && !spec.has_degrees;
        let (variables, is_replaced) = (spec.variables[..].into(), self.is_ring_replaced);
        let is_quotient = ring.relations.is_some();
        let characteristic = spec.field.parameters.is_empty().then(|| spec.field.characteristic());
        self.parser.scope.outlines.push(Outline {
            variables,
            characteristic,
            is_quotient,
            is_standard,
            is_replaced,
        });
        let id = self.parser.scope.add_ring(names);
        self.parser.scope.enter(id);
        Ok(id)
    }

    /// Keeps a short file from binding the many variables of a ring again and again.
    pub fn count_bound_names(&mut self, count: usize) -> Result<()> {
        self.bound_names += count;
        if self.bound_names > limits::BOUND_NAMES {
            let message = format!("the rings of this file pass the limit of {} names", limits::BOUND_NAMES);
            return Err(self.parser.limit(message));
        }
        Ok(())
    }

    /// Lets the names that c2z writes in this language stand for the ring's own.
    fn add_renamed(&self, ring: &RingSpec, names: &mut Names) {
        let format = match self.parser.lexer.dialect {
            Dialect::Macaulay2 => Format::Macaulay2,
            Dialect::Mathematica => Format::Mathematica,
            Dialect::Singular | Dialect::Plain => Format::Singular,
        };
        let own = ring.names();
        for (name, renamed) in own.iter().zip(names::rename(format, &own, reserved::result_names(format))) {
            if let (Some(symbol), None) = (names.get(name), names.get(&renamed)) {
                names.define(&renamed, symbol);
            }
        }
    }

    /// Starts the ring that the options give or the text implies, unless there is one.
    pub fn ensure_ring(&mut self) -> Result<()> {
        if self.current_ring().is_none() {
            let doubt = self.ring_in_doubt.take();
            self.declare_ring(RingSpec::default())?;
            self.ring_in_doubt = doubt;
            if self.options.ring.is_none() && self.options.variables.is_none() {
                self.parser.scope.implied = Some(Vec::new());
            }
        }
        Ok(())
    }

    /// Adds a definition in the current ring. It does not bind the name.
    pub fn define(&mut self, name: &str, role: Role, value: Result<Code>) -> DefinitionId {
        let (ring, is_plain) = (self.current_ring(), role != Role::Answer && self.is_plain(&value));
        self.definitions.push(Definition { name: name.to_owned(), ring, role, is_plain });
        self.parser.values.push(value);
        let id = DefinitionId(self.definitions.len() as u32 - 1);
        self.parser.scope.value_rings.extend(ring.map(|ring| (id, ring)));
        id
    }

    /// Defines a map from `source`, whose images were just compiled. The definition that it returns stands for the map,
    /// which can only be applied.
    pub fn define_map(&mut self, name: &str, source: RingId, place: Lexer<'_>) -> Result<DefinitionId> {
        let images = self.parser.take();
        self.check_ring_of_values(&images)?;
        let images = self.define("", Role::Input, Ok(images));
        let only_applied = place.error(format!("`{name}` is a map between rings, which c2z can only apply"));
        let map = self.define(name, Role::Input, Err(only_applied));
        self.parser.scope.maps.insert(map, (source, images));
        Ok(map)
    }

    /// Makes what was just compiled the problem, for now.
    pub fn define_problem(&mut self, name: &str) {
        let code = self.parser.take();
        let id = self.define(name, Role::Input, Ok(code));
        if !name.is_empty() {
            self.parser.scope.local.define(name, Symbol::Value(id));
        }
        self.choice.candidates.push(id);
    }

    /// The function that the token at `lexer` names, unless the file has given the name another meaning.
    pub fn function(&self, lexer: Lexer<'_>) -> Option<Function> {
        let is_free = lexer.is_name() && self.parser.scope.get(lexer.word()).is_none();
        Function::named(lexer.word(), lexer.dialect).filter(|_| is_free)
    }

    /// Whether `value` and all that it is made of can be evaluated.
    pub fn is_plain(&self, value: &Result<Code>) -> bool {
        let is_plain = |op: Op| match op {
            Op::Unknown | Op::SameIdeal => false,
            Op::Value(id) => self.definition(id).is_plain,
            _ => true,
        };
        value.as_ref().is_ok_and(|code| code.iter().all(|step| is_plain(step.op)))
    }

    /// The role of the expression that runs from `start` to byte `end`.
    pub fn role(&self, start: Lexer<'_>, end: usize) -> Role {
        let is_answer = |lexer: Lexer<'_>| match self.parser.scope.get(lexer.word()) {
            Some(Symbol::Value(id)) => self.definition(id).role == Role::Answer,
            _ => self.function(lexer).is_some_and(Function::gives_answer),
        };
        if start.tokens_to(end).any(is_answer) {
            return Role::Answer;
        }
        let head = past_conversions(start);
        let mut after = head.ahead();
        let is_whole =
            head.dialect == Dialect::Macaulay2 || (after.skip().is_ok() && after.previous_end == end);
        if is_whole && self.function(head) == Some(Function::Basis) { Role::Basis } else { Role::Input }
    }

    /// Notes that all from byte `start` up to here has no part in the problem.
    pub fn pass_over(&mut self, start: usize) {
        // A loop comes by the same statement again.
        if self.passed_over.last().is_none_or(|last| last.start < start) {
            self.passed_over.push(start..self.parser.lexer.previous_end.max(start));
        }
    }

    /// Passes over the rest of the text.
    pub fn pass_over_the_rest(&mut self, start: usize) {
        self.parser.lexer.resume(self.parser.lexer.text.len());
        self.pass_over(start);
    }

    pub fn notes(&self) -> Vec<String> {
        const SHOWN: usize = 10;
        const WIDTH: usize = 60;
        let text = self.parser.lexer.text;
        let note = |span: &Range<usize>| {
            let (whole, line) = (&text[span.clone()], limits::line_of(text, span.start));
            let shown: String = whole.chars().take_while(|c| !c.is_control()).take(WIDTH).collect();
            let dots = if shown.len() < whole.len() { "..." } else { "" };
            format!("line {line}: passed over `{shown}{dots}`")
        };
        let more = self.passed_over.len().saturating_sub(SHOWN);
        let more = (more > 0).then(|| format!("passed over {more} more statements"));
        self.passed_over.iter().take(SHOWN).map(note).chain(more).collect()
    }
}

/// Passes the words that only change the type of what follows, or print it, as in `gens gb I`.
pub(super) fn past_conversions(mut lexer: Lexer<'_>) -> Lexer<'_> {
    while ["gens", "generators", "ideal", "print"].iter().any(|word| lexer.eat_word(word)) {
        lexer.eat(b'(');
    }
    lexer
}
