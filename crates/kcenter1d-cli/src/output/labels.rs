//! `--labels`: the rows of the input, each with its center or its step, and its cost.

use std::io::Write;

use anyhow::Result;
use kcenter1d::Exact;
use kcenter1d_table::Added;
use kcenter1d_table::csv::{push_float, push_whole};

use super::cost::Target;
use crate::answer::{Fitted, Placed};
use crate::data::Data;

/// Adds each row's label, center and cost. An outlier has only its cost at the nearest center.
pub(crate) fn centers(out: &mut (dyn Write + Send), placed: &Placed) -> Result<()> {
    let (data, outliers) = (&placed.data, placed.outliers());
    let parts = Parts::new(data, &mut placed.solution.exact_centers());
    let labels = match data.positions() {
        positions if positions.fits_f64() => placed.solution.labels(&positions.values),
        positions => placed.solution.labels(&positions.numbers()),
    };
    let labels = labels.map_err(|error| data.explain(error))?;
    let mut is_outlier = vec![false; outliers.last().map_or(0, |last| last + 1)];
    outliers.iter().for_each(|&index| is_outlier[index] = true);
    let mut names = vec!["label", "center", "cost"];
    names.extend((data.outliers > 0).then_some("outlier"));
    write(out, data, &names, &|index, cells| {
        let is_outlier = is_outlier.get(index) == Some(&true);
        parts.push(cells, index, labels[index], !is_outlier);
        if data.outliers > 0 {
            cells.extend_from_slice(if is_outlier { b",true" } else { b",false" });
        }
    })
}

/// Adds each row's step, fitted value and weighted error.
pub(crate) fn steps(out: &mut (dyn Write + Send), fitted: &Fitted) -> Result<()> {
    let Fitted { data, fit, .. } = fitted;
    let values = &mut (0..fit.steps().len()).map(|step| fit.exact_value(step));
    let (parts, labels) = (Parts::new(data, values), fit.labels());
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
    let how = (&data.reading, &data.choices[..]);
    (data.source).copy(how, &data.table, &Added { names, cells }, out)
}

/// The centers, or the steps, each with its cell.
struct Parts<'a> {
    data: &'a Data<'a>,
    targets: Vec<(Target, String)>,
    decimals: u32,
}

impl<'a> Parts<'a> {
    fn new(data: &'a Data, ticks: &mut dyn Iterator<Item = Exact>) -> Self {
        let scale = data.scale();
        let target = |ticks: Exact| {
            let cell = scale.exact_cell(&scale.to_units(ticks.clone()));
            (Target::new(ticks), cell)
        };
        Self {
            data,
            targets: ticks.map(target).collect(),
            decimals: data.cost_scale().decimals(),
        }
    }

    /// Adds the number of a `part` and its cell if it `serves` the row, and the row's cost there.
    #[inline]
    fn push(&self, cells: &mut Vec<u8>, index: usize, part: usize, serves: bool) {
        let ((target, cell), point) = (&self.targets[part], self.data.point(index));
        cells.push(b',');
        if serves {
            push_whole(cells, part as u64 + 1);
            cells.push(b',');
            cells.extend_from_slice(cell.as_bytes());
        } else {
            cells.push(b',');
        }
        cells.push(b',');
        let exactly = || self.data.cost(point, &target.ticks).to_f64();
        push_float(
            cells,
            target.cost(point, self.decimals).unwrap_or_else(exactly),
        );
    }
}
