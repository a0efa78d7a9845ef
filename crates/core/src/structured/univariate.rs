//! Vectors in which one variable occurs. Their modules are free, so a basis of the syzygies is a smallest set.

use c2z_algebra::sorting::{sort_by, sorted_positions};
use c2z_algebra::{Component, Term, used_components};
use c2z_engine::{Run, Stop};

use super::echelon::{Combination, Echelon};
use super::row::{Arithmetic, Layout, Row, sorted};
use super::solve::{Question, System};
use super::{Cofactors, Input, Method};
use crate::ground::Ground;
use crate::tuning::{FEW_LANES, LEAST_DEGREES, MOST_IMAGES};
use crate::{Field, Monomial, Vector};

pub(super) struct Univariate<'a, F: Field> {
    input: Input<'a, F>,
    variable: usize,
    components: Vec<Component>,
}

impl<'a, F: Field> Univariate<'a, F> {
    pub fn new(input: &Input<'a, F>) -> Option<Self> {
        let mut terms = input.generators.iter().flat_map(|vector| &vector.terms);
        let (variable, _) = terms.find_map(|term| term.monomial.powers().next())?;
        if !is_in_one_variable(input.generators, variable) {
            return None;
        }
        let degrees = input.generators.iter().filter_map(Vector::degree);
        let components = used_components(input.generators);
        let is_large = degrees.clone().sum::<u64>() >= LEAST_DEGREES;
        let is_narrow = components.len() as u64 <= FEW_LANES + degrees.max()?;
        (is_large && is_narrow).then(|| Self { input: input.clone(), variable, components })
    }

    fn system<'b>(&'b self, rows: &'b [Row<F>]) -> System<'b, F> {
        System { input: &self.input, rows, most_products: u64::MAX }
    }

    fn vector(&self, row: Row<F>, layout: Layout, component: &dyn Fn(usize) -> Component) -> Run<Vector<F>> {
        let term = |(key, coefficient)| {
            let degree = u32::try_from(layout.degree(key)).map_err(|_| Stop::Overflow)?;
            let monomial = Monomial::variable(self.variable).pow(degree)?;
            Ok(Term { coefficient, monomial, component: component(layout.lane(key)) })
        };
        Ok(self.input.algebra.vector(row.into_iter().rev().map(term).collect::<Run<_>>()?))
    }

    /// The ring's order of the components, and whether it comes before the degree.
    fn lanes(&self) -> (Vec<Component>, Layout) {
        let (order, mut lanes) = (&self.input.algebra.order, self.components.clone());
        let (one, variable) = (Monomial::one(), Monomial::variable(self.variable));
        sort_by(&mut lanes, |&a, &b| order.compare((&one, a), (&one, b)));
        let degree_is_first = order.compare((&variable, lanes[0]), (&one, lanes[lanes.len() - 1])).is_gt();
        (lanes, if degree_is_first { Layout::DegreeFirst } else { Layout::LaneFirst })
    }

    /// Whether it is proved that none of `targets` is a member.
    fn refuses(&self, generators: &[Row<F>], targets: &[&Row<F>]) -> Run<bool> {
        let system = self.system(generators);
        let mut arithmetic = system.arithmetic(&self.input.algebra.field);
        // A basis from images generates at least as much as the generators, which is all that a no needs.
        let (basis, _) = system.solve(Question::Basis(Layout::DegreeFirst))?;
        let basis = Echelon::of(&mut arithmetic, Layout::DegreeFirst, basis)?;
        targets.iter().try_fold(true, |all, target| Ok(all && !basis.contains(&mut arithmetic, target)?))
    }
}

impl<F: Field> Method<F> for Univariate<'_, F> {
    fn basis(&self) -> Run<(Vec<Vector<F>>, Ground)> {
        let Input { algebra, generators, options } = self.input;
        let (lanes, layout) = self.lanes();
        let is_ideal = lanes.len() == 1;
        let has_parameters = algebra.has_images() && !algebra.field.parameters().is_empty();
        let mut lane_of = vec![0; self.components[lanes.len() - 1].index() + 1];
        lanes.iter().enumerate().for_each(|(lane, component)| lane_of[component.index()] = lane);
        let rows = rows(generators, layout, &|component| lane_of[component.index()]);
        let (basis, ground) =
            self.system(&rows).solve(if is_ideal { Question::Gcd } else { Question::Basis(layout) })?;
        // A common divisor is the greatest if the greatest at an image has no higher degree. For a module, images
        // prove nothing, and those of parameters can be too small even to make it probable.
        let ground = if is_ideal { Ground::Exact } else { ground };
        if ground == Ground::Images && (options.certify || has_parameters) {
            return Err(Stop::Budget);
        }
        let mut vectors = Vec::new();
        for row in basis {
            let lead = lanes[layout.lane(row[row.len() - 1].0)];
            let vector = self.vector(row, layout, &|lane| lanes[lane])?;
            // An order that shifts degrees can lead elsewhere than the layout.
            if vector.terms[0].component != lead {
                return Err(Stop::Budget);
            }
            vectors.push(vector);
        }
        Ok((vectors, ground))
    }

    /// Those from images generate, since in each degree a span can only shrink at an image, and a kernel only grow.
    fn syzygies(&self) -> Run<Vec<Vector<F>>> {
        let (syzygies, _) = self.system(&plain_rows(self.input.generators)).solve(Question::Syzygies)?;
        syzygies.into_iter().map(|row| self.vector(row, Layout::DegreeFirst, &Component::new)).collect()
    }

    fn irredundant(&self) -> Run<(Vec<usize>, Ground)> {
        let Input { algebra, generators, options } = self.input;
        let rows = plain_rows(generators);
        let system = self.system(&rows);
        let (borrowed, mut seen) = (Vec::from_iter(generators), Vec::new());
        for number in (0..MOST_IMAGES).filter(|_| !options.certify) {
            let seed = (!options.seed).wrapping_sub(number);
            let Some((image, generators)) = algebra.confirming_image(&borrowed, borrowed.len(), seed) else {
                break;
            };
            let mut arithmetic = system.arithmetic(&image.field);
            let kept = irredundant(&mut arithmetic, &plain_rows(&generators))?;
            if seen.contains(&kept) {
                return Ok((kept, Ground::Images));
            }
            seen.push(kept);
        }
        Ok((irredundant(&mut system.arithmetic(&algebra.field), &rows)?, Ground::Exact))
    }

    fn lift(&self, targets: &[Vector<F>]) -> Run<Cofactors<F>> {
        if !is_in_one_variable(targets, self.variable) {
            return Err(Stop::Budget);
        }
        let (field, count) = (&self.input.algebra.field, self.input.generators.len());
        let rows = [plain_rows(self.input.generators), plain_rows(targets)].concat();
        let (syzygies, ground) = self.system(&rows).solve(Question::Cofactors(count))?;
        let refused = syzygies.iter().zip(&rows[count..]).filter(|(syzygy, _)| syzygy.is_empty());
        let refused: Vec<_> = refused.map(|(_, target)| target).collect();
        if ground == Ground::Images && !refused.is_empty() && !self.refuses(&rows[..count], &refused)? {
            return Err(Stop::Budget);
        }
        let cofactors = |syzygy: Row<F>| {
            let Some((_, own)) = syzygy.iter().find(|term| Layout::DegreeFirst.lane(term.0) >= count) else {
                return Ok(None);
            };
            let factor = field.neg(&field.inv(own).expect("no coefficient is zero"));
            let others = syzygy.iter().filter(|term| Layout::DegreeFirst.lane(term.0) < count);
            let row = others.map(|(key, value)| (*key, field.mul(value, &factor))).collect();
            self.vector(row, Layout::DegreeFirst, &Component::new).map(Some)
        };
        syzygies.into_iter().map(cofactors).collect()
    }
}

fn is_in_one_variable<F: Field>(vectors: &[Vector<F>], variable: usize) -> bool {
    let mut terms = vectors.iter().flat_map(|vector| &vector.terms);
    terms.all(|term| term.monomial.powers().all(|power| power.0 == variable))
}

fn rows<F: Field>(vectors: &[Vector<F>], layout: Layout, lane: &dyn Fn(Component) -> usize) -> Vec<Row<F>> {
    let term = |term: &Term<F::Element>| {
        (layout.key(term.monomial.degree(), lane(term.component)), term.coefficient.clone())
    };
    vectors.iter().map(|vector| sorted(vector.terms.iter().map(term).collect())).collect()
}

/// For questions that do not depend on the order.
fn plain_rows<F: Field>(vectors: &[Vector<F>]) -> Vec<Row<F>> {
    rows(vectors, Layout::DegreeFirst, &Component::index)
}

/// A pass upwards keeps what the lower rows do not generate. One downwards tests that against all that are left.
fn irredundant<F: Field>(arithmetic: &mut Arithmetic<'_, F>, rows: &[Row<F>]) -> Run<Vec<usize>> {
    let layout = Layout::DegreeFirst;
    let degree = |at: usize| rows[at].last().map(|term| layout.degree(term.0));
    let (mut lower, mut candidates) = (Echelon::new(layout), Vec::new());
    for at in sorted_positions(rows.len(), &|a, b| degree(a).cmp(&degree(b))) {
        if !lower.contains(arithmetic, &rows[at])? {
            candidates.push((at, lower.clone()));
            lower.absorb(arithmetic, vec![Combination::plain(rows[at].clone())])?;
        }
    }
    let (mut higher, mut kept) = (Echelon::new(layout), Vec::new());
    while let Some((at, mut others)) = candidates.pop() {
        others.absorb(arithmetic, higher.clone().take_pivots())?;
        if !others.contains(arithmetic, &rows[at])? {
            kept.push(at);
            if !candidates.is_empty() {
                higher.absorb(arithmetic, vec![Combination::plain(rows[at].clone())])?;
            }
        }
    }
    kept.sort_unstable();
    Ok(kept)
}
