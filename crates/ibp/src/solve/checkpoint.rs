//! The samples of a run, on disk.
//!
//! An interpolation asks the same questions as long as it gets the same answers. So a log of the answers is
//! all that it takes to come back to where it was. The file is made of little-endian 32-bit words:
//!
//! ```text
//! header:  "c2z-" "ckpt"  version  digest of the input  CRC-32 of these
//! record:  digest of program and batch  number of values  spoiled lanes  16 words for each value  CRC-32 of these
//! ```

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use c2z_algebra::{Error, Result};
use c2z_interpolation::{Batch, Values};
use c2z_prime::lanes::{LANES, Lanes};

use super::Program;
use super::replay::kernels;
use crate::learn::Journal;
use crate::tuning::SYNC_INTERVAL;

const FILE_NAME: &str = "samples";
const MAGIC: &[u8; 8] = b"c2z-ckpt";
/// It rises when the layout changes, and when the interpolation asks other questions or samples another program.
/// Version 1 has this layout too, and a run that finds it learns its equations in the way that goes with it.
const VERSION: u32 = 2;
const HEADER_BYTES: usize = 20;
const RECORD_HEAD_BYTES: usize = 12;

/// A checkpoint that this run holds. If a reduction has to start again, its samples follow those of the
/// attempt before.
#[derive(Debug)]
pub struct Checkpoint(Mutex<SampleLog>);

impl Checkpoint {
    /// Opens or starts the checkpoint in `folder`. It is refused unless it was started with the same `input`.
    pub fn open(folder: &Path, input: &str) -> Result<Self> {
        SampleLog::open(folder, crc32fast::hash(input.as_bytes())).map(Mutex::new).map(Self)
    }

    /// The file of the samples in `folder`.
    pub fn file_in(folder: &Path) -> PathBuf {
        folder.join(FILE_NAME)
    }

    /// The same, and the file of the equations.
    pub fn files_in(folder: &Path) -> [PathBuf; 2] {
        [Self::file_in(folder), Journal::file_in(folder)]
    }

    pub(crate) fn has_first_format(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).version == 1
    }

    /// The log, for the samples of `program`.
    pub(super) fn log_for(&self, program: &Program) -> MutexGuard<'_, SampleLog> {
        let mut log = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        log.program = digest(program.words());
        log
    }
}

/// The file, read up to some record or else ready for more.
#[derive(Debug)]
pub(super) struct SampleLog {
    path: PathBuf,
    file: File,
    version: u32,
    /// The digest of the program that is being sampled.
    program: u32,
    /// The bytes that have not been read yet.
    unread: u64,
    synced: Instant,
}

/// The CRC-32 of some words.
fn digest(words: impl Iterator<Item = u32>) -> u32 {
    let (mut hasher, mut buffer) = (crc32fast::Hasher::new(), Vec::new());
    words.for_each(|word| {
        buffer.extend_from_slice(&word.to_le_bytes());
        if buffer.len() == 1 << 14 {
            hasher.update(&buffer);
            buffer.clear();
        }
    });
    hasher.update(&buffer);
    hasher.finalize()
}

fn batch_digest(program: u32, batch: &Batch) -> u32 {
    let numbers = batch.points.iter().flatten().copied().chain([kernels(batch).field().modulus()]);
    digest(numbers.map(|number| number as u32).chain(batch.wanted.iter().copied()).chain([program]))
}

fn word(bytes: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(bytes.as_chunks().0[index])
}

fn seal(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

fn is_sealed(bytes: &[u8]) -> bool {
    bytes.split_last_chunk().is_some_and(|(body, sum)| crc32fast::hash(body).to_le_bytes() == *sum)
}

fn failed(path: &Path, error: &io::Error) -> Error {
    Error::Invalid(format!("cannot use the checkpoint {}: {error}", path.display()))
}

impl SampleLog {
    fn open(folder: &Path, input: u32) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        let open = || {
            fs::create_dir_all(folder)?;
            let file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
            // Some cluster file systems have no locks, and that is no reason to stop.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(io::Error::other("another run is using it"));
            }
            let mut log = Self {
                path: path.clone(),
                file,
                version: VERSION,
                program: 0,
                unread: 0,
                synced: Instant::now(),
            };
            let mut found = Vec::new();
            (&mut log.file).take(HEADER_BYTES as u64).read_to_end(&mut found)?;
            if found.get(MAGIC.len()) == Some(&1) {
                log.version = 1;
            }
            let header = seal([&MAGIC[..], &log.version.to_le_bytes(), &input.to_le_bytes()].concat());
            // A run may have been killed while it wrote the header.
            let Some(missing) = header.strip_prefix(&found[..]) else { return Ok(Err(found)) };
            log.file.write_all(missing)?;
            log.unread = log.file.metadata()?.len() - HEADER_BYTES as u64;
            Ok(Ok(log))
        };
        match open().map_err(|error| failed(&path, &error))? {
            Ok(log) => Ok(log),
            Err(header) if !header.starts_with(MAGIC) => Err(refused(&path, "is not a checkpoint of c2z")),
            Err(header) if header.len() >= 12 && !(1..=VERSION).contains(&word(&header, 2)) => Err(refused(
                &path,
                &format!("has format version {}, and this is version {VERSION}", word(&header, 2)),
            )),
            Err(header) if !is_sealed(&header) => Err(refused(&path, "has a damaged header")),
            Err(_) => Err(refused(&path, "belongs to other input, options or seed")),
        }
    }

    /// The recorded answer to `batch`, which is the next one asked, or `None` at the end of the log.
    pub fn recall(&mut self, batch: &Batch) -> Result<Option<Values>> {
        let Some(record) = self.next_record().map_err(|error| failed(&self.path, &error))? else {
            return Ok(None);
        };
        if word(&record, 0) != batch_digest(self.program, batch)
            || word(&record, 1) as usize != batch.wanted.len()
        {
            return Err(refused(
                &self.path,
                "holds the samples of other input, or of another version of c2z",
            ));
        }
        let values = record[RECORD_HEAD_BYTES..].chunks_exact(4 * LANES);
        let values = values.map(|bytes| Lanes(std::array::from_fn(|lane| word(bytes, lane)))).collect();
        Ok(Some(Values { values, spoiled: word(&record, 2) as u16 }))
    }

    /// The next record. The log is cut off at one that is torn or damaged.
    fn next_record(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.unread == 0 {
            return Ok(None);
        }
        let (start, mut record) = (self.file.stream_position()?, vec![0; RECORD_HEAD_BYTES]);
        if self.unread >= RECORD_HEAD_BYTES as u64 {
            self.file.read_exact(&mut record)?;
            let length = (RECORD_HEAD_BYTES + 4) as u64 + 4 * LANES as u64 * u64::from(word(&record, 1));
            if length <= self.unread {
                record.resize(length as usize, 0);
                self.file.read_exact(&mut record[RECORD_HEAD_BYTES..])?;
                if is_sealed(&record) {
                    self.unread -= length;
                    return Ok(Some(record));
                }
            }
        }
        self.file.set_len(start)?;
        self.file.seek(SeekFrom::Start(start))?;
        self.unread = 0;
        Ok(None)
    }

    /// Appends an answer, once [`Self::recall`] has come to the end.
    pub fn record(&mut self, batch: &Batch, answer: &Values) -> Result<()> {
        let mut bytes = Vec::with_capacity(RECORD_HEAD_BYTES + 4 + 4 * LANES * answer.values.len());
        let head = [batch_digest(self.program, batch), answer.values.len() as u32, answer.spoiled.into()];
        bytes.extend(head.map(u32::to_le_bytes).as_flattened());
        answer.values.iter().for_each(|value| bytes.extend(value.0.map(u32::to_le_bytes).as_flattened()));
        let mut written = self.file.write_all(&seal(bytes));
        if self.synced.elapsed() > SYNC_INTERVAL {
            written = written.and_then(|()| self.file.sync_data());
            self.synced = Instant::now();
        }
        written.map_err(|error| {
            Error::Limit(format!("cannot write the checkpoint {}: {error}", self.path.display()))
        })
    }
}

impl Drop for SampleLog {
    /// Closing is not enough: a child that another thread is starting holds a copy of the file, and so its lock.
    fn drop(&mut self) {
        _ = self.file.unlock();
    }
}

pub(crate) fn refused(path: &Path, reason: &str) -> Error {
    Error::Invalid(format!(
        "{} {reason}; it is left as it is, so name another checkpoint folder",
        path.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::SampleLog;

    #[test]
    fn the_lock_ends_with_the_run_though_a_child_has_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let log = SampleLog::open(folder.path(), 0).unwrap();
        let _inherited = log.file.try_clone().unwrap();
        assert!(SampleLog::open(folder.path(), 0).is_err());
        drop(log);
        SampleLog::open(folder.path(), 0).unwrap();
    }
}
