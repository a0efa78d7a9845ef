//! Number fields through prime fields in which the minimal polynomial splits. Each root gives an image, and
//! the values at all the roots of one prime give the coefficients modulo that prime.

use c2z_field::univariate::Univariate;
use c2z_field::{Digest, Evaluate, Field, Image, ImageError, Random};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals, Residues, absorb, reduce};

use crate::Algebraic;
use crate::factors::all_roots;

use crate::tuning::{SPLITTING_EFFORT, UNLUCKY_PRIMES};

/// A prime field with all roots of the minimal polynomial.
struct Splitting {
    field: PrimeField,
    monic: Vec<u64>,
    roots: Vec<u64>,
}

impl Splitting {
    fn draw(monic: &[Rational], random: &mut Random) -> Option<Self> {
        let field = PrimeField::random(random);
        let monic: Vec<_> = monic.iter().map(|c| reduce(c, &field)).collect::<Option<_>>()?;
        Some(Self { roots: all_roots(&field, &monic, random)?, field, monic })
    }

    /// An image for each root, unless an element vanishes or has a pole in one of them.
    fn images(&self, elements: &[Algebraic<Rational>]) -> Option<Vec<Image<PrimeField>>> {
        let mut images = vec![Image { field: self.field, elements: Vec::new() }; self.roots.len()];
        for a in elements.iter().map(Algebraic::coefficients) {
            let residues: Vec<_> = a.iter().map(|c| reduce(c, &self.field)).collect::<Option<_>>()?;
            for (image, root) in images.iter_mut().zip(&self.roots) {
                let value = Univariate(&self.field).evaluate(&residues, root);
                image.elements.push((value != 0 || a.is_empty()).then_some(value)?);
            }
        }
        Some(images)
    }

    /// Lagrange's interpolation of each output. Their coefficients follow each other.
    fn interpolate(&self, values: &[Vec<u64>]) -> Vec<u64> {
        let (field, degree) = (&self.field, self.roots.len());
        let mut coefficients = vec![0; values[0].len() * degree];
        for (root, values) in self.roots.iter().zip(values) {
            let mut others = Univariate(field).quotient(self.monic.clone(), &[field.neg(root), 1]);
            let weight = field.inv(&Univariate(field).evaluate(&others, root)).expect("the roots differ");
            field.scale(&mut others, &field.neg(&weight));
            for (output, value) in coefficients.chunks_mut(degree).zip(values) {
                field.sub_scaled(output, value, &others);
            }
        }
        coefficients
    }
}

/// Whether primes that split are common enough. Their density is one over the order of Galois's group.
pub(crate) fn splits_often(monic: &[Rational]) -> bool {
    let mut random = Random::new(0);
    (0..SPLITTING_EFFORT / monic.len().pow(2)).any(|_| Splitting::draw(monic, &mut random).is_some())
}

/// The primes depend on the elements, so that a change of the input to suit them changes them.
fn splittings(
    monic: &[Rational],
    elements: &[Algebraic<Rational>],
    seed: u64,
) -> impl Iterator<Item = (Splitting, Vec<Image<PrimeField>>)> {
    let mut digest = Digest::new(seed);
    for polynomial in elements.iter().map(Algebraic::coefficients).chain([monic]) {
        digest.absorb(polynomial.len() as u64);
        polynomial.iter().for_each(|c| absorb(&mut digest, c));
    }
    let mut random = digest.random();
    let drawn = std::iter::repeat_with(move || Splitting::draw(monic, &mut random)).flatten();
    drawn.filter_map(|splitting| splitting.images(elements).map(|images| (splitting, images)))
}

pub(crate) fn image(
    monic: &[Rational],
    elements: &[Algebraic<Rational>],
    seed: u64,
) -> Option<Image<PrimeField>> {
    splittings(monic, elements, seed).next()?.1.into_iter().next()
}

pub(crate) fn reconstruct(
    monic: &[Rational],
    inputs: &[Algebraic<Rational>],
    seed: u64,
    known: Option<&[u64]>,
    evaluate: &Evaluate<'_, PrimeField>,
) -> Result<Vec<Algebraic<Rational>>, ImageError> {
    let (mut known, mut residues, mut unlucky) = (known.map(<[u64]>::to_vec), Residues::default(), 0);
    for (splitting, images) in splittings(monic, inputs, seed) {
        let values = images.iter().map(|image| known.take().map_or_else(|| evaluate(image), Ok));
        match values.collect::<Result<Vec<_>, _>>() {
            Ok(values) => {
                unlucky = 0;
                residues.add(&splitting.field, &splitting.interpolate(&values));
                if let Some(all) = residues.rationals() {
                    let outputs = all.chunks(monic.len() - 1);
                    return Ok(outputs
                        .map(|a| Algebraic::new(Univariate(&Rationals).significant(a)))
                        .collect());
                }
            }
            Err(ImageError::Unlucky) if unlucky + 1 < UNLUCKY_PRIMES => unlucky += 1,
            Err(error) => return Err(error),
        }
    }
    Err(ImageError::Unlucky)
}
