//! Short polynomials in hundreds of variables or more.
//!
//! The engine stores every exponent of a term, and looks at every pair. Here Buchberger's algorithm stores the
//! variables that occur, and finds by them the few pairs whose leading terms share one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use c2z_algebra::sorting::{sort_by, sorted_positions};
use c2z_algebra::{Algebra, Component, Term};
use c2z_engine::{Run, Stop};

use super::row::Arithmetic;
use super::{Cofactors, Input, Method};
use crate::ground::Ground;
use crate::tuning::sparse_products;
use crate::{Field, Monomial, Vector};

pub(super) struct Sparse<'a, F: Field> {
    input: Input<'a, F>,
    most_products: u64,
}

impl<'a, F: Field> Sparse<'a, F> {
    pub fn new(input: &Input<'a, F>) -> Option<Self> {
        let terms = input.generators.iter().map(|vector| vector.terms.len()).sum();
        let most_products = sparse_products(input.generators.len(), input.algebra.variables.len(), terms)?;
        let is_ideal = input.generators.iter().all(|vector| vector.rank() <= 1);
        is_ideal.then(|| Self { input: input.clone(), most_products })
    }

    fn empty_basis(&self) -> SparseBasis<'_, F> {
        let Input { algebra, options, .. } = self.input;
        SparseBasis {
            algebra,
            arithmetic: Arithmetic::new(&algebra.field, &options.control, self.most_products),
            elements: Vec::new(),
            leads: Leads::new(algebra.variables.len()),
        }
    }

    /// A basis that has the generators and none of their pairs.
    fn start(&self, with_cofactors: bool) -> Run<SparseBasis<'_, F>> {
        let (Input { algebra, generators, .. }, mut basis) = (&self.input, self.empty_basis());
        let rising =
            |a: usize, b: usize| match (generators[a].leading_monomial(), generators[b].leading_monomial()) {
                (Some(a), Some(b)) => algebra.order.monomials.compare(a, b),
                (a, b) => a.is_some().cmp(&b.is_some()),
            };
        for at in sorted_positions(generators.len(), &rising) {
            let cofactors = if with_cofactors { algebra.unit(Component::new(at)) } else { algebra.zero() };
            basis.insert(Element { polynomial: generators[at].clone(), cofactors })?;
        }
        Ok(basis)
    }

    /// Leading terms that are coprime and not constant make the generators a complete intersection.
    fn have_coprime_leads(&self) -> bool {
        let mut is_used = vec![false; self.input.algebra.variables.len()];
        self.input.generators.iter().all(|generator| {
            let lead = generator.leading_monomial().filter(|lead| !lead.is_one());
            lead.is_some_and(|lead| lead.powers().all(|(at, _)| !std::mem::replace(&mut is_used[at], true)))
        })
    }
}

impl<F: Field> Method<F> for Sparse<'_, F> {
    fn basis(&self) -> Run<(Vec<Vector<F>>, Ground)> {
        let mut basis = self.start(false)?;
        basis.complete(u64::MAX)?;
        Ok((basis.reduced()?, Ground::Exact))
    }

    fn syzygies(&self) -> Run<Vec<Vector<F>>> {
        if !self.have_coprime_leads() {
            return Err(Stop::Budget);
        }
        self.input.koszul_syzygies(&Vec::from_iter(0..self.input.generators.len()))
    }

    fn irredundant(&self) -> Run<(Vec<usize>, Ground)> {
        let Input { algebra, generators, .. } = self.input;
        if self.have_coprime_leads() {
            return Ok(((0..generators.len()).collect(), Ground::Exact));
        }
        if !generators.iter().all(Vector::is_homogeneous) {
            return Err(Stop::Budget);
        }
        let (mut basis, mut kept) = (self.empty_basis(), Vec::new());
        for at in
            sorted_positions(generators.len(), &|a, b| generators[a].degree().cmp(&generators[b].degree()))
        {
            basis.complete(generators[at].degree().unwrap_or(0))?;
            if basis.insert(Element { polynomial: generators[at].clone(), cofactors: algebra.zero() })? {
                kept.push(at);
            }
        }
        kept.sort_unstable();
        Ok((kept, Ground::Exact))
    }

    fn lift(&self, targets: &[Vector<F>]) -> Run<Cofactors<F>> {
        let (Input { algebra, generators, .. }, mut basis) = (&self.input, self.start(true)?);
        let is_graded = generators.iter().all(Vector::is_homogeneous);
        let cofactors = |target: &Vector<F>| {
            if target.rank() > 1 {
                return Ok(None);
            }
            // The negated target, plus its cofactors times the generators, is what is left.
            let start =
                Element { polynomial: algebra.sub(algebra.zero(), target)?, cofactors: algebra.zero() };
            let mut left = basis.reduce(start, 0)?;
            if let Some(degree) = left.polynomial.degree() {
                basis.complete(if is_graded { degree } else { u64::MAX })?;
                left = basis.reduce(left, 0)?;
            }
            Ok(left.polynomial.is_zero().then_some(left.cofactors))
        };
        targets.iter().map(cofactors).collect()
    }
}

/// The cofactors are zero where nobody asks for them.
#[derive(Clone)]
struct Element<F: Field> {
    polynomial: Vector<F>,
    cofactors: Vector<F>,
}

struct SparseBasis<'a, F: Field> {
    algebra: &'a Algebra<F>,
    arithmetic: Arithmetic<'a, F>,
    elements: Vec<Element<F>>,
    leads: Leads,
}

impl<F: Field> SparseBasis<'_, F> {
    /// Adds to `sum` the multiple of an element that leads with `term`.
    fn add(&mut self, sum: Element<F>, term: &Term<F::Element>, element: usize) -> Run<Element<F>> {
        let (algebra, Element { polynomial, cofactors }) = (self.algebra, &self.elements[element]);
        let lead = &polynomial.terms[0];
        let factor = algebra.field.div(&term.coefficient, &lead.coefficient).expect("no coefficient is zero");
        let monomial = term.monomial.colon(&lead.monomial);
        self.arithmetic.spend_on(std::slice::from_ref(term), &polynomial.terms)?;
        self.arithmetic.spend_on(std::slice::from_ref(term), &cofactors.terms)?;
        self.arithmetic.spend((sum.polynomial.terms.len() + sum.cofactors.terms.len()) / 4)?;
        Ok(Element {
            polynomial: algebra.add_multiple(sum.polynomial, &factor, &monomial, polynomial)?,
            cofactors: algebra.add_multiple(sum.cofactors, &factor, &monomial, cofactors)?,
        })
    }

    /// Reduces all terms but the first `settled`.
    fn reduce(&mut self, mut element: Element<F>, mut settled: usize) -> Run<Element<F>> {
        while let Some(term) = element.polynomial.terms.get(settled) {
            match self.leads.find_divisor(&term.monomial, &|_| true) {
                Some(divisor) => {
                    let negated =
                        Term { coefficient: self.algebra.field.neg(&term.coefficient), ..term.clone() };
                    element = self.add(element, &negated, divisor)?;
                }
                None => settled += 1,
            }
        }
        Ok(element)
    }

    /// Adds the remainder of `element`, and says whether there is one.
    fn insert(&mut self, element: Element<F>) -> Run<bool> {
        let element = self.reduce(element, 0)?;
        let Some(lead) = element.polynomial.leading_monomial() else { return Ok(false) };
        self.arithmetic.spend(self.leads.insert(lead.clone()))?;
        self.elements.push(element);
        Ok(true)
    }

    /// Reduces the pairs of degree at most `bound`.
    fn complete(&mut self, bound: u64) -> Run<()> {
        while let Some((lcm, pair)) = self.leads.next_pair(bound) {
            let mut difference = Element { polynomial: self.algebra.zero(), cofactors: self.algebra.zero() };
            for (element, sign) in pair.into_iter().zip([1, -1]) {
                let coefficient = self.algebra.field.integer(sign);
                let term = Term { coefficient, monomial: lcm.clone(), component: Component(0) };
                difference = self.add(difference, &term, element)?;
            }
            self.insert(difference)?;
        }
        Ok(())
    }

    /// From the lowest up, so that each tail meets reduced elements alone.
    fn reduced(mut self) -> Run<Vec<Vector<F>>> {
        let mut minimal = self.leads.minimal();
        let (order, leads) = (&self.algebra.order.monomials, &self.leads.monomials);
        sort_by(&mut minimal, |&a, &b| order.compare(&leads[a], &leads[b]));
        for &at in &minimal {
            self.elements[at] = self.reduce(self.elements[at].clone(), 1)?;
        }
        Ok(minimal.into_iter().map(|at| self.elements[at].polynomial.clone()).collect())
    }
}

/// The leading monomials of a basis, and its pairs.
struct Leads {
    monomials: Vec<Monomial>,
    /// For each variable, the leads that have it and that no later one divides.
    by_variable: Vec<Vec<usize>>,
    /// The lead that is 1.
    unit: Option<usize>,
    /// By the degree of their least common multiple.
    pairs: BinaryHeap<Reverse<(u64, [usize; 2])>>,
}

impl Leads {
    fn new(variables: usize) -> Self {
        Self {
            monomials: Vec::new(),
            by_variable: vec![Vec::new(); variables],
            unit: None,
            pairs: BinaryHeap::new(),
        }
    }

    fn neighbours(&self, monomial: &Monomial) -> impl Iterator<Item = usize> {
        monomial.powers().flat_map(|(variable, _)| &self.by_variable[variable]).copied()
    }

    fn find_divisor(&self, monomial: &Monomial, accept: &dyn Fn(&Monomial) -> bool) -> Option<usize> {
        let fits = |&at: &usize| self.monomials[at].divides(monomial) && accept(&self.monomials[at]);
        self.unit.or_else(|| self.neighbours(monomial).find(fits))
    }

    /// No earlier lead may divide it. Returns the number of its pairs.
    fn insert(&mut self, lead: Monomial) -> usize {
        let own = self.monomials.len();
        let mut neighbours: Vec<_> = self.neighbours(&lead).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        for &other in &neighbours {
            self.pairs.push(Reverse((lead.lcm(&self.monomials[other]).degree(), [own, other])));
            if lead.divides(&self.monomials[other]) {
                for (variable, _) in self.monomials[other].powers() {
                    self.by_variable[variable].retain(|&at| at != other);
                }
            }
        }
        lead.powers().for_each(|(variable, _)| self.by_variable[variable].push(own));
        self.unit = lead.is_one().then_some(own);
        self.monomials.push(lead);
        neighbours.len()
    }

    /// Passes over the pairs that a third lead splits into two with smaller least common multiples.
    fn next_pair(&mut self, bound: u64) -> Option<(Monomial, [usize; 2])> {
        loop {
            let Reverse((degree, pair)) = *self.pairs.peek()?;
            if degree > bound || self.unit.is_some() {
                return None;
            }
            self.pairs.pop();
            let [a, b] = pair.map(|at| &self.monomials[at]);
            let lcm = a.lcm(b);
            if self.find_divisor(&lcm, &|third| third.lcm(a) != lcm && third.lcm(b) != lcm).is_none() {
                return Some((lcm, pair));
            }
        }
    }

    fn minimal(&self) -> Vec<usize> {
        let mut minimal = self.unit.map_or_else(|| self.by_variable.concat(), |unit| vec![unit]);
        minimal.sort_unstable();
        minimal.dedup();
        minimal
    }
}
