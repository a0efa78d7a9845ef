//! Greatest common divisors, up to a constant factor.
//!
//! Brown's algorithm evaluates and interpolates one variable after another, and `zippel` takes over if they are
//! many. Q goes through primes, and a tiny prime field through an extension. Trial division proves each result.

use std::cmp::Ordering;
use std::sync::LazyLock;

use c2z_field::univariate::{Dense, Univariate};
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals, Residues, reduce};

use super::{Exponents, Polynomial, zippel};
use crate::FiniteField;

/// A smaller field is extended. A larger one seldom runs out of points, and its arithmetic is faster.
const SMALLEST_PRIME: u64 = 512;

/// The cost of Brown's algorithm is exponential in the number of variables.
const DENSE_VARIABLES: usize = 4;

type Modular = Polynomial<u64>;

/// The gcd of two polynomials that are not zero. `general` gets the cases that have no short cut.
pub(crate) fn with_short_cuts<F: Field>(
    field: &F,
    pair: [&Polynomial<F::Element>; 2],
    general: impl FnOnce(&Polynomial<F::Element>, &Polynomial<F::Element>) -> Polynomial<F::Element>,
) -> Polynomial<F::Element> {
    let [(left, a), (right, b)] = pair.map(|a| a.clone().without_monomial());
    let monomial =
        Polynomial { terms: vec![(left.iter().zip(right).map(|(a, b)| b.min(*a)).collect(), field.one())] };
    if a.is_constant() || b.is_constant() {
        return monomial;
    }
    monomial.mul(field, &if a == b { a } else { general(&a, &b) })
}

pub(crate) fn over_rationals(a: &Polynomial<Rational>, b: &Polynomial<Rational>) -> Polynomial<Rational> {
    static FIRST: LazyLock<PrimeField> = LazyLock::new(|| PrimeField::random(&mut Random::new(0)));
    let mut random = Random::new(1);
    let (mut field, mut support, mut residues) = (*FIRST, Vec::<Exponents>::new(), Residues::default());
    loop {
        let image = |a: &Polynomial<Rational>| {
            let image = a.map(&field, |c| reduce(c, &field))?;
            (image.terms.first()?.0 == a.terms[0].0).then_some(image)
        };
        if let Some((left, right)) = image(a).zip(image(b)) {
            let gcd = over_prime_field(&field, &left, &right);
            if gcd.is_constant() {
                return Polynomial::constant(&Rationals, a.terms[0].0.len(), Rationals.one());
            }
            // Often one divides the other, and then a second prime is not needed.
            let is_gcd =
                |c: &&Polynomial<_>| c.terms[0].0 == gcd.terms[0].0 && c.divides_both(&Rationals, a, b);
            if let Some(gcd) = [a, b].into_iter().find(is_gcd) {
                return gcd.clone();
            }
            let (monomials, values): (Vec<_>, Vec<_>) = gcd.terms.into_iter().unzip();
            if monomials != support {
                (support, residues) = (monomials, Residues::default());
            }
            residues.add(&field, &values);
            if let Some(numbers) = residues.rationals() {
                let gcd = Polynomial::new(&Rationals, support.iter().cloned().zip(numbers).collect());
                if gcd.divides_both(&Rationals, a, b) {
                    return gcd;
                }
            }
        }
        field = PrimeField::random(&mut random);
    }
}

/// The monic gcd of polynomials that no variable divides.
pub(crate) fn over_prime_field(field: &PrimeField, a: &Modular, b: &Modular) -> Modular {
    let occurs = |variable: &usize| a.degree_in(*variable) > 0 || b.degree_in(*variable) > 0;
    let is_sparse = (0..a.terms[0].0.len()).filter(occurs).count() > DENSE_VARIABLES;
    let found = is_sparse.then(|| zippel::gcd(&FiniteField::around(*field), a, b));
    found.flatten().unwrap_or_else(|| densely(field, a, b))
}

/// The monic gcd.
fn densely(field: &PrimeField, a: &Modular, b: &Modular) -> Modular {
    let found = if field.modulus() < SMALLEST_PRIME {
        let extension = FiniteField::around(*field);
        brown(&extension, extension.order(), a, b)
    } else {
        brown(field, field.modulus(), a, b)
    };
    found.unwrap_or_else(|| by_remainders(field, a, b))
}

/// A polynomial whose coefficients are dense in its last variable.
#[derive(Clone, Default)]
struct Nested(Vec<(Exponents, Vec<u64>)>);

impl Nested {
    fn new(a: &Modular, last: usize) -> Self {
        let nest = |terms: &[(Exponents, u64)]| {
            let mut head = terms[0].0.clone();
            let mut inner = vec![0; std::mem::take(&mut head[last]) as usize + 1];
            terms.iter().for_each(|(exponents, c)| inner[exponents[last] as usize] = *c);
            (head, inner)
        };
        Self(a.terms.chunk_by(|a, b| a.0[..last] == b.0[..last]).map(nest).collect())
    }

    fn flattened(&self, last: usize) -> Modular {
        let mut terms = Vec::new();
        for (head, inner) in &self.0 {
            for (exponent, c) in inner.iter().enumerate().rev().filter(|(_, c)| **c != 0) {
                let mut exponents = head.clone();
                exponents[last] = exponent as u32;
                terms.push((exponents, *c));
            }
        }
        Polynomial { terms }
    }

    /// Divides by the gcd of the coefficients, and returns it.
    fn remove_content<F: Field<Element = u64>>(&mut self, field: &F) -> Dense<F> {
        let mut content = Vec::new();
        for (_, inner) in &self.0 {
            content = Univariate(field).gcd(inner, &content);
            if content.len() == 1 {
                return content;
            }
        }
        self.0
            .iter_mut()
            .for_each(|(_, inner)| *inner = Univariate(field).quotient(std::mem::take(inner), &content));
        content
    }

    fn at<F: Field<Element = u64>>(&self, field: &F, x: u64) -> Modular {
        let terms = self.0.iter().map(|(head, inner)| (head.clone(), Univariate(field).evaluate(inner, &x)));
        Polynomial { terms: terms.filter(|(_, c)| *c != 0).collect() }
    }

    /// Adds `outer` times `inner`.
    fn add_product<F: Field<Element = u64>>(&mut self, field: &F, outer: &Modular, inner: &[u64]) {
        for (head, c) in &outer.terms {
            let place = self.0.binary_search_by(|(other, _)| head.cmp(other)).unwrap_or_else(|place| {
                self.0.insert(place, (head.clone(), Vec::new()));
                place
            });
            self.0[place].1.resize(inner.len(), 0);
            field.sub_scaled(&mut self.0[place].1, &field.neg(c), inner);
        }
    }
}

/// The monic gcd over a field whose elements are `0..order`, or `None` if they are too few.
fn brown<F: Field<Element = u64>>(field: &F, order: u64, a: &Modular, b: &Modular) -> Option<Modular> {
    let variables = a.terms[0].0.len();
    if a.is_constant() || b.is_constant() {
        return Some(Polynomial::constant(field, variables, 1));
    }
    let last = (0..variables).rfind(|&v| a.degree_in(v) > 0 || b.degree_in(v) > 0)?;
    let (mut left, mut right) = (Nested::new(a, last), Nested::new(b, last));
    let content = Univariate(field).gcd(&left.remove_content(field), &right.remove_content(field));
    let content = Nested(vec![(Exponents::from_elem(0, variables), content)]).flattened(last);
    // The gcd's leading coefficient divides this one, which therefore scales all images alike.
    let lead = Univariate(field).gcd(&left.0[0].1, &right.0[0].1);
    let (mut found, mut nodes) = (Nested::default(), vec![1]);
    let start = Random::new(last as u64).below(order);
    for x in (start..order).chain(0..start) {
        let scale = Univariate(field).evaluate(&lead, &x);
        if scale == 0 {
            continue;
        }
        let image = brown(field, order, &left.at(field, x), &right.at(field, x))?.scaled(field, &scale);
        if image.is_constant() {
            return Some(content);
        }
        match found.0.first().map(|(head, _)| image.terms[0].0.cmp(head)) {
            Some(Ordering::Greater) => continue,
            Some(Ordering::Less) => (found, nodes) = (Nested::default(), vec![1]),
            _ => {}
        }
        let error = image.add(field, &found.at(field, x).scaled(field, &field.neg(&1)));
        if error.is_zero() {
            let mut primitive = found.clone();
            primitive.remove_content(field);
            let gcd = primitive.flattened(last);
            if gcd.divides_both(field, a, b) {
                return Some(gcd.monic(field).mul(field, &content));
            }
        }
        let weight = field.inv(&Univariate(field).evaluate(&nodes, &x))?;
        found.add_product(field, &error.scaled(field, &weight), &nodes);
        nodes = Univariate(field).mul(&nodes, &[field.neg(&x), 1]);
    }
    None
}

/// The monic gcd by primitive pseudo-remainders. It is slow, but needs no points.
fn by_remainders(field: &PrimeField, a: &Modular, b: &Modular) -> Modular {
    let Some(main) = (0..a.terms[0].0.len()).find(|&v| a.degree_in(v) > 0 || b.degree_in(v) > 0) else {
        return a.clone().monic(field);
    };
    let with_degree = |terms: &[(Exponents, u64)], degree: u32| {
        let mut terms = terms.to_vec();
        terms.iter_mut().for_each(|(exponents, _)| exponents[main] = degree);
        Polynomial { terms }
    };
    let coefficients = |a: &Modular| -> Vec<_> {
        a.terms.chunk_by(|a, b| a.0[main] == b.0[main]).map(|terms| with_degree(terms, 0)).collect()
    };
    let split = |a: &Modular| {
        let content = coefficients(a).into_iter().reduce(|a, b| densely(field, &a, &b))?;
        Some((a.quotient(field, &content)?, content))
    };
    let [(mut a, left), (mut b, right)] = [a, b].map(|a| split(a).expect("it is not zero"));
    loop {
        let lead = coefficients(&b).swap_remove(0).scaled(field, &field.neg(&1));
        while let Some(gap) = a.degree_in(main).checked_sub(b.degree_in(main)).filter(|_| !a.is_zero()) {
            let top = with_degree(&coefficients(&a)[0].terms, gap);
            a = a.mul(field, &lead).add(field, &b.mul(field, &top));
        }
        match split(&a) {
            Some((remainder, _)) => (a, b) = (b, remainder),
            None => return b.monic(field).mul(field, &densely(field, &left, &right)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_polynomial<F: Field>(
        field: &F,
        variables: usize,
        random: &mut Random,
    ) -> Polynomial<F::Element> {
        let mut term =
            |_| ((0..variables).map(|_| random.below(3) as u32).collect(), random.integer_in(field));
        Polynomial::new(field, (0..5).map(&mut term).collect())
    }

    /// The gcd of g·u and g·(u·v + 1) is g.
    fn finds_planted_factors<F: Field>(
        field: &F,
        most_variables: usize,
        gcd: impl Fn(&Polynomial<F::Element>, &Polynomial<F::Element>) -> Polynomial<F::Element>,
    ) {
        let mut random = Random::new(field.characteristic());
        for variables in (1..=most_variables).cycle().take(40) {
            let [g, u, v] = [(); 3].map(|()| random_polynomial(field, variables, &mut random));
            let w = u.mul(field, &v).add(field, &Polynomial::constant(field, variables, field.one()));
            let (a, b) = (g.mul(field, &u), g.mul(field, &w));
            if !a.is_zero() && !b.is_zero() {
                assert_eq!(with_short_cuts(field, [&a, &b], &gcd).monic(field), g.monic(field));
            }
        }
    }

    #[test]
    fn finds_planted_factors_over_every_base() {
        finds_planted_factors(&Rationals, 4, over_rationals);
        for prime in [2, 3, 101, 521, 32003, (1 << 61) - 1] {
            let field = PrimeField::new(prime).unwrap();
            finds_planted_factors(&field, 4, |a, b| over_prime_field(&field, a, b));
            finds_planted_factors(&field, 2, |a, b| by_remainders(&field, a, b));
        }
    }

    #[test]
    fn finds_planted_factors_in_many_variables() {
        finds_planted_factors(&Rationals, 14, over_rationals);
        for prime in [2, 3, 101, 32003] {
            let field = PrimeField::new(prime).unwrap();
            finds_planted_factors(&field, 10, |a, b| zippel::gcd(&FiniteField::around(field), a, b).unwrap());
        }
    }

    #[test]
    fn goes_on_when_the_points_run_out() {
        let field = PrimeField::new(521).unwrap();
        let sum =
            |terms: &[[u32; 2]]| Polynomial::new(&field, terms.iter().map(|e| (e[..].into(), 1)).collect());
        let g = sum(&[[1, 0], [0, 600], [0, 0]]);
        let [a, b] = [[0, 1], [0, 0]].map(|tail| g.mul(&field, &sum(&[[1, 0], tail])));
        assert_eq!(over_prime_field(&field, &a, &b), g);
    }
}
