//! The ways to make a vector or a matrix of a ring.

use c2z_algebra::{Component, Error, Field, Matrix, Monomial, Result, Term, Vector};

use crate::Ring;

impl<F: Field, O, M> Ring<F, O, M> {
    /// The polynomial 0, which is also the zero vector.
    pub fn zero(&self) -> Vector<F> {
        self.algebra.zero()
    }

    /// The polynomial 1.
    pub fn one(&self) -> Vector<F> {
        self.unit(0)
    }

    /// The constant polynomial with the value of an integer.
    pub fn integer(&self, integer: i64) -> Vector<F> {
        self.algebra.constant(self.field().integer(integer))
    }

    /// The constant polynomial with this value, which must be an element of the field.
    pub fn constant(&self, value: F::Element) -> Result<Vector<F>> {
        self.vector([(value, Monomial::one(), 0)])
    }

    /// The variable with this number, counted from 0.
    ///
    /// # Panics
    ///
    /// If the ring has no such variable.
    #[track_caller]
    pub fn variable(&self, number: usize) -> Vector<F> {
        self.algebra.variable(number).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The variable, or the parameter of the field, that has this name.
    pub fn symbol(&self, name: &str) -> Result<Vector<F>> {
        if let Some(number) = self.variables().iter().position(|own| own == name) {
            return self.algebra.variable(number);
        }
        let parameter = self.field().parameters().into_iter().find(|(own, _)| own == name);
        let (_, value) =
            parameter.ok_or_else(|| Error::Invalid(format!("the ring has no symbol `{name}`")))?;
        self.constant(value)
    }

    /// The vector with a one in this component, counted from 0.
    ///
    /// # Panics
    ///
    /// If the component is 2²⁴ or more.
    #[track_caller]
    pub fn unit(&self, component: usize) -> Vector<F> {
        self.algebra.unit(Component::checked(component).unwrap_or_else(|error| panic!("{error}")))
    }

    /// The vector with these polynomials as its entries.
    pub fn column(&self, entries: &[Vector<F>]) -> Result<Vector<F>> {
        self.algebra.column(entries)
    }

    /// The sum of terms, each a coefficient, a monomial and a component.
    ///
    /// ```
    /// use c2z::{Field, GrevLex, Monomial, PrimeField, Ring};
    ///
    /// let ring = Ring::new(PrimeField::new(7)?, ["x", "y"], GrevLex)?;
    /// let vector = ring.vector([(ring.field().integer(10), Monomial::new([2, 1])?, 1)])?;
    /// assert_eq!(vector, ring.parse("[0, 3*x^2*y]")?);
    /// // The field makes its elements. A bare 10 is none of them.
    /// assert!(ring.vector([(10, Monomial::one(), 0)]).is_err());
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn vector(
        &self,
        terms: impl IntoIterator<Item = (F::Element, Monomial, usize)>,
    ) -> Result<Vector<F>> {
        let term = |(coefficient, monomial, component): (F::Element, Monomial, usize)| {
            if let Some((v, _)) = monomial.powers().next_back().filter(|&(v, _)| v >= self.variables().len())
            {
                return Err(Error::Invalid(format!("the ring has no variable number {v}")));
            }
            if !self.field().contains(&coefficient) {
                return Err(Error::Invalid(format!(
                    "a coefficient is no element of {}",
                    self.field().name()
                )));
            }
            Ok(Term { coefficient, monomial, component: Component::checked(component)? })
        };
        Ok(self.algebra.vector(terms.into_iter().map(term).collect::<Result<_>>()?))
    }

    /// A vector of `other` as one of this ring, which has the same field and the same variables.
    ///
    /// ```
    /// use c2z::{Error, GrevLex, Lex, Rationals, Ring};
    ///
    /// let (graded, lex) = (Ring::new(Rationals, ["x", "y"], GrevLex)?, Ring::new(Rationals, ["x", "y"], Lex)?);
    /// let f = graded.parse("y^2 + x")?;
    /// assert_eq!(lex.add(&f, &f), Err(Error::ForeignVector));
    /// assert_eq!(lex.display(&lex.adopt(&graded, &f)?), "x+y^2");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn adopt<P, N>(&self, other: &Ring<F, P, N>, vector: &Vector<F>) -> Result<Vector<F>> {
        other.algebra.owns([vector])?;
        if self.field().name() != other.field().name() || self.variables() != other.variables() {
            return Err(Error::Invalid("the two rings differ in their fields or their variables".to_owned()));
        }
        Ok(self.algebra.vector(vector.terms.clone()))
    }

    /// A vector of any ring over the same field, with each of its variables as the one of the same name here.
    ///
    /// ```
    /// use c2z::{GrevLex, Lex, Rationals, Ring};
    ///
    /// let (small, large) = (Ring::new(Rationals, ["x"], GrevLex)?, Ring::new(Rationals, ["t", "x"], Lex)?);
    /// assert_eq!(large.embed(&(small.variable(0) + 1))?, large.variable(1) + 1);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn embed(&self, vector: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.embed(vector)
    }

    /// A vector of any ring over the same field, with a polynomial of this ring in place of each of its variables.
    pub fn map(&self, vector: &Vector<F>, images: &[Vector<F>]) -> Result<Vector<F>> {
        self.algebra.map(vector, images)
    }

    /// The matrix with so many rows and these columns.
    pub fn matrix(&self, rows: usize, columns: &[Vector<F>]) -> Result<Matrix<F>> {
        Matrix::new(&self.algebra, rows, columns.to_vec())
    }

    /// The matrix with these rows of polynomials, which must have one length.
    pub fn matrix_from_rows(&self, rows: &[impl AsRef<[Vector<F>]>]) -> Result<Matrix<F>> {
        let length = rows.first().map_or(0, |row| row.as_ref().len());
        if let Some(odd) = rows.iter().position(|row| row.as_ref().len() != length) {
            return Err(Error::Invalid(format!(
                "row {odd} has {} entries, and row 0 has {length}",
                rows[odd].as_ref().len()
            )));
        }
        let rows = rows.iter().map(|row| self.column(row.as_ref())).collect::<Result<_>>()?;
        Ok(Matrix::new(&self.algebra, length, rows)?.transpose())
    }

    /// The identity matrix of this size.
    pub fn identity(&self, size: usize) -> Result<Matrix<F>> {
        let unit = |index| Ok(self.algebra.unit(Component::checked(index)?));
        Matrix::new(&self.algebra, size, (0..size).map(unit).collect::<Result<_>>()?)
    }

    /// The Jacobian matrix, with a row for each polynomial and a column for each variable.
    pub fn jacobian(&self, polynomials: &[Vector<F>]) -> Result<Matrix<F>> {
        let column = self.column(polynomials)?;
        let derivatives = (0..self.variables().len()).map(|variable| column.derivative(variable));
        Matrix::new(&self.algebra, polynomials.len(), derivatives.collect())
    }
}
