//! The everyday operations on ideals and modules as methods of a ring. All but `reduce` give irredundant generators.

use c2z_algebra::{Field, Result, Vector};
use c2z_core::{Options, Vectors};

use crate::{GrevLex, Ring};

impl<F: Field, O, M> Ring<F, O, M> {
    /// The normal form of each target modulo `generators`. [`Ring::basis`] serves repeated questions.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let found = ring.reduce(&ring.parse_list("x^2-y")?, &ring.parse_list("x^3, x^2-y")?)?;
    /// assert_eq!(found.vectors, ring.parse_list("x*y, 0")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn reduce(&self, generators: &[Vector<F>], targets: &[Vector<F>]) -> Result<Vectors<F>> {
        self.reduce_with(generators, targets, &Options::new())
    }

    /// [`Ring::reduce`] with options.
    pub fn reduce_with(
        &self,
        generators: &[Vector<F>],
        targets: &[Vector<F>],
        options: &Options,
    ) -> Result<Vectors<F>> {
        self.request(options).reduce(generators, targets)
    }

    /// The intersection of two ideals or modules.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let found = ring.intersect(&ring.parse_list("x^2-y^2")?, &ring.parse_list("x^2+x*y")?)?;
    /// assert_eq!(found.vectors, ring.parse_list("x^3-x*y^2")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn intersect(&self, first: &[Vector<F>], second: &[Vector<F>]) -> Result<Vectors<F>> {
        self.intersect_with(first, second, &Options::new())
    }

    /// [`Ring::intersect`] with options.
    pub fn intersect_with(
        &self,
        first: &[Vector<F>],
        second: &[Vector<F>],
        options: &Options,
    ) -> Result<Vectors<F>> {
        self.request(options).intersect(first, second)
    }

    /// The vectors whose products with all `polynomials` lie in the module of `generators`. The command `quotient`
    /// gives this; [`Ring::quotient`] makes a quotient ring.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let found = ring.colon(&ring.parse_list("x^2-y^2")?, &ring.parse_list("x+y")?)?;
    /// assert_eq!(found.vectors, ring.parse_list("x-y")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn colon(&self, generators: &[Vector<F>], polynomials: &[Vector<F>]) -> Result<Vectors<F>> {
        self.colon_with(generators, polynomials, &Options::new())
    }

    /// [`Ring::colon`] with options.
    pub fn colon_with(
        &self,
        generators: &[Vector<F>],
        polynomials: &[Vector<F>],
        options: &Options,
    ) -> Result<Vectors<F>> {
        self.request(options).colon(generators, polynomials)
    }

    /// The polynomials whose products with all `vectors` lie in the module of `generators`.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let found = ring.colon_module(&ring.parse_list("[x, 0], [0, y]")?, &ring.parse_list("[1, 1]")?)?;
    /// assert_eq!(found.vectors, ring.parse_list("x*y")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn colon_module(&self, generators: &[Vector<F>], vectors: &[Vector<F>]) -> Result<Vectors<F>> {
        self.colon_module_with(generators, vectors, &Options::new())
    }

    /// [`Ring::colon_module`] with options.
    pub fn colon_module_with(
        &self,
        generators: &[Vector<F>],
        vectors: &[Vector<F>],
        options: &Options,
    ) -> Result<Vectors<F>> {
        self.request(options).colon_module(generators, vectors)
    }

    /// The vectors that some power of the ideal of `polynomials` multiplies into the module of `generators`.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let found = ring.saturate(&ring.parse_list("x^3*y-x^3")?, &ring.parse_list("x")?)?;
    /// assert_eq!(found.vectors, ring.parse_list("y-1")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn saturate(&self, generators: &[Vector<F>], polynomials: &[Vector<F>]) -> Result<Vectors<F>> {
        self.saturate_with(generators, polynomials, &Options::new())
    }

    /// [`Ring::saturate`] with options.
    pub fn saturate_with(
        &self,
        generators: &[Vector<F>],
        polynomials: &[Vector<F>],
        options: &Options,
    ) -> Result<Vectors<F>> {
        self.request(options).saturate(generators, polynomials)
    }

    /// The vectors a for which Σ aᵢ·`generators[i]` lies in the module of `others`.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let found = ring.modulo(&ring.parse_list("x")?, &ring.parse_list("x*y")?)?;
    /// assert_eq!(found.vectors, ring.parse_list("y")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn modulo(&self, generators: &[Vector<F>], others: &[Vector<F>]) -> Result<Vectors<F>> {
        self.modulo_with(generators, others, &Options::new())
    }

    /// [`Ring::modulo`] with options.
    pub fn modulo_with(
        &self,
        generators: &[Vector<F>],
        others: &[Vector<F>],
        options: &Options,
    ) -> Result<Vectors<F>> {
        self.request(options).modulo(generators, others)
    }

    /// The part of a module in which none of the variables with these numbers occurs.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let found = ring.eliminate(&ring.parse_list("x^2-2, y-x^3")?, &[0])?;
    /// assert_eq!(found.vectors, ring.parse_list("y^2-8")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn eliminate(&self, generators: &[Vector<F>], variables: &[usize]) -> Result<Vectors<F>> {
        self.eliminate_with(generators, variables, &Options::new())
    }

    /// [`Ring::eliminate`] with options.
    pub fn eliminate_with(
        &self,
        generators: &[Vector<F>],
        variables: &[usize],
        options: &Options,
    ) -> Result<Vectors<F>> {
        self.request(options).eliminate(generators, variables)
    }

    /// The polynomial relations among `polynomials`, with their ring. It has the variables `t1`, `t2`, and so on, or
    /// `tt1` if the field has such names.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let (new, found) = ring.kernel(&ring.parse_list("x^2, x*y, y^2")?)?;
    /// assert_eq!(found.vectors, new.parse_list("t2^2-t1*t3")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn kernel(&self, polynomials: &[Vector<F>]) -> Result<(Ring<F>, Vectors<F>)> {
        self.kernel_with(polynomials, &Options::new())
    }

    /// [`Ring::kernel`] with options.
    pub fn kernel_with(&self, polynomials: &[Vector<F>], options: &Options) -> Result<(Ring<F>, Vectors<F>)> {
        let (parameters, mut stem) = (self.field().parameters(), "t".to_owned());
        let names =
            |stem: &str| (1..=polynomials.len()).map(|number| format!("{stem}{number}")).collect::<Vec<_>>();
        while parameters.iter().any(|(taken, _)| names(&stem).contains(taken)) {
            stem.push('t');
        }
        let ring = Ring::new(self.field().clone(), names(&stem), GrevLex)?;
        let relations = self.request(options).kernel(polynomials, &ring.algebra)?;
        Ok((ring, relations))
    }
}
