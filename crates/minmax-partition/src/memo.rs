//! An oracle that remembers another's answers, so that a search does not ask for them again.
//!
//! The greedy passes of one search use ever closer limits, and so keep coming to the same starts.
//! The costs known for a start confine its next reach, and often decide it. From a new start, the
//! search gallops from the length of the last part.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use crate::Oracle;
use crate::gallop::Pace;
use crate::oracle::has_own_reach;

/// Costs beyond so many bytes are not remembered.
const MOST_BYTES: usize = 64 << 20;
/// With room for fewer, the first passes would fill it, and look-ups would only waste time.
const COSTS_PER_PART: usize = 8;
/// A search makes some tens of passes, and each has a start for each part.
const SLOTS_PER_PART: usize = 64;
/// A look-up reads only the newest entries of its slot, and so takes constant time.
const MOST_READS: usize = 256;

pub(crate) struct Memo<'a, O: Oracle + ?Sized> {
    oracle: &'a O,
    whole: O::Cost,
    /// `None` for an oracle that has its own way to reach. All questions then pass through.
    table: Option<RefCell<Table<O::Cost>>>,
    reaches: Cell<usize>,
}

impl<'a, O: Oracle + ?Sized> Memo<'a, O> {
    /// A memo for a search for `k` parts of some items, which may ask about no limit below `floor`.
    pub(crate) fn new(oracle: &'a O, k: usize, floor: Option<&O::Cost>) -> Self {
        let items = oracle.items();
        let whole = oracle.cost(0..items);
        let table = (!has_own_reach(oracle, floor.unwrap_or(&whole))).then(|| {
            let mut table = Table::new(items, k.min(items));
            table.insert(0..items, whole.clone());
            RefCell::new(table)
        });
        Self {
            oracle,
            whole,
            table,
            reaches: Cell::new(0),
        }
    }

    pub(crate) fn oracle(&self) -> &'a O {
        self.oracle
    }

    /// The cost of all items.
    pub(crate) fn whole(&self) -> &O::Cost {
        &self.whole
    }

    /// Whether the oracle has its own way to reach.
    pub(crate) fn passes_through(&self) -> bool {
        self.table.is_none()
    }

    /// The reaches so far, and the costs that they had to ask for.
    pub(crate) fn steps(&self) -> usize {
        self.reaches.get()
            + self
                .table
                .as_ref()
                .map_or(0, |table| table.borrow().inserts)
    }
}

impl<O: Oracle + ?Sized> Oracle for Memo<'_, O> {
    type Cost = O::Cost;

    fn items(&self) -> usize {
        self.oracle.items()
    }

    fn cost(&self, range: Range<usize>) -> O::Cost {
        let Some(mut table) = self.table.as_ref().map(RefCell::borrow_mut) else {
            return self.oracle.cost(range);
        };
        if let Some(entry) = table.row(range.start).find(|entry| entry.range == range) {
            return entry.cost.clone();
        }
        let cost = self.oracle.cost(range.clone());
        table.insert(range, cost.clone());
        cost
    }

    #[inline]
    fn reach(&self, start: usize, limit: &O::Cost) -> usize {
        self.reaches.update(|reaches| reaches + 1);
        match &self.table {
            Some(table) => table.borrow_mut().reach(self.oracle, start, limit),
            None => self.oracle.reach(start, limit),
        }
    }

    #[inline]
    fn advance(&self, start: usize, stop: usize, limit: &O::Cost) -> Option<(usize, usize)> {
        match self.table {
            Some(_) => crate::oracle::advance_by_reaches(self, start, stop, limit),
            None => self.oracle.advance(start, stop, limit),
        }
    }
}

/// A hash table of costs by the start of their range, with chaining.
struct Table<C> {
    /// The newest entry of each slot, counted from 1.
    slots: Vec<u32>,
    entries: Vec<Entry<C>>,
    /// The most entries.
    room: usize,
    inserts: usize,
    pace: Pace,
}

struct Entry<C> {
    range: Range<usize>,
    cost: C,
    /// The entry before it in its slot.
    older: u32,
}

impl<C: PartialOrd> Table<C> {
    fn new(items: usize, parts: usize) -> Self {
        let room = MOST_BYTES / size_of::<Entry<C>>();
        let room = if parts > room / COSTS_PER_PART {
            0
        } else {
            room
        };
        let slots = parts
            .saturating_mul(SLOTS_PER_PART)
            .min(items)
            .min(room / 2);
        Self {
            room,
            slots: vec![0; slots.next_power_of_two()],
            entries: Vec::new(),
            inserts: 0,
            pace: Pace::new(items, parts),
        }
    }

    /// Neighbouring starts get neighbouring slots, so that a pass over short parts reads in order.
    fn slot(&self, start: usize) -> usize {
        let lap = (start >> self.slots.len().trailing_zeros()) as u64;
        let offset = lap.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        start.wrapping_add(offset as usize) & (self.slots.len() - 1)
    }

    /// What is known of the ranges from `start`.
    fn row(&self, start: usize) -> impl Iterator<Item = &Entry<C>> {
        let entry = |number: u32| self.entries.get((number as usize).wrapping_sub(1));
        std::iter::successors(entry(self.slots[self.slot(start)]), move |e| entry(e.older))
            .take(MOST_READS)
            .filter(move |entry| entry.range.start == start)
    }

    fn insert(&mut self, range: Range<usize>, cost: C) {
        self.inserts += 1;
        if self.entries.len() < self.room {
            let (slot, number) = (self.slot(range.start), self.entries.len() as u32 + 1);
            let older = std::mem::replace(&mut self.slots[slot], number);
            self.entries.push(Entry { range, cost, older });
        }
    }

    fn reach(
        &mut self,
        oracle: &(impl Oracle<Cost = C> + ?Sized),
        start: usize,
        limit: &C,
    ) -> usize {
        let (mut least, mut most) = (start, oracle.items());
        for entry in self.row(start) {
            if entry.cost <= *limit {
                least = least.max(entry.range.end);
            } else {
                most = most.min(entry.range.end - 1);
            }
            if least >= most {
                break;
            }
        }
        let mut pace = self.pace;
        let end = pace.end(start, least, most, |end| {
            let cost = oracle.cost(start..end);
            let fits = cost <= *limit;
            self.insert(start..end, cost);
            fits
        });
        self.pace = pace;
        end
    }
}
