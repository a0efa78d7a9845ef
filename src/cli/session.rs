//! What all commands share: the global flags, reading files, messages, and writing the result.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use c2z_script::{Format, limits, text};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::destination::{Destination, Draft, is_same_file, open_stream};
use super::failure::{Failure, Outcome, Source, Status};
use super::meter::Meter;
use super::watchdog::Watchdog;
use crate::{Cancellation, Error, Options, Progress};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Options of all commands")]
pub(super) struct Flags {
    /// The language of the result [default: singular for polynomials, mathematica for tables]
    #[arg(long, global = true, ignore_case = true, value_parser = formats())]
    format: Option<Format>,
    /// Print the ring before the answer, so that another command can read it
    #[arg(long, global = true)]
    with_ring: bool,
    /// In JSON, write a vector as an object from position to entry, without its zeros
    #[arg(long, global = true)]
    sparse: bool,
    /// For Singular, write terms as 3x2y, which it reads fastest; each variable must be one letter
    #[arg(long, global = true)]
    short: bool,
    /// Write the result to FILE, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Use N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Seed the choice of primes and points
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Show no progress, notes or summary
    #[arg(short, long, global = true)]
    quiet: bool,
    /// Stop with status 3 after so many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop with status 3 above so much memory, such as 500M or 4G
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<u64>,
}

impl Flags {
    /// 0 stands for one for each core.
    pub fn threads(&self) -> usize {
        self.threads.map_or(0, usize::from)
    }
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let named = [
        (PossibleValue::new("singular"), Format::Singular),
        (PossibleValue::new("m2").alias("macaulay2"), Format::Macaulay2),
        (PossibleValue::new("mathematica"), Format::Mathematica),
        (PossibleValue::new("form"), Format::Form),
        (PossibleValue::new("latex"), Format::Latex),
        (PossibleValue::new("json"), Format::Json),
    ];
    PossibleValuesParser::new(named.clone().map(|(name, _)| name)).map(move |given| {
        named.iter().find(|(name, _)| name.matches(&given, true)).expect("clap admits only these names").1
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    let duration = number.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    duration.ok_or("expected a positive number of seconds, such as 90 or 0.5")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    let size = number.trim().parse::<f64>().ok().filter(|&size| size > 0.0).zip(power);
    size.map(|(size, power)| (size * 1024f64.powi(power as i32)) as u64)
        .ok_or("expected a size such as 500M or 4G")
}

/// One for each core if `count` is 0. This thread is one of them, so that short parallel steps do not wait for it to
/// sleep and wake.
pub(super) fn start_threads(count: usize) -> Result<(), String> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).use_current_thread();
    pool.build_global().map_err(|error| format!("cannot start the threads: {error}"))
}

/// Another program, which hands a command its files and takes its output and its notes.
#[derive(Debug)]
pub(super) struct Host {
    texts: Vec<(String, String)>,
    written: Mutex<(Vec<u8>, Vec<String>)>,
}

impl Host {
    pub fn new(texts: Vec<(String, String)>) -> Self {
        Self { texts, written: Mutex::default() }
    }

    fn written(&self) -> MutexGuard<'_, (Vec<u8>, Vec<String>)> {
        self.written.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self) -> (Vec<u8>, Vec<String>) {
        std::mem::take(&mut self.written())
    }
}

/// One run of the program.
#[derive(Debug)]
pub(super) struct Session {
    flags: Flags,
    pub watchdog: Arc<Watchdog>,
    host: Option<Arc<Host>>,
}

impl Session {
    pub fn start(mut flags: Flags) -> Outcome<Self> {
        flags.output = flags.output.filter(|path| path != Path::new("-"));
        let meter = Meter::new(!flags.quiet && io::stderr().is_terminal());
        let watchdog = Watchdog::start(meter, flags.timeout, flags.max_memory)?;
        start_threads(flags.threads()).map_err(|cause| Failure::new(Status::Limit, cause))?;
        // A result that has nowhere to go must not cost hours first.
        if let Some(path) = &flags.output {
            Destination::find(path)
                .and_then(|found| found.check())
                .map_err(|error| cannot_write(path, &error))?;
        }
        Ok(Self { flags, watchdog, host: None })
    }

    /// The host has the clock and the signals, and ends the work through `cancellation`.
    pub fn inside(host: Arc<Host>, flags: Flags, cancellation: Cancellation) -> Self {
        Self { flags, watchdog: Arc::new(Watchdog::idle(Meter::new(false), cancellation)), host: Some(host) }
    }

    /// If the process is about to end, freeing millions of terms one by one would only delay that.
    pub fn discard<T>(&self, value: T) {
        if self.host.is_none() {
            std::mem::forget(value);
        }
    }

    pub fn format(&self, default: Format) -> Format {
        self.flags.format.unwrap_or(default)
    }

    pub fn with_ring(&self) -> bool {
        self.flags.with_ring
    }

    pub fn short(&self) -> bool {
        self.flags.short
    }

    pub fn sparse(&self) -> bool {
        self.flags.sparse
    }

    /// Options with the seed, cancellation and progress. The threads are rayon's global pool.
    pub fn options(&self) -> Options {
        let watchdog = Arc::clone(&self.watchdog);
        let options = Options::new().seed(self.flags.seed).cancellation(watchdog.cancellation.clone());
        options.on_progress(move |progress| watchdog.meter.update(progress))
    }

    /// Since the program started.
    #[cfg(feature = "ibp")]
    pub fn seconds(&self) -> f64 {
        self.watchdog.meter.started.elapsed().as_secs_f64()
    }

    /// Names a stage that has no count.
    pub fn stage(&self, stage: &'static str) {
        self.watchdog.meter.update(&Progress::new(stage, 0, None));
    }

    /// Refuses an `-o` that leads to the input at `path`.
    pub fn protect(&self, path: &Path, name: &str) -> Outcome<()> {
        if self.flags.output.as_deref().is_some_and(|output| is_same_file(output, path)) {
            return Err(Failure::usage(format!("-o would overwrite the input {name}")));
        }
        Ok(())
    }

    /// Reads and decodes a file, or standard input for `-`.
    pub fn read(&self, path: &Path) -> Outcome<Source> {
        self.stage("reading the input");
        let given = self.host.iter().flat_map(|host| &host.texts).find(|(name, _)| path == Path::new(name));
        if let Some((name, text)) = given {
            return Ok(Source { name: name.clone(), text: text::decode(text.clone().into())? });
        }
        let piped = path == Path::new("-");
        let name = if piped { "<stdin>".to_owned() } else { path.display().to_string() };
        self.protect(if piped { Path::new("/dev/stdin") } else { path }, &name)?;
        if piped && io::stdin().is_terminal() {
            self.watchdog.meter.clear(true);
        }
        let mut bytes = Vec::new();
        let mut fill =
            |reader: &mut dyn Read| reader.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes);
        let read = if piped {
            fill(&mut io::stdin())
        } else {
            File::open(path).and_then(|mut file| fill(&mut file))
        };
        read.map_err(|error| Failure::io(&format!("cannot read {name}"), &error))?;
        let mut source = Source { name, text: String::new() };
        if bytes.len() > limits::TEXT_BYTES {
            return Err(source.blame(limits::text_too_long()));
        }
        source.text = text::decode(bytes).map_err(|error| source.blame(error))?;
        Ok(source)
    }

    /// Writes a line to standard error, unless `--quiet` is given.
    pub fn tell(&self, line: impl std::fmt::Display) {
        if !self.flags.quiet && self.host.is_none() {
            self.watchdog.meter.clear(false);
            // A closed standard error is no reason to lose the result.
            let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
        }
    }

    pub fn note(&self, message: impl std::fmt::Display) {
        match &self.host {
            Some(host) => host.written().1.push(message.to_string()),
            None => self.tell(format_args!("note: {message}")),
        }
    }

    /// Sends what `write` writes to standard output, or puts it in place of the `-o` file once it is whole.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        self.stage("writing the result");
        self.watchdog.meter.clear(true);
        if self.watchdog.cancellation.is_cancelled() {
            return Err(Error::Cancelled.into());
        }
        self.watchdog.take_last_words();
        let buffered = |sink: &mut dyn Write| {
            let mut sink = BufWriter::with_capacity(1 << 16, sink);
            write(&mut sink).and_then(|()| sink.flush())
        };
        let written = match (&self.flags.output, &self.host) {
            (None, None) => buffered(&mut io::stdout()),
            (None, Some(host)) => buffered(&mut host.written().0),
            (Some(path), _) => self.write_file(path, buffered),
        };
        match written {
            // The reader, such as `head`, has all that it wants.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            _ => {
                let path = self.flags.output.as_deref().unwrap_or(Path::new("the result"));
                written.map_err(|error| cannot_write(path, &error))
            }
        }
    }

    fn write_file(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let (mut draft, name) = match Destination::find(path)? {
            Destination::StandardOutput => return write(&mut io::stdout()),
            Destination::StandardError => return write(&mut io::stderr()),
            Destination::Stream(path) => return write(&mut open_stream(&path)?),
            Destination::File(target) => Draft::start(&target)?,
        };
        // The watchdog removes the draft if it ends the run, and cannot end it while the lock is held.
        *self.watchdog.draft() = Some(name);
        write(&mut draft.file)?;
        draft.sync()?;
        let mut slot = self.watchdog.draft();
        slot.take().map_or(Ok(()), |name| draft.deliver(name))?;
        self.watchdog.delivered.get_or_init(|| ());
        Ok(())
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::io(&format!("cannot write {}", path.display()), error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        let sizes = ["512", "2k", "500M", "500 MB", "1.5GiB"].map(|text| bytes(text).unwrap());
        assert_eq!(sizes, [512, 2048, 500 << 20, 500 << 20, 3 << 29]);
        assert!(["", "0", "-1G", "G", "1X", "NaN"].iter().all(|text| bytes(text).is_err()));
    }
}
