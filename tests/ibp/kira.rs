//! Kira's jobs, in the sequences of calls that its callers make. The rules of the massless bubble are those of
//! G(a, b) ∝ Γ(d/2 − a) Γ(d/2 − b) Γ(a + b − d/2) / (Γ(a) Γ(b) Γ(d − a − b)).

use std::fs;
use std::process::Command;

use c2z::Rationals;
use tempfile::TempDir;

use crate::support::{Functions, parse};

const KINEMATICS: &str = "kinematics:\n incoming_momenta: [p]\n kinematic_invariants: [[s, 2], [m, 2]]\n scalarproduct_rules: [[[p, p], s]]\n";
const FAMILIES: &str = "integralfamilies:
 - {name: b, loop_momenta: [k], top_level_sectors: [3], propagators: [[k, 0], [k+p, 0]]}
 - {name: f, loop_momenta: [k, l], top_level_sectors: [7], propagators: [[k, m], [l, m], [k+l+p, m], [k+p, 0], [l+p, 0]]}\n";
const BUBBLE: &str = "reduce: [{topologies: [b], sectors: [3], r: 4, s: 1}]";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.0.path().join("config")).unwrap();
        folder.write("config/kinematics.yaml", KINEMATICS);
        folder.write("config/integralfamilies.yaml", FAMILIES);
        folder.write("list", "b[2, 1]\n\n# a comment\nb[1,1]\nb[1,0]\n");
        folder
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_else(|_| panic!("{name} is missing"))
    }

    /// The message of a fault. Each of `jobs` has its own line, from the second on.
    fn attempt(&self, jobs: &[&str], flags: &str) -> Result<(), String> {
        self.write("jobs.yaml", format!("jobs:\n - {}\n", jobs.join("\n - ")));
        let mut command = Command::new(env!("CARGO_BIN_EXE_c2z"));
        let output = command
            .current_dir(&self.0)
            .args(["kira", "jobs.yaml"])
            .args(flags.split_whitespace())
            .output()
            .unwrap();
        match output.status.code() {
            Some(0) => Ok(()),
            Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
            _ => panic!("{output:?}"),
        }
    }

    #[track_caller]
    fn run(&self, jobs: &[&str], flags: &str) {
        self.attempt(jobs, flags).unwrap();
    }

    fn masters(&self, name: &str) -> Vec<String> {
        self.read(name).lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
    }

    #[track_caller]
    fn assert_rule(&self, file: &str, target: &str, terms: &[(&str, &str)]) {
        let (text, field) = (self.read(file), Functions::new(Rationals, ["d", "s", "m"]));
        let rule = text.split_once(&format!("{target} -> \n")).unwrap_or_else(|| panic!("{text}")).1;
        let found = rule.lines().map_while(|line| line.strip_prefix(" + ")?.split_once('*'));
        let exact = |(master, value): (&str, &str)| (master.to_owned(), parse(&field, value));
        assert!(found.map(exact).eq(terms.iter().copied().map(exact)), "{text}");
    }
}

fn reduce(keys: &str) -> String {
    format!("reduce_sectors: {{{BUBBLE}, {keys}}}")
}

const SELECT: &str = "select_integrals: {select_mandatory_list: [[b, list]]}";
const EXPORT: &str = "kira2math: {target: [[b, list]]}";
const TABLE: &str = "results/b/kira_list.m";

#[test]
fn as_amflow_calls() {
    let (folder, flags) = (Folder::new(), "-p4 -sm=3/7 -sd=1999/500");
    let job = |keys| {
        format!(
            "reduce_sectors: {{reduce: [{{topologies: [f], sectors: [7], r: 5, s: 2}}], preferred_masters: preferred, integral_ordering: 5, {keys}}}"
        )
    };
    folder.write("preferred", "f[1, 1, 2, 0, 0]\n\n");
    folder.run(&[&job("run_initiate: masters")], flags);
    // The equal-mass sunrise has two masters, and the product of tadpoles.
    let basis = folder.masters("results/f/masters");
    assert_eq!((basis.len(), &basis[0][..]), (3, "f[1,1,2,0,0]"));
    for targets in ["f[2,1,0,0,0]", "f[0,2,2,-1,0]\nf[3,1,1,0,-2]"] {
        _ = fs::remove_dir_all(folder.0.path().join("tmp"));
        folder.write("target", targets);
        let keys = "select_integrals: {select_mandatory_list: [[f, target]]}, run_initiate: true, run_triangular: true, run_back_substitution: true";
        folder.run(&[&job(keys), "kira2math: {target: [[f, target]]}"], flags);
        let needed = folder.masters("results/f/masters");
        assert!(!needed.is_empty() && needed.iter().all(|master| basis.contains(master)));
        if needed.len() == 1 {
            folder.assert_rule("results/f/kira_target.m", targets, &[(&needed[0], "(1999/500-2)/(2*3/7)")]);
        }
    }
}

#[test]
fn as_feynhelpers_calls() {
    let folder = Folder::new();
    let job = reduce("select_integrals: {select_mandatory_list: [list]}, integral_ordering: 2")
        + "\n   run_initiate: true";
    folder.run(&[&job, EXPORT], "");
    assert!(folder.read(TABLE).starts_with("{\nb[1,0] -> \n + 0\n,\nb[2,1] -> \n"));
    folder.assert_rule(TABLE, "b[2,1]", &[("b[1,1]", "(3-d)/s")]);
}

#[test]
fn as_alibrary_calls() {
    let folder = Folder::new();
    folder.write("config/kinematics.yaml", format!("{KINEMATICS} symbol_to_replace_by_one: s\n"));
    folder.run(&[&reduce(&format!("{SELECT}, integral_ordering: 8")), EXPORT], "--parallel=2 --bunch_size=8");
    folder.assert_rule(TABLE, "b[2,1]", &[("b[1,1]", "3-d")]);
    folder.run(&["kira2math: {target: [[b, list]], reconstruct_mass: true}"], "");
    folder.assert_rule(TABLE, "b[2,1]", &[("b[1,1]", "(3-d)/s")]);

    folder.write("amplitude.kira", "amp[1]*(-1)\nb[2,1]*(s)\nb[1,1]*(2)\nb[1,0]*(d)\n");
    folder.write("amplitudes", "amp[1]\n");
    let system = "reduce_user_defined_system: {input_system: {files: [input_kira/b, amplitude.kira], otf: true}, select_integrals: {select_mandatory_list: [[amp, amplitudes]]}}";
    folder.run(
        &[
            "kira2math: {target: [[amp, amplitudes]]}",
            system,
            &reduce(&format!("{SELECT}, run_initiate: input")),
        ],
        "",
    );
    folder.assert_rule("results/amp/kira_amplitudes.m", "amp[1]", &[("b[1,1]", "5-d")]);
}

#[test]
fn generated_input_serves_a_later_job() {
    let folder = Folder::new();
    folder.run(&[&reduce("generate_input: {level: 0}, weight_notation: false")], "");
    let system = format!("reduce_user_defined_system: {{input_system: {{files: input_kira/b}}, {SELECT}}}");
    folder.run(&[&system, EXPORT], "");
    folder.assert_rule(TABLE, "b[2,1]", &[("b[1,1]", "(3-d)/s")]);
}

#[cfg(unix)]
#[test]
fn as_loops_calls() {
    let folder = Folder::new();
    let link = folder.0.path().join("kira");
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_c2z"), &link).unwrap();
    let version = String::from_utf8(Command::new(link).arg("--version").output().unwrap().stdout).unwrap();
    assert!(version.starts_with("Kira version: 3.1\n") && version.contains("c2z"));
    folder.write("list", "b[1,1]");
    folder.run(&[&reduce(SELECT), EXPORT], "--parallel=4");
    assert_eq!([folder.read(TABLE), folder.read("results/b/masters.final")], ["{\n}\n", "b[1,1] # 3\n"]);
}

#[test]
fn exports_in_a_later_run_and_another_folder() {
    let folder = Folder::new();
    folder.write("preferred", "b[2,1]*s\n");
    folder.run(&[&reduce("preferred_masters: preferred, alt_dir: other, check_masters: true")], "-s d=5");
    folder.write("preferred", "");
    let export = |job| {
        format!(
            "{job}: {{target: [[b, list], {{topologies: [b], r: 2, s: 0}}, [b, 3, 1, 0]], alt_dir: other}}"
        )
    };
    folder.run(
        &["kira2math", "kira2form", "kira2formfill", "kira2file"].map(export).each_ref().map(String::as_str),
        "",
    );
    folder.assert_rule("other/results/b/kira_b.m", "b[1,1]", &[("BASISLC[1]", "-1/2")]);
    folder.assert_rule("other/results/b/kira_3_1_0.m", "b[1,2]", &[("BASISLC[1]", "1/s")]);
    assert_eq!(folder.read("other/results/b/masters"), "BASISLC[1] # 1\n");
    assert!(
        folder
            .read("other/results/b/kira_list.inc")
            .contains("id b(2,1) = \n + BASISLC(1)*(num(1)*den(s))\n;")
    );
    assert!(folder.read("other/results/b/kira_list.h").starts_with("Fill b(1,0) = \n + 0\n;"));
    assert!(
        folder.read("other/results/b/kira_list.kira").starts_with("b[1,0]*(-1)\n\nb[2,1]*(-1)\nBASISLC[1]*(")
    );

    assert!(folder.attempt(&[EXPORT], "").unwrap_err().contains("no job has reduced `b`"));
    folder.write("config/kinematics.yaml", format!("# A remark changes nothing.\n\n{KINEMATICS}"));
    folder.run(&[&export("kira2math")], "");
    folder.write("config/kinematics.yaml", KINEMATICS.replace("p], s]", "p], 2*s]"));
    assert!(folder.attempt(&[&export("kira2math")], "").unwrap_err().contains("`config` has changed"));
}

/// A file of format 1, with a rule that no reduction would give.
#[test]
fn the_store_of_format_1_is_read() {
    let folder = Folder::new();
    folder.run(&[&reduce(SELECT)], "");
    let source = |text| serde_json::json!({"name": "", "text": text});
    let mut stored = serde_json::json!({
        "format_version": 1,
        "recipe": {"origin": {"Identities": {"tops": ["b[1,1]"]}}, "configuration": [source(KINEMATICS), source(FAMILIES)],
            "values": [], "keeps_unit": false, "ordering": 1, "preferred": source(""), "relations": source("")},
        "rules": {"b[2,1]": [["b[1,1]", {"numerator": "d", "scale": "7", "factors": [["s", -2]]}]]},
    });
    folder.write("results/b/c2z.json", stored.to_string());
    folder.run(&[EXPORT], "");
    folder.assert_rule(TABLE, "b[2,1]", &[("b[1,1]", "d/(7*s^2)")]);
    stored["format_version"] = 2.into();
    folder.write("results/b/c2z.json", stored.to_string());
    assert!(folder.attempt(&[EXPORT], "").unwrap_err().contains("format 2"));
}

#[test]
fn relations_orderings_and_points() {
    let folder = Folder::new();
    folder.write("relation", "f[1,1,1,0,0]*(1)\nf[1,1,0,0,0]*(-1/m)\n");
    let masters = |keys: &str| {
        folder.run(&[&format!("reduce_sectors: {{reduce: [{{topologies: [f], r: 5, s: 2}}], {keys}}}")], "");
        folder.masters("results/f/masters")
    };
    for ordering in 1..=8 {
        let found = masters(&format!("integral_ordering: {ordering}"));
        assert_eq!(
            (found.len(), found[2].contains('2') && !found[2].contains('-')),
            (3, ordering % 4 != 1),
            "{found:?}"
        );
    }
    assert_eq!(masters("extra_relations: relation").len(), 2);

    folder.write("points", "prime 101\nd s m\n5 2 1\n6 1 1\n");
    folder.run(
        &[&reduce(&format!("{SELECT}, numerical_points: {{file: points, points_per_output_file: 1}}"))],
        "",
    );
    assert!(folder.read("results/b/points_101_0.m").starts_with("{101,\n{{5, 2, 1},\n{\nb[1,0]"));
    folder.assert_rule("results/b/points_101_1.m", "b[2,1]", &[("b[1,1]", "98")]);
}

#[test]
fn a_generated_system_keeps_the_meaning_of_combinations_and_relations() {
    let folder = Folder::new();
    folder.write("preferred", "b[2,1]*(eps*s)\n");
    // It is the identity that holds anyway, so a misreading would make the bubble zero.
    folder.write("relation", "b[2,1]*(s)\nb[1,1]*(1-2*eps)\n");
    let keys = format!("{SELECT}, preferred_masters: preferred, extra_relations: relation");
    let system = format!("reduce_user_defined_system: {{input_system: {{files: input_kira/b}}, {keys}}}");
    for (flags, coefficient) in
        [("", "2/(s*(4-d))"), ("-s s=3", "2/(3*(4-d))"), ("-s s=4*m", "1/(2*m*(4-d))")]
    {
        folder.run(&[&reduce(&format!("run_initiate: input, {keys}"))], flags);
        folder.run(&[&system, EXPORT], flags);
        folder.assert_rule(TABLE, "b[2,1]", &[("BASISLC[1]", coefficient)]);
    }
    folder.write("preferred", "b[1,1]*(s)\n");
    assert!(
        folder.attempt(&[&system], "-s s=4*m").unwrap_err().contains("preferred:1: the system has another")
    );
}

#[test]
fn values_for_a_system() {
    let folder = Folder(tempfile::tempdir().unwrap());
    folder.write("system.kira", "a[2]*(1)\na[1]*(-d/(s-1))\n");
    folder.write("list", "a[2]\n");
    let jobs = ["reduce_user_defined_system: {input_system: .}", "kira2math: {target: [[a, list]]}"];
    folder.run(&jobs, "-s s=2*m");
    folder.assert_rule("results/a/kira_list.m", "a[2]", &[("a[1]", "d/(2*m-1)")]);
    assert!(
        folder.attempt(&jobs, "-s s=1").unwrap_err().contains("system.kira:2: this coefficient has a pole")
    );
    folder.run(&jobs, "-s s=4*m -s m=1 -s m=2/2");
    folder.assert_rule("results/a/kira_list.m", "a[2]", &[("a[1]", "d/3")]);
    folder.run(&jobs, "-s s=eps -s d=6");
    folder.assert_rule("results/a/kira_list.m", "a[2]", &[("a[1]", "-3")]);
    assert!(folder.attempt(&jobs, "-s s=2 -s s=3").unwrap_err().contains("both 2 and 3"));
    assert!(folder.attempt(&jobs, "-s s=m -s m=s").unwrap_err().contains("depend on each other"));
    folder.write("points", "prime 101\nd s\n5 2\n");
    let at_points = "reduce_user_defined_system: {input_system: ., numerical_points: {file: points}}";
    assert!(folder.attempt(&[at_points], "-s s=3").unwrap_err().contains("both 3 and 2"));
}

#[test]
fn the_system_of_a_completed_family_is_read_back() {
    let folder = Folder::new();
    let family = "{name: b, loop_momenta: [k, l], propagators: [[k, 0], [l, 0], [k+l+p, 0]]}";
    folder.write("config/integralfamilies.yaml", format!("integralfamilies: [{family}]"));
    folder.write("list", "b[2,1,1]\nb[1,1,1,-1,0]\n");
    let range = "reduce: [{topologies: [b], sectors: [7], r: 4, s: 1}]";
    folder.run(&[&format!("reduce_sectors: {{{range}, {SELECT}, run_initiate: input}}")], "");
    let system = format!("reduce_user_defined_system: {{input_system: input_kira/b, {SELECT}}}");
    folder.run(&[&system, EXPORT], "");
    folder.assert_rule(TABLE, "b[2,1,1]", &[("b[1,1,1]", "(3*d-8)*(3-d)/((d-4)*s)")]);
}

#[test]
fn a_compressed_system_of_weights() {
    let folder = Folder(tempfile::tempdir().unwrap());
    let text = b"30*(1)\n20*(-s)\n\n20*(d-4)\n7*(-1)\n7*(-m)\n\n30*(2)\n20*(-2*s)\n";
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut packed, text).unwrap();
    folder.write("system.kira.gz", packed.finish().unwrap());
    folder.write("list", "30\n");
    folder.run(&["reduce_user_defined_system: {input_system: ., select_integrals: {select_mandatory_list: [[list]]}}", "kira2math: {target: [[list]]}"], "");
    folder.assert_rule(
        "results/Tuserweight/kira_list.m",
        "Tuserweight[30]",
        &[("Tuserweight[7]", "s*(1+m)/(d-4)")],
    );
}

#[test]
fn a_fault_is_named_and_leaves_earlier_results() {
    let folder = Folder::new();
    folder.run(&[&reduce(SELECT), EXPORT], "");
    let before = [TABLE, "results/b/masters"].map(|name| folder.read(name));
    folder.write("preferred", "b[2,1]");
    for (keys, words) in [
        ("set_zero_sectors: [1]", "`set_zero_sectors` would change"),
        ("run_initate: true", "unknown key `run_initate`"),
        ("integral_ordering: 9", "`integral_ordering`"),
        ("preferred_masters: missing", "`preferred_masters`: cannot read missing"),
        ("check_masters: true", "b[1,1] is needed"),
    ] {
        let error = folder
            .attempt(&[&reduce("preferred_masters: preferred"), &reduce(keys), EXPORT], "")
            .unwrap_err();
        assert!(error.contains("jobs.yaml:3:") && error.contains(words), "{error}");
    }
    assert!(folder.attempt(&[EXPORT], "--trim").unwrap_err().contains("--trim"));
    assert_eq!(before, [TABLE, "results/b/masters"].map(|name| folder.read(name)));
}
