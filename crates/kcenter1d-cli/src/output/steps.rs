//! What `steps` prints.

use std::io::{self, Write};

use kcenter1d_table::scale::exact;

use super::{Grid, Report, columns, size, write_json};
use crate::answer::{Fitted, Goal, Step};
use crate::result::Fit;
use crate::wording::{counted, detail, full};

impl Report for Fitted<'_> {
    fn table(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { steps, data, .. } = self;
        write!(out, "{} for {}", counted(steps.len(), "step"), size(data))?;
        match self.goal {
            Goal::Within(limit) => write!(out, ", the fewest for an error of {limit}")?,
            Goal::Count(k) if steps.len() < k => {
                write!(
                    out,
                    "; fewer than k = {k} suffice, as more would not lower the error"
                )?;
            }
            Goal::Count(_) => {}
        }
        writeln!(out, "\n{}", columns(data))?;
        self.grid().write(out)?;
        writeln!(out, "\nerror {}", full(self.error.to_f64()))
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let axis = self.data.axis();
        writeln!(
            out,
            "first_row,last_row,value{}",
            axis.map_or("", |_| ",from,to")
        )?;
        for step in &self.steps {
            let [first, last] = self.rows(step);
            write!(
                out,
                "{first},{last},{}",
                self.data.scale().exact_cell(&step.value)
            )?;
            if let Some(axis) = axis {
                let [from, to] = step.ends.map(|index| axis.scale.cell(axis.get(index)));
                write!(out, ",{from},{to}")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let claim = self.claim().map_err(io::Error::other)?;
        write_json(out, &Fit::new(self, claim))
    }
}

impl Fitted<'_> {
    fn grid(&self) -> Grid {
        let Self { steps, data, .. } = self;
        let grid = Grid::default().counting("step", steps.len());
        let grid = if let Some(axis) = data.axis() {
            let ends = |side: usize| {
                let units = |step: &Step| axis.scale.to_units(exact(axis.get(step.ends[side])));
                // With every digit, so that they can be found in the file.
                axis.scale
                    .column(&Vec::from_iter(steps.iter().map(units)), 0.0)
            };
            grid.column("from", ends(0)).column("to", ends(1)).numbers(
                "count",
                steps.len(),
                &|row| steps[row].count as u64,
            )
        } else {
            let names = |step: &Step| match step.ends.map(|index| data.table.places.name(index)) {
                [Some(first), Some(last)] if first != last => format!("{first} to {last}"),
                [first, _] => first.unwrap_or_default(),
            };
            grid.numbers("first row", steps.len(), &|row| self.rows(&steps[row])[0])
                .numbers("last row", steps.len(), &|row| self.rows(&steps[row])[1])
                .remarks(steps.iter().map(names).collect())
        };
        let rises = steps.windows(2).map(|pair| (pair[0].near, pair[1].near));
        let detail = detail(rises) / data.scale().ticks_in_unit();
        let values: Vec<_> = steps.iter().map(|step| step.value.clone()).collect();
        grid.column("value", data.scale().column(&values, detail))
    }
}
