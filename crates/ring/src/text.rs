//! The methods of [`Ring`] that read and write text.

use std::path::Path;

use c2z_algebra::printing::Terms;
use c2z_algebra::{Error, Field, Result, Vector};
use c2z_core::Options;
use c2z_script::{
    Document, FieldSpec, Format, Generators, Listing, Operation, OrderSpec, ReadOptions, RingSpec, Writer,
};

use super::problem::{outline, read_text};
use crate::Ring;

impl<F: Field, O, M> Ring<F, O, M> {
    /// Reads a polynomial, or a vector such as `[x, y^2]` or `x*gen(1) + y^2*gen(2)`.
    ///
    /// Numbers are exact, `**` is `^`, and a `*` may be left out. Numbers and the field's parameters may
    /// divide, and have negative powers.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// assert_eq!(ring.parse("(x + y)(x - y)/2")?, ring.parse("0.5 x^2 - 1/2*y**2")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Vector<F>> {
        let mut vectors = self.parse_list(text)?;
        let count = vectors.len();
        let several =
            || Error::syntax(0..text.len(), format!("expected one polynomial or vector, found {count}"));
        vectors.pop().filter(|_| count == 1).ok_or_else(several)
    }

    /// Reads polynomials or vectors with commas between them, each as [`Ring::parse`] does.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// assert_eq!(ring.parse_list("[x, y], [y^2, 0], [0, 1]")?.len(), 3);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn parse_list(&self, text: &str) -> Result<Vec<Vector<F>>> {
        c2z_script::read_list(&self.algebra, text)
    }

    /// Reads the generators of a text in any input language of the program. They are read in this ring, by the
    /// names of its variables. [`Problem::read`](crate::Problem::read) takes the ring from the text instead.
    ///
    /// ```
    /// use c2z::{Lex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], Lex)?;
    /// assert_eq!(ring.read("ring r = 0,(y,x),dp; ideal i = x2y, y;")?, ring.parse_list("x^2*y, y")?);
    /// assert_eq!(ring.read("{{x, 2 y}}")?, ring.parse_list("[x, 2*y]")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn read(&self, text: &str) -> Result<Vec<Vector<F>>> {
        let (field, variables) = (outline(self.field())?, self.variables().to_vec());
        let spec = RingSpec { field, variables, ..RingSpec::default() };
        let document = c2z_script::read(text, ReadOptions { ring: Some(&spec), ..ReadOptions::default() })?;
        Ok(self.evaluate(&document)?.columns)
    }

    /// The same for a file, in any encoding that the program reads.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Vec<Vector<F>>> {
        self.read(&read_text(path.as_ref())?)
    }

    /// Writes this ring and `generators` for another system, as `c2z convert` does. It fails for a field or an order
    /// of the caller's own, which no other system knows.
    ///
    /// ```
    /// use c2z::{Format, Lex, PrimeField, Ring};
    ///
    /// let ring = Ring::new(PrimeField::new(7)?, ["x", "y"], Lex)?;
    /// let text = ring.convert(&ring.parse_list("x + y^2")?, Format::Singular)?;
    /// assert_eq!(text, "ring R0 = 7, (x,y), lp;\nideal problem =\n  x+y^2;\n");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn convert(&self, generators: &[Vector<F>], format: Format) -> Result<String> {
        self.algebra.owns(generators)?;
        let (spec, relations) = (self.spec()?, self.relation_terms());
        let length = generators.iter().map(Vector::rank).max().filter(|&rank| rank > 1);
        let (listing, mut text) = (Listing::of("problem", "generators", generators, length), Vec::new());
        Writer::new(format, &spec, &relations)
            .write_with_ring(listing, &mut text)
            .expect("memory takes any text");
        Ok(String::from_utf8(text).expect("results are UTF-8"))
    }

    /// The generators of a document that was read in this ring.
    #[doc(hidden)]
    pub fn evaluate(&self, document: &Document<'_>) -> Result<Generators<F>> {
        document.generators(&self.algebra, &|operation, first, second| self.operate(operation, first, second))
    }

    /// An operation that a script calls. Its result is proved, since the answer will say nothing of it.
    pub(super) fn operate(
        &self,
        operation: Operation,
        ideal: &[Vector<F>],
        other: &[Vector<F>],
    ) -> Result<Vec<Vector<F>>> {
        let options = Options::new().certify(true).prune(false);
        let found = match operation {
            Operation::Intersect => self.intersect_with(ideal, other, &options),
            Operation::Quotient => self.colon_with(ideal, other, &options),
            Operation::Saturate => self.saturate_with(ideal, other, &options),
            Operation::Eliminate => {
                let powers = other.iter().flat_map(|f| &f.terms).flat_map(|term| term.monomial.powers());
                self.eliminate_with(ideal, &Vec::from_iter(powers.map(|(variable, _)| variable)), &options)
            }
        };
        Ok(found?.vectors)
    }

    /// This ring as a text would declare it, without its relations.
    #[doc(hidden)]
    pub fn spec(&self) -> Result<RingSpec> {
        let unknown =
            |what: &str| Error::Invalid(format!("other systems have no spelling for this ring's {what}"));
        let (order, variables) = (&self.algebra.order, self.variables().to_vec());
        let spelling = order
            .monomials
            .spelling(variables.len().max(1))
            .and_then(|blocks| order.module.spelling(&blocks));
        let order = spelling.and_then(|text| OrderSpec::parse(&text).ok()).ok_or_else(|| unknown("order"))?;
        let field = FieldSpec::parse(&self.field().name()).map_err(|_| unknown("field"))?;
        Ok(RingSpec { field, variables, order, ..RingSpec::default() })
    }

    /// The relations, as a writer takes them.
    #[doc(hidden)]
    pub fn relation_terms(&self) -> Vec<&dyn Terms> {
        self.relations.iter().map(|relation| relation as &dyn Terms).collect()
    }

    /// Writes a vector so that [`Ring::parse`] reads it back: as a polynomial if it has component 0 alone, and
    /// else in brackets, up to its last entry that is not zero.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// assert_eq!(ring.display(&ring.parse("[(x - y)^2, 0, 1/2]")?), "[x^2-2*x*y+y^2, 0, 1/2]");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the vector belongs to another ring, whose names this one does not know.
    pub fn display(&self, vector: &Vector<F>) -> String {
        assert!(self.algebra.owns([vector]).is_ok(), "{}", c2z_algebra::Error::ForeignVector);
        self.algebra.display(vector)
    }
}
