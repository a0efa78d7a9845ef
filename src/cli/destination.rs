//! Where `-o` leads. Whatever stands at the path keeps all but its content: a link stays a link, a file keeps its
//! other names, its owner and its permissions, and what is not a plain file is written to and never replaced.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

/// As many links as Linux follows.
const LINKS: usize = 40;

#[derive(Debug)]
pub(super) enum Destination {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that the shell has opened, such as `/dev/fd/3`.
    Stream(PathBuf),
    /// A plain file, which need not exist yet. The path is no link.
    File(PathBuf),
}

impl Destination {
    /// Follows the links of `path`, also one that leads to nothing yet.
    pub fn find(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..LINKS {
            let ends_in_slash = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
            let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), ends_in_slash) else {
                return Err(io::ErrorKind::IsADirectory.into());
            };
            let folder = fs::canonicalize(folder)?;
            path = folder.join(name);
            if holds_descriptors(&folder) {
                return Self::descriptor(path, &folder);
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path)),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    fn descriptor(path: PathBuf, folder: &Path) -> io::Result<Self> {
        // The entry's own permissions tell how the descriptor was opened.
        if fs::symlink_metadata(&path)?.permissions().readonly() {
            return Err(io::Error::other("it is not open for writing"));
        }
        let is_own =
            folder == Path::new("/dev/fd") || folder.starts_with(format!("/proc/{}", std::process::id()));
        Ok(match path.file_name().and_then(|name| name.to_str()) {
            Some("1") if is_own => Self::StandardOutput,
            Some("2") if is_own => Self::StandardError,
            _ => Self::Stream(path),
        })
    }

    /// Fails now if writing would fail later. A pipe stays closed, since its reader would see the end.
    pub fn check(&self) -> io::Result<()> {
        if let Self::File(target) = self { Draft::start(target).map(drop) } else { Ok(()) }
    }
}

/// Whether the entries of `folder` stand for the open files of a process.
fn holds_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Opens a [`Destination::Stream`]. A file behind it keeps what it has.
pub(super) fn open_stream(path: &Path) -> io::Result<File> {
    File::options().write(true).append(path.is_file()).open(path)
}

/// The new content of a file, under another name until it is whole.
#[derive(Debug)]
pub(super) struct Draft {
    pub file: File,
    target: PathBuf,
    /// Whether the draft can take the target's place, or must be copied into it.
    can_replace: bool,
}

impl Draft {
    /// Also returns the name of the draft, which removes the file when it is dropped.
    pub fn start(target: &Path) -> io::Result<(Self, TempPath)> {
        let old = fs::metadata(target).ok();
        if old.is_some() {
            // Renaming would replace a file that may not be written.
            File::options().write(true).open(target)?;
        }
        let mut builder = tempfile::Builder::new();
        builder.prefix(".c2z-");
        let folder = target.parent().unwrap_or(target);
        let (draft, can_replace) = match old {
            None => (builder.make_in(folder, |path| File::create_new(path))?, true),
            Some(old) => match builder.tempfile_in(folder) {
                Ok(draft) => {
                    let can_replace = take_on_attributes(&draft, &old).is_ok() && !has_other_names(&old);
                    (draft, can_replace)
                }
                // The file may be written, though its folder may not.
                Err(_) => (builder.tempfile()?, false),
            },
        };
        let (file, name) = draft.into_parts();
        Ok((Self { file, target: target.to_owned(), can_replace }, name))
    }

    /// Waits for the disk. That is slow, and needed only where a power cut could cost an older result.
    pub fn sync(&self) -> io::Result<()> {
        if self.can_replace && self.target.exists() { self.file.sync_data() } else { Ok(()) }
    }

    pub fn deliver(mut self, name: TempPath) -> io::Result<()> {
        if self.can_replace {
            match name.persist(&self.target) {
                // A file that is mounted by itself cannot be renamed over.
                Err(failure) if failure.error.kind() == io::ErrorKind::ResourceBusy => {}
                done => return Ok(done?),
            }
        }
        overwrite(&mut File::options().write(true).open(&self.target)?, &mut self.file)
    }
}

/// Copies `new` into `old`. The part that makes the file longer goes first, so that a full disk costs nothing.
fn overwrite(old: &mut File, new: &mut File) -> io::Result<()> {
    let (old_length, new_length) = (old.metadata()?.len(), new.metadata()?.len());
    let mut copy = |start: u64, length: u64, old: &mut File| {
        old.seek(SeekFrom::Start(start))?;
        new.seek(SeekFrom::Start(start))?;
        io::copy(&mut Read::by_ref(new).take(length), old).and_then(|_| old.flush())
    };
    if let Err(error) = copy(old_length, new_length.saturating_sub(old_length), old) {
        old.set_len(old_length)?;
        return Err(error);
    }
    copy(0, old_length, old)?;
    old.set_len(new_length)
}

fn take_on_attributes(draft: &NamedTempFile, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        fchown(draft.as_file(), Some(old.uid()), Some(old.gid()))?;
    }
    draft.as_file().set_permissions(old.permissions())
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// Whether two paths lead to one plain file, by whatever links.
pub(super) fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok();
    a.is_file() && identity(a) == identity(b)
}
