//! Compiles the expressions of every language to postfix [`Code`], with the names of a [`Scope`]. Operators and
//! brackets are here, by the shunting-yard method, which does not recurse on brackets.

mod atoms;
mod calls;
mod counts;
pub(crate) mod functions;
mod horner;
mod integer_division;
mod juxtaposition;
mod lists;
mod operations;
mod parts;
mod postfix;
pub(crate) mod scope;
mod typed_calls;
mod unknown;

use c2z_algebra::{Component, Error, Result};

use crate::code::{Axis, Build, Code, DefinitionId, Gather, Op, Operation, RingId, Step, integer_operand};
use crate::lexer::{Dialect, Kind, Lexer, syntax};
use crate::parser::counts::Counts;
use crate::parser::functions::Call;
use crate::parser::integer_division::Outcome;
use crate::parser::scope::Scope;
use crate::{limits, tuning};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// Macaulay2's `||`, `:` and `|`.
    Below,
    Colon,
    Beside,
    Sum,
    Product,
    Prefix,
}

/// What waits for operands.
#[derive(Clone, Copy, Debug)]
enum Pending {
    /// The start of an expression. It keeps an index or a quoted text from the operators around it.
    Start,
    Operator(Op, Precedence, usize),
    /// Singular's `div` and `mod`, and `%`. They bind as a product does.
    IntegerDivision(Outcome, usize),
    /// A function of Macaulay2 that stands before its argument without a bracket.
    Prefix(Call, usize),
    /// The ring that the call in the next bracket has named.
    InRing(Option<RingId>, usize),
    Bracket {
        closer: u8,
        call: Option<Call>,
        items: u32,
        at: usize,
    },
}

/// Compiles expressions. The readers of whole files drive its lexer between them.
#[derive(Debug)]
pub(crate) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub scope: Scope,
    /// The code of each [`DefinitionId`]. An error here counts only if the problem depends on that definition.
    pub values: Vec<Result<Code>>,
    /// Whether a line break outside brackets ends an expression that is complete.
    pub lines_end: bool,
    /// Whether the text is a flag's value, which mixes the notations of Singular and Macaulay2.
    pub reads_flag: bool,
    /// Whether the text is a session of Oscar or SymPy, whose lists may be comprehensions.
    pub in_session: bool,
    /// The refusal of a script that gives degrees to the components of a module, for a question that depends on them.
    pub stated_shifts: Option<Error>,
    code: Code,
    pending: Vec<Pending>,
    brackets: usize,
    recursion: usize,
    repeats: u64,
    counts: Counts,
}

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>, scope: Scope) -> Result<Self> {
        if lexer.text.len() > limits::TEXT_BYTES {
            return Err(limits::text_too_long());
        }
        let (code, pending) = (Vec::new(), Vec::new());
        Ok(Self {
            counts: Counts::for_text(lexer.text),
            lexer,
            scope,
            values: Vec::new(),
            lines_end: false,
            reads_flag: false,
            in_session: false,
            stated_shifts: None,
            code,
            pending,
            brackets: 0,
            recursion: 0,
            repeats: 0,
        })
    }

    /// Reads all of the value of a flag.
    pub fn read_flag<T>(text: &'a str, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut parser =
            Self { reads_flag: true, ..Self::new(Lexer::new(text, Dialect::Singular), Scope::default())? };
        let value = read(&mut parser)?;
        if parser.lexer.at_end() { Ok(value) } else { Err(parser.lexer.expected("the end")) }
    }

    /// Hands over what has been compiled, and starts afresh, also after an error.
    pub fn take(&mut self) -> Code {
        self.pending.clear();
        (self.brackets, self.recursion) = (0, 0);
        std::mem::take(&mut self.code)
    }

    /// Goes on after code that was handed over.
    pub fn resume_code(&mut self, code: Code) {
        self.code = code;
    }

    /// The step that gives the value of the last expression.
    pub fn last_op(&self) -> Option<Op> {
        self.code.last().map(|step| step.op)
    }

    /// Whether the last expression is the Jacobian of an ideal that is built in place, as in `jacob(jacob(f))`.
    pub fn is_jacobian_of_a_list(&self) -> bool {
        let mut ops = self.code.iter().rev().map(|step| step.op).filter(|op| !matches!(op, Op::InRing(_)));
        matches!(ops.next(), Some(Op::Build(Build::Jacobian(_))))
            && matches!(ops.next(), Some(Op::Build(Build::Jacobian(_)) | Op::Gather(Gather::Ideal, _)))
    }

    /// The named values that have been used since the last [`Self::take`], and not just for an entry or a determinant.
    pub fn whole_values(&self) -> impl Iterator<Item = DefinitionId> {
        let is_part =
            |step: &Step| matches!(step.op, Op::Item(_) | Op::Entry { .. } | Op::Build(Build::Determinant));
        self.code.iter().enumerate().filter_map(move |(at, step)| match step.op {
            Op::Value(id) if !self.code.get(at + 1).is_some_and(is_part) => Some(id),
            _ => None,
        })
    }

    pub fn emit(&mut self, op: Op, at: usize) {
        match (op, self.code.last_mut().map(|step| &mut step.op)) {
            (Op::Multiply, Some(last @ &mut Op::Power { variable, exponent })) => {
                *last = Op::Times { variable, exponent };
            }
            (Op::Raise(power @ 0..), Some(Op::Power { exponent: exponent @ 1, .. })) => {
                *exponent = power.unsigned_abs();
            }
            // The generators of the result are each system's own choice.
            (Op::Build(Build::Operation(_)), _) => {
                self.code.extend([op, Op::SameIdeal].map(|op| Step { op, at: at as u32 }));
            }
            _ => self.code.push(Step { op, at: at as u32 }),
        }
    }

    /// Compiles expressions with commas between them, and counts them.
    pub fn list(&mut self) -> Result<u32> {
        let mut items = 0;
        while items == 0 || self.lexer.eat(b',') {
            self.expression()?;
            items += 1;
        }
        Ok(items)
    }

    /// Compiles one expression, and stops at the first token that cannot continue it.
    pub fn expression(&mut self) -> Result<()> {
        let (outer, start, mut deepest) = (self.brackets, self.code.len(), 0);
        self.pending.push(Pending::Start);
        loop {
            while !self.operand()? {}
            deepest = deepest.max(self.brackets);
            loop {
                self.postfix()?;
                if self.operator(self.brackets == 0 && self.recursion == 0)? {
                    break;
                }
                self.reduce(Precedence::Below)?;
                if self.brackets == outer {
                    self.pending.pop();
                    if deepest > outer + tuning::HORNER_DEPTH {
                        let nested = self.code.split_off(start);
                        self.code.extend(horner::distribute(&nested));
                    }
                    return Ok(());
                }
                if self.next_item()? {
                    break;
                }
            }
        }
    }

    /// Compiles the first argument of a call, which may be `bracketed`, and makes sure that it is all of it.
    pub fn argument(&mut self, bracketed: bool) -> Result<()> {
        self.brackets = bracketed.into();
        self.expression()?;
        if bracketed && self.lexer.is(b',') {
            return Ok(());
        }
        if bracketed {
            self.lexer.expect(b')')?;
        }
        // In Macaulay2 these bind more tightly than the function.
        let goes_on =
            self.lexer.word().starts_with(['_', '^', '#', '.', '@']) && !self.lexer.token.starts_line;
        if goes_on { Err(self.lexer.expected("the end of the argument")) } else { Ok(()) }
    }

    /// Compiles an expression inside another, by recursion.
    fn nested(&mut self) -> Result<()> {
        if self.recursion == limits::INDEX_DEPTH {
            return Err(self.limit(format!(
                "exponents, indices and calls pass the limit on depth, {}",
                limits::INDEX_DEPTH
            )));
        }
        self.recursion += 1;
        self.expression()?;
        self.recursion -= 1;
        Ok(())
    }

    /// Reads an expression whose value is an integer.
    pub fn integer(&mut self) -> Result<i64> {
        self.integer_of(Self::nested)
    }

    /// The integer that `read` compiles.
    fn integer_of(&mut self, read: fn(&mut Self) -> Result<()>) -> Result<i64> {
        let start = self.code.len();
        read(self)?;
        let value = crate::code::integer(&self.code[start..], self.lexer.text);
        self.code.truncate(start);
        value
    }

    /// Reads a position or a size, which is at least 1.
    pub fn positive(&mut self) -> Result<u32> {
        let start = self.lexer.token.start;
        match self.integer()? {
            ..=0 => Err(self.lexer.error_from(start, "expected a number from 1 up")),
            n if n as usize > Component::LIMIT => {
                Err(self.limit(format!("{n} passes the limit of {} entries", Component::LIMIT)))
            }
            n => Ok(n as u32),
        }
    }

    /// Takes note of the degrees of components that stand from `start` up to here, unless all are 0.
    pub fn note_shifts(&mut self, start: Lexer<'_>) {
        let is_zero_or_sign =
            |token: Lexer<'_>| token.word() == "0" || matches!(token.token.kind, Kind::Sign(_));
        if !start.tokens_to(self.lexer.previous_end).all(is_zero_or_sign) {
            let message = "c2z does not follow the degrees of components; give them with --shifts";
            self.stated_shifts = Some(start.error(message));
        }
    }

    pub fn limit(&self, message: String) -> Error {
        limits::passed(self.lexer.text, self.lexer.previous_end, message)
    }

    /// Reads a prefix or an opening bracket and returns `false`, or an operand and returns `true`.
    fn operand(&mut self) -> Result<bool> {
        let at = self.lexer.token.start;
        let braces = self.lexer.dialect != Dialect::Singular;
        let kind = self.lexer.token.kind;
        match kind {
            Kind::Natural | Kind::Decimal => return self.number().map(|()| true),
            Kind::Name if self.lexer.dialect == Dialect::Macaulay2 && self.range_of_variables()? => {
                return Ok(true);
            }
            Kind::Name => return self.name(),
            Kind::Sign(b'[') if self.in_session && self.comprehension(at)? => return Ok(true),
            // JSON has each polynomial in quotes.
            Kind::Quoted if self.lexer.dialect == Dialect::Plain => {
                return self.quoted(Dialect::Plain, Self::expression).map(|()| true);
            }
            Kind::Sign(b'#') if self.lexer.dialect == Dialect::Macaulay2 => {
                return self.length_of_list(at).map(|()| true);
            }
            Kind::Sign(b'+') => self.lexer.advance(),
            Kind::Sign(b'-') => {
                self.pending.push(Pending::Operator(Op::Negate, Precedence::Prefix, at));
                self.lexer.advance();
            }
            Kind::Sign(b'(' | b'[') => return self.open(None, at),
            Kind::Sign(b'{') if braces => return self.open(None, at),
            _ => return Err(self.lexer.expected("a number, a name or a bracket")),
        }
        Ok(false)
    }

    /// Passes an opening bracket. An empty one is closed at once, and is an operand.
    fn open(&mut self, call: Option<Call>, at: usize) -> Result<bool> {
        if self.brackets == limits::BRACKET_DEPTH {
            return Err(self.limit(format!("brackets pass the limit on depth, {}", limits::BRACKET_DEPTH)));
        }
        let closer = match self.lexer.token.kind {
            Kind::Sign(b'[') => b']',
            Kind::Sign(b'{') => b'}',
            _ => b')',
        };
        self.lexer.advance();
        if (closer != b')' || call.is_some()) && self.lexer.eat(closer) {
            return self.close(closer, call, 0, at).map(|()| true);
        }
        self.brackets += 1;
        self.pending.push(Pending::Bracket { closer, call, items: 1, at });
        Ok(false)
    }

    /// Passes a comma and returns `true`, or closes the innermost bracket.
    fn next_item(&mut self) -> Result<bool> {
        let Some(Pending::Bracket { closer, call, items, at }) = self.pending.pop() else {
            return Err(self.lexer.expected("an operator"));
        };
        // Python allows a comma after the last item.
        if self.lexer.eat(b',') && !(self.lexer.dialect == Dialect::Plain && self.lexer.is(closer)) {
            self.pending.push(Pending::Bracket { closer, call, items: items + 1, at });
            return Ok(true);
        }
        if self.lexer.at_end() || self.lexer.is(b';') {
            return Err(syntax(at..at + 1, format!("this has no closing `{}`", char::from(closer))));
        }
        if !self.lexer.eat(closer) {
            return Err(self.lexer.expected(&format!("an operator, `,` or `{}`", char::from(closer))));
        }
        self.brackets -= 1;
        self.close(closer, call, items, at).map(|()| false)
    }

    fn close(&mut self, closer: u8, call: Option<Call>, items: u32, at: usize) -> Result<()> {
        match call {
            Some(call) => {
                self.apply(call, items, at)?;
                if let Some(&Pending::InRing(ring, at)) = self.pending.last() {
                    self.pending.pop();
                    self.emit(Op::InRing(ring), at);
                }
            }
            None if closer != b')' => self.emit(Op::Gather(Gather::Bracket, items), at),
            None if items > 1 => self.emit(Op::Gather(Gather::Alike, items), at),
            None => {}
        }
        Ok(())
    }

    /// Passes a binary operator, or sees that a product is written without one.
    fn operator(&mut self, outermost: bool) -> Result<bool> {
        let (token, dialect) = (self.lexer.token, self.lexer.dialect);
        let new_item = token.starts_line && outermost && self.lines_end;
        let outcome = match (self.lexer.word(), dialect) {
            ("div", Dialect::Singular) => Some(Outcome::Quotient),
            ("mod" | "%", Dialect::Singular) | ("%", Dialect::Macaulay2) => Some(Outcome::Remainder),
            _ => None,
        };
        if let Some(outcome) = outcome {
            self.reduce(Precedence::Product)?;
            self.pending.push(Pending::IntegerDivision(outcome, token.start));
            self.lexer.advance();
            return Ok(true);
        }
        let (op, precedence) = match token.kind {
            Kind::Name if self.in_session && self.lexer.is_word("for") => return Ok(false),
            Kind::Sign(b'+' | b'-') if new_item => return Ok(false),
            Kind::Name
                if dialect == Dialect::Macaulay2
                    && ["to", "list", "do", "when"].contains(&self.lexer.word()) =>
            {
                return Ok(false);
            }
            Kind::Sign(b'+')
                if self.lexer.text[token.end..].starts_with('+') && dialect == Dialect::Macaulay2 =>
            {
                return Err(self.lexer.error("c2z does not know the direct sum `++`; write out the matrix"));
            }
            Kind::Sign(b'|') if dialect == Dialect::Macaulay2 && !new_item => {
                if self.lexer.text[token.end..].starts_with('|') {
                    self.lexer.advance();
                    (Op::Build(Build::Join(Axis::Rows)), Precedence::Below)
                } else {
                    (Op::Build(Build::Join(Axis::Columns)), Precedence::Beside)
                }
            }
            // After an integer it repeats a value, as in `3:1`.
            Kind::Sign(b':')
                if dialect == Dialect::Macaulay2
                    && !self.lexer.text[token.end..].starts_with('=')
                    && integer_operand(&self.code).is_none() =>
            {
                // It groups from the right, so an earlier one goes on waiting.
                self.reduce(Precedence::Beside)?;
                let quotient = Op::Build(Build::Operation(Operation::Quotient));
                self.pending.push(Pending::Operator(quotient, Precedence::Colon, token.start));
                self.lexer.advance();
                return Ok(true);
            }
            Kind::Sign(b'+') => (Op::Add, Precedence::Sum),
            Kind::Sign(b'-') => (Op::Subtract, Precedence::Sum),
            Kind::Sign(b'*') => (Op::Multiply, Precedence::Product),
            Kind::Sign(b'/') => (Op::Divide, Precedence::Product),
            Kind::Name | Kind::Sign(b'(') | Kind::Natural | Kind::Decimal => {
                let number = matches!(token.kind, Kind::Natural | Kind::Decimal);
                let wrapped = dialect == Dialect::Mathematica && !outermost;
                if dialect == Dialect::Singular || (token.starts_line && !wrapped) {
                    return Ok(false);
                }
                if dialect != Dialect::Mathematica {
                    self.check_juxtaposition(number)?;
                }
                self.push_operator(Op::Multiply, Precedence::Product)?;
                return Ok(true);
            }
            _ => return Ok(false),
        };
        self.push_operator(op, precedence)?;
        self.lexer.advance();
        Ok(true)
    }

    /// Whether the last expression is a list in square brackets or braces.
    pub fn ends_with_list(&self) -> bool {
        matches!(self.code.last(), Some(Step { op: Op::Gather(Gather::Bracket, _), .. }))
    }

    /// Whether the code, but for its last `skipped` steps, ends with a number or its negative.
    fn ends_with_number(&self, skipped: usize) -> bool {
        let mut ops = self.code.iter().rev().skip(skipped).map(|step| step.op).filter(|&op| op != Op::Negate);
        matches!(ops.next(), Some(Op::Integer(_) | Op::Natural(_)))
    }

    fn push_operator(&mut self, op: Op, precedence: Precedence) -> Result<()> {
        self.reduce(precedence)?;
        self.pending.push(Pending::Operator(op, precedence, self.lexer.token.start));
        Ok(())
    }

    /// Emits the waiting operators that bind at least as tightly as `least`.
    fn reduce(&mut self, least: Precedence) -> Result<()> {
        loop {
            match self.pending[..] {
                [.., Pending::Operator(Op::Divide, precedence, at)] if precedence >= least => {
                    self.divide(at)?
                }
                [.., Pending::Operator(op, precedence, at)] if precedence >= least => self.emit(op, at),
                [.., Pending::IntegerDivision(outcome, at)] if Precedence::Product >= least => {
                    self.divide_integers(outcome, at)?
                }
                [.., Pending::Prefix(call, at)] => self.apply(call, 1, at)?,
                _ => return Ok(()),
            }
            self.pending.pop();
        }
    }
}
