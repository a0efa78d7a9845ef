//! Whether sums of products have their supposed values.

use std::ops::Range;
use std::sync::Arc;

use c2z_algebra::order::{GrevLex, TermOverPosition};
use c2z_algebra::{Component, Field, Monomial, Result, TermOrder, parallel};
use c2z_field::Random;
use c2z_field::residues::{Residue, Residues};

use crate::divisors::{Divisor, Divisors};
use crate::plain::{Check, Plain, Prepared, Setting};
use crate::point::{Point, extension_degree};
use crate::sum::Sum;
use crate::tuning::TERMS_OF_A_TASK;

/// See [`Checker::identities_hold`](crate::Checker::identities_hold).
pub struct Identities;

struct Claims<'a, G: Field> {
    setting: &'a Setting<'a, G>,
    relations: Vec<Plain<'a, G>>,
    generators: Vec<Plain<'a, G>>,
    factors: Vec<Plain<'a, G>>,
    targets: Vec<Plain<'a, G>>,
}

impl Check<4> for Identities {
    fn run<G: Field>(self, setting: &Setting<'_, G>, lists: [Vec<Plain<'_, G>>; 4]) -> Result<bool> {
        let [relations, generators, factors, targets] = lists;
        let claims = Claims { setting, relations, generators, factors, targets };
        if let Some(degree) = claims.extension_worth_using() {
            return Ok(claims.hold_at_point(degree));
        }
        let verdicts = in_shares(&claims.factors, &|share| claims.hold_multiplied_out(share));
        verdicts.into_iter().try_fold(true, |all, holds| Ok(all & holds?))
    }
}

/// `work` on the positions of `vectors`, in as many ranges as are worth a thread.
fn in_shares<V, T: Send>(vectors: &[Vec<V>], work: &(dyn Fn(Range<usize>) -> T + Sync)) -> Vec<T> {
    let (count, terms) = (vectors.len(), vectors.iter().map(Vec::len).sum::<usize>());
    let tasks = (terms / TERMS_OF_A_TASK).clamp(1, parallel::threads());
    parallel::map(tasks, &|task| work(task * count / tasks..(task + 1) * count / tasks))
}

impl<G: Field> Claims<'_, G> {
    /// The degree of the extension for a point, if a point will do and costs less than multiplying out. In
    /// characteristic zero its powers would grow without bound, and in a quotient ring no point is at hand.
    fn extension_worth_using(&self) -> Option<usize> {
        let characteristic = self.setting.field.characteristic();
        if characteristic == 0 || !self.relations.is_empty() {
            return None;
        }
        let highest = |vectors: &[Plain<'_, G>]| {
            vectors.iter().flatten().map(|term| term.monomial.degree()).max().unwrap_or(0)
        };
        let degree = (highest(&self.factors) + highest(&self.generators)).max(highest(&self.targets));
        let extension = extension_degree(characteristic, degree)?;
        let products: usize =
            self.factors.iter().flatten().map(|term| self.generators[term.component.index()].len()).sum();
        let terms: usize = self.factors.iter().map(Vec::len).sum();
        // The last summand is the search for an irreducible polynomial.
        (products > terms * (1 + extension) + extension.pow(4) / 4).then_some(extension)
    }

    fn hold_at_point(&self, extension_degree: usize) -> bool {
        let setting = self.setting;
        let extension =
            Residues::irreducible(setting.field, extension_degree, &mut Random::new(setting.seed));
        let values = |vectors: &[Plain<'_, G>], units: &[Residue<G>]| -> Vec<Residue<G>> {
            let of_share = |share: Range<usize>| -> Vec<_> {
                let mut point = Point::new(setting, &extension);
                vectors[share].iter().map(|vector| point.value(vector, units)).collect()
            };
            in_shares(vectors, &of_share).into_iter().flatten().collect()
        };
        let terms = self.generators.iter().chain(&self.targets).flatten();
        let rank = terms.map(|term| term.component.index() + 1).max().unwrap_or(0);
        // The variables take the numbers from zero up, and the components those from the top down.
        let point = Point::new(setting, &extension);
        let units: Vec<_> = (0..rank as u64).map(|component| point.random(!component)).collect();
        let mut targets = values(&self.targets, &units);
        targets.resize(self.factors.len(), extension.zero());
        values(&self.factors, &values(&self.generators, &units)) == targets
    }

    fn hold_multiplied_out(&self, share: Range<usize>) -> Result<bool> {
        let setting = self.setting;
        let order = TermOrder { monomials: Arc::new(GrevLex), module: Arc::new(TermOverPosition::default()) };
        let relations =
            self.relations.iter().filter_map(|relation| Divisor::new(setting, &order, relation, true));
        let relations = Divisors::new(relations.collect());
        let generators: Vec<_> =
            self.generators.iter().map(|vector| Prepared::new(setting, vector)).collect();
        for index in share {
            let mut sum = Sum::new(setting, &order, &relations);
            for term in &self.factors[index] {
                sum.add(
                    &term.coefficient,
                    (term.monomial, Component(0)),
                    &generators[term.component.index()],
                )?;
            }
            if let Some(target) = self.targets.get(index) {
                sum.add(
                    &setting.field.integer(-1),
                    (&Monomial::one(), Component(0)),
                    &Prepared::new(setting, target),
                )?;
            }
            if sum.leaves_remainder(usize::MAX)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
