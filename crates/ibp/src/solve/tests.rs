//! What needs the solver's private parts: teams of threads, cancellation, and the final check.

use std::sync::{Barrier, Mutex};

use super::*;

/// Output k is (x + k)ᵏ / (y − k·x + 1).
fn program(offset: i64) -> Program {
    let mut builder = Builder::new(2);
    let (x, y) = (builder.input(0), builder.input(1));
    let output = |k: i64| {
        let (factor, shift) = (builder.integer(k), builder.integer(offset));
        let (above, below) = (builder.add(x, factor), builder.mul_sub(y, factor, x));
        let below = builder.add(below, shift);
        (0..k).fold(builder.invert(below), |product, _| builder.mul(product, above))
    };
    let outputs: Vec<_> = (0..40).map(output).collect();
    builder.finish(&outputs).unwrap()
}

fn texts(solution: &Solution) -> Vec<String> {
    let printer = solution.functions.printer(&["x", "y"]);
    let mut texts = vec![String::new(); 40];
    texts.iter_mut().enumerate().for_each(|(index, text)| printer.write(index, text));
    texts
}

struct Member<'a> {
    rank: usize,
    table: &'a Mutex<Vec<Option<Vec<u32>>>>,
    barrier: &'a Barrier,
}

impl Team for Member<'_> {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        3
    }

    fn gather(&self, message: Option<Vec<u32>>) -> Option<Vec<Vec<u32>>> {
        self.table.lock().unwrap()[self.rank] = message;
        self.barrier.wait();
        let messages = self.table.lock().unwrap().iter().cloned().collect();
        self.barrier.wait();
        messages
    }
}

fn in_team_of_three(work: impl FnOnce(&dyn Team)) {
    let (table, barrier) = (&Mutex::new(vec![None; 3]), &Barrier::new(3));
    std::thread::scope(|scope| {
        for rank in 1..3 {
            scope.spawn(move || cluster::serve(&Member { rank, table, barrier }).unwrap());
        }
        let leader = Member { rank: 0, table, barrier };
        work(&leader);
        leader.gather(None);
    });
}

#[test]
fn a_team_stops_together_and_goes_on_from_the_checkpoint() {
    let (program, folder) = (program(1), tempfile::tempdir().unwrap());
    let alone = solve(&program, &Settings::default()).unwrap();
    assert_eq!(texts(&alone)[2], "(-x^2-4*x-4)/(2*x-y-1)");
    let mut impatient = Settings::default();
    let cancellation = impatient.control.cancellation.clone();
    impatient.control.progress = Some(c2z_algebra::control::Listener(std::sync::Arc::new(move |progress| {
        if progress.stage.contains("prime") {
            cancellation.cancel();
        }
    })));
    let mut results = Vec::new();
    in_team_of_three(|team| {
        for settings in [impatient, Settings::default()] {
            let checkpoint = Checkpoint::open(folder.path(), "").unwrap();
            results.push(lead(team, &program, &Settings { checkpoint: Some(&checkpoint), ..settings }));
        }
    });
    assert_eq!(results[0].as_ref().err(), Some(&Error::Cancelled));
    let together = results[1].as_ref().unwrap();
    assert_eq!(texts(together), texts(&alone));
}

#[test]
fn a_second_attempt_shares_the_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let run = || {
        let checkpoint = Checkpoint::open(folder.path(), "").unwrap();
        let settings = Settings { checkpoint: Some(&checkpoint), ..Settings::default() };
        let found = [1, 2].map(|offset| texts(&solve(&program(offset), &settings).unwrap()).swap_remove(0));
        assert_eq!(found, ["(1)/(y+1)", "(1)/(y+2)"]);
        std::fs::read(folder.path().join("samples")).unwrap()
    };
    assert!(run() == run());
}

#[test]
fn the_final_check_tells_other_functions_apart() {
    let functions = solve(&program(1), &Settings::default()).unwrap().functions;
    assert!(matches!(
        check_functions(&program(2), &functions, &mut Random::new(0)),
        Err(Error::CheckFailed(_))
    ));
}

#[test]
fn a_program_survives_its_words() {
    assert_eq!(Program::from_words(&program(-7).words().collect::<Vec<_>>()), program(-7));
}
