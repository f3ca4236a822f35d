//! `--plot`: an SVG picture of each kind of answer.

mod axis;
mod canvas;
mod centers;

use std::io::Write;

use anyhow::Result;
use kcenter1d::{Curve, Number, StepFit};
use plotters::style::Color;

use crate::data::Data;
use crate::result::nearest_number;
use crate::wording::{counted, short};
use axis::Axis;
use canvas::{GREY, PALETTE, picture};
pub(crate) use centers::centers;

/// The radius against `k`.
pub(crate) fn curve(out: &mut dyn Write, curve: &Curve) -> Result<()> {
    let radii: Vec<_> = curve
        .iter()
        .map(|(_, radius)| Number::from(radius))
        .collect();
    let x = Axis::counting("k", radii.len() as u64);
    let y = Axis::of_sizes("radius", radii.iter().copied());
    let legend = "Where the line is flat, further centers gain little.";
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
