//! Output files: written whole or not at all, and never over an input.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use same_file::Handle;

use super::draft::{Draft, resolve};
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
        let target = resolve(path).and_then(|target| Draft::check(&target).map(|()| target));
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
        let draft = || {
            let mut draft = Draft::new(resolve(path)?, &deferral)?;
            draft.fill(|draft| fill(draft, contents))?;
            anyhow::Ok(draft.finish()?)
        };
        drafts.push((path, draft().with_context(|| cannot_write(path))?));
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

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_that_is_stored_while_it_is_written_comes_out_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("slow");
        let slowly: Contents = &|out| {
            for byte in 0..20 {
                out.write_all(&[byte; 10_000])?;
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            Ok(())
        };
        write(&[(Some(&path), slowly)]).unwrap();
        let expected = (0..20).flat_map(|byte| [byte; 10_000]);
        assert!(fs::read(&path).unwrap().into_iter().eq(expected));
    }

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
