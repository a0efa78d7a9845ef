//! Tokens, one at a time and without copying.

use std::ops::Range;

use c2z_algebra::{Error, Result};

/// A language, as far as its comments and expressions go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// What people type, and SymPy and msolve.
    Plain,
    Singular,
    Macaulay2,
    Mathematica,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Digits alone.
    Natural,
    /// Digits with a point, and perhaps an exponent.
    Decimal,
    Name,
    /// Text in double quotes, with the quotes.
    Quoted,
    /// One ASCII sign. `**` comes as `^`.
    Sign(u8),
    /// `..`
    Dots,
    /// `=>` or `->`
    Arrow,
    /// A character that no language here uses.
    Stray,
    /// The start of a comment or a string that never ends. Nothing comes after it.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// Whether a line break stands between it and the token before.
    pub starts_line: bool,
}

impl Token {
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A place in a text, with the token that stands there. A copy looks ahead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub token: Token,
    /// Where the token before ends.
    pub previous_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self::within(text, 0..text.len(), dialect)
    }

    /// Reads a part of `text`, and gives places in the whole.
    pub fn within(text: &'a str, part: Range<usize>, dialect: Dialect) -> Self {
        let token = Token { kind: Kind::End, start: part.start, end: part.start, starts_line: false };
        let mut lexer = Self { text: &text[..part.end], dialect, token, previous_end: part.start };
        lexer.advance();
        lexer
    }

    /// The text of the current token.
    pub fn word(&self) -> &'a str {
        &self.text[self.token.span()]
    }

    pub fn is(&self, sign: u8) -> bool {
        self.token.kind == Kind::Sign(sign)
    }

    pub fn is_name(&self) -> bool {
        self.token.kind == Kind::Name
    }

    /// Whether an operand starts here, on the line of the token before.
    pub fn is_operand_on_this_line(&self) -> bool {
        let starts = matches!(
            self.token.kind,
            Kind::Name | Kind::Natural | Kind::Decimal | Kind::Quoted | Kind::Sign(b'(' | b'{')
        );
        starts && !self.token.starts_line
    }

    /// Whether an operand may end with this token.
    pub fn ends_operand(&self) -> bool {
        matches!(
            self.token.kind,
            Kind::Name | Kind::Natural | Kind::Decimal | Kind::Quoted | Kind::Sign(b')' | b']' | b'}')
        )
    }

    /// The lexer at each token from this one on that starts before byte `end`.
    pub fn tokens_to(self, end: usize) -> impl Iterator<Item = Self> {
        let all = std::iter::successors(Some(self), |lexer| Some(lexer.ahead()));
        all.take_while(move |lexer| lexer.token.start < end && !lexer.at_end())
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.token.kind == Kind::Name && self.word() == word
    }

    pub fn at_end(&self) -> bool {
        self.token.kind == Kind::End
    }

    /// Whether the current token follows the one before without a gap.
    pub fn touches(&self) -> bool {
        self.token.start == self.previous_end
    }

    /// The lexer one token on.
    pub fn ahead(mut self) -> Self {
        self.advance();
        self
    }

    pub fn eat(&mut self, sign: u8) -> bool {
        self.eat_kind(Kind::Sign(sign))
    }

    pub fn eat_kind(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(word) && self.eat_kind(Kind::Name)
    }

    pub fn expect(&mut self, sign: u8) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{}`", char::from(sign)))) }
    }

    /// Refuses whatever follows.
    pub fn finish(&self) -> Result<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected("an operator, `,` or the end")) }
    }

    pub fn name(&mut self) -> Result<&'a str> {
        let word = self.word();
        if self.eat_kind(Kind::Name) { Ok(word) } else { Err(self.expected("a name")) }
    }

    /// An error at the current token.
    pub fn error(&self, message: impl Into<String>) -> Error {
        syntax(self.token.span(), message)
    }

    /// An error at all that was read from byte `start` on.
    pub fn error_from(&self, start: usize, message: impl Into<String>) -> Error {
        syntax(start..self.previous_end.max(start), message)
    }

    /// Gives an error without a place that of all that was read from byte `start` on.
    pub fn place_from(&self, start: usize, error: Error) -> Error {
        match error {
            Error::Invalid(message) => self.error_from(start, message),
            error => error,
        }
    }

    pub fn expected(&self, what: &str) -> Error {
        match self.token.kind {
            Kind::End => {
                syntax(self.previous_end..self.previous_end, format!("expected {what}, but the text ends"))
            }
            Kind::Unclosed => self.error(format!("this `{}` is never closed", self.word())),
            Kind::Stray if self.word().starts_with(char::is_numeric) => {
                self.error(format!("`{}` cannot be read; write a power as `x^2`", self.word()))
            }
            _ => {
                let word: String = self.word().chars().take(40).collect();
                let shown =
                    if word.contains(char::is_control) { word.escape_debug().collect() } else { word };
                self.error(format!("expected {what}, found `{shown}`"))
            }
        }
    }

    /// Passes one token, or a bracket with all that it holds.
    pub fn skip(&mut self) -> Result<()> {
        let (first, mut depth) = (*self, 0usize);
        loop {
            match self.token.kind {
                Kind::Sign(b'(' | b'[' | b'{') => depth += 1,
                Kind::Sign(b')' | b']' | b'}') if depth > 0 => depth -= 1,
                Kind::End if depth > 0 => {
                    return Err(first.error(format!("this `{}` is never closed", first.word())));
                }
                Kind::Sign(b')' | b']' | b'}') => return Err(self.error("this bracket closes nothing")),
                Kind::End | Kind::Unclosed => return Err(self.expected("more")),
                _ => {}
            }
            self.advance();
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Goes on from byte `at`, as if a token ended there.
    pub fn resume(&mut self, at: usize) {
        (self.token.kind, self.token.end) = (Kind::End, at);
        self.advance();
    }

    pub fn advance(&mut self) {
        self.previous_end = self.token.end;
        let bytes = self.text.as_bytes();
        let mut start = if self.token.kind == Kind::Unclosed { bytes.len() } else { self.token.end };
        let mut starts_line = false;
        let (kind, end) = loop {
            let Some(&byte) = bytes.get(start) else { break (Kind::End, start) };
            let next = bytes.get(start + 1).copied().unwrap_or(0);
            match (byte, next) {
                (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => break self.number(start),
                (b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'@', _) => break (Kind::Name, self.name_end(start)),
                (b' ' | b'\t' | b'\x0B' | b'\x0C', _) => start += 1,
                (b'\n' | b'\r', _) => (start, starts_line) = (start + 1, true),
                (b'*', b'*') => break (Kind::Sign(b'^'), start + 2),
                (b'.', b'.') => break (Kind::Dots, start + 2),
                (b'=' | b'-', b'>') => break (Kind::Arrow, start + 2),
                (b'"', _) => break self.quoted(start),
                (b'/', b'/') if self.dialect == Dialect::Macaulay2 && bytes.get(start + 2) == Some(&b'/') => {
                    let length = self.text[start + 3..].find("///");
                    break length
                        .map_or((Kind::Unclosed, start + 3), |length| (Kind::Quoted, start + length + 6));
                }
                (b'/', b'/') if self.dialect == Dialect::Plain && !starts_line && self.divides(start) => {
                    // Julia writes a fraction as `1//2`. Anything else may be a comment, and the second sign is refused.
                    let is_fraction = bytes[start - 1].is_ascii_digit()
                        && bytes.get(start + 2).is_some_and(u8::is_ascii_digit);
                    break (Kind::Sign(b'/'), start + 1 + usize::from(is_fraction));
                }
                (b'#', _) | (b'/', b'/' | b'*') | (b'-', b'-' | b'*') | (b'(', b'*') => {
                    match self.comment_end(start) {
                        Some(end) if end == start => break (Kind::Sign(byte), start + 1),
                        Some(end) => {
                            starts_line |= bytes[start..end].contains(&b'\n');
                            start = end;
                        }
                        None => break (Kind::Unclosed, start + 2),
                    }
                }
                (b'!'..=b'~', _) => break (Kind::Sign(byte), start + 1),
                _ => {
                    let c = self.text[start..].chars().next().unwrap_or_default();
                    let end = start + c.len_utf8();
                    match crate::text::plain(c) {
                        ' ' => start = end,
                        '\n' => (start, starts_line) = (end, true),
                        sign @ ('-' | '*') => break (Kind::Sign(sign as u8), end),
                        _ if crate::text::is_invisible(c) => start = end,
                        _ if c.is_alphabetic() => break (Kind::Name, self.name_end(start)),
                        _ => break (Kind::Stray, end),
                    }
                }
            }
        };
        self.token = Token { kind, start, end, starts_line };
    }

    fn digits_end(&self, start: usize) -> usize {
        start + self.text.as_bytes()[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    fn number(&self, start: usize) -> (Kind, usize) {
        let end = self.digits_end(start);
        match self.text.as_bytes()[end..] {
            [b'.', b'.', ..] => (Kind::Natural, end),
            [b'.', ..] => {
                let end = self.digits_end(end + 1);
                (Kind::Decimal, self.exponent_end(end).unwrap_or(end))
            }
            _ => (Kind::Natural, end),
        }
    }

    /// The end of a decimal exponent such as `e-3`, if one starts at `start`.
    pub(super) fn exponent_end(&self, start: usize) -> Option<usize> {
        match self.text.as_bytes()[start..] {
            _ if self.dialect == Dialect::Mathematica => None,
            [b'e' | b'E', b'0'..=b'9', ..] => Some(self.digits_end(start + 1)),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => Some(self.digits_end(start + 2)),
            _ => None,
        }
    }

    fn name_end(&self, start: usize) -> usize {
        let continues = |c: char| c.is_alphabetic() || matches!(c, '0'..='9' | '_' | '@' | '\'' | '₀'..='₉');
        let simple = self.text.as_bytes()[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric());
        let end = start + simple.count();
        let rest = &self.text[end..];
        end + rest.find(|c| !continues(c)).unwrap_or(rest.len())
    }

    fn quoted(&self, start: usize) -> (Kind, usize) {
        let mut at = start + 1;
        while let Some(&byte) = self.text.as_bytes().get(at) {
            if byte == b'"' {
                return (Kind::Quoted, at + 1);
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        (Kind::Unclosed, start + 1)
    }

    /// Whether the `//` at `start` is the division of Python or Julia, which must not swallow the line as a comment.
    fn divides(&self, start: usize) -> bool {
        let after = &self.text[start + 2..];
        let touches_both = start == self.token.end && after.starts_with(|c: char| !c.is_whitespace());
        let number_follows =
            after.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit() || c == '(');
        self.ends_operand() && (touches_both || number_follows)
    }

    /// The end of the comment at `start`: `start` itself if there is none, and `None` if it has no end.
    fn comment_end(&self, start: usize) -> Option<usize> {
        use Dialect::{Macaulay2, Mathematica, Plain, Singular};
        let rest = &self.text[start..];
        let line = || rest.find('\n').unwrap_or(rest.len());
        let until = |closer: &str| Some(rest[2..].find(closer)? + 4);
        let length = match (rest.as_bytes(), self.dialect) {
            ([b'#', ..], Plain) | ([b'/', b'/', ..], Plain | Singular) | ([b'-', b'-', ..], Macaulay2) => {
                line()
            }
            ([b'/', b'*', ..], Plain | Singular) => until("*/")?,
            ([b'-', b'*', ..], Macaulay2) => until("*-")?,
            ([b'(', b'*', ..], Plain | Mathematica) => nested_comment_length(rest.as_bytes())?,
            _ => 0,
        };
        Some(start + length)
    }
}

/// An error at a place in the text.
pub(crate) fn syntax(span: Range<usize>, message: impl Into<String>) -> Error {
    Error::syntax(span, message.into())
}

fn nested_comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1usize);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"(*" => (at, depth) = (at + 2, depth + 1),
            b"*)" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
