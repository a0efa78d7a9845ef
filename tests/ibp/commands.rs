//! The four commands, as processes.

use std::fs;
use std::process::{Command, Output};

use tempfile::TempDir;

/// A massless bubble whose names Mathematica and FORM would misread, saved as Windows saves.
fn bubble() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let kinematics = "kinematics:\n  incoming_momenta: [p]\n  kinematic_invariants: [[E, 2]]\n  scalarproduct_rules: [[[p, p], E]]\n";
    let families = "integralfamilies:\n  - {name: b_1, loop_momenta: [k], propagators: [[k, 0], [k+p, 0]]}\n";
    for (name, text) in [
        ("kinematics.yaml", kinematics),
        ("integralfamilies.yaml", families),
        ("targets", "[2,1]\n[1,1]\n[1,−1]"),
    ] {
        let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        fs::write(
            folder.path().join(name),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        )
        .unwrap();
    }
    folder
}

fn run(folder: &TempDir, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_c2z"))
        .current_dir(folder)
        .arg("ibp")
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

fn stdout(folder: &TempDir, arguments: &str) -> String {
    let output = run(folder, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The bubble with a dot is (3 − d)/s times the plain one.
#[test]
fn tables_in_each_format() {
    let folder = bubble();
    let table = |format: &str| stdout(&folder, &format!("reduce . --targets targets --format {format}"));
    assert_eq!(table("mathematica"), "{\nb1[2,1] ->\n + b1[1,1]*((-d+3)/(Ev))\n,\nb1[1,-1] ->\n + 0\n}\n");
    assert_eq!(table("form"), "id b1(2,1) =\n + b1(1,1)*(num(-d+3)*den(E))\n;\n\nid b1(1,-1) =\n + 0\n;\n");
    assert!(table("latex").contains(r"b_{1}(2,1) ={}& \frac{-d+3}{E}\,b_{1}(1,1)"));
    let json: serde_json::Value = serde_json::from_str(&table("json")).unwrap();
    let keys: Vec<_> = json.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["format_version", "masters", "rules", "equations", "samples", "seconds"]);
    assert_eq!(json["rules"]["b_1[2,1]"]["b_1[1,1]"], "(-d+3)/(E)");
    assert_eq!(json["rules"]["b_1[1,1]"]["b_1[1,1]"], "1");
    assert_eq!(json["rules"]["b_1[1,-1]"], serde_json::json!({}));
    assert!(
        String::from_utf8_lossy(&run(&folder, "reduce . --targets targets").stderr).contains("`E` to `Ev`")
    );
}

#[test]
fn a_table_and_the_list_of_masters_spell_a_family_alike() {
    let folder = bubble();
    for (flags, master) in
        [("", "b_1[1,1]"), (" --format mathematica", "b1[1,1]"), (" --format form", "b1(1,1)")]
    {
        assert_eq!(stdout(&folder, &format!("masters .{flags}")).trim(), master);
        assert!(
            stdout(&folder, &format!("reduce . --targets targets{flags}"))
                .contains(&format!(" + {master}*("))
        );
    }
}

#[test]
fn masters_systems_and_syzygies() {
    let folder = bubble();
    assert_eq!(stdout(&folder, "masters ."), "b_1[1,1]\n");
    let system = stdout(&folder, "system . --targets targets --no-symmetries --set E=-1/2");
    let is_term = |line: &str| line.starts_with("b_1[") && line.contains("]*(") && line.ends_with(')');
    assert!(system.split_terminator("\n\n").flat_map(str::lines).all(is_term), "{system}");
    assert!(
        system.contains("b_1[2,1]") && system.contains("b_1[1,1]") && system.ends_with(")\n\n"),
        "{system}"
    );
    // Four generators in rank 2, with a cokernel of finite length, leave a free module of rank 2.
    let json: serde_json::Value =
        serde_json::from_str(&stdout(&folder, "syzygies . --sector 3 --format json")).unwrap();
    assert_eq!(json["count"], 2);
}

#[test]
fn bad_usage_has_status_2_and_no_table() {
    let folder = bubble();
    for arguments in [
        "masters missing",
        "masters . --set x=1",
        "masters . --set E=1/0",
        "masters . --set E=1 --set E=2",
        "masters . --format singular",
        "reduce . --targets targets --set E=0",
        "reduce . --targets kinematics.yaml",
        "syzygies . --sector 4",
    ] {
        let output = run(&folder, arguments);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
    }
}

#[test]
fn the_table_overwrites_no_input() {
    let folder = bubble();
    stdout(&folder, "reduce . --targets targets --checkpoint log");
    for file in ["kinematics.yaml", "integralfamilies.yaml", "targets", "log/samples"] {
        let before = fs::read(folder.path().join(file)).unwrap();
        let output = run(&folder, &format!("reduce . --targets targets --checkpoint log -o {file}"));
        assert_eq!(output.status.code(), Some(2), "{file}");
        assert_eq!(fs::read(folder.path().join(file)).unwrap(), before, "{file}");
    }
}
