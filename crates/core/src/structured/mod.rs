//! Methods for input of a special kind, on which the engine's matrices would be many and tiny, or its terms wide.
//!
//! Each command asks here first, and gets `None` if the input is of no such kind or the method gives up.
//!
//! `monomial` needs only exponents. `linear` and `univariate` write their input as `row`s, which `echelon` reduces
//! by each other: that is Gauss's elimination for the one and Euclid's algorithm for the other. `solve` runs it in
//! the field itself or through images. `sparse` is for short polynomials in many variables, and `powers` prepares
//! generators of very different degrees for the engine.

mod echelon;
mod linear;
mod monomial;
mod powers;
mod row;
mod solve;
mod sparse;
mod univariate;

use c2z_algebra::{Algebra, Component};
use c2z_engine::{Run, affordable};

use self::linear::Linear;
use self::monomial::Monomials;
pub(crate) use self::powers::with_low_powers;
use self::sparse::Sparse;
use self::univariate::Univariate;
use crate::ground::Ground;
use crate::syzygy::Candidate;
use crate::{Algorithm, Field, Options, Result, Statistics, Vector};

/// For each target its cofactors, or `None` if it is no member.
type Cofactors<F> = Vec<Option<Vector<F>>>;

/// The commands, on the generators that a method was made for. A method gives up by [`c2z_engine::Stop::Budget`].
trait Method<F: Field> {
    /// The reduced basis, in any order and scale.
    fn basis(&self) -> Run<(Vec<Vector<F>>, Ground)>;

    /// A generating set of the syzygies that is proved to be a smallest one, in any scale.
    fn syzygies(&self) -> Run<Vec<Vector<F>>>;

    /// The positions of an irredundant subset. Those of high degree go first, and among equals the later ones.
    fn irredundant(&self) -> Run<(Vec<usize>, Ground)>;

    /// Both answers, yes and no, are exact.
    fn lift(&self, targets: &[Vector<F>]) -> Run<Cofactors<F>>;
}

/// Some generators, and how they are to be worked on.
#[derive(Clone)]
struct Input<'a, F: Field> {
    algebra: &'a Algebra<F>,
    generators: &'a [Vector<F>],
    options: &'a Options,
}

impl<F: Field> Input<'_, F> {
    /// Of the polynomials at these positions.
    fn koszul_syzygies(&self, positions: &[usize]) -> Run<Vec<Vector<F>>> {
        let placed = |position: usize| (Component::new(position), &self.generators[position]);
        let mut syzygies = Vec::new();
        for (count, &late) in positions.iter().enumerate() {
            self.options.control.check()?;
            syzygies.extend(
                positions[..count].iter().map(|&early| self.algebra.koszul(placed(early), placed(late))),
            );
        }
        Ok(syzygies)
    }
}

/// The method for some generators, if there is one.
pub(crate) struct Structured<'a, F: Field> {
    algebra: &'a Algebra<F>,
    method: Option<Box<dyn Method<F> + 'a>>,
}

impl<'a, F: Field> Structured<'a, F> {
    pub fn new(algebra: &'a Algebra<F>, generators: &'a [Vector<F>], options: &'a Options) -> Self {
        let input = Input { algebra, generators, options };
        let is_free_to_choose = options.algorithm == Algorithm::Auto && options.max_degree.is_none();
        let method: Option<Box<dyn Method<F>>> = if !is_free_to_choose {
            None
        } else if let Some(monomials) = Monomials::new(&input) {
            Some(Box::new(monomials))
        } else if let Some(univariate) = Univariate::new(&input) {
            Some(Box::new(univariate))
        } else if let Some(linear) = Linear::new(&input) {
            Some(Box::new(linear))
        } else if let Some(sparse) = Sparse::new(&input) {
            Some(Box::new(sparse))
        } else {
            None
        };
        Self { algebra, method }
    }

    fn ask<T>(&self, question: impl FnOnce(&dyn Method<F>) -> Run<T>) -> Result<Option<T>> {
        let Some(method) = &self.method else { return Ok(None) };
        Ok(affordable(question(&**method))?)
    }

    fn normalized(&self, vectors: Vec<Vector<F>>) -> Vec<Vector<F>> {
        vectors.into_iter().map(|vector| self.algebra.normalize(vector)).collect()
    }

    /// The reduced basis, from the smallest leading term up.
    pub fn basis(&self) -> Result<Option<(Vec<Vector<F>>, Ground)>> {
        let Some((mut basis, ground)) = self.ask(|method| method.basis())? else { return Ok(None) };
        let order = &self.algebra.order;
        c2z_algebra::sorting::sort_by(&mut basis, |a, b| {
            order.compare(a.terms[0].place(), b.terms[0].place())
        });
        Ok(Some((self.normalized(basis), ground)))
    }

    pub fn syzygies(&self) -> Result<Option<Candidate<F>>> {
        Ok(self.ask(|method| method.syzygies())?.map(|vectors| Candidate {
            irredundant: Some(Ground::Exact),
            irredundant_is_smallest: true,
            lower_bound: vectors.len(),
            ..Candidate::new(self.normalized(vectors), Ground::Exact, Statistics::default())
        }))
    }

    pub fn irredundant(&self) -> Result<Option<(Vec<usize>, Ground)>> {
        self.ask(|method| method.irredundant())
    }

    pub fn lift(&self, targets: &[Vector<F>]) -> Result<Option<Cofactors<F>>> {
        self.ask(|method| method.lift(targets))
    }
}
