//! Numbers, names with their indices, and Singular's short monomials.

use std::fmt::Write;

use c2z_algebra::Result;

use crate::code::{Axis, Gather, Op};
use crate::lexer::{Dialect, Kind, Token};
use crate::limits;
use crate::parser::scope::{ImpliedVariable, Symbol};
use crate::parser::{Parser, Pending};

/// A variable or parameter as it is written, with its exponent.
type Factor<'a> = (&'a str, Symbol, i32);

impl<'a> Parser<'a> {
    pub(super) fn number(&mut self) -> Result<()> {
        let (token, digits) = (self.lexer.token, self.lexer.word());
        self.lexer.advance();
        let glued = self.lexer.token.kind == Kind::Name && self.lexer.touches();
        if let Some(end) = self.lexer.exponent_end(token.end).filter(|_| token.kind == Kind::Natural) {
            let (whole, letter) = (&self.lexer.text[token.start..end], &self.lexer.text[token.end..][..1]);
            let named = self.scope.get(letter).or(self.scope.get(self.lexer.word())).is_some();
            if self.scope.implied.is_some() {
                let tail = &whole[digits.len()..];
                let readings = format!("`{whole}` may be `{digits}.0{tail}` or `{digits}*{tail}`");
                return Err(self.lexer.error(format!("{readings}; write one of them")));
            } else if !named {
                self.emit(Op::Decimal(whole.len() as u32), token.start);
                self.lexer.resume(end);
                return Ok(());
            }
        }
        let op = match token.kind {
            Kind::Natural => digits.parse().map_or(Op::Natural(digits.len() as u32), Op::Integer),
            _ => Op::Decimal(digits.len() as u32),
        };
        let fraction = glued && self.ends_with_number(0);
        self.check_fraction(token, glued)?;
        self.emit(op, token.start);
        if glued && self.lexer.dialect == Dialect::Macaulay2 && self.lexer.word().starts_with('_') {
            // `1_R` is the number as an element of the ring.
            let ring = self.scope.named_rings.get(&self.lexer.word()[1..]).copied();
            if ring.is_none() && self.scope.get(&self.lexer.word()[1..]).is_some() {
                return Err(self.lexer.error("c2z does not know this ring; declare it, as in `R = QQ[x,y]`"));
            }
            self.emit(Op::InRing(ring), token.start);
            self.lexer.advance();
        } else if glued && self.lexer.dialect == Dialect::Singular {
            // `1/2a` is one token to Singular, and means a/2.
            if let (true, &[.., Pending::Operator(Op::Divide, _, at)]) = (fraction, &self.pending[..]) {
                self.pending.pop();
                self.emit(Op::Divide, at);
            }
            let at = self.lexer.token.start;
            let name = self.lexer.name()?;
            self.short_monomial(Some(digits), name, at)?;
        }
        Ok(())
    }

    /// To Singular `2/3` is one number, so it reads `2/3^2` and `x/2/3` unlike anyone else. `denominator` has just been
    /// passed, and `glued` says whether a name touches it.
    fn check_fraction(&self, denominator: Token, glued: bool) -> Result<()> {
        let before = &self.lexer.text[..denominator.start];
        if self.lexer.dialect != Dialect::Singular || glued || !before.ends_with('/') {
            return Ok(());
        }
        let numerator = before[..before.len() - 1].trim_end_matches(|c: char| c.is_ascii_digit());
        let digits = &before[numerator.len()..before.len() - 1];
        let is_number =
            !digits.is_empty() && !numerator.ends_with(|c: char| c.is_alphabetic() || c == '_' || c == '^');
        let is_raised = self.lexer.is(b'^') && digits != "1";
        let is_divisor = numerator
            .strip_suffix('/')
            .is_some_and(|dividend| !dividend.ends_with(|c: char| c.is_ascii_digit()));
        if is_number && (is_raised || is_divisor) {
            let message = "Singular takes this fraction for one number, and most people do not; add brackets";
            return Err(self.lexer.error_from(numerator.len(), message));
        }
        Ok(())
    }

    /// Reads a name and returns `true`, or the start of a call and returns `false`.
    pub(super) fn name(&mut self) -> Result<bool> {
        let (at, word, dialect) = (self.lexer.token.start, self.lexer.word(), self.lexer.dialect);
        self.lexer.advance();
        if dialect == Dialect::Macaulay2 && word == "for" {
            return self.counted_list(at).map(|()| true);
        }
        if !self.scope.maps.is_empty() && self.applied_map(word, at)? {
            return Ok(true);
        }
        if matches!(self.lexer.token.kind, Kind::Sign(b'(' | b'[' | b'{')) && self.has_indices(word) {
            let stem = word.strip_suffix('_').and_then(|stem| self.scope.get(stem));
            if let (true, Some(matrix @ Symbol::Value(_))) = (self.lexer.is(b'{'), stem) {
                self.symbol(matrix, at);
                return self.pick(Axis::Columns, at).map(|()| true);
            }
            let names = self.indexed(word)?;
            names.iter().try_for_each(|name| self.declared(name, at))?;
            if names.len() > 1 {
                self.emit(Op::Gather(Gather::Ideal, names.len() as u32), at);
            }
            return Ok(true);
        }
        if let Some(symbol) = self.scope.get(word).filter(|_| !self.is_called(word)) {
            self.symbol(symbol, at);
        } else if let Some(is_operand) = self.call(word, at)? {
            return Ok(is_operand);
        } else if self.scope.short_monomials && dialect != Dialect::Mathematica {
            self.short_monomial(None, word, at)?;
        } else {
            self.declared(word, at)?;
        }
        Ok(true)
    }

    /// Whether `word` is one of the functions that results are written with, even in a ring that has the name.
    fn is_called(&self, word: &str) -> bool {
        let next = self.lexer.token;
        match self.lexer.dialect {
            Dialect::Singular => word == "gen" && self.lexer.is(b'('),
            Dialect::Macaulay2 => {
                ["ideal", "matrix", "map"].contains(&word)
                    && !next.starts_line
                    && matches!(next.kind, Kind::Name | Kind::Sign(b'(' | b'{'))
            }
            Dialect::Plain | Dialect::Mathematica => false,
        }
    }

    /// Whether the bracket that follows `stem` is part of a name.
    fn has_indices(&self, stem: &str) -> bool {
        let bracket_indexes = self.lexer.is(b'[') || self.lexer.dialect != Dialect::Mathematica;
        if stem.ends_with('_') || (self.scope.is_stem(stem) && bracket_indexes) {
            return true;
        }
        self.scope.implied.is_some()
            && bracket_indexes
            && self.lexer.touches()
            && !is_function(stem)
            && self.opens_indices()
    }

    /// Whether the present bracket holds integers alone. Only a declared name can have a negative one.
    fn opens_indices(&self) -> bool {
        let mut ahead = self.lexer.ahead();
        loop {
            if self.scope.implied.is_none() {
                ahead.eat(b'-');
            }
            if !ahead.eat_kind(Kind::Natural) {
                return false;
            }
            if !ahead.eat(b',') {
                return ahead.is(b')') || ahead.is(b']');
            }
        }
    }

    /// Whether the bracket after `name`, which has indices already, holds more of them and not a factor.
    fn has_more_indices(&self, name: &str, subscript: bool) -> bool {
        let may_grow = self.scope.is_stem(name) || (self.scope.implied.is_some() && !subscript);
        let is_unfinished = !subscript && self.scope.get(name).is_none();
        (may_grow && self.opens_indices())
            || (is_unfinished && self.lexer.ahead().token.kind == Kind::Natural)
    }

    /// Reads the indices after `stem`, and spells each name that they and their ranges give.
    /// `x_(1)` is `x_1`, unless it is declared as it stands.
    pub fn indexed(&mut self, stem: &str) -> Result<Vec<String>> {
        let mut names = self.indexed_verbatim(stem)?;
        let single = |name: &&mut String| {
            stem.ends_with('_')
                && !name.contains([',', '-'])
                && !name.contains(")(")
                && self.scope.get(name).is_none()
        };
        names.iter_mut().filter(single).for_each(|name| name.retain(|c| c != '(' && c != ')'));
        Ok(names)
    }

    /// The same for Singular's rings, where `_` is a letter like any other.
    pub fn indexed_verbatim(&mut self, stem: &str) -> Result<Vec<String>> {
        let subscript = stem.ends_with('_');
        let (opener, closer) = match self.lexer.token.kind {
            Kind::Sign(b'[') => (b'[', b']'),
            Kind::Sign(b'{') => (b'{', b'}'),
            _ => (b'(', b')'),
        };
        let mut names = vec![stem.to_owned()];
        while self.lexer.eat(opener) {
            let mut before = if subscript { '(' } else { char::from(opener) };
            while before != ',' || self.lexer.eat(b',') {
                let first = self.integer()?;
                let last = if self.lexer.eat_kind(Kind::Dots) { self.integer()? } else { first };
                names = self.with_range(names, before, first, last)?;
                before = ',';
            }
            self.lexer.expect(closer)?;
            names.iter_mut().for_each(|name| name.push(if subscript { ')' } else { char::from(closer) }));
            let more =
                self.lexer.is(opener) && self.lexer.touches() && self.has_more_indices(&names[0], subscript);
            if !more && self.lexer.dialect != Dialect::Singular {
                break;
            }
        }
        Ok(names)
    }

    /// Each of `names`, followed by `before` and each number from `first` to `last`, up or down.
    pub fn with_range(
        &self,
        mut names: Vec<String>,
        before: char,
        first: i64,
        last: i64,
    ) -> Result<Vec<String>> {
        const LONGEST_NAME: usize = 200;
        let steps = first.abs_diff(last);
        if steps.saturating_add(1).saturating_mul(names.len() as u64) > limits::VARIABLES as u64 {
            return Err(self.limit(format!("a range passes the limit of {} variables", limits::VARIABLES)));
        }
        if names[0].len() > LONGEST_NAME {
            return Err(self.limit(format!("a name with indices passes the limit of {LONGEST_NAME} bytes")));
        }
        if steps == 0 {
            names.iter_mut().for_each(|name| _ = write!(name, "{before}{first}"));
            return Ok(names);
        }
        let indices = (0..=steps as i64).map(|step| if first < last { first + step } else { first - step });
        Ok(names.iter().flat_map(|name| indices.clone().map(move |i| format!("{name}{before}{i}"))).collect())
    }

    /// Emits a name, which an open scope takes as a new variable.
    fn declared(&mut self, name: &str, at: usize) -> Result<()> {
        if self.lexer.dialect == Dialect::Macaulay2
            && self.scope.get(name).is_none()
            && self.subscripted(name, at)
        {
            return Ok(());
        }
        let symbol = match (self.scope.get(name), &mut self.scope.implied) {
            (Some(symbol), _) => symbol,
            (None, Some(found)) if found.len() < limits::VARIABLES => {
                let symbol = Symbol::Variable(found.len() as u32);
                found.push(ImpliedVariable { name: name.to_owned(), at, always_called: true });
                self.scope.local.define(name, symbol);
                symbol
            }
            (None, Some(_)) => {
                return Err(
                    self.limit(format!("the text passes the limit of {} variables", limits::VARIABLES))
                );
            }
            (None, None) => {
                let hint = self.scope.as_product(name).map(|product| format!("; a product is `{product}`"));
                let message = format!("`{name}` is not declared{}", hint.unwrap_or_default());
                return Err(self.lexer.error_from(at, message));
            }
        };
        self.symbol(symbol, at);
        Ok(())
    }

    /// Emits Macaulay2's `x_i` for an integer `i`, a variable `R_0`, an item `I_0`, or an entry `m_(0,1)`, if `name`
    /// is one of those.
    fn subscripted(&mut self, name: &str, at: usize) -> bool {
        let Some((stem, subscript)) = name.split_once('_') else { return false };
        let index = |text: &str| match self.scope.get(text) {
            Some(Symbol::Integer(n)) => u32::try_from(n).ok(),
            _ => text.parse().ok(),
        };
        let indices: Option<Vec<u32>> = subscript.trim_matches(['(', ')']).split(',').map(index).collect();
        let (symbol, op) = match (self.scope.get(stem), indices.as_deref()) {
            (Some(value @ Symbol::Value(_)), Some(&[item])) => (Some(value), Some(Op::Item(item))),
            (Some(value @ Symbol::Value(_)), Some(&[row, column])) => {
                (Some(value), Some(Op::Entry { row, column }))
            }
            (None, Some(&[variable])) if self.scope.named_rings.contains_key(stem) => {
                let ring = self.current_ring().ok().filter(|ring| self.scope.named_rings[stem] == *ring);
                let exists = ring.is_some_and(|ring| variable < self.variable_count(ring));
                (exists.then_some(Symbol::Variable(variable)), None)
            }
            (None, Some([index])) => (self.scope.get(&format!("{stem}_{index}")), None),
            _ => return false,
        };
        symbol.into_iter().for_each(|symbol| self.symbol(symbol, at));
        op.into_iter().for_each(|op| self.emit(op, at));
        symbol.is_some()
    }

    pub(super) fn symbol(&mut self, symbol: Symbol, at: usize) {
        if let (Some(found), Symbol::Variable(variable)) = (&mut self.scope.implied, symbol) {
            let called = self.lexer.is(b'(') && self.lexer.touches() && self.lexer.dialect == Dialect::Plain;
            found[variable as usize].always_called &= called;
        }
        let op = match symbol {
            Symbol::Variable(variable) => Op::Power { variable, exponent: 1 },
            Symbol::Parameter(parameter) => Op::Parameter(parameter),
            Symbol::Integer(n) => Op::NamedInteger(n),
            Symbol::Value(id) => Op::Value(id),
        };
        self.emit(op, at);
    }

    /// Emits `name` as a short monomial, times the coefficient that has been emitted if there is one.
    fn short_monomial(&mut self, coefficient: Option<&str>, name: &'a str, at: usize) -> Result<()> {
        let Some(factors) = self.factors(name)? else {
            self.declared(name, at)?;
            if coefficient.is_some() {
                self.emit(Op::Multiply, at);
            }
            return Ok(());
        };
        if self.lexer.is(b'^') && (coefficient.is_some() || factors.len() > 1) {
            let start = at - coefficient.map_or(0, str::len);
            self.lexer.advance();
            let exponent = self.exponent()?;
            return Err(self.lexer.error_from(start, two_readings(coefficient, &factors, exponent)));
        }
        for (i, &(_, symbol, exponent)) in factors.iter().enumerate() {
            self.symbol(symbol, at);
            self.emit(Op::Raise(exponent), at);
            if i > 0 || coefficient.is_some() {
                self.emit(Op::Multiply, at);
            }
        }
        Ok(())
    }

    /// Cuts `name` into declared letters with exponents, unless it is declared itself.
    fn factors(&self, name: &'a str) -> Result<Option<Vec<Factor<'a>>>> {
        if let Some(symbol) = self.scope.get(name) {
            return Ok(Some(vec![(name, symbol, 1)]));
        }
        let (mut factors, mut rest) = (Vec::new(), name);
        while let Some(c) = rest.chars().next() {
            let (letter, tail) = rest.split_at(c.len_utf8());
            let (digits, tail) = tail.split_at(tail.bytes().take_while(u8::is_ascii_digit).count());
            let Some(symbol @ (Symbol::Variable(_) | Symbol::Parameter(_))) = self.scope.get(letter) else {
                return Ok(None);
            };
            let exponent = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(i64::MAX) };
            factors.push((letter, symbol, self.bounded_exponent(exponent)?));
            rest = tail;
        }
        Ok(Some(factors))
    }
}

/// Names that nobody gives to a family of variables.
pub(super) fn is_function(name: &str) -> bool {
    const FUNCTIONS: &str = "abs arccos arcsin arctan acos asin atan binomial cbrt cos cosh cot exp factorial \
        float gamma gen integer ln log matrix poly pow power rational root sin sinh sqrt tan tanh zeta complex";
    name == "S" || FUNCTIONS.split(' ').any(|function| function.eq_ignore_ascii_case(name))
}

fn two_readings(coefficient: Option<&str>, factors: &[Factor<'_>], exponent: i32) -> String {
    let spell = |coefficient: Option<String>, raised: &dyn Fn(usize) -> bool| {
        let powers = factors.iter().enumerate().map(|(i, &(name, _, own))| {
            match i64::from(own) * if raised(i) { exponent.into() } else { 1 } {
                1 => name.to_owned(),
                power => format!("{name}^{power}"),
            }
        });
        coefficient.into_iter().chain(powers).collect::<Vec<_>>().join("*")
    };
    let own = || coefficient.map(str::to_owned);
    let raised = coefficient.map(|digits| {
        let value = digits.parse::<u64>().ok().and_then(|n| n.checked_pow(exponent.try_into().ok()?));
        value.map_or_else(|| format!("{digits}^{exponent}"), |value| value.to_string())
    });
    format!(
        "this power of a short monomial is ambiguous: Singular reads `({})^{exponent}`, which is `{}`, and \
         most people `{}`; write one of them",
        spell(own(), &|_| false),
        spell(raised, &|_| true),
        spell(own(), &|i| i + 1 == factors.len()),
    )
}
