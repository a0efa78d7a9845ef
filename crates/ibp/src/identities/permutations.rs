//! The symmetries of a sector that only permute the propagators, and so take each integral to a single other.
//!
//! An elimination can treat each orbit as one integral. It then needs the identities at one seed of each orbit alone.

use std::sync::Arc;

use c2z_field::Field;

use super::{Equation, Template};
use crate::integral::IntegralKey;
use crate::linear;
use crate::scalars::{Exact, Scalar};
use crate::sectors::Symmetry;
use crate::tuning::PERMUTATIONS;

/// A group, without its identity.
pub(crate) struct Permutations(Vec<Permutation>);

struct Permutation {
    /// What each propagator becomes.
    images: Vec<usize>,
    template: Arc<Template>,
}

impl Permutations {
    /// The group that those of `symmetries` generate which are permutations, if its order is worth the work.
    pub fn among(symmetries: &[Arc<Template>], field: &Exact) -> Option<Self> {
        let generators = Vec::from_iter(symmetries.iter().filter_map(|template| match &**template {
            Template::Symmetry(symmetry) => Some((images(symmetry, field)?, symmetry)),
            _ => None,
        }));
        let (first_images, first) = generators.first()?;
        // Each element after the identity is an earlier one followed by a generator.
        let (mut elements, mut products) = (vec![Vec::from_iter(0..first_images.len())], Vec::new());
        let mut earlier = 0;
        while earlier < elements.len() && elements.len() <= *PERMUTATIONS.end() {
            for (images, symmetry) in &generators {
                let product = Vec::from_iter(elements[earlier].iter().map(|&line| images[line]));
                if !elements.contains(&product) {
                    elements.push(product);
                    products.push((earlier, symmetry));
                }
            }
            earlier += 1;
        }
        if !PERMUTATIONS.contains(&elements.len()) {
            return None;
        }
        let mut momenta = vec![linear::identity(field, first.momenta.len())];
        for (earlier, generator) in products {
            momenta.push(linear::product(field, &momenta[earlier], &generator.momenta));
        }
        let permutation = |(images, momenta): (Vec<usize>, _)| {
            let propagators =
                images.iter().map(|&line| linear::unit(field, images.len() + 1, line)).collect();
            let symmetry =
                Symmetry { target: first.target, propagators, momenta, cut_derivatives: Vec::new() };
            Permutation { images, template: Arc::new(Template::Symmetry(symmetry)) }
        };
        Some(Self(elements.into_iter().zip(momenta).skip(1).map(permutation).collect()))
    }

    pub fn templates(&self) -> impl Iterator<Item = &Arc<Template>> {
        self.0.iter().map(|permutation| &permutation.template)
    }

    /// Whether `key` is the simplest of its orbit.
    pub fn is_simplest(&self, key: &IntegralKey) -> bool {
        self.0.iter().all(|permutation| permutation.of(key).sizes() >= key.sizes())
    }

    /// The simplest integral in the orbit of `key` and the equation between the two, unless it is `key` itself.
    pub fn simpler(&self, key: &IntegralKey) -> Option<(IntegralKey, Equation)> {
        let best = self.0.iter().min_by_key(|permutation| permutation.of(key).sizes())?;
        let image = best.of(key);
        (image.sizes() < key.sizes())
            .then(|| (image, Equation { template: best.template.clone(), seed: *key }))
    }
}

impl Permutation {
    fn of(&self, key: &IntegralKey) -> IntegralKey {
        let mut image = *key;
        self.images.iter().zip(key.indices).for_each(|(&line, index)| image.indices[line] = index);
        image
    }
}

/// What each propagator becomes, if each becomes just another one.
fn images(symmetry: &Symmetry, field: &Exact) -> Option<Vec<usize>> {
    let image = |form: &Vec<Scalar>| {
        let mut terms = form.iter().enumerate().filter(|(_, c)| !field.is_zero(c));
        let (line, c) = terms.next()?;
        (field.is_one(c) && terms.next().is_none()).then_some(line)
    };
    symmetry.cut_derivatives.is_empty().then(|| symmetry.propagators.iter().map(image).collect())?
}
