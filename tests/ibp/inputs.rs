//! Project files and lists as people write them, and the messages for those that are wrong.

use c2z::ibp::{Integral, Options, Project};

const KINEMATICS: &str = "kinematics:
  incoming_momenta: [p1, p2]
  outgoing_momenta: [p3]
  momentum_conservation: [p3, p1+p2]
  kinematic_invariants:
    - [s, 2]
    - [y, 2]
  scalarproduct_rules:
    - [[p1, p1], 0]
    - [[p2, p2], 0]
    - [[p3, p3], s]
  symbol_to_replace_by_one: s
";

const FAMILIES: &str = "integralfamilies:
  - name: tri
    loop_momenta: [n]
    top_level_sectors: [b101, 3]
    propagators:
      - [n, y]
      - [n+p1, y]
      - [n+p3, y]
";

/// The project with one piece of either file replaced.
fn edited(old: &str, new: &str) -> c2z::Result<Project> {
    assert!(KINEMATICS.contains(old) || FAMILIES.contains(old), "{old}");
    Project::from_yaml(&KINEMATICS.replacen(old, new, 1), &FAMILIES.replacen(old, new, 1))
}

#[test]
fn other_spellings_give_the_same_equations() {
    let equations = |project: Project| {
        project.system(&[Integral::new("tri", [2, -1, 1])], &Options::new()).unwrap().equations
    };
    let expected = equations(edited("", "").unwrap());
    for (old, new) in [
        ("[n+p3, y]", "[\"(n+p1+p2)^2-y\", 0]"),
        ("[n+p3, y]", "['n^2 + 2*n*p3', y - s]"),
        ("[n+p3, y]", "{bilinear: [[n+p3, n+p1+p2], y]}"),
        ("[n+p3, y]", "- -n - p3  # reversed\n        - y^2*y^(-1)"),
        ("[[p3, p3], s]", "[[p1, 2*p2], 1.0*s]\n    - [[p1-p2, p1-p2], -s]"),
        ("outgoing_momenta: [p3]", "outgoing_momenta: [p3, p1]"),
        ("[s, 2]", "[s, 7]"),
        (
            "[b101, 3]",
            "[\"5\", \"b11\"]\n    permutation: [3, 2, 1]\n    magic_relations: true\n    cut_propagators:",
        ),
        ("[n, y]\n      - [n+p1, y]", "[n, &mass y]\n      - [n+p1, *mass]"),
        ("integralfamilies:", "---\nintegralfamilies :"),
        ("    loop_momenta: [n]", "\t\tloop_momenta:\t[n]"),
        ("    loop_momenta: [n]", "\tloop_momenta: [n]"),
    ] {
        assert_eq!(equations(edited(old, new).unwrap()), expected, "{new}");
    }
}

#[test]
fn each_fault_is_named_with_its_file_and_line() {
    for (old, new, place, cause) in [
        ("n+p3, y", "p3, y", "integralfamilies.yaml:8", "holds no loop momentum"),
        ("n+p3, y", "n+p3, m2", "integralfamilies.yaml:8", "`m2`"),
        ("n+p3, y", "n+p3+s, y", "integralfamilies.yaml:8", "a momentum where a scalar must stand"),
        ("n+p3, y", "n+p3, d", "integralfamilies.yaml:8", "the dimension `d`"),
        ("[n+p3, y]", "[n+p3]", "integralfamilies.yaml:8", "expected `[momentum, squared mass]`"),
        ("[b101, 3]", "[8]", "integralfamilies.yaml:4", "sector 8 has lines beyond the 3"),
        (
            "top_level_sectors",
            "top_level_sector",
            "integralfamilies.yaml:4",
            "unknown key `top_level_sector`",
        ),
        ("top_level_sectors: [b101, 3]", "symbolic_ibp: [1]", "integralfamilies.yaml:4", "`symbolic_ibp`"),
        (
            "top_level_sectors: [b101, 3]",
            "cut_propagators: [0]",
            "integralfamilies.yaml:4",
            "cannot cut propagator 0",
        ),
        (
            "top_level_sectors: [b101, 3]",
            "magic_relations: 2",
            "integralfamilies.yaml:4",
            "`true` or `false`",
        ),
        ("[n]", "[p1]", "integralfamilies.yaml:3", "`p1` is declared twice"),
        ("    - [[p3, p3], s]\n", "", "kinematics.yaml:9", "no rule fixes the scalar product p1*p2"),
        (
            "[[p3, p3], s]",
            "[[p3, p3], s]\n    - [[p1, p2], s]",
            "kinematics.yaml:12",
            "contradicts those before it",
        ),
        ("[[p2, p2], 0]", "[[p2, q], 0]", "kinematics.yaml:10", "`q`"),
        ("[y, 2]", "[d, 0]", "kinematics.yaml:7", "reserved for the dimension"),
        ("[y, 2]", "[y, 2", "kinematics.yaml:", "not YAML"),
    ] {
        let message = edited(old, new).unwrap_err().to_string();
        assert!(message.starts_with(place) && message.contains(cause), "{new}: {message}");
    }
}

#[test]
fn lists_of_integrals() {
    let project = edited("", "").unwrap();
    let expected = [Integral::new("tri", [1, 1, 0]), Integral::new("tri", [2, -1, 1])];
    for list in [
        "tri[1,1,0]\n\ntri[2, -1, 1]  # 5\n",
        "# targets\n[1,1,0]\n[tri,2,-1,1]",
        "{tri[1, 1,\n 0], (* next *) tri[\n2, -\n1, +1]};",
        "- tri[1,1,0]\n- tri(2,-1,1)",
    ] {
        assert_eq!(project.parse_integrals(list).unwrap(), expected, "{list}");
    }
    for (list, message) in [
        ("tri[1,1,0]\ntri[1,1]", "integrals:2: tri[1,1] has 2 indices, but `tri` has 3 propagators"),
        ("\n\ntri[0,1,1]*s", "integrals:3: expected an integral, such as `family[1,1,0,-1]`, found `*`"),
        ("box[1,1,0]", "integrals:1: there is no family `box`; the project has tri"),
        ("tri[1,1.5,0]", "integrals:1: expected `,` or `]`, found `.`"),
        ("{tri[1,1,0],\n", "integrals:2: expected a closing `}`, but the file ends"),
        (
            "tri[4294967297,1,0]",
            "integrals:1: the index 4294967297 passes the limit of 60 on dots and on rank",
        ),
        ("tri[1,-1000,0]", "integrals:1: tri[1,-1000,0] passes the limit of 60 on dots and on rank"),
    ] {
        assert_eq!(project.parse_integrals(list).unwrap_err().to_string(), message);
    }
}
