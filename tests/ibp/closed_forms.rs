//! Integrals that Γ functions give in closed form. Each is compared as a multiple of its one master.

use c2z::Field;
use c2z::ibp::{Family, Integral, Kinematics, Method, Options, Project};

use crate::support::{self, parse};

/// Γ(x + n)/Γ(x), as text.
fn rising(x: &str, n: i32) -> String {
    let factors = (n.min(0)..n.max(0)).map(|k| format!("{}({x}+({k}))", if n < 0 { '/' } else { '*' }));
    format!("(1{})", factors.collect::<String>())
}

/// 1/Γ(n).
fn inverse_gamma(n: i32) -> String {
    if n <= 0 { "0".to_owned() } else { format!("(1/{})", rising("1", n - 1)) }
}

/// ∫ 1/(k² − m²)ᵃ is (−1)ᵃ·Γ(a − d/2)/Γ(a)·(m²)^(d/2 − a), here over that of a = 1.
fn tadpole(a: i32) -> String {
    format!("({}*{}*(-m2)^({}))", rising("1-d/2", a - 1), inverse_gamma(a), 1 - a)
}

/// The massless bubble is Γ(d/2−a)·Γ(d/2−b)·Γ(a+b−d/2)/(Γ(a)·Γ(b)·Γ(d−a−b)) times a power of s.
fn bubble(a: i32, b: i32) -> String {
    let above = [rising("d/2-1", 1 - a), rising("d/2-1", 1 - b), rising("2-d/2", a + b - 2)].join("*");
    format!(
        "({above}*{}*{}/{}*s^({}))",
        inverse_gamma(a),
        inverse_gamma(b),
        rising("d-2", 2 - a - b),
        2 - a - b
    )
}

fn assert_multiples(project: &Project, master: Integral, expected: &[(Integral, String)]) {
    let targets: Vec<_> = expected.iter().map(|(target, _)| target.clone()).collect();
    for method in [Method::Auto, Method::Syzygy, Method::Plain] {
        let table =
            project.reduce(&targets, &Options::new().identities(method).masters([master.clone()])).unwrap();
        assert_eq!(table.masters(), std::slice::from_ref(&master));
        let (field, rules) = (support::field(&table), support::rules(&table));
        for (target, value) in expected {
            let found = rules[target].get(&master).cloned().unwrap_or(field.zero());
            assert_eq!(found, parse(&field, value), "{target} by {method:?}");
        }
    }
}

fn two_points() -> Kinematics {
    Kinematics::new(["p"]).invariant("s", 2).invariant("m2", 2).rule("p", "p", "s")
}

#[test]
fn tadpoles_with_raised_powers_and_numerators() {
    let family = Family::new("T", ["k"]).propagator("k", "m2").propagator("k+p", "0").top_sector(1);
    let mut expected = Vec::new();
    for a in 1..6 {
        // (k+p)² is D + m² + s + 2k·p. Over the angles, k·p averages to 0 and its square to k²·s/d.
        let [t0, t1, t2] = [0, 1, 2].map(|lower| tadpole(a - lower));
        let square = format!("{t2}+2*(m2+s)*{t1}+(m2+s)^2*{t0}+4*s/d*({t1}+m2*{t0})");
        let values = [t0.clone(), format!("{t1}+(m2+s)*{t0}"), square];
        expected.extend(values.into_iter().zip(0..).map(|(value, n)| (Integral::new("T", [a, -n]), value)));
    }
    assert_multiples(&Project::new(&two_points(), &[family]).unwrap(), Integral::new("T", [1, 0]), &expected);
}

#[test]
fn bubbles_with_raised_powers_and_numerators() {
    let kinematics = Kinematics::new(["p", "q"]).invariant("s", 2).invariant("u", 2).invariant("v", 2);
    let kinematics = kinematics.rule("p", "p", "s").rule("p", "q", "u").rule("q", "q", "v");
    let family = Family::new("B", ["k"]).propagator("k", "0").propagator("k+p", "0").propagator("k+q", "0");
    let mut expected = Vec::new();
    for (a, b) in (-1..5).flat_map(|a| (1..4).map(move |b| (a, b))) {
        // Only the part of k along p survives, and 2k·p is D₂ − D₁ − s.
        let (plain, first, second) = (bubble(a, b), bubble(a - 1, b), bubble(a, b - 1));
        let numerator = format!("{first}+v*{plain}+u/s*({second}-{first}-s*{plain})");
        expected
            .extend([(Integral::new("B", [a, b, 0]), plain), (Integral::new("B", [a, b, -1]), numerator)]);
    }
    let project = Project::new(&kinematics, &[family.top_sector(3)]).unwrap();
    assert_multiples(&project, Integral::new("B", [1, 1, 0]), &expected);
}

#[test]
fn the_massless_sunrise_with_raised_powers_and_numerators() {
    let lines = ["k1", "k1-k2", "k2+p", "k2", "k1+p"];
    let family =
        lines.iter().fold(Family::new("S", ["k1", "k2"]), |family, line| family.propagator(line, "0"));
    let mut expected = Vec::new();
    for [a, b, c, n] in
        [[2, 1, 1, 0], [1, 1, 3, 0], [2, 3, 2, 0], [1, 1, 1, 1], [1, 1, 1, 4], [3, 1, 2, 2], [1, 2, 1, 3]]
    {
        // The inner bubble leaves k₂² to the power −x, where x = 2 − d/2 + shift, in a bubble with line 3.
        let shift = a + b - n - 2;
        let above =
            [rising("d-2", -shift), rising("d/2-1", 1 - c), rising("3-d", shift + c - 1), inverse_gamma(c)];
        let below = [rising("2-d/2", shift), rising("3*d/2-3", 1 - shift - c)];
        let value = format!("{}*{}/({})*s^({})", bubble(a, b), above.join("*"), below.join("*"), n + 1 - c);
        expected.push((Integral::new("S", [a, b, c, -n, 0]), value));
    }
    let project = Project::new(&two_points(), &[family.top_sector(7)]).unwrap();
    assert_multiples(&project, Integral::new("S", [1, 1, 1, 0, 0]), &expected);
}

/// The massless sunrise as a bubble within a bubble, over that without dots: Π Γ(d/2−aᵢ)/Γ(aᵢ) · Γ(Σaᵢ−d)/Γ(3d/2−Σaᵢ).
fn sunrise(powers: [i32; 3]) -> String {
    let dots = powers.iter().sum::<i32>() - 3;
    let lines = powers.map(|a| format!("{}*{}", rising("d/2-1", 1 - a), inverse_gamma(a))).join("*");
    format!("{lines}*{}/{}/s^{dots}", rising("3-d", dots), rising("3*d/2-3", -dots))
}

#[test]
fn a_far_target_is_reduced_along_its_path() {
    let family = support::family("S", "k l", "k l k+l+p k+p l+p").top_sector(7);
    let project = Project::new(&two_points(), &[family]).unwrap();
    for powers @ [a, b, c] in [[25, 1, 1], [9, 8, 7]] {
        let (target, options) = (Integral::new("S", [a, b, c, 0, 0]), Options::new());
        let master = Integral::new("S", [1, 1, 1, 0, 0]);
        let table =
            project.reduce(std::slice::from_ref(&target), &options.masters([master.clone()])).unwrap();
        support::assert_rule(&table, &target.to_string(), &[(&master.to_string(), &sunrise(powers))]);
    }
}

#[test]
fn a_product_of_tadpoles_is_reduced_by_orbits() {
    let family = support::family("V", "k l q", "k:m2 l:m2 q:m2 k-l k-q l-q").top_sector(7);
    let project = Project::new(&Kinematics::new([""; 0]).invariant("m2", 2), &[family]).unwrap();
    // Over the angles, (k−l)² is k² + l².
    let expected = [[1, 2, 4], [4, 1, 2], [3, 3, 1]].into_iter().flat_map(|[a, b, c]| {
        let [ta, tb, tc, below_a, below_b] = [a, b, c, a - 1, b - 1].map(tadpole);
        [
            (Integral::new("V", [a, b, c, 0, 0, 0]), format!("{ta}*{tb}*{tc}")),
            (
                Integral::new("V", [a, b, c, -1, 0, 0]),
                format!("({below_a}*{tb}+{ta}*{below_b}+2*m2*{ta}*{tb})*{tc}"),
            ),
        ]
    });
    assert_multiples(&project, Integral::new("V", [1, 1, 1, 0, 0, 0]), &expected.collect::<Vec<_>>());
}

#[test]
fn a_low_target_of_a_large_family_needs_only_its_own_sectors() {
    let lines = "k:m2 l:m2 q:m2 k+p:m2 l+p:m2 q+p:m2 k-l:s k-q:s l-q:s";
    let project = Project::new(&two_points(), &[support::family("B", "k l q", lines)]).unwrap();
    let integral = |a| Integral::new("B", [a, 1, 1, 0, 0, 0, 0, 0, 0]);
    assert_multiples(&project, integral(1), &[(integral(3), tadpole(3))]);
}

#[test]
fn a_set_dimension_gives_the_limit_or_names_the_pole() {
    let family = Family::new("B", ["k"]).propagator("k", "0").propagator("k+p", "0");
    let project = Project::new(&two_points(), &[family]).unwrap();
    let at = |d: i32, indices: [i32; 2], master: [i32; 2]| {
        let options = Options::new().set("d", d).masters([Integral::new("B", master)]);
        project.reduce(&[Integral::new("B", indices)], &options)
    };
    for d in 2..9 {
        let table = at(d, [2, 2], [1, 1]).unwrap();
        let found = support::rules(&table).into_values().flatten().map(|(_, value)| value).next();
        let expected = parse(&support::field(&table), &format!("({d}-3)*({d}-6)/s^2"));
        assert_eq!(found.unwrap_or(support::field(&table).zero()), expected, "d = {d}");
    }
    let message = at(3, [1, 1], [2, 1]).unwrap_err().to_string();
    assert!(message.contains("singular at d = 3"), "{message}");
}
