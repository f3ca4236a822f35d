//! What `tree solve` and `tree cover` print, and their labels.

use std::io::Write;

use anyhow::Result;
use kcenter_tree::{Assignment, Center, Problem, Solution};
use kcenter1d_table::scale::Scale;

use super::outcome::Outcome;
use super::question::Question;
use crate::csv::{Added, push_float, push_text, push_whole};
use crate::output::{Grid, Report, json};
use crate::wording::{centers_beside, full, readable, shortened};

/// A solution, and what it is of.
pub(super) struct Placed<'a> {
    pub(super) question: &'a Question<'a>,
    pub(super) problem: &'a Problem<'a>,
    pub(super) solution: Solution,
    pub(super) assignment: Assignment<'a>,
}

impl Report for Placed<'_> {
    fn table(&self, out: &mut dyn Write) -> Result<()> {
        let Solution { k, centers, .. } = &self.solution;
        write!(out, "{} for {}", self.count(), self.question.size())?;
        if let Some((limit, _)) = &self.solution.cover {
            let limit = readable(limit.to_f64());
            write!(out, ", the fewest for a radius of {limit}")?;
        } else if centers.len() - self.question.existing.len() < *k {
            write!(out, "; no more of the {k} would lower the radius")?;
        }
        writeln!(out)?;
        let place = |row: usize| match shortened(&self.words(&centers[row]), 300, 100) {
            words if self.problem.is_existing(&centers[row]) => words + " (existing)",
            words => words,
        };
        let (radius, clusters) = (self.solution.radius.to_f64(), self.assignment.clusters());
        let own_radius = |row: usize| clusters[row].radius.to_f64();
        Grid::new(centers.len())
            .counting("center")?
            .numbers("count", &|row| clusters[row].count as u64)?
            .lengths("radius", (&Scale::default(), radius, 4), &own_radius)?
            .write_with(out, "place", &place)?;
        Ok(writeln!(out, "\nradius {}", readable(radius))?)
    }

    fn csv(&self, out: &mut dyn Write) -> Result<()> {
        let (names, centers) = (&self.question.names, &self.solution.centers);
        let mut rows = b"name,from,to,offset,count,radius,existing\n".to_vec();
        for (center, cluster) in centers.iter().zip(self.assignment.clusters()) {
            let (name, to, offset) = match center {
                Center::Node(node) => (names.get(*node), String::new(), 0.0),
                Center::Edge { to, offset, .. } => (None, names.describe(*to), offset.to_f64()),
            };
            for cell in [name.unwrap_or(""), &names.describe(center.node()), &to] {
                push_text(&mut rows, cell);
                rows.push(b',');
            }
            let [offset, radius] = [offset, cluster.radius.to_f64()].map(full);
            let existing = self.problem.is_existing(center);
            writeln!(rows, "{offset},{},{radius},{existing}", cluster.count)?;
        }
        Ok(out.write_all(&rows)?)
    }

    fn json(&self, out: &mut dyn Write) -> Result<()> {
        json::write(out, &Outcome::new(self))
    }
}

impl<'a> Placed<'a> {
    /// The `solution` has each existing center once.
    pub(super) fn new(
        question: &'a Question,
        problem: &'a Problem,
        solution: Solution,
    ) -> Result<Self> {
        Ok(Self {
            question,
            problem,
            assignment: problem.assign(&solution.centers)?,
            solution,
        })
    }

    /// "3 new centers beside 2 existing".
    pub(super) fn count(&self) -> String {
        let existing = self.question.existing.len();
        centers_beside(self.solution.centers.len() - existing, existing)
    }

    /// Where a `center` stands. In a Newick tree, an edge is known by its lower end.
    fn words(&self, center: &Center) -> String {
        let Question { names, record, .. } = self.question;
        let node = names.describe(center.node());
        let Center::Edge { to, offset, .. } = center else {
            return node;
        };
        let offset = full(offset.to_f64());
        match record.flags.from {
            Some(_) => format!("{offset} from {node} toward {}", names.describe(*to)),
            None => format!("{offset} above {node}"),
        }
    }

    /// Writes each point, or each row of their file, with its label, center and cost.
    pub(super) fn write_labels(&self, out: &mut (dyn Write + Send)) -> Result<()> {
        let Question { names, record, .. } = self.question;
        let places = Vec::from_iter(
            self.solution
                .centers
                .iter()
                .map(|center| self.words(center)),
        );
        let find = |point| Some((self.assignment.label(point)?, self.assignment.cost(point)?));
        let push = |point: Option<usize>, cells: &mut Vec<u8>| {
            let Some((label, cost)) = point.and_then(find) else {
                return cells.extend_from_slice(b",,,");
            };
            cells.push(b',');
            push_whole(cells, label as u64 + 1);
            cells.push(b',');
            push_text(cells, &places[label]);
            cells.push(b',');
            push_float(cells, cost.to_f64());
        };
        if let Some(listed) = &self.question.listed {
            let added = Added {
                names: &["label", "center", "cost"],
                cells: &|row, cells| push(listed.nodes[row].map(|node| node as usize), cells),
                verbatim: false,
            };
            let reading = (&listed.reading, &record.choices()[..]);
            return listed.source.copy(reading, &listed.table, &added, out);
        }
        writeln!(out, "name,label,center,cost")?;
        let mut row = Vec::new();
        for point in names.points() {
            row.clear();
            push_text(&mut row, &names.describe(point));
            push(Some(point), &mut row);
            row.push(b'\n');
            out.write_all(&row)?;
        }
        Ok(())
    }
}
