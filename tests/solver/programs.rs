//! Programs against exact arithmetic and closed formulas.

use c2z::field::{Rational, RationalFunction, RationalFunctions};
use c2z::ibp::solve::{Builder, Program, Settings, Value, solve};
use c2z::{Error, Field, GrevLex, Rationals, Ring};
use c2z_field::Random;

const NAMES: [&str; 5] = ["d", "s", "t", "u", "m"];

type Exact = RationalFunction<Rational>;

/// Records each operation, and does it exactly as well.
struct Twin {
    builder: Builder,
    field: RationalFunctions<Rationals>,
    values: Vec<(Value, Exact)>,
}

impl Twin {
    fn new(inputs: usize) -> Self {
        let (mut builder, field) =
            (Builder::new(inputs), RationalFunctions::new(Rationals, &NAMES[..inputs]));
        let constants =
            [0, 1, -1, 6, i64::MAX].map(|n| Rational::from_signeds(n, if n == 6 { 35 } else { 1 }));
        let mut values: Vec<_> =
            constants.into_iter().map(|c| (builder.constant(&c), field.constant(c))).collect();
        values.extend(field.parameters().into_iter().enumerate().map(|(i, (_, x))| (builder.input(i), x)));
        Self { builder, field, values }
    }

    fn step(&mut self, random: &mut Random) {
        let (builder, f) = (&mut self.builder, &self.field);
        let [a, b, c] = [(); 3].map(|()| &self.values[random.below(self.values.len() as u64) as usize]);
        let next = match random.below(6) {
            0 => (builder.add(a.0, b.0), f.add(&a.1, &b.1)),
            1 => (builder.mul(a.0, -b.0), f.neg(&f.mul(&a.1, &b.1))),
            2 if !f.is_zero(&a.1) => (builder.invert(a.0), f.inv(&a.1).unwrap()),
            3 => (builder.mul_add(-c.0, a.0, b.0), f.sub(&f.mul(&a.1, &b.1), &c.1)),
            _ => (builder.mul_sub(c.0, a.0, b.0), f.sub(&c.1, &f.mul(&a.1, &b.1))),
        };
        if f.size(&next.1) < 24 {
            self.values.push(next);
        }
    }
}

fn weighted(weights: &[u32]) -> Settings<'static> {
    let mut settings = Settings::default();
    settings.weights = weights.to_vec();
    settings
}

pub fn texts(
    program: &Program,
    count: usize,
    names: &[&str],
    settings: &Settings<'_>,
) -> c2z::Result<Vec<String>> {
    let functions = solve(program, settings)?.functions;
    let (printer, mut texts) = (functions.printer(names), vec![String::new(); count]);
    texts.iter_mut().enumerate().for_each(|(index, text)| printer.write(index, text));
    Ok(texts)
}

#[test]
fn random_programs_give_what_exact_arithmetic_gives() {
    for seed in 0..24 {
        let (inputs, mut random) = (seed as usize % 6, Random::new(seed));
        let mut twin = Twin::new(inputs);
        (0..120).for_each(|_| twin.step(&mut random));
        let (outputs, expected): (Vec<_>, Vec<_>) = twin.values.into_iter().step_by(3).unzip();
        let program = twin.builder.finish(&outputs).unwrap();
        let settings = weighted(&[0, 2, 2, 2, 1][..inputs]);
        let functions = solve(&program, &settings).unwrap().functions;
        assert_eq!(functions.elements(&twin.field, 0..outputs.len()), expected, "seed {seed}");

        let ring = Ring::new(twin.field.clone(), ["x"], GrevLex).unwrap();
        for (text, exact) in
            texts(&program, outputs.len(), &NAMES[..inputs], &settings).unwrap().iter().zip(&expected)
        {
            assert_eq!(ring.parse(text).unwrap(), ring.parse(&twin.field.format(exact)).unwrap(), "{text}");
        }
    }
}

#[test]
fn a_mass_of_weight_one_is_restored_by_homogeneity() {
    let mut b = Builder::new(3);
    let (d, s, m) = (b.input(0), b.input(1), b.input(2));
    let (three, four, square) = (b.integer(3), b.integer(4), b.mul(m, m));
    let (above, threshold) = (b.add(d, -three), b.mul_sub(s, four, square));
    let below = b.mul(threshold, m);
    let inverse = b.invert(below);
    let outputs = [b.mul(above, inverse), b.mul(threshold, s), Value::ZERO, -square];
    let found = texts(&b.finish(&outputs).unwrap(), 4, &["d", "s", "m"], &weighted(&[0, 2, 1]));
    assert_eq!(found.unwrap(), ["(d-3)/(m*(s-4*m^2))", "s*(s-4*m^2)", "0", "-m^2"]);
}

#[test]
fn a_record_that_holds_only_at_special_points_is_refused() {
    let outcome = |holds: bool| {
        let mut b = Builder::new(1);
        let x = b.input(0);
        let square = b.mul(x, x);
        let rest = b.mul_sub(square, x, if holds { x } else { Value::ONE });
        b.require_zero(rest);
        texts(&b.finish(&[x]).unwrap(), 1, &["x"], &Settings::default())
    };
    assert_eq!(outcome(true).unwrap(), ["x"]);
    assert!(matches!(outcome(false), Err(Error::CheckFailed(_))));
}

#[test]
fn a_divisor_that_always_vanishes_is_reported_unless_nothing_needs_it() {
    let mut b = Builder::new(1);
    let zero = b.add(b.input(0), -b.input(0));
    let inverse = b.invert(zero);
    let error = solve(&b.clone().finish(&[inverse]).unwrap(), &Settings::default()).unwrap_err();
    assert!(error.to_string().contains("singular"), "{error}");
    assert_eq!(texts(&b.finish(&[zero]).unwrap(), 1, &["x"], &Settings::default()).unwrap(), ["0"]);
}

#[test]
fn few_terms_of_high_degree_in_many_variables_take_few_samples() {
    // The dense grid of these degrees has over 10⁸ points.
    let names = ["d", "a", "b", "c", "e", "f", "g"];
    let (field, mut random) = (RationalFunctions::new(Rationals, names), Random::new(5));
    let mut builder = Builder::new(names.len());
    let symbols: Vec<_> = field.parameters().into_iter().map(|(_, symbol)| symbol).collect();
    let below = builder.add(builder.input(1), builder.input(6));
    let (inverse, exact_below) = (builder.invert(below), field.add(&symbols[1], &symbols[6]));
    let (mut sum, mut exact_sum) = (Value::ZERO, field.zero());
    let (mut outputs, mut expected) = (vec![sum], vec![field.zero()]);
    for _ in 0..24 {
        let number = Rational::from_signeds(random.word() as i64, 7);
        let (mut term, mut exact_term) = (builder.constant(&number), field.constant(number));
        for (input, symbol) in symbols.iter().enumerate() {
            for _ in 0..random.below(20) {
                (term, exact_term) =
                    (builder.mul(term, builder.input(input)), field.mul(&exact_term, symbol));
            }
        }
        (sum, exact_sum) = (builder.add(sum, term), field.add(&exact_sum, &exact_term));
        outputs.push(builder.mul(sum, inverse));
        expected.extend(field.div(&exact_sum, &exact_below));
    }
    let solution = solve(&builder.finish(&outputs).unwrap(), &Settings::default()).unwrap();
    assert_eq!(solution.functions.elements(&field, 0..outputs.len()), expected);
    assert!(solution.samples < 20_000, "{}", solution.samples);
}

#[test]
fn homogeneity_drops_the_variable_of_the_highest_degree() {
    // The product of t + u + m and of twenty factors s² − t² has the degree 40 in s, 41 in t, and 1 in u and m.
    let Twin { mut builder, field, values } = Twin::new(NAMES.len());
    let [.., s, t, u, m] = &values[..] else { unreachable!() };
    let part = builder.add(t.0, u.0);
    let (mut product, mut exact) = (builder.add(part, m.0), field.add(&field.add(&t.1, &u.1), &m.1));
    for k in 1..=40 {
        let number = builder.integer(k % 2 * 2 - 1);
        let factor = builder.mul_add(s.0, number, t.0);
        product = builder.mul(product, factor);
        exact = field.mul(&exact, &field.add(&s.1, &field.mul(&field.integer(k % 2 * 2 - 1), &t.1)));
    }
    let solution = solve(&builder.finish(&[product]).unwrap(), &weighted(&[0, 2, 2, 2, 2])).unwrap();
    assert_eq!(solution.functions.elements(&field, [0]), [exact]);
    // With m dropped, the grid in s, t and u alone would have over 1,700 points.
    assert!(solution.samples < 1500, "{}", solution.samples);
}

#[test]
fn numbers_that_take_many_primes_are_found() {
    let Twin { mut builder, field, values } = Twin::new(1);
    let (large, x) = (&values[4], &values[5]);
    let mut powers = vec![(builder.add(x.0, large.0), field.add(&x.1, &large.1))];
    for last in 0..20 {
        powers.push((builder.mul(powers[last].0, powers[0].0), field.mul(&powers[last].1, &powers[0].1)));
    }
    let (outputs, expected): (Vec<_>, Vec<_>) = powers.into_iter().unzip();
    let functions = solve(&builder.finish(&outputs).unwrap(), &Settings::default()).unwrap().functions;
    assert_eq!(functions.elements(&field, 0..outputs.len()), expected);
}
