//! `c2z::ibp` as it was released, item by item. This file only grows: if it stops compiling, so does a user's
//! program.

#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::path::{Path, PathBuf};

use c2z::field::{Rational, RationalFunctions};
use c2z::ibp::solve::{
    Builder, Checkpoint, Cluster, Functions, Printer, Program, Replay, Role, Settings, Solution, Value,
    join_cluster, solve,
};
use c2z::ibp::{
    Family, Integral, Kinematics, Method, Options, Project, SectorModule, System, Table, TableFormat,
};
use c2z::{Cancellation, Progress, Rationals, Result, Ring, Vector};

type Exact = RationalFunctions<Rationals>;

fn is_value<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_word<T: Copy + Default + Eq + Hash + Debug + Send + Sync>() {}
fn is_name<T: Ord + Hash + Display>() {}

#[allow(dead_code)]
fn descriptions() {
    let _: fn(String, Vec<i32>) -> Integral = Integral::new;
    let _: fn(&Integral) -> &str = Integral::family;
    let _: fn(&Integral) -> &[i32] = Integral::indices;
    let _: fn(Vec<String>) -> Kinematics = Kinematics::new;
    let _: fn() -> Kinematics = Kinematics::default;
    let _: fn(Kinematics, &str, &str) -> Kinematics = Kinematics::conservation;
    let _: fn(Kinematics, &str, u32) -> Kinematics = Kinematics::invariant;
    let _: fn(Kinematics, &str, &str, &str) -> Kinematics = Kinematics::rule;
    let _: fn(&str, Vec<String>) -> Family = Family::new;
    let _: fn(Family, &str, &str) -> Family = Family::propagator;
    let _: [fn(Family, u32) -> Family; 2] = [Family::top_sector, Family::zero_sector];
    let _: fn(Family, usize) -> Family = Family::cut;
}

#[allow(dead_code)]
fn options() {
    let _: [fn() -> Options; 2] = [Options::new, Options::default];
    let _: fn(Options, Method) -> Options = Options::identities;
    let _: fn(Options, bool) -> Options = Options::symmetries;
    let _: fn(Options, Vec<Integral>) -> Options = Options::masters;
    let _: fn(Options, &str, Rational) -> Options = Options::set;
    let _: [fn(Options, usize) -> Options; 2] = [Options::cross_check, Options::threads];
    let _: fn(Options, PathBuf) -> Options = Options::checkpoint;
    let _: fn(Options, u64) -> Options = Options::seed;
    let _: fn(Options, Cancellation) -> Options = Options::cancellation;
    let _: fn(Options, fn(&Progress)) -> Options = Options::on_progress;
}

#[allow(dead_code)]
fn projects(project: &Project) {
    let _: fn(&Kinematics, &[Family]) -> Result<Project> = Project::new;
    let _: fn(PathBuf) -> Result<Project> = Project::load;
    let _: fn(&str, &str) -> Result<Project> = Project::from_yaml;
    let _: &dyn ExactSizeIterator<Item = &str> = &project.families();
    let _: fn(&Project, PathBuf) -> Result<Vec<Integral>> = Project::load_integrals;
    let _: fn(&Project, &str) -> Result<Vec<Integral>> = Project::parse_integrals;
    let _: fn(&Project, &[Integral], &Options) -> Result<Table> = Project::reduce;
    let _: fn(&Project, &[Integral], &Options) -> Result<System> = Project::system;
    let _: fn(&Project, &[Integral], &Options) -> Result<Program> = Project::program;
    let _: fn(&Project, &Options) -> Result<Vec<Integral>> = Project::masters;
    let _: fn(&Project, &str, Option<u32>, &Options) -> Result<SectorModule> = Project::module;
}

#[allow(dead_code)]
fn results(table: &Table, system: System, module: SectorModule) {
    let _: fn(&Table) -> &[Integral] = Table::masters;
    let _: fn(&Table) -> &[String] = Table::symbols;
    let _: &dyn ExactSizeIterator<Item = (&Integral, Vec<(&Integral, String)>)> = &table.rules();
    let _: (usize, u64) = (table.equations(), table.samples());
    let _: fn(&Table, TableFormat, Vec<u8>) -> io::Result<()> = Table::write;
    let _: fn(&System, Vec<u8>) -> io::Result<()> = System::write;
    let _: Vec<Vec<(Integral, String)>> = system.equations;
    let _: (Ring<Exact>, Vec<Vector<Exact>>, Vec<String>) = (module.ring, module.generators, module.labels);
}

#[allow(dead_code)]
fn solver(solution: Solution, program: &Program) {
    let _: fn(&Program, &Settings<'_>) -> Result<Solution> = solve;
    let _: fn(Builder, &[Value]) -> Result<Program> = Builder::finish;
    let _: fn(&Path, &str) -> Result<Checkpoint> = Checkpoint::open;
    let _: (fn() -> Result<Role>, fn(Cluster) -> Role) = (join_cluster, Role::Leader);
    let _: (Replay<'_>, Printer<'_>) = (Replay::new(program), solution.functions.printer(&["d"]));
    let _: (Functions, u64) = (solution.functions, solution.samples);
}

#[test]
fn the_types_keep_their_traits_and_the_enums_their_numbers() {
    let _ = [
        is_value::<Integral>,
        is_value::<Kinematics>,
        is_value::<Family>,
        is_value::<Options>,
        is_value::<Project>,
    ];
    let _ = [is_value::<Table>, is_value::<System>, is_value::<SectorModule>];
    let _ = [is_word::<Method>, is_word::<TableFormat>, is_name::<Integral>];
    assert_eq!([Method::Auto, Method::Syzygy, Method::Plain].map(|method| method as u8), [0, 1, 2]);
    let formats = [TableFormat::Mathematica, TableFormat::Form, TableFormat::Latex, TableFormat::Json];
    assert_eq!(formats.map(|format| format as u8), [0, 1, 2, 3]);
    assert_eq!((Method::default(), TableFormat::default()), (Method::Auto, TableFormat::Mathematica));
}
