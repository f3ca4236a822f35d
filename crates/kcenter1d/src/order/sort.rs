//! A distribution sort: one scatter into buckets that fit the cache, and then each by itself.
//!
//! Invariant: buckets are monotone in the position, so their balance decides only the speed.

use std::borrow::Cow;
use std::ops::Range;

use geom::{Number, Scalar};

use super::bucket::{Bucket, BucketSorter};
use super::cells::Cells;
use crate::input::{BATCH, Buffer, Column, OwnedPoints, Points, Unweighted};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// Each bucket is two streams of writes, and more than this overflow the caches of addresses.
const MOST_BUCKETS: usize = 2048;
/// The scatter prefetches this many points ahead of each write.
const AHEAD: usize = 8;
const SIGN: u64 = 1 << 63;

/// Valid points in ascending order: themselves if they have it, or else a copy that `spare` keeps.
pub(crate) fn sorted<'a>(
    points: Points<'a>,
    spare: &'a mut Option<OwnedPoints>,
    tuning: &Tuning,
) -> Result<Points<'a>, OutOfMemory> {
    Ok(match points.positions.first_descent() {
        None => points,
        Some(_) => spare.insert(sort(points, tuning)?).points(),
    })
}

/// The points in ascending order of position. Invalid numbers leave the order unspecified.
pub(crate) fn sort(points: Points<'_>, tuning: &Tuning) -> Result<OwnedPoints, OutOfMemory> {
    sort_parts(points, &[0, points.len()], tuning)
}

/// The same within each part, from one of the ascending `bounds` to the next. The parts hold all points.
pub(crate) fn sort_parts(
    points: Points<'_>,
    bounds: &[usize],
    tuning: &Tuning,
) -> Result<OwnedPoints, OutOfMemory> {
    let sorted = match points.weights {
        Column::Ones(ones) => sort_with(points, ones, bounds, tuning)?.map(owned),
        weights if weights.fits_f64() => sort_with::<f64>(points, &[], bounds, tuning)?.map(owned),
        _ => None,
    };
    let by_comparing = || points.gather(&order_by_comparing(points.positions, bounds)?);
    sorted.map_or_else(by_comparing, Ok)
}

/// The same for `positions` that have more to carry along than a weight: they in order, and the row of each.
pub(crate) fn sort_rows(
    positions: Column<'_>,
    bounds: &[usize],
    tuning: &Tuning,
) -> Result<(Buffer, Vec<usize>), OutOfMemory> {
    let rows = memory::collect(0..positions.len())?;
    if let Some(sorted) = sort_with(Points::unweighted(positions), &rows, bounds, tuning)? {
        return Ok(sorted);
    }
    let rows = order_by_comparing(positions, bounds)?;
    Ok((positions.gather(&rows)?, rows))
}

/// Sorts the positions with their `payload`; `None` for the rare numbers that no one type of eight bytes can hold.
fn sort_with<W: Element>(
    points: Points<'_>,
    payload: &[W],
    bounds: &[usize],
    tuning: &Tuning,
) -> Result<Option<(Buffer, Vec<W>)>, OutOfMemory> {
    if points.positions.fits_f64() {
        let (positions, payload) = Source::<f64, W>(points, &[], payload).sort(bounds, tuning)?;
        return Ok(Some((positions.into(), payload)));
    }
    let signed = match points.positions {
        Column::I64(positions) => Cow::Borrowed(positions),
        // Shifting them costs a pass, and spares a sort of their own.
        Column::U64(positions) => {
            memory::collect(positions.iter().map(|&x| (x ^ SIGN).cast_signed()))?.into()
        }
        positions => memory::gather(positions.iter().map_while(whole))?.into(),
    };
    if signed.len() < points.len() {
        return Ok(None);
    }
    let (positions, payload) = Source(points, &signed, payload).sort(bounds, tuning)?;
    let positions = match points.positions {
        Column::U64(_) => {
            Vec::from_iter(positions.into_iter().map(|x| x.cast_unsigned() ^ SIGN)).into()
        }
        _ => positions.into(),
    };
    Ok(Some((positions, payload)))
}

/// [`sort_parts`] for points that are a copy already. Floats stay in their buffers, which saves groups that share
/// centers 16 bytes a row and a tenth of their time.
pub(crate) fn sort_own_parts(
    mut points: OwnedPoints,
    bounds: &[usize],
    tuning: &Tuning,
) -> Result<OwnedPoints, OutOfMemory> {
    match (&mut points.positions, &mut points.weights) {
        (Buffer::F64(positions), Buffer::F64(weights)) => {
            in_place(Bucket { positions, weights }, bounds, tuning)?;
        }
        (Buffer::F64(positions), Buffer::Ones(weights)) => {
            in_place(Bucket { positions, weights }, bounds, tuning)?;
        }
        _ => return sort_parts(points.points(), bounds, tuning),
    }
    Ok(points)
}

fn in_place<W: Element>(
    all: Bucket<'_, f64, W>,
    bounds: &[usize],
    tuning: &Tuning,
) -> Result<(), OutOfMemory> {
    each_part(all, bounds, tuning, &|part, own, sorter| {
        if part.len() / tuning.bucket < 2 {
            return sorter.sort(own, tuning.simd);
        } else if own.positions.is_sorted() {
            return Ok(());
        }
        let positions = &memory::collect(own.positions.iter().copied())?;
        let weights = &memory::collect(own.weights.iter().copied())?;
        let points = Points {
            positions: Column::F64(positions),
            weights: Column::of(weights),
        };
        Source(points, positions, weights).sort_part(0..part.len(), own, sorter, tuning)
    })
}

fn owned((positions, weights): (Buffer, impl Into<Buffer>)) -> OwnedPoints {
    let weights = weights.into();
    OwnedPoints { positions, weights }
}

fn whole(number: Number) -> Option<i64> {
    let (rounded, residue) = number.to_parts();
    let whole = rounded as i64;
    (whole as f64 == rounded && whole != i64::MAX).then(|| whole.checked_add(residue.into()))?
}

fn order_by_comparing(positions: Column<'_>, bounds: &[usize]) -> Result<Vec<usize>, OutOfMemory> {
    let mut ranked = memory::collect((0..positions.len()).map(|row| (positions.get(row), row)))?;
    for part in bounds.windows(2) {
        ranked[part[0]..part[1]].sort_unstable_by(|a, b| a.0.order(b.0));
    }
    memory::collect(ranked.iter().map(|pair| pair.1))
}

/// A type that the sorted copy of a column can have.
trait Element: Copy + Default + Send + Sync + 'static {
    /// A batch of the column. Floats take it as `rounded`, and need no `column` of their own type.
    fn batch<'a>(column: &'a [Self], first: usize, rounded: &'a [f64]) -> &'a [Self] {
        &column[first..][..rounded.len()]
    }
}

impl Element for i64 {}
impl Element for usize {}
impl Element for Unweighted {}
impl Element for f64 {
    fn batch<'a>(_: &'a [Self], _: usize, rounded: &'a [f64]) -> &'a [Self] {
        rounded
    }
}

/// Sorts a part, which has these indices, into its stretch of the output.
type SortPart<'a, P, W> = dyn Fn(Range<usize>, Bucket<'_, P, W>, &mut BucketSorter<P, W>) -> Result<(), OutOfMemory>
    + Sync
    + 'a;

/// A thread takes parts of just over a grain of points at a time.
fn each_part<P: Element, W: Element>(
    mut all: Bucket<'_, P, W>,
    bounds: &[usize],
    tuning: &Tuning,
    sort: &SortPart<'_, P, W>,
) -> Result<(), OutOfMemory> {
    if let &[start, end] = bounds {
        return sort(start..end, all, &mut BucketSorter::default());
    }
    let sizes = bounds.windows(2).map(|part| part[1] - part[0]);
    let batches = threads::batches(sizes, tuning.grain).map(|parts| {
        let output = all.split_off_front(bounds[parts.end] - bounds[parts.start]);
        (&bounds[parts.start..=parts.end], output)
    });
    let sorted = threads::map(batches, |(bounds, mut output)| {
        let mut sorter = BucketSorter::default();
        bounds.windows(2).try_for_each(|part| {
            let own = output.split_off_front(part[1] - part[0]);
            sort(part[0]..part[1], own, &mut sorter)
        })
    });
    sorted.into_iter().collect()
}

/// The points, and their positions and payload as [`Element::batch`] needs them.
struct Source<'a, P, W>(Points<'a>, &'a [P], &'a [W]);

impl<P: Element + Scalar, W: Element> Source<'_, P, W> {
    fn sort(&self, bounds: &[usize], tuning: &Tuning) -> Result<(Vec<P>, Vec<W>), OutOfMemory> {
        let len = self.0.len();
        let (mut positions, mut weights) = (memory::zeros(len)?, memory::zeros(len)?);
        let all = Bucket {
            positions: &mut positions,
            weights: &mut weights,
        };
        each_part(all, bounds, tuning, &|part, output, sorter| {
            self.sort_part(part, output, sorter, tuning)
        })?;
        Ok((positions, weights))
    }

    #[inline(never)]
    fn sort_part(
        &self,
        part: Range<usize>,
        mut output: Bucket<'_, P, W>,
        sorter: &mut BucketSorter<P, W>,
        tuning: &Tuning,
    ) -> Result<(), OutOfMemory> {
        let (len, positions) = (part.len(), self.0.positions.slice(part.clone()));
        let (count, mut all) = ((len / tuning.bucket).min(MOST_BUCKETS), output.part(0..len));
        if count < 2 || positions.first_descent().is_none() {
            self.0.each_batch(part, |first, positions, weights| {
                let part = all.split_off_front(positions.len());
                part.positions
                    .copy_from_slice(P::batch(self.1, first, positions));
                part.weights
                    .copy_from_slice(W::batch(self.2, first, weights));
                Some(())
            });
            return sorter.sort(output, tuning.simd);
        }
        let cells = Cells::new(positions, count, tuning.simd)?;
        let sizes = threads::map(threads::pieces(len, tuning.grain), |piece| {
            cells.sizes(positions.slice(piece))
        });
        let sizes = memory::try_collect(sizes.into_iter())?;

        // Every thread has a share of its own in each bucket.
        let mut shares: Vec<Vec<_>> = sizes.iter().map(|_| Vec::with_capacity(count)).collect();
        for bucket in 0..count {
            for (shares, sizes) in shares.iter_mut().zip(&sizes) {
                shares.push(all.split_off_front(sizes[bucket]));
            }
        }
        let pieces = threads::split(part, threads::piece_length(len, tuning.grain));
        threads::map(pieces.zip(shares), |(piece, mut shares)| {
            self.scatter(piece, &cells, &mut shares);
        });

        let size = |bucket: usize| sizes.iter().map(|sizes| sizes[bucket]).sum();
        let batches = threads::split(0..count, count.div_ceil(sizes.len()))
            .map(|some| Vec::from_iter(some.map(|bucket| output.split_off_front(size(bucket)))));
        let sorted = threads::map(batches, |batch| {
            let mut sorter = BucketSorter::default();
            batch
                .into_iter()
                .try_for_each(|bucket| sorter.sort(bucket, tuning.simd))
        });
        sorted.into_iter().collect()
    }

    fn scatter(&self, piece: Range<usize>, cells: &Cells, shares: &mut [Bucket<'_, P, W>]) {
        let (mut filled, mut buckets) = (vec![0; shares.len()], [0; BATCH]);
        self.0.each_batch(piece, |first, positions, weights| {
            cells.locate(positions, &mut buckets);
            let points = P::batch(self.1, first, positions)
                .iter()
                .zip(W::batch(self.2, first, weights));
            for ((&position, &weight), &bucket) in points.zip(&buckets) {
                let (share, place) = (&mut shares[bucket], &mut filled[bucket]);
                // There are too many streams for the processor to fetch ahead in each by itself.
                let ahead = *place + AHEAD..*place + AHEAD + 1;
                memory::prefetch(share.positions, ahead.clone());
                memory::prefetch(share.weights, ahead);
                share.put(*place, (position, weight));
                *place += 1;
            }
            Some(())
        });
    }
}
