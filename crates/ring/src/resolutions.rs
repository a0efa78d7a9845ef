//! Resolutions, Betti tables and Hilbert series as methods of a ring.

use c2z_algebra::{Field, Result, Vector};
use c2z_core::{BettiTable, HilbertSeries, Options, Resolution};

use crate::Ring;

impl<F: Field, O, M> Ring<F, O, M> {
    /// The Betti table of the cokernel of `generators`, which for an ideal I is R/I. The grading is that of the ring's
    /// order if they are homogeneous for it, and otherwise one that is found. A quotient ring needs [`Options::length`].
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y", "z", "w"], GrevLex)?;
    /// let cubic = ring.parse_list("x*z-y^2, x*w-y*z, y*w-z^2")?;
    /// let table = ring.betti(&cubic)?;
    /// assert!(table.entries().eq([(0, 0, 1), (1, 2, 3), (2, 3, 2)]));
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn betti(&self, generators: &[Vector<F>]) -> Result<BettiTable> {
        self.betti_with(generators, &Options::new())
    }

    /// [`Ring::betti`] with options.
    pub fn betti_with(&self, generators: &[Vector<F>], options: &Options) -> Result<BettiTable> {
        self.request(options).betti(generators)
    }

    /// A free resolution of that cokernel. It is minimal if there is a grading, and otherwise each step is irredundant.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y", "z", "w"], GrevLex)?;
    /// let cubic = ring.parse_list("x*z-y^2, x*w-y*z, y*w-z^2")?;
    /// let steps = ring.res(&cubic)?.steps;
    /// assert_eq!(steps.iter().map(Vec::len).collect::<Vec<_>>(), [3, 2]);
    /// assert!(ring.combine(&steps[1][0], &steps[0])?.is_zero());
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn res(&self, generators: &[Vector<F>]) -> Result<Resolution<F>> {
        self.res_with(generators, &Options::new())
    }

    /// [`Ring::res`] with options.
    pub fn res_with(&self, generators: &[Vector<F>], options: &Options) -> Result<Resolution<F>> {
        self.request(options).resolution(generators)
    }

    /// The Hilbert series of that cokernel, with its dimension and degree.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y", "z", "w"], GrevLex)?;
    /// let cubic = ring.parse_list("x*z-y^2, x*w-y*z, y*w-z^2")?;
    /// let series = ring.hilbert(&cubic)?;
    /// assert!(series.dimension == Some(2) && series.degree == 3);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn hilbert(&self, generators: &[Vector<F>]) -> Result<HilbertSeries> {
        self.hilbert_with(generators, &Options::new())
    }

    /// [`Ring::hilbert`] with options.
    pub fn hilbert_with(&self, generators: &[Vector<F>], options: &Options) -> Result<HilbertSeries> {
        self.request(options).hilbert(generators)
    }
}
