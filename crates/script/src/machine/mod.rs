//! Runs postfix code over a field.
//!
//! All polynomials on the stack share one list of terms, each a stretch of it, unsorted. So a sum costs
//! nothing, a term needs no allocation, and each generator is sorted once.

mod builds;
pub(crate) mod dependencies;
mod forecast;
mod generators;
mod ideals;
mod operations;
mod parts;
mod products;
pub(crate) mod value;

use c2z_algebra::{
    Algebra, Component, Error, Field, MAX_EXPONENT, Monomial, Result, Term, Vector, exponent_limit,
};
use c2z_rational::Rationals;
use rustc_hash::FxHashMap;

use crate::code::{DefinitionId, Op, Operation, Step};
use crate::lexer::Dialect;
use crate::limits;
use crate::limits::Allowance;
use crate::machine::forecast::Forecast;
use crate::machine::value::{Generators, Shape, Slot};

/// A named value. Its last use moves it, so that `i = i, f;` copies nothing.
#[derive(Debug)]
struct Stored<F: Field> {
    shape: Shape<F>,
    terms: Vec<Term<F::Element>>,
    uses: usize,
}

/// Finds any generators for an operation on two lists of polynomials.
pub type Operations<'a, F> = &'a dyn Fn(Operation, &[Vector<F>], &[Vector<F>]) -> Result<Vec<Vector<F>>>;

pub(crate) struct Machine<'a, F: Field> {
    algebra: &'a Algebra<F>,
    text: &'a str,
    /// The language whose rules arithmetic on ideals follows.
    pub dialect: Dialect,
    pub operations: Option<Operations<'a, F>>,
    parameters: Vec<F::Element>,
    pub allowance: Allowance,
    terms: Vec<Term<F::Element>>,
    slots: Vec<Slot<F>>,
    stored: FxHashMap<DefinitionId, Stored<F>>,
    powers: Vec<(usize, u32)>,
    forecast: Forecast,
}

fn invalid<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(message.into()))
}

impl<'a, F: Field> Machine<'a, F> {
    /// A machine for code that was compiled from `text`, with the names of `algebra`.
    pub fn new(algebra: &'a Algebra<F>, text: &'a str) -> Self {
        Self {
            algebra,
            text,
            dialect: Dialect::Plain,
            operations: None,
            parameters: algebra.field.parameters().into_iter().map(|(_, element)| element).collect(),
            allowance: Allowance::for_text(text),
            terms: Vec::new(),
            slots: Vec::new(),
            stored: FxHashMap::default(),
            powers: Vec::new(),
            forecast: Forecast::new(algebra.field.characteristic()),
        }
    }

    /// The value of `code` as a list of generators.
    pub fn generators(&mut self, code: &[Step]) -> Result<Generators<F>> {
        self.forecast.check(None, code, self.text)?;
        self.run(code)?;
        Ok(self.pop_generators())
    }

    /// Keeps the value of `code` for so many uses by later code.
    pub fn define(&mut self, id: DefinitionId, code: &[Step], uses: usize) -> Result<()> {
        self.forecast.check(Some(id), code, self.text)?;
        self.run(code)?;
        let (shape, terms) = self.pop();
        self.stored.insert(id, Stored { shape, terms, uses });
        Ok(())
    }

    fn run(&mut self, mut code: &[Step]) -> Result<()> {
        while let Some(&step) = code.first() {
            let used = match (step.op, code.get(1).map(|next| next.op)) {
                (Op::Times { variable, exponent }, _) if self.has_generators_on_top(1) => {
                    let power = [Step { op: Op::Power { variable, exponent }, ..step }];
                    self.monomial(&power).and_then(|_| self.multiply()).map(|()| 1)
                }
                (Op::Power { .. } | Op::Times { .. }, _) => self.monomial(code),
                (Op::Value(id), Some(Op::Item(column))) if self.has_column(id, column) => {
                    self.recall_column(id, column).map(|()| 2)
                }
                (Op::Value(id), Some(Op::Entry { row, column })) if self.has_column(id, column) => self
                    .recall_column(id, column)
                    .and_then(|()| self.entry_of_column(row as usize))
                    .map(|()| 2),
                _ => self.step(step).map(|()| 1),
            };
            code = &code[used.map_err(|error| step.blame(self.text, error))?..];
        }
        Ok(())
    }

    fn step(&mut self, step: Step) -> Result<()> {
        let field = &self.algebra.field;
        match step.op {
            Op::Integer(n) | Op::NamedInteger(n) => self.push_constant(field.integer(n.into())),
            Op::Natural(length) => self.push_constant(self.natural(step.literal(self.text, length))),
            Op::Decimal(length) => {
                let fraction = decimal_fraction(step.literal(self.text, length))?;
                self.allowance.spend(fraction.len() / 8)?;
                let (numerator, denominator) = fraction.split_once('/').unwrap_or((&fraction, "1"));
                self.push_constant(self.natural(numerator));
                self.push_constant(self.natural(denominator));
                self.divide()?;
            }
            Op::Parameter(parameter) => self.push_constant(self.parameters[parameter as usize].clone()),
            Op::Unit(component) => {
                let unit = self.algebra.unit(Component(component));
                self.push(Shape::Column(component as usize + 1), unit.terms);
            }
            Op::Value(id) => self.recall(id)?,
            op @ (Op::Negate | Op::Add | Op::Subtract | Op::Raise(_))
                if self.has_generators_on_top(op.operands()) =>
            {
                self.arithmetic_on_generators(op)?
            }
            Op::Build(build) => self.build(build)?,
            Op::Negate => self.negate()?,
            Op::Add => self.add()?,
            Op::Subtract => self.negate().and_then(|()| self.add())?,
            Op::Multiply => self.multiply()?,
            Op::Divide => self.divide()?,
            Op::Raise(exponent) => self.raise(exponent)?,
            Op::SameIdeal | Op::InRing(_) | Op::Foreign => {}
            Op::Unknown => return Err(step.unknown_call(self.text)),
            op => self.rearrange(op)?,
        }
        Ok(())
    }

    /// Runs the powers of variables at the start of `code` as one monomial, and counts them.
    fn monomial(&mut self, code: &[Step]) -> Result<usize> {
        self.powers.clear();
        for step in code {
            match step.op {
                Op::Power { .. } if !self.powers.is_empty() => break,
                Op::Power { variable, exponent } | Op::Times { variable, exponent } => {
                    self.powers.push((variable as usize, exponent));
                }
                _ => break,
            }
        }
        let (used, monomial) = (self.powers.len(), product_of_powers(&mut self.powers)?);
        if matches!(code[0].op, Op::Power { .. }) {
            self.push_constant(self.algebra.field.one());
        }
        let start = self.arithmetic_start()?;
        match &mut self.terms[start..] {
            [term] if term.monomial.is_one() => term.monomial = monomial,
            _ => {
                let longer = (self.terms.len() - start).saturating_mul(used / 8);
                self.allowance.spend(self.weight(&self.terms[start..]).saturating_add(longer))?;
                for term in &mut self.terms[start..] {
                    term.monomial = term.monomial.mul(&monomial)?;
                }
            }
        }
        Ok(used)
    }

    fn natural(&self, digits: &str) -> F::Element {
        self.algebra.field.natural(digits).unwrap_or_else(|| self.algebra.field.zero())
    }

    fn push_constant(&mut self, coefficient: F::Element) {
        self.slots.push(Slot { start: self.terms.len(), shape: Shape::Polynomial });
        if !self.algebra.field.is_zero(&coefficient) {
            self.terms.push(Term { coefficient, monomial: Monomial::one(), component: Component(0) });
        }
    }

    fn push(&mut self, shape: Shape<F>, mut terms: Vec<Term<F::Element>>) {
        self.slots.push(Slot { start: self.terms.len(), shape });
        if self.terms.is_empty() { self.terms = terms } else { self.terms.append(&mut terms) }
    }

    fn pop(&mut self) -> (Shape<F>, Vec<Term<F::Element>>) {
        let Slot { start, shape } = self.slots.pop().expect("the parser emits operands before operators");
        (shape, if start == 0 { std::mem::take(&mut self.terms) } else { self.terms.split_off(start) })
    }

    fn pop_polynomial(&mut self, otherwise: &str) -> Result<Vector<F>> {
        match self.pop() {
            (Shape::Polynomial, terms) => Ok(self.algebra.vector(terms)),
            _ => invalid(otherwise),
        }
    }

    /// Where the terms of the top start, which must be a polynomial or a vector.
    fn arithmetic_start(&self) -> Result<usize> {
        match self.slots.last() {
            Some(Slot { shape: Shape::Generators(_), .. }) | None => {
                invalid("expected a polynomial or a vector")
            }
            Some(slot) => Ok(slot.start),
        }
    }

    fn recall(&mut self, id: DefinitionId) -> Result<()> {
        let Some(mut stored) = self.stored.remove(&id) else {
            return invalid("c2z does not know this value");
        };
        stored.uses -= 1;
        if stored.uses > 0 {
            let columns =
                if let Shape::Generators(generators) = &stored.shape { &generators.columns[..] } else { &[] };
            let cost = columns.iter().map(|column| 1 + self.weight(&column.terms)).sum::<usize>();
            self.allowance.spend(cost + self.weight(&stored.terms))?;
            let (shape, terms) = (stored.shape.clone(), stored.terms.clone());
            self.stored.insert(id, Stored { shape, terms, uses: stored.uses });
        }
        self.push(stored.shape, stored.terms);
        Ok(())
    }

    fn has_column(&self, id: DefinitionId, column: u32) -> bool {
        matches!(self.stored.get(&id), Some(Stored { shape: Shape::Generators(generators), .. }) if (column as usize) < generators.columns.len())
    }

    /// Copies one column of a named matrix, where [`Self::recall`] would copy all of them.
    fn recall_column(&mut self, id: DefinitionId, column: u32) -> Result<()> {
        let Some(Stored { shape: Shape::Generators(generators), uses, .. }) = self.stored.get_mut(&id) else {
            return invalid("expected an ideal or a matrix");
        };
        *uses -= 1;
        let (shape, terms) = (generators.column_shape(), generators.columns[column as usize].terms.clone());
        self.allowance.spend(self.weight(&terms))?;
        self.push(shape, terms);
        Ok(())
    }

    fn negate(&mut self) -> Result<()> {
        let start = self.arithmetic_start()?;
        self.allowance.spend(self.weight(&self.terms[start..]))?;
        for term in &mut self.terms[start..] {
            term.coefficient = self.algebra.field.neg(&term.coefficient);
        }
        Ok(())
    }

    fn add(&mut self) -> Result<()> {
        use Shape::{Bracket, Column, Polynomial};
        let end = self.terms.len();
        let [.., left, right] = &mut self.slots[..] else { return invalid("an operand is missing") };
        match (&left.shape, &right.shape) {
            (Polynomial, Polynomial) => {}
            (Bracket(a) | Column(a), Bracket(b) | Column(b)) => left.shape = Column(*a.max(b)),
            (Bracket(_) | Column(_), Polynomial) if right.start == end => {}
            (Polynomial, Bracket(b) | Column(b)) if left.start == right.start => left.shape = Column(*b),
            _ => return invalid("only two polynomials or two vectors can be added"),
        }
        self.slots.pop();
        Ok(())
    }
}

fn product_of_powers(powers: &mut Vec<(usize, u32)>) -> Result<Monomial> {
    if !powers.is_sorted_by(|a, b| a.0 < b.0) {
        powers.sort_unstable();
        powers.dedup_by(|power, kept| {
            let alike = power.0 == kept.0;
            kept.1 = kept.1.saturating_add(if alike { power.1 } else { 0 });
            alike
        });
        if powers.iter().any(|&(_, exponent)| exponent > MAX_EXPONENT) {
            return Err(exponent_limit());
        }
    }
    Ok(Monomial::from_powers(powers.iter().copied()))
}

/// A decimal number in lowest terms, so that 0.5 has a value modulo 5.
fn decimal_fraction(literal: &str) -> Result<String> {
    let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i64>().ok().filter(|n| n.unsigned_abs() <= limits::DECIMAL_EXPONENT);
    let too_large = || Error::Limit(format!("a decimal exponent passes {}", limits::DECIMAL_EXPONENT));
    let shift = exponent.ok_or_else(too_large)? - places.len() as i64;
    let digits = Rationals.natural(&format!("{whole}{places}")).unwrap_or_default();
    let scale = Rationals.pow(&Rationals.integer(10), shift.unsigned_abs());
    Ok(Rationals.format(&if shift < 0 { digits / scale } else { digits * scale }))
}
