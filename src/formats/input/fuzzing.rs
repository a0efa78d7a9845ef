//! Entry points for the targets in `fuzz/`. Each panics if what was read does not come back from its own print.

use super::detect::Language;
use super::{Document, FieldSpec, OrderSpec, OverField, Request, RingSpec};
use crate::formats::output::{Listing, Writer};
use crate::formats::terms::{InField, Terms};
use crate::formats::{Format, text};
use crate::{Error, Field};

/// Any bytes, in whatever language they seem to be.
pub fn any_file(bytes: &[u8]) {
    if let Ok(text) = text::decode(bytes.to_vec()) {
        check(super::detect::language(&text), &text, Request::default());
    }
}

/// A Singular file.
pub fn singular(text: &str) {
    check(Language::Singular, text, Request::default());
}

/// A Macaulay2 file.
pub fn macaulay2(text: &str) {
    check(Language::Macaulay2, text, Request::default());
}

/// A plain, Mathematica or msolve list.
pub fn list(text: &str) {
    for language in [Language::Plain, Language::Mathematica, Language::Msolve] {
        check(language, text, Request::default());
    }
}

/// A result for `verify`.
pub fn answer(text: &str) {
    let ring = RingSpec { variables: ["x", "y", "z_1", "I"].map(String::from).into(), ..RingSpec::default() };
    check(
        super::detect::language(text),
        text,
        Request { ring: Some(&ring), length: 3, ..Request::default() },
    );
}

/// The values of `--field`, `--vars` and `--order`, one a line.
pub fn flags(text: &str) {
    let mut lines = text.lines();
    let field = lines.next().and_then(|line| FieldSpec::parse(line).ok());
    let variables = lines.next().and_then(|line| super::variables(line).ok());
    let order = lines.next().and_then(|line| OrderSpec::parse(line).ok());
    let (field, variables, order) = (field.as_ref(), variables.as_deref(), order.as_ref());
    check(Language::Plain, "(x+a*y+1)^3, x/2", Request { field, variables, order, ..Request::default() });
}

fn check(language: Language, text: &str, request: Request<'_>) {
    let outcome =
        super::read_as(language, text, request).and_then(|file| file.ring.field.run(Reprint(&file)));
    if let Err(Error::Syntax { span, .. }) = outcome {
        assert!(text.get(span).is_some(), "an error points outside the text");
    }
}

struct Reprint<'a>(&'a Document<'a>);

impl OverField for Reprint<'_> {
    type Output = crate::Result<()>;

    fn run<F: Field>(self, field: F) -> Self::Output {
        /// Beyond this, printing every zero is slow and shows nothing new.
        const ENTRIES: usize = 1000;
        let (spec, (ring, table)) = (&self.0.ring, self.0.problem(field)?);
        if table.rows * table.columns.len() > ENTRIES || table.rows == 0 || table.columns.is_empty() {
            return Ok(());
        }
        let lent: Vec<_> = table.columns.iter().map(|vector| InField(ring.field(), vector)).collect();
        let vectors = lent.iter().map(|vector| Some(vector as &dyn Terms)).collect();
        let listing =
            Listing::new("problem", "generators", vectors, (!table.is_ideal()).then_some(table.rows));
        for format in [
            Format::Singular,
            Format::Macaulay2,
            Format::Mathematica,
            Format::Json,
            Format::Form,
            Format::Latex,
        ] {
            let mut printed = Vec::new();
            let writer = Writer::new(format, ring.field().name(), &spec.field.parameters, &spec.variables);
            writer.write(&listing, &mut printed).expect("memory takes any text");
            let printed = String::from_utf8(printed).expect("results are UTF-8");
            if !matches!(format, Format::Form | Format::Latex) {
                let again = super::read(&printed, Request { ring: Some(spec), ..Request::default() });
                match again.and_then(|again| again.generators(&ring)) {
                    Ok(again) => assert!(again.columns == table.columns, "{printed}"),
                    Err(error) => assert!(matches!(error, Error::Limit(_)), "{error}: {printed}"),
                }
            }
        }
        Ok(())
    }
}
