//! The everyday operations on ideals and modules. Each is made of requests that are certified on their own.

use std::sync::Arc;

use c2z_algebra::order::{GrevLex, Weighted};
use c2z_algebra::{Algebra, Component, EliminateComponents, Grading, Term, TermOrder};

use super::Request;
use crate::tuning::{GROWING_FIELD_PATIENCE, pruning_units};
use crate::{
    Basis, Certainty, Completeness, Field, Monomial, Options, Result, Trimmed, Vector, Vectors, certify,
    membership,
};

impl<F: Field> Request<'_, F> {
    pub fn reduce(&self, generators: &[Vector<F>], targets: &[Vector<F>]) -> Result<Vectors<F>> {
        self.run(&[generators, targets], &|options| {
            let basis = self.with(options).basis(generators)?;
            let remainders = basis.normal_forms(&self.quotient()?.lowered(targets, options)?, options)?;
            certify::normal_forms(self.algebra, &basis, targets, remainders, options)
        })
    }

    pub fn intersect(&self, first: &[Vector<F>], second: &[Vector<F>]) -> Result<Vectors<F>> {
        self.in_grevlex([first, second], &|request, [first, second]| {
            if request.are_monomial(first.iter().chain(second)) {
                let common = |a: &Vector<F>, b: &Vector<F>| {
                    let (a, b) = a.lead().zip(b.lead()).filter(|(a, b)| a.component == b.component)?;
                    Some(request.term(a.monomial.lcm(&b.monomial), a.component))
                };
                let vectors =
                    first.iter().flat_map(|a| second.iter().filter_map(move |b| common(a, b))).collect();
                return Ok(Vectors { vectors, certainty: Certainty::Proved });
            }
            // With a grading or in one variable there are few syzygies, and they are found without a basis of the answer.
            let variables = request.algebra.variables.len();
            if variables > 1
                && Grading::find(variables, [request.relations, first, second].into_iter().flatten())
                    .is_none()
            {
                return request.preimage(&request.basis(first)?, second, second, &[]);
            }
            let factors = request.combinations_in(first, second)?;
            let sums = factors.vectors.iter().map(|factors| request.algebra.combine(factors, first));
            let sums = sums.collect::<Result<Vec<_>>>()?;
            let vectors = if request.relations.is_empty() {
                sums
            } else {
                request.basis(&[])?.normal_forms(&sums, request.options)?
            };
            Ok(Vectors { vectors, ..factors })
        })
    }

    /// The vectors whose products with all `polynomials` lie in the module.
    pub fn colon(&self, generators: &[Vector<F>], polynomials: &[Vector<F>]) -> Result<Vectors<F>> {
        self.algebra.owns_polynomials(polynomials)?;
        let rank = self.options.rank_for(generators)?;
        self.in_grevlex([generators, polynomials], &|request, [generators, polynomials]| {
            request.divided(&request.basis(generators)?, rank, polynomials)
        })
    }

    /// The polynomials whose products with all `vectors` lie in the module.
    pub fn colon_module(&self, generators: &[Vector<F>], vectors: &[Vector<F>]) -> Result<Vectors<F>> {
        self.in_grevlex([generators, vectors], &|request, [generators, vectors]| {
            let (algebra, basis) = (request.algebra, request.basis(generators)?);
            let mut found =
                Vectors { vectors: vec![algebra.unit(Component(0))], certainty: basis.certainty() };
            for vector in vectors {
                let products = found.vectors.iter().map(|factor| algebra.mul(factor, vector));
                let products = products.collect::<Result<Vec<_>>>()?;
                found = request.preimage(&basis, &products, &found.vectors, &[])?.resting_on(found.certainty);
            }
            Ok(found)
        })
    }

    pub fn saturate(&self, generators: &[Vector<F>], polynomials: &[Vector<F>]) -> Result<Vectors<F>> {
        self.algebra.owns_polynomials(polynomials)?;
        let rank = self.options.rank_for(generators)?;
        self.in_grevlex([generators, polynomials], &|request, [generators, polynomials]| {
            let mut found = Vectors { vectors: generators.to_vec(), certainty: Certainty::Proved };
            let mut polynomials = polynomials.to_vec();
            loop {
                let basis = request.basis(&found.vectors)?;
                let larger = request.divided(&basis, rank, &polynomials)?.resting_on(found.certainty);
                if basis.normal_forms(&larger.vectors, request.options)?.iter().all(Vector::is_zero) {
                    return Ok(found.resting_on(larger.certainty));
                }
                found = larger;
                // Powers give the same saturation in fewer rounds, and those of a monomial are no longer than it.
                for monomial in polynomials.iter_mut().filter(|polynomial| polynomial.terms.len() == 1) {
                    *monomial = request.algebra.pow(monomial, 2).unwrap_or_else(|_| monomial.clone());
                }
            }
        })
    }

    pub fn modulo(&self, generators: &[Vector<F>], others: &[Vector<F>]) -> Result<Vectors<F>> {
        self.run(&[generators, others], &|options| {
            if others.iter().all(Vector::is_zero) {
                let found = self.with(options).syzygies(generators)?;
                let certainty = if options.prune { found.irredundant } else { Certainty::Proved };
                let certainty = certainty.and_if(found.complete == Completeness::Proved);
                return Ok(Vectors { vectors: found.vectors, certainty });
            }
            let found = self.with(options).combinations_in(generators, others)?;
            self.with(options).tidied(found.vectors, found.certainty)
        })
    }

    /// Any generators of the combinations of `generators` that lie in the module of `others`.
    fn combinations_in(&self, generators: &[Vector<F>], others: &[Vector<F>]) -> Result<Vectors<F>> {
        let mut found =
            self.with(&self.options.clone().prune(false)).syzygies(&[generators, others].concat())?;
        for vector in &mut found.vectors {
            vector.terms.retain(|term| term.component.index() < generators.len());
        }
        let certainty = Certainty::Proved.and_if(found.complete == Completeness::Proved);
        Ok(Vectors { vectors: found.vectors, certainty })
    }

    pub fn eliminate(&self, generators: &[Vector<F>], variables: &[usize]) -> Result<Vectors<F>> {
        variables.iter().try_for_each(|&variable| self.algebra.variable(variable).map(drop))?;
        self.run(&[generators], &|options| {
            // What is left of a quotient ring has the relations that are left.
            let ambient = Request { relations: &[], ..self.with(options) };
            let relations = ambient.without(self.relations, variables)?;
            let zeros = crate::normalise::multiples(self.algebra, self.relations, generators);
            let left =
                ambient.without(&[generators, &zeros].concat(), variables)?.resting_on(relations.certainty);
            Request { relations: &relations.vectors, ..ambient }.tidied(left.vectors, left.certainty)
        })
    }

    /// The relations among `polynomials`, in the ring `target`, which has a variable for each of them.
    pub fn kernel(&self, polynomials: &[Vector<F>], target: &Algebra<F>) -> Result<Vectors<F>> {
        self.algebra.owns_polynomials(polynomials)?;
        self.run(&[polynomials], &|options| {
            let old = self.algebra.variables.len();
            let names = [&self.algebra.variables[..], &target.variables].concat();
            let both = Algebra::new(self.algebra.field.clone(), names.into(), TermOrder::of(GrevLex));
            let mut graph = moved(&both, self.relations);
            for (polynomial, new) in moved(&both, polynomials).iter().zip(old..) {
                graph.push(both.sub(both.variable(new)?, polynomial)?);
            }
            let left = Request { algebra: &both, relations: &[], options }
                .without(&graph, &Vec::from_iter(0..old))?;
            let renumbered = |term: &Term<F::Element>| {
                let powers = term.monomial.powers().map(|(variable, exponent)| (variable - old, exponent));
                Term { monomial: Monomial::from_powers(powers), ..term.clone() }
            };
            let vectors = left
                .vectors
                .iter()
                .map(|vector| target.vector(vector.terms.iter().map(renumbered).collect()));
            Request { algebra: target, relations: &[], options }.tidied(vectors.collect(), left.certainty)
        })
    }

    /// An irredundant subset of `vectors`.
    pub(super) fn trimmed(&self, vectors: Vec<Vector<F>>, certainty: Certainty) -> Result<Vectors<F>> {
        let trimmed = self.trim(&vectors)?;
        Ok(kept_of(vectors, &trimmed).resting_on(certainty))
    }

    /// Irredundant generators of the module of `vectors`. They are a subset unless its tests would hardly end.
    fn tidied(&self, vectors: Vec<Vector<F>>, certainty: Certainty) -> Result<Vectors<F>> {
        let (algebra, options) = (self.algebra, self.options);
        let nonzero = vectors.into_iter().filter(|vector| !vector.is_zero());
        let vectors: Vec<_> = nonzero.map(|vector| algebra.normalize(vector)).collect();
        if !options.prune {
            return Ok(Vectors { vectors, certainty });
        }
        // A witness is a point, and none of a quotient ring is at hand.
        if !self.relations.is_empty() {
            return self.trimmed(vectors, certainty);
        }
        let patience = if algebra.field.is_finite() { 1 } else { GROWING_FIELD_PATIENCE };
        let units = Some(pruning_units(vectors.len()).saturating_mul(patience)).filter(|_| !options.certify);
        let (subset, ground) = membership::generating_subset(algebra, &[], &vectors, units, options)?;
        let trimmed = certify::trim(&self.quotient()?, &vectors, (subset.positions, ground), options)?;
        let found = kept_of(vectors, &trimmed).resting_on(certainty);
        if subset.is_irredundant {
            return Ok(found);
        }
        match membership::with_witnesses(algebra, &found.vectors, options)? {
            Some(vectors) => Ok(Vectors { vectors, ..found }),
            None => self.trimmed(found.vectors, found.certainty),
        }
    }

    /// Runs `work` in the order that has the cheapest bases, and brings an irredundant answer back.
    fn in_grevlex(&self, arguments: [&[Vector<F>]; 2], work: &Operation<'_, F>) -> Result<Vectors<F>> {
        self.run(&arguments, &|options| {
            let algebra = self.algebra.with_order(TermOrder::of(GrevLex));
            let [first, second] = arguments.map(|vectors| moved(&algebra, vectors));
            let request = Request { algebra: &algebra, relations: &moved(&algebra, self.relations), options };
            let found = work(&request, [&first, &second])?;
            self.with(options).tidied(moved(self.algebra, &found.vectors), found.certainty)
        })
    }

    fn are_monomial<'a>(&self, vectors: impl IntoIterator<Item = &'a Vector<F>>) -> bool {
        self.relations.is_empty() && vectors.into_iter().all(|vector| vector.terms.len() <= 1)
    }

    fn term(&self, monomial: Monomial, component: Component) -> Vector<F> {
        self.algebra.sorted_vector(vec![Term { coefficient: self.algebra.field.one(), monomial, component }])
    }

    /// The colon of a module in so many components. Each polynomial in turn cuts down what the earlier ones left.
    fn divided(&self, basis: &Basis<F>, rank: usize, polynomials: &[Vector<F>]) -> Result<Vectors<F>> {
        let units = (0..rank).map(|at| self.algebra.unit(Component::new(at))).collect();
        let mut found = Vectors { vectors: units, certainty: basis.certainty() };
        let is_monomial = self.are_monomial(basis.vectors().iter().chain(polynomials));
        for polynomial in polynomials.iter().filter(|polynomial| !polynomial.is_zero()) {
            let smaller = if is_monomial {
                let leads = basis.vectors().iter().filter_map(Vector::lead);
                let divisor = &polynomial.terms[0].monomial;
                let own: Vec<_> =
                    leads.map(|lead| self.term(lead.monomial.colon(divisor), lead.component)).collect();
                self.with(&self.options.clone().prune(true)).intersect(&found.vectors, &own)?
            } else {
                let products = found.vectors.iter().map(|vector| self.algebra.mul(polynomial, vector));
                self.preimage(basis, &products.collect::<Result<Vec<_>>>()?, &found.vectors, basis.vectors())?
            };
            found = smaller.resting_on(found.certainty);
        }
        Ok(found)
    }

    /// The combinations of `sources` for which the same combination of `images` lies in the module of `basis`. The
    /// `known` vectors are among them, and keep the others short.
    ///
    /// Each image goes above its source in one long vector. A basis in which the upper part counts first then has the
    /// answer in its elements without an upper part.
    fn preimage(
        &self,
        basis: &Basis<F>,
        images: &[Vector<F>],
        sources: &[Vector<F>],
        known: &[Vector<F>],
    ) -> Result<Vectors<F>> {
        let images = basis.normal_forms(images, self.options)?;
        if images.iter().all(Vector::is_zero) {
            return Ok(Vectors { vectors: sources.to_vec(), certainty: basis.certainty() });
        }
        let upper = images.iter().chain(basis.vectors()).map(Vector::rank).max().unwrap_or(0);
        Component::checked(upper + sources.iter().map(Vector::rank).max().unwrap_or(0))?;
        let order = TermOrder { module: Arc::new(EliminateComponents(upper)), ..self.algebra.order.clone() };
        let (long, zero) = (self.algebra.with_order(order), self.algebra.zero());
        let stacked = |(image, source): (&Vector<F>, &Vector<F>)| {
            let lowered = |term: &Term<_>| Term {
                component: Component::new(upper + term.component.index()),
                ..term.clone()
            };
            long.vector(image.terms.iter().cloned().chain(source.terms.iter().map(lowered)).collect())
        };
        let pairs = basis.vectors().iter().map(|element| (element, &zero));
        let pairs = pairs.chain(known.iter().map(|vector| (&zero, vector))).chain(images.iter().zip(sources));
        let request =
            Request { algebra: &long, relations: &moved(&long, self.relations), options: self.options };
        let found = request.groebner_basis(&pairs.map(stacked).collect::<Vec<_>>())?;
        let lower_part = |mut vector: Vector<F>| {
            vector
                .terms
                .iter_mut()
                .for_each(|term| term.component = Component::new(term.component.index() - upper));
            self.algebra.vector(vector.terms)
        };
        let answer = found.vectors.into_iter().filter(|vector| vector.terms[0].component.index() >= upper);
        Ok(Vectors {
            vectors: answer.map(lower_part).collect(),
            certainty: found.certainty.and(basis.certainty()),
        })
    }

    /// A basis of the vectors of a module, over a polynomial ring, in which none of `variables` occurs.
    fn without(&self, generators: &[Vector<F>], variables: &[usize]) -> Result<Vectors<F>> {
        let mut is_dropped = vec![0; self.algebra.variables.len()];
        variables.iter().for_each(|&variable| is_dropped[variable] = 1);
        let algebra = self.algebra.with_order(TermOrder::of(Weighted::new(is_dropped.clone(), GrevLex)));
        let options = Options { max_basis_degree: None, ..self.options.clone() };
        let request = Request { algebra: &algebra, relations: &[], options: &options };
        let mut found = request.groebner_basis(&moved(&algebra, generators))?;
        found.vectors.retain(|vector| vector.terms[0].monomial.weight(&is_dropped) == 0);
        Ok(Vectors { vectors: moved(self.algebra, &found.vectors), certainty: found.certainty })
    }
}

/// Makes a module from two lists of generators.
type Operation<'a, F> = dyn Fn(&Request<'_, F>, [&[Vector<F>]; 2]) -> Result<Vectors<F>> + Sync + 'a;

fn kept_of<F: Field>(vectors: Vec<Vector<F>>, trimmed: &Trimmed) -> Vectors<F> {
    let kept = vectors.into_iter().enumerate().filter(|(at, _)| trimmed.kept.binary_search(at).is_ok());
    Vectors { vectors: kept.map(|(_, vector)| vector).collect(), certainty: trimmed.certainty }
}

/// The vectors in another ring that numbers their variables alike.
fn moved<F: Field>(algebra: &Algebra<F>, vectors: &[Vector<F>]) -> Vec<Vector<F>> {
    vectors.iter().map(|vector| algebra.vector(vector.terms.clone())).collect()
}
