//! `solve` and `cover`.

use std::io::Write;

use anyhow::{Result, bail};

use crate::answer::{Goal, Placed};
use crate::args::{Placement, WrongCall};
use crate::data::{Data, reading_for};
use crate::output::{Report, files, labels};
use crate::plot;

pub(super) fn run(goal: Goal, job: &Placement, out: &mut dyn Write) -> Result<()> {
    let Placement {
        points,
        constraints,
        output,
        labels,
        method,
        reading,
    } = job;
    if matches!(goal, Goal::Count(0)) && constraints.existing.is_none() {
        bail!(WrongCall(
            "-k must be at least 1, unless --existing is given".into()
        ));
    }
    let algorithm = super::algorithm(&method.route, method.hull)?;
    let inputs = constraints.inputs(points);
    super::check_paths(&inputs, &[labels.as_ref(), output.plot.as_ref()])?;

    let reading = reading_for(goal.limit(), reading.options());
    let data = Data::points(&points.file, points.names(), reading, labels.is_some())?;
    let placed = Placed::find(data.constrained(constraints)?, goal, algorithm)?;
    files::write(&[
        (labels.as_deref(), &|file| labels::centers(file, &placed)),
        (output.plot.as_deref(), &|file| {
            Ok(file.write_all(plot::centers(&placed).as_bytes())?)
        }),
    ])?;
    Ok(placed.print(output.format, out)?)
}
