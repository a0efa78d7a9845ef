//! Writes the answer of a command on polynomials, and the line that sums it up. Nothing here is compiled for each
//! field.

use c2z_algebra::printing::Terms;
use c2z_script::{Format, Listing, RingSpec, Writer};

use super::failure::{Failure, Outcome};
use super::session::Session;

/// Where answers go, and the ring that they lie in.
pub(super) struct Report<'a> {
    pub session: &'a Session,
    pub ring: RingSpec,
    relations: Vec<&'a dyn Terms>,
    /// Whether no file declares the ring, so that the summary must.
    pub names_ring: bool,
}

impl<'a> Report<'a> {
    pub fn new(session: &'a Session, ring: RingSpec, relations: Vec<&'a dyn Terms>) -> Outcome<Self> {
        let format = session.format(Format::Singular);
        if session.with_ring() && !format.declares_rings() {
            return Err(Failure::usage("--with-ring needs a language that has rings: singular, m2 or json"));
        }
        if session.sparse() && format != Format::Json {
            return Err(Failure::usage("--sparse is for --format json"));
        }
        let has_letters =
            ring.field.parameters.is_empty() && ring.variables.iter().all(|name| name.len() == 1);
        if session.short() && !(format == Format::Singular && has_letters) {
            return Err(Failure::usage(
                "--short is for --format singular, variables of one letter and no parameters",
            ));
        }
        Ok(Self { session, ring, relations, names_ring: false })
    }

    pub fn format(&self) -> Format {
        self.session.format(Format::Singular)
    }

    /// The start of a JSON object, with the ring and up to a comma. Other formats have none.
    pub fn json_head(&self) -> String {
        let mut head = Vec::new();
        if self.is_json() {
            self.writer().open_json(&mut head).expect("memory takes any text");
        }
        String::from_utf8_lossy(&head).into_owned()
    }

    pub fn is_json(&self) -> bool {
        self.format() == Format::Json
    }

    pub fn writer(&self) -> Writer<'_> {
        let mut writer = Writer::new(self.format(), &self.ring, &self.relations);
        (writer.sparse, writer.short) = (self.session.sparse(), self.session.short());
        writer.note.iter().for_each(|note| self.session.note(note));
        writer
    }

    /// Writes the result, and then the one line that sums it up.
    pub fn answer(&self, listing: Listing<'_>, summary: &str) -> Outcome<()> {
        if self.session.with_ring() {
            return self.answer_with_ring(listing, summary);
        }
        let writer = self.writer();
        self.session.write(|out| writer.write(&listing, out))?;
        self.sum_up(summary);
        Ok(())
    }

    pub fn answer_with_ring(&self, listing: Listing<'_>, summary: &str) -> Outcome<()> {
        let writer = self.writer();
        self.session.write(|out| writer.write_with_ring(listing, out))?;
        self.sum_up(summary);
        Ok(())
    }

    pub fn sum_up(&self, summary: &str) {
        const SHOWN: usize = 30;
        if !self.names_ring {
            return self.session.tell(summary);
        }
        let RingSpec { field, variables, order, .. } = &self.ring;
        let dots = if variables.len() > SHOWN { ",..." } else { "" };
        let (field, variables) = (field.name(), variables[..variables.len().min(SHOWN)].join(","));
        let order = order.to_string();
        let order = match &order[..] {
            "dp" => "grevlex",
            "Dp" => "grlex",
            "lp" => "lex",
            other => other,
        };
        self.session.tell(format_args!("{summary}; read in {field}[{variables}{dots}] with {order}"));
    }
}

/// `count` with its noun.
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A word as a JSON string.
pub(super) fn quoted(word: &str) -> String {
    serde_json::Value::from(word).to_string()
}

/// The time that `work` takes, in seconds, and its value.
pub(super) fn timed<T>(work: impl FnOnce() -> crate::Result<T>) -> Outcome<(T, f64)> {
    let start = std::time::Instant::now();
    Ok((work()?, start.elapsed().as_micros() as f64 / 1e6))
}
