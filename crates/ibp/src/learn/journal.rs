//! What the learning has found so far, kept in the folder of a checkpoint.
//!
//! The learning asks the same questions as long as it gets the same answers, though its threads ask them in any
//! order. So each line of the file is the CRC-32 of the rest, a question, and its answer in JSON, with tabs between.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use c2z_algebra::{Error, Result};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;

const FILE_NAME: &str = "equations";
const MAGIC: &str = "c2z-equations ";
const VERSION: u32 = 1;

/// The answers that the file had when it was opened, and the file, ready for more.
#[derive(Debug)]
pub(crate) struct Journal {
    path: PathBuf,
    answers: FxHashMap<String, String>,
    file: Mutex<File>,
}

impl Journal {
    pub fn file_in(folder: &Path) -> PathBuf {
        folder.join(FILE_NAME)
    }

    /// It is refused unless it was started for families with this digest. The lock on the samples covers it.
    pub fn open(folder: &Path, families: u32) -> Result<Self> {
        let path = Self::file_in(folder);
        let failed = |error: io::Error| {
            Error::Invalid(format!("cannot use the checkpoint {}: {error}", path.display()))
        };
        let mut file = File::options().read(true).append(true).create(true).open(&path).map_err(failed)?;
        let (header, mut found) = (format!("{MAGIC}{VERSION} {families:08x}\n"), Vec::new());
        file.read_to_end(&mut found).map_err(failed)?;
        let mut answers = FxHashMap::default();
        if let Some(missing) = header.as_bytes().strip_prefix(&found[..]) {
            file.write_all(missing).map_err(failed)?;
        } else if let Some(lines) = found.strip_prefix(header.as_bytes()) {
            // The file is cut off at a line that is torn or damaged.
            let mut length = header.len();
            for line in lines.split_inclusive(|&byte| byte == b'\n') {
                let Some((question, answer)) = entry(line) else { break };
                answers.insert(question.to_owned(), answer.to_owned());
                length += line.len();
            }
            file.set_len(length as u64).map_err(failed)?;
        } else {
            let reason = if found.starts_with(format!("{MAGIC}{VERSION} ").as_bytes()) {
                "holds the equations of other input"
            } else if found.starts_with(MAGIC.as_bytes()) {
                "has another format version"
            } else {
                "is not a checkpoint of c2z"
            };
            return Err(crate::solve::refused(&path, reason));
        }
        Ok(Self { path, answers, file: Mutex::new(file) })
    }

    pub fn recall<T: DeserializeOwned>(&self, question: &str) -> Option<T> {
        serde_json::from_str(self.answers.get(question)?).ok()
    }

    pub fn record(&self, question: &str, answer: &impl Serialize) -> Result<()> {
        let write = || {
            let body = format!("{question}\t{}\n", serde_json::to_string(answer)?);
            let line = format!("{:08x}\t{body}", crc32fast::hash(body.as_bytes()));
            self.file.lock().unwrap_or_else(PoisonError::into_inner).write_all(line.as_bytes())
        };
        write().map_err(|error| {
            Error::Limit(format!("cannot write the checkpoint {}: {error}", self.path.display()))
        })
    }
}

/// The question and the answer of a line that is whole.
fn entry(line: &[u8]) -> Option<(&str, &str)> {
    let (checksum, body) = str::from_utf8(line).ok()?.split_once('\t')?;
    (u32::from_str_radix(checksum, 16) == Ok(crc32fast::hash(body.as_bytes())))
        .then(|| body.split_once('\t'))?
}
