//! What all commands share: the global flags, reading files, messages, and writing the result.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::failure::{Failure, Outcome, Source, Status};
use super::meter::Meter;
use super::watchdog::Watchdog;
use crate::formats::{Format, limits, text};
use crate::{Error, Options, Progress};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Options of all commands")]
pub(super) struct Flags {
    /// The language of the result [default: singular for polynomials, mathematica for tables]
    #[arg(long, global = true, ignore_case = true)]
    format: Option<Format>,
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

/// One run of the program.
#[derive(Debug)]
pub(super) struct Session {
    flags: Flags,
    pub watchdog: Arc<Watchdog>,
}

impl Session {
    pub fn start(mut flags: Flags) -> Outcome<Self> {
        flags.output = flags.output.filter(|path| path != Path::new("-"));
        let meter = Meter::new(!flags.quiet && io::stderr().is_terminal());
        let watchdog = Watchdog::start(meter, flags.timeout, flags.max_memory)?;
        // This thread is one of the pool, so that short parallel steps do not wait for it to sleep and wake.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(flags.threads.map_or(0, usize::from));
        if let Err(error) = pool.use_current_thread().build_global() {
            return Err(Failure::new(Status::Limit, format!("cannot start the threads: {error}")));
        }
        // A result that has nowhere to go must not cost hours first.
        if let Some(path) = &flags.output {
            Destination::open(path, true).map_err(|error| cannot_write(path, &error))?;
        }
        Ok(Self { flags, watchdog })
    }

    pub fn format(&self, default: Format) -> Format {
        self.flags.format.unwrap_or(default)
    }

    /// Options with the seed, cancellation and progress. The threads are rayon's global pool.
    pub fn options(&self) -> Options {
        let watchdog = Arc::clone(&self.watchdog);
        let options = Options::new().seed(self.flags.seed).cancellation(watchdog.cancellation.clone());
        options.on_progress(move |progress| watchdog.meter.update(progress))
    }

    /// Names a stage that has no count.
    pub fn stage(&self, stage: &'static str) {
        self.watchdog.meter.update(&Progress { stage, done: 0, total: None });
    }

    /// Reads and decodes a file, or standard input for `-`.
    pub fn read(&self, path: &Path) -> Outcome<Source> {
        self.stage("reading the input");
        let piped = path == Path::new("-");
        let name = if piped { "<stdin>".to_owned() } else { path.display().to_string() };
        let real = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
        if self.flags.output.as_deref().and_then(real).is_some_and(|output| Some(output) == real(path)) {
            return Err(Failure::usage(format!("-o would overwrite the input {name}")));
        }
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
        if !self.flags.quiet {
            self.watchdog.meter.clear(false);
            // A closed standard error is no reason to lose the result.
            let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
        }
    }

    pub fn note(&self, message: impl std::fmt::Display) {
        self.tell(format_args!("note: {message}"));
    }

    /// Sends what `write` writes to standard output, or puts it in place of the `-o` file once it is whole.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        self.stage("writing the result");
        self.watchdog.meter.clear(true);
        if self.watchdog.cancellation.is_cancelled() {
            return Err(Error::Cancelled.into());
        }
        let buffered = |sink: &mut dyn Write| {
            let mut sink = BufWriter::with_capacity(1 << 16, sink);
            write(&mut sink).and_then(|()| sink.flush())
        };
        let written = match &self.flags.output {
            None => buffered(&mut io::stdout()),
            Some(path) => self.write_file(path, buffered),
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
        let (draft, target) = match Destination::open(path, false)? {
            Destination::Stream(stream) => return stream.map_or(Ok(()), |mut stream| write(&mut stream)),
            Destination::Draft(draft, target) => (draft, target),
        };
        let (mut file, draft) = draft.into_parts();
        *self.watchdog.draft() = Some(draft);
        write(&mut file)?;
        // Waiting for the disk is slow, and needed only where a power cut could cost an older result.
        if target.exists() {
            file.sync_data()?;
        }
        let mut slot = self.watchdog.draft();
        slot.take().map_or(Ok(()), |draft| draft.persist(target))?;
        self.watchdog.delivered.get_or_init(|| ());
        Ok(())
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::io(&format!("cannot write {}", path.display()), error)
}

enum Destination {
    /// A device or a pipe, which cannot be replaced. A trial leaves it closed.
    Stream(Option<File>),
    /// A new file beside the one that it will replace.
    Draft(tempfile::NamedTempFile, PathBuf),
}

impl Destination {
    fn open(path: &Path, trial: bool) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(existing) if existing.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(existing) if !existing.is_file() => {
                return (!trial)
                    .then(|| File::options().write(true).open(path))
                    .transpose()
                    .map(Self::Stream);
            }
            // Renaming would replace a file that may not be written.
            Some(_) => drop(File::options().write(true).open(path)?),
            None => {}
        }
        // A link stays a link.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        let draft =
            tempfile::Builder::new().prefix(".c2z-").make_in(folder, |path| File::create_new(path))?;
        existing.map_or(Ok(()), |existing| draft.as_file().set_permissions(existing.permissions()))?;
        Ok(Self::Draft(draft, target))
    }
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
