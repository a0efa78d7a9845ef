//! The commands that give generators of the input's own module: `gb`, `trim` and `convert`.

use super::failure::{Outcome, Status};
use super::problem::{Command, Input, Problem, counted, erased, quoted, timed};
use super::syz::Choice;
use crate::Field;
use crate::formats::output::Listing;

#[derive(Debug, clap::Args)]
pub(super) struct Basis {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    choice: Choice,
    /// Turn `probable` into `proved` in exact arithmetic, or fail
    #[arg(long)]
    certify: bool,
}

impl Command for Basis {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, problem: &Problem<'_, F>) -> Outcome {
        let options = problem
            .context
            .session
            .options()
            .algorithm(self.choice.algorithm.unwrap_or_default())
            .certify(self.certify);
        let (basis, seconds) =
            timed(|| problem.ring.groebner_basis_with(&problem.generators.columns, &options))?;
        let (lent, certainty) = (problem.lend(&basis.vectors), basis.certainty.name());
        let facts = vec![("certainty", quoted(certainty)), ("seconds", seconds.to_string())];
        let size = counted(lent.len(), "element", "elements");
        problem.context.answer(
            &Listing { facts, ..Listing::new("gbasis", "basis", erased(&lent), problem.length()) },
            &format!("a reduced Gröbner basis of {size} in {seconds:.4} s; {certainty}"),
        )?;
        Ok(Status::Done)
    }
}

#[derive(Debug, clap::Args)]
pub(super) struct Trim {
    #[command(flatten)]
    input: Input,
    /// Turn `probable` into `proved` in exact arithmetic, or fail
    #[arg(long)]
    certify: bool,
}

impl Command for Trim {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, problem: &Problem<'_, F>) -> Outcome {
        let (options, generators) =
            (problem.context.session.options().certify(self.certify), &problem.generators.columns);
        let (trimmed, seconds) = timed(|| problem.ring.trim_with(generators, &options))?;
        let (lent, certainty) =
            (problem.lend(trimmed.kept.iter().map(|&i| &generators[i])), trimmed.certainty.name());
        let kept: Vec<_> = trimmed.kept.iter().map(|i| i + 1).collect();
        let facts = vec![
            ("kept", format!("{kept:?}")),
            ("certainty", quoted(certainty)),
            ("seconds", seconds.to_string()),
        ];
        let all = counted(generators.len(), "generator", "generators");
        problem.context.answer(
            &Listing { facts, ..Listing::new("trimmed", "generators", erased(&lent), problem.length()) },
            &format!("kept {} of {all} in {seconds:.4} s; {certainty}", kept.len()),
        )?;
        Ok(Status::Done)
    }
}

#[derive(Debug, clap::Args)]
pub(super) struct Convert {
    #[command(flatten)]
    input: Input,
}

impl Command for Convert {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, problem: &Problem<'_, F>) -> Outcome {
        let (context, writer) = (&problem.context, problem.context.writer());
        let (relations, generators) =
            (problem.lend(&problem.ring.relations), problem.lend(&problem.generators.columns));
        let relations = Listing::new("modulus", "relations", erased(&relations), None);
        let listing = Listing::new("problem", "generators", erased(&generators), problem.length());
        context.session.write(|out| writer.write_problem(&problem.spec, &relations, listing, out))?;
        context.sum_up(&counted(generators.len(), "generator", "generators"));
        Ok(Status::Done)
    }
}
