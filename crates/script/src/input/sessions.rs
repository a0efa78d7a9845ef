//! Sessions of Oscar and SymPy that declare a ring and an ideal, and Mathematica's `GroebnerBasis[..]`.
//!
//! Where a session has prompts, only the lines after those count. A statement that is not known here is refused.

use c2z_algebra::Result;

use crate::code::{Gather, Op};
use crate::input::effects::{is_assignment, is_listed};
use crate::input::reader::{Reader, Role};
use crate::lexer::{Dialect, Kind, Lexer};
use crate::parser::scope::Symbol;
use crate::ring::RingSpec;
use crate::ring::field::{FieldSpec, natural};
use crate::ring::order::OrderSpec;
use crate::ring::variables::names;

const PROMPTS: [&str; 2] = ["julia>", ">>>"];
/// These ask about values, and change none.
const QUESTIONS: &str = "print println show display init_printing groebner_basis standard_basis syzygy_generators \
    free_resolution betti betti_table minimal_betti_table hilbert_series dim codim degree is_prime gens";
const RING_MAKERS: &str = "polynomial_ring graded_polynomial_ring PolynomialRing ring xring";

/// Whether `text` declares its variables as one of the two systems does.
pub(super) fn is_session(text: &str) -> bool {
    ["polynomial_ring(", "PolynomialRing(", "symbols(", "sympy.abc", "= ring(", "QQ[:", "QQ[\""]
        .iter()
        .any(|mark| text.contains(mark))
}

/// The first token of each statement, in a text that ends with it.
fn statements(text: &str) -> Result<Vec<Lexer<'_>>> {
    let has_prompts =
        text.lines().any(|line| PROMPTS.iter().any(|prompt| line.trim_start().starts_with(prompt)));
    let (mut statements, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let line = text[at..].split('\n').next().unwrap_or_default();
        let typed = PROMPTS.iter().find_map(|prompt| line.trim_start().strip_prefix(prompt));
        let start = at + line.len() - typed.unwrap_or(line).len();
        at += line.len() + 1;
        if (has_prompts && typed.is_none()) || Lexer::within(text, start..at - 1, Dialect::Plain).at_end() {
            continue;
        }
        let mut lexer = Lexer::within(text, start..text.len(), Dialect::Plain);
        while !lexer.at_end() && (lexer.previous_end == start || !lexer.token.starts_line) {
            let first = lexer.token.start;
            lexer.skip()?;
            while !(lexer.at_end() || lexer.is(b';') || lexer.token.starts_line) {
                lexer.skip()?;
            }
            statements.push(Lexer::within(text, first..lexer.previous_end, Dialect::Plain));
            lexer.eat(b';');
        }
        at = at.max(
            lexer.previous_end + text[lexer.previous_end..].find('\n').map_or(text.len(), |end| end + 1),
        );
    }
    Ok(statements)
}

/// Whether nothing follows the bracket after `call`.
fn is_whole_statement(call: Lexer<'_>) -> bool {
    let mut after = call.ahead();
    after.skip().is_ok() && after.at_end()
}

/// The variables of Oscar's `:x => 1:4)`, if that is all that is left of the ring. They are `stem[1]` and so on.
fn indexed_variables(after_field: Lexer<'_>, stem: &str) -> Option<Vec<String>> {
    let rest: String = after_field.text[after_field.token.start..].split_whitespace().collect();
    let (name, range) = rest.strip_prefix(',')?.strip_suffix(')')?.split_once("=>")?;
    let count: usize = range.trim_matches(['(', ')']).strip_prefix("1:")?.parse().ok()?;
    (!name.contains(',') && (1..=crate::limits::VARIABLES).contains(&count))
        .then(|| (1..=count).map(|index| format!("{stem}[{index}]")).collect())
}

impl<'a> Reader<'a> {
    pub(super) fn session(&mut self) -> Result<()> {
        let whole = self.parser.lexer;
        self.parser.in_session = true;
        for statement in statements(whole.text)? {
            self.parser.lexer = statement;
            self.session_statement()?;
        }
        self.parser.lexer = whole;
        Ok(())
    }

    fn session_statement(&mut self) -> Result<()> {
        let first = self.parser.lexer;
        if is_listed("using import from", first.word()) {
            let letters = first.tokens_to(first.text.len()).skip_while(|token| !token.is_word("abc")).skip(2);
            let variables: Vec<_> =
                letters.filter(Lexer::is_name).map(|name| name.word().to_owned()).collect();
            return if variables.is_empty() { Ok(()) } else { self.add_symbols(variables, first) };
        }
        let (mut value, mut targets) = (first, Vec::new());
        while (value.is_name() && !value.ahead().is(b'(')) || b",()".iter().any(|&sign| value.is(sign)) {
            targets.extend(value.is_name().then(|| value.word().to_owned()));
            value.advance();
        }
        (value, targets) =
            if is_assignment(value, None) { (value.ahead(), targets) } else { (first, Vec::new()) };
        let mut call = value;
        while call.is_name() && call.ahead().is(b'.') {
            call = call.ahead().ahead();
        }
        self.parser.lexer = call.ahead().ahead();
        match (call.word(), &targets[..]) {
            ("symbols", [_, ..]) => self.add_symbols(targets, first),
            (maker, [_, _, ..]) if is_listed(RING_MAKERS, maker) || call.ahead().is(b'[') => {
                self.session_ring(call, &targets, first)
            }
            ("old_poly_ring", [_]) => self.ring_of_symbols(value),
            ("ideal" | "groebner", [] | [_]) if is_whole_statement(call) => {
                self.session_ideal(call, targets.first().map_or("", |name| name))
            }
            (question, _)
                if is_listed(QUESTIONS, question) || (targets.is_empty() && value.ahead().at_end()) =>
            {
                let ordering = first.tokens_to(first.text.len()).find(|token| token.is_word("ordering"));
                if let (Some(ordering), None) = (ordering, self.options.order) {
                    return Err(ordering.error("c2z does not read this order; give it with --order"));
                }
                targets.iter().for_each(|name| self.parser.scope.undefine(name));
                self.parser.lexer.resume(first.text.len());
                self.pass_over(first.token.start);
                Ok(())
            }
            (_, [name]) if self.current_ring().is_some() => {
                self.parser.lexer = value;
                self.parser.expression().and_then(|()| self.parser.lexer.finish())?;
                if self.parser.ends_with_list() {
                    self.parser.emit(Op::Unpack, first.token.start);
                }
                let is_list = matches!(self.parser.last_op(), Some(Op::Unpack | Op::NestedRows));
                let has_ideal = value.tokens_to(value.text.len()).any(|token| token.is_word("ideal"))
                    || self.parser.whole_values().any(|id| self.choice.candidates.contains(&id));
                let is_copy = matches!(self.parser.last_op(), Some(Op::Value(_)));
                if has_ideal && !is_list && !is_copy {
                    // The two systems have their own ways to list the generators of a sum or a power.
                    self.parser.emit(Op::SameIdeal, value.token.start);
                }
                if is_list || has_ideal {
                    self.define_problem(name);
                } else {
                    let code = self.parser.take();
                    let id = self.define(name, Role::Input, Ok(code));
                    self.parser.scope.local.define(name, Symbol::Value(id));
                }
                Ok(())
            }
            _ => Err(first
                .error("c2z reads only rings, polynomials and ideals from such a session; leave this out")),
        }
    }

    /// SymPy's symbols are the variables of a ring over Q, until the session names one.
    fn add_symbols(&mut self, mut variables: Vec<String>, statement: Lexer<'_>) -> Result<()> {
        if !self.definitions.is_empty() {
            return Err(statement.error("declare all symbols before the first polynomial"));
        }
        variables.splice(
            ..0,
            self.current_ring().map(|ring| self.spec(ring).variables.clone()).unwrap_or_default(),
        );
        let declared = Some(statement.token.start..statement.text.len());
        self.declare_ring(RingSpec { variables, declared, ..RingSpec::default() }).map(drop)
    }

    /// `QQ`, `GF(7)` or `FF(7)`.
    fn session_field(&mut self) -> Result<FieldSpec> {
        let place = self.parser.lexer;
        match self.parser.lexer.name()? {
            "QQ" => Ok(FieldSpec::default()),
            "GF" | "FF" if self.parser.lexer.is(b'(') => FieldSpec::prime(natural(&mut self.parser)?)
                .map_err(|error| self.parser.lexer.place_from(place.token.start, error)),
            _ => Err(place.error("c2z reads the fields QQ and GF(p) here; give another with --field")),
        }
    }

    /// `R, (x, y) = polynomial_ring(QQ, [:x, :y])`, `R, (x, y) = QQ[:x, :y]` or `R, x, y = ring("x,y", QQ)`. The
    /// variables go by the names on the left, which are those that the session writes.
    fn session_ring(&mut self, call: Lexer<'a>, targets: &[String], first: Lexer<'_>) -> Result<()> {
        let is_python = is_listed("ring xring", call.word());
        if call.ahead().is(b'[') {
            self.parser.lexer = call;
        } else if is_python {
            let comma = self
                .parser
                .lexer
                .tokens_to(call.text.len())
                .find(|token| token.is(b',') && is_listed("QQ GF FF ZZ RR CC", token.ahead().word()));
            self.parser.lexer = comma.ok_or_else(|| call.error("expected the field of this ring"))?.ahead();
        }
        let field = self.session_field()?;
        let rest = &call.text[self.parser.lexer.token.start..];
        let order = if is_python {
            ["grevlex", "grlex"].into_iter().find(|name| rest.contains(name)).unwrap_or("lex")
        } else {
            "grevlex"
        };
        let listed = self
            .parser
            .lexer
            .tokens_to(call.text.len())
            .filter(|token| token.is(b':') || token.token.kind == Kind::Quoted);
        let has_options = rest.contains('=')
            || self.parser.lexer.tokens_to(call.text.len()).any(|token| token.token.kind == Kind::Natural);
        let indexed = indexed_variables(self.parser.lexer, &targets[1]).filter(|_| targets.len() == 2);
        if !is_python && indexed.is_none() && (has_options || listed.count() != targets.len() - 1) {
            return Err(first.error("name each variable on both sides, as in `R, (x, y) = polynomial_ring(QQ, [:x, :y])`, and leave out options"));
        }
        let variables = indexed.unwrap_or_else(|| targets[1..].to_vec());
        let declared = Some(first.token.start..first.text.len());
        let ring = self.declare_ring(RingSpec {
            field,
            variables,
            order: OrderSpec::parse(order)?,
            declared,
            ..RingSpec::default()
        })?;
        self.parser.scope.named_rings.insert(targets[0].clone(), ring);
        Ok(())
    }

    /// `QQ.old_poly_ring(x, y)`. The polynomials so far stay valid only if it has the symbols in their order.
    fn ring_of_symbols(&mut self, value: Lexer<'a>) -> Result<()> {
        let variables = names(&mut self.parser)?;
        self.parser.lexer.expect(b')')?;
        self.parser.lexer = value;
        let field = self.session_field()?;
        self.reorder(
            value,
            RingSpec { field, variables, order: OrderSpec::parse("lex")?, ..RingSpec::default() },
        )
    }

    fn reorder(&mut self, place: Lexer<'_>, mut spec: RingSpec) -> Result<()> {
        spec.declared = Some(place.token.start..place.text.len());
        let spec = self.options.apply_to(spec)?;
        match self.current_ring().filter(|_| !self.definitions.is_empty()) {
            None => self.declare_ring(spec).map(drop),
            Some(ring) if self.spec(ring).variables == spec.variables => {
                self.specs[self.rings[ring.index()].spec] = spec;
                Ok(())
            }
            Some(_) => {
                Err(place.error("list the symbols here as they are declared, or declare them in this order"))
            }
        }
    }

    /// `ideal(R, [f, g])`, `R.ideal(f, g)` or `groebner([f, g], x, y, order='lex', modulus=7)`.
    fn session_ideal(&mut self, call: Lexer<'a>, name: &str) -> Result<()> {
        if let Some(&ring) = self.parser.scope.named_rings.get(self.parser.lexer.word()) {
            if Some(ring) != self.current_ring() {
                return Err(self.parser.lexer.error("c2z reads ideals of the last ring alone"));
            }
            self.parser.lexer = self.parser.lexer.ahead().ahead();
        }
        if call.is_word("groebner") {
            self.basis_call(call, "order", "modulus")?;
        } else {
            let items = self.parser.list()?;
            self.parser.emit(
                if items == 1 { Op::Entries } else { Op::Gather(Gather::Ideal, items) },
                call.token.start,
            );
            self.parser.lexer.expect(b')')?;
        }
        self.parser.lexer.finish().map(|()| self.define_problem(name))
    }

    /// Mathematica's `GroebnerBasis[{f, g}, {x, y}, MonomialOrder -> .., Modulus -> 7]`.
    pub(super) fn groebner_basis_call(&mut self) -> Result<()> {
        let call = self.parser.lexer;
        self.parser.lexer = call.ahead().ahead();
        self.basis_call(call, "MonomialOrder", "Modulus")?;
        self.parser.lexer.eat(b';');
        self.parser.lexer.finish().map(|()| self.define_problem(""))
    }

    /// Compiles the first argument in the ring that the later ones give. Both systems take lex by default.
    fn basis_call(&mut self, call: Lexer<'a>, order_key: &str, modulus_key: &str) -> Result<()> {
        let (list, mut spec) =
            (self.parser.lexer, RingSpec { order: OrderSpec::parse("lex")?, ..RingSpec::default() });
        self.parser.lexer.skip()?;
        while self.parser.lexer.eat(b',') {
            let key = self.parser.lexer;
            if key.ahead().is(b'=') || key.ahead().token.kind == Kind::Arrow {
                self.parser.lexer = key.ahead().ahead();
                if key.is_word(modulus_key) {
                    spec.field = FieldSpec::prime(natural(&mut self.parser)?)
                        .map_err(|error| self.parser.lexer.place_from(key.token.start, error))?;
                    continue;
                }
                self.parser.lexer.eat(b'\'');
                spec.order = OrderSpec::parse(match self.parser.lexer.word().trim_matches(['"', '\'']) {
                    "lex" | "Lexicographic" if key.is_word(order_key) => "lex",
                    "grlex" | "DegreeLexicographic" if key.is_word(order_key) => "grlex",
                    "grevlex" | "DegreeReverseLexicographic" if key.is_word(order_key) => "grevlex",
                    _ => return Err(key.error("c2z does not know this option or its value; leave it out")),
                })?;
                self.parser.lexer.advance();
            } else if key.is(b'{') && spec.variables.is_empty() {
                self.parser.lexer.advance();
                spec.variables = names(&mut self.parser)?;
                self.parser.lexer.expect(b'}')?;
            } else {
                spec.variables.push(self.parser.lexer.name()?.to_owned());
            }
        }
        self.parser.lexer.expect(if call.ahead().is(b'[') { b']' } else { b')' })?;
        if spec.variables.is_empty() {
            let declared =
                self.current_ring().ok_or_else(|| call.error("list the variables after the polynomials"))?;
            spec.variables = self.spec(declared).variables.clone();
        }
        let end = self.parser.lexer;
        self.reorder(call, spec)?;
        self.parser.lexer = list;
        self.parser.expression()?;
        self.parser.emit(Op::Entries, call.token.start);
        self.parser.lexer = end;
        Ok(())
    }
}
