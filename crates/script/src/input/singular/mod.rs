//! Singular's statements. Declarations and assignments are compiled by [`values`], rings by [`ring`], and counted
//! [`loops`] are run. Any other
//! statement is passed over, and all that it may change becomes unusable.

mod loops;
mod ring;
mod types;
mod values;

use c2z_algebra::Result;
use rustc_hash::FxHashMap;

use crate::code::DefinitionId;
use crate::input::effects::{Change, Procedures, Stretch, declares, is_assignment, is_keyword, is_listed};
use crate::input::reader::{Reader, Role, past_conversions};
use crate::input::singular::types::Type;
use crate::lexer::{Kind, Lexer};
use crate::parser::functions::Function;
use crate::parser::scope::Symbol;
use crate::ring::order::IntegerLists;

/// The words that a name may follow, apart from types.
const COMMANDS: &str = "kill export keepring type help example listvar";

/// Assigning to these changes no value.
const SETTINGS: &str = "short degBound multBound echo printlevel timer rtimer TRACE pagewidth voice";

struct Statements<'r, 'a> {
    reader: &'r mut Reader<'a>,
    types: FxHashMap<DefinitionId, Type>,
    lists: IntegerLists<'a>,
    procedures: Procedures<'a>,
    /// How many blocks of loops and conditions are open.
    blocks: usize,
}

impl Reader<'_> {
    pub(super) fn singular(&mut self) -> Result<()> {
        let (types, lists, procedures) = Default::default();
        let mut statements = Statements { reader: self, types, lists, procedures, blocks: 0 };
        loop {
            let lexer = statements.lexer();
            while lexer.eat(b';') {}
            if lexer.at_end() || lexer.is(b'$') || lexer.is_word("quit") || lexer.is_word("exit") {
                statements.quit();
                return Ok(());
            }
            statements.statement()?;
        }
    }
}

/// Goes to the end of a statement, and refuses to swallow the next one where a `;` is missing.
fn skip_statement(lexer: &mut Lexer<'_>) -> Result<()> {
    while !(lexer.at_end() || lexer.is(b';') || lexer.is(b'$')) {
        if declares(*lexer) || lexer.is_word("ring") || lexer.is_word("qring") {
            return Err(lexer.expected("`;`"));
        }
        lexer.skip()?;
    }
    Ok(())
}

/// Whether a name, perhaps with indices, is followed by `=`.
fn assigns_one_name(mut lexer: Lexer<'_>) -> bool {
    if !lexer.is_name() || is_listed(SETTINGS, lexer.word()) {
        return false;
    }
    lexer.advance();
    while (lexer.is(b'(') || lexer.is(b'[')) && lexer.skip().is_ok() {}
    is_assignment(lexer, None)
}

/// Goes past the next pair of braces.
fn skip_block(lexer: &mut Lexer<'_>) -> Result<()> {
    while !lexer.is(b'{') {
        if lexer.at_end() || lexer.is(b';') {
            return Err(lexer.expected("`{`"));
        }
        lexer.skip()?;
    }
    lexer.skip()
}

impl<'a> Statements<'_, 'a> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.reader.parser.lexer
    }

    /// Singular reads nothing after `quit`, and nor does c2z, but it says so.
    fn quit(&mut self) {
        let lexer = self.lexer();
        lexer.advance();
        while lexer.eat(b';') || lexer.eat(b'$') {}
        if !lexer.at_end() {
            let start = lexer.token.start;
            self.reader.pass_over_the_rest(start);
        }
    }

    fn statement(&mut self) -> Result<()> {
        let first = *self.lexer();
        let (word, second) = (first.word(), first.ahead());
        let is_known = self.reader.parser.scope.get(word).is_some();
        match word {
            "proc" | "static" if second.is_name() => return self.procedure(),
            "example" if second.is(b'{') => return skip_block(self.lexer()),
            "for" if self.counted_loop()? => return Ok(()),
            "while" if self.counted_while()? => return Ok(()),
            "if" if self.blocks > 0 && self.known_branch()? => return Ok(()),
            "map" if !is_known && self.ring_map() => {}
            _ if self.blocks > 0
                && self.type_of_name(word) == Some(Type::Integer)
                && (second.is(b'+') || second.is(b'-'))
                && second.ahead().word() == second.word() =>
            {
                let (name, value) = self.counter_assignment()?;
                self.reader.parser.scope.define_global(name, Symbol::Integer(value));
            }
            "for" | "while" | "if" | "else" | "{" => {
                skip_block(self.lexer())?;
                return self.pass_over(first);
            }
            _ if declares(first) => self.declaration()?,
            "ring" if !is_known => self.ring()?,
            "qring" if !is_known => self.quotient_ring()?,
            "setring" if !is_known => self.set_ring()?,
            "minpoly" if second.is(b'=') => self.minimal_polynomial()?,
            "LIB" | "option" if !is_known => skip_statement(self.lexer())?,
            "kill" if !is_known => self.kill()?,
            _ if assigns_one_name(first) => self.assignment()?,
            _ if first.is_name() && self.multiple_assignment()? => {}
            _ if first.is_name() && second.is_name() && !is_known && !is_listed(COMMANDS, word) => {
                let message = format!("`{word}` is no type; expected `ring`, `ideal`, `module` or the like");
                return Err(first.error(message));
            }
            _ => {
                skip_statement(self.lexer())?;
                let key = second.ahead().ahead().ahead();
                if word == "attrib" && key.word() == "\"isHomog\"" && key.ahead().is(b',') {
                    self.reader.parser.note_shifts(key.ahead().ahead());
                }
                // The basis that a script shows is what it asks for.
                if self.reader.function(past_conversions(first)) == Some(Function::Basis) {
                    self.reader.ask(past_conversions(first))?;
                }
                self.pass_over(first)?;
            }
        }
        self.end_of_statement()
    }

    fn end_of_statement(&mut self) -> Result<()> {
        let lexer = self.lexer();
        match lexer.token.kind {
            Kind::End | Kind::Sign(b';' | b'$') => Ok(()),
            Kind::Name | Kind::Natural | Kind::Sign(b'(') if !lexer.token.starts_line => {
                Err(lexer.expected("`*` or another operator, `,` or `;`"))
            }
            Kind::Sign(b',') => Err(lexer.expected("`;` after the one value that fits here")),
            _ => Err(lexer.expected("an operator, `,` or `;`")),
        }
    }

    /// The definition of a procedure does nothing until its name appears again.
    fn procedure(&mut self) -> Result<()> {
        let start = self.lexer().token.start;
        self.lexer().eat_word("static");
        self.lexer().advance();
        let name = self.lexer().name()?;
        let header = *self.lexer();
        skip_block(self.lexer())?;
        let end = self.lexer().previous_end;
        self.procedures.insert(name, Stretch { start: header, end });
        self.reader.pass_over(start);
        Ok(())
    }

    fn kill(&mut self) -> Result<()> {
        let first = *self.lexer();
        skip_statement(self.lexer())?;
        for name in first.ahead().tokens_to(self.lexer().previous_end).filter(Lexer::is_name) {
            if let Some(Symbol::Value(_) | Symbol::Integer(_)) = self.reader.parser.scope.get(name.word()) {
                self.reader.parser.scope.undefine(name.word());
                self.reader.withdraw(name.word());
                self.lists.remove(name.word());
            }
        }
        self.reader.pass_over(first.token.start);
        Ok(())
    }

    /// Passes over the statement from `first` up to here.
    fn pass_over(&mut self, first: Lexer<'a>) -> Result<()> {
        self.reader.pass_over(first.token.start);
        self.take_effects(first)
    }

    /// Makes all unusable that the tokens from `first` up to here may change, and notes what they ask.
    fn take_effects(&mut self, first: Lexer<'a>) -> Result<()> {
        let stretch = Stretch { start: first, end: self.lexer().previous_end };
        let effects = self.reader.effects(stretch, &self.procedures)?;
        self.reader.ask_certain(&effects)?;
        if let Some(cause) =
            effects.any_change.filter(|_| self.reader.current_ring().is_some() || is_keyword(first))
        {
            return self.reader.give_up(cause);
        }
        effects.changes.iter().for_each(|change| self.forget(change));
        self.reader.ask_possible(&effects)
    }

    fn forget(&mut self, change: &Change<'a>) {
        let stem = change.name.word();
        self.lists.remove(stem);
        let mut names = vec![stem.to_owned()];
        if self.reader.parser.scope.is_stem(stem) {
            names = self.reader.parser.scope.starting_with(&format!("{stem}("));
        }
        for name in names {
            let old = self.type_of_name(&name);
            let declared = change.declared_as.map(|word| Type::named(word, change.value, self.reader));
            let unusable = Err(change.error(&name));
            let id = match declared.or(old) {
                // A new basis of an ideal is no problem, but the ideal's own name must not keep its old value.
                Some(kind) if change.role == Role::Basis && declared.is_none() && !self.is_empty(&name) => {
                    self.bind(&name, kind, Role::Input, unusable)
                }
                Some(kind) => self.bind(&name, kind, change.role, unusable),
                None => self.reader.define(&name, change.role, unusable),
            };
            // A procedure may have gone to another ring first.
            if declared.is_none() && self.procedures.values().any(|body| body.holds(change.name)) {
                self.reader.parser.scope.redefine_elsewhere(&name, Symbol::Value(id));
            }
        }
    }
}
