//! Lists of polynomials or vectors: plain, from SymPy, Mathematica or msolve. And the ring that a list implies.

use c2z_algebra::{Error, Result};

use crate::code::{Gather, Op};
use crate::input::reader::{Definition, Reader};
use crate::lexer::{Dialect, Kind, Lexer, syntax};
use crate::ring::RingSpec;
use crate::ring::field::{FieldSpec, natural};
use crate::ring::variables::names;

impl Reader<'_> {
    pub(super) fn msolve(&mut self) -> Result<()> {
        let start = self.parser.lexer.token.start;
        let variables = names(&mut self.parser)?;
        let number = self.parser.lexer.token.start;
        let field = FieldSpec::prime(natural(&mut self.parser)?)
            .map_err(|error| self.parser.lexer.place_from(number, error));
        let field = if self.options.field.is_some() { FieldSpec::default() } else { field? };
        let declared = Some(start..self.parser.lexer.previous_end);
        self.declare_ring(RingSpec { field, variables, declared, ..RingSpec::default() })?;
        self.lists()
    }

    /// One list, or several of the form `name = [..]`.
    pub(super) fn lists(&mut self) -> Result<()> {
        self.refuse_ring_in_comment()?;
        self.ensure_ring()?;
        if self.parser.lexer.dialect == Dialect::Plain {
            refuse_printed_matrix(self.parser.lexer)?;
        }
        while !self.parser.lexer.at_end() {
            let (first, value) = (self.parser.lexer, self.parser.lexer.ahead().ahead());
            let named = first.token.kind == Kind::Name
                && first.ahead().is(b'=')
                && (value.is(b'[') || value.is(b'{'));
            if named {
                self.parser.lexer = value;
            } else if !self.choice.candidates.is_empty() {
                return Err(first.expected("the end of the list"));
            }
            self.items(named)?;
            self.define_problem(if named { first.word() } else { "" });
            while self.parser.lexer.eat(b';') || self.parser.lexer.eat(b':') {}
        }
        self.refuse_list_of_variables()
    }

    /// Mathematica has no rings, so c2z names one in a comment. Over Q instead, the list is another problem.
    fn refuse_ring_in_comment(&self) -> Result<()> {
        let Some(comment) = self.parser.lexer.text.strip_prefix("(* over ") else { return Ok(()) };
        let ring = comment.split(" *)").next().unwrap_or_default();
        let (field, relations) = ring.split_once(", modulo ").unwrap_or((ring, ""));
        let is_lost = !relations.is_empty() || (field != "QQ" && self.options.field.is_none());
        if is_lost && self.options.ring.is_none() && FieldSpec::parse(field).is_ok() {
            let message = "this comment names another ring than the list is read in; give --field, or for a quotient \
                convert to Singular, Macaulay2 or JSON";
            return Err(syntax(0..2, message));
        }
        Ok(())
    }

    /// In `polys = {..}; vars = {x, y};`, the last list is hardly the problem.
    fn refuse_list_of_variables(&self) -> Result<()> {
        let ([_, .., last], None) = (&self.choice.candidates[..], self.options.name) else { return Ok(()) };
        let (Definition { name, .. }, Ok(code)) = (self.definition(*last), self.value(*last)) else {
            return Ok(());
        };
        let is_bare = |op| matches!(op, Op::Power { exponent: 1, .. } | Op::Gather(..) | Op::Unpack);
        let lists = code.iter().filter(|step| matches!(step.op, Op::Gather(Gather::Bracket, _))).count();
        if lists == 1 && code.iter().all(|step| is_bare(step.op)) {
            let message = format!("`{name}` may be the problem or its variables; choose a list with --name");
            return Err(code[0].blame(self.parser.lexer.text, Error::Invalid(message)));
        }
        Ok(())
    }

    /// Compiles items with commas or semicolons between them, or else one a line.
    fn items(&mut self, single: bool) -> Result<()> {
        let first = self.parser.lexer;
        self.parser.lines_end = single || !has_separators(first);
        let (mut count, mut line_starts) = (0, Vec::new());
        loop {
            line_starts.extend((count == 0 || self.parser.lexer.token.starts_line).then_some(count));
            skip_label(&mut self.parser.lexer);
            self.parser.expression()?;
            count += 1;
            let lexer = &mut self.parser.lexer;
            let separated = !single && (lexer.eat(b',') || lexer.eat(b';'));
            if single || lexer.at_end() || lexer.is(b':') || lexer.is(b';') {
                break;
            }
            if lexer.is(b'=') {
                return Err(lexer.error("expected a polynomial; write an equation `a = b` as `a - (b)`"));
            }
            if !(separated || self.parser.lines_end && lexer.token.starts_line) {
                return Err(lexer.expected("an operator or `,`"));
            }
            if !separated && (lexer.is(b'+') || lexer.is(b'-') && indentation(*lexer) > indentation(first)) {
                let message =
                    "this line may go on from the one above, or be a new polynomial; put commas between them";
                return Err(lexer.error(message));
            }
        }
        let (at, rows) = (first.token.start, self.options.length as u32);
        let one_list = count == 1 && self.parser.ends_with_list();
        self.parser
            .emit(if one_list && rows <= 1 { Op::Unpack } else { Op::Gather(Gather::Alike, count) }, at);
        // Singular prints a matrix with one row a line, and no brackets.
        let columns = count / rows.max(1);
        if rows > 1
            && count % rows == 0
            && line_starts.into_iter().eq((0..rows).map(|row| row * columns))
            && !["[", "{", "gen("].iter().any(|mark| first.text[at..].contains(mark))
        {
            self.parser.emit(Op::Fill { rows, columns }, at);
        }
        Ok(())
    }

    /// Gives a ring that was not declared the variables that were found, in natural order.
    pub(super) fn close_implied_ring(&mut self) -> Result<()> {
        let Some(found) = self.parser.scope.implied.take() else { return Ok(()) };
        for variable in &found {
            let name = &variable.name[..];
            let refuse = |message: String| {
                let span = Lexer::within(
                    self.parser.lexer.text,
                    variable.at..self.parser.lexer.text.len(),
                    Dialect::Plain,
                );
                Err(syntax(span.token.span(), message + ", or name the variables with --vars"))
            };
            if let Some(product) = self.parser.scope.as_product(name) {
                return refuse(format!(
                    "`{name}` is ambiguous: it may be a variable or `{product}`; write the product"
                ));
            }
            if variable.always_called {
                return refuse(format!("`{name}(..)` may be a function or a product; write `{name}*(..)`"));
            }
            if ["I", "pi"].contains(&name) && self.parser.lexer.text.contains("**") {
                return refuse(format!("`{name}` is a constant in SymPy; put it in the field with --field"));
            }
            if self.parser.lexer.dialect == Dialect::Mathematica && ["I", "E", "Pi"].contains(&name) {
                return refuse(format!(
                    "`{name}` is a constant in Mathematica; put it in the field with --field"
                ));
            }
        }
        let mut sorted: Vec<usize> = (0..found.len()).collect();
        sorted.sort_by_cached_key(|&variable| natural_key(&found[variable].name));
        let mut new_index = vec![0; found.len()];
        sorted.iter().zip(0..).for_each(|(&old, new)| new_index[old] = new);
        for step in self.parser.values.iter_mut().flatten().flatten() {
            if let Op::Power { variable, .. } | Op::Times { variable, .. } = &mut step.op {
                *variable = new_index[*variable as usize];
            }
        }
        self.specs[0].variables = sorted.iter().map(|&variable| found[variable].name.clone()).collect();
        Ok(())
    }
}

/// Refuses a first row such as `[x   -y]`, as Julia and SymPy show matrices. It would read as one polynomial.
fn refuse_printed_matrix(mut lexer: Lexer<'_>) -> Result<()> {
    if lexer.ahead().is(b'=') {
        lexer = lexer.ahead().ahead();
    }
    if !lexer.is(b'[') {
        return Ok(());
    }
    let (mut previous, mut gap) = (lexer, None);
    lexer.advance();
    while !lexer.is(b']') {
        if lexer.is(b',') || lexer.is(b'[') || lexer.at_end() {
            return Ok(());
        }
        let is_sign = (lexer.is(b'-') || lexer.is(b'+')) && lexer.ahead().touches();
        let starts_entry = !lexer.token.starts_line && (is_sign || lexer.is_operand_on_this_line());
        let is_coefficient = previous.token.kind == Kind::Natural
            && lexer.is_name()
            && lexer.token.start == previous.token.end + 1;
        if previous.ends_operand() && !lexer.touches() && starts_entry && !is_coefficient {
            gap.get_or_insert(lexer);
        }
        (previous, lexer) = (lexer, lexer.ahead());
    }
    let message =
        "this blank may part two entries of a matrix; write a `,` between entries and a `*` in products";
    gap.map_or(Ok(()), |gap| Err(gap.error(message)))
}

/// Whether a comma or a semicolon stands between two items.
fn has_separators(mut lexer: Lexer<'_>) -> bool {
    while !lexer.at_end() && lexer.skip().is_ok() {
        if (lexer.is(b',') || lexer.is(b';')) && !lexer.ahead().at_end() {
            return true;
        }
    }
    false
}

/// Passes the `s[1]=` that Singular prints before each generator.
fn skip_label(lexer: &mut Lexer<'_>) {
    let mut after = *lexer;
    let label = [Kind::Name, Kind::Sign(b'['), Kind::Natural, Kind::Sign(b']'), Kind::Sign(b'=')];
    if label.iter().all(|&kind| after.eat_kind(kind)) {
        *lexer = after;
    }
}

fn indentation(lexer: Lexer<'_>) -> usize {
    lexer.text[..lexer.token.start].bytes().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// Sorts runs of digits as numbers, so that `x2` comes before `x10`.
fn natural_key(name: &str) -> (Vec<(usize, &[u8])>, &str) {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let keys = runs.map(|run| {
        let number = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        if run[0].is_ascii_digit() { (number.len(), number) } else { (0, run) }
    });
    (keys.collect(), name)
}
