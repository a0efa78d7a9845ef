//! Whole runs of the program: killed, on several threads, on every kernel, and on several ranks.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use c2z::field::Kernel;
use c2z_field::Random;
use tempfile::TempDir;

#[cfg(feature = "mpi")]
include!("mpirun.rs");

const FAMILY: &str = r#"integralfamilies:
  - name: "box"
    loop_momenta: [l]
    top_level_sectors: [15]
    propagators:
      - ["l", "m2"]
      - ["l+p1", "m2"]
      - ["l+p1+p2", "m2"]
      - ["l-p3", "m2"]
"#;

const KINEMATICS: &str = r#"kinematics:
  incoming_momenta: [p1, p2, p3]
  outgoing_momenta: []
  kinematic_invariants: [[s, 2], [t, 2], [m2, 2]]
  scalarproduct_rules:
    - [[p1, p1], "0"]
    - [[p2, p2], "0"]
    - [[p3, p3], "0"]
    - [[p1, p2], "s/2"]
    - [[p2, p3], "t/2"]
    - [[p1, p3], "-s/2-t/2"]
"#;

/// A massive box with enough dots to need a few hundred batches.
struct Project(TempDir);

impl Project {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let target = |n: u32| format!("box[{},{},{},{}]\n", 1 + n % 3, 1 + n / 3 % 3, n / 9 % 3, n / 27);
        fs::create_dir(folder.path().join("config")).unwrap();
        fs::write(folder.path().join("config/integralfamilies.yaml"), FAMILY).unwrap();
        fs::write(folder.path().join("config/kinematics.yaml"), KINEMATICS).unwrap();
        fs::write(folder.path().join("targets"), (0..81).map(target).collect::<String>()).unwrap();
        Self(folder)
    }

    fn command(&self, launcher: &str, options: &str) -> Command {
        let mut words = launcher.split_whitespace().chain([env!("CARGO_BIN_EXE_c2z")]);
        let mut command = Command::new(words.next().unwrap());
        command.args(words).args(["ibp", "reduce", ".", "--targets", "targets", "--quiet"]);
        command.args(options.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn logged(&self) -> u64 {
        fs::metadata(self.0.path().join("log/samples")).map_or(0, |file| file.len())
    }

    /// Starts a run with a checkpoint, and kills it once that has so many bytes. Tells whether it was in time.
    fn kill_at(&self, bytes: u64, threads: u64) -> bool {
        let mut command = self.command("", &format!("--checkpoint log --threads {threads}"));
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while self.logged() < bytes && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_micros(100));
        }
        child.kill().unwrap();
        !child.wait().unwrap().success()
    }
}

fn table(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let table = String::from_utf8(output.stdout).unwrap();
    // Three of the 81 targets are masters: the box, and the triangles without line 4 and without line 3.
    assert_eq!(table.matches("->").count(), 78);
    table
}

#[test]
fn a_run_that_is_killed_again_and_again_ends_with_the_same_table() {
    let project = Project::new();
    let expected = table(&mut project.command("", "--checkpoint log"));
    let (size, mut random, mut kills) = (project.logged(), Random::new(0), 0);
    for _ in 0..3 {
        fs::remove_dir_all(project.0.path().join("log")).unwrap();
        for third in 0..3 {
            kills +=
                usize::from(project.kill_at((third * size + random.below(size)) / 3, 1 + random.below(3)));
        }
        assert!(table(&mut project.command("", "--checkpoint log")) == expected);
        assert_eq!(project.logged(), size);
    }
    assert!(kills > 0);
}

#[test]
fn the_learning_goes_on_from_a_torn_file_and_refuses_other_propagators() {
    let project = Project::new();
    let run = || project.command("", "--checkpoint log --identities syzygy");
    let (expected, file) = (table(&mut run()), project.0.path().join("log/equations"));
    let (whole, samples) = (fs::read(&file).unwrap(), project.logged());
    for length in [whole.len(), whole.len() - 1, whole.len() / 2, 5] {
        fs::write(&file, &whole[..length]).unwrap();
        assert!(table(&mut run()) == expected);
        assert_eq!((fs::read(&file).unwrap().len(), project.logged()), (whole.len(), samples));
    }
    fs::write(project.0.path().join("config/integralfamilies.yaml"), FAMILY.replacen("m2", "2*m2", 1))
        .unwrap();
    let refused = run().output().unwrap();
    assert!(String::from_utf8_lossy(&refused.stderr).contains("other input"));
    assert_eq!(fs::read(&file).unwrap().len(), whole.len());
}

/// The stored file is never written again: a change that fails here needs a new version and a migration.
#[test]
fn a_stored_checkpoint_of_version_1_is_read_whole() {
    assert_resumes_from(&[("samples", include_bytes!("stored/checkpoint-1"))]);
}

/// Like the one above, these files are never written again.
#[test]
fn a_stored_checkpoint_of_version_2_is_read_whole() {
    let stored: [(&str, &[u8]); 2] = [
        ("samples", include_bytes!("stored/checkpoint-2/samples")),
        ("equations", include_bytes!("stored/checkpoint-2/equations")),
    ];
    assert_resumes_from(&stored);
}

/// The paper's table comes out as without a checkpoint, and these files have all that it takes.
fn assert_resumes_from(stored: &[(&str, &[u8])]) {
    let log = tempfile::tempdir().unwrap();
    stored.iter().for_each(|(name, bytes)| fs::write(log.path().join(name), bytes).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_c2z"));
    command.args(["ibp", "reduce", ".", "--targets", "targets"]);
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/families/paper"));
    let fresh = command.output().unwrap();
    let resumed = command.arg("--checkpoint").arg(log.path()).output().unwrap();
    assert!(resumed.status.success(), "{}", String::from_utf8_lossy(&resumed.stderr));
    assert_eq!(resumed.stdout, fresh.stdout);
    for (name, bytes) in stored {
        assert!(fs::read(log.path().join(name)).unwrap() == *bytes, "`{name}` has changed");
    }
}

#[test]
fn the_table_is_the_same_on_any_threads_and_kernel() {
    let project = Project::new();
    let expected = table(&mut project.command("", "--threads 1"));
    for (threads, kernel) in [2, 3, 7].into_iter().zip(Kernel::available()) {
        let mut command = project.command("", &format!("--threads {threads}"));
        assert!(table(command.env("C2Z_KERNEL", kernel.name())) == expected);
    }
}

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_says_so_under_mpirun() {
    let output = Project::new().command("", "").env("OMPI_COMM_WORLD_SIZE", "2").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--features mpi"));
}

#[cfg(feature = "mpi")]
#[test]
#[ignore = "needs Open MPI's mpirun"]
fn two_ranks_give_the_same_table_and_go_on_from_one() {
    let project = Project::new();
    let expected = table(&mut project.command("", "--checkpoint log"));
    let size = project.logged();
    fs::remove_dir_all(project.0.path().join("log")).unwrap();
    assert!(table(&mut project.command(MPIRUN, "--threads 1")) == expected);
    project.kill_at(size / 2, 1);
    assert!(table(&mut project.command(MPIRUN, "--threads 1 --checkpoint log")) == expected);
    assert_eq!(project.logged(), size);
    let refused = project.command(MPIRUN, "--checkpoint log --seed 99").output().unwrap();
    assert_eq!(refused.status.code(), Some(2));
}
