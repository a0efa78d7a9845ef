//! Lists of integrals: `fam[1,0]`, `[1,0]` or `[fam,1,0]`, bare or in Mathematica's braces.

use std::sync::Arc;

use super::{Place, Placed};
use crate::Result;

/// An integral as a list has it, perhaps without the name of its family.
#[derive(Debug, PartialEq)]
pub(in crate::ibp) struct Entry<'a> {
    pub family: Option<&'a str>,
    pub indices: Vec<i32>,
}

pub(in crate::ibp) fn read_list<'a>(text: &'a str, file: &Arc<str>) -> Result<Vec<Placed<Entry<'a>>>> {
    let mut reader = Reader { rest: text, line: 1, file };
    let mut entries = Vec::new();
    let braced = reader.take('{')?;
    loop {
        while reader.take(',')? || reader.take(';')? {}
        if braced && reader.take('}')? {
            reader.take(';')?;
            reader.skip_space()?;
            return if reader.rest.is_empty() {
                Ok(entries)
            } else {
                Err(reader.expected("nothing after `}`"))
            };
        }
        if reader.rest.is_empty() {
            return if braced { Err(reader.expected("a closing `}`")) } else { Ok(entries) };
        }
        // Kira's job files list integrals as YAML items.
        reader.take('-')?;
        let place = reader.place();
        entries.push(Placed { value: reader.entry()?, place });
    }
}

struct Reader<'a, 'f> {
    rest: &'a str,
    line: usize,
    file: &'f Arc<str>,
}

impl<'a> Reader<'a, '_> {
    fn entry(&mut self) -> Result<Entry<'a>> {
        let mut family = self.name()?;
        let close = if self.take('[')? {
            ']'
        } else if family.is_some() && self.take('(')? {
            ')'
        } else {
            return Err(self.expected("an integral, such as `family[1,1,0,-1]`"));
        };
        if family.is_none() {
            family = self.name()?;
            if family.is_some() && !self.take(',')? {
                return Err(self.expected("`,`"));
            }
        }
        let mut indices = vec![self.index()?];
        while !self.take(close)? {
            if !self.take(',')? {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            indices.push(self.index()?);
        }
        Ok(Entry { family, indices })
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
        let size = self.rest[..self.span(|c| c.is_ascii_digit())].parse::<i32>();
        let size = size.map_err(|_| self.expected("a small integer"))?;
        self.advance_while(|c| c.is_ascii_digit());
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
        Place::new(self.file, self.line)
    }

    fn expected(&self, what: &str) -> crate::Error {
        match self.rest.chars().next() {
            Some(found) => {
                self.place().error(format_args!("expected {what}, found `{}`", found.escape_debug()))
            }
            None => self.place().error(format_args!("expected {what}, but the file ends")),
        }
    }
}
