//! Macaulay2's statements. Assignments of polynomials, ideals and matrices are compiled here, and rings by [`ring`].
//! Any other statement is passed over, and all that it may change becomes unusable.
//!
//! Names are global, and a value stays in its ring. Only the variables follow the ring that was last made, assigned
//! or used.

mod compound;
mod monoid;
mod ring;

use c2z_algebra::{Error, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::{DefinitionId, RingId};
use crate::input::effects::{Change, Effects, Procedures, Stretch, is_assignment, is_keyword, is_listed};
use crate::input::reader::{Reader, Role, past_conversions};
use crate::lexer::{Kind, Lexer};
use crate::parser::functions::{Call, Function, Typed};
use crate::parser::scope::Symbol;
use crate::ring::field::FieldSpec;

struct Statements<'r, 'a> {
    reader: &'r mut Reader<'a>,
    fields: FxHashMap<&'a str, FieldSpec>,
    /// The definitions that are ideals, modules or matrices.
    generators: FxHashSet<DefinitionId>,
    /// The definitions that c2z cannot work out, and that may be rings.
    rings: FxHashSet<DefinitionId>,
    procedures: Procedures<'a>,
    /// Where each ring is written out.
    declarations: FxHashMap<RingId, Lexer<'a>>,
}

impl Reader<'_> {
    pub(super) fn macaulay2(&mut self) -> Result<()> {
        self.parser.lines_end = true;
        let (fields, generators, rings, procedures, declarations) = Default::default();
        let mut statements = Statements { reader: self, fields, generators, rings, procedures, declarations };
        loop {
            let lexer = statements.lexer();
            while lexer.eat(b';') || lexer.eat_word("restart") {}
            if lexer.at_end() {
                return Ok(());
            }
            if ["end", "exit", "quit"].contains(&lexer.word()) {
                let start = lexer.token.start;
                statements.reader.pass_over_the_rest(start);
            } else {
                statements.statement()?;
            }
        }
    }
}

fn expect_end_of_statement(lexer: Lexer<'_>) -> Result<()> {
    let starts_anew = lexer.token.starts_line && !lexer.is(b'+') && !lexer.is(b'-');
    if lexer.at_end() || lexer.is(b';') || starts_anew {
        Ok(())
    } else {
        Err(lexer.expected("the end of the statement"))
    }
}

/// Goes to the end of a statement: a `;`, or the end of a line on which nothing is left open.
fn skip_statement(lexer: &mut Lexer<'_>) -> Result<()> {
    let mut is_complete = false;
    while !(lexer.at_end() || lexer.is(b';') || (is_complete && lexer.token.starts_line)) {
        is_complete = match lexer.token.kind {
            Kind::Sign(b'(' | b'[' | b'{' | b'!') => true,
            // As in `I_*`.
            Kind::Sign(b'*') => lexer.text[..lexer.token.start].ends_with(['_', '^']),
            Kind::Sign(_) | Kind::Arrow | Kind::Dots => false,
            _ => !is_keyword(*lexer),
        };
        lexer.skip()?;
    }
    Ok(())
}

impl<'a> Statements<'_, 'a> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.reader.parser.lexer
    }

    fn statement(&mut self) -> Result<()> {
        let start = self.lexer().token.start;
        self.skip_timers();
        if self.parallel_assignment() || self.counted_loop()? {
            return Ok(());
        }
        let name = self.assigned_name();
        self.skip_timers();
        if name.is_some_and(|name| self.ring_map(name)) {
            return Ok(());
        }
        if self.ring_statement(name)? {
            return expect_end_of_statement(*self.lexer());
        }
        let head = self.reader.parser.lexer;
        // An operation whose value gets no name is a question, and sets no problem.
        let builds = matches!(self.reader.function(head),
            Some(Function::Builds(call)) if !matches!(call, Call::Typed(Typed::Operation(_))));
        match name {
            Some(name) if !self.integer_value(name) => self.value(start, name),
            Some(_) => Ok(()),
            // Macaulay2 keeps the value of the last line as `oo`.
            None if builds => self.value(start, "oo"),
            None => self.pass_over(start),
        }
    }

    fn skip_timers(&mut self) {
        while self.lexer().eat_word("time") || self.lexer().eat_word("elapsedTime") {}
    }

    /// Passes `name =` or `name :=`. A name such as `f_i`, whose subscript is computed, is none.
    fn assigned_name(&mut self) -> Option<&'a str> {
        let first = *self.lexer();
        let mut sign = first.ahead();
        sign.eat(b':');
        let subscript = first.word().split_once('_').map_or("", |(_, subscript)| subscript);
        let is_computed = !subscript.bytes().all(|byte| byte.is_ascii_digit())
            && matches!(self.reader.parser.scope.get(subscript), Some(Symbol::Integer(_) | Symbol::Value(_)));
        if !first.is_name() || is_computed || !is_assignment(sign, None) {
            return None;
        }
        *self.lexer() = sign.ahead();
        Some(first.word())
    }

    /// Gives `name` the value that follows, if that is a small integer.
    fn integer_value(&mut self, name: &str) -> bool {
        let right = *self.lexer();
        // A name must not become a variable of an implied ring on the way.
        let implied = self.reader.parser.scope.implied.take();
        let value = self.reader.parser.integer().map(i32::try_from);
        self.reader.parser.scope.implied = implied;
        self.reader.parser.take();
        match value {
            Ok(Ok(n)) if expect_end_of_statement(*self.lexer()).is_ok() => {
                self.bind(name, Symbol::Integer(n));
                true
            }
            _ => {
                *self.lexer() = right;
                false
            }
        }
    }

    fn bind(&mut self, name: &str, symbol: Symbol) {
        self.fields.remove(name);
        self.procedures.remove(name);
        self.reader.parser.scope.define_global(name, symbol);
    }

    /// Reads the value of `name`, in a statement that begins at byte `start`.
    fn value(&mut self, start: usize, name: &'a str) -> Result<()> {
        let right = *self.lexer();
        let mut after = right;
        skip_statement(&mut after)?;
        let stretch = Stretch { start: right, end: after.previous_end };
        if is_function_definition(right) {
            *self.lexer() = after;
            self.make_unusable(name, Role::Input, unusable(right, name), false);
            self.procedures.insert(name, stretch);
            self.reader.pass_over(start);
            return Ok(());
        }
        // Whatever a name of generators gets, its old value is no longer the problem.
        let replaces_input = name != "oo" && self.is_input(name);
        let is_generators = replaces_input || self.gives_generators(stretch);
        if is_generators {
            self.reader.ensure_ring()?;
        }
        let read = self.reader.parser.expression().and_then(|()| expect_end_of_statement(*self.lexer()));
        let code = self.reader.parser.take();
        if let Err(limit @ Error::Limit(_)) = read {
            return Err(limit);
        }
        *self.lexer() = after;
        let mut value = read.map(|()| code);
        let (mut role, mut has_procedure, mut may_be_ring) = (Role::Input, false, false);
        if !self.reader.is_plain(&value) {
            role = self.role(name, stretch)?;
            if role != Role::Input || (value.is_err() && !is_generators) {
                self.reader.pass_over(start);
            }
            if role == Role::Answer {
                value = Err(unusable(right, name));
                if replaces_input && !self.reader.asks_question(stretch) {
                    role = Role::Input;
                }
            }
            let mut effects = self.reader.effects(stretch, &self.procedures)?;
            effects.ring_change = effects.ring_change.or(self.possible_ring(right));
            (has_procedure, may_be_ring) = (effects.has_procedure, effects.ring_change.is_some());
            self.take_effects(effects)?;
        }
        let id =
            self.reader.define_in_own_ring(if name == "oo" { "" } else { name }, role, value, is_generators);
        self.bind(name, Symbol::Value(id));
        self.add_generators(id, is_generators);
        if may_be_ring {
            self.rings.insert(id);
        }
        if has_procedure {
            self.procedures.insert(name, stretch);
        }
        Ok(())
    }

    fn role(&mut self, name: &str, value: Stretch<'a>) -> Result<Role> {
        let role = self.reader.role(value.start, value.end);
        let call = past_conversions(value.start);
        // `G = gb I` and then `gens G` only shows the basis.
        let is_basis = |id| self.reader.definition(id).role == Role::Basis;
        if name == "oo"
            && matches!(self.reader.parser.scope.get(call.word()), Some(Symbol::Value(id)) if is_basis(id))
        {
            return Ok(Role::Basis);
        }
        if role != Role::Basis {
            return Ok(role);
        }
        if name == "oo" {
            // The basis that a script shows is what it asks for.
            return self.reader.ask(call).map(|()| role);
        }
        // After `m = gens gb m` or `J = trim(I^2)`, no earlier ideal is what the script goes on with.
        let argument = self.reader.argument(call, true)?;
        let is_beside = !self.is_input(name) && !self.reader.definition(argument).name.is_empty();
        Ok(if is_beside { role } else { Role::Input })
    }

    /// Whether `name` holds generators that are input.
    fn is_input(&self, name: &str) -> bool {
        matches!(self.reader.parser.scope.get(name), Some(Symbol::Value(id))
            if self.generators.contains(&id) && self.reader.definition(id).role == Role::Input)
    }

    fn add_generators(&mut self, id: DefinitionId, is_generators: bool) {
        if is_generators {
            self.generators.insert(id);
            if self.reader.definition(id).role == Role::Input {
                self.reader.choice.candidates.push(id);
            }
        }
    }

    /// Whether an expression may have an ideal or a matrix as its value.
    fn gives_generators(&self, value: Stretch<'a>) -> bool {
        match self.reader.function(value.start) {
            Some(
                Function::Harmless | Function::GivesRing | Function::Computes(Call::Typed(Typed::Count(_))),
            ) => false,
            _ if value.start.is(b'#') => false,
            Some(Function::Computes(_))
                if is_listed("det determinant apply sum product flatten", value.start.word()) =>
            {
                false
            }
            // `gens R` is a list.
            Some(_)
                if is_listed("gens generators", value.start.word())
                    && value
                        .start
                        .tokens_to(value.end)
                        .skip(1)
                        .filter(Lexer::is_name)
                        .all(|name| self.reader.parser.scope.named_rings.contains_key(name.word())) =>
            {
                false
            }
            _ if value.start.is_word("random") && value.start.ahead().ahead().token.kind == Kind::Natural => {
                false
            }
            _ => value.start.tokens_to(value.end).any(|lexer| {
                // `m_{0,1}` is a matrix, where `m_(0,1)` is an entry.
                let picked_from = lexer.word().strip_suffix('_').filter(|_| lexer.ahead().is(b'{'));
                match self.reader.parser.scope.get(picked_from.unwrap_or(lexer.word())) {
                    Some(Symbol::Value(id)) => self.generators.contains(&id),
                    _ => self.reader.function(lexer).is_some_and(Function::gives_generators),
                }
            }),
        }
    }

    /// Passes over a statement that begins at byte `start`.
    fn pass_over(&mut self, start: usize) -> Result<()> {
        let first = *self.lexer();
        skip_statement(self.lexer())?;
        self.reader.pass_over(start);
        let stretch = Stretch { start: first, end: self.lexer().previous_end };
        if self.reader.function(past_conversions(first)) == Some(Function::Basis) {
            self.reader.ask(past_conversions(first))?;
        }
        let effects = self.reader.effects(stretch, &self.procedures)?;
        let changed = effects.changes.iter().map(|change| change.name.word());
        let procedures: Vec<_> = changed.filter(|_| effects.has_procedure).collect();
        self.take_effects(effects)?;
        // Any of these names may now hold a function that does all this again.
        self.procedures.extend(procedures.into_iter().map(|name| (name, stretch)));
        self.make_unusable("oo", Role::Input, unusable(first, "oo"), false);
        Ok(())
    }

    fn take_effects(&mut self, effects: Effects<'a>) -> Result<()> {
        self.reader.ask_certain(&effects)?;
        if let Some(cause) = effects.any_change {
            return self.reader.give_up(cause);
        }
        let assigned_ring = effects.changes.iter().find_map(|change| self.possible_ring(change.value?));
        if let Some(cause) = effects.ring_change.or(assigned_ring) {
            self.doubt_ring(cause);
        }
        effects.changes.iter().for_each(|change| self.forget(change));
        self.reader.ask_possible(&effects)
    }

    fn forget(&mut self, change: &Change<'a>) {
        let word = change.name.word();
        let mut names = vec![word.to_owned()];
        if let Some((stem, _)) = word.split_once('_') {
            names = self.reader.parser.scope.starting_with(&format!("{stem}_"));
            names.push(stem.to_owned());
        }
        let builds = change
            .value
            .and_then(|value| self.reader.function(value))
            .is_some_and(Function::gives_generators);
        for name in names {
            let was_input = self.is_input(&name);
            let role = if was_input && change.role == Role::Basis { Role::Input } else { change.role };
            self.make_unusable(&name, role, change.error(&name), was_input || builds);
        }
    }

    fn make_unusable(&mut self, name: &str, role: Role, why: Error, is_generators: bool) {
        let id = self.reader.define_in_own_ring(name, role, Err(why), is_generators);
        self.bind(name, Symbol::Value(id));
        self.add_generators(id, is_generators);
    }
}

/// Whether `x ->` or `(x, y) ->` stands here.
fn is_function_definition(mut lexer: Lexer<'_>) -> bool {
    lexer.skip().is_ok() && lexer.word() == "->"
}

fn unusable(value: Lexer<'_>, name: &str) -> Error {
    value.error(format!("c2z cannot work out this value of `{name}`; write it out"))
}
