//! The commands that give generators of the input's own module: `gb`, `trim` and `convert`.

use c2z_script::Listing;

use super::failure::{Outcome, Status};
use super::problem::{Command, Input, Task};
use super::report::{counted, quoted, timed};
use super::syz::AlgorithmFlag;
use crate::{Error, Field};

#[derive(Debug, clap::Args)]
pub(super) struct Gb {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flag: AlgorithmFlag,
    /// Stop above total degree N
    #[arg(long, value_name = "N")]
    max_degree: Option<u32>,
    /// Also write each element of the basis in terms of the generators
    #[arg(long)]
    pub cofactors: bool,
    /// Turn `probable` into `proved` in exact arithmetic, or fail
    #[arg(long)]
    certify: bool,
}

impl Command for Gb {
    fn input(&self) -> &Input {
        &self.input
    }

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let algorithm = self.flag.algorithm.unwrap_or_default();
        let mut options = task.report.session.options().algorithm(algorithm).certify(self.certify);
        if let Some(degree) = self.max_degree {
            options = options.max_basis_degree(degree);
        }
        let ((basis, cofactors), seconds) = timed(|| {
            let basis = task.ring.groebner_basis_with(task.generators, &options)?;
            let cofactors =
                self.cofactors.then(|| task.ring.lift_with(task.generators, &basis.vectors, &options));
            Ok((basis, cofactors.transpose()?))
        })?;
        let (size, certainty) = (counted(basis.vectors.len(), "element", "elements"), basis.certainty.name());
        let mut listing = Listing::of("gbasis", "basis", &basis.vectors, task.length);
        if let Some(cofactors) = &cofactors {
            let outside =
                || Error::CheckFailed("the basis is withheld, since an element has no cofactors".to_owned());
            let columns =
                cofactors.iter().map(Option::as_ref).collect::<Option<Vec<_>>>().ok_or_else(outside)?;
            listing.companion =
                Some(Box::new(Listing::of("cofactors", "cofactors", columns, Some(task.generators.len()))));
        }
        task.degrees().add_to(&mut listing);
        listing.facts.extend([("certainty", quoted(certainty)), ("seconds", seconds.to_string())]);
        let mut summary = format!("a reduced Gröbner basis of {size} in {seconds:.4} s; {certainty}");
        listing.facts.extend(self.max_degree.map(|_| ("truncated", basis.truncated.to_string())));
        if let Some(degree) = self.max_degree.filter(|_| basis.truncated) {
            listing.remarks.push(format!("truncated: this basis is cut at degree {degree}"));
            listing.facts.push(("max_degree", degree.to_string()));
            summary += &format!(", truncated at degree {degree}");
        }
        task.report.answer(listing, &summary)?;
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

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let (options, generators) = (task.report.session.options().certify(self.certify), task.generators);
        let (trimmed, seconds) = timed(|| task.ring.trim_with(generators, &options))?;
        let (kept, certainty) = (trimmed.kept.iter().map(|&i| &generators[i]), trimmed.certainty.name());
        let mut listing = Listing::of("trimmed", "generators", kept, task.length);
        task.degrees().add_to(&mut listing);
        let positions: Vec<_> = trimmed.kept.iter().map(|i| i + 1).collect();
        listing.facts.extend([
            ("kept", format!("{positions:?}")),
            ("certainty", quoted(certainty)),
            ("seconds", seconds.to_string()),
        ]);
        let all = counted(generators.len(), "generator", "generators");
        task.report
            .answer(listing, &format!("kept {} of {all} in {seconds:.4} s; {certainty}", positions.len()))?;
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

    fn run<F: Field>(&self, task: &Task<'_, F>) -> Outcome {
        let mut listing = Listing::of("problem", "generators", task.generators, task.length);
        task.degrees().add_to(&mut listing);
        task.report.answer_with_ring(listing, &counted(task.generators.len(), "generator", "generators"))?;
        Ok(Status::Done)
    }
}
