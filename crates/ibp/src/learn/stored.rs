//! Integrals and equations as the journal holds them.

use std::sync::Arc;

use c2z_field::Field;
use c2z_rational::Rational;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::identities::{Equation, Identities, PolynomialTerm, Template, VectorField};
use crate::integral::{FamilyId, Indices, IntegralKey};
use crate::scalars::{Arithmetic, Point};

/// An answer of the learning that is worth keeping.
pub(super) trait Storable: Sized {
    type Stored: Serialize + DeserializeOwned;

    fn store(&self, identities: &Identities<'_>) -> Self::Stored;
    fn restore(stored: Self::Stored, identities: &Identities<'_>) -> Option<Self>;
}

/// The position of the family, and the indices without the zeros at their end.
type StoredIntegral = (u8, Vec<i8>);

fn shortened(indices: &Indices) -> Vec<i8> {
    indices[..indices.iter().rposition(|&index| index != 0).map_or(0, |last| last + 1)].to_vec()
}

fn filled(indices: &[i8]) -> Indices {
    std::array::from_fn(|line| indices.get(line).copied().unwrap_or(0))
}

fn store_integral(key: &IntegralKey) -> StoredIntegral {
    (key.family.0, shortened(&key.indices))
}

fn restore_integral((family, indices): StoredIntegral, identities: &Identities<'_>) -> Option<IntegralKey> {
    Some(IntegralKey { indices: filled(&indices), family: FamilyId(family) })
        .filter(|key| identities.is_nonzero(key.sector()))
}

impl Storable for Vec<IntegralKey> {
    type Stored = Vec<StoredIntegral>;

    fn store(&self, _: &Identities<'_>) -> Self::Stored {
        self.iter().map(store_integral).collect()
    }

    fn restore(stored: Self::Stored, identities: &Identities<'_>) -> Option<Self> {
        stored.into_iter().map(|integral| restore_integral(integral, identities)).collect()
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct StoredEquations {
    syzygies: Vec<StoredField>,
    /// Each template is a position among those that the sector of the seed always has, followed by `syzygies`.
    equations: Vec<(usize, StoredIntegral)>,
}

#[derive(Serialize, Deserialize)]
struct StoredField {
    components: Vec<StoredTerm>,
    tangent_to: u32,
    cofactors: Vec<StoredTerm>,
}

/// Its component, its powers, and the numerator and denominator of its coefficient.
type StoredTerm = (usize, Vec<i8>, StoredPolynomial, Option<StoredPolynomial>);
type StoredPolynomial = Vec<(Vec<u32>, String)>;

impl Storable for Vec<Equation> {
    type Stored = StoredEquations;

    fn store(&self, identities: &Identities<'_>) -> StoredEquations {
        let (mut syzygies, mut positions) = (Vec::new(), FxHashMap::default());
        let equation = |Equation { template, seed }: &Equation| {
            let standing = || identities.templates(seed.sector());
            let position = standing().position(|other| Arc::ptr_eq(other, template)).unwrap_or_else(|| {
                let Template::Divergence(field) = &**template else {
                    unreachable!("only syzygies are made on the way")
                };
                let among_syzygies = positions.entry(Arc::as_ptr(template)).or_insert_with(|| {
                    syzygies.push(StoredField::new(field));
                    syzygies.len() - 1
                });
                standing().count() + *among_syzygies
            });
            (position, store_integral(seed))
        };
        let equations = self.iter().map(equation).collect();
        StoredEquations { syzygies, equations }
    }

    fn restore(stored: StoredEquations, identities: &Identities<'_>) -> Option<Self> {
        let template = |field: &StoredField| Some(Arc::new(Template::Divergence(field.restore(identities)?)));
        let syzygies = stored.syzygies.iter().map(template).collect::<Option<Vec<_>>>()?;
        let equation = |(position, seed)| {
            let seed = restore_integral(seed, identities)?;
            let template = identities.templates(seed.sector()).chain(&syzygies).nth(position)?.clone();
            Some(Equation { template, seed })
        };
        stored.equations.into_iter().map(equation).collect()
    }
}

impl StoredField {
    fn new(field: &VectorField) -> Self {
        let monomial = |(exponents, c): (&[u32], &Rational)| (exponents.to_vec(), c.to_string());
        let term = |(component, PolynomialTerm { powers, coefficient }): &(usize, PolynomialTerm)| {
            let denominator = coefficient.denominator().map(|terms| terms.map(monomial).collect());
            (*component, shortened(powers), coefficient.numerator().map(monomial).collect(), denominator)
        };
        Self {
            components: field.components.iter().map(term).collect(),
            tangent_to: field.tangent_to,
            cofactors: field.cofactors.iter().map(term).collect(),
        }
    }

    fn restore(&self, identities: &Identities<'_>) -> Option<VectorField> {
        let (field, symbols) = (identities.field(), Point::symbolic(identities.field()));
        let polynomial = |terms: &StoredPolynomial| {
            let numbers = terms.iter().map(|(_, c)| c.parse().ok()).collect::<Option<Vec<Rational>>>()?;
            (&symbols).polynomial(terms.iter().map(|(exponents, _)| &exponents[..]).zip(&numbers))
        };
        let term = |(component, powers, numerator, denominator): &StoredTerm| {
            let coefficient = match denominator {
                Some(denominator) => field.div(&polynomial(numerator)?, &polynomial(denominator)?)?,
                None => polynomial(numerator)?,
            };
            Some((*component, PolynomialTerm { powers: filled(powers), coefficient }))
        };
        let terms = |terms: &[StoredTerm]| terms.iter().map(term).collect::<Option<_>>();
        Some(VectorField::new(terms(&self.components)?, self.tangent_to, terms(&self.cofactors)?))
    }
}
