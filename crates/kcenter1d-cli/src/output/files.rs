//! Output files: written whole or not at all, and never over an input.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

use super::interrupt::Deferral;
use crate::args::WrongCall;

/// Refuses output paths that would overwrite an input or each other, or cannot be written. This
/// comes before the work, so that none is wasted.
pub(crate) fn check(inputs: &[&Path], outputs: &[&Path]) -> Result<()> {
    let mut targets = Vec::new();
    for &path in outputs {
        let wrong = |problem| WrongCall(format!("cannot write {}: {problem}", path.display()));
        if path == Path::new("-") {
            bail!(wrong("standard output is for the result; name a file"));
        }
        if path.is_dir() {
            bail!(wrong("it is a folder"));
        }
        if is_stream(path) {
            continue;
        }
        if let Some(output) = identity(path) {
            let is_output = |input: &&Path| match input.to_str() {
                Some("-") => Handle::stdin().is_ok_and(|input| input == output),
                _ => identity(input).is_some_and(|input| input == output),
            };
            if inputs.iter().any(is_output) {
                bail!(wrong("it is an input"));
            }
            if Handle::stdout().is_ok_and(|stdout| stdout == output) {
                bail!(wrong("standard output goes there"));
            }
        }
        let target = replaceable(path).and_then(|_| resolve(path));
        let target = target.with_context(|| cannot_write(path))?;
        if targets.contains(&target) {
            bail!(wrong("it is named for two outputs"));
        }
        targets.push(target);
    }
    Ok(())
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// What stays the same under every name of a file. Pipes have none, as opening one may block.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// Whether `path` is a pipe or a device, which must be written to and not replaced.
fn is_stream(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

/// The file that `path` leads to through links, whether or not it exists yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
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
fn replaceable(path: &Path) -> io::Result<Option<Metadata>> {
    match path.metadata() {
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(old) => File::options().write(true).open(path).map(|_| Some(old)),
        Err(_) => Ok(None),
    }
}

/// What writes the contents of a file.
pub(crate) type Contents<'a> = &'a dyn Fn(&mut (dyn Write + Send)) -> Result<()>;

/// Writes each file that has a path. None gets its name until all are complete.
pub(crate) fn write(outputs: &[(Option<&Path>, Contents)]) -> Result<()> {
    let mut files = Vec::new();
    for &(path, contents) in outputs {
        match path {
            Some(path) if is_stream(path) => {
                let stream = || fill(&mut File::options().write(true).open(path)?, contents);
                stream().with_context(|| cannot_write(path))?;
            }
            Some(path) => files.push((path, contents)),
            None => {}
        }
    }
    if files.is_empty() {
        return Ok(());
    }
    let deferral = Deferral::begin()?;
    let mut drafts = Vec::new();
    for (path, contents) in files {
        let draft = Draft::new(path, &deferral, contents).with_context(|| cannot_write(path))?;
        drafts.push((path, draft));
    }
    deferral.check()?;
    for (path, draft) in drafts {
        draft.commit().with_context(|| cannot_write(path))?;
    }
    Ok(())
}

fn fill(file: &mut (dyn Write + Send), contents: Contents) -> Result<()> {
    let mut writer = BufWriter::new(file);
    contents(&mut writer)?;
    Ok(writer.flush()?)
}

/// A file under a hidden name, beside its target. Dropping this removes it.
struct Draft<'a> {
    file: File,
    path: PathBuf,
    target: PathBuf,
    /// Whether renaming would take the target from its owner or its group.
    must_copy: bool,
    deferral: &'a Deferral,
}

impl<'a> Draft<'a> {
    fn new(target: &Path, deferral: &'a Deferral, contents: Contents) -> Result<Self> {
        let target = resolve(target)?;
        let old = replaceable(&target)?;
        let mut attempt = 0;
        let (file, path) = loop {
            let name = format!(".kcenter1d-{}-{attempt}", std::process::id());
            let path = target.with_file_name(name);
            match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                file => break (file?, path),
            }
        };
        let mut draft = Self {
            file,
            path,
            target,
            must_copy: false,
            deferral,
        };
        if let Some(old) = old {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                draft.must_copy = fchown(&draft.file, Some(old.uid()), Some(old.gid())).is_err();
            }
            draft.file.set_permissions(old.permissions())?;
        }
        fill(&mut draft, contents)?;
        draft.file.sync_all()?;
        Ok(draft)
    }

    fn commit(mut self) -> io::Result<()> {
        if !self.must_copy {
            return fs::rename(&self.path, &self.target);
        }
        let mut target = File::options().write(true).open(&self.target)?;
        self.file.rewind()?;
        target.set_len(0)?;
        io::copy(&mut self.file, &mut target)?;
        target.sync_all()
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

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_halfway_leaves_every_file_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let (old, new) = (folder.path().join("old"), folder.path().join("new"));
        fs::write(&old, "before").unwrap();
        let failed = write(&[
            (Some(&new), &|out| Ok(out.write_all(b"whole")?)),
            (Some(&old), &|out| {
                out.write_all(&[b'x'; 100_000])?;
                bail!("the disk is full")
            }),
        ]);
        assert!(failed.is_err());
        assert_eq!(fs::read_to_string(&old).unwrap(), "before");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
