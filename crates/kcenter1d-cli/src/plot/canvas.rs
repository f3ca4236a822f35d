//! A chart with axes, and marks whose number does not grow with the data.

use std::collections::BTreeSet;
use std::io::Write;

use anyhow::Result;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;

const SIZE: (u32, u32) = (960, 440);

/// The pixels left of the y-axis.
const LEFT: i32 = 100;

/// The most shapes in one scatter, at about 100 bytes each.
const MOST_SHAPES: usize = 2000;

pub(super) const INK: RGBColor = RGBColor(40, 40, 40);
pub(super) const GREY: RGBColor = RGBColor(150, 150, 150);

/// Colours that stay apart for colour-blind readers, from Okabe and Ito's palette.
pub(super) const PALETTE: [RGBColor; 4] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
];

/// A place in the picture, in pixels.
pub(super) type Pixel = (i32, i32);

pub(super) struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, plotters::coord::Shift>,
    plane: Cartesian2d<RangedCoordf64, RangedCoordf64>,
    /// The first and the last row of pixels between the axes.
    pub(super) top: i32,
    pub(super) bottom: i32,
}

/// Writes an SVG picture with a title, a line that explains its marks, axes, and what `draw` adds.
pub(super) fn picture(
    out: &mut dyn Write,
    (title, legend): (&str, &str),
    (x, y): (&Axis, &Axis),
    draw: impl FnOnce(&Canvas) -> Result<()>,
) -> Result<()> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .margin_top(72)
            .margin_right(30)
            .margin_left(8)
            .margin_bottom(8)
            .x_label_area_size(46)
            .y_label_area_size(LEFT - 8)
            .build_cartesian_2d(x.range(), y.range())?;
        chart
            .configure_mesh()
            .disable_x_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.07))
            .axis_style(GREY)
            .label_style(font(15))
            .axis_desc_style(font(16))
            .y_labels(10)
            .x_labels(x.most_ticks())
            .x_desc(x.title())
            .y_desc(y.title())
            .x_label_formatter(&|tick| x.label(*tick))
            .y_label_formatter(&|tick| y.label(*tick))
            .draw()?;
        let (across, down) = chart.plotting_area().get_pixel_range();
        area.draw_text(title, &font(22), (across.start, 12))?;
        area.draw_text(legend, &font(15), (across.start, 38))?;
        let plane = chart.as_coord_spec().clone();
        draw(&Canvas {
            area: area.clone(),
            plane,
            top: down.start,
            bottom: down.end,
        })?;
        area.present()?;
    }
    // XML has no way to write these two.
    Ok(out.write_all(svg.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}").as_bytes())?)
}

fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK)
}

impl Canvas<'_> {
    /// The pixel of a place that two axes gave.
    pub(super) fn pixel(&self, x: f64, y: f64) -> Pixel {
        self.plane.translate(&(x, y))
    }

    pub(super) fn rectangle(&self, corners: [Pixel; 2], colour: impl Color) -> Result<()> {
        Ok(self.area.draw(&Rectangle::new(corners, colour.filled()))?)
    }

    /// A line through `pixels`, from left to right. Of those in one column, four show.
    pub(super) fn line(&self, pixels: &[Pixel], style: ShapeStyle) -> Result<()> {
        let mut path = Vec::new();
        for column in pixels.chunk_by(|a, b| a.0 == b.0) {
            let ends = [
                column.first(),
                column.iter().min(),
                column.iter().max(),
                column.last(),
            ];
            path.extend(ends.into_iter().flatten().copied());
        }
        path.dedup();
        Ok(self.area.draw(&PathElement::new(path, style))?)
    }

    /// A dot for each pixel, in the colour for its column. Where those are too many, the cells of
    /// a grid that hold any are filled instead.
    pub(super) fn scatter(
        &self,
        pixels: impl Iterator<Item = Pixel>,
        colour: impl Fn(i32) -> RGBColor,
    ) -> Result<()> {
        let (width, height) = (SIZE.0 as i32, SIZE.1 as i32);
        let mut taken = vec![false; (width * height) as usize];
        for (x, y) in pixels {
            taken[(x.clamp(0, width - 1) * height + y.clamp(0, height - 1)) as usize] = true;
        }
        let dots = || {
            (0..width * height)
                .filter(|&at| taken[at as usize])
                .map(|at| (at / height, at % height))
        };
        if dots().count() <= MOST_SHAPES {
            let radius = if dots().count() <= MOST_SHAPES / 4 {
                3
            } else {
                2
            };
            let dot = |pixel: Pixel| Circle::new(pixel, radius, colour(pixel.0).mix(0.75).filled());
            return Ok(dots().try_for_each(|pixel| self.area.draw(&dot(pixel)))?);
        }
        for side in 2.. {
            let cells: BTreeSet<_> = dots().map(|(x, y)| (x / side, y / side)).collect();
            let cells = Vec::from_iter(cells);
            let runs: Vec<_> = cells.chunk_by(|a, b| (a.0, a.1 + 1) == *b).collect();
            if runs.len() <= MOST_SHAPES {
                for run in runs {
                    let (x, y) = (run[0].0 * side, run[0].1 * side);
                    let corners = [(x, y), (x + side, y + side * run.len() as i32)];
                    self.rectangle(corners, colour(x + side / 2).mix(0.6))?;
                }
                break;
            }
        }
        Ok(())
    }

    /// Rings a pixel. Its name goes above, and runs to the left or the right as far as there is room.
    pub(super) fn ring(&self, (x, y): Pixel, name: &str, leftward: bool) -> Result<()> {
        self.area
            .draw(&Circle::new((x, y), 7, INK.stroke_width(2)))?;
        let room = 7 * name.chars().count() as i32;
        let (anchor, x) = if leftward {
            (HPos::Right, (x + 4).max(LEFT + room))
        } else {
            (HPos::Left, (x - 4).min(SIZE.0 as i32 - room))
        };
        let style = font(16).pos(Pos::new(anchor, VPos::Center));
        Ok(self.area.draw_text(name, &style, (x, y - 16))?)
    }
}
