//! Options and results as text, in the words of the command line.

use std::fmt;
use std::str::FromStr;

use crate::{Algorithm, Certainty, Completeness, Criteria, Error, Options, Result};

fn unknown(word: &str, what: &str, known: impl IntoIterator<Item = &'static str>) -> Error {
    Error::Invalid(format!("`{word}` is no {what}; there are {}", Vec::from_iter(known).join(", ")))
}

/// Writes and reads each variant as its `name`.
macro_rules! by_name {
    ($type:ident, $what:literal, $($variant:ident),+) => {
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                let all = [$(Self::$variant),+];
                let found = all.into_iter().find(|known| known.name().eq_ignore_ascii_case(text.trim()));
                found.ok_or_else(|| unknown(text, $what, all.map(Self::name)))
            }
        }
    };
}

by_name!(Algorithm, "algorithm", Auto, Matrix, C2z, Mmt, Buchberger);
by_name!(Certainty, "certainty", Proved, Probable, Unchecked);
by_name!(Completeness, "completeness", Proved, Probable, Truncated);

/// Words are parted by spaces or commas, and may start with the two dashes of a flag.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|symbol: char| symbol == ',' || symbol.is_whitespace());
    words.map(|word| word.trim_start_matches("--")).filter(|word| !word.is_empty())
}

impl Criteria {
    /// The word that switches each criterion off.
    fn switches(&mut self) -> [(&'static str, &mut bool); 5] {
        [
            ("no-barriers", &mut self.barriers),
            ("no-rewriting", &mut self.rewriting),
            ("no-cell-complex", &mut self.cell_complex),
            ("no-common-factors", &mut self.common_factors),
            ("no-regular-sequence", &mut self.regular_sequence),
        ]
    }

    fn switched_off(mut self) -> Vec<&'static str> {
        self.switches().into_iter().filter(|(_, is_on)| !**is_on).map(|(word, _)| word).collect()
    }

    /// Says whether `word` is that of a criterion.
    fn switch_off(&mut self, word: &str) -> bool {
        self.switches()
            .into_iter()
            .find(|(known, _)| *known == word)
            .map(|(_, is_on)| *is_on = false)
            .is_some()
    }
}

/// `all`, or the criteria that are off, such as `no-barriers no-rewriting`.
impl fmt::Display for Criteria {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::default() { f.pad("all") } else { f.pad(&self.switched_off().join(" ")) }
    }
}

impl FromStr for Criteria {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut criteria = Self::default();
        match words(text).find(|&word| word != "all" && !criteria.switch_off(word)) {
            Some(word) => Err(unknown(word, "criterion", criteria.switches().map(|(word, _)| word))),
            None => Ok(criteria),
        }
    }
}

/// The algorithm and whatever differs from the defaults, such as `algorithm=c2z fewest seed=7`. Listeners and
/// cancellation have no text.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = vec![format!("algorithm={}", self.algorithm)];
        let switches = [
            ("fewest", self.fewest),
            ("low-degree", self.low_degree),
            ("no-prune", !self.prune),
            ("multigraded", self.multigraded),
            ("certify", self.certify),
        ];
        let switched = switches.into_iter().filter(|(_, is_set)| *is_set).map(|(word, _)| word);
        words.extend(self.criteria.switched_off().into_iter().chain(switched).map(str::to_owned));
        words.extend(self.max_degree.map(|degree| format!("max-degree={degree}")));
        words.extend(self.max_basis_degree.map(|degree| format!("max-basis-degree={degree}")));
        words.extend(self.length.map(|length| format!("length={length}")));
        words.extend(self.rank.map(|rank| format!("rank={rank}")));
        let joined = |shifts: &Vec<u32>| shifts.iter().map(u32::to_string).collect::<Vec<_>>().join(":");
        words.extend(self.shifts.as_ref().map(|shifts| format!("shifts={}", joined(shifts))));
        words.extend((self.seed != 0).then(|| format!("seed={}", self.seed)));
        words.extend(self.threads.map(|threads| format!("threads={threads}")));
        f.pad(&words.join(" "))
    }
}

impl FromStr for Options {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        fn number<T: FromStr>(key: &str, value: &str) -> Result<T> {
            value.parse().map_err(|_| {
                Error::Invalid(format!("`{key}` takes a natural number, and `{value}` is none that fits"))
            })
        }
        const KEYS: [&str; 13] = [
            "algorithm=",
            "fewest",
            "low-degree",
            "no-prune",
            "certify",
            "max-degree=",
            "max-basis-degree=",
            "length=",
            "rank=",
            "shifts=",
            "multigraded",
            "seed=",
            "threads=",
        ];
        words(text).try_fold(Self::new(), |mut options, word| {
            Ok(match word.split_once('=') {
                Some(("algorithm", value)) => options.algorithm(value.parse()?),
                Some((key @ "max-degree", value)) => options.max_degree(number(key, value)?),
                Some((key @ "max-basis-degree", value)) => options.max_basis_degree(number(key, value)?),
                Some((key @ "length", value)) => options.length(number(key, value)?),
                Some((key @ "rank", value)) => options.rank(number(key, value)?),
                Some((key @ "shifts", value)) => options.shifts(
                    value
                        .split_terminator(':')
                        .map(|shift| number(key, shift))
                        .collect::<Result<Vec<_>>>()?,
                ),
                None if word == "multigraded" => options.multigraded(true),
                Some((key @ "seed", value)) => options.seed(number(key, value)?),
                Some((key @ "threads", value)) => options.threads(number(key, value)?),
                None if word == "fewest" => options.fewest(true),
                None if word == "low-degree" => options.low_degree(true),
                None if word == "no-prune" => options.prune(false),
                None if word == "certify" => options.certify(true),
                None if options.criteria.switch_off(word) => options,
                _ => {
                    return Err(unknown(
                        word,
                        "option",
                        KEYS.into_iter().chain(options.criteria.switches().map(|(word, _)| word)),
                    ));
                }
            })
        })
    }
}
