//! What the polynomial commands share: their input and its flags, and the way from a file to a field and back.

use std::path::{Path, PathBuf};

use c2z_script::{Document, FieldSpec, Generators, OrderSpec, OverField, ReadOptions, text};

use super::degrees::Degrees;
use super::failure::{Failure, Outcome, Source};
use super::report::Report;
use super::resolutions::Hilbert;
use super::session::Session;
use crate::{Error, Field, Problem, RunTimeRing, Vector};

#[derive(Debug, clap::Args)]
pub(super) struct Input {
    /// The generators: Singular, Macaulay2, Mathematica, SymPy, msolve or a plain list; `-` is standard input
    file: PathBuf,
    /// Take this ideal, module or matrix of the file [default: the argument of its last `syz`, or else the last]
    #[arg(long, help_heading = "Input")]
    name: Option<String>,
    /// Override the field: QQ, 32003, 'QQ(a,b)', 'GF(9)', 'QQ[a]/(a^2+1)'
    #[arg(long, help_heading = "Input")]
    field: Option<String>,
    /// Override the variables: x,y,z or 'x(1..4)'
    #[arg(long, value_name = "NAMES", help_heading = "Input")]
    vars: Option<String>,
    /// Override the monomial order: grevlex, grlex, lex, or as in Singular, such as '(c,dp(2),lp)'
    #[arg(long, help_heading = "Input")]
    order: Option<String>,
}

/// A command that works on one problem, over any field.
pub(super) trait Command {
    fn input(&self) -> &Input;
    /// Whether the answer is the same for all generators of the input's ideal or module.
    fn takes_any_generators(&self) -> bool {
        false
    }
    /// The flags of a question about the cokernel.
    fn cokernel(&self) -> Option<&Hilbert> {
        None
    }
    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome;
}

/// Reads the value of a flag.
pub(super) fn flag<T>(
    name: &str,
    value: Option<&str>,
    read: fn(&str) -> crate::Result<T>,
) -> Outcome<Option<T>> {
    let Some(value) = value else { return Ok(None) };
    let source = Source { name: name.to_owned(), text: text::decode(value.into())? };
    read(&source.text).map(Some).map_err(|error| source.blame(error))
}

/// Reads the input of `command`, and runs it over the field that the input names.
pub(super) fn run(command: &impl Command, session: &Session) -> Outcome {
    let input = command.input();
    let field = flag("--field", input.field.as_deref(), FieldSpec::parse)?;
    let variables = flag("--vars", input.vars.as_deref(), c2z_script::parse_variables)?;
    let order = flag("--order", input.order.as_deref(), OrderSpec::parse)?;
    let options = ReadOptions {
        field: field.as_ref(),
        variables: variables.as_deref(),
        order: order.as_ref(),
        name: input.name.as_deref(),
        any_generators: command.takes_any_generators(),
        is_about_cokernel: command.cokernel().is_some(),
        ..ReadOptions::default()
    };
    let source = session.read(&input.file)?;
    let document = read(session, &source, options)?;
    if let (Some(Hilbert { shifts: None, .. }), Some(error)) = (command.cokernel(), &document.stated_shifts) {
        return Err(source.blame(error.clone()));
    }
    let field = document.ring.field.clone();
    field.run(Compiled { command, session, source: &source, document })
}

/// A command whose input is compiled, and waits for its field.
struct Compiled<'a, C> {
    command: &'a C,
    session: &'a Session,
    source: &'a Source,
    document: Document<'a>,
}

impl<C: Command> OverField for Compiled<'_, C> {
    type Output = Outcome;

    fn run<F: Field>(self, field: F) -> Outcome {
        let Self { command, session, source, document } = self;
        let problem = Problem::of(field, &document).map_err(|error| refusal(source, error))?;
        let Problem { ring, generators, length, .. } = &problem;
        let mut report = Report::new(session, document.into_ring(), ring.relation_terms())?;
        report.names_ring = report.ring.declared.is_none();
        session.stage("starting the computation");
        let outcome =
            command.run(&Task { report, file: &command.input().file, ring, generators, length: *length });
        session.discard(problem);
        outcome
    }
}

fn read<'a>(session: &Session, source: &'a Source, options: ReadOptions<'a>) -> Outcome<Document<'a>> {
    let document = c2z_script::read(&source.text, options).map_err(|error| refusal(source, error))?;
    document.notes.iter().for_each(|note| session.note(format_args!("{}: {note}", source.name)));
    Ok(document)
}

/// The failure for an error in reading `source`. A script gets the way out that always works.
fn refusal(source: &Source, error: Error) -> Failure {
    let has_place = matches!(error, Error::Syntax { .. });
    source.blame(error).with_help(has_place.then(|| c2z_script::way_out(&source.text)).flatten())
}

/// What a command works on, and where its answer goes.
pub(super) struct Task<'a, F: Field> {
    pub report: Report<'a>,
    file: &'a Path,
    pub ring: &'a RunTimeRing<F>,
    pub generators: &'a [Vector<F>],
    /// The number of entries of a generator, or `None` if they are polynomials.
    pub length: Option<usize>,
}

impl<F: Field> Task<'_, F> {
    /// The degrees of the module that the generators lie in.
    pub fn degrees(&self) -> Degrees {
        Degrees::of(&self.report, self.ring, self.generators, self.length.unwrap_or(1))
    }

    /// Reads a second file in this ring. Its vectors have `length` entries, or if `longer` perhaps more.
    pub fn read_beside(&self, path: &Path, length: usize, longer: bool) -> Outcome<Vec<Vector<F>>> {
        Ok(self.read_second(path, length, longer, false)?.columns)
    }

    /// Reads a second file whose vectors lie beside the generators, or which `may_be_ideal` instead.
    pub fn read_other(&self, path: &Path, may_be_ideal: bool) -> Outcome<Generators<F>> {
        self.read_second(path, self.length.unwrap_or(1), self.length.is_some(), may_be_ideal)
    }

    fn read_second(
        &self,
        path: &Path,
        length: usize,
        longer: bool,
        may_be_ideal: bool,
    ) -> Outcome<Generators<F>> {
        let (session, spec) = (self.report.session, &self.report.ring);
        if path == Path::new("-") && path == self.file {
            return Err(Failure::usage("only one of the two files can be standard input"));
        }
        let source = session.read(path)?;
        // Polynomials on several lines must not be taken for the rows of a vector.
        let expected = if may_be_ideal { 1 } else { length };
        let options = ReadOptions {
            ring: Some(spec),
            is_second_file: true,
            length: expected,
            ..ReadOptions::default()
        };
        let document = read(session, &source, options)?;
        if document.has_relations() && self.ring.relations().is_empty() {
            let mistake =
                "this lies in a quotient ring, and the problem does not; declare one ring in both files";
            return Err(source.blame(Error::Invalid(mistake.to_owned())));
        }
        let found = self.ring.evaluate(&document).map_err(|error| source.blame(error))?;
        let ranks = || found.columns.iter().map(Vector::rank);
        let mistake = match ranks().enumerate().find(|&(_, rank)| rank > length && !longer) {
            Some((i, rank)) => format!("vector {} has {rank} entries, and there is room for {length}", i + 1),
            None if length > 1 && !may_be_ideal && found.is_ideal() && ranks().any(|rank| rank > 0) => {
                format!("expected vectors of {length} entries, and found polynomials")
            }
            None => return Ok(found),
        };
        Err(source.blame(Error::Invalid(mistake)))
    }
}
