//! `--plot`: an SVG picture of each kind of answer.

mod axis;
mod canvas;

use std::io::Write;

use anyhow::Result;
use kcenter1d::{Curve, Number, Scalar, StepFit};
use plotters::style::Color;

use crate::data::Data;
use crate::result::{Center, Outcome, nearest_number};
use crate::wording::{counted, short};
use axis::Axis;
use canvas::{GREY, INK, PALETTE, picture};

/// More centers than this are drawn as short ticks, since lines would hide the points.
const MOST_LINES: usize = 60;

/// Points by position and weight, or without weights by their distance from their center.
pub(crate) fn centers(out: &mut dyn Write, data: &Data, outcome: &Outcome) -> Result<()> {
    let (positions, indices) = (data.positions(), 0..data.table.len());
    let centers: Vec<_> = outcome.centers.iter().map(Center::shown).collect();
    let height = |index: usize| match data.weights() {
        Some(weights) => weights.get(index),
        None => distance(positions.get(index), &centers).into(),
    };
    let all = indices
        .clone()
        .map(|index| positions.get(index))
        .chain(centers.iter().copied());
    let x = Axis::linear(&positions.heading.title(), all);
    let y = match data.weights() {
        Some(weights) => Axis::of_sizes(&weights.heading.title(), indices.clone().map(height)),
        None => Axis::linear(
            "distance from the center",
            indices.clone().map(height).chain([Number::default()]),
        ),
    };
    let title = format!("{}, radius {}", outcome.headline(), short(outcome.radius));
    let mut legend = "Colours: clusters. Lines: centers".to_owned();
    if outcome.centers.iter().any(|center| center.existing) {
        legend += ", the existing ones wide and grey";
    }
    if !outcome.binding.is_empty() {
        legend += ". Rings: the points that set the radius";
    }
    picture(out, (&title, &(legend + ".")), (&x, &y), |canvas| {
        let pixel = |index| canvas.pixel(x.at(positions.get(index)), y.at(height(index)));
        let column = |position: Number| canvas.pixel(x.at(position), 0.0).0;
        let extents = outcome
            .centers
            .iter()
            .filter_map(|center| center.from.zip(center.to));
        let extents: Vec<_> = extents
            .map(|(from, to)| (column(from), column(to)))
            .collect();
        let colour = |cluster: usize| PALETTE[cluster % PALETTE.len()];
        let few = centers.len() <= MOST_LINES;
        for (cluster, &(from, to)) in extents.iter().enumerate().filter(|_| few) {
            canvas.rectangle(
                [(from, canvas.top), (to + 1, canvas.bottom)],
                colour(cluster).mix(0.1),
            )?;
        }
        canvas.scatter(indices.map(pixel), |at| {
            colour(extents.partition_point(|extent| extent.1 < at))
        })?;
        for (existing, style) in [(true, GREY.stroke_width(3)), (false, INK.stroke_width(1))] {
            let kind = outcome
                .centers
                .iter()
                .zip(&centers)
                .filter(|(center, _)| center.existing == existing);
            let mut columns: Vec<_> = kind.map(|(_, &position)| column(position)).collect();
            columns.dedup();
            let top = if few { canvas.top } else { canvas.bottom - 8 };
            for at in columns {
                canvas.line(&[(at, top), (at, canvas.bottom)], style)?;
            }
        }
        let binding = outcome
            .binding
            .iter()
            .filter_map(|binding| data.find(binding.point()));
        for (nth, index) in binding.enumerate() {
            canvas.ring(
                pixel(index),
                &data.table.places.name(index).unwrap_or_default(),
                nth == 0,
            )?;
        }
        Ok(())
    })
}

/// The distance from `position` to the nearest of the ascending `centers`.
fn distance(position: Number, centers: &[Number]) -> f64 {
    let after = centers.partition_point(|&center| center < position);
    let near = &centers[after.saturating_sub(1)..centers.len().min(after + 1)];
    near.iter()
        .map(|&center| position.minus(center).abs())
        .fold(f64::MAX, f64::min)
}

/// The radius against `k`.
pub(crate) fn curve(out: &mut dyn Write, curve: &Curve) -> Result<()> {
    let radii: Vec<_> = curve
        .iter()
        .map(|(_, radius)| Number::from(radius))
        .collect();
    let x = Axis::counting("k", radii.len() as u64);
    let y = Axis::of_sizes("radius", radii.iter().copied());
    let legend = "After a steep drop, further centers gain little.";
    picture(
        out,
        ("The least radius for k centers", legend),
        (&x, &y),
        |canvas| {
            let pixel = |(k, &radius): (u64, &Number)| canvas.pixel(x.at(k), y.at(radius));
            let pixels: Vec<_> = (1..).zip(&radii).map(pixel).collect();
            canvas.line(&pixels, PALETTE[0].stroke_width(2))?;
            canvas.scatter(
                pixels.iter().copied().filter(|_| pixels.len() <= 200),
                |_| PALETTE[0],
            )
        },
    )
}

/// The values against their rows, under the fitted steps.
pub(crate) fn steps(out: &mut dyn Write, data: &Data, fit: &StepFit) -> Result<()> {
    let (values, count) = (data.positions(), data.table.len());
    let row = |index: usize| data.table.places.get(index).row as f64;
    let x = Axis::counting("row", row(count - 1) as u64);
    let y = Axis::linear(
        &values.heading.title(),
        (0..count).map(|index| values.get(index)),
    );
    let title = format!(
        "{}, error {}",
        counted(fit.steps().len(), "step"),
        short(fit.error())
    );
    picture(
        out,
        (&title, "Dots: the values. Line: the fit."),
        (&x, &y),
        |canvas| {
            let pixel = |index| canvas.pixel(x.at(row(index)), y.at(values.get(index)));
            canvas.scatter((0..count).map(pixel), |_| GREY)?;
            let corners = fit.steps().enumerate().flat_map(|(index, step)| {
                let (range, level) = (
                    step.range,
                    y.at(nearest_number(&fit.exact_value(index), step.value)),
                );
                [row(range.start) - 0.5, row(range.end - 1) + 0.5]
                    .map(|row| canvas.pixel(x.at(row), level))
            });
            canvas.line(&corners.collect::<Vec<_>>(), PALETTE[0].stroke_width(2))
        },
    )
}
