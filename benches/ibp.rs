//! Reductions of the families in `examples/families`, as whole processes.
//!
//! ```text
//! cargo bench --bench ibp                     the small families
//! cargo bench --bench ibp -- large            the larger ones; or name any families
//! cargo bench --bench ibp -- hard             many loops, many scales or a high rank
//! cargo bench --bench ibp -- --methods dbox   with `auto`, `syzygy` and `plain` side by side
//! cargo bench --bench ibp -- --check box2l    then again, with a check against plain identities
//! ```

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

/// Which integrals are reduced.
enum Targets {
    /// Those of the file `targets` in the folder.
    Listed,
    /// All with up to so many dots and such a rank, in the top sector and each one below it.
    Everywhere { dots: u32, rank: u32 },
    /// The same in the top sector alone.
    Top { dots: u32, rank: u32 },
    /// Those of the top sector with no dot and exactly this rank.
    Highest { rank: u32 },
}

struct Case {
    family: &'static str,
    /// The lines of the top sector, which come first, and all propagators.
    shape: (usize, usize),
    targets: Targets,
    values: &'static [&'static str],
    /// The word that selects it, unless it is run by default.
    group: Option<&'static str>,
    goal: &'static str,
}

const FIVE_LEGS: &[&str] = &["s12=-3", "s23=-7", "s34=-13", "s45=-29", "s15=-47"];

/// The analytic lists are those of Magerya's ibp-benchmark.
#[rustfmt::skip]
const CASES: [Case; 22] = {
    use Targets::{Everywhere, Highest, Listed, Top};
    const LARGE: Option<&str> = Some("large");
    const HARD: Option<&str> = Some("hard");
    const fn case(family: &'static str, shape: (usize, usize), targets: Targets, values: &'static [&'static str], group: Option<&'static str>, goal: &'static str) -> Case {
        Case { family, shape, targets, values, group, goal }
    }
    [
        case("paper", (6, 9), Listed, &[], None, "1 s"),
        case("dbox", (7, 9), Listed, &[], None, "5 s, 1 GB"),
        case("xbox", (7, 9), Listed, &[], None, ""),
        case("box1l", (4, 4), Everywhere { dots: 6, rank: 6 }, &[], None, "2.7 s"),
        case("diamond2l", (5, 5), Everywhere { dots: 3, rank: 3 }, &[], None, "1.7 s"),
        case("diamond3l", (8, 9), Everywhere { dots: 1, rank: 2 }, &[], None, "4.3 s"),
        case("box2l", (7, 9), Everywhere { dots: 2, rank: 2 }, &[], LARGE, "400 s, 4 GB"),
        case("pentabox", (8, 11), Top { dots: 0, rank: 5 }, FIVE_LEGS, LARGE, "60 s, 4 GB"),
        case("hexabox", (8, 11), Top { dots: 0, rank: 5 }, FIVE_LEGS, LARGE, "600 s, 8 GB"),
        case("dpentagon", (8, 11), Top { dots: 0, rank: 5 }, FIVE_LEGS, LARGE, "600 s, 8 GB"),
        case("tennis", (10, 15), Top { dots: 0, rank: 3 }, &["s=-3", "t=-7"], LARGE, "600 s, 8 GB"),
        case("trianglebox", (6, 7), Listed, &["m1=1", "m2=31", "m3=47"], HARD, ""),
        case("banana5", (6, 20), Top { dots: 2, rank: 0 }, &[], HARD, ""),
        case("topo5", (7, 9), Highest { rank: 5 }, &["s=3", "t=7", "ma2=17", "mb2=31"], HARD, ""),
        case("prop4l", (11, 14), Top { dots: 1, rank: 3 }, &[], HARD, ""),
        case("np3l", (10, 15), Top { dots: 0, rank: 4 }, &["s=3", "t=7"], HARD, ""),
        case("dpentagon1m", (8, 11), Highest { rank: 5 }, &["s12=3", "s13=7", "s14=17", "s23=31", "s34=61", "s55=127"], HARD, ""),
        case("xbox2l2m", (7, 9), Everywhere { dots: 0, rank: 2 }, &[], HARD, ""),
        case("pm3l", (10, 15), Top { dots: 0, rank: 2 }, &[], HARD, ""),
        case("tennis1m", (10, 15), Highest { rank: 5 }, &["s=3", "t=7", "m2=17"], HARD, ""),
        case("sixpoint", (9, 13), Listed, &["s12=3", "s13=7", "s14=17", "s15=31", "s23=61", "s24=127", "s34=251", "s35=503", "s45=1009"], HARD, ""),
        case("pbb3l5p", (11, 18), Top { dots: 0, rank: 3 }, &["s12=3", "s23=7", "s34=17", "s45=31", "s15=61"], HARD, ""),
    ]
};

impl Case {
    fn folder(&self) -> String {
        format!("{}/examples/families/{}", env!("CARGO_MANIFEST_DIR"), self.family)
    }

    fn list(&self) -> String {
        let (lines, size) = self.shape;
        let top = (1u32 << lines) - 1;
        let (sectors, dots, rank) = match self.targets {
            Targets::Listed => {
                return fs::read_to_string(self.folder() + "/targets").expect("the list exists");
            }
            Targets::Everywhere { dots, rank } => (1..=top, dots, rank),
            Targets::Top { dots, rank } => (top..=top, dots, rank),
            Targets::Highest { rank } => (top..=top, 0, rank),
        };
        let mut list = String::new();
        for sector in sectors {
            // The indices so far, with the dots and the rank that are left.
            let mut partial = vec![(String::new(), dots, rank)];
            for line in 0..size {
                let longer = |(text, dots, rank): (String, u32, u32)| -> Vec<_> {
                    if sector >> line & 1 == 1 {
                        (0..=dots).map(|more| (format!("{text},{}", more + 1), dots - more, rank)).collect()
                    } else {
                        (0..=rank)
                            .map(|more| (format!("{text},{}", -i64::from(more)), dots, rank - more))
                            .collect()
                    }
                };
                partial = partial.into_iter().flat_map(longer).collect();
            }
            partial.retain(|&(.., left)| left == 0 || !matches!(self.targets, Targets::Highest { .. }));
            list.extend(partial.iter().map(|(text, ..)| format!("{}[{}]\n", self.family, &text[1..])));
        }
        list
    }

    /// Prints one row. The table goes to a file, as it would for a user.
    fn run(&self, scratch: &Path, label: &str, flags: &[&str]) {
        let (targets, table) = (scratch.join("targets"), scratch.join("table.m"));
        fs::write(&targets, self.list()).expect("the scratch folder takes files");
        let mut command = Command::new(env!("CARGO_BIN_EXE_c2z"));
        command.args(["ibp", "reduce", &self.folder(), "--targets"]).arg(targets).args(flags);
        command.args(self.values.iter().flat_map(|value| ["--set", value]));
        command
            .stdout(fs::File::create(&table).expect("the scratch folder takes files"))
            .stderr(Stdio::piped());
        let start = Instant::now();
        let child = command.spawn().expect("the program starts");
        let status = format!("/proc/{}/status", child.id());
        let watcher = thread::spawn(move || peak_megabytes(&status));
        let output = child.wait_with_output().expect("the program ends");
        let seconds = start.elapsed().as_secs_f64();
        let memory = watcher.join().ok().flatten().map_or("?".to_owned(), |peak| peak.to_string());
        let size = fs::metadata(table).map_or(0.0, |file| file.len() as f64 / 1e6);
        let summary = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{} failed: {summary}", self.family);
        let words: Vec<_> = summary.lines().last().unwrap_or_default().split([' ', ',', ';']).collect();
        let count =
            |noun: &str| words.windows(2).find(|pair| pair[1].starts_with(noun)).map_or("?", |pair| pair[0]);
        let counts = ["target", "master", "equation", "sample"].map(count).join(" | ");
        println!(
            "| {} | {label} | {seconds:.2} | {memory} | {counts} | {size:.1} | {} |",
            self.family, self.goal
        );
    }
}

/// The last peak of resident memory that Linux reports before the process ends.
fn peak_megabytes(status: &str) -> Option<u64> {
    let read = || {
        let text = fs::read_to_string(status).ok()?;
        let kilobytes: u64 = text.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
        thread::sleep(Duration::from_millis(10));
        Some(kilobytes / 1024)
    };
    std::iter::from_fn(read).last()
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let given = |word: &str| arguments.iter().any(|argument| argument == word);
    // `cargo test --all-targets` runs this too, without the flag.
    if !given("--bench") {
        return;
    }
    let is_default = arguments.iter().all(|argument| argument.starts_with('-'));
    let chosen = |case: &&Case| given(case.family) || case.group.map_or(is_default, given);
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    println!(
        "| family | identities | seconds | peak MB | targets | masters | equations | samples | table MB | goal |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|---|");
    for case in CASES.iter().filter(chosen) {
        for method in ["auto", "syzygy", "plain"].into_iter().take(if given("--methods") { 3 } else { 1 }) {
            case.run(scratch.path(), method, &["--identities", method]);
        }
        if given("--check") {
            case.run(scratch.path(), "auto, checked against plain", &["--cross-check", "16"]);
        }
    }
}
