//! What c2z prints, it reads.

use c2z::{GrevLex, Rationals, Ring};

use crate::program::{run, run_pair};
use crate::random::Problems;

/// Each field with its `minpoly` and some elements.
pub const FIELDS: [(&str, &str, &[&str]); 6] = [
    ("0", "", &["1", "-1", "2", "-7/3", "123456789012345678901234567890"]),
    ("32003", "", &["1", "-1", "2", "16002"]),
    ("(0,a,b)", "", &["1", "-a", "a-b", "1/a", "-(a^2)/3", "(a+1)/(2*b-3)", "1/2*b+1", "-1/(a*b)"]),
    ("(7,t(1..2))", "", &["1", "-1", "t(1)^2-t(2)", "3/(t(2)+1)"]),
    ("(0,a)", "minpoly = a3+a+1;", &["1", "-a", "1/a", "(a^2)/3-1", "-a-1"]),
    ("(9,a)", "", &["1", "-1", "a", "a+1"]),
];

fn problem(seed: u64, variables: &[&str]) -> String {
    let (mut random, (field, minpoly, elements)) =
        (Problems::new(seed), FIELDS[seed as usize % FIELDS.len()]);
    let order = random.pick(&["dp", "lp", "(c,dp)", "wp(1,2,3)", "(dp(2),lp,c)"]);
    let (rank, count) = ([0, 1, 3, 40][random.below(4)], 1 + random.below(4));
    let generators = random.generators(rank, count, |random| match random.below(8) {
        1.. if rank == 40 => "0".to_owned(),
        _ => random.polynomial(variables, elements, 3, [0, 3]),
    });
    // Singular forgets trailing zeros, so the last generator has none.
    let last = if rank == 0 { "1;".to_owned() } else { format!("gen({rank});") };
    format!(
        "ring r = {field},({}),{order}; {minpoly}\n{}",
        variables.join(","),
        generators.replace(';', &format!(",{last}"))
    )
}

#[test]
fn a_converted_problem_is_the_same_problem() {
    for seed in 0..36 {
        let text = problem(seed, &["x", "y1", "z"])
            .replace("t(1..2)", "s,t")
            .replace("t(1)", "s")
            .replace("t(2)", "t");
        let expected = run("convert - --format json", &text).json();
        for format in ["singular", "m2", "json"] {
            let printed = run(&format!("convert - --format {format}"), &text).done();
            let again = run("convert - --format json", &printed).json();
            for key in ["generators", "variables"] {
                assert_eq!(again[key], expected[key], "{text}\n{printed}");
            }
        }
    }
}

#[test]
fn vectors_come_back_under_their_new_names() {
    for seed in 0..24 {
        let text = problem(
            seed,
            [&["I", "x_1", "x1"], &["gen1", "E", "pi"], &["u(1)", "u(2)", "α"]][seed as usize / 8],
        );
        let (ring, list) = text.split_once('\n').unwrap();
        // The cofactors of a vector in the unit vectors are the vector itself.
        let units: Vec<_> = (1..=40).map(|i| format!("gen({i})")).collect();
        let (identity, list) =
            (format!("{ring} module m = {};", units.join(",")), list.replace("ideal", "module"));
        let cofactors =
            |targets: &str| run_pair("lift --format json", &identity, targets).json()["cofactors"].take();
        for format in ["singular", "m2", "mathematica", "json"] {
            let printed = run_pair(&format!("lift --format {format}"), &identity, &list).done();
            assert_eq!(cofactors(&printed), cofactors(&list), "{text}\n{printed}");
        }
    }
}

#[test]
fn names_that_are_words_of_a_language_come_back() {
    for name in ["ideal", "matrix", "map", "gen", "CC", "ring", "syzygies", "gbasis", "R0"] {
        let problem = format!("{name}^2, x*{name}, {}x", "0, ".repeat(20));
        for format in ["singular", "m2", "mathematica", "json"] {
            run_pair("verify", &problem, &run(&format!("syz - --format {format}"), &problem).done()).done();
            run_pair("lift", &problem, &run(&format!("gb - --format {format}"), &problem).done()).done();
        }
    }
}

#[test]
fn a_list_is_no_script_whatever_its_names() {
    for (list, name) in [("{map[1,0]*x, y}", "map[1,0]"), ("{QQ/2, y}", "QQ"), ("[ideal/3, y]", "ideal")] {
        let read = run("convert - --format json", list).json();
        assert!(read["variables"].as_array().unwrap().contains(&name.into()), "{read}");
    }
}

#[test]
fn an_underscore_before_an_index_is_a_letter_to_singular() {
    let declared = "ring r = 0,(a_(1..2),a_1,b_(1)(2)),dp; ideal i = a_(1)*a_1, a_(2)*b_(1)(2);";
    let printed = run("convert -", declared).done();
    assert!(
        printed.contains("(a_(1),a_(2),a_1,b_(1)(2))") && printed.contains("a_(2)*b_(1)(2);"),
        "{printed}"
    );
    for problem in [declared, "a__(1,2)+y, _b_(1)*c_(-1), y*c_(1,2)"] {
        for format in ["singular", "m2", "mathematica", "json"] {
            run_pair("verify", problem, &run(&format!("syz - --format {format}"), problem).done()).done();
        }
    }
}

#[test]
fn a_subscript_in_a_flag_is_the_same_with_and_without_brackets() {
    for (flags, text, generator, variables) in [
        ("--vars x_(1..2)", "x_1*x_(2)", "x_1*x_2", 2),
        ("--vars x_(1..2)", "ideal i = x_(1)*x_2;", "x_1*x_2", 2),
        ("--vars m_1,m_(1,2)", "m_(1)*m_(1,2)", "m_1*m_(1,2)", 2),
        ("--field QQ(t_(1..2))", "t_1*x", "t_1*x", 1),
    ] {
        let read = run(&format!("convert - --format json {flags}"), text).json();
        assert_eq!(read["generators"][0], generator);
        assert_eq!(read["variables"].as_array().unwrap().len(), variables, "{read}");
    }
}

#[test]
fn a_name_may_start_with_another_name_and_its_indices() {
    for (text, generators) in [
        ("x(1), x(1)(2)", ["x(1)", "x(1)(2)"]),
        ("x(1)(2), x(1)", ["x(1)(2)", "x(1)"]),
        ("x(1)(2)*x(1), x(1)(2)", ["x(1)*x(1)(2)", "x(1)(2)"]),
        ("{x[1,2], x[1,2][3]}", ["x[1,2]", "x[1,2][3]"]),
        ("x(1)(2)*x(1), x(1)(2*y)", ["x(1)*x(1)(2)", "2*x(1)*y"]),
        ("a_(1,2), a_(1)(2)+a_1", ["a_(1,2)", "3*a_1"]),
        ("ring r = 0,(x(1),x(1)(-1)),dp; ideal i = x(1), x(1)(-1);", ["x(1)", "x(1)(-1)"]),
        ("ring r = 0,(x(1)(-1),y),dp; ideal i = x(1)(-1), y;", ["x(1)(-1)", "y"]),
    ] {
        let printed = run("convert - --format json", text).done();
        for source in [text, &printed] {
            let read = run("convert - --format json", source).json();
            assert_eq!(read["generators"], serde_json::json!(generators), "{source}");
        }
        for format in ["singular", "m2", "mathematica", "json"] {
            run_pair("verify", text, &run(&format!("syz - --format {format}"), text).done()).done();
        }
    }
}

#[test]
fn the_library_reads_what_it_displays() {
    let (ring, mut random) = (Ring::new(Rationals, ["x", "y_1", "z(1)"], GrevLex).unwrap(), Problems::new(1));
    for rank in (1..4).cycle().take(200) {
        let entries: Vec<_> =
            (0..rank).map(|_| random.polynomial(&["x", "y_1", "z(1)"], FIELDS[0].2, 4, [0, 4])).collect();
        let vector = ring.parse(&format!("[{}]", entries.join(","))).unwrap();
        assert_eq!(ring.parse(&ring.display(&vector)).unwrap(), vector);
    }
}

#[test]
fn each_format_has_its_layout() {
    let text = "ring r = 0,(I,x_1),dp; module m = [I^2-1/2, 0], [-1, x_1];";
    let printed = |format: &str| run(&format!("convert - --format {format}"), text);
    assert_eq!(printed("m2").out, "R0 = QQ[I,x_1];\nproblem = matrix {\n  {I^2-1/2, -1},\n  {0, x_1}};\n");
    assert_eq!(printed("mathematica").out, "(* over QQ *)\n{{Iv^2-1/2, 0},\n {-1, x1}}\n");
    assert!(printed("mathematica").err.contains("`I` to `Iv`, `x_1` to `x1`"));
    assert!(
        printed("form")
            .out
            .ends_with("Local [problem1] = (I^2-1/2)*gen(1);\nLocal [problem2] = -gen(1)+x1*gen(2);\n")
    );
    assert!(printed("latex").out.contains(r"&= \left(I^{2}-\frac{1}{2},\; 0\right) \\"));
    let long = run("convert -", "ring r = 0,x,dp; module m = (x+1)*gen(2)-2*x*gen(30);").out;
    assert!(long.ends_with("  (x+1)*gen(2)-2*x*gen(30);\n"), "{long}");
}

#[test]
fn large_powers_and_long_names_are_written_as_small_ones_are() {
    for text in ["2*a^15*b^16*c", "-a*αβγδεζη^10*c^2", "3*a^2*abcdefghijklm^9*c+abcdefghijklm^10"] {
        let names = text.split(['*', '^', '-', '+']).filter(|part| part.starts_with(char::is_alphabetic));
        let variables = names.take(3).collect::<Vec<_>>().join(",");
        assert_eq!(
            run(&format!("convert - --format json --vars {variables}"), text).json()["generators"][0],
            text
        );
    }
}

#[test]
fn a_long_result_is_the_same_on_any_number_of_threads() {
    let text: String = (1..40_000).map(|i| format!("{i}*x^{i}-y\n")).collect();
    let printed = run("convert - --threads 3", &text).done();
    assert!(printed.ends_with("39999*x^39999-y;\n") && printed.lines().count() == 40_001);
    assert_eq!(printed, run("convert - --threads 1", &text).done());
}
