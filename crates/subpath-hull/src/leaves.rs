//! Leaves: runs of Θ(log n) vertices, whose parts get their chains on demand.
//!
//! Each leaf remembers its own x-order, in two bytes a vertex. A part of it is then sorted by
//! setting bits in a word, and Andrew's scan finds the chain in linear time.

use std::ops::Range;

use geom::Planar;
use smallvec::SmallVec;

use crate::path::Plane;
use crate::trie::{Arena, Rank, Vertex};
use crate::view::Handle;

/// A leaf has a bit of one word for each vertex.
pub(crate) const MAX_LEAF: usize = u64::BITS as usize;

/// Vertices from two leaves at most, by ascending rank.
type Run = SmallVec<[(Rank, Vertex); 2 * MAX_LEAF]>;

#[derive(Clone)]
pub(crate) struct Leaves {
    size: u32,
    /// For each vertex, its place in the x-order of its leaf.
    places: Vec<u8>,
    /// The inverse, leaf by leaf: for each place, the vertex's offset in the leaf.
    offsets: Vec<u8>,
}

impl Leaves {
    /// Leaves of `size` vertices, from the x-order of the whole path.
    pub(crate) fn new(by_x: impl ExactSizeIterator<Item = Vertex>, size: usize) -> Self {
        let len = by_x.len();
        let mut leaves = Self {
            size: size as u32,
            places: vec![0; len],
            offsets: vec![0; len],
        };
        let mut filled = vec![0_u8; len.div_ceil(size)];
        for vertex in by_x {
            let place = &mut filled[leaves.holding(vertex.index())];
            leaves.places[vertex.index()] = *place;
            *place += 1;
        }
        for (places, offsets) in (leaves.places.chunks(size)).zip(leaves.offsets.chunks_mut(size)) {
            for (&place, offset) in places.iter().zip(0..) {
                offsets[usize::from(place)] = offset;
            }
        }
        leaves
    }

    pub(crate) fn count(&self) -> usize {
        self.places.len().div_ceil(self.size as usize)
    }

    /// The leaf that holds the vertex `index`.
    #[inline]
    pub(crate) fn holding(&self, index: usize) -> usize {
        (index as u32 / self.size) as usize
    }

    /// The vertices of a leaf.
    #[inline]
    pub(crate) fn span(&self, leaf: usize) -> Range<usize> {
        let start = leaf * self.size as usize;
        start..self.places.len().min(start + self.size as usize)
    }

    /// The chain of a range that is not empty and lies within two leaves, in linear time.
    pub(crate) fn chain<P: Planar>(
        &self,
        plane: &Plane<P>,
        arena: &mut Arena<P>,
        range: Range<usize>,
    ) -> Handle {
        let leaf = self.span(self.holding(range.start));
        let border = range.end.min(leaf.end);
        let ranked = |vertex| (plane.rank(vertex), vertex);
        let mut second = (self.sorted(leaf.end, border..range.end).map(ranked)).peekable();
        let mut chain = Run::new();
        for entry in self.sorted(leaf.start, range.start..border).map(ranked) {
            while let Some(earlier) = second.next_if(|other| other.0 < entry.0) {
                extend(plane, &mut chain, earlier);
            }
            extend(plane, &mut chain, entry);
        }
        second.for_each(|entry| extend(plane, &mut chain, entry));

        let vertices = chain.iter().map(|&(_, vertex)| vertex);
        let ends = [chain[0].1, chain[chain.len() - 1].1];
        Handle {
            tree: arena.plant(&chain),
            ends,
            earliest: vertices.clone().fold(ends[0], Vertex::min),
            latest: vertices.fold(ends[0], Vertex::max),
        }
    }

    /// The vertices of a `part` of the leaf that begins at `start`, by ascending x.
    #[inline]
    fn sorted(&self, start: usize, part: Range<usize>) -> impl Iterator<Item = Vertex> {
        let mut places = (self.places[part].iter()).fold(0_u64, |set, place| set | 1 << place);
        std::iter::from_fn(move || {
            let place = (places != 0).then(|| places.trailing_zeros() as usize)?;
            places &= places - 1;
            let offset = usize::from(self.offsets[start + place]);
            Some(Vertex::new(start + offset))
        })
    }
}

/// Adds a vertex that is not left of any in `chain`, and drops those that it hides.
#[inline]
fn extend<P: Planar>(plane: &Plane<P>, chain: &mut Run, (rank, vertex): (Rank, Vertex)) {
    P::step();
    if let Some(&(last_rank, last)) = chain.last()
        && last_rank == rank
    {
        if plane.cmp_y(vertex, last).is_ge() {
            return;
        }
        chain.pop();
    }
    while let [.., (_, a), (_, b)] = chain[..]
        && plane.height(vertex, [a, b]).is_le()
    {
        chain.pop();
    }
    chain.push((rank, vertex));
}
