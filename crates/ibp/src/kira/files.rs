//! The files of a run. Results wait until all of them are made, and then each replaces the old one whole.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use c2z_algebra::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::input::Text;
use crate::project::{read_file, read_stream};

/// A file with its content, which the store keeps since the file may change.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Source {
    pub name: String,
    pub text: String,
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Source {
    /// Whether two YAML files differ at most in blank lines, lines of comment, and the ends of lines.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        fn content(text: &str) -> impl Iterator<Item = &str> {
            text.lines()
                .map(str::trim_end)
                .filter(|line| !line.is_empty() && !line.trim_start().starts_with('#'))
        }
        content(&self.text).eq(content(&other.text))
    }

    /// The file that a job names under `key`.
    pub fn named(name: &Text, key: &str) -> Result<Self> {
        Self::read(name.value.as_ref()).map_err(|error| name.place.error(format_args!("`{key}`: {error}")))
    }

    pub fn read(path: &Path) -> Result<Self> {
        let (name, text) = match fs::File::open(path) {
            Ok(file) if path.extension().is_some_and(|ending| ending == "gz") => {
                read_stream(path, Ok(flate2::read::MultiGzDecoder::new(file)))?
            }
            _ => read_file(path)?,
        };
        Ok(Self { name: name.to_string(), text })
    }
}

#[derive(Debug, Default)]
pub(super) struct Pending(BTreeMap<PathBuf, String>);

impl Pending {
    pub fn put(&mut self, path: PathBuf, text: String) {
        self.0.insert(path, text);
    }

    /// No old file is touched before every new one is on the disk.
    pub fn deliver(&mut self) -> Result<()> {
        let failed = |path: &Path, error: io::Error| {
            Error::Invalid(format!("cannot write {}: {error}", path.display()))
        };
        let mut drafts = Vec::new();
        for (path, text) in std::mem::take(&mut self.0) {
            drafts.push((draft(&path, &text).map_err(|error| failed(&path, error))?, path));
        }
        drafts
            .into_iter()
            .try_for_each(|(draft, path)| draft.persist(&path).map_err(|error| failed(&path, error.error)))
    }
}

fn draft(path: &Path, text: &str) -> io::Result<tempfile::TempPath> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let mut draft =
        tempfile::Builder::new().prefix(".c2z-").make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    Ok(draft.into_temp_path())
}
