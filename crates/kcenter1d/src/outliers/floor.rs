//! The radius below which the sites alone leave more than `z` points unserved.

use geom::{Cone, Cost};

use super::line::SortedLine;
use crate::error::Error;
use crate::machine::memory::{self, OutOfMemory};

/// No number of centers does better with `z` outliers.
pub(super) fn floor(lines: &[SortedLine<'_>], z: u64) -> Result<Cost, OutOfMemory> {
    Ok(worst_served(lines, z)?.map_or(Cost::ZERO, |worst| worst.0))
}

/// The line and the error of a limit below the [`floor`].
pub(crate) fn unservable(lines: &[SortedLine<'_>], z: u64) -> (usize, Error) {
    match worst_served(lines, z) {
        Ok(worst) => {
            let (needs, line, point) = worst.unwrap_or((Cost::ZERO, 0, Cone::default()));
            (line, Error::unservable(point, &needs))
        }
        Err(lack) => (0, lack.into()),
    }
}

/// A point by its line and its index there, with its rounded cost at the nearest site.
#[derive(Clone, Copy)]
struct Costed(f64, u32, u32);

/// The point that the sites serve worst, after the `z` that may be left out: its cost, line and itself.
fn worst_served(
    lines: &[SortedLine<'_>],
    mut z: u64,
) -> Result<Option<(Cost, usize, Cone)>, OutOfMemory> {
    let cone = |line: u32, point: u32| lines[line as usize].cone(point as usize);
    let exact =
        |line: u32, point: u32| (lines[line as usize].constraints).site_cost(cone(line, point));
    let count = |costed: &Costed| lines[costed.1 as usize].counts.get(costed.2 as usize);
    let mut costs = Vec::new();
    for (number, line) in (0..).zip(lines) {
        if line.constraints.worst.is_some() {
            let costed = |point| Costed(exact(number, point).to_f64(), number, point);
            memory::extend(&mut costs, (0..line.len() as u32).map(costed))?;
        }
    }
    // Rounding is monotone, so only costs that round alike need to be worked out again.
    let worse = |a: &Costed, b: &Costed| {
        let order =
            b.0.total_cmp(&a.0)
                .then_with(|| exact(b.1, b.2).cmp(&exact(a.1, a.2)));
        order.then((a.1, a.2).cmp(&(b.1, b.2)))
    };

    let mut rest = &mut costs[..];
    while !rest.is_empty() {
        let (before, &mut middle, after) = rest.select_nth_unstable_by(rest.len() / 2, worse);
        let (passed, Costed(_, line, point)) = (before.iter().map(count).sum(), middle);
        if z < passed {
            rest = before;
        } else if z < passed + count(&middle) {
            return Ok(Some((exact(line, point), line as usize, cone(line, point))));
        } else {
            (z, rest) = (z - passed - count(&middle), after);
        }
    }
    Ok(None)
}
