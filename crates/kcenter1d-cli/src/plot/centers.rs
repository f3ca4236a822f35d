//! The plot of `solve` and `cover`.

use std::io::Write;

use anyhow::Result;
use kcenter1d::{Number, Scalar};
use plotters::style::Color;

use super::axis::Axis;
use super::canvas::{Canvas, GREY, INK, PALETTE, picture};
use crate::data::Data;
use crate::result::{Center, Outcome, exact};
use crate::wording::short;

/// With more centers than this, lines and colours would hide the points, so only ticks are drawn.
const MOST_LINES: usize = 60;

/// A center, as exactly as a plot of timestamps needs it.
struct Mark {
    near: Number,
    /// What to add to `near`.
    rest: f64,
    existing: bool,
}

impl Mark {
    fn new(center: &Center) -> Self {
        let near = center.shown();
        let rest = (&center.exact_position - &exact(near)).to_f64();
        Self {
            near,
            rest,
            existing: center.existing,
        }
    }
}

/// Points by position and weight, or without weights by their distance from their center.
pub(crate) fn centers(out: &mut dyn Write, data: &Data, outcome: &Outcome) -> Result<()> {
    let (positions, indices) = (data.positions(), 0..data.table.len());
    let marks: Vec<_> = outcome.centers.iter().map(Mark::new).collect();
    let height = |index: usize| match data.weights() {
        Some(weights) => weights.get(index),
        None => distance(positions.get(index), &marks).into(),
    };
    let across = indices.clone().map(|index| positions.get(index));
    let x = Axis::linear(
        &positions.heading.title(),
        across.chain(marks.iter().map(|mark| mark.near)),
    );
    let heights = indices.clone().map(height);
    let y = match data.weights() {
        Some(weights) => Axis::of_sizes(&weights.heading.title(), heights),
        None => Axis::linear("distance from the center", heights.chain([0.into()])),
    };
    let title = format!("{}, radius {}", outcome.headline(), short(outcome.radius));
    picture(out, (&title, &legend(outcome)), (&x, &y), |canvas| {
        let pixel = |index| canvas.pixel(x.at(positions.get(index)), y.at(height(index)));
        let colour = |cluster: usize| PALETTE[cluster % PALETTE.len()];
        let mut ends = Vec::new();
        if marks.len() <= MOST_LINES {
            for (from, to) in outcome.centers.iter().filter_map(|c| c.from.zip(c.to)) {
                let [from, to] = [from, to].map(|end| canvas.pixel(x.at(end), 0.0).0);
                let band = [(from, canvas.top), (to + 1, canvas.bottom)];
                canvas.rectangle(band, colour(ends.len()).mix(0.1))?;
                ends.push(to);
            }
        }
        let cluster = |column| ends.partition_point(|&end| end < column);
        canvas.scatter(indices.map(pixel), |column| colour(cluster(column)))?;
        draw_marks(canvas, &x, &marks)?;
        let binding = outcome.binding.iter().filter_map(|b| data.find(b.point()));
        for (nth, index) in binding.enumerate() {
            let name = data.table.places.name(index).unwrap_or_default();
            canvas.ring(pixel(index), &name, nth == 0)?;
        }
        Ok(())
    })
}

fn legend(outcome: &Outcome) -> String {
    let mut legend = match outcome.centers.len() {
        ..=MOST_LINES => "Colours: clusters. Lines: centers".to_owned(),
        _ => "Ticks: centers".to_owned(),
    };
    if outcome.centers.iter().any(|center| center.existing) {
        legend += ", the existing ones wide and grey";
    }
    if !outcome.binding.is_empty() {
        legend += ". Rings: the points that set the radius";
    }
    legend + "."
}

fn draw_marks(canvas: &Canvas, x: &Axis, marks: &[Mark]) -> Result<()> {
    let top = if marks.len() <= MOST_LINES {
        canvas.top
    } else {
        canvas.bottom - 8
    };
    let column = |mark: &Mark| canvas.pixel(x.at(mark.near) + x.length(mark.rest), 0.0).0;
    for (existing, style) in [(true, GREY.stroke_width(3)), (false, INK.stroke_width(1))] {
        let kind = marks.iter().filter(|mark| mark.existing == existing);
        let mut columns: Vec<_> = kind.map(column).collect();
        columns.dedup();
        for at in columns {
            canvas.line(&[(at, top), (at, canvas.bottom)], style)?;
        }
    }
    Ok(())
}

/// The distance from `position` to the nearest of the ascending `marks`.
fn distance(position: Number, marks: &[Mark]) -> f64 {
    let after = marks.partition_point(|mark| mark.near < position);
    let around = &marks[after.saturating_sub(1)..marks.len().min(after + 1)];
    let distance = |mark: &Mark| (position.minus(mark.near) - mark.rest).abs();
    around.iter().map(distance).fold(f64::MAX, f64::min)
}
