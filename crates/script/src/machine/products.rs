//! Products, quotients and powers, each paid for from the allowance before it is formed.

use c2z_algebra::{Component, Field, MAX_EXPONENT, Monomial, Result, Term, Vector, exponent_limit};

use crate::code::Op;
use crate::machine::value::Shape;
use crate::machine::{Machine, invalid};
use crate::tuning;

impl<F: Field> Machine<'_, F> {
    /// What `terms` cost to make, in terms of ordinary size.
    pub(super) fn weight(&self, terms: &[Term<F::Element>]) -> usize {
        let words =
            |term: &Term<_>| self.algebra.field.size(&term.coefficient) + term.monomial.powers().len();
        terms.iter().map(|term| 1 + words(term) / tuning::WORDS_PER_TERM).sum()
    }

    pub(super) fn pay_for_product(&mut self, a: &[Term<F::Element>], b: &[Term<F::Element>]) -> Result<()> {
        let (left, right) = (self.weight(a), self.weight(b));
        let additive = left.saturating_mul(b.len()).saturating_add((right - b.len()).saturating_mul(a.len()));
        if self.parameters.is_empty() {
            return self.allowance.spend(additive);
        }
        // The sizes of numbers add up, but those of polynomials in parameters multiply.
        let (left, right) = self.sparse_weight(a).zip(self.sparse_weight(b)).unwrap_or((left, right));
        self.allowance.spend(additive.max(left.saturating_mul(right)))
    }

    /// The weight without the degrees of parameters, unless a product may need a gcd.
    fn sparse_weight(&self, terms: &[Term<F::Element>]) -> Option<usize> {
        let words = |term: &Term<_>| self.algebra.field.sparse_size(&term.coefficient);
        terms.iter().map(|term| Some(1 + words(term)? / tuning::WORDS_PER_TERM)).sum()
    }

    pub(super) fn product(&mut self, polynomial: &Vector<F>, vector: &Vector<F>) -> Result<Vector<F>> {
        self.pay_for_product(&polynomial.terms, &vector.terms)?;
        self.algebra.mul(polynomial, vector)
    }

    fn term_product(&mut self, a: &Term<F::Element>, b: &Term<F::Element>) -> Result<Term<F::Element>> {
        self.pay_for_product(std::slice::from_ref(a), std::slice::from_ref(b))?;
        Ok(Term {
            coefficient: self.algebra.field.mul(&a.coefficient, &b.coefficient),
            monomial: a.monomial.mul(&b.monomial)?,
            component: a.component.max(b.component),
        })
    }

    pub(super) fn multiply(&mut self) -> Result<()> {
        if self.has_generators_on_top(2) {
            return self.arithmetic_on_generators(Op::Multiply);
        }
        self.arithmetic_start()?;
        let (right_shape, right) = self.pop();
        self.arithmetic_start()?;
        let (left_shape, left) = self.pop();
        let (polynomial, shape, vector) = match (left_shape, right_shape) {
            (Shape::Polynomial, shape) => (left, shape, right),
            (shape, Shape::Polynomial) => (right, shape, left),
            _ => return invalid("two vectors have no product"),
        };
        let terms = if let ([a], [b]) = (&polynomial[..], &vector[..]) {
            vec![self.term_product(a, b)?]
        } else {
            let (a, b) = (self.algebra.vector(polynomial), self.algebra.vector(vector));
            let swap = b.terms.len() == 1 && matches!(shape, Shape::Polynomial);
            if swap { self.product(&b, &a)? } else { self.product(&a, &b)? }.terms
        };
        self.push(shape, terms);
        Ok(())
    }

    pub(super) fn divide(&mut self) -> Result<()> {
        self.invert()?;
        self.multiply()
    }

    fn invert(&mut self) -> Result<()> {
        let mut divisor = self.pop_polynomial("only a number or a function of the parameters can divide")?;
        if divisor.terms.iter().any(|term| !term.monomial.is_one()) {
            return invalid(
                "division by a polynomial in the variables; only numbers and parameters can divide",
            );
        }
        let field = &self.algebra.field;
        match (divisor.terms.first().and_then(|term| field.inv(&term.coefficient)), field.characteristic()) {
            (Some(inverse), _) => divisor.terms[0].coefficient = inverse,
            (None, 0) => return invalid("division by zero"),
            (None, p) => return invalid(format!("division by zero, in characteristic {p}")),
        }
        self.push(Shape::Polynomial, divisor.terms);
        Ok(())
    }

    pub(super) fn raise(&mut self, exponent: i32) -> Result<()> {
        self.arithmetic_start()?;
        if exponent < 0 {
            self.invert()?;
        }
        let base = self.pop_polynomial("a vector has no powers")?;
        let power = self.power(&base, exponent.unsigned_abs())?;
        self.push(Shape::Polynomial, power.terms);
        Ok(())
    }

    pub(super) fn power(&mut self, base: &Vector<F>, exponent: u32) -> Result<Vector<F>> {
        let p = u32::try_from(self.algebra.field.characteristic()).unwrap_or(0);
        match &base.terms[..] {
            _ if exponent == 0 => Ok(self.algebra.unit(Component(0))),
            [] => Ok(self.algebra.zero()),
            [term] => self.term_power(term, exponent).map(|term| self.algebra.sorted_vector(vec![term])),
            // The p-th power of a sum is the sum of the p-th powers.
            _ if p != 0 && exponent >= p => {
                let (high, low) = (self.power(base, exponent / p)?, self.power(base, exponent % p)?);
                let high = high.terms.iter().map(|term| self.term_power(term, p)).collect::<Result<_>>()?;
                self.product(&low, &self.algebra.sorted_vector(high))
            }
            [lead, rest @ ..] => self.binomial(lead, &self.algebra.sorted_vector(rest.to_vec()), exponent),
        }
    }

    /// `(lead + rest)^n` by the binomial theorem, for `n` below a positive characteristic.
    fn binomial(&mut self, lead: &Term<F::Element>, rest: &Vector<F>, n: u32) -> Result<Vector<F>> {
        self.allowance.spend(n as usize)?;
        let algebra = self.algebra;
        let (field, mut rest_power, mut sum) = (&algebra.field, algebra.unit(Component(0)), Vec::new());
        let mut ways = field.one();
        for k in 0..=n {
            if k > 0 {
                rest_power = self.product(rest, &rest_power)?;
                let more = field.mul(&ways, &field.integer((n - k + 1).into()));
                ways = field.div(&more, &field.integer(k.into())).expect("k is below the characteristic");
            }
            let mut factor = self.term_power(lead, n - k)?;
            factor.coefficient = field.mul(&factor.coefficient, &ways);
            sum.extend(self.product(&algebra.sorted_vector(vec![factor]), &rest_power)?.terms);
        }
        Ok(algebra.vector(sum))
    }

    fn term_power(&mut self, term: &Term<F::Element>, exponent: u32) -> Result<Term<F::Element>> {
        let one = self.algebra.field.one();
        let mut power = Term { coefficient: one, monomial: Monomial::one(), component: Component(0) };
        if term.coefficient != power.coefficient {
            let base = Term { coefficient: term.coefficient.clone(), ..power.clone() };
            for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
                power = self.term_product(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    power = self.term_product(&power, &base)?;
                }
            }
        }
        if term.monomial.powers().any(|(_, own)| own.saturating_mul(exponent) > MAX_EXPONENT) {
            return Err(exponent_limit());
        }
        power.monomial = Monomial::from_powers(term.monomial.powers().map(|(v, own)| (v, own * exponent)));
        Ok(power)
    }
}
