//! Images of rational functions at points, and the way back from them.

use c2z_field::{Digest, Evaluate, Field, Image, ImageError, Random};
use c2z_interpolation::{
    self as interpolation, Batch, BlackBox, Failure, FiniteField, Lanewise, Outlook, Problem, Values,
};
use c2z_prime::PrimeField;
use c2z_prime::lanes::Lanes;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::polynomial::Polynomial;
use crate::{BaseField, RationalFunction, RationalFunctions};

/// Input of a higher degree is sparse, and cheaper without interpolation.
const HIGHEST_DEGREE: u64 = 200;
/// A confirming image lies in a field 2ⁿ times as large as the degree. An accident there is then about as rare as
/// at a prime of 31 bits.
const SAFETY_BITS: u32 = 20;
/// So many evaluations may fail, and four more for each that works.
const PATIENCE: isize = 10;
const MOST_POINTS: usize = 1 << 18;
/// The stages of an interpolation meet some points again. So many values are kept for them.
const REMEMBERED_VALUES: usize = 1 << 24;

/// The inputs modulo one prime.
struct Reduced {
    field: FiniteField,
    /// Numerator and denominator, unless the prime divides the denominator of a coefficient.
    inputs: Option<Vec<Option<Vec<Polynomial<u64>>>>>,
}

impl Reduced {
    fn new<B: BaseField>(field: FiniteField, inputs: &[RationalFunction<B::Element>]) -> Self {
        let reduce = |a: &RationalFunction<B::Element>| match a.numerator.is_zero() {
            true => Some(None),
            false => a
                .parts()
                .map(|part| part.map(&field, |c| B::residue(c, field.base())))
                .collect::<Option<_>>()
                .map(Some),
        };
        Self { field, inputs: inputs.iter().map(reduce).collect() }
    }

    /// The image, unless an input has a pole or a zero of its own at `point`.
    fn at(&self, point: &[u64]) -> Option<Image<FiniteField>> {
        let field = self.field;
        let value = |input: &Option<Vec<Polynomial<u64>>>| {
            let Some(parts) = input else { return Some(0) };
            let below = parts.get(1).map_or(1, |part| part.evaluate(&field, point));
            field.div(&parts[0].evaluate(&field, point), &below).filter(|value| *value != 0)
        };
        Some(Image { field, elements: self.inputs.as_ref()?.iter().map(value).collect::<Option<_>>()? })
    }
}

/// The point that `seed` draws for these elements, and their image there. It depends on the elements, so that
/// a change of the input to suit it changes it.
pub(crate) fn first<B: BaseField>(
    functions: &RationalFunctions<B>,
    elements: &[RationalFunction<B::Element>],
    seed: u64,
) -> Option<(Vec<u64>, Image<FiniteField>)> {
    let base = functions.sample_field();
    let parts = || elements.iter().flat_map(RationalFunction::parts);
    if base.is_some_and(|base| Lanewise::new(base).is_none())
        || parts().any(|part| part.total_degree() > HIGHEST_DEGREE)
    {
        return None;
    }
    let mut random = sequence_for::<B>(elements, seed);
    (0..8).find_map(|_| {
        let field = base.unwrap_or_else(|| PrimeField::random(&mut random).into());
        let point: Vec<_> = functions.names().iter().map(|_| 1 + random.below(field.order() - 1)).collect();
        let image = Reduced::new::<B>(field, elements).at(&point)?;
        Some((point, image))
    })
}

fn sequence_for<B: BaseField>(elements: &[RationalFunction<B::Element>], seed: u64) -> Random {
    let mut digest = Digest::new(seed);
    for element in elements {
        digest.absorb(element.parts().count() as u64);
        for part in element.parts() {
            digest.absorb(part.terms.len() as u64);
            for (exponents, c) in &part.terms {
                B::absorb(&mut digest, c);
                exponents.iter().for_each(|&exponent| digest.absorb(exponent.into()));
            }
        }
    }
    digest.random()
}

/// See [`Field::confirming_image`].
///
/// Over Q the prime is as random as the point. Over a prime field the samples all come from one small field, in
/// which `a^q` is `a`, so this image lies in another one, whose size follows the degree.
pub(crate) fn confirming<B: BaseField>(
    functions: &RationalFunctions<B>,
    elements: &[RationalFunction<B::Element>],
    degree_bits: u32,
    seed: u64,
) -> Option<Image<FiniteField>> {
    let Some(samples) = functions.sample_field() else { return functions.image(elements, seed) };
    let highest = elements.iter().flat_map(RationalFunction::parts).map(Polynomial::total_degree).max();
    let own_bits = highest.unwrap_or(0).next_power_of_two().ilog2();
    let field = samples.other_extension(degree_bits.saturating_add(own_bits + SAFETY_BITS))?;
    let (reduced, mut random) = (Reduced::new::<B>(field, elements), sequence_for::<B>(elements, seed));
    (0..8).find_map(|_| {
        reduced.at(&functions.names().iter().map(|_| field.draw(&mut random)).collect::<Vec<_>>())
    })
}

pub(crate) fn reconstruct<B: BaseField>(
    functions: &RationalFunctions<B>,
    inputs: &[RationalFunction<B::Element>],
    seed: u64,
    known: Option<&[u64]>,
    evaluate: &Evaluate<'_, FiniteField>,
) -> Result<Vec<RationalFunction<B::Element>>, ImageError> {
    let (point, image) = first(functions, inputs, seed).ok_or(ImageError::Unlucky)?;
    let reduce = |field| Reduced::new::<B>(field, inputs);
    let mut caller = Caller {
        reduce: &reduce,
        reduced: reduce(image.field),
        evaluate,
        remembered: Default::default(),
        patience: PATIENCE,
    };
    let (point, field, values) = match known {
        Some(values) => (point, image.field, values.to_vec()),
        None => caller.first_values(point, functions.sample_field())?,
    };
    let occurs =
        |v: &usize| inputs.iter().flat_map(RationalFunction::parts).any(|part| part.degree_in(*v) > 0);
    let problem = Problem {
        outputs: values.len(),
        weights: vec![1; point.len()],
        occurring: (0..point.len()).filter(occurs).collect(),
        base: functions.sample_field(),
        seed: point.iter().fold(field.order(), |seed, x| Random::new(seed).word() ^ x),
        first: Some((field, point.clone())),
        most_points: MOST_POINTS,
    };
    caller.remembered.insert((field.order(), point.clone()), Some(values.clone()));
    match interpolation::reconstruct(&mut caller, &problem) {
        Ok(found) if found.values_in(field, &point).into_iter().eq(values.into_iter().map(Some)) => {
            Ok(found.elements(functions, 0..problem.outputs))
        }
        Err(Failure::Stopped) if caller.patience >= 0 => Err(ImageError::Stopped),
        _ => Err(ImageError::Unlucky),
    }
}

/// The caller's function of the inputs, as a function of the parameters.
struct Caller<'a> {
    reduce: &'a (dyn Fn(FiniteField) -> Reduced + Sync),
    reduced: Reduced,
    evaluate: &'a Evaluate<'a, FiniteField>,
    remembered: FxHashMap<(u64, Vec<u64>), Option<Vec<u64>>>,
    patience: isize,
}

impl Caller<'_> {
    fn values_at(&self, point: &[u64]) -> Result<Option<Vec<u64>>, ImageError> {
        match self.reduced.at(point).map(|image| (self.evaluate)(&image)) {
            None | Some(Err(ImageError::Unlucky)) => Ok(None),
            Some(values) => values.map(Some),
        }
    }

    /// The values at `point`, or at another one if that is special.
    fn first_values(
        &mut self,
        mut point: Vec<u64>,
        base: Option<FiniteField>,
    ) -> Result<(Vec<u64>, FiniteField, Vec<u64>), ImageError> {
        let mut random = Random::new(self.reduced.field.order());
        for _ in 0..16 {
            if let Some(values) = self.values_at(&point)? {
                return Ok((point, self.reduced.field, values));
            }
            self.reduced = (self.reduce)(base.unwrap_or_else(|| PrimeField::random(&mut random).into()));
            point.fill_with(|| 1 + random.below(self.reduced.field.order() - 1));
        }
        Err(ImageError::Unlucky)
    }

    fn answer(&mut self, batch: &Batch) -> Result<Values, ImageError> {
        let field = *batch.field.field();
        if field != self.reduced.field {
            self.reduced = (self.reduce)(field);
        }
        let key = |point: &Vec<u64>| (field.order(), point.clone());
        let is_new = |point: &&Vec<u64>| !self.remembered.contains_key(&key(point));
        let new: Vec<_> = batch.points.iter().filter(is_new).collect();
        let found: Vec<_> = new.par_iter().map(|point| self.values_at(point)).collect::<Result<_, _>>()?;
        self.patience += found.iter().map(|values| if values.is_some() { 4 } else { -1 }).sum::<isize>();
        if self.patience < 0 {
            return Err(ImageError::Stopped);
        }
        let length = found.iter().flatten().map(Vec::len).max().unwrap_or(0);
        self.remembered.extend(new.iter().map(|point| key(point)).zip(found));
        let mut answer = Values { values: vec![Lanes::default(); batch.wanted.len()], spoiled: 0 };
        for (lane, point) in batch.points.iter().enumerate() {
            let Some(values) = &self.remembered[&key(point)] else {
                answer.spoiled |= 1 << lane;
                continue;
            };
            for (target, output) in answer.values.iter_mut().zip(&batch.wanted) {
                target.0[lane] =
                    batch.field.encode(*values.get(*output as usize).ok_or(ImageError::Unlucky)?);
            }
        }
        if self.remembered.len() * (length + 16) > REMEMBERED_VALUES {
            new.iter().for_each(|point| _ = self.remembered.remove(&key(point)));
        }
        Ok(answer)
    }
}

impl BlackBox for Caller<'_> {
    fn stride(&self) -> usize {
        1
    }

    fn evaluate(&mut self, batches: &[Batch], _: Outlook<'_>) -> Result<Vec<Values>, Failure> {
        let failure = |error| if error == ImageError::Stopped { Failure::Stopped } else { Failure::Unlucky };
        batches.iter().map(|batch| self.answer(batch).map_err(failure)).collect()
    }
}
