//! What `solve` and `cover` print.

use std::io::{self, Write};

use kcenter1d::{Number, Origin};
use kcenter1d_table::scale::{duration, exact};

use super::{Grid, Report, columns, describe, size, write_json};
use crate::answer::{Center, Goal, Placed};
use crate::result::Outcome;
use crate::wording::{counted, detail, full};

/// The table names so many outliers.
const MOST_NAMED: usize = 5;

impl Report for Placed<'_> {
    fn table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}\n{}", self.summary(), columns(&self.data))?;
        self.grid().write(out)?;
        let radius = self.radius.to_f64();
        if self.data.scale().is_time() {
            let weighted = self.data.weights().map_or("", |_| "weighted ");
            writeln!(
                out,
                "\nradius {} ({} {weighted}seconds)",
                duration(radius),
                full(radius)
            )?;
        } else {
            writeln!(out, "\nradius {}", full(radius))?;
        }
        for (word, &index) in ["set by", "   and"].into_iter().zip(&self.binding) {
            writeln!(out, "{word} {}", self.point(index))?;
        }
        if self.data.outliers > 0 {
            let outliers = self.outliers();
            writeln!(out, "\n{}", counted(outliers.len(), "outlier"))?;
            for &index in outliers.iter().take(MOST_NAMED) {
                writeln!(out, "  {}", self.point(index))?;
            }
            if let more @ 1.. = outliers.len().saturating_sub(MOST_NAMED) {
                writeln!(
                    out,
                    "  and {more} more, which --labels and --format json list"
                )?;
            }
        }
        Ok(())
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let (data, scale) = (&self.data, self.data.scale());
        let constrained = data.discrete || data.sites.is_some();
        let has_existing = !data.existing.positions.is_empty();
        let extra = |wanted: bool, cell: &str| {
            if wanted {
                format!(",{cell}")
            } else {
                String::new()
            }
        };
        writeln!(
            out,
            "position,count,from,to,radius{}{}",
            extra(has_existing, "existing"),
            extra(constrained, "site")
        )?;
        for center in &self.centers {
            let (from, to) = center
                .extent
                .map(|(from, to)| (scale.cell(from), scale.cell(to)))
                .unwrap_or_default();
            let existing = extra(has_existing, &center.is_existing().to_string());
            let site = extra(
                constrained,
                &center
                    .site()
                    .map(|site| site.to_string())
                    .unwrap_or_default(),
            );
            let (position, radius) = (scale.exact_cell(&center.position), full(center.radius));
            writeln!(
                out,
                "{position},{},{from},{to},{radius}{existing}{site}",
                center.count
            )?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(out, &Outcome::new(self))
    }
}

impl Placed<'_> {
    fn summary(&self) -> String {
        let text = format!("{} for {}", self.headline(), size(&self.data));
        match self.goal {
            Goal::Within(limit) => format!("{text}, the fewest for a radius of {limit}"),
            Goal::Count(k) if self.new_centers() < k => {
                format!("{text}; fewer than k = {k} suffice, as more would not lower the radius")
            }
            Goal::Count(_) => text,
        }
    }

    fn grid(&self) -> Grid {
        let (centers, scale) = (&self.centers, self.data.scale());
        let spans = centers.iter().filter_map(|center| center.extent);
        let gaps = centers.windows(2).map(|pair| (pair[0].near, pair[1].near));
        let detail = detail(spans.chain(gaps)) / scale.ticks_in_unit();
        let ends = |end: fn((Number, Number)) -> Number| {
            let present = centers.iter().filter_map(|center| center.extent.map(end));
            let units: Vec<_> = present.map(|ticks| scale.to_units(exact(ticks))).collect();
            let mut texts = scale.column(&units, detail).into_iter();
            let text = |center: &Center| {
                center
                    .extent
                    .and_then(|_| texts.next())
                    .unwrap_or("-".into())
            };
            centers.iter().map(text).collect()
        };
        let positions: Vec<_> = centers
            .iter()
            .map(|center| center.position.clone())
            .collect();
        let radii = Vec::from_iter(centers.iter().map(|center| center.radius));
        Grid::default()
            .counting("center", centers.len())
            .column("position", scale.column(&positions, detail))
            .numbers("count", centers.len(), &|row| centers[row].count as u64)
            .column("from", ends(|(from, _)| from))
            .column("to", ends(|(_, to)| to))
            .column("radius", scale.lengths(&radii, self.radius.to_f64(), 6))
            .remarks(centers.iter().map(|center| self.origin(center)).collect())
    }

    /// What a center stands on, if it is not free.
    fn origin(&self, center: &Center) -> String {
        let data = &self.data;
        match center.origin {
            Origin::Existing(at) => format!("existing: {}", describe(&data.existing.table, at)),
            Origin::Site(at) => match &data.sites {
                Some(sites) => format!("new: site on {}", describe(&sites.table, at)),
                None => format!("new: {}", describe(&data.table, at)),
            },
            _ if data.existing.positions.is_empty() => String::new(),
            _ => "new".into(),
        }
    }

    /// "line 4 (Arica) at 108.7, weight 241653".
    fn point(&self, index: usize) -> String {
        let data = &self.data;
        let position = data.scale().spoken(data.positions().get(index));
        let weight = data
            .weights()
            .map(|weights| format!(", weight {}", weights.scale.digits(weights.get(index))));
        format!(
            "{} at {position}{}",
            describe(&data.table, index),
            weight.unwrap_or_default()
        )
    }
}
