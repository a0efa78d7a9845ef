//! A ring and generators from a text.

use std::path::Path;
use std::sync::Arc;

use c2z_algebra::order::{ModuleOrder, MonomialOrder};
use c2z_algebra::{Error, Field, Result, Vector};
use c2z_script::{Document, FieldSpec, ReadOptions};

use crate::Ring;

/// A ring whose orders are chosen at run time.
pub type RunTimeRing<F> = Ring<F, Arc<dyn MonomialOrder>, Arc<dyn ModuleOrder>>;

/// The ring and the generators that a text declares, in any input language of the program.
///
/// ```
/// use c2z::{PrimeField, Problem};
///
/// let script = "R = QQ[x,y]/(x*y); I = ideal(8*x)";
/// let Problem { ring, generators, .. } = Problem::read(PrimeField::new(7)?, script)?;
/// assert_eq!(generators, ring.parse_list("x")?);
/// assert_eq!(ring.syzygies(&generators)?.vectors, ring.parse_list("y")?);
/// # Ok::<(), c2z::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem<F: Field> {
    /// The ring, with its order and its relations.
    pub ring: RunTimeRing<F>,
    /// The polynomials or vectors.
    pub generators: Vec<Vector<F>>,
    /// The number of entries of a generator, or `None` if they are polynomials.
    pub length: Option<usize>,
}

impl<F: Field> Problem<F> {
    /// Reads `text` over `field`, which takes the place of the text's own as `--field` does.
    pub fn read(field: F, text: &str) -> Result<Self> {
        let outline = outline(&field)?;
        Self::of(
            field,
            &c2z_script::read(text, ReadOptions { field: Some(&outline), ..ReadOptions::default() })?,
        )
    }

    /// The same for a file, in any encoding that the program reads.
    pub fn read_file(field: F, path: impl AsRef<Path>) -> Result<Self> {
        Self::read(field, &read_text(path.as_ref())?)
    }

    /// Evaluates a document over the field that it names.
    #[doc(hidden)]
    pub fn of(field: F, document: &Document<'_>) -> Result<Self> {
        let spec = &document.ring;
        let ring = spec.orders().and_then(|(monomials, module)| {
            Ok(Ring::new(field, &spec.variables, monomials)?.with_module_order(module))
        });
        let ring = ring.map_err(|error| spec.blame(error))?;
        let relations =
            document.relations(&ring.algebra, &|op, first, second| ring.operate(op, first, second))?;
        let generators = ring.evaluate(document)?;
        let ring = ring.quotient(&relations)?;
        let length = (!generators.is_ideal()).then_some(generators.rows);
        Ok(Self { ring, generators: generators.columns, length })
    }
}

pub(super) fn outline<F: Field>(field: &F) -> Result<FieldSpec> {
    FieldSpec::outline(field.characteristic(), field.parameters().into_iter().map(|(name, _)| name).collect())
}

pub(super) fn read_text(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path)
        .map_err(|error| Error::Invalid(format!("cannot read {}: {error}", path.display())))?;
    c2z_script::text::decode(bytes)
}
