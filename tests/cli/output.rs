//! `-o` changes the content of what it names, and nothing else.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use crate::program::{Run, feed};

const RESULT: &str = "ring R0 = 0, (z), dp;\nideal problem =\n  z;\n";

/// Runs a line of the shell in `folder`, in which `convert` writes [`RESULT`].
fn shell(folder: &Path, line: &str) -> Run {
    let script = format!("convert() {{ echo z | \"$0\" convert - --quiet \"$@\"; }}; {line}");
    feed(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_c2z")]).current_dir(folder), "")
}

#[test]
fn a_file_that_the_shell_has_opened_keeps_what_it_has() {
    for line in [
        "convert -o /dev/stdout >> log",
        "convert -o /dev/stderr 2>> log",
        "convert -o /dev/fd/3 3>> log",
        "convert -o /proc/self/fd/1 >> log",
        "ln -s /dev/stdout link; convert -o link >> log",
        "{ echo old; convert -o /dev/stdout; } > log",
        "convert -o /dev/stdout | cat >> log",
        "mkfifo pipe; cat pipe >> log & convert -o pipe; wait; test -p pipe",
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("log"), "old\n").unwrap();
        shell(folder.path(), line).done();
        assert_eq!(
            fs::read_to_string(folder.path().join("log")).unwrap(),
            format!("old\n{RESULT}"),
            "{line}"
        );
    }
}

#[test]
fn links_and_permissions_stay() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("inner")).unwrap();
    symlink("../new", path("inner/dangling")).unwrap();
    symlink("inner/dangling", path("chain")).unwrap();
    shell(folder.path(), "convert -o chain").done();
    assert!(path("chain").is_symlink() && path("inner/dangling").is_symlink());
    assert_eq!(fs::read_to_string(path("new")).unwrap(), RESULT);

    fs::set_permissions(path("new"), fs::Permissions::from_mode(0o640)).unwrap();
    shell(folder.path(), "convert -o new").done();
    assert_eq!(fs::metadata(path("new")).unwrap().mode() & 0o777, 0o640);

    fs::hard_link(path("new"), path("twin")).unwrap();
    for old in ["short".to_owned(), "long".repeat(100)] {
        fs::write(path("new"), old).unwrap();
        shell(folder.path(), "convert -o new").done();
        assert_eq!(fs::read_to_string(path("twin")).unwrap(), RESULT);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}

#[test]
fn what_cannot_be_written_without_loss_is_refused() {
    for line in [
        "\"$0\" convert - -o input < input",
        "ln input twin; \"$0\" convert input -o twin",
        "convert -o /dev/fd/3 3< input",
        "ln -s loop loop; convert -o loop",
        "ln -s nowhere/file link; convert -o link",
        "convert -o folder/",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let input = folder.path().join("input");
        fs::write(&input, "x, y").unwrap();
        assert_eq!(shell(folder.path(), line).status, 2, "{line}");
        assert_eq!(fs::read_to_string(input).unwrap(), "x, y");
    }
}
