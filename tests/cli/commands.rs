//! The commands, on problems whose answers are known by hand.

use serde_json::json;

use crate::program::{c2z, feed, run, run_pair};

const CUBIC: &str = include_str!("../../examples/inputs/cubic.sing");
const CONE: &str = include_str!("../../examples/inputs/cone.sing");

#[test]
fn syz_writes_a_module_and_one_line_of_summary() {
    let result = run("syz -", "x, y");
    assert!(
        ["[y, -x]", "[-y, x]"].iter().any(|vector| result.out == format!("module syzygies =\n  {vector};\n"))
    );
    assert!(result.err.lines().count() == 1 && result.err.contains("a smallest set"), "{result:?}");
    let quiet = run("syz - --quiet", "x");
    assert_eq!((&quiet.out[..], &quiet.err[..]), ("module syzygies = 0;\n", ""));
}

#[test]
fn every_algorithm_and_variant_finds_the_two_syzygies_of_the_cubic() {
    let algorithms = ["auto", "matrix", "c2z", "mmt", "buchberger"].map(|name| format!("--algorithm {name}"));
    let variants = ["barriers", "rewriting", "cell-complex", "common-factors", "regular-sequence"]
        .map(|name| format!("--no-{name}"));
    for flag in algorithms.iter().chain(&variants) {
        let result = run(&format!("syz - --format json --certify {flag}"), CUBIC);
        let json = result.json();
        let facts = ["format_version", "field", "variables", "count", "complete", "irredundant"]
            .map(|key| &json[key]);
        assert_eq!(json!(facts), json!([1, "QQ", ["x", "y", "z", "w"], 2, "proved", "proved"]), "{flag}");
        assert!(json["seconds"].is_number() && json["statistics"]["pairs"].is_u64());
        run_pair("verify", CUBIC, &result.out).done();
    }
}

#[test]
fn the_answer_is_the_same_on_any_threads_and_kernel() {
    for (command, name) in [("syz", "paper-q"), ("syz", "dbox-p"), ("syz", "cyclic5-q"), ("gb", "hcyclic6-p")]
    {
        let printed = |threads: &str, kernel: &str| {
            let mut program = c2z();
            program.args([command, &format!("benches/inputs/{name}.sing"), "--threads", threads]);
            feed(program.env("C2Z_KERNEL", kernel), "").done()
        };
        let expected = printed("1", "portable");
        assert!(printed("2", "avx2") == expected && printed("5", "avx512") == expected, "{name}");
    }
}

#[test]
fn a_cut_result_says_so() {
    let text = "x^2-y*z, x*y-z^2, x*z-y^2, z^5";
    let json = run("syz - --max-degree 1 --format json", text).json();
    assert_eq!((&json["count"], &json["complete"]), (&json!(2), &json!("truncated")));
    assert!(run("syz - --max-degree 1", text).out.starts_with("// truncated"));
}

#[test]
fn explanations_and_statistics_leave_the_result_alone() {
    let (plain, told) = (run("syz - --algorithm c2z", CUBIC), run("syz - --explain --stats", CUBIC));
    assert_eq!(plain.out, told.out);
    assert!(told.err.contains("barrier") && told.err.contains("reductions to zero"), "{}", told.err);
}

#[test]
fn gb_and_trim() {
    let text = "x^2 + y^2 - 1, x - y, x^2 - y^2";
    assert_eq!(run("gb - --order lex", text).done(), "ideal gbasis =\n  2*y^2-1,\n  x-y;\n");
    let trimmed = run("trim - --format json", "0, x*y, x, 2y").json();
    assert_eq!((&trimmed["kept"], &trimmed["generators"]), (&json!([3, 4]), &json!(["x", "2*y"])));
}

#[test]
fn lift_gives_cofactors_or_says_no() {
    let result = run_pair("lift --format json", "2x^2, y^3", "x^3 + y^3\nx");
    assert_eq!((result.status, &result.json()["cofactors"]), (1, &json!([["1/2*x", "1"], null])));
    assert!(result.err.contains("target 2 is not a member"));
    assert_eq!(run_pair("lift", "[x, 0], [0, y]", "[x^2, y]").done(), "module cofactors =\n  [x, 1];\n");
}

#[test]
fn verify_reads_any_programs_answer() {
    for answer in [
        "module s = [z,-y,x], [w,-z,y];",
        "ring r = 0,(x,y,z,w),dp; matrix s[3][2] = z,w,-y,-z,x,y;",
        "_[1]=x*gen(3)-y*gen(2)+z*gen(1)\n_[2]=y*gen(3)-z*gen(2)+w*gen(1)",
        "2x*gen(3)-2y*gen(2)+2z*gen(1),y*gen(3)-z*gen(2)+w*gen(1)",
        "matrix {{z, w}, {-y, -z}, {x, y}}",
        "map(R^{{-2},{-2},{-2}},R^{{-3},{-3}},{{z, w}, {-y, -z}, {x, y}})",
        "{2} | z  w  |\n{2} | -y -z |\n{2} | x  y  |\n",
        "z, w, \n-y,-z,\nx, y  \n",
        "{{z, -y, x}, {w, -z, y}}",
        "[[z, -y, x], [w, -z, y]]",
        "{\"syzygies\": [[\"z\", \"-y\", \"x\"], [\"w\", \"-z\", \"y\"]]}",
    ] {
        assert_eq!(
            run_pair("verify", CUBIC, answer).done(),
            "syzygies: yes\ncomplete: yes\nirredundant: yes\n"
        );
    }
    run_pair("verify", "x", "module syzygies = 0;").done();
    run_pair("verify", "x, y", "[y, -x]").done();
    assert_eq!(run_pair("verify", "x, y", "[y, -x, 1]").status, 2);
    assert_eq!(run_pair("verify", CUBIC, "ring r = 7,(x,y,z,w),dp; module s = [z,-y,x];").status, 2);
}

#[test]
fn verify_answers_each_question_apart() {
    for (answer, expected) in [
        ("[z,-y,x], [w,-z,y], [1,0,0]", json!([false, true, true, 3, null])),
        ("[[z,-y,x]]", json!([true, false, true, null, null])),
        ("[z,-y,x], [x*z,-x*y,x^2], [w,-z,y]", json!([true, true, false, null, 2])),
    ] {
        let result = run_pair("verify --format json", CUBIC, answer);
        let json = result.json();
        assert_eq!(
            json!(["syzygies", "complete", "irredundant", "wrong", "redundant"].map(|key| &json[key])),
            expected
        );
        assert_eq!(result.status, 1);
    }
}

#[test]
fn all_commands_work_modulo_an_ideal() {
    assert_eq!(run("syz - --format json", CONE).json()["count"], 2);
    run_pair("verify", CONE, "[z, -x], [y, -z]").done();
    assert_eq!(run_pair("verify", CONE, "[[z, -x]]").status, 1);
    let line = CONE.replace("x, z;", "z^2, x;");
    assert_eq!(run("trim - --format json", &line).json()["kept"], json!([2]));
    let line = CONE.replace("x, z;", "x;");
    assert_eq!(run_pair("lift --format json", &line, "z^2").json()["cofactors"], json!([["y"]]));
    assert!(run("gb - --format json", &line).json()["basis"].as_array().unwrap().contains(&json!("x")));
}

#[test]
fn json_names_the_whole_ring_and_is_read_back_in_it() {
    let problem = "ring r = (0,a),(x,y),lp; minpoly = a2+1; qring q = std(ideal(x2+a*y)); ideal i = x, y;";
    let converted = run("convert -", problem).done();
    let ring = converted.split("ideal problem").next().unwrap();
    let lists =
        ["syz", "gb", "trim", "convert"].map(|command| run(&format!("{command} - --format json"), problem));
    let checks = [("lift", "x"), ("verify", "[y,-x]")]
        .map(|(command, second)| run_pair(&format!("{command} --format json"), problem, second));
    for result in lists.iter().chain(&checks) {
        let named = json!(["field", "variables", "order", "relations"].map(|key| result.json()[key].take()));
        assert_eq!(named, json!(["QQ[a]/(a^2+1)", ["x", "y"], "lp", ["x^2+a*y"]]));
    }
    for result in lists.iter().chain(&checks[..1]) {
        assert!(run("convert -", &result.out).done().starts_with(ring));
    }
}

#[test]
fn json_gives_the_degrees_of_graded_input() {
    let degrees = |result: crate::program::Run| {
        json!(["degrees", "shifts", "weights"].map(|key| result.json()[key].take()))
    };
    let of = |command: &str, problem: &str| degrees(run(&format!("{command} - --format json"), problem));
    assert_eq!(of("syz", CUBIC), json!([[3, 3], [2, 2, 2], null]));
    assert_eq!(of("syz", CONE), json!([[2, 2], [1, 1], null]));
    assert_eq!(of("trim", "[x^2, y], [y^3, x^2], [0, 0]"), json!([[2, 3], [0, 1], null]));
    assert_eq!(of("gb", "x^2 - y^3"), json!([[6], [0], [3, 2]]));
    assert_eq!(of("convert", "ring r = 0,(x,y),wp(2,5); ideal i = xy, 0;"), json!([[7, null], [0], [2, 5]]));
    assert_eq!(of("syz", "x^2 - x, y"), json!([null, null, null]));
    assert_eq!(
        degrees(run_pair("lift --format json", "x, y^2", "x*y^2, x + y^2")),
        json!([[3, null], [1, 2], null])
    );
}

#[test]
fn an_answer_with_its_ring_is_the_input_of_another_command() {
    // Modulo x^2 in characteristic 2, y^2 is the square of x + y.
    let problem = "ring r = 2,(x,y),lp; qring q = std(x2); ideal i = x+y, y2;";
    for format in ["singular", "m2", "json", "json --sparse"] {
        let answer = run(&format!("syz - --with-ring --format {format}"), problem).done();
        let json = run("convert - --format json", answer).json();
        let read = json!(["field", "order", "relations", "generators"].map(|key| &json[key]));
        assert_eq!(read, json!(["ZZ/2", "lp", ["x^2"], [["x+y", "1"]]]), "{format}");
    }
    assert_eq!(run("syz - --with-ring --format mathematica", problem).status, 2);
    let list = run("convert - --format mathematica", "x,y\n7\nx+y").done();
    assert!(run("syz -", &list).status == 2 && run("syz - --field 7", &list).status == 0);
}

#[test]
fn sparse_json_leaves_out_the_zeros() {
    let module = "[0, x - y, 0], [0, 0, 0], [1, y, 0]";
    let sparse = run("convert - --format json --sparse", module);
    assert_eq!(sparse.json()["generators"], json!([{"2": "x-y"}, {}, {"1": "1", "2": "y"}]));
    assert_eq!(run("convert -", &sparse.out).done(), run("convert -", module).done());
    run_pair("verify", CUBIC, &run("syz - --format json --sparse", CUBIC).out).done();
    assert_eq!(run("syz - --sparse", CUBIC).status, 2);
}

#[test]
fn help_and_completions() {
    assert!(run("--help", "").done().contains("Exit status"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&format!("completions {shell}"), "").done().contains("max-degree"));
    }
}
