//! Finds the [`Effects`] of a statement in one pass over its tokens.

use c2z_algebra::{Error, Result};
use rustc_hash::FxHashSet;

use crate::input::effects::{
    Change, Effects, Procedures, Stretch, declares, is_assignment, is_keyword, is_listed,
};
use crate::input::reader::{Reader, Role, past_conversions};
use crate::lexer::{Dialect, Kind, Lexer};
use crate::parser::functions::Function;
use crate::parser::scope::Symbol;

impl<'a> Reader<'a> {
    /// What the tokens of `stretch` may do. It is an error if they run other text.
    pub(super) fn effects(&self, stretch: Stretch<'a>, procedures: &Procedures<'a>) -> Result<Effects<'a>> {
        let mut effects = Effects::default();
        let mut waiting = Scan::new(self, procedures, &mut effects, None).run(stretch)?;
        let mut visited = FxHashSet::default();
        let direct: FxHashSet<_> = waiting.iter().map(|call| call.token.start).collect();
        while let Some(call) = waiting.pop() {
            // Only a direct call has arguments that can be read here, so each of those is followed.
            let is_direct = direct.contains(&call.token.start);
            if visited.insert(call.word()) || is_direct {
                let scan = Scan::new(self, procedures, &mut effects, Some(Caller { call, is_direct }));
                let calls = scan.run(procedures[call.word()])?;
                waiting.extend(calls.into_iter().filter(|inner| !direct.contains(&inner.token.start)));
            }
        }
        Ok(effects)
    }
}

/// The mention of the procedure whose body is scanned.
#[derive(Clone, Copy)]
struct Caller<'a> {
    call: Lexer<'a>,
    /// Whether it stands outside all procedures.
    is_direct: bool,
}

/// A bracket that is open.
struct Bracket {
    /// Where its names start among the targets, and where those of the statement around it do.
    targets: usize,
    outer_statement: usize,
    locals: usize,
    /// Whether it follows a name, and so holds indices or arguments and no targets.
    follows_operand: bool,
    commas: usize,
    /// The position of the first argument that the function before it assigns to.
    filled_from: Option<usize>,
}

/// One pass over the tokens of a statement or a procedure.
struct Scan<'s, 'a> {
    reader: &'s Reader<'a>,
    procedures: &'s Procedures<'a>,
    effects: &'s mut Effects<'a>,
    caller: Option<Caller<'a>>,
    brackets: Vec<Bracket>,
    /// The names that an `=` would assign to, from `statement` on.
    targets: Vec<Lexer<'a>>,
    statement: usize,
    /// Where the last name, or the last bracket of names, starts among the targets.
    last_group: usize,
    /// The names that belong to a procedure, its parameters first.
    locals: Vec<&'a str>,
    /// The first parameter, as long as it has the value of the first argument.
    first_parameter: Option<&'a str>,
    /// The type of the declaration that is being read, and its depth in brackets.
    declaring: Option<(&'a str, usize)>,
    /// Whether a keyword or the start of a function has made all that follows uncertain.
    is_conditional: bool,
    in_function: bool,
    /// The byte up to which the last question reaches.
    question_end: usize,
    calls: Vec<Lexer<'a>>,
}

impl<'s, 'a> Scan<'s, 'a> {
    fn new(
        reader: &'s Reader<'a>,
        procedures: &'s Procedures<'a>,
        effects: &'s mut Effects<'a>,
        caller: Option<Caller<'a>>,
    ) -> Self {
        Self {
            reader,
            procedures,
            effects,
            caller,
            brackets: Vec::new(),
            targets: Vec::new(),
            statement: 0,
            last_group: 0,
            locals: Vec::new(),
            first_parameter: None,
            declaring: None,
            is_conditional: caller.is_some(),
            in_function: caller.is_some(),
            question_end: 0,
            calls: Vec::new(),
        }
    }

    /// Returns the mentions of procedures.
    fn run(mut self, stretch: Stretch<'a>) -> Result<Vec<Lexer<'a>>> {
        let mut previous: Option<Lexer<'a>> = None;
        for lexer in stretch.start.tokens_to(stretch.end) {
            match lexer.token.kind {
                Kind::Name => self.name(lexer, previous)?,
                Kind::Sign(b'(' | b'[' | b'{') => self.open(lexer, previous),
                Kind::Sign(b')' | b']' | b'}') => self.close(),
                Kind::Sign(b',') => self.brackets.iter_mut().rev().take(1).for_each(|open| open.commas += 1),
                Kind::Sign(b';') => self.end_statement(),
                Kind::Arrow if lexer.word() == "->" => self.start_function(),
                Kind::Sign(sign) => self.sign(sign, lexer, previous)?,
                _ => {}
            }
            previous = Some(lexer);
        }
        Ok(self.calls)
    }

    fn name(&mut self, lexer: Lexer<'a>, previous: Option<Lexer<'a>>) -> Result<()> {
        let word = lexer.word();
        if is_keyword(lexer) {
            self.is_conditional = true;
            self.end_statement();
            return Ok(());
        }
        if declares(lexer) {
            self.declaring = Some((word, self.brackets.len()));
            return Ok(());
        }
        if lexer.dialect == Dialect::Singular && word == "kill" {
            self.declaring = Some(("def", self.brackets.len()));
            return Ok(());
        }
        if let Some((declared_as, _)) = self.declaring.filter(|&(_, depth)| depth == self.brackets.len()) {
            self.declare(lexer, declared_as);
            return Ok(());
        }
        self.last_group = self.targets.len();
        self.targets.push(lexer);
        if self.locals.contains(&word) {
            return Ok(());
        }
        if let Some(Bracket { commas, filled_from: Some(first), .. }) = self.brackets.last()
            && commas >= first
        {
            self.change(Change { name: lexer, declared_as: None, value: None, role: Role::Answer });
        }
        if self.procedures.contains_key(word) {
            self.effects.has_procedure = true;
            self.calls.push(lexer);
            return Ok(());
        }
        match self.reader.function(lexer) {
            Some(Function::RunsText) => return Err(runs_text(lexer)),
            Some(Function::ChangesAnything) => self.ring_statement(lexer),
            Some(Function::Syzygies | Function::Question) => self.question(lexer),
            Some(Function::FillsArguments(_)) if word == "lift" => self.question(lexer),
            Some(_) => {}
            None => self.unknown_name(lexer, previous),
        }
        Ok(())
    }

    fn declare(&mut self, name: Lexer<'a>, declared_as: &'a str) {
        if self.caller.is_some() {
            if self.locals.is_empty() && is_in_header(name) {
                self.first_parameter = Some(name.word());
            }
            self.locals.push(name.word());
        } else {
            let value = Some(name.ahead().ahead()).filter(|_| name.ahead().is(b'='));
            let role = self.role(value);
            self.effects.changes.push(Change { name, declared_as: Some(declared_as), value, role });
        }
    }

    /// Singular goes back to the caller's ring at the end of a procedure, and `minpoly` alone is only read.
    fn ring_statement(&mut self, lexer: Lexer<'a>) {
        let is_local = self.caller.is_some() && is_listed("ring qring setring", lexer.word());
        let is_read = is_listed("minpoly noether", lexer.word()) && !is_assignment(lexer.ahead(), None);
        if !is_local && !is_read {
            self.effects.any_change.get_or_insert(lexer);
        }
    }

    fn question(&mut self, call: Lexer<'a>) {
        if call.token.start < self.question_end {
            return;
        }
        let mut after = call.ahead();
        while after.is_name() && after.ahead().is_operand_on_this_line() && !is_keyword(after.ahead()) {
            after.advance();
        }
        self.question_end = if after.skip().is_ok() { after.previous_end } else { call.token.end };
        if !self.is_conditional {
            self.effects.questions.push(call);
        } else if self.reader.function(call) == Some(Function::Syzygies) {
            let argument = || call.ahead().tokens_to(self.question_end).filter(Lexer::is_name);
            let is_parameter =
                argument().map(|name| name.word()).filter(|&word| word != "gens").eq(self.first_parameter);
            let is_bare =
                call.ahead().tokens_to(self.question_end).all(|t| t.is_name() || t.is(b'(') || t.is(b')'));
            let argument_of = match self.caller {
                Some(Caller { call, is_direct: true }) if is_parameter && is_bare => Some(call),
                _ if argument().any(|name| self.locals.contains(&name.word())) => None,
                _ => Some(call),
            };
            self.effects.possible_questions.push((call, argument_of));
        }
    }

    /// A name that is no function of the table.
    fn unknown_name(&mut self, lexer: Lexer<'a>, previous: Option<Lexer<'a>>) {
        let (scope, word, next) = (&self.reader.parser.scope, lexer.word(), lexer.ahead());
        if scope.get(word).is_some() || scope.is_stem(word) {
            return;
        }
        if lexer.dialect == Dialect::Macaulay2 {
            let is_applied = next.is_operand_on_this_line() && !is_keyword(next) && !word.contains('_');
            if is_applied || word == "clearAll" {
                self.effects.ring_change.get_or_insert(lexer);
            }
            return;
        }
        // A procedure of a library gets copies. If it gets nothing to work on and its value is dropped, it is
        // there to change something.
        let starts_statement =
            previous.is_none_or(|before| before.is(b';') || before.is(b'{') || before.is(b'}'));
        let mut after = next;
        if starts_statement && next.is(b'(') && after.skip().is_ok() && (after.is(b';') || after.at_end()) {
            let is_object = |name: Lexer<'_>| {
                matches!(scope.get(name.word()), Some(Symbol::Value(_))) || self.locals.contains(&name.word())
            };
            if !next.tokens_to(after.previous_end).any(is_object) {
                self.effects.any_change.get_or_insert(lexer);
            }
        }
    }

    fn open(&mut self, lexer: Lexer<'a>, previous: Option<Lexer<'a>>) {
        let is_operand = |before: &Lexer<'_>| before.ends_operand() && !is_keyword(*before);
        let is_block = lexer.dialect == Dialect::Singular && lexer.is(b'{');
        let operand = previous.filter(is_operand).filter(|_| !is_block);
        if lexer.dialect == Dialect::Macaulay2 && lexer.is(b'[') && operand.is_some() {
            // `K[x]` makes a ring, and binds its variables at once.
            self.effects.ring_change.get_or_insert(lexer);
        }
        if is_block {
            self.is_conditional = true;
            self.end_statement();
        }
        let filled_from = match operand.and_then(|name| self.reader.function(name)) {
            Some(Function::FillsArguments(first)) => Some(first),
            _ => None,
        };
        self.brackets.push(Bracket {
            targets: self.targets.len(),
            outer_statement: self.statement,
            locals: self.locals.len(),
            follows_operand: operand.is_some() || is_block,
            commas: 0,
            filled_from,
        });
        self.statement = self.targets.len();
    }

    fn close(&mut self) {
        let Some(bracket) = self.brackets.pop() else { return };
        if bracket.follows_operand {
            self.targets.truncate(bracket.targets);
        } else {
            self.last_group = bracket.targets;
        }
        self.statement = bracket.outer_statement;
        self.declaring = self.declaring.filter(|&(_, depth)| depth <= self.brackets.len());
        // In Singular a local name lasts to the end of its procedure.
        if self.reader.parser.lexer.dialect == Dialect::Macaulay2 {
            self.locals.truncate(bracket.locals);
        }
    }

    fn end_statement(&mut self) {
        self.targets.truncate(self.statement);
        self.declaring = self.declaring.filter(|&(_, depth)| depth < self.brackets.len());
    }

    /// The `->` of Macaulay2, whose parameters stand before it.
    fn start_function(&mut self) {
        let parameters = self.targets.split_off(self.last_group.clamp(self.statement, self.targets.len()));
        if self.locals.is_empty() && self.brackets.is_empty() {
            self.first_parameter = parameters.first().map(Lexer::word);
        }
        self.locals.extend(parameters.iter().map(Lexer::word));
        (self.is_conditional, self.in_function, self.effects.has_procedure) = (true, true, true);
        self.end_statement();
    }

    fn sign(&mut self, sign: u8, lexer: Lexer<'a>, previous: Option<Lexer<'a>>) -> Result<()> {
        let next = lexer.ahead();
        let pair = |second: u8| next.is(second) && next.touches();
        let follows_operand = previous.is_some_and(|before| before.ends_operand());
        match (sign, lexer.dialect) {
            (b'=', _) if is_assignment(lexer, previous) => {
                let is_local = self.in_function && previous.is_some_and(|before| before.is(b':'));
                if is_local {
                    self.locals.extend(self.targets[self.statement..].iter().map(Lexer::word));
                }
                self.assign(Some(next));
            }
            (b'+' | b'-', Dialect::Singular) if pair(sign) => self.assign(None),
            (b'<', Dialect::Singular) if !follows_operand && !pair(b'=') => return Err(runs_text(lexer)),
            // These two assign to a name that is computed.
            (b'`', Dialect::Singular) => _ = self.effects.any_change.get_or_insert(lexer),
            (b'<', Dialect::Macaulay2) if pair(b'-') => _ = self.effects.any_change.get_or_insert(lexer),
            _ => {}
        }
        Ok(())
    }

    fn assign(&mut self, value: Option<Lexer<'a>>) {
        let role = self.role(value);
        for name in self.targets.split_off(self.statement) {
            self.change(Change { name, declared_as: None, value, role });
        }
        self.end_statement();
    }

    fn change(&mut self, change: Change<'a>) {
        let word = change.name.word();
        self.first_parameter = self.first_parameter.filter(|&parameter| parameter != word);
        if !self.locals.contains(&word) {
            self.effects.changes.push(change);
        }
    }

    /// The role of a value, by its first function.
    fn role(&self, value: Option<Lexer<'a>>) -> Role {
        match value.and_then(|value| self.reader.function(past_conversions(value))) {
            Some(function) if function.gives_answer() => Role::Answer,
            Some(Function::Basis) => Role::Basis,
            _ => Role::Input,
        }
    }
}

/// Whether the declared `name` is a parameter of Singular, which a `,` or a `)` follows in the header.
fn is_in_header(name: Lexer<'_>) -> bool {
    let mut lexer = name.ahead();
    while lexer.is_name() || lexer.is(b',') || lexer.is(b'#') {
        lexer.advance();
    }
    lexer.is(b')')
}

fn runs_text(lexer: Lexer<'_>) -> Error {
    lexer.error("c2z runs no other file or string; put its declarations here")
}
