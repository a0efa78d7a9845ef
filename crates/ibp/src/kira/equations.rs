//! Rules from a system of equations that the user has written.

use std::collections::BTreeSet;

use c2z_algebra::control::Control;
use c2z_algebra::{Error, Result};
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_rational::Rational;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::blocks::{Symbols, Term, WEIGHTS, distinct_coefficients, families_of, read_blocks};
use super::families::configured;
use super::files::Source;
use super::store::Recipe;
use super::{Name, Rule, family_of, indices_of, sector_of};
use crate::Points;
use crate::input::{Place, Placed, Text};
use crate::integral::DotsAndRank;
use crate::learn::{Echelon, SparseEntry, kira_weight};
use crate::output::Product;
use crate::preferred::combination_name;
use crate::project::{EPSILONS, identifiers, number, parse_scalar};
use crate::record::SquareSystem;
use crate::scalars::{Arithmetic, Point, Scalar, pole_at_random_point};
use crate::solve::{Settings, solve};
use crate::tuning::ATTEMPTS;

/// Columns, each with a position among the coefficients.
type Row = Vec<(u32, usize)>;

pub(super) struct Equations {
    /// The simplest first. Their positions are the columns.
    pub unknowns: Vec<Name>,
    columns: FxHashMap<Name, u32>,
    pub families: Vec<String>,
    pub preferred: Vec<Name>,
    rows: Vec<Row>,
    coefficients: Vec<Scalar>,
    pub symbols: Vec<String>,
    /// Those of the extra relations and the combinations that no equation of the system itself has.
    pub added_symbols: Vec<String>,
    values: Vec<Option<Rational>>,
}

impl Equations {
    pub fn new(recipe: &Recipe, sources: &[Source]) -> Result<Self> {
        let mut blocks = Vec::new();
        for source in sources {
            blocks.extend(read_blocks(source)?);
        }
        let of_system = blocks.len();
        blocks.extend(read_blocks(&recipe.relations)?);
        let (mut preferred, mut combinations, mut repeated) = (Vec::new(), Vec::new(), Vec::new());
        for mut block in read_blocks(&recipe.preferred)? {
            if block.iter().all(|term| term.value.1.is_none()) {
                preferred.extend(block.into_iter().map(|term| term.value.0));
                continue;
            }
            let name = combination_name(combinations.len() + 1).to_string();
            block.push(Placed { value: (name.clone(), Some("-1")), place: block[0].place.clone() });
            let is_defined = blocks[..of_system].iter().flatten().any(|term| term.value.0 == name);
            if is_defined { &mut repeated } else { &mut blocks }.push(block);
            combinations.push(name);
        }
        preferred.extend(combinations);
        let config = recipe.configuration.as_ref().map(|files| configured(files, true)).transpose()?;
        let project = config.as_ref().map(|(project, _)| project);
        let terms = || blocks.iter().chain(&repeated).flatten();
        let families = families_of(terms(), project)?;
        let distinct: BTreeSet<_> = terms().map(|term| &term.value.0).collect();
        let mut unknowns: Vec<Name> = distinct.into_iter().cloned().collect();
        unknowns.sort_by_cached_key(|name| {
            let family = families.iter().position(|family| family == family_of(name));
            (
                preferred.iter().position(|master| master == name).unwrap_or(usize::MAX),
                family,
                weight(name, recipe.ordering),
            )
        });
        let columns: FxHashMap<_, _> = unknowns.iter().cloned().zip(0..).collect();

        let (texts, positions) = distinct_coefficients(terms())?;
        let in_system = |name: &str| {
            let mut texts = blocks[..of_system].iter().flatten().filter_map(|term| term.value.1);
            texts.any(|text| identifiers(text).any(|(_, word)| word == name))
        };
        let is_own = |name: &str| project.is_some_and(|own| own.position_of(name).is_ok()) || in_system(name);
        let unit = config.as_ref().and_then(|(_, unit)| unit.as_deref()).filter(|_| !recipe.keeps_unit);
        let Symbols { names: symbols, values, meanings } =
            Symbols::new(&texts, &recipe.values, unit, is_own)?;
        let added_terms = blocks[of_system..].iter().flatten().filter_map(|term| term.value.1);
        let added: BTreeSet<_> = added_terms.flat_map(identifiers).map(|(_, name)| name).collect();
        let is_new = |name: &&str| !in_system(name) && !EPSILONS.contains(name);
        let added_symbols = added.into_iter().filter(is_new).map(str::to_owned).collect();
        let field = &meanings.field;
        let is_unchanged = meanings.values == Point::symbolic(field).values;
        let read = |text: &Text| match parse_scalar(field, text)? {
            scalar if is_unchanged => Ok(scalar),
            scalar => {
                let pole = || text.place.error("this coefficient has a pole at the values that are set");
                (&meanings).scalar(&scalar).ok_or_else(pole)
            }
        };
        let mut coefficients = texts.par_iter().map(read).collect::<Result<Vec<_>>>()?;
        let mut row = |block: &Vec<Term<'_>>| {
            let mut row: Row = block
                .iter()
                .map(|Placed { value: (name, text), .. }| {
                    (columns[name], positions[text.unwrap_or_default()])
                })
                .collect();
            row.sort_unstable();
            row.dedup_by(|later, earlier| {
                if later.0 == earlier.0 {
                    coefficients.push(field.add(&coefficients[earlier.1], &coefficients[later.1]));
                    earlier.1 = coefficients.len() - 1;
                }
                later.0 == earlier.0
            });
            row
        };
        let mut rows: Vec<_> = blocks.iter().map(&mut row).collect();
        rows.sort_by_key(|row| (row.last().map(|term| term.0), row.len()));
        let repeated: Vec<_> = repeated.iter().map(|block| (row(block), &block[0].place)).collect();
        let equations = Self {
            unknowns,
            columns,
            families,
            preferred,
            rows,
            coefficients,
            symbols,
            added_symbols,
            values,
        };
        equations.check_definitions(&repeated).map(|()| equations)
    }

    /// A combination that the system defines already must be the same one, or the two would relate the masters.
    fn check_definitions(&self, definitions: &[(Row, &Place)]) -> Result<()> {
        if definitions.is_empty() {
            return Ok(());
        }
        let (point, mut echelon, _) = self.eliminate(&self.values, &mut Random::new(0))?;
        for (row, place) in definitions {
            if !echelon.reduce(&self.entries(row, &point)?).0.is_empty() {
                return Err(place.error("the system has another combination under this one's name"));
            }
        }
        Ok(())
    }

    fn entries(&self, row: &Row, mut point: &Point<PrimeField>) -> Result<Vec<SparseEntry>> {
        let entry =
            |&(column, at): &(u32, usize)| Some((column, point.scalar(&self.coefficients[at])? as u32));
        row.iter().map(entry).collect::<Option<_>>().ok_or_else(pole_at_random_point)
    }

    /// An unknown that no equation has comes last.
    pub fn column(&self, name: &Name) -> u32 {
        self.columns.get(name).copied().unwrap_or(u32::MAX)
    }

    /// The system in echelon form at a random point, and the equation that gave each of its rows.
    fn eliminate(
        &self,
        values: &[Option<Rational>],
        random: &mut Random,
    ) -> Result<(Point<PrimeField>, Echelon, Vec<usize>)> {
        let field = std::iter::repeat_with(|| PrimeField::new(1 << 30 | random.below(1 << 30) | 1))
            .flatten()
            .next()
            .expect("primes never end");
        let mut point = Point::random(field, values.len(), random);
        for (slot, value) in point.values.iter_mut().zip(values) {
            *slot = value
                .as_ref()
                .map_or(Some(*slot), |value| c2z_rational::reduce(value, &field))
                .ok_or_else(pole_at_random_point)?;
        }
        let residues: Vec<_> = self
            .coefficients
            .iter()
            .map(|scalar| (&point).scalar(scalar))
            .collect::<Option<_>>()
            .ok_or_else(pole_at_random_point)?;
        let mut echelon = Echelon::new(field);
        echelon.widen(&[], self.unknowns.len());
        let entries = |row: usize| {
            self.rows[row]
                .iter()
                .map(|&(column, at)| (column, residues[at] as u32))
                .collect::<Vec<SparseEntry>>()
        };
        let independent = (0..self.rows.len()).filter(|&row| echelon.insert(&entries(row))).collect();
        Ok((point, echelon, independent))
    }

    /// No name may come twice.
    pub fn rules(&self, names: &[Name]) -> Result<Vec<Rule>> {
        self.rules_with(names, &self.values)
    }

    pub fn rules_at(&self, names: &[Name], points: &Points) -> Result<Vec<Vec<Rule>>> {
        let field = points.prime.map(PrimeField::new).transpose()?;
        let at = |Placed { value: row, place }: &Placed<Vec<Rational>>| {
            let value = |(symbol, set): (&String, &Option<Rational>)| {
                points
                    .symbols
                    .iter()
                    .position(|name| name == symbol)
                    .map(|at| row[at].clone())
                    .or(set.clone())
            };
            let values: Vec<_> = self.symbols.iter().zip(&self.values).map(value).collect();
            let mut rules = self.rules_with(names, &values).map_err(|error| place.locate(error))?;
            for (_, product) in rules.iter_mut().flatten() {
                let (Some(field), mut text) = (&field, String::new()) else { break };
                product.write(&mut text);
                let residue = c2z_rational::reduce(&number(&text, place)?, field)
                    .ok_or_else(|| place.error("a coefficient has a pole here"))?;
                *product = Product::number(residue);
            }
            Ok(rules)
        };
        points.rows.par_iter().map(at).collect()
    }

    fn rules_with(&self, names: &[Name], values: &[Option<Rational>]) -> Result<Vec<Rule>> {
        let targets: Vec<_> = names.iter().filter_map(|name| self.columns.get(name).copied()).collect();
        let mut random = Random::new(0);
        let mut result = self.attempt(&targets, values, &mut random);
        for _ in 1..ATTEMPTS {
            if matches!(result, Err(Error::CheckFailed(_))) {
                result = self.attempt(&targets, values, &mut random);
            }
        }
        let mut rules = result?.into_iter();
        let rule = |name: &Name| {
            if self.columns.contains_key(name) {
                rules.next().unwrap_or_default()
            } else {
                vec![(name.clone(), Product::number(1))]
            }
        };
        Ok(names.iter().map(rule).collect())
    }

    fn attempt(
        &self,
        targets: &[u32],
        values: &[Option<Rational>],
        random: &mut Random,
    ) -> Result<Vec<Rule>> {
        let (point, mut echelon, independent) = self.eliminate(values, random)?;
        let (remainder, weights) = echelon.reduce(&random_sum(targets, point.field, random));
        let needed: Vec<_> =
            weights.iter().rev().map(|&(row, _)| &self.rows[independent[row as usize]]).collect();
        let masters: Vec<_> = remainder.iter().rev().map(|&(column, _)| column).collect();
        let unknowns = self.pivots_of(&needed, &point)?;
        let equations = needed
            .iter()
            .map(|row| row.iter().map(|&(column, at)| (column, &self.coefficients[at])).collect())
            .collect();
        let system = SquareSystem { equations, unknowns, masters };
        let (program, rules) = system.record(targets, values, random, &Control::default())?;
        let functions = solve(
            &program,
            &Settings { weights: vec![0; program.inputs()], seed: random.word(), ..Settings::default() },
        )?
        .functions;

        // Each target minus its rule must lie in the span of all equations, at a fresh prime and point.
        let (point, mut echelon, _) = self.eliminate(values, random)?;
        let free = |(at, _): (usize, &Option<Rational>)| at;
        let free: Vec<_> = values.iter().enumerate().filter(|(_, value)| value.is_none()).map(free).collect();
        let residues =
            functions.values(&point.field, &free.iter().map(|&at| point.values[at]).collect::<Vec<_>>());
        let mut defect = random_sum(targets, point.field, random);
        for (at, rule) in rules.iter().enumerate() {
            for &(master, output) in rule {
                let product = point
                    .field
                    .mul(&defect[at].1.into(), &residues[output as usize].ok_or_else(pole_at_random_point)?);
                defect.push((system.masters[master as usize], point.field.neg(&product) as u32));
            }
        }
        if !echelon.reduce(&defect).0.is_empty()
            || system.masters.iter().any(|&master| echelon.is_pivot(master))
        {
            return Err(Error::CheckFailed("the rules do not solve the system at another point".to_owned()));
        }
        let printer = functions.printer(&free.iter().map(|&at| &self.symbols[at]).collect::<Vec<_>>());
        let term = |&(master, output): &(u32, u32)| {
            (
                self.unknowns[system.masters[master as usize] as usize].clone(),
                Product::of(&printer, output as usize),
            )
        };
        Ok(rules
            .iter()
            .map(|rule| {
                rule.iter().rev().filter(|term| !functions.is_zero(term.1 as usize)).map(term).collect()
            })
            .collect())
    }

    /// The unknowns that some independent equations are solved for.
    fn pivots_of(&self, rows: &[&Row], point: &Point<PrimeField>) -> Result<Vec<u32>> {
        let mut echelon = Echelon::new(point.field);
        echelon.widen(&[], self.unknowns.len());
        for row in rows {
            echelon.insert(&self.entries(row, point)?);
        }
        Ok((0..self.unknowns.len() as u32).filter(|&column| echelon.is_pivot(column)).collect())
    }
}

fn random_sum(columns: &[u32], field: PrimeField, random: &mut Random) -> Vec<SparseEntry> {
    columns.iter().map(|&column| (column, 1 + random.below(field.modulus() - 1) as u32)).collect()
}

/// Kira's order within a family.
fn weight(name: &str, ordering: u8) -> impl Ord + use<> {
    let (indices, sector) = (indices_of(name), sector_of(name));
    let sum = |part: fn(&i128) -> i128| {
        indices.iter().map(|index| part(index).max(0)).sum::<i128>().min(u16::MAX.into()) as u32
    };
    let within =
        kira_weight(ordering, DotsAndRank { dots: sum(|index| index - 1), rank: sum(|index| -index) });
    (
        (family_of(name) != WEIGHTS).then_some((
            (ordering > 4).then_some(sector.count_ones()),
            sector,
            within,
        )),
        indices,
    )
}
