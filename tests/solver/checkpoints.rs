//! Checkpoints that are torn, damaged or foreign.

use std::fs;
use std::path::Path;

use c2z::ibp::solve::{Builder, Checkpoint, Settings};
use c2z_field::Random;

use crate::programs::texts;

/// Solves for the powers of (x + shift) / (x·y + 1).
fn run(folder: &Path, shift: i64, seed: u64) -> c2z::Result<Vec<String>> {
    let mut b = Builder::new(2);
    let (x, y, shift, one) = (b.input(0), b.input(1), b.integer(shift), b.integer(1));
    let (above, below) = (b.add(x, shift), b.mul_add(one, x, y));
    let inverse = b.invert(below);
    let base = b.mul(above, inverse);
    let outputs: Vec<_> =
        std::iter::successors(Some(base), |power| Some(b.mul(*power, base))).take(8).collect();
    let (checkpoint, mut settings) = (Checkpoint::open(folder, &seed.to_string())?, Settings::default());
    (settings.checkpoint, settings.seed) = (Some(&checkpoint), seed);
    texts(&b.finish(&outputs).unwrap(), 8, &["x", "y"], &settings)
}

#[test]
fn a_log_that_is_cut_or_damaged_anywhere_is_completed() {
    let folder = tempfile::tempdir().unwrap();
    let (table, file) = (run(folder.path(), 1000, 0).unwrap(), folder.path().join("samples"));
    assert_eq!(table[1], "(x^2+2000*x+1000000)/((x*y+1)^2)");
    let (whole, mut random) = (fs::read(&file).unwrap(), Random::new(0));
    let places: Vec<_> = (0..30).map(|_| 20 + random.below(whole.len() as u64 - 20) as usize).collect();
    let cut =
        (0..36).chain(places.iter().copied()).chain([whole.len()]).map(|length| whole[..length].to_vec());
    let damaged = (20..32).chain(places.iter().copied()).map(|place| {
        let mut bytes = whole.clone();
        bytes[place] ^= 0x80;
        bytes
    });
    for bytes in cut.chain(damaged) {
        fs::write(&file, bytes).unwrap();
        assert_eq!(run(folder.path(), 1000, 0).unwrap(), table);
        assert!(fs::read(&file).unwrap() == whole);
    }
}

#[test]
fn a_foreign_log_is_refused_and_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path(), 5, 0).unwrap();
    let file = folder.path().join("samples");
    let whole = fs::read(&file).unwrap();
    let changed = |place: usize| [&whole[..place], &[whole[place] ^ 2], &whole[place + 1..]].concat();
    let first_record = 16 + 64 * 8;
    let cases = [
        (whole.clone(), 6, 0, "other input"),
        (whole.clone(), 5, 1, "other input"),
        (changed(8), 5, 0, "format version 0"),
        (changed(17), 5, 0, "damaged header"),
        (b"my notes".to_vec(), 5, 0, "not a checkpoint"),
        ([&whole[..20], &whole[20 + first_record..]].concat(), 5, 0, "samples of other input"),
    ];
    for (bytes, shift, seed, reason) in cases {
        fs::write(&file, &bytes).unwrap();
        let error = run(folder.path(), shift, seed).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
        assert!(fs::read(&file).unwrap() == bytes);
    }
}

#[test]
fn two_runs_cannot_share_a_log() {
    let folder = tempfile::tempdir().unwrap();
    let other = fs::File::create(folder.path().join("samples")).unwrap();
    other.lock().unwrap();
    assert!(run(folder.path(), 5, 0).unwrap_err().to_string().contains("another run"));
}
