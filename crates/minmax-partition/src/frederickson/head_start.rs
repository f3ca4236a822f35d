//! Tests that narrow the bounds before the first phase, where parts are many and short.
//!
//! A test then asks about nearly as many cells as tracing all rows does, unless the bounds are close.
//! So the first limits come from a sample. Within close bounds, a test settles most rows on its way,
//! and the median of the costs that it leaves open is a good next limit.

use super::Frederickson;
use super::bounds::{Bounds, Verdict};
use crate::median::median;
use crate::sample::Sample;
use crate::{Error, Oracle};

/// The sample's margins to try on either side. The first usually holds, unless many costs are equal.
const MARGINS: [isize; 3] = [1, 4, 16];

/// The tests at medians get so many steps for each item. As a rule they find the optimum in half of that.
const STEPS_PER_ITEM: usize = 4;

impl<O: Oracle + ?Sized> Frederickson<'_, O> {
    /// Narrows `bounds` in `O(n)` steps: each test is linear, and so are six searches of the sample.
    pub(crate) fn head_start(
        &mut self,
        sample: &Sample<'_, O>,
        bounds: &mut Bounds<O::Cost>,
    ) -> Result<(), Error> {
        for (sign, should_work) in [(1, false), (-1, true)] {
            for margin in MARGINS {
                if bounds.is_closed()
                    || self.works(&sample.limit(sign * margin)?, bounds) == should_work
                {
                    break;
                }
            }
        }
        let budget = self.staircase.steps() + STEPS_PER_ITEM * self.items;
        let mut met = Vec::new();
        while !bounds.is_closed() && self.staircase.steps() < budget {
            let mut open = Vec::from_iter(met.iter().filter(|cost| bounds.contains(cost)));
            let Some(limit) = median(&mut open).or(bounds.bottom()).cloned() else {
                break;
            };
            met.clear();
            let note = |cost: &O::Cost| met.push(cost.clone());
            bounds.narrow(self.staircase.test_noting(&limit, self.k, bounds, note));
        }
        Ok(())
    }

    /// Whether `limit` works. It is tested, and narrows the bounds, if they do not tell.
    ///
    /// The top itself stands for all costs below it. Among many equal costs the sample hits the
    /// optimum twice, and the second test then proves it.
    fn works(&mut self, limit: &O::Cost, bounds: &mut Bounds<O::Cost>) -> bool {
        if limit != bounds.top()
            && let Some(below) = bounds.is_below_optimum(limit)
        {
            return !below;
        }
        let verdict = self.staircase.test(limit, self.k, bounds);
        let works = matches!(verdict, Verdict::AtMost(_));
        bounds.narrow(verdict);
        works
    }
}
