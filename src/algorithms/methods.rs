//! The algorithms as methods of a ring.

use super::quotient::Quotient;
use super::{groebner, lift, questions, syzygies, verify};
use crate::parallel::with_threads;
use crate::{Field, GroebnerBasis, Options, Result, Ring, Syzygies, Trimmed, Vector, Verdict};

impl<F: Field, O, M> Ring<F, O, M> {
    /// An irredundant set that generates the syzygies of `generators`, as they are given.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let generators = ring.parse_list("x^2, x*y, y^2")?;
    /// let syzygies = ring.syzygies(&generators)?;
    /// assert_eq!(syzygies.vectors.len(), 2);
    /// assert!(ring.combine(&syzygies.vectors[0], &generators)?.is_zero());
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn syzygies(&self, generators: &[Vector<F>]) -> Result<Syzygies<F>> {
        self.syzygies_with(generators, &Options::new())
    }

    /// [`Ring::syzygies`] with options.
    ///
    /// ```
    /// use c2z::{GrevLex, Options, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex)?;
    /// let generators = ring.parse_list("x*y^3+z, x^2*y^2+z^4, z^5")?;
    /// let syzygies = ring.syzygies_with(&generators, &Options::new().fewest(true))?;
    /// assert!(syzygies.vectors.len() == 2 && syzygies.is_smallest());
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn syzygies_with(&self, generators: &[Vector<F>], options: &Options) -> Result<Syzygies<F>> {
        self.run(&[generators], options, |quotient| syzygies::syzygies(quotient, generators, options))
    }

    /// The reduced Gröbner basis of the module of `generators`, in the orders of the ring.
    ///
    /// ```
    /// use c2z::{Lex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], Lex)?;
    /// let basis = ring.groebner_basis(&ring.parse_list("x^2+y^2-2, x-y")?)?;
    /// assert_eq!(basis.vectors, ring.parse_list("y^2-1, x-y")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn groebner_basis(&self, generators: &[Vector<F>]) -> Result<GroebnerBasis<F>> {
        self.groebner_basis_with(generators, &Options::new())
    }

    /// [`Ring::groebner_basis`] with options.
    pub fn groebner_basis_with(
        &self,
        generators: &[Vector<F>],
        options: &Options,
    ) -> Result<GroebnerBasis<F>> {
        self.algebra.owns(generators)?;
        with_threads(options.threads, || {
            groebner::groebner_basis(&self.algebra, &self.relations, generators, options)
        })
    }

    /// An irredundant subset of `generators` that generates the same module.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// assert_eq!(ring.trim(&ring.parse_list("x, x^2+x*y, y")?)?.kept, [0, 2]);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn trim(&self, generators: &[Vector<F>]) -> Result<Trimmed> {
        self.trim_with(generators, &Options::new())
    }

    /// [`Ring::trim`] with options.
    pub fn trim_with(&self, generators: &[Vector<F>], options: &Options) -> Result<Trimmed> {
        let (kept, certainty) = self.run(&[generators], options, |quotient| {
            questions::irredundant(&self.algebra, &quotient.zeros(generators), generators, options)
        })?;
        Ok(Trimmed { kept, certainty })
    }

    /// For each target, cofactors that write it in `generators`, or `None` if it is not in their module.
    /// Both answers are exact.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let lifts = ring.lift(&ring.parse_list("2*x, y^2")?, &ring.parse_list("x*y, y")?)?;
    /// assert_eq!(lifts, [Some(ring.parse("[y/2, 0]")?), None]);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn lift(&self, generators: &[Vector<F>], targets: &[Vector<F>]) -> Result<Vec<Option<Vector<F>>>> {
        self.lift_with(generators, targets, &Options::new())
    }

    /// [`Ring::lift`] with options.
    pub fn lift_with(
        &self,
        generators: &[Vector<F>],
        targets: &[Vector<F>],
        options: &Options,
    ) -> Result<Vec<Option<Vector<F>>>> {
        self.run(&[generators, targets], options, |quotient| {
            lift::lift(quotient, generators, targets, options)
        })
    }

    /// Whether `syzygies` are syzygies of `generators`, generate all of them, and are irredundant.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let verdict = ring.verify(&ring.parse_list("x, y")?, &ring.parse_list("[y, -x], [x*y, -x^2]")?)?;
    /// assert_eq!((verdict.wrong, verdict.missing, verdict.redundant), (None, None, Some(1)));
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn verify(&self, generators: &[Vector<F>], syzygies: &[Vector<F>]) -> Result<Verdict<F>> {
        self.verify_with(generators, syzygies, &Options::new())
    }

    /// [`Ring::verify`] with options.
    pub fn verify_with(
        &self,
        generators: &[Vector<F>],
        syzygies: &[Vector<F>],
        options: &Options,
    ) -> Result<Verdict<F>> {
        self.run(&[generators, syzygies], options, |quotient| {
            verify::verify(quotient, generators, syzygies, options)
        })
    }

    fn run<T: Send>(
        &self,
        arguments: &[&[Vector<F>]],
        options: &Options,
        work: impl FnOnce(&Quotient<'_, F>) -> Result<T> + Send,
    ) -> Result<T> {
        self.algebra.owns(arguments.iter().copied().flatten())?;
        with_threads(options.threads, || work(&Quotient::new(&self.algebra, &self.relations, options)?))
    }
}
