//! Each symmetry against the integrand that it maps, with the momenta as explicit vectors.

use std::sync::Arc;

use c2z_algebra::control::Control;
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;

use super::*;
use crate::Project;
use crate::family::Geometry;
use crate::integral::{FamilyId, IntegralKey, Sector};
use crate::linear::{self, Matrix};
use crate::scalars::Point;
use crate::sectors::{Region, SectorKind, classify};

/// The integrand of `key`, given the scalar products of all momenta of its family.
fn integrand(geometry: &Geometry<PrimeField>, products: &Matrix<PrimeField>, key: &IntegralKey) -> u64 {
    let field = geometry.field;
    let values: Vec<_> = geometry.pairs().map(|(i, j)| products[i][j]).chain([1]).collect();
    geometry.propagators.iter().zip(key.indices).fold(1, |product, (form, index)| {
        let power = field.pow(&field.dot(form, &values), index.unsigned_abs().into());
        if index > 0 { field.div(&product, &power).unwrap() } else { field.mul(&product, &power) }
    })
}

/// Returns the number of symmetries.
fn check_symmetries(family: &str) -> usize {
    let project =
        Project::load(format!("{}/../../examples/families/{family}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let (externals, mut random) = (&project.externals, Random::new(4));
    let generic = Point::symbolic(&externals.field);
    let point = Point::random_wide(externals.symbols.len(), &mut random);
    let region = Region::around(&project, &[]).and_all_families(&project);
    let kinds = classify(&project, &region, &point, Some(&|_| true), &Control::default()).unwrap();
    let mut identities = Identities::new(&project, &kinds, &generic).unwrap();
    let templates = identities.kinds.iter().flat_map(|(&sector, kind)| match kind {
        SectorKind::Unique { symmetries: templates, .. } => {
            templates.iter().map(|template| (sector, Arc::clone(template))).collect()
        }
        SectorKind::Mapped(_, template) => vec![(sector, Arc::clone(template))],
    });
    let templates: Vec<_> = templates.collect();
    let point = Point::random_wide(externals.symbols.len(), &mut random);
    let (field, geometry) = (point.field, project.topologies[0].geometry.at(&point).unwrap());
    // The integrands of zero sectors do not vanish, so their terms must stay.
    let all = (0..1 << geometry.size()).map(|mask| (Sector::new(FamilyId(0), mask), SectorKind::plain()));
    identities.kinds = all.collect();

    let (loops, mut products) = (geometry.loops, linear::identity(&field, geometry.momenta()));
    for (i, j) in (0..geometry.momenta()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        products[i][j] =
            if j < loops { random.integer_in(&field) } else { geometry.gram[i - loops][j - loops] };
        products[j][i] = products[i][j];
    }
    for (sector, template) in &templates {
        let Template::Symmetry(symmetry) = &**template else { unreachable!() };
        let momenta = point.matrix(&symmetry.momenta).unwrap();
        let mapped = linear::product(
            &field,
            &linear::product(&field, &momenta, &products),
            &linear::transpose(&momenta),
        );
        assert!(mapped[loops..].iter().zip(&geometry.gram).all(|(row, gram)| row[loops..] == *gram));

        let mut seed = sector.corner();
        for _ in 0..5 {
            let line = random.below(geometry.size() as u64) as usize;
            seed.indices[line] += if sector.has(line) { 1 } else { -1 };
        }
        // The equation is the image minus the seed.
        let terms = Expander::new(&identities, &point)
            .terms(&Equation { template: Arc::clone(template), seed }, Scope::All);
        let image =
            terms.unwrap().iter().fold(integrand(&geometry, &products, &seed), |sum, (key, coefficient)| {
                field.add(&sum, &field.mul(coefficient, &integrand(&geometry, &products, key)))
            });
        assert_eq!(image, integrand(&geometry, &mapped, &seed), "{}", project.integral(&seed));
    }
    templates.len()
}

#[test]
fn each_symmetry_maps_its_integrand() {
    for family in ["box1l", "dbox", "xbox", "diamond3l", "pentabox"] {
        assert!(check_symmetries(family) > 10, "{family}");
    }
}
