//! Output files: written whole or not at all, and never over an input.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;
use tempfile::NamedTempFile;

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
        let target = resolve(path).with_context(|| format!("cannot write {}", path.display()))?;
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
        if targets.contains(&target) && !is_stream(path) {
            bail!(wrong("it is named for two outputs"));
        }
        targets.push(target);
    }
    Ok(())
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
fn resolve(path: &Path) -> std::io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let path = std::path::absolute(path)?;
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(error)?;
        Ok(folder.canonicalize()?.join(name))
    })
}

/// Files written under temporary names. Dropping this removes them.
#[derive(Default)]
pub(crate) struct Drafts(Vec<(NamedTempFile, PathBuf)>);

impl Drafts {
    /// Drafts the file at `path`, if one is asked for.
    pub(crate) fn add(
        &mut self,
        path: Option<&Path>,
        contents: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        let fill = |file: &fs::File| {
            let mut writer = BufWriter::new(file);
            contents(&mut writer)?;
            anyhow::Ok(writer.flush()?)
        };
        let draft = || {
            if is_stream(path) {
                return fill(&fs::File::options().write(true).open(path)?);
            }
            let target = resolve(path)?;
            // Created as any other file is, and so with the usual permissions.
            let draft = tempfile::Builder::new()
                .prefix(".kcenter1d-")
                .make_in(target.with_file_name(""), |path| fs::File::create_new(path))?;
            if let Ok(old) = target.metadata() {
                anyhow::ensure!(!old.permissions().readonly(), "it is read-only");
                draft.as_file().set_permissions(old.permissions())?;
            }
            fill(draft.as_file())?;
            draft.as_file().sync_all()?;
            self.0.push((draft, target));
            Ok(())
        };
        draft().with_context(|| format!("cannot write {}", path.display()))
    }

    /// Gives each file its name.
    pub(crate) fn commit(self) -> Result<()> {
        for (draft, target) in self.0 {
            let kept = draft.persist(&target).map_err(|failure| failure.error);
            kept.with_context(|| format!("cannot write {}", target.display()))?;
        }
        Ok(())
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
        let mut drafts = Drafts::default();
        drafts
            .add(Some(&new), |out| Ok(out.write_all(b"whole")?))
            .unwrap();
        let failed = drafts.add(Some(&old), |out| {
            out.write_all(&[b'x'; 100_000])?;
            bail!("the disk is full")
        });
        drop(drafts);
        assert!(failed.is_err());
        assert_eq!(fs::read_to_string(&old).unwrap(), "before");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
