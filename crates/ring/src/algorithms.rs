//! The algorithms as methods of a ring.

use c2z_algebra::{Field, Result, Vector};
use c2z_core::{Basis, GroebnerBasis, Options, RawSyzygies, Request, Syzygies, Trimmed, Verdict};

use crate::Ring;
use crate::requests::Dispatch;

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
        self.request(options).syzygies(generators)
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
        self.request(options).groebner_basis(generators)
    }

    /// The same basis as a value that answers questions: computed once, and asked often.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let [x, y] = [0, 1].map(|number| ring.variable(number));
    /// let circle = ring.basis(&[x.pow(2) + y.pow(2) - 1])?;
    /// assert_eq!(circle.reduce(&x.pow(3))?, &x - &x * y.pow(2));
    /// assert!(!circle.contains(&x)?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn basis(&self, generators: &[Vector<F>]) -> Result<Basis<F>> {
        self.basis_with(generators, &Options::new())
    }

    /// [`Ring::basis`] with options.
    pub fn basis_with(&self, generators: &[Vector<F>], options: &Options) -> Result<Basis<F>> {
        self.request(options).basis(generators)
    }

    /// [`Ring::syzygies`], under the name of its command.
    pub fn syz(&self, generators: &[Vector<F>]) -> Result<Syzygies<F>> {
        self.syzygies(generators)
    }

    /// [`Ring::groebner_basis`], under the name of its command.
    pub fn gb(&self, generators: &[Vector<F>]) -> Result<GroebnerBasis<F>> {
        self.groebner_basis(generators)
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
        self.request(options).trim(generators)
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
        self.request(options).lift(generators, targets)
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

    /// [`Ring::verify`] with options. With [`Buchberger`](c2z_core::Algorithm::Buchberger) as the algorithm the
    /// reference judges however long it takes, and with [`Matrix`](c2z_core::Algorithm::Matrix) the engine does.
    pub fn verify_with(
        &self,
        generators: &[Vector<F>],
        syzygies: &[Vector<F>],
        options: &Options,
    ) -> Result<Verdict<F>> {
        self.request(options).verify(generators, syzygies)
    }

    /// The syzygies as [`Buchberger`](c2z_core::Algorithm::Buchberger) or [`Mmt`](c2z_core::Algorithm::Mmt) finds them,
    /// before any pruning, or as the main loop of [`C2z`](c2z_core::Algorithm::C2z) leaves them.
    /// Other algorithms, and quotient rings, are refused.
    ///
    /// ```
    /// use c2z::{Algorithm, GrevLex, Options, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex)?;
    /// let generators = ring.parse_list("x*y, y*z, z*x")?;
    /// let raw = ring.raw_syzygies(&generators, &Options::new().algorithm(Algorithm::Mmt))?;
    /// for syzygy in &raw.vectors {
    ///     assert!(ring.combine(syzygy, &generators)?.is_zero());
    /// }
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn raw_syzygies(&self, generators: &[Vector<F>], options: &Options) -> Result<RawSyzygies<F>> {
        self.request(options).raw_syzygies(generators)
    }

    pub(crate) fn request<'a>(&'a self, options: &'a Options) -> Dispatch<'a, F> {
        Dispatch(Request { algebra: &self.algebra, relations: &self.relations, options })
    }
}
