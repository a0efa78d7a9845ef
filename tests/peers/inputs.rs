//! The problems: the paper's, those behind public reports on other systems, and seeded random ones.

use std::fs;

use crate::random::Problems;

fn folder(name: &str) -> Vec<String> {
    let entries = fs::read_dir(format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "sing"));
    paths.sort();
    assert!(!paths.is_empty(), "{name}");
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

pub fn paper() -> Vec<String> {
    folder("examples/paper")
}

/// Each file is named by its tracker and its number there.
pub fn reports() -> Vec<String> {
    folder("tests/peers/reports")
}

/// Each field with its `minpoly` and some elements.
const FIELDS: [(&str, &str, &[&str]); 9] = [
    ("0", "", &["1", "-1", "2", "-7/3", "5"]),
    ("32003", "", &["1", "-1", "2", "16002", "777"]),
    ("2", "", &["1"]),
    ("2147483647", "", &["1", "-1", "1073741823", "98765"]),
    ("(0,a)", "", &["1", "-1", "2", "1", "a", "a-1"]),
    ("3", "", &["1", "-1"]),
    ("(7,a,b)", "", &["1", "-1", "3", "1", "a", "b"]),
    ("(0,a)", "minpoly = a2+a+1;", &["1", "-1", "a", "a-2"]),
    ("(9,a)", "", &["1", "-1", "a", "a+1"]),
];

pub const ORDERS: [&str; 11] = [
    "dp",
    "lp",
    "Dp",
    "(c,dp)",
    "(C,lp)",
    "(dp,c)",
    "wp(1,2,3)",
    "Wp(3,1,2)",
    "(dp(2),lp)",
    "(a(1,0,2),dp)",
    "M(1,1,1,0,0,1,1,0,0)",
];

/// A small ideal or module, graded or not, and one time in five over a quotient ring.
pub struct Random {
    /// The declarations before the generators.
    pub ring: String,
    pub generators: String,
    pub rank: usize,
}

impl Random {
    /// The numbers of fields and of orders are coprime, so 99 seeds in a row give each pair once.
    pub fn new(seed: usize) -> Self {
        let (mut random, (field, minpoly, elements)) =
            (Problems::new(seed as u64), FIELDS[seed % FIELDS.len()]);
        let (rank, graded) = ([0, 0, 2, 3][random.below(4)], random.below(3) == 0);
        // With parameters, the peers need minutes for little more than this.
        let slack = if field.contains('a') { 1 } else { 2 };
        let top = match rank {
            0 => 2 + random.below(slack),
            2 => 1 + random.below(slack),
            _ => 1,
        };
        let terms = if rank == 0 { 3 } else { 2 };
        let entry = |random: &mut Problems| {
            random.polynomial(&["x", "y", "z"], elements, terms, [if graded { top } else { top / 2 }, top])
        };
        let mut ring = format!("ring r = {field},(x,y,z),{}; {minpoly}\n", ORDERS[seed % ORDERS.len()]);
        if random.below(5) == 0 {
            ring += &format!("qring q = std(ideal(x*y*z^2+{}));\n", entry(&mut random));
        }
        let count = if rank == 0 { 2 + random.below(3) } else { rank + 1 + random.below(slack) };
        Self { ring, generators: random.generators(rank, count, entry), rank }
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.ring, self.generators)
    }
}

/// The first 99 random problems, or the range of seeds that `C2Z_SEEDS` gives, such as `1000..2000`.
pub fn random() -> impl Iterator<Item = Random> {
    let range = std::env::var("C2Z_SEEDS").unwrap_or("0..99".to_owned());
    let (first, end) = range.split_once("..").unwrap();
    (first.parse().unwrap()..end.parse().unwrap()).map(Random::new)
}
