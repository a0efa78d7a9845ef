//! The library reads and writes what the program does.

use c2z::field::Extension;
use c2z::order::{Block, MatrixOrder, PositionOverTerm, RevLex, Schreyer, TermOverPosition, Weighted};
use c2z::{Format, GrevLex, Lex, MonomialOrder, PrimeField, Problem, Ring};

use crate::program::run;

fn seven() -> PrimeField {
    PrimeField::new(7).unwrap()
}

#[test]
fn files_of_any_language_are_read() {
    let ring = Ring::new(seven(), ["x", "y", "z", "w"], GrevLex).unwrap();
    let cubic = "y^2-x*z, y*z-x*w, z^2-y*w";
    for name in ["cubic.sing", "cubic.m2", "cubic.ms"] {
        let path = format!("{}/examples/inputs/{name}", env!("CARGO_MANIFEST_DIR"));
        let problem = Problem::read_file(seven(), &path).unwrap();
        assert_eq!(problem.generators, problem.ring.parse_list(cubic).unwrap());
        // The file declares characteristic 0.
        assert!(ring.read_file(&path).unwrap_err().to_string().contains("characteristic"));
    }
    let script = "ring r = 7,(x,y),dp; ideal i = 8x; ideal j = y; syz(i);";
    assert_eq!(ring.read(script).unwrap(), ring.parse_list("x").unwrap());
    assert!(ring.read_file("no-such-file").unwrap_err().to_string().contains("no-such-file"));
}

#[test]
fn a_converted_ring_sorts_terms_as_the_ring_does() {
    fn check(order: impl MonomialOrder) {
        let ring = Ring::new(seven(), ["x", "y", "z"], order)
            .unwrap()
            .with_module_order(PositionOverTerm::Descending);
        let generators = ring.parse_list("(x+y+z+1)^3").unwrap();
        for format in [Format::Singular, Format::Macaulay2, Format::Json] {
            let again = run("convert - --format json", ring.convert(&generators, format).unwrap()).json();
            assert!(again["order"].as_str().unwrap().starts_with("(c,"));
            assert_eq!(again["generators"][0], generators[0].to_string(), "{format:?}");
        }
    }
    check(GrevLex);
    check(Weighted::new([3, 1, 2], RevLex));
    check(Weighted::new([0, 1], GrevLex));
    check(Block::new(1, Lex, Weighted::new([1, 2], Lex)));
    check(MatrixOrder::new(vec![vec![0, 1, 1]]));
}

#[test]
fn convert_spells_the_whole_ring_or_fails() {
    let plane = Ring::new(Extension::galois(3, 2, "a").unwrap(), ["x"], Lex).unwrap();
    let ring = plane.quotient(&plane.parse_list("x^2-a").unwrap()).unwrap();
    let expected = run("convert -", "ring r = (9,a),x,lp; qring q = std(x2-a); ideal i = x;").done();
    assert_eq!(ring.convert(&ring.parse_list("x").unwrap(), Format::Singular).unwrap(), expected);
    let induced = plane.with_module_order(Schreyer::new([], TermOverPosition::Ascending));
    assert!(induced.convert(&[], Format::Singular).is_err());
}
