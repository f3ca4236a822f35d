//! `--labels`: the rows of the input, each with its center or its step, and its cost.

use std::io::Write;

use anyhow::Result;
use kcenter1d::{Exact, Number};

use super::cost::Target;
use crate::answer::{Fitted, Placed};
use crate::csv::{Added, push_float};
use crate::data::Data;
use crate::room;
use crate::wording::Units;

/// What the blocks of rows take that a thread has in hand.
const BYTES_A_THREAD: usize = 16 << 20;

/// Adds each row's label, center and cost. An outlier has only its cost at the nearest center, and a
/// row whose group has no center not even that.
pub(crate) fn centers(out: &mut (dyn Write + Send), placed: &Placed) -> Result<()> {
    let (data, solutions) = (placed.data, placed.solutions());
    let parts = Parts::new(data, &|line| Box::new(solutions[line].exact_centers()))?;
    let positions = data.positions();
    // For one line, all labels at once are quicker.
    let labels = match solutions {
        [_] if data.groups().is_some() => None,
        [only] if positions.fits_f64() => Some(only.labels(&positions.values)),
        [only] => {
            room::require(data.table.len(), size_of::<Number>())?;
            Some(only.labels(&positions.numbers()))
        }
        _ => None,
    };
    let labels = labels.transpose().map_err(|error| data.explain(error))?;
    let (mut is_outlier, has_outliers) = (Vec::new(), placed.has_outliers());
    let mut names = vec!["label", "center", "cost"];
    if has_outliers {
        names.push("outlier");
        is_outlier = room::collect((0..data.table.len()).map(|_| false))?;
        for index in placed.outliers()? {
            is_outlier[index] = true;
        }
    }
    write(out, data, &names, &|index, cells| {
        let is_outlier = has_outliers && is_outlier[index];
        let label = match &labels {
            Some(labels) => Some(labels[index]),
            None => solutions[data.line_of(index)].label(positions.get(index)),
        };
        match label {
            Some(label) => parts.push(cells, index, label, !is_outlier),
            None => cells.extend_from_slice(b",,,"),
        }
        if has_outliers {
            cells.extend_from_slice(if is_outlier { b",true" } else { b",false" });
        }
    })
}

/// Adds each row's step, fitted value and weighted error.
pub(crate) fn steps(out: &mut (dyn Write + Send), fitted: &Fitted) -> Result<()> {
    let (data, fits) = (fitted.data, fitted.fits());
    let parts = Parts::new(data, &|line| {
        Box::new((0..fits[line].steps().len()).map(move |step| fits[line].exact_value(step)))
    })?;
    let mut labels = room::collect((0..data.table.len()).map(|_| 0))?;
    for (line, fit) in fits.iter().enumerate() {
        let rows = fitted.lines.get(line)?.rows.iter();
        (rows.zip(fit.try_labels()?)).for_each(|(index, label)| labels[index] = label);
    }
    write(out, data, &["step", "fitted", "error"], &|index, cells| {
        parts.push(cells, index, labels[index], true);
    })
}

fn write(
    out: &mut (dyn Write + Send),
    data: &Data,
    names: &[&str],
    cells: &(dyn Fn(usize, &mut Vec<u8>) + Sync),
) -> Result<()> {
    room::require(rayon::current_num_threads(), BYTES_A_THREAD)?;
    let how = (&data.reading, &data.choices[..]);
    (data.source).copy(
        how,
        &data.table,
        &Added {
            names,
            cells,
            verbatim: false,
        },
        out,
    )
}

/// The centers, or the steps, each with the cells of its number and its place.
struct Parts<'a> {
    data: &'a Data<'a>,
    targets: Vec<(Target, String)>,
    /// Where those of each line begin.
    starts: Vec<usize>,
    decimals: u32,
}

impl<'a> Parts<'a> {
    /// `ticks` gives those of a line.
    fn new(
        data: &'a Data,
        ticks: &dyn Fn(usize) -> Box<dyn Iterator<Item = Exact> + 'a>,
    ) -> Result<Self> {
        let scale = data.scale();
        let target = |(ticks, number): (Exact, usize)| {
            let cell = scale.exact_cell(&scale.to_units(ticks.clone()));
            (Target::new(ticks), format!(",{number},{cell},"))
        };
        let (mut targets, mut starts) = (Vec::new(), Vec::new());
        for line in 0..data.lines() {
            room::push(&mut starts, targets.len())?;
            (ticks(line).zip(1..)).try_for_each(|part| room::push(&mut targets, target(part)))?;
        }
        Ok(Self {
            data,
            targets,
            starts,
            decimals: data.cost_scale().decimals(),
        })
    }

    /// Adds the cells of a `part` if it `serves` the row, and the row's cost there.
    #[inline]
    fn push(&self, cells: &mut Vec<u8>, index: usize, part: usize, serves: bool) {
        let (target, own) = &self.targets[self.starts[self.data.line_of(index)] + part];
        let point = self.data.point(index);
        cells.extend_from_slice(if serves { own.as_bytes() } else { b",,," });
        let exactly = || self.data.cost(point, &target.ticks).to_f64();
        push_float(
            cells,
            target.cost(point, self.decimals).unwrap_or_else(exactly),
        );
    }
}
