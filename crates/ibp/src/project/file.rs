//! Reading a project's files.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use c2z_algebra::{Error, Result};
use c2z_script::{limits, text};

/// The name of a file for messages, and its text.
pub(crate) fn read_file(path: &Path) -> Result<(Arc<str>, String)> {
    read_stream(path, File::open(path))
}

/// The same for what has been opened at `path`.
pub(crate) fn read_stream(path: &Path, stream: std::io::Result<impl Read>) -> Result<(Arc<str>, String)> {
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    let read = stream.and_then(|file| file.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Error::Invalid(format!("cannot read {name}: {error}")))? > limits::TEXT_BYTES {
        return Err(limits::text_too_long());
    }
    let text = text::decode(bytes).map_err(|error| Error::Invalid(format!("{name}: {error}")))?;
    Ok((name.into(), text))
}
