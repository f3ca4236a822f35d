//! `verify`.

use std::io::Write;

use anyhow::{Context, Result, bail};

use crate::args::{Names, Verify, WrongCall};
use crate::data::Data;
use crate::output::{Report, Verdict};
use crate::result::{Record, Stored};
use crate::source::Source;

pub(super) fn run(job: &Verify, out: &mut dyn Write) -> Result<()> {
    let Verify {
        points,
        result,
        sites,
        existing,
        ..
    } = job;
    super::check_paths(
        &[
            Some(&points.file),
            Some(result),
            sites.as_ref(),
            existing.as_ref(),
        ],
        &[],
    )?;
    let result = Source::new(result);
    let stored = Stored::open(&result).with_context(|| result.to_string())?;

    let record = stored.record();
    let names = Names {
        position: points.position.as_deref().or(record.position.as_deref()),
        value: job.value.as_deref().or(record.value.as_deref()),
        weight: points.weight.as_deref().or(record.weight.as_deref()),
    };
    let read = match stored {
        Stored::Centers(_) if job.value.is_some() => {
            bail!(WrongCall(format!(
                "--value is for a result of steps, and {result} has centers"
            )))
        }
        Stored::Centers(_) => Data::points,
        Stored::Steps(_) => Data::series,
    };
    let mut data = read(
        &points.file,
        names,
        job.reading.options().or(&record.reading),
        false,
    )?;
    check(&stored, &mut data, job).with_context(|| format!("{result} does not hold"))?;

    let verdict = Verdict {
        stored: &stored,
        data: &data,
        sites: sites.as_deref(),
        existing: existing.as_deref(),
    };
    Ok(verdict.print(job.format, out)?)
}

fn check(stored: &Stored, data: &mut Data, job: &Verify) -> Result<()> {
    stored.record().constrain(data)?;
    if let Some(path) = &job.sites {
        Record::compare("sites", data.sites.as_ref(), path, data)?;
    }
    if let Some(path) = &job.existing {
        Record::compare("existing centers", Some(&data.existing), path, data)?;
    }
    match stored {
        Stored::Centers(outcome) => outcome.check(data),
        Stored::Steps(fit) => fit.check(data),
    }
}
