//! The smaller comparisons.

use crate::families::System;
use crate::process::{self, C2Z, ROOT, figure, head, line};
use crate::programs::{self, Answer, METHODS, path};
use crate::table::Input;
use crate::{Result, Settings};

/// Whether a run is long enough to show what threads gain, and short enough to end on one.
pub fn shows_threads(answer: &Option<Answer>, settings: &Settings) -> bool {
    answer.as_ref().is_some_and(|answer| (0.5..settings.limit / 2.0).contains(&answer.seconds))
}

pub fn threads(inputs: &[Input], settings: &Settings) -> Result {
    head("Threads", &["input", "one (s)", "two (s)", "gain", "gain of the whole process"]);
    for Input { name, problem, .. } in inputs {
        let two = programs::c2z(problem, &["--threads", "2"], settings.limit)?;
        if shows_threads(&two, settings)
            && let Some((one, two)) = programs::c2z(problem, &["--threads", "1"], settings.limit)?.zip(two)
        {
            let figures =
                [one.seconds, two.seconds, one.seconds / two.seconds, one.whole_seconds / two.whole_seconds];
            line(&[std::slice::from_ref(name), &figures.map(figure)[..]].concat());
        }
    }
    println!();
    Ok(())
}

/// Both programs read the same file and print the reduced basis in grevlex, and are timed as whole processes.
/// msolve gets the faster of its exact and its probabilistic linear algebra.
pub fn msolve(settings: &Settings) -> Result {
    head("Gröbner bases", &["system", "prime", "threads", "elements", "c2z (s)", "msolve (s)", "ratio"]);
    for system in [7, 8].map(System::cyclic).into_iter().chain([10, 11, 12].map(System::katsura)) {
        for (p, threads) in [(32003, "2"), (1_073_741_827, "1")] {
            let input = programs::file(&system.for_msolve(p))?;
            let ours = process::repeated(&[C2Z, "gb", path(&input), "--threads", threads], settings.limit)?;
            let [exact, probabilistic] = ["2", "44"].map(|algebra| {
                let command = ["msolve", "-g", "2", "-l", algebra, "-t", threads, "-f", path(&input)];
                process::repeated(&command, settings.peer_limit)
            });
            let theirs =
                exact?.into_iter().chain(probabilistic?).min_by(|a, b| a.seconds.total_cmp(&b.seconds));
            let mut cells = vec![system.name.clone(), p.to_string(), threads.to_owned()];
            let size =
                ours.as_ref().map(|ours| programs::number_after("basis of ", &ours.err)).transpose()?;
            if let Some((size, theirs)) = size.zip(theirs.as_ref())
                && !std::fs::read_to_string(theirs.out.path())?.contains(&format!(" {size} elements"))
            {
                return Err(format!("{}: msolve's basis does not have {size} elements", system.name).into());
            }
            let [ours, theirs] = [ours, theirs].map(|run| run.map(|run| run.seconds));
            let figures = [size, ours, theirs, theirs.zip(ours).map(|(theirs, ours)| theirs / ours)];
            cells.extend(figures.map(|value| value.map_or("–".to_owned(), figure)));
            line(&cells);
        }
    }
    println!();
    Ok(())
}

/// Each program goes on until it has needed a few seconds.
pub fn growth(settings: &Settings) -> Result {
    const ENOUGH: f64 = 3.0;
    const P: u64 = 32003;
    let columns =
        ["quadrics in variables", "count", "c2z (s)", "memory (MB)", "peer (s)", "peer's memory (MB)"];
    head("Growth: random quadrics modulo 32003", &columns);
    let mut methods: Vec<String> = METHODS.map(String::from).into();
    for system in (4..).map(|n| System::quadrics(n, P)) {
        let problem = system.for_singular(P);
        let Some(ours) = programs::c2z(&problem, &[], settings.limit)? else { break };
        let names: Vec<_> = methods.iter().map(String::as_str).collect();
        let peer = programs::fastest(&problem, &names, settings.peer_limit)?;
        // Once the times mean something, the winner alone goes on.
        methods.retain(|own| {
            peer.as_ref()
                .is_some_and(|peer| peer.seconds < 0.1 || *own == peer.method && peer.seconds < ENOUGH)
        });
        let costs = [Some(&ours), peer.as_ref()].map(|answer| match answer {
            Some(answer) => format!("{} | {:.0}", figure(answer.seconds), answer.megabytes),
            None => "– | –".to_owned(),
        });
        line(&[&[system.name, ours.count.to_string()], &costs[..]].concat());
        if ours.whole_seconds > ENOUGH {
            break;
        }
    }
    println!();
    Ok(())
}

pub fn start_up() -> Result {
    const RUNS: usize = 101;
    let mut times = Vec::new();
    for _ in 0..RUNS {
        let run = process::bare(&[C2Z, "syz", &format!("{ROOT}/examples/paper/warmup.sing")])?;
        times.push(run.ok_or("c2z was killed")?.seconds);
    }
    times.sort_by(f64::total_cmp);
    let median = figure(times[RUNS / 2] * 1e3);
    println!(
        "### Start-up\n\n`c2z syz` on the paper's warm-up starts and ends in {median} ms, the median of {RUNS} runs."
    );
    Ok(())
}
