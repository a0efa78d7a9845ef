//! Questions about the cokernel of some generators.

use c2z_algebra::Component;

use super::Request;
use crate::resolution::{self, Origins, Presentation};
use crate::{
    BettiTable, Certainty, Completeness, Error, Field, HilbertSeries, Monomial, Options, Resolution, Result,
    Vector, certify,
};

impl<F: Field> Request<'_, F> {
    pub fn betti(&self, generators: &[Vector<F>]) -> Result<BettiTable> {
        self.run(&[generators], &|options| {
            let presentation = Presentation::require(self.algebra, self.relations, generators, options)?;
            presentation.publish(options, || presentation.first_entries(generators));
            if !self.relations.is_empty() {
                let resolution = self.with(options).step_by_step(generators, Some(&presentation))?;
                return Ok(resolution.betti.expect("a grading gives a table"));
            }
            let (numbers, ground) = resolution::numbers(self.algebra, &presentation, generators, options)?;
            certify::betti_table(&presentation, &numbers, ground, options)
        })
    }

    pub fn resolution(&self, generators: &[Vector<F>]) -> Result<Resolution<F>> {
        self.run(&[generators], &|options| {
            let presentation = Presentation::find(self.algebra, self.relations, generators, options)?;
            presentation
                .iter()
                .for_each(|graded| graded.publish(options, || graded.first_entries(generators)));
            match &presentation {
                Some(presentation) if self.relations.is_empty() => {
                    let maps = resolution::maps(self.algebra, presentation, generators, options)?;
                    certify::resolution(self.algebra, presentation, generators, maps, options)
                }
                None if options.max_degree.is_some() || options.multigraded => {
                    Err(Error::Invalid("the input has no grading, so its steps have no degrees".to_owned()))
                }
                _ => self.with(options).step_by_step(generators, presentation.as_ref()),
            }
        })
    }

    pub fn hilbert(&self, generators: &[Vector<F>]) -> Result<HilbertSeries> {
        self.run(&[generators], &|options| {
            let presentation = Presentation::require(self.algebra, self.relations, generators, options)?;
            let in_component =
                |at| self.relations.iter().map(move |f| self.algebra.in_component(f, Component::new(at)));
            let all: Vec<_> =
                generators.iter().cloned().chain((0..presentation.rank).flat_map(in_component)).collect();
            let (numerator, ground) = resolution::numerator(self.algebra, &presentation, &all, options)?;
            certify::hilbert_series(presentation.weights, numerator, ground)
        })
    }

    /// Each step is an irredundant set of syzygies of the one before, which is minimal if there is a grading.
    fn step_by_step(&self, generators: &[Vector<F>], graded: Option<&Presentation>) -> Result<Resolution<F>> {
        if !self.relations.is_empty() && self.options.length.is_none() {
            let message = "in a quotient ring a resolution may not end; give its length, as with --length 5";
            return Err(Error::Invalid(message.to_owned()));
        }
        let (length, top) = self.options.resolution_bounds();
        let mut components = Vec::from_iter(0..self.options.rank_for(generators)?);
        let mut generators = generators.to_vec();
        if graded.is_some() {
            self.drop_constant_entries(&mut generators, &mut components)?;
            components.retain(|_| !self.relations.iter().any(Vector::is_constant));
        }
        let options = Options { max_degree: None, prune: true, ..self.options.clone() };
        let request = self.with(&options);
        let first = request.trimmed(generators, Certainty::Proved)?;
        let (mut next, mut certainty, mut steps) = (first.vectors, first.certainty, Vec::new());
        let mut origins: Origins = vec![components.iter().map(|&at| (Monomial::one(), at)).collect()];
        let mut truncated = false;
        while !next.is_empty() && !components.is_empty() {
            if let Some(graded) = graded {
                let before = &origins[steps.len()];
                let origin = |vector: &Vector<F>| {
                    let (monomial, component) = &before[vector.terms[0].component.index()];
                    Ok((monomial.mul(&vector.terms[0].monomial)?, *component))
                };
                let found = next.iter().map(origin).collect::<Result<Vec<_>>>()?;
                let is_low = |(_, (monomial, at)): &(_, (Monomial, usize))| {
                    graded.grading.degree(monomial, *at) <= top
                };
                let (count, own): (_, Vec<_>);
                (count, (next, own)) = (next.len(), next.into_iter().zip(found).filter(is_low).unzip());
                truncated |= next.len() < count;
                origins.extend((steps.len() < length).then_some(own));
                graded.publish(&options, || graded.entries(&origins));
            }
            if steps.len() == length || next.is_empty() {
                truncated = true;
                break;
            }
            // Without a grading, irredundant steps need not end, though a resolution within this bound exists.
            if self.options.length.is_none() && steps.len() > 2 * self.algebra.variables.len() + 2 {
                return Err(Error::Limit(
                    "these irredundant steps do not seem to end; give --length".to_owned(),
                ));
            }
            steps.push(std::mem::take(&mut next));
            if steps.len() == length {
                truncated = true;
                break;
            }
            options.control.report("steps of the resolution", steps.len() as u64, None)?;
            let syzygies = request.syzygies(&steps[steps.len() - 1])?;
            certainty = certainty.and(syzygies.irredundant).and_if(syzygies.complete == Completeness::Proved);
            next = syzygies.vectors;
        }
        let table = |graded: &Presentation| graded.table(graded.entries(&origins), &origins, truncated);
        let betti = graded.map(|graded| BettiTable { certainty, ..table(graded) });
        Ok(Resolution { steps, components, betti, certainty, truncated })
    }

    /// A generator with a constant entry writes that component in the others. Both go, and the rest are renumbered.
    fn drop_constant_entries(
        &self,
        generators: &mut Vec<Vector<F>>,
        components: &mut Vec<usize>,
    ) -> Result<()> {
        let algebra = self.algebra;
        let constant_in =
            |vector: &Vector<F>| vector.terms.iter().find(|term| term.monomial.is_one()).cloned();
        while let Some((at, constant)) =
            generators.iter().enumerate().find_map(|(at, v)| Some((at, constant_in(v)?)))
        {
            let inverse = algebra.field.inv(&constant.coefficient).expect("a term is not zero");
            let pivot = algebra.mul(&algebra.constant(inverse), &generators.remove(at))?;
            for vector in generators.iter_mut() {
                let multiple = algebra.mul(&vector.entry(constant.component.index()), &pivot)?;
                *vector = algebra.sub(vector.clone(), &multiple)?;
            }
            components.retain(|&component| component != constant.component.index());
        }
        for vector in generators {
            let mut terms = std::mem::take(&mut vector.terms);
            for term in &mut terms {
                term.component =
                    Component::new(components.partition_point(|&kept| kept < term.component.index()));
            }
            *vector = algebra.vector(terms);
        }
        Ok(())
    }
}
