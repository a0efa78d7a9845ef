//! Asks Singular.

use std::process::Command;

use crate::program::feed;

/// Runs a script, and returns the lines that it prints. Singular goes on after an error, so this looks for one.
#[track_caller]
pub fn ask(script: &str) -> Vec<String> {
    let whole = format!("{}\n{script}\nquit;\n", include_str!("checks.sing"));
    let run = feed(Command::new("timeout").args(["120", "Singular", "-q", "--no-rc", "--no-warn"]), whole);
    assert!(run.status == 0 && !run.out.contains("   ? "), "{:.2000}{}\n{script:.6000}", run.out, run.err);
    run.out.lines().map(str::to_owned).collect()
}

/// Whether the `syzygies` of `answer` are syzygies of the `input` of `problem`, complete, and irredundant.
#[track_caller]
pub fn judge(problem: &str, answer: &str) -> String {
    ask(&format!("{problem}\n{answer}\njudge(input, syzygies);")).concat()
}

pub const RIGHT: &str = "syzygies 1, complete 1, irredundant 1";

#[test]
#[ignore = "needs Singular"]
fn the_judge_sees_each_fault() {
    let problem = "ring r = 0,(x,y,z),dp; ideal input = x, y, z;";
    for (vectors, verdict) in [
        ("[y,-x], [z,0,-x], [0,z,-y]", RIGHT),
        ("[y,x], [y,-x], [z,0,-x], [0,z,-y]", "syzygies 0, complete 1, irredundant 1"),
        ("[y,-x], [z,0,-x]", "syzygies 1, complete 0, irredundant 1"),
        ("[y,-x], [z,0,-x], [0,z,-y], [y+z,-x,-x]", "syzygies 1, complete 1, irredundant 0"),
        ("[y,-x], [z,0,-x], [0,z,-y], [0]", "syzygies 1, complete 1, irredundant 0"),
    ] {
        assert_eq!(judge(problem, &format!("module syzygies = {vectors};")), verdict);
    }
}
