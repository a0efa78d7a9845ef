//! Each symmetry against the integrand that it maps, with the momenta as explicit vectors.

use super::*;
use crate::ibp::integral::Key;
use crate::ibp::linear;
use crate::{Field, PrimeField};

/// The integrand of `key`, given the scalar products of all momenta of its family.
fn integrand(geometry: &Geometry<PrimeField>, products: &Matrix<PrimeField>, key: &Key) -> u64 {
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
        Project::load(format!("{}/examples/families/{family}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let (externals, mut random) = (&project.externals, Random::new(4));
    let generic = Point::fixing(&externals.field, &externals.symbols, &vec![None; externals.symbols.len()]);
    let roles = sectors(&project, &[FamilyId(0)].into(), &generic, &Options::new(), &mut random).unwrap();
    let mut identities = Identities::new(&project, &roles, &generic).unwrap();
    let rules = identities.roles.iter().flat_map(|(&sector, role)| match role {
        Role::Unique { symmetries: rules, .. } => {
            rules.iter().map(|rule| (sector, Arc::clone(rule))).collect()
        }
        Role::Mapped(_, rule) => vec![(sector, Arc::clone(rule))],
    });
    let rules: Vec<_> = rules.collect();
    let point = Point::random_wide(externals.symbols.len(), &mut random);
    let (field, geometry) = (point.field, point.geometry(&project.topologies[0].geometry).unwrap());
    // The integrands of zero sectors do not vanish, so their terms must stay.
    let all = (0..1 << geometry.size()).map(|mask| (Sector::new(FamilyId(0), mask), Role::plain()));
    identities.roles = all.collect();

    let (loops, mut products) = (geometry.loops, linear::identity(&field, geometry.momenta()));
    for (i, j) in (0..geometry.momenta()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        products[i][j] =
            if j < loops { random.integer_in(&field) } else { geometry.gram[i - loops][j - loops] };
        products[j][i] = products[i][j];
    }
    for (sector, rule) in &rules {
        let Rule::Symmetry(symmetry) = &**rule else { unreachable!() };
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
        let terms =
            Expander::new(&identities, &point).terms(&Equation { rule: Arc::clone(rule), seed }, Scope::All);
        let image =
            terms.unwrap().iter().fold(integrand(&geometry, &products, &seed), |sum, (key, coefficient)| {
                field.add(&sum, &field.mul(coefficient, &integrand(&geometry, &products, key)))
            });
        assert_eq!(image, integrand(&geometry, &mapped, &seed), "{}", project.integral(&seed));
    }
    rules.len()
}

#[test]
fn each_symmetry_maps_its_integrand() {
    for family in ["box1l", "dbox", "xbox", "diamond3l", "pentabox"] {
        assert!(check_symmetries(family) > 10, "{family}");
    }
}
