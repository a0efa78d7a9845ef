//! The file of `numerical_points`: blocks of `prime P`, a line of names, and lines of values.

use c2z_algebra::Result;
use c2z_prime::PrimeField;

use super::files::Source;
use crate::Points;
use crate::input::{Place, Placed};
use crate::project::number;

/// The prime 0 stands for the rational numbers.
pub(super) fn read_points(source: &Source) -> Result<Vec<Points>> {
    let (file, mut blocks) = (source.name.as_str().into(), Vec::<Points>::new());
    for (line, text) in (1..).zip(source.text.lines()) {
        let (place, text) = (Place::new(&file, line), text.split('#').next().unwrap_or_default());
        let words: Vec<_> =
            text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty()).collect();
        match (&words[..], blocks.last_mut()) {
            ([], _) => {}
            (["prime", prime], _) => {
                let prime = prime.parse().ok().filter(|&prime| prime == 0 || PrimeField::new(prime).is_ok());
                let prime = prime.ok_or_else(|| place.error("expected a prime below 2^63, or 0"))?;
                blocks.push(Points { prime: (prime > 0).then_some(prime), ..Points::new([""; 0]) });
            }
            (_, None) => return Err(place.error("expected a line such as `prime 2147483647`")),
            (names, Some(block)) if block.symbols.is_empty() => {
                block.symbols = names.iter().map(|&name| name.to_owned()).collect()
            }
            (values, Some(block)) if values.len() != block.symbols.len() => {
                return Err(place.error(format_args!("expected values for {}", block.symbols.join(", "))));
            }
            (values, Some(block)) => {
                let value = values.iter().map(|value| number(value, &place)).collect::<Result<_>>()?;
                block.rows.push(Placed { value, place });
            }
        }
    }
    blocks.retain(|block| !block.is_empty());
    if blocks.is_empty() { Err(Place::new(&file, 1).error("there is no point")) } else { Ok(blocks) }
}

/// A point may repeat a value of `--set_value`, but not differ from it.
pub(super) fn check_against_settings(points: &Points, settings: &[(String, String)]) -> Result<()> {
    for (name, text) in settings {
        let Some(at) = points.symbols.iter().position(|symbol| symbol == name) else { continue };
        let set = number(text, &Place::default()).ok();
        if let Some(row) = points.rows.iter().find(|row| set.as_ref() != Some(&row.value[at])) {
            return Err(row
                .place
                .error(format_args!("`{name}` is set to both {text} and {}", row.value[at])));
        }
    }
    Ok(())
}

/// Some tables of one block, each with its point.
pub(super) fn tables_at(points: &Points, tables: impl Iterator<Item = (usize, String)>) -> String {
    let entry = |(row, table): (usize, String)| {
        let values: Vec<_> = points.rows[row].value.iter().map(ToString::to_string).collect();
        format!(",\n{{{{{}}},\n{table}}}", values.join(", "))
    };
    format!("{{{}{}\n}}\n", points.prime.unwrap_or(0), tables.map(entry).collect::<String>())
}
