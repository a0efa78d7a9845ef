//! The libraries for Singular and Macaulay2, inside those systems.

use std::path::Path;
use std::process::Command;

use crate::program::feed;

/// What a system prints, in the folder of its binding and with this build of c2z on the path.
fn printed(folder: &str, words: &[&str], input: &str) -> String {
    let own = Path::new(env!("CARGO_BIN_EXE_c2z")).parent().unwrap().display();
    let mut command = Command::new("timeout");
    command.arg("300").args(words).env("PATH", format!("{own}:{}", std::env::var("PATH").unwrap()));
    let run = feed(command.current_dir(format!("{}/bindings/{folder}", env!("CARGO_MANIFEST_DIR"))), input);
    run.out + &run.err
}

#[test]
#[ignore = "needs Singular"]
fn singular_agrees_with_its_library() {
    let text = printed("singular", &["Singular", "-q", "--no-rc", "tests.sing"], "");
    assert!(text.contains("all agree") && !text.contains("   ? "), "{text}");
    for (ring, cause) in
        [("0,(x,y),ds", "global"), ("integer,(x,y),dp", "a field"), ("real,(x,y),dp", "exact")]
    {
        let script = format!("LIB \"c2z.lib\"; ring r = {ring}; c2zSyz(maxideal(1)); quit;");
        assert!(printed("singular", &["Singular", "-q", "--no-rc"], &script).contains(cause), "{ring}");
    }
    let weyl = "LIB \"c2z.lib\"; ring r = 0,(x,y),dp; def w = nc_algebra(1,1); setring w; c2zSyz(maxideal(1)); quit;";
    assert!(printed("singular", &["Singular", "-q", "--no-rc"], weyl).contains("commutative"));
}

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_agrees_with_its_package() {
    let text = printed("macaulay2", &["M2", "--script", "tests.m2"], "");
    assert!(text.contains("all agree"), "{text}");
}
