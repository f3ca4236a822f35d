//! A coarse copy of the lines, whose answer tells about where to look. Without it the search takes 1.8 times as
//! long, and up to 6.

use std::ops::Range;

use geom::Cost;

use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;
use crate::outliers::dual::Dual;
use crate::outliers::line::{LineBuffers, SortedLine, average_count, rows_of};
use crate::search::{Guess, magnitude};

/// On even data each center of a sample serves this share of a stride more than it could of all points. For a few
/// centers that is less than the sample's noise, and wrong where each has a clump. A third of either, or three times
/// it, takes up to 1.7 to 2.9 times as long.
const BIAS: f64 = 0.55;
const FEW: usize = 32;
/// The multiplier of a sample is off by up to one part in so many, as a rule. With 1 or 12, a search takes up to 1.6
/// and 1.8 times as long.
const NOISE: u64 = 4;

pub(crate) struct Sample<'a> {
    pub(crate) buffers: Vec<LineBuffers<'a>>,
    stride: usize,
    /// A radius is about so many times greater for all points.
    factor: f64,
}

impl<'a> Sample<'a> {
    /// A sample of `lines`, if it has rows enough for `k` centers and `z` outliers.
    pub(crate) fn new(
        lines: &'a [SortedLine<'_>],
        k: usize,
        z: u64,
    ) -> Result<Option<Self>, OutOfMemory> {
        let tuning = lines[0].tree.tuning;
        let (stride, least) = (tuning.sample_stride, tuning.rows_per_center);
        let rows = rows_of(lines) / stride;
        if rows / least < k + lines.len() || z / average_count(lines) < (least * stride) as u64 {
            return Ok(None);
        }
        Ok(Some(Self {
            buffers: memory::try_collect(lines.iter().map(|line| sample(line, stride)))?,
            stride,
            factor: 1.0 + BIAS * k.saturating_sub(FEW) as f64 / rows as f64,
        }))
    }

    /// The radius of all points, from that of the sample.
    pub(crate) fn guess(&self, radius: &Cost) -> Guess {
        Guess {
            radius: magnitude(radius) * self.factor,
            error: 1.0 / self.stride as f64,
        }
    }

    /// The sample's limit for one of all points.
    pub(crate) fn limit(&self, limit: &Cost) -> Cost {
        Cost::new((magnitude(limit) / self.factor).min(f64::MAX))
    }

    /// Lets the `dual` of all points expect the `multiplier` of a sample.
    pub(crate) fn hand_over(multiplier: u64, dual: &mut Dual<'_>) {
        (dual.expected, dual.allowed) = (multiplier, multiplier + multiplier / NOISE + 1);
    }
}

/// One point of each `stride`, with the count of them all.
fn sample<'a>(line: &'a SortedLine<'_>, stride: usize) -> Result<LineBuffers<'a>, OutOfMemory> {
    let blocks = || threads::split(0..line.len(), stride);
    let counts = memory::gather(blocks().map(|block| line.demand(block)))?;
    // A row that has most of the count stands for itself.
    let middle = |(mut block, &count): (Range<usize>, &u64)| {
        let (first, mut passed) = (block.start, 0);
        let is_middle = |&index: &usize| {
            passed += line.demand(index..index + 1);
            passed > count / 2
        };
        block.find(is_middle).unwrap_or(first)
    };
    let middles = memory::gather(blocks().zip(&counts).map(middle))?;
    line.with(line.tree.points.gather(&middles)?, counts)
}
