//! Paths to test on, and brute force on integer points that shares nothing with the crate.

pub(crate) mod brute;
pub(crate) mod paths;

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use rand::rngs::StdRng;
use subpath_hull::{Builder, Setting};

pub(crate) type Pt = geom::Point<i64>;

pub(crate) const SETTINGS: [Setting; 3] = [Setting::Linear, Setting::LogStar, Setting::LogLog];

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases)
    }
}

/// Any setting, with leaves and blocks so small that a short path has every tier.
pub(crate) fn builders() -> impl Strategy<Value = Builder<'static>> {
    (
        0..3_usize,
        1..5_usize,
        prop_oneof![4 => 1..6_u32, 1 => Just(16)],
    )
        .prop_map(|(setting, leaf, block_height)| {
            (Builder::new().setting(SETTINGS[setting])).layout(leaf, block_height)
        })
}

pub(crate) fn all_ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len).flat_map(move |start| (start..len).map(move |last| start..last + 1))
}

pub(crate) fn random_range(rng: &mut StdRng, len: usize) -> Range<usize> {
    let (a, b) = (rng.random_range(0..len), rng.random_range(0..len));
    a.min(b)..a.max(b) + 1
}

pub(crate) fn points_at(path: &[Pt], indices: impl IntoIterator<Item = usize>) -> Vec<Pt> {
    indices.into_iter().map(|index| path[index]).collect()
}
