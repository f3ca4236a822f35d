//! The `tree` commands. `docs/trees.md` is their manual.
//!
//! A command reads a [`question`]: Newick or a table of [`edges`], and any [`listed`] nodes. It asks
//! `kcenter-tree`, and prints the answer by [`output`]. Its JSON is an [`outcome`], which [`verify`] makes anew.

mod args;
mod curve;
mod edges;
mod listed;
mod outcome;
mod output;
mod question;
mod verify;

use std::io::Write;

use anyhow::{Result, bail};
use kcenter_tree::{Error, Problem, Solution};

use crate::args::WrongCall;
use crate::commands::check_paths;
use crate::output::{Report, files};
pub(crate) use args::Command;
use args::Placement;
use output::Placed;
use question::Question;
pub(crate) use verify::{is_result, verify};

/// About the most that is taken for a node once its file is read. A tree that lacks the room is refused.
const BYTES_A_NODE: usize = 150;

pub(crate) fn run(command: &Command, out: &mut dyn Write) -> Result<()> {
    match command {
        Command::Solve { k: 0, job } if job.input.existing.is_none() => {
            let message = "-k must be at least 1, unless --existing is given";
            bail!(WrongCall(message.into()))
        }
        Command::Solve { k, job } => place(job, out, &|problem| problem.solve(*k)),
        Command::Cover { radius, job } => place(job, out, &|problem| problem.cover(radius)),
        Command::Curve(job) => curve::run(job, out),
    }
}

fn place(
    job: &Placement,
    out: &mut dyn Write,
    find: &dyn Fn(&Problem) -> Result<Solution, Error>,
) -> Result<()> {
    check_paths(&job.input.files(), &[job.labels.as_ref()])?;
    let question = Question::read(&job.input, job.labels.is_some())?;
    question.ask(|question, problem| {
        let solution = find(problem).map_err(|error| question.explain(&error))?;
        let placed = Placed::new(question, problem, solution)?;
        files::write(&[(job.labels.as_deref(), &|file| placed.write_labels(file))])?;
        placed.print(job.format, out)
    })
}
