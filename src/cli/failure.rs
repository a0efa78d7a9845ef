//! Why a command ends badly, and how that is told.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::Error;

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Done = 0,
    /// A check or a membership test said no.
    No = 1,
    BadInput = 2,
    Limit = 3,
    Interrupted = 130,
}

/// How a command ends.
pub(super) type Outcome<T = Status> = Result<T, Failure>;

#[derive(Debug)]
pub(super) struct Failure {
    pub status: Status,
    /// All that goes to standard error.
    pub report: String,
}

fn renderer() -> Renderer {
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if coloured { Renderer::styled() } else { Renderer::plain() }
}

impl Failure {
    pub fn new(status: Status, message: impl std::fmt::Display) -> Self {
        Self { status, report: format!("error: {message}") }
    }

    pub fn exit(&self) -> ! {
        // Nothing is left to do if standard error is closed too.
        let _ = writeln!(io::stderr(), "{}", self.report);
        std::process::exit(self.status as i32)
    }

    /// Adds a line of advice to a refusal of bad input.
    pub fn with_help(mut self, help: Option<String>) -> Self {
        if let Some(help) = help.filter(|_| self.status == Status::BadInput) {
            self.report += &format!("\nhelp: {help}");
        }
        self
    }

    pub fn usage(message: impl std::fmt::Display) -> Self {
        Self::new(Status::BadInput, message)
    }

    /// `action` is such as "cannot read x.sing".
    pub fn io(action: &str, error: &io::Error) -> Self {
        use io::ErrorKind::{FileTooLarge, OutOfMemory, QuotaExceeded, StorageFull};
        let full = matches!(error.kind(), StorageFull | QuotaExceeded | FileTooLarge | OutOfMemory);
        Self::new(if full { Status::Limit } else { Status::BadInput }, format!("{action}: {error}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Limit(_) => Status::Limit,
            Error::Cancelled => Status::Interrupted,
            Error::CheckFailed(_) => Status::No,
            _ => Status::BadInput,
        };
        Self::new(status, error)
    }
}

/// A decoded text, with the name that messages give it.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// An error that arose from this text. A syntax error shows its line.
    pub fn blame(&self, error: Error) -> Failure {
        match error {
            Error::Syntax { message, span, .. } => self.point_at(span, &message),
            Error::Invalid(message) => Failure::usage(format!("{}: {message}", self.name)),
            Error::Limit(message) => Failure::new(Status::Limit, format!("{}: {message}", self.name)),
            other => other.into(),
        }
    }

    /// Bad input at some bytes of the text. The first line has the form that editors jump to.
    pub fn point_at(&self, span: Range<usize>, message: &str) -> Failure {
        /// The bytes shown on either side, since a line may have millions.
        const CONTEXT: usize = 50;
        let text = &self.text;
        let boundary =
            |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let start = boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = boundary(span.end.min(start + CONTEXT).clamp(start, line_end));
        let (from, to) =
            (boundary(start.saturating_sub(CONTEXT)).max(line_start), boundary(end + CONTEXT).min(line_end));

        let dots = |cut: bool| if cut { "..." } else { "" };
        let shown = format!("{}{}{}", dots(from > line_start), &text[from..to], dots(to < line_end));
        let marked = dots(from > line_start).len() + start - from;
        let line = 1 + text[..start].matches('\n').count();
        let column = 1 + text[line_start..start].chars().count();
        let snippet = Snippet::source(&shown)
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(marked..marked + end - start));
        let title = format!("{}:{line}:{column}: {message}", self.name);
        let report = renderer().render(&[Level::ERROR.primary_title(title).element(snippet)]);
        Failure { status: Status::BadInput, report }
    }
}
