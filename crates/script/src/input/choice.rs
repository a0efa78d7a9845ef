//! Which definition of a file is the problem.
//!
//! It is the one that `--name` names; or else the argument of the script's last `syz`; or else the ideal, module
//! or matrix that was last set or asked about. A question about the cokernel prefers what the script ends by resolving.

use c2z_algebra::{Error, Result};
use rustc_hash::FxHashSet;

use crate::code::{Build, Code, DefinitionId, Gather, Meaning, Op};
use crate::input::document::Document;
use crate::input::effects::Stretch;
use crate::input::reader::{Asked, DeclaredRing, Definition, Reader, Role};
use crate::lexer::{Dialect, Kind, Lexer, syntax};
use crate::limits;
use crate::parser::functions::Function;
use crate::parser::scope::Symbol;

impl<'a> Reader<'a> {
    /// Takes note of the function at `call`, which asks about its first argument and is certain to run.
    pub(super) fn ask(&mut self, call: Lexer<'a>) -> Result<()> {
        if self.options.is_second_file {
            return Ok(());
        }
        if self.function(call) == Some(Function::Syzygies) {
            let argument = self.argument(call, false)?;
            let (at, definitions) = (call.token.start, self.definitions.len());
            self.choice.last_syzygies = Some(Asked { argument, at, definitions });
        } else {
            let argument = self.argument(call, true)?;
            if self.definition(argument).role == Role::Input {
                self.choice.candidates.push(argument);
            }
            if self.options.is_about_cokernel && self.function(call) == Some(Function::Question) {
                self.note_resolution(call, argument);
            }
        }
        Ok(())
    }

    fn note_resolution(&mut self, call: Lexer<'a>, mut argument: DefinitionId) {
        let mut first = call.ahead();
        first.eat(b'(');
        let is_submodule = match self.parser.scope.get(first.word()) {
            Some(Symbol::Value(id)) => self.value(id).as_ref().is_ok_and(|code| {
                code.last().is_some_and(|step| step.op == Op::Build(Build::As(Meaning::Span)))
            }),
            _ => first.is_word("image") || first.is_word("module"),
        };
        if is_submodule && call.dialect == Dialect::Macaulay2 {
            let message = "this resolves a submodule, and c2z its cokernel, which has one more step in front; \
                write `coker` if that will do";
            argument = self.define("", Role::Input, Err(first.error(message)));
        }
        let (at, definitions) = (call.token.start, self.definitions.len());
        self.choice.last_resolution = Some(Asked { argument, at, definitions });
    }

    /// Takes note of the `syz` at `call`, which may run any number of times. `argument_of` is the call that has its
    /// argument, if that is known. Unless it is the problem anyway, the problem is now unknown.
    pub(super) fn ask_perhaps(&mut self, call: Lexer<'a>, argument_of: Option<Lexer<'a>>) -> Result<()> {
        if self.options.is_second_file || self.choice.last_syzygies.is_some() {
            return Ok(());
        }
        let argument = argument_of.map(|call| self.argument(call, false)).transpose()?;
        if argument.is_none() || argument != self.choice.candidates.last().map(|&id| self.origin(id)) {
            let message = "c2z does not follow loops, conditions and procedures, so it cannot tell what this is \
                asked of; choose with --name, or ask outside of them";
            let unknown = self.define("", Role::Input, Err(call.error(message)));
            self.choice.candidates.push(unknown);
        }
        Ok(())
    }

    /// Whether `stretch` asks for syzygies or a resolution.
    pub(super) fn asks_question(&self, stretch: Stretch<'_>) -> bool {
        let asks = |lexer| matches!(self.function(lexer), Some(Function::Syzygies | Function::Question));
        stretch.start.tokens_to(stretch.end).any(asks)
    }

    pub(super) fn has_asked_for_syzygies(&self) -> bool {
        self.choice.last_syzygies.is_some()
    }

    /// Defines the first argument of the function at `call`. With `any_generators`, the question is about an ideal
    /// or its quotient ring, so `std(i)` and `R/I` stand for their `i` and `I`.
    pub(super) fn argument(&mut self, call: Lexer<'a>, any_generators: bool) -> Result<DefinitionId> {
        let resume = self.parser.lexer;
        if call.dialect == Dialect::Macaulay2 {
            self.ensure_ring()?;
        }
        let mut lexer = call.ahead();
        let mut bracketed = lexer.eat(b'(');
        while let Some(inner) = self.past_wrapper(lexer, any_generators) {
            lexer = inner;
            bracketed |= lexer.eat(b'(');
        }
        self.parser.lexer = lexer;
        let read = self.parser.argument(bracketed);
        let code = self.parser.take();
        if let Err(limit @ Error::Limit(_)) = read {
            return Err(limit);
        }
        let mut end = self.parser.lexer.previous_end;
        if read.is_err() {
            end = end.max(lexer.token.end);
        }
        self.parser.lexer = resume;
        let value = read.map(|()| code);
        let role = if self.is_plain(&value) { Role::Input } else { self.role(lexer, end) };
        let id = match call.dialect {
            Dialect::Macaulay2 => self.define_in_own_ring("", role, value, true),
            _ => {
                let value = value.and_then(|code| self.check_ring_of_values(&code).map(|()| code));
                self.define("", role, value)
            }
        };
        Ok(self.origin(id))
    }

    /// The place after a word that leaves the question the same.
    fn past_wrapper(&self, mut lexer: Lexer<'a>, any_generators: bool) -> Option<Lexer<'a>> {
        // `syz gb(m, Syzygies => true)` is `syz m`.
        if lexer.dialect == Dialect::Macaulay2 && lexer.is_word("gb") {
            return Some(lexer.ahead());
        }
        if !any_generators {
            return None;
        }
        let is_quotient = ["coker", "cokernel", "comodule"].iter().any(|word| lexer.is_word(word));
        if is_quotient || self.function(lexer) == Some(Function::Basis) {
            return Some(lexer.ahead());
        }
        // `R/I` or `R^1/I`.
        self.parser.scope.named_rings.get(lexer.word())?;
        lexer.advance();
        if lexer.eat(b'^') {
            lexer.eat_kind(Kind::Natural);
        }
        lexer.eat(b'/').then_some(lexer)
    }

    /// The named definition that a nameless one only repeats, as `matrix(i)` repeats `i`. Else `id` itself.
    fn origin(&self, id: DefinitionId) -> DefinitionId {
        let (Definition { name, ring, .. }, Ok(code)) = (self.definition(id), self.value(id)) else {
            return id;
        };
        let mut ops = code.iter().map(|step| step.op);
        match (
            ops.next(),
            ops.all(|op| {
                matches!(op, Op::Gather(Gather::Module | Gather::Matrix, 1) | Op::Build(Build::As(_)))
            }),
        ) {
            (Some(Op::Value(original)), true)
                if name.is_empty() && self.definition(original).ring == *ring =>
            {
                original
            }
            _ => id,
        }
    }

    /// Drops the values of `name` from the candidates, unless they are the only ones.
    pub(super) fn withdraw(&mut self, name: &str) {
        let is_other = |id: &DefinitionId| self.definitions[id.index()].name != name;
        let choice = &mut self.choice;
        if choice.candidates.iter().any(is_other) {
            choice.candidates.retain(is_other);
        }
    }

    /// Chooses the problem, and hands over what it needs.
    pub(super) fn finish(mut self) -> Result<Document<'a>> {
        self.close_implied_ring()?;
        let mut notes = self.notes();
        let Some(problem) = self.chosen()? else {
            let passed: String = notes.iter().take(1).map(|note| format!("; {note}")).collect();
            return Err(Error::Invalid(format!("there is no ideal, module, matrix or list{passed}")));
        };
        self.value(problem).as_ref().map_err(Error::clone)?;
        let ring = self
            .definition(problem)
            .ring
            .or(self.current_ring())
            .ok_or_else(|| Error::Invalid("there is no ring".to_owned()))?;
        let DeclaredRing { spec, relations } = self.rings[ring.index()];
        notes.extend(self.note_on_choice(problem, relations.is_some(), !notes.is_empty()));
        Ok(Document {
            ring: self.specs.swap_remove(spec),
            notes,
            text: self.parser.lexer.text,
            dialect: self.parser.lexer.dialect,
            any_generators: self.options.any_generators,
            values: self.parser.values,
            stated_shifts: self.parser.stated_shifts,
            problem,
            relations,
        })
    }

    fn chosen(&self) -> Result<Option<DefinitionId>> {
        if let Some(name) = self.options.name {
            return self.named(name).map(Some);
        }
        let is_last_word = |asked: &Asked| {
            self.choice.last_syzygies.is_none_or(|syzygies| syzygies.at < asked.at)
                && self.choice.candidates.iter().all(|id| id.index() < asked.definitions)
        };
        if let Some(asked) = self.choice.last_resolution.filter(is_last_word) {
            return Ok(Some(asked.argument));
        }
        let Some(asked) = self.choice.last_syzygies else {
            return Ok(self.choice.candidates.last().copied().or(self.choice.empty));
        };
        let later = self.choice.candidates.iter().filter(|id| id.index() >= asked.definitions);
        match later.filter_map(|&id| written_out(&self.definition(id).name, self.value(id))).next_back() {
            None => Ok(Some(asked.argument)),
            Some((name, at)) => {
                let line = limits::line_of(self.parser.lexer.text, asked.at);
                let message = format!(
                    "the problem may be `{name}`, or what line {line} asks about; choose one with --name"
                );
                Err(syntax(at..at + 1, message))
            }
        }
    }

    fn named(&self, wanted: &str) -> Result<DefinitionId> {
        let mut newest_first = self.choice.candidates.iter().rev().chain(&self.choice.empty);
        let Some(&found) = newest_first.find(|&&id| self.definition(id).name == wanted) else {
            let known: Vec<_> = self.candidate_names().take(20).map(|name| format!(" `{name}`")).collect();
            let known = known.join(",");
            return Err(Error::Invalid(format!(
                "no ideal, module or matrix has the name `{wanted}`; there are:{known}"
            )));
        };
        // A question may have named an older value again, and an answer may have replaced the last candidate.
        let newest = self.definitions.iter().rposition(|definition| definition.name == wanted);
        Ok(newest.map_or(found, |newest| DefinitionId(newest as u32)))
    }

    fn candidate_names(&self) -> impl Iterator<Item = &str> {
        let mut seen = FxHashSet::default();
        let names = self.choice.candidates.iter().map(|&id| &self.definition(id).name[..]);
        names.filter(move |name| !name.is_empty() && seen.insert(*name))
    }

    /// Says what was chosen, where that is not plain. One candidate of a quotient ring is its relations.
    fn note_on_choice(&self, problem: DefinitionId, is_quotient: bool, passed_over: bool) -> Option<String> {
        let name = &self.definition(problem).name;
        let several = self.candidate_names().count() > 1 + usize::from(is_quotient);
        let is_news = self.options.name.is_none() && self.options.ring.is_none() && (several || passed_over);
        let hint = if several { "; --name picks another" } else { "" };
        (is_news && !name.is_empty()).then(|| format!("the problem is `{name}`{hint}"))
    }
}

/// The name of a definition that spells out generators of its own, and the byte of its first variable. What is only
/// computed from earlier definitions does not compete with a question.
fn written_out<'a>(name: &'a str, value: &Result<Code>) -> Option<(&'a str, usize)> {
    let code = value.as_ref().ok().filter(|_| !name.is_empty())?;
    let variable = code.iter().find(|step| matches!(step.op, Op::Power { .. } | Op::Times { .. }))?;
    code.iter().all(|step| step.op != Op::Unknown).then_some((name, variable.at as usize))
}
