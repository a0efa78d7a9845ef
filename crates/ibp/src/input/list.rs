//! Lists of integrals: `fam[1,0]`, `[1,0]`, `[fam,1,0]`, FIRE's `G[1,{1,0}]` or LiteRed's `j[fam,1,0]`. They stand bare
//! or in Mathematica's braces. In a list
//! of preferred masters an integral may have a coefficient, as in `fam[1,0]*(s-4)`.

use std::sync::Arc;

use c2z_algebra::{Error, Result};

use super::{Place, Placed, Text};
use crate::integral::MAX_DOTS_OR_RANK;

/// An integral as a list has it, perhaps without the name of its family.
#[derive(Debug)]
pub(crate) struct ListEntry<'a> {
    pub family: Option<&'a str>,
    /// FIRE's number for the family.
    pub problem: Option<i32>,
    pub indices: Vec<i32>,
    pub coefficient: Option<Text>,
}

/// Entries with no blank line between them.
type Block<'a> = Vec<Placed<ListEntry<'a>>>;

/// A list without coefficients.
pub(crate) fn read_list<'a>(text: &'a str, file: &Arc<str>) -> Result<Vec<Placed<ListEntry<'a>>>> {
    Ok(read(text, file, false)?.into_iter().flatten().collect())
}

/// The one integral that `text` starts with, and its length in bytes. The text stands at `place`.
pub(crate) fn read_entry<'a>(text: &'a str, place: &Place) -> Result<(ListEntry<'a>, usize)> {
    let mut reader = ListReader { rest: text, line: 0, start: place.clone() };
    Ok((reader.entry()?, text.len() - reader.rest.len()))
}

/// A list whose entries may have coefficients, cut at its blank lines.
pub(crate) fn read_blocks<'a>(text: &'a str, file: &Arc<str>) -> Result<Vec<Block<'a>>> {
    read(text, file, true)
}

fn read<'a>(text: &'a str, file: &Arc<str>, takes_coefficients: bool) -> Result<Vec<Block<'a>>> {
    let mut reader = ListReader { rest: text, line: 0, start: Place::new(file, 1) };
    let (mut blocks, mut block) = (Vec::new(), Vec::new());
    // A list of FIRE's pairs has two braces, and one pair alone has a number after the first.
    let braced = !reader.starts_pair() && reader.take('{')?;
    loop {
        let before = reader.rest;
        while reader.take(',')? || reader.take(';')? {}
        if has_blank_line(&before[..before.len() - reader.rest.len()]) {
            blocks.push(std::mem::take(&mut block));
        }
        if reader.is_at_end(braced)? {
            blocks.push(block);
            return Ok(blocks);
        }
        // Kira's job files list integrals as YAML items.
        let has_dash = reader.take('-')?;
        let place = reader.place();
        let mut entry = reader.entry()?;
        if takes_coefficients {
            entry.coefficient = reader.coefficient();
        }
        if has_dash && entry.coefficient.is_some() {
            return Err(place.error("a sign belongs in the coefficient, as in `family[1,1]*(-s)`"));
        }
        block.push(Placed { value: entry, place });
    }
}

/// Whether the text between two entries holds a whole line that is blank.
fn has_blank_line(gap: &str) -> bool {
    gap.split_inclusive('\n').skip(1).any(|line| line.ends_with('\n') && line.trim().is_empty())
}

struct ListReader<'a> {
    rest: &'a str,
    /// How many lines have been passed since the `start`.
    line: usize,
    start: Place,
}

impl<'a> ListReader<'a> {
    /// Whether the list ends here, with its closing brace if it is `braced`.
    fn is_at_end(&mut self, braced: bool) -> Result<bool> {
        if braced && self.take('}')? {
            self.take(';')?;
            self.skip_space()?;
            return if self.rest.is_empty() { Ok(true) } else { Err(self.expected("nothing after `}`")) };
        }
        if braced && self.rest.is_empty() {
            return Err(self.expected("a closing `}`"));
        }
        Ok(self.rest.is_empty())
    }

    fn starts_pair(&self) -> bool {
        let inside = self.rest.trim_start().strip_prefix('{');
        inside.is_some_and(|inside| inside.trim_start().starts_with(|c: char| c.is_ascii_digit()))
    }

    fn entry(&mut self) -> Result<ListEntry<'a>> {
        let mut family = self.name()?;
        let close = if self.take('[')? {
            ']'
        } else if family.is_some() && self.take('(')? {
            ')'
        } else if family.is_none() && self.starts_pair() && self.take('{')? {
            '}'
        } else {
            return Err(self.expected("an integral, such as `family[1,1,0,-1]`"));
        };
        if let None | Some("j") = family
            && let Some(inner) = self.name()?
        {
            family = Some(inner);
            if !self.take(',')? {
                return Err(self.expected("`,`"));
            }
        }
        let mut indices = vec![self.index()?];
        while !self.take(close)? {
            if !self.take(',')? {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            if indices.len() == 1 && self.take('{')? {
                let (problem, indices) = (Some(indices[0]), self.braced_indices(close)?);
                return Ok(ListEntry { family: None, problem, indices, coefficient: None });
            }
            indices.push(self.index()?);
        }
        Ok(ListEntry { family, problem: None, indices, coefficient: None })
    }

    /// The `1,0}]` of FIRE's `G[1,{1,0}]`.
    fn braced_indices(&mut self, close: char) -> Result<Vec<i32>> {
        let mut indices = vec![self.index()?];
        while self.take(',')? {
            indices.push(self.index()?);
        }
        if self.take('}')? && self.take(close)? {
            Ok(indices)
        } else {
            Err(self.expected(&format!("`,` or `}}{close}`")))
        }
    }

    /// The rest of the line, if it is the coefficient of the integral before it. The `*` is optional.
    fn coefficient(&mut self) -> Option<Text> {
        let line = &self.rest[..self.span(|c| !matches!(c, '\n' | '\r' | '#'))];
        let text = line.trim();
        let is_punctuation =
            text.is_empty() || text.starts_with([',', ';', '}', '\\']) || text.starts_with("(*");
        // Of another integral on the line, `fam[1]` shows by its bracket and `fam(1,0)` by its comma.
        let is_next_integral = !text.starts_with('*') && text.contains(['[', ',']);
        if is_punctuation || is_next_integral {
            return None;
        }
        self.advance(line.len());
        Some(Placed { value: text.strip_prefix('*').unwrap_or(text).to_owned(), place: self.place() })
    }

    fn name(&mut self) -> Result<Option<&'a str>> {
        self.skip_space()?;
        let starts = self.rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
        Ok(starts.then(|| self.advance_while(|c| c.is_alphanumeric() || c == '_')))
    }

    fn index(&mut self) -> Result<i32> {
        let negative = self.take('-')?;
        if !negative {
            self.take('+')?;
        }
        self.skip_space()?;
        let digits = self.advance_while(|c| c.is_ascii_digit());
        if digits.is_empty() {
            return Err(self.expected("an integer"));
        }
        let size = digits.parse::<i32>().map_err(|_| {
            let (sign, more) = (if negative { "-" } else { "" }, if digits.len() > 20 { "..." } else { "" });
            self.place().locate(Error::Limit(format!(
                "the index {sign}{digits:.20}{more} passes the limit of {MAX_DOTS_OR_RANK} on dots and on rank"
            )))
        })?;
        Ok(if negative { -size } else { size })
    }

    fn take(&mut self, symbol: char) -> Result<bool> {
        self.skip_space()?;
        Ok(self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some())
    }

    /// Passes over space, comments, and the `\` with which Mathematica breaks a line.
    fn skip_space(&mut self) -> Result<()> {
        loop {
            self.advance_while(|c| c.is_whitespace() || c == '\\');
            if self.rest.starts_with('#') {
                self.advance_while(|c| c != '\n' && c != '\r');
            } else if self.rest.starts_with("(*") {
                let end = self.rest.find("*)").ok_or_else(|| self.place().error("the comment never ends"))?;
                self.advance(end + 2);
            } else {
                return Ok(());
            }
        }
    }

    fn span(&self, accept: impl Fn(char) -> bool) -> usize {
        self.rest.find(|c| !accept(c)).unwrap_or(self.rest.len())
    }

    fn advance_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.span(accept))
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let passed;
        (passed, self.rest) = self.rest.split_at(bytes);
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count();
        passed
    }

    fn place(&self) -> Place {
        self.start.below(self.line)
    }

    fn expected(&self, what: &str) -> Error {
        match self.rest.chars().next() {
            Some(found) => {
                self.place().error(format_args!("expected {what}, found `{}`", found.escape_debug()))
            }
            None => self.place().error(format_args!("expected {what}, but the file ends")),
        }
    }
}
