//! Reads and prints files of 5 MB and of 50 MB with `c2z convert`. Both should cost in proportion to the file.

#[expect(dead_code, reason = "what the program prints is not read here")]
#[path = "peers/process.rs"]
mod process;

use std::error::Error;

use c2z_field::Random;
use process::{C2Z, figure, head, line};

/// A way to write a file: what stands before its items, between them and after them, and the terms of an item.
struct Shape(&'static str, [&'static str; 3], usize);

const SHAPES: [Shape; 6] = [
    Shape("Singular, 32003", ["ring r = 32003, (a,b,c,d,f,g), dp;\nideal i = ", ",\n", ";"], 50),
    Shape("Singular, Q", ["ring r = 0, (a,b,c,d,f,g), dp;\nideal i = ", ",\n", ";"], 50),
    Shape("Singular, one polynomial", ["ring r = 0, (a,b,c,d,f,g), lp;\nideal i = ", "+", ";"], 50),
    Shape("Macaulay2", ["R = QQ[a,b,c,d,f,g]\nI = ideal(", ",\n", ")"], 50),
    Shape("Mathematica vectors", ["{{a, ", "},\n{b, ", "}}"], 50),
    Shape("plain, one binomial a line", ["", "\n", ""], 2),
];

fn text(&Shape(_, [before, between, after], terms): &Shape, bytes: usize) -> String {
    let (mut random, mut text) = (Random::new(1), before.to_owned());
    while text.len() < bytes {
        text += if text.len() > before.len() { between } else { "" };
        for term in 0..terms {
            text += &format!("{}{}", if term > 0 { "-" } else { "" }, 1 + random.below(30_000));
            text.extend(
                ["a", "b", "c", "d", "f", "g"].map(|name| format!("*{name}^{}", 1 + random.below(20))),
            );
        }
    }
    text + after
}

fn main() -> Result<(), Box<dyn Error>> {
    head(
        "Reading and printing",
        &["file", "5 MB (s)", "50 MB (s)", "ratio", "5 MB (MB)", "50 MB (MB)", "ratio"],
    );
    for shape in &SHAPES {
        let measure = |bytes| -> Result<_, Box<dyn Error>> {
            let file = tempfile::NamedTempFile::new()?;
            std::fs::write(&file, text(shape, bytes))?;
            let run = process::repeated(&[C2Z, "convert", &file.path().to_string_lossy()], 60.0)?;
            Ok(run.ok_or("reading takes over a minute")?)
        };
        let (small, large) = (measure(5_000_000)?, measure(50_000_000)?);
        let pairs = [[small.seconds, large.seconds], [small.megabytes, large.megabytes]];
        let cells = pairs.into_iter().flat_map(|[small, large]| [small, large, large / small]).map(figure);
        line(&[shape.0.to_owned()].into_iter().chain(cells).collect::<Vec<_>>());
    }
    Ok(())
}
