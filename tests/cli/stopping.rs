//! Limits, signals and failing outputs end a run cleanly, and lose nothing.

use std::fs::{self, File};
use std::io::Read;
use std::process::{Command, Stdio};

use crate::program::{c2z, feed, run};

/// The cyclic 10-roots, which are far out of reach.
fn endless() -> String {
    let product = |start: usize, length: usize| {
        (start..start + length).map(|i| format!("x{}", i % 10)).collect::<Vec<_>>().join("*")
    };
    let sums =
        (1..10).map(|length| (0..10).map(|start| product(start, length)).collect::<Vec<_>>().join("+"));
    sums.chain([product(0, 10) + "-1"]).collect::<Vec<_>>().join(",")
}

#[test]
fn a_limit_says_how_far_the_run_got_and_keeps_the_old_file() {
    for limit in [["--timeout", "0.2"], ["--max-memory", "16M"]] {
        let folder = tempfile::tempdir().unwrap();
        let output = folder.path().join("result");
        fs::write(&output, "old").unwrap();
        let stopped = feed(c2z().args(["syz", "-", "-o"]).arg(&output).args(limit), endless());
        assert!(
            stopped.status == 3 && stopped.err.contains(limit[0]) && stopped.err.contains("as far as"),
            "{stopped:?}"
        );
        assert_eq!(fs::read_to_string(&output).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn ctrl_c_gives_status_130() {
    let mut child = c2z().args(["syz", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The note shows that the program has started, and so catches the signal.
    let text = format!("ring r = 32003,(x0..x9),dp; ideal i = {}; i;", endless());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), text.as_bytes()).unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0; 5]).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&output.stderr).contains("interrupted"));
}

#[test]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_none() {
    let full = c2z()
        .args(["convert", "examples/inputs/cubic.sing"])
        .stdout(File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(full.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&full.stderr).contains("cannot write"));

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut closed = c2z();
    closed.args(["convert", "examples/inputs/cubic.sing"]).stdout(writer.try_clone().unwrap()).stderr(writer);
    assert_eq!(closed.status().unwrap().code(), Some(0));
}

#[test]
fn the_output_file_is_replaced_whole_and_never_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "x, y").unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    assert_eq!(feed(c2z().arg("convert").arg(&file).arg("-o").arg(&link), "").status, 2);
    assert_eq!(feed(c2z().args(["convert", "-", "-o"]).arg(&link), "x +").status, 2);
    assert_eq!(fs::read_to_string(&file).unwrap(), "x, y");
    assert_eq!(feed(c2z().args(["convert", "-", "-o"]).arg(&link), "z").done(), "");
    assert_eq!(fs::read_to_string(&file).unwrap(), run("convert -", "z").out);
    assert!(link.is_symlink());
}
