//! The contents of a file, under a hidden name until they are complete.
//!
//! A draft takes its target's place by renaming, which is all or nothing. Where the new file would
//! then differ from the old in more than its contents, they are copied into the old one.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use tempfile::TempPath;

use super::interrupt::Deferral;

/// Between two requests that the disk store what has been written so far.
const PAUSE: Duration = Duration::from_millis(if cfg!(test) { 1 } else { 100 });

/// Dropping this removes it.
pub(super) struct Draft<'a> {
    file: File,
    path: TempPath,
    target: PathBuf,
    /// The file that stands at the target.
    old: Option<File>,
    may_rename: bool,
    deferral: &'a Deferral,
}

impl<'a> Draft<'a> {
    /// Fails if no draft could be made for `target`.
    pub(super) fn check(target: &Path) -> io::Result<()> {
        match replaceable(target)? {
            Some(_) => Ok(()),
            #[cfg(unix)]
            None => {
                let folder = target.parent().unwrap_or(target);
                Ok(rustix::fs::access(folder, rustix::fs::Access::WRITE_OK)?)
            }
            #[cfg(not(unix))]
            None => Ok(()),
        }
    }

    /// An empty one for a `target` that is no link.
    pub(super) fn new(target: PathBuf, deferral: &'a Deferral) -> io::Result<Self> {
        let old = replaceable(&target)?;
        let beside = create(target.parent().unwrap_or(&target), old.is_some());
        let is_beside = beside.is_ok();
        let (file, path) = match beside {
            // A file may be writable where its folder is not.
            Err(_) if old.is_some() => create(&std::env::temp_dir(), true)?,
            beside => beside?,
        };
        Ok(Self {
            may_rename: is_beside,
            file,
            path,
            target,
            old,
            deferral,
        })
    }

    /// Has `write` fill it. Meanwhile another thread waits for the disk, which can take half as long again.
    pub(super) fn fill(
        &mut self,
        write: impl FnOnce(&mut Self) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        if !self.may_rename || rayon::current_num_threads() == 1 {
            return write(self);
        }
        let file = self.file.try_clone()?;
        let (running, signal) = mpsc::sync_channel(0);
        let store = move || loop {
            match signal.recv_timeout(PAUSE) {
                Ok(()) => {}
                Err(RecvTimeoutError::Timeout) => file.sync_data()?,
                Err(RecvTimeoutError::Disconnected) => return io::Result::Ok(()),
            }
        };
        let Ok(storing) = thread::Builder::new().spawn(store) else {
            return write(self);
        };
        // The thread takes its memory before `write` asks how much is left.
        let _ = running.send(());
        write(self)?;
        drop(running);
        // The system tells of a failure only once.
        Ok(storing.join().unwrap_or(Ok(()))?)
    }

    /// Does all that can fail before the target changes.
    pub(super) fn finish(mut self) -> io::Result<Self> {
        if let Some(old) = self.old.as_ref().filter(|_| self.may_rename) {
            self.may_rename = imitate(&self.file, old).unwrap_or(false);
        }
        if self.may_rename {
            self.file.sync_all()?;
        }
        Ok(self)
    }

    pub(super) fn commit(mut self) -> io::Result<()> {
        let renamed = (self.may_rename).then(|| self.path.persist(&self.target));
        match (renamed, self.old.take()) {
            // No file can take the place of one that is mounted.
            (None | Some(Err(_)), Some(old)) => overwrite(old, &mut self.file),
            (renamed, _) => Ok(renamed.unwrap_or(Ok(()))?),
        }
    }
}

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.deferral.check()?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// The file that `path` leads to through links, whether or not it exists yet.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        // A circle of links is an error of another kind, so this ends.
        let absent = error.kind() == io::ErrorKind::NotFound;
        let path = std::path::absolute(path)?;
        let parts = path.parent().zip(path.file_name());
        let (folder, name) = parts.filter(|_| absent).ok_or(error)?;
        match path.read_link() {
            Ok(link) => resolve(&folder.join(link)),
            Err(_) => Ok(folder.canonicalize()?.join(name)),
        }
    })
}

/// The file that stands at `path`, if any. Renaming another over it would ask only the folder for
/// leave, so this asks the file.
fn replaceable(path: &Path) -> io::Result<Option<File>> {
    match path.metadata() {
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => File::options().write(true).open(path).map(Some),
        Err(_) => Ok(None),
    }
}

/// A hidden file in `folder`, which nobody else can open if it `is_private`.
fn create(folder: &Path, is_private: bool) -> io::Result<(File, TempPath)> {
    let mut builder = tempfile::Builder::new();
    if !is_private {
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let file = builder.prefix(".kcenter1d-").tempfile_in(folder);
    // The library's message would name the draft, of which the user knows nothing.
    Ok(file.map_err(|error| error.kind())?.into_parts())
}

/// Gives a draft the owner, the extended attributes and the permissions of the `old` file, and
/// tells whether it can stand in for that. On Linux an access list is one of the attributes.
#[cfg(unix)]
fn imitate(draft: &File, old: &File) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        names => names.map(Vec::from_iter),
    };
    let about = old.metadata()?;
    if about.nlink() > 1 {
        return Ok(false);
    }
    fchown(draft, Some(about.uid()), Some(about.gid()))?;
    // The draft may have some from its folder.
    for name in [names(draft)?, names(old)?].concat() {
        match old.get_xattr(&name)? {
            value if value == draft.get_xattr(&name)? => {}
            Some(value) => draft.set_xattr(&name, &value)?,
            None => draft.remove_xattr(&name)?,
        }
    }
    draft.set_permissions(about.permissions()).map(|()| true)
}

/// Only writing into a file keeps its access list there.
#[cfg(not(unix))]
fn imitate(_: &File, _: &File) -> io::Result<bool> {
    Ok(false)
}

/// What lies past the `old` end is written first, so that a full disk leaves the rest as it was.
fn overwrite(mut old: File, new: &mut File) -> io::Result<()> {
    let (old_length, length) = (old.metadata()?.len(), new.metadata()?.len());
    let mut copy = |old: &mut File, start: u64, end: u64| {
        old.seek(SeekFrom::Start(start))?;
        new.seek(SeekFrom::Start(start))?;
        io::copy(&mut Read::by_ref(new).take(end - start), old)
    };
    let shared = old_length.min(length);
    if let Err(error) = copy(&mut old, shared, length) {
        return old.set_len(old_length).and(Err(error));
    }
    copy(&mut old, 0, shared)?;
    old.set_len(length)?;
    old.sync_all()
}
