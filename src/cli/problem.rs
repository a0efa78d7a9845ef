//! What the polynomial commands share: their input and its flags, and the way from a file to a field and back.

use std::path::{Path, PathBuf};

use super::failure::{Failure, Outcome, Source};
use super::session::Session;
use crate::formats::expression::Table;
use crate::formats::input::{
    self, Document, FieldSpec, OrderSpec, OverField, Request, RingSpec, RunTimeRing,
};
use crate::formats::output::{Listing, Writer};
use crate::formats::terms::{InField, Terms};
use crate::formats::{Format, text};
use crate::{Error, Field, Ring, Vector};

#[derive(Debug, clap::Args)]
pub(super) struct Input {
    /// The generators: Singular, Macaulay2, Mathematica, SymPy, msolve or a plain list; `-` is standard input
    file: PathBuf,
    /// Take this ideal, module or matrix of the file [default: the last]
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
    fn run<F: Field>(&self, problem: &Problem<'_, F>) -> Outcome;
}

/// Reads the value of a flag.
fn flag<T>(name: &str, value: Option<&str>, read: fn(&str) -> crate::Result<T>) -> Outcome<Option<T>> {
    let Some(value) = value else { return Ok(None) };
    let source = Source { name: name.to_owned(), text: text::decode(value.into())? };
    read(&source.text).map(Some).map_err(|error| source.blame(error))
}

pub(super) fn run(command: &impl Command, session: &Session) -> Outcome {
    struct Job<'a, C>(&'a C, &'a Session, &'a Source, Document<'a>);

    impl<C: Command> OverField for Job<'_, C> {
        type Output = Outcome;

        fn run<F: Field>(self, field: F) -> Outcome {
            let Self(command, session, source, document) = self;
            let (ring, generators) = document.problem(field).map_err(|error| source.blame(error))?;
            let (spec, file) = (document.into_ring(), &command.input().file);
            let implied_order = spec.declared.is_none().then(|| spec.order.to_string());
            let context = Context { implied_order, ..Context::new(session, &ring) };
            session.stage("starting the computation");
            let problem = Problem { context, file, spec, ring, generators };
            let outcome = command.run(&problem);
            // The process ends, and freeing millions of terms one by one would only delay that.
            std::mem::forget(problem);
            outcome
        }
    }

    let Input { file, name, field, vars, order } = command.input();
    let field = flag("--field", field.as_deref(), FieldSpec::parse)?;
    let variables = flag("--vars", vars.as_deref(), input::variables)?;
    let order = flag("--order", order.as_deref(), OrderSpec::parse)?;
    let source = session.read(file)?;
    let (field, variables, order, name) =
        (field.as_ref(), variables.as_deref(), order.as_ref(), name.as_deref());
    let document = read(session, &source, Request { field, variables, order, name, ..Request::default() })?;
    let field = document.ring.field.clone();
    field.run(Job(command, session, &source, document))
}

fn read<'a>(session: &Session, source: &'a Source, request: Request<'a>) -> Outcome<Document<'a>> {
    let document = input::read(&source.text, request).map_err(|error| source.blame(error))?;
    document.notes.iter().for_each(|note| session.note(format_args!("{}: {note}", source.name)));
    Ok(document)
}

/// The part of a problem that does not depend on the type of the field.
pub(super) struct Context<'a> {
    pub session: &'a Session,
    field: String,
    parameters: Vec<String>,
    variables: Vec<String>,
    /// The order of a ring that no file declares.
    implied_order: Option<String>,
}

impl<'a> Context<'a> {
    pub fn new<F: Field, O, M>(session: &'a Session, ring: &Ring<F, O, M>) -> Self {
        let parameters = ring.field().parameters().into_iter().map(|(name, _)| name).collect();
        Self {
            session,
            field: ring.field().name(),
            parameters,
            variables: ring.variables().to_vec(),
            implied_order: None,
        }
    }

    pub fn writer(&self) -> Writer {
        let format = self.session.format(Format::Singular);
        let writer = Writer::new(format, self.field.clone(), &self.parameters, &self.variables);
        writer.note.iter().for_each(|note| self.session.note(note));
        writer
    }

    /// Writes the result, and then the one line that sums it up.
    pub fn answer(&self, listing: &Listing<'_>, summary: &str) -> Outcome<()> {
        let writer = self.writer();
        self.session.write(|out| writer.write(listing, out))?;
        self.sum_up(summary);
        Ok(())
    }

    /// A ring that the file does not declare is spelled out.
    pub fn sum_up(&self, summary: &str) {
        const SHOWN: usize = 30;
        let (Some(order), field) = (&self.implied_order, &self.field) else {
            return self.session.tell(summary);
        };
        let mut variables = self.variables[..self.variables.len().min(SHOWN)].join(",");
        variables += if self.variables.len() > SHOWN { ",..." } else { "" };
        let names = [("dp", "grevlex"), ("Dp", "grlex"), ("lp", "lex")];
        let order = names.iter().find(|name| name.0 == order).map_or(&order[..], |name| name.1);
        self.session.tell(format_args!("{summary}; read in {field}[{variables}] with {order}"));
    }
}

pub(super) struct Problem<'a, F: Field> {
    pub context: Context<'a>,
    file: &'a Path,
    pub spec: RingSpec,
    pub ring: RunTimeRing<F>,
    pub generators: Table<F>,
}

impl<F: Field> Problem<'_, F> {
    /// The number of entries of a generator, or `None` if they are polynomials.
    pub fn length(&self) -> Option<usize> {
        (!self.generators.is_ideal()).then_some(self.generators.rows)
    }

    /// Reads a second file in this ring. Its vectors have `length` entries, or if `longer` perhaps more.
    pub fn read_beside(&self, path: &Path, length: usize, longer: bool) -> Outcome<Vec<Vector<F>>> {
        let (session, spec) = (self.context.session, &self.spec);
        if path == Path::new("-") && path == self.file {
            return Err(Failure::usage("only one of the two files can be standard input"));
        }
        let source = session.read(path)?;
        let document = read(session, &source, Request { ring: Some(spec), length, ..Request::default() })?;
        let table = document.generators(&self.ring).map_err(|error| source.blame(error))?;
        let ranks = || table.columns.iter().map(Vector::rank);
        let mistake = match ranks().enumerate().find(|&(_, rank)| rank > length && !longer) {
            Some((i, rank)) => format!("vector {} has {rank} entries, and there is room for {length}", i + 1),
            None if length > 1 && table.is_ideal() && ranks().any(|rank| rank > 0) => {
                format!("expected vectors of {length} entries, and found polynomials")
            }
            None => return Ok(table.columns),
        };
        Err(source.blame(Error::Invalid(mistake)))
    }

    /// Vectors in the form that a [`Listing`] borrows.
    pub fn lend<'v>(&'v self, vectors: impl IntoIterator<Item = &'v Vector<F>>) -> Vec<InField<'v, F>> {
        vectors.into_iter().map(|vector| InField(self.ring.field(), vector)).collect()
    }
}

pub(super) fn erased<'a, F: Field>(lent: &'a [InField<'a, F>]) -> Vec<Option<&'a dyn Terms>> {
    lent.iter().map(|vector| Some(vector as &dyn Terms)).collect()
}

/// `count` with its noun.
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A word as a JSON string.
pub(super) fn quoted(word: &str) -> String {
    serde_json::Value::from(word).to_string()
}

/// The time that `work` takes, in seconds, and its value.
pub(super) fn timed<T>(work: impl FnOnce() -> crate::Result<T>) -> Outcome<(T, f64)> {
    let start = std::time::Instant::now();
    Ok((work()?, start.elapsed().as_micros() as f64 / 1e6))
}
