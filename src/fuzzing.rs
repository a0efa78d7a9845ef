//! Entry points for the targets in `fuzz/`. Each panics if what was read does not come back from its own print.

use c2z_script::{
    Document, FieldSpec, Format, Language, Listing, OrderSpec, OverField, ReadOptions, RingSpec, Writer, text,
};

use crate::{Error, Field, Problem};

/// Any bytes, in whatever language they seem to be.
pub fn any_file(bytes: &[u8]) {
    if let Ok(text) = text::decode(bytes.to_vec()) {
        check(Language::of(&text), &text, ReadOptions::default());
    }
}

/// A Singular file.
pub fn singular(text: &str) {
    check(Language::Singular, text, ReadOptions::default());
}

/// A Macaulay2 file.
pub fn macaulay2(text: &str) {
    check(Language::Macaulay2, text, ReadOptions::default());
}

/// A plain, Mathematica or msolve list.
pub fn list(text: &str) {
    for language in [Language::Plain, Language::Mathematica, Language::Msolve] {
        check(language, text, ReadOptions::default());
    }
}

/// A result for `verify`.
pub fn answer(text: &str) {
    let ring = RingSpec { variables: ["x", "y", "z_1", "I"].map(String::from).into(), ..RingSpec::default() };
    check(
        Language::of(text),
        text,
        ReadOptions { ring: Some(&ring), length: 3, is_second_file: true, ..ReadOptions::default() },
    );
}

/// The values of `--field`, `--vars` and `--order`, one a line.
pub fn flags(text: &str) {
    let mut lines = text.lines();
    let field = lines.next().and_then(|line| FieldSpec::parse(line).ok());
    let variables = lines.next().and_then(|line| c2z_script::parse_variables(line).ok());
    let order = lines.next().and_then(|line| OrderSpec::parse(line).ok());
    let (field, variables, order) = (field.as_ref(), variables.as_deref(), order.as_ref());
    check(
        Language::Plain,
        "(x+a*y+1)^3, x/2",
        ReadOptions { field, variables, order, ..ReadOptions::default() },
    );
}

fn check(language: Language, text: &str, options: ReadOptions<'_>) {
    let outcome =
        c2z_script::read_as(language, text, options).and_then(|file| file.ring.field.run(Reprint(&file)));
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
        let (spec, Problem { ring, generators, length }) = (&self.0.ring, Problem::of(field, self.0)?);
        if !(1..=ENTRIES).contains(&(length.unwrap_or(1) * generators.len())) {
            return Ok(());
        }
        let listing = Listing::of("problem", "generators", &generators, length);
        for format in [
            Format::Singular,
            Format::Macaulay2,
            Format::Mathematica,
            Format::Json,
            Format::Form,
            Format::Latex,
        ] {
            let mut printed = Vec::new();
            let writer = Writer::new(format, spec, &[]);
            writer.write(&listing, &mut printed).expect("memory takes any text");
            let printed = String::from_utf8(printed).expect("results are UTF-8");
            if !matches!(format, Format::Form | Format::Latex) {
                let again =
                    c2z_script::read(&printed, ReadOptions { ring: Some(spec), ..ReadOptions::default() });
                match again.and_then(|again| ring.evaluate(&again)) {
                    Ok(again) => assert!(again.columns == generators, "{printed}"),
                    Err(error) => assert!(matches!(error, Error::Limit(_)), "{error}: {printed}"),
                }
            }
        }
        Ok(())
    }
}
