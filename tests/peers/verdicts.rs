//! `verify` accepts Singular's answers, and rejects spoilt ones for the reason that Singular gives.

use crate::inputs;
use crate::program::run_pair;
use crate::singular::{RIGHT, ask, judge};

/// Singular's own syzygies as `right`, with the redundant ones dropped.
const PRUNE: &str = "
    module right = simplify(syz(input), 2); module others;
    for (int i = ncols(right); i >= 1; i--) {
      others = right; others[i] = 0;
      if (within(right[i], others)) { right = others; }
    }
    right = simplify(right, 2); int n = ncols(right);";

/// Singular's text for the module `s` that `change` makes of its right answer.
fn answer(problem: &str, change: &str) -> String {
    let text = ask(&format!("{problem}{PRUNE}module s = right; {change}; string(s);")).concat();
    format!("module syzygies = {text};")
}

fn verdict(problem: &str, answer: &str) -> (String, serde_json::Value) {
    let result = run_pair("verify --timeout 60 --format json", problem, answer);
    assert!(result.status < 2, "{}{problem}{answer}", result.err);
    let (json, questions) = (result.json(), ["syzygies", "complete", "irredundant"]);
    let words = questions.map(|key| format!("{key} {}", u8::from(json[key] == true))).join(", ");
    assert_eq!(result.status, i32::from(words != RIGHT));
    (words, json)
}

#[test]
#[ignore = "needs Singular"]
fn verify_agrees_with_singular() {
    let (random, mut spoilt) = (inputs::random().step_by(2).map(|problem| problem.text()), 0);
    for problem in inputs::paper().into_iter().take(3).chain(inputs::reports()).chain(random) {
        let right = answer(&problem, "");
        let (words, json) = verdict(&problem, &right);
        assert_eq!(words, RIGHT, "{problem}{right}");
        let count = json["count"].as_u64().unwrap();
        if count < 2 {
            continue;
        }
        spoilt += 1;

        let changed = answer(&problem, "s[n] = s[n] + lead(s[n])");
        let (_, json) = verdict(&problem, &changed);
        let is_wrong = judge(&problem, &changed).starts_with("syzygies 0");
        assert_eq!(json["wrong"].as_u64(), is_wrong.then_some(count), "{problem}{changed}");

        let dropped = answer(&problem, "s[1] = 0; s = simplify(s, 2)");
        let (words, json) = verdict(&problem, &dropped);
        assert_eq!(words, "syzygies 1, complete 0, irredundant 1", "{problem}{dropped}");
        let missing = json["missing"].to_string().replace('"', "");
        let script = format!("multiplies(input, {missing}, 0), within({missing}, syzygies);");
        assert_eq!(ask(&format!("{problem}{dropped}{script}")), ["1 0"], "{problem}{dropped}");

        let added = answer(&problem, "s = var(1)*s[1] + s[n], s");
        let (words, json) = verdict(&problem, &added);
        assert_eq!(words, "syzygies 1, complete 1, irredundant 0", "{problem}{added}");
        assert_eq!(json["redundant"], 1, "{problem}{added}");
    }
    assert!(spoilt > 0);
}
