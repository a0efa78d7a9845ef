//! Building problems in Rust, without any text.

use std::collections::HashSet;

use c2z::field::Extension;
use c2z::order::{Block, PositionOverTerm};
use c2z::{
    Algorithm, Criteria, Error, Field, GrevLex, Lex, Monomial, MonomialOrder, Options, PrimeField, Rationals,
    Result, Ring, Statistics,
};

fn operators_and_an_owned_basis<F: Field>(field: F, order: impl MonomialOrder) -> Result<()> {
    let ring = Ring::new(field, ["x", "y", "z"], order)?;
    let [x, y, z] = [0, 1, 2].map(|i| ring.variable(i));
    let f = &x * y.pow(3) - &z * 2;
    assert_eq!(f.to_string(), "x*y^3-2*z");
    assert_eq!(HashSet::from([f.clone(), -(-&f)]).len(), 1);

    let basis = ring.basis(&[f.clone(), z.pow(5)])?;
    assert!(basis.contains(&(&f * &x))?);
    assert_eq!(basis.reduce(&(&x * y.pow(3) + &y))?, &y + &z * 2);
    // An exponent that outgrows the packing of the first questions, and one of those again.
    assert_eq!(basis.reduce(&(x.pow(40_000) * y.pow(3)))?, 2 * x.pow(39_999) * &z);
    assert!(!basis.contains(&z.pow(4))?);
    Ok(())
}

#[test]
fn operators_and_bases_work_over_any_field_and_order() -> Result<()> {
    operators_and_an_owned_basis(Rationals, GrevLex)?;
    operators_and_an_owned_basis(PrimeField::new(32003)?, Lex)
}

#[test]
fn a_jacobian_module_has_eulers_relation() -> Result<()> {
    let ring = Ring::new(Rationals, ["x", "y", "z"], GrevLex)?;
    let variables = [0, 1, 2].map(|i| ring.variable(i));
    let [x, y, z] = &variables;
    let cubic = x.pow(3) + y.pow(2) * z - 5 * x * y * z;
    let jacobian = ring.jacobian(std::slice::from_ref(&cubic))?;
    assert_eq!(&jacobian * ring.column(&variables)?, 3 * &cubic);
    let syzygies = ring.matrix(3, &ring.syz(jacobian.columns())?.vectors)?;
    assert!(syzygies.shape().1 >= 2 && (jacobian * syzygies).is_zero());
    assert_eq!(cubic.substitute(0, &(y + 1))?, (y + 1).pow(3) + y.pow(2) * z - 5 * (y + 1) * y * z);
    Ok(())
}

/// The Rees algebra of (x², xy, y²) is defined by the minors of a 2 by 3 matrix.
#[test]
fn a_rees_algebra_comes_from_a_larger_ring() -> Result<()> {
    let plane = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    let [x, y] = [0, 1].map(|i| plane.variable(i));
    let large = Ring::new(Rationals, ["t", "a", "b", "c", "x", "y"], Block::new(1, Lex, GrevLex))?;
    let mut graph = Vec::new();
    for (number, generator) in [x.pow(2), &x * &y, y.pow(2)].iter().enumerate() {
        graph.push(large.variable(1 + number) - large.symbol("t")? * large.embed(generator)?);
    }
    let mut rees = large.gb(&graph)?.vectors;
    rees.retain(|relation| relation.degree_in(0) == Some(0));
    let [a, b, c, x, y] = [1, 2, 3, 4, 5].map(|i| large.variable(i));
    let minors = large.matrix_from_rows(&[[x, a, b.clone()], [y, b, c]])?.minors(2)?;
    assert_eq!(rees, large.gb(&minors)?.vectors);
    assert!(matches!(plane.embed(&minors[0]), Err(Error::Invalid(_))));
    Ok(())
}

/// Vandermonde's determinant, by both methods.
#[test]
fn determinants_are_the_known_products() -> Result<()> {
    let ring =
        Ring::new(PrimeField::new(32003)?, ["x"], GrevLex)?.with_module_order(PositionOverTerm::Descending);
    for size in [0, 1, 2, 3, 8, 9, 10] {
        let node = |i: i64| ring.variable(0) * i + i * i;
        let rows: Vec<Vec<_>> =
            (0..size).map(|i| (0..size).map(|j| node(i).pow(j as u32)).collect()).collect();
        let matrix = ring.matrix_from_rows(&rows)?;
        let mut expected = ring.one();
        (0..size).for_each(|j| (0..j).for_each(|i| expected *= node(j) - node(i)));
        assert_eq!((matrix.determinant()?, matrix.transpose().determinant()?), (expected.clone(), expected));
        assert_eq!(&matrix * ring.identity(size as usize)?, matrix);
    }
    let wide = ring.matrix(1, &[ring.one(), ring.zero()])?;
    assert!(wide.determinant().is_err() && wide.checked_mul(&wide).is_err() && wide.minors(2)?.is_empty());
    assert_eq!(wide.transpose().to_string(), "[1]\n[0]");
    Ok(())
}

#[test]
fn a_quotient_ring_reduces_what_it_combines() -> Result<()> {
    let plane = Ring::new(Rationals, ["x", "y"], Lex)?;
    let [x, y] = [0, 1].map(|i| plane.variable(i));
    let cusp = plane.quotient(&[x.pow(2) - y.pow(3)])?;
    let generators = [plane.column(&[x.clone(), y.pow(2)])?, plane.column(&[y.clone(), x.clone()])?];
    let syzygies = cusp.syz(&generators)?.vectors;
    assert_eq!(syzygies.len(), 2);
    for syzygy in &syzygies {
        assert!(
            cusp.combine(syzygy, &generators)?.is_zero() && !plane.combine(syzygy, &generators)?.is_zero()
        );
    }
    assert_eq!(cusp.normal_form(&(x.pow(3) * plane.unit(7)))?, &x * y.pow(3) * plane.unit(7));
    assert!(cusp.basis(std::slice::from_ref(&y))?.contains(&x.pow(2))?);
    Ok(())
}

#[test]
#[should_panic(expected = "another ring")]
fn an_operator_refuses_a_foreign_vector() {
    let [a, b] = [(); 2].map(|()| Ring::new(Rationals, ["x"], Lex).unwrap().variable(0));
    let _ = a + b;
}

#[test]
fn monomials_have_arithmetic() -> Result<()> {
    let (a, b) = (Monomial::new([2, 1])?, Monomial::variable(2));
    assert_eq!((&a * &b).checked_div(&a), Some(b.clone()));
    assert_eq!((a.checked_div(&b), a.lcm(&b), a.gcd(&b)), (None, Monomial::new([2, 1, 1])?, Monomial::one()));
    assert!(a.pow(3)? == Monomial::new([6, 3])? && a.pow(1 << 30).is_err());
    Ok(())
}

#[test]
fn options_and_statistics_read_back() -> Result<()> {
    let text = "algorithm=c2z no-barriers fewest no-prune max-degree=4 seed=7 threads=2";
    assert_eq!(text.parse::<Options>()?.to_string(), text);
    assert_eq!(
        ("MMT".parse::<Algorithm>()?, "all".parse::<Criteria>()?),
        (Algorithm::Mmt, Criteria::default())
    );
    assert!(["fastest", "seed=-1", "algorithm=f5"].iter().all(|text| text.parse::<Options>().is_err()));
    let mut statistics = Statistics::default();
    statistics.skipped_by_barrier = 12;
    assert_eq!(statistics.to_string().parse::<Statistics>()?, statistics);
    Ok(())
}

#[test]
fn errors_of_the_backends_convert() {
    let extension = || -> Result<_> { Ok(Extension::galois(6, 2, "a")?) };
    assert!(matches!(extension(), Err(Error::Invalid(_))));
}
