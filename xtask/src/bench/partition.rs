//! Oracle calls of the two searches that only compare costs, over their bounds.

use std::cell::Cell;
use std::ops::Range;

use anyhow::ensure;
use minmax_partition::{Oracle, frederickson, nicol};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::measure::best_of;
use super::table::{figure, header, row};

/// Nicol's search runs where its bound is at most so many calls.
const PRACTICAL: f64 = 2e9;

/// How the gaps between neighbouring points are drawn.
#[derive(Clone, Copy)]
enum Gaps {
    /// Uniform.
    Even,
    /// In stretches whose scales differ by up to 2²⁰, so that parts of all lengths occur together.
    Uneven,
    /// Nearly equal and shrinking, so that each part has a new cost close to the optimum.
    Falling,
}

/// Points on a line. A range costs its extent, so no single item settles the search early.
struct Extents {
    positions: Vec<u64>,
    calls: Cell<usize>,
}

impl Extents {
    fn new(gaps: Gaps, n: usize) -> Self {
        let mut rng = SmallRng::seed_from_u64(n as u64);
        let (mut position, mut scale) = (0, 0);
        let positions = (0..n).map(|item| {
            if item % n.isqrt() == 0 {
                scale = rng.random_range(20..=40);
            }
            position += match gaps {
                Gaps::Even => rng.random_range(0..1 << 40),
                Gaps::Uneven => rng.random_range(0..1 << scale),
                Gaps::Falling => (1 << 40) - item as u64,
            };
            position
        });
        Self {
            positions: positions.collect(),
            calls: Cell::new(0),
        }
    }
}

impl Oracle for Extents {
    type Cost = u64;

    fn items(&self) -> usize {
        self.positions.len()
    }

    fn cost(&self, range: Range<usize>) -> u64 {
        self.calls.set(self.calls.get() + 1);
        self.positions[range.end - 1] - self.positions[range.start]
    }
}

pub(super) fn run(quick: bool) -> anyhow::Result<()> {
    let columns = ["n", "k = 2", "16", "128", "√n", "n/64", "n/8", "n/2"];
    for (name, gaps) in [
        ("even", Gaps::Even),
        ("uneven", Gaps::Uneven),
        ("falling", Gaps::Falling),
    ] {
        let mut tables = [const { Vec::new() }; 3];
        for log in (10..=if quick { 14 } else { 22 }).step_by(2) {
            let n: usize = 1 << log;
            let oracle = Extents::new(gaps, n);
            let mut rows = [(); 3].map(|()| vec![format!("2^{log}")]);
            for k in [2, 16, 128, n.isqrt(), n / 64, n / 8, n / 2] {
                for (row, cell) in rows.iter_mut().zip(measure(&oracle, k)?) {
                    row.push(cell.map_or("–".to_owned(), figure));
                }
            }
            for (table, row) in tables.iter_mut().zip(rows) {
                table.push(row);
            }
        }
        let titles = [
            "Frederickson's calls over n",
            "Frederickson's nanoseconds over n",
            "Nicol's calls over k² log²(n/k)",
        ];
        for (title, table) in titles.iter().zip(tables) {
            header(&format!("{title}, {name} gaps"), &columns);
            table.iter().for_each(|cells| row(cells));
        }
    }
    Ok(())
}

/// A cell for each table.
fn measure(oracle: &Extents, k: usize) -> anyhow::Result<[Option<f64>; 3]> {
    let n = oracle.items() as f64;
    let (seconds, found) = best_of(1, || frederickson(oracle, k));
    let (found, calls) = (found?, oracle.calls.take() as f64);
    let bound = (k as f64 * (n / k as f64).log2()).powi(2);
    let mut quotient = None;
    if bound <= PRACTICAL {
        let agree = nicol(oracle, k)? == found;
        ensure!(agree, "the searches disagree at n = {n}, k = {k}");
        quotient = Some(oracle.calls.take() as f64 / bound);
    }
    Ok([Some(calls / n), Some(seconds * 1e9 / n), quotient])
}
