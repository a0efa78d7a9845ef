//! Tables and lists of masters, laid out as Kira writes them.

use super::{Name, Rule, sector_of};
use crate::output::form;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Language {
    Mathematica,
    Form,
    FormFill,
    Equations,
}

impl Language {
    pub fn of_job(name: &str) -> Option<Self> {
        match name {
            "kira2math" => Some(Self::Mathematica),
            "kira2form" => Some(Self::Form),
            "kira2formfill" => Some(Self::FormFill),
            "kira2file" => Some(Self::Equations),
            _ => None,
        }
    }

    pub fn ending(self) -> &'static str {
        match self {
            Self::Mathematica => "m",
            Self::Form => "inc",
            Self::FormFill => "h",
            Self::Equations => "kira",
        }
    }

    /// Zeros come first, and a master has no rule.
    pub fn table(self, mut rules: Vec<(&Name, &Rule)>) -> String {
        rules.retain(|(name, rule)| !rule.iter().any(|(master, _)| master == *name));
        rules.sort_by_key(|(_, rule)| !rule.is_empty());
        let [open, between, close] =
            if self == Self::Mathematica { ["{\n", ",\n", "}\n"] } else { ["", "\n", "\n"] };
        let mut text = open.to_owned();
        for (at, (name, rule)) in rules.into_iter().enumerate() {
            text += if at > 0 { between } else { "" };
            self.write_rule(name, rule, &mut text);
        }
        text + close
    }

    fn write_rule(self, name: &str, rule: &Rule, text: &mut String) {
        let is_form = matches!(self, Self::Form | Self::FormFill);
        let spelt =
            |name: &str| if is_form { name.replace('[', "(").replace(']', ")") } else { name.to_owned() };
        let [before, after, plus, zero, end] = match self {
            Self::Mathematica => ["", " -> \n", " + ", " + 0\n", ""],
            Self::Form => ["id ", " = \n", " + ", " + 0\n", ";\n"],
            Self::FormFill => ["Fill ", " = \n", " + ", " + 0\n", ";\n"],
            Self::Equations => ["", "*(-1)\n", "", "", ""],
        };
        text.extend([before, &spelt(name), after, if rule.is_empty() { zero } else { "" }]);
        for (master, coefficient) in rule.iter().rev() {
            text.extend([plus, &spelt(master), "*("]);
            if is_form {
                form(coefficient, text)
            } else {
                coefficient.write(text)
            }
            text.push_str(")\n");
        }
        text.push_str(end);
    }
}

pub(super) fn list_of_masters(masters: &[&Name]) -> String {
    let width = |length: fn(&&Name) -> usize| masters.iter().map(length).max().unwrap_or(0);
    let (names, sectors) = (width(|name| name.len()), width(|name| sector_of(name).to_string().len()));
    masters.iter().map(|name| format!("{name:names$} # {:sectors$}\n", sector_of(name))).collect()
}
