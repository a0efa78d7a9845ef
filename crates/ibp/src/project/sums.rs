//! Named sums of integrals, such as amplitudes.

use std::path::Path;
use std::sync::Arc;

use c2z_algebra::{Error, Result};
use c2z_field::Field;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Project, identifiers, read_file};
use crate::Integral;
use crate::input::{Place, Placed, read_entry};
use crate::integral::{Sum, Target};
use crate::scalars::Scalar;

/// Sums of the integrals of one project, each with a name. [`Project::parse_sums`] and [`Project::each_alone`] make them.
#[derive(Clone, Debug)]
pub struct Sums {
    symbols: Vec<String>,
    sums: Vec<(Integral, Vec<(Integral, Scalar)>)>,
}

impl Project {
    /// Reads a file as [`Project::parse_sums`] does.
    pub fn load_sums(&self, file: impl AsRef<Path>) -> Result<Sums> {
        let (name, text) = read_file(file.as_ref())?;
        self.sums_in(&text, &name)
    }

    /// Reads a Mathematica list of rules, such as `{amp -> (d-3)/s*box[1,1,0,2] + box[0,1,0,1]}`. Coefficients may use
    /// `eps` for (4 − d)/2.
    pub fn parse_sums(&self, text: &str) -> Result<Sums> {
        self.sums_in(text, &"sums".into())
    }

    /// Each integral as a sum of its own, under its own name.
    pub fn each_alone(&self, integrals: &[Integral]) -> Sums {
        let mut seen = FxHashSet::default();
        let alone =
            |integral: &Integral| (integral.clone(), vec![(integral.clone(), self.externals.field.one())]);
        let sums = integrals.iter().filter(|integral| seen.insert(*integral)).map(alone).collect();
        Sums { symbols: self.externals.symbols.clone(), sums }
    }

    /// [`Project::parse_sums`] for a text whose messages name `file`.
    #[doc(hidden)]
    pub fn sums_in(&self, text: &str, file: &Arc<str>) -> Result<Sums> {
        let (text, mut sums, mut names) = (without_comments(text), Vec::new(), FxHashSet::default());
        for (line, rule) in rules(&text, &Place::new(file, 1))? {
            let place = Place::new(file, line);
            let arrow = rule
                .find("->")
                .or_else(|| rule.find(":>"))
                .ok_or_else(|| place.error("expected `name -> sum`"))?;
            let name = sum_name(rule[..arrow].trim(), &place)?;
            if self.declared_family(name.family()).is_ok() || !names.insert(name.clone()) {
                return Err(
                    place.error(format_args!("the name `{name}` is taken by a family or an earlier sum"))
                );
            }
            sums.push((
                name,
                self.sum(&rule[arrow + 2..], &place.below(rule[..arrow].matches('\n').count()))?,
            ));
        }
        Ok(Sums { symbols: self.externals.symbols.clone(), sums })
    }

    /// Each integral becomes a unit vector from the second on, so that the reader of vectors multiplies the sum out.
    fn sum(&self, text: &str, place: &Place) -> Result<Vec<(Integral, Scalar)>> {
        let (mut numbers, mut integrals) = (FxHashMap::default(), Vec::new());
        let (mut vector, mut copied, mut line) = (String::new(), 0, 0);
        for (start, name) in identifiers(text) {
            if start < copied || !text[start + name.len()..].trim_start().starts_with('[') {
                continue;
            }
            line += text[copied..start].matches('\n').count();
            let (entry, length) = read_entry(&text[start..], &place.below(line))?;
            let integral = self.listed_integral(&Placed { value: entry, place: place.below(line) })?;
            let number = *numbers.entry(integral.clone()).or_insert_with(|| {
                integrals.push(integral);
                integrals.len() + 1
            });
            let breaks = text[start..start + length].matches('\n').count();
            vector.extend([&text[copied..start], &format!("(gen({number}){})", "\n".repeat(breaks))]);
            (copied, line) = (start + length, line + breaks);
        }
        let term = |(component, coefficient): (usize, Scalar)| match integrals.get(component.wrapping_sub(1))
        {
            Some(integral) => Ok((integral.clone(), coefficient)),
            None => Err(place.error("each term of a sum needs an integral")),
        };
        let in_own_words = |error: Error| match error {
            Error::Invalid(message) if message.contains("vector") => Error::Invalid(format!(
                "{message}; integrals count as vectors here, and each term must have one"
            )),
            other => other,
        };
        self.coefficients_in(&(vector + &text[copied..]), place)
            .map_err(in_own_words)?
            .into_iter()
            .map(term)
            .collect()
    }

    pub(crate) fn sum_targets(&self, sums: &Sums) -> Result<Vec<Target>> {
        if sums.symbols != self.externals.symbols {
            return Err(Error::Invalid("the sums were read for a project with other symbols".to_owned()));
        }
        let target = |(name, terms): &(Integral, Vec<_>)| {
            Ok(Target { name: name.clone(), terms: self.split_sum(terms)? })
        };
        sums.sums.iter().map(target).collect()
    }

    /// A sum of declared integrals as one of integrals that can be reduced.
    pub(crate) fn split_sum(&self, terms: &[(Integral, Scalar)]) -> Result<Sum> {
        let (field, mut sum) = (&self.externals.field, Sum::new());
        for (integral, coefficient) in terms {
            let times = |factor: Scalar| {
                if field.is_one(&factor) { coefficient.clone() } else { field.mul(&factor, coefficient) }
            };
            sum.extend(self.terms(integral)?.into_iter().map(|(key, factor)| (key, times(factor))));
        }
        Ok(sum)
    }
}

/// It keeps the line breaks.
fn without_comments(mut text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    while let Some((start, length)) =
        text.find("(*").and_then(|start| Some((start, text[start..].find("*)")?)))
    {
        kept.extend([&text[..start], " ", &"\n".repeat(text[start..start + length].matches('\n').count())]);
        text = &text[start + length + 2..];
    }
    kept + text
}

/// The rules between the outer braces, if there are any, each with its line.
fn rules<'a>(text: &'a str, place: &Place) -> Result<Vec<(usize, &'a str)>> {
    let whole = text.trim_end().trim_end_matches(';').trim_end();
    let (start, end) = match whole.trim_start().strip_prefix('{') {
        Some(inside) if inside.ends_with('}') => (whole.len() - inside.len(), whole.len() - 1),
        Some(_) => return Err(place.below(whole.matches('\n').count()).error("expected a closing `}`")),
        None => (0, whole.len()),
    };
    let (mut depth, mut line, mut rules) = (0, 1 + text[..start].matches('\n').count(), Vec::new());
    let is_separator = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && c == ','
    };
    for rule in text[start..end].split(is_separator) {
        let blank = &rule[..rule.len() - rule.trim_start().len()];
        rules.extend(
            (blank.len() < rule.len()).then(|| (line + blank.matches('\n').count(), rule.trim_start())),
        );
        line += rule.matches('\n').count();
    }
    Ok(rules)
}

/// `amp1`, or with indices `amp[1,2]`.
fn sum_name(text: &str, place: &Place) -> Result<Integral> {
    let text = text.trim_matches('"');
    if identifiers(text).next() == Some((0, text)) {
        return Ok(Integral::new(text, []));
    }
    match read_entry(text, place) {
        Ok((entry, length)) if length == text.len() && entry.family.is_some() => {
            Ok(Integral::new(entry.family.unwrap_or_default(), entry.indices))
        }
        _ => Err(place
            .error(format_args!("`{text}` is no name for a sum; write one such as `amp1` or `amp[1,2]`"))),
    }
}
