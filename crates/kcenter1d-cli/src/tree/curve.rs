//! `tree curve`.

use std::io::Write;

use anyhow::Result;
use kcenter1d_table::scale::Scale;
use serde::Serialize;

use super::args::Curve;
use super::question::Question;
use crate::answer::Falling;
use crate::commands::check_paths;
use crate::output::{Report, files, json};
use crate::plot;
use crate::progress::Progress;
use crate::result::FORMAT;

#[derive(Serialize)]
struct Radii {
    format: u64,
    curve: Falling,
    #[serde(skip)]
    size: String,
}

pub(super) fn run(job: &Curve, out: &mut dyn Write) -> Result<()> {
    check_paths(&job.input.files(), &[job.output.plot.as_ref()])?;
    let question = Question::read(&job.input, false)?;
    let radii = question.ask(|question, problem| {
        let (mut progress, last) = (Progress::new(), job.max_k.min(question.points().count()));
        let (mut first, mut radii) = (job.max_k, Vec::new());
        let curve = problem.curve(job.max_k);
        for (k, radius) in curve.map_err(|error| question.explain(&error))? {
            let share = Some(k as f64 / last as f64);
            progress.show(share, format_args!("k = {k} of {last}"));
            first = first.min(k);
            radii.push((radius.to_f64(), radius));
        }
        let curve = Falling {
            least_radius: None,
            ks: first..=job.max_k,
            radii,
        };
        Ok(Radii {
            format: FORMAT,
            curve,
            size: question.size(),
        })
    })?;
    files::write(&[(job.output.plot.as_deref(), &|file| {
        let picture = plot::one_curve(&radii.curve, ("radius", "center"), "", &Scale::default())?;
        Ok(file.write_all(picture.as_bytes())?)
    })])?;
    radii.print(job.output.format, out)
}

impl Report for Radii {
    fn table(&self, out: &mut dyn Write) -> Result<()> {
        let size = &self.size;
        writeln!(out, "The least radius for {size}, by number of centers")?;
        self.curve.write_table(out, "radius", &Scale::default())
    }

    fn csv(&self, out: &mut dyn Write) -> Result<()> {
        writeln!(out, "k,radius")?;
        self.curve.write_rows(out, "")
    }

    fn json(&self, out: &mut dyn Write) -> Result<()> {
        json::write(out, self)
    }
}
