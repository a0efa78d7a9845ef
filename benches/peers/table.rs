//! `c2z syz` against the fastest peer, one row for each input.

use std::fs;
use std::path::{Path, PathBuf};

use crate::process::{ROOT, figure, head, line};
use crate::programs::{self, Answer, METHODS, RAW_METHODS};
use crate::{Result, Settings};

const KNOWN: &str = include_str!("../inputs/known.tsv");

#[derive(Debug)]
pub struct Input {
    pub name: String,
    pub problem: String,
    /// The `count`, `method`, `raw` and `regular` of `known.tsv`.
    known: Option<[&'static str; 4]>,
}

pub fn inputs(wanted: &[String]) -> Result<Vec<Input>> {
    let read = |path: &Path, known| -> Result<Input> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Input { name, problem: fs::read_to_string(path)?, known })
    };
    let (mut inputs, everything) = (Vec::new(), [String::new()]);
    for word in if wanted.is_empty() { &everything } else { wanted } {
        let before = inputs.len();
        if Path::new(word).is_file() {
            inputs.push(read(Path::new(word), None)?);
        }
        let whole = KNOWN.contains(&format!("\n{word}\t"));
        for row in KNOWN.lines().skip(1) {
            if let [name, count, method, raw, regular] = row.split('\t').collect::<Vec<_>>()[..]
                && if whole { name == word } else { name.contains(word) }
            {
                let path = PathBuf::from(format!("{ROOT}/benches/inputs/{name}.sing"));
                inputs.push(read(&path, Some([count, method, raw, regular]))?);
            }
        }
        if inputs.len() == before {
            return Err(format!("`{word}` is no file, and no part of a name in benches/inputs").into());
        }
    }
    Ok(inputs)
}

#[derive(Debug)]
pub struct Row {
    pub name: String,
    pub ours: Option<Answer>,
    pub peer: Option<Answer>,
    raw: Option<Answer>,
    /// The generators are a regular sequence. c2z sees that early, so the row would flatter the means.
    regular: bool,
}

impl Row {
    fn measure(input: &Input, settings: &Settings) -> Result<Self> {
        let (methods, raw_methods) = match &input.known {
            Some([_, method, raw, _]) if !settings.search => (
                if *method == "-" { &[] } else { std::slice::from_ref(method) },
                if *raw == "-" { &[] } else { &RAW_METHODS[..] },
            ),
            _ => (&METHODS[..], &RAW_METHODS[..]),
        };
        let flags: Vec<_> = settings.threads.iter().flat_map(|threads| ["--threads", threads]).collect();
        let ours = programs::c2z(&input.problem, &flags, settings.limit)?;
        let expected = input.known.and_then(|known| known[0].parse().ok());
        if let Some((ours, expected)) =
            ours.as_ref().zip(expected).filter(|(ours, count)| ours.count != *count)
        {
            return Err(
                format!("{}: c2z finds {} syzygies, and not {expected}", input.name, ours.count).into()
            );
        }
        Ok(Self {
            name: input.name.clone(),
            ours,
            peer: programs::fastest(&input.problem, methods, settings.peer_limit)?,
            raw: programs::fastest(&input.problem, raw_methods, settings.peer_limit)?,
            regular: input.known.is_some_and(|known| known[3] == "yes"),
        })
    }

    /// How many times faster, how many times faster as a whole process, and how many times larger in print.
    fn ratios(&self) -> Option<[f64; 3]> {
        let (ours, peer) = self.ours.as_ref().zip(self.peer.as_ref())?;
        Some([
            peer.seconds / ours.seconds,
            peer.seconds / ours.whole_seconds,
            ours.bytes as f64 / peer.bytes as f64,
        ])
    }

    fn print(&self, limit: f64) {
        let cell = |answer: &Option<Answer>, text: fn(&Answer) -> String| {
            answer.as_ref().map_or("–".to_owned(), text)
        };
        let ratio = |i: usize| self.ratios().map_or("–".to_owned(), |ratios| figure(ratios[i]));
        line(&[
            self.name.clone(),
            cell(&self.ours, |ours| ours.count.to_string()),
            self.ours.as_ref().map_or(format!("> {limit}"), |ours| figure(ours.seconds)),
            cell(&self.ours, |ours| figure(ours.whole_seconds)),
            cell(&self.ours, |ours| format!("{:.0}", ours.megabytes)),
            cell(&self.peer, |peer| format!("{} ({})", peer.method, peer.count)),
            cell(&self.peer, |peer| figure(peer.seconds)),
            ratio(0),
            ratio(1),
            cell(&self.raw, |raw| figure(raw.seconds)),
            cell(&self.ours, |ours| figure(ours.bytes as f64 / 1e3)),
            ratio(2),
        ]);
    }
}

pub fn run(inputs: &[Input], settings: &Settings) -> Result<Vec<Row>> {
    let columns = "input, count, c2z (s), whole process (s), memory (MB), fastest peer (count), peer (s), \
        ratio, whole ratio, raw `syz` (s), printed (kB), size ÷ peer's";
    head("Syzygies", &columns.split(", ").collect::<Vec<_>>());
    let mut rows = Vec::new();
    for input in inputs {
        let row = Row::measure(input, settings)?;
        row.print(settings.limit);
        rows.push(row);
    }
    println!(
        "\nA peer's time leaves out its start-up, reading and printing. *Ratio* sets it against the same for c2z, \
         and *whole ratio* against c2z's whole process.\n"
    );
    sum_up(&rows);
    Ok(rows)
}

fn sum_up(rows: &[Row]) {
    let counted = || rows.iter().filter(|row| !row.regular);
    let ratios: Vec<_> = counted().filter_map(|row| Some((&row.name, row.ratios()?))).collect();
    for (i, what) in ["Ratio", "Whole ratio", "Size"].into_iter().enumerate() {
        let by_value = |a: &&(_, [f64; 3]), b: &&(_, [f64; 3])| a.1[i].total_cmp(&b.1[i]);
        let Some((least, most)) = ratios.iter().min_by(by_value).zip(ratios.iter().max_by(by_value)) else {
            return;
        };
        let mean = (ratios.iter().map(|row| row.1[i].ln()).sum::<f64>() / ratios.len() as f64).exp();
        let [least, most] = [least, most].map(|row| format!("{} ({})", figure(row.1[i]), row.0));
        println!(
            "- {what}: geometric mean **{}** over {} rows, from {least} to {most}.",
            figure(mean),
            ratios.len()
        );
    }
    let list = |what: &str, holds: fn(&Row) -> bool| {
        let names: Vec<_> = rows.iter().filter(|row| holds(row)).map(|row| &row.name[..]).collect();
        if !names.is_empty() {
            println!("- {what}: {}.", names.join(", "));
        }
    };
    list("Left out of the means as a regular sequence", |row| row.regular);
    list("Left out of the means because only a peer ends", |row| row.ours.is_none() && row.peer.is_some());
    list("Slower than raw `syz`", |row| {
        row.raw.as_ref().is_some_and(|raw| row.ours.as_ref().is_none_or(|ours| ours.seconds > raw.seconds))
    });
    println!();
}
