//! `curve`.

use std::io::Write;

use anyhow::Result;

use crate::answer::Radii;
use crate::args::{Curve, Names};
use crate::data::Data;
use crate::output::{Report, files};
use crate::plot;

pub(super) fn run(job: &Curve, out: &mut dyn Write) -> Result<()> {
    let Curve {
        max_k,
        steps,
        value,
        points,
        constraints,
        output,
        method,
        reading,
    } = job;
    let algorithm = super::algorithm(&method.route, method.hull)?;
    let inputs = constraints.inputs(points);
    super::check_paths(&inputs, &[output.plot.as_ref()])?;

    let names = Names {
        value: value.as_deref(),
        ..points.names()
    };
    let data = if *steps {
        Data::series(&points.file, names, reading.options(), false)?
    } else {
        Data::points(&points.file, names, reading.options(), false)?.constrained(constraints)?
    };
    let radii = Radii::find(data, *max_k, algorithm)?;
    files::write(&[(output.plot.as_deref(), &|file| {
        Ok(file.write_all(plot::curve(&radii)?.as_bytes())?)
    })])?;
    radii.print(output.format, out)
}
