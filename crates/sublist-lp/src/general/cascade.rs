//! A segment tree of envelopes, with fractional cascading.
//!
//! Each node has three sources of vertices: its envelope, and the catalogs of its two children.
//! Its own catalog merges every [`STRIDE`]th vertex of each by x. So the place of an x in a
//! catalog gives its place in each source to within a stride, and one binary search at the top
//! serves a whole subtree. All catalogs together hold at most a third of the envelopes' vertices.

use std::ops::Range;

use smallvec::SmallVec;

use super::envelope::Envelope;
use crate::lines::{Crossing, Dual, Lines};

/// Two comparisons find a place within a stride.
const STRIDE: usize = 4;

/// The most lines in a leaf.
const LEAF: usize = 8;

/// The envelope's number among the sources of a catalog. The children are 0 and 1.
const OWN: usize = 2;

/// The tree over a whole list.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    root: Node,
    len: usize,
}

#[derive(Clone, Debug)]
struct Node {
    envelope: Envelope,
    catalog: Box<[Entry]>,
    children: Option<Box<[Node; 2]>>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    vertex: [u32; 2],
    /// How many of the entries up to and including this one come from each source.
    taken: [u32; 3],
}

/// What stands for a range at some x: a line of each node that the range covers, and its lines in
/// leaves that it covers in part.
#[derive(Default)]
pub(super) struct Found(SmallVec<[[u32; 2]; 64]>);

impl Found {
    /// The lines that the envelopes follow after the last vertex passed.
    pub(super) fn at(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.0.iter().map(|&[at, _]| at as usize)
    }

    /// The lines that they follow after one more vertex.
    pub(super) fn next(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let changes = self.0.iter().filter(|[at, next]| at != next);
        changes.map(|&[_, next]| next as usize)
    }
}

impl Tree {
    pub(crate) fn new(lines: Lines<'_, impl Dual>) -> Self {
        let len = lines.0.len();
        let root = Node::new(lines, 0..len);
        Self { root, len }
    }

    /// Follows the envelopes of `range` past the vertices for which `passed` holds, which must be
    /// those left of some x. It is called `O(log n)` times.
    pub(super) fn locate(
        &self,
        range: &Range<usize>,
        mut passed: impl FnMut(Crossing) -> bool,
    ) -> Found {
        let (mut node, mut span) = (&self.root, 0..self.len);
        while let Some(children) = &node.children
            && let Some(inner) = (children.iter().zip(halves(&span)))
                .find(|(_, half)| half.start <= range.start && range.end <= half.end)
        {
            (node, span) = inner;
        }
        let mut search = Search {
            range,
            passed: |vertex| passed(crossing(vertex)),
            found: Found::default(),
        };
        let place = (node.catalog).partition_point(|entry| (search.passed)(entry.vertex));
        search.visit(node, span, place);
        search.found
    }
}

impl Node {
    fn new(lines: Lines<'_, impl Dual>, span: Range<usize>) -> Self {
        let children =
            (span.len() > LEAF).then(|| Box::new(halves(&span).map(|half| Self::new(lines, half))));
        let envelope = match children.as_deref() {
            Some([left, right]) => {
                let members = left.envelope.lines().iter().chain(right.envelope.lines());
                Envelope::of(lines, members.copied())
            }
            None => Envelope::of(lines, span.start as u32..span.end as u32),
        };
        let mut node = Self {
            envelope,
            catalog: Box::default(),
            children,
        };
        node.catalog = node.sample(lines);
        node
    }

    /// The catalog, merged from the sources.
    fn sample(&self, lines: Lines<'_, impl Dual>) -> Box<[Entry]> {
        let mut taken = [0; 3];
        std::iter::from_fn(|| {
            let heads = (0..taken.len()).filter_map(|source| {
                let place = (taken[source] as usize + 1) * STRIDE - 1;
                Some((source, self.vertex(source, place)?))
            });
            let (source, vertex) =
                heads.min_by(|a, b| lines.cmp_crossings(crossing(a.1), crossing(b.1)))?;
            taken[source] += 1;
            Some(Entry { vertex, taken })
        })
        .collect()
    }

    /// The vertex at a place in a source, if that is so long.
    #[inline]
    fn vertex(&self, source: usize, place: usize) -> Option<[u32; 2]> {
        if source == OWN {
            self.envelope.vertex(place)
        } else {
            Some(self.children.as_ref()?[source].catalog.get(place)?.vertex)
        }
    }
}

struct Search<'a, F> {
    range: &'a Range<usize>,
    passed: F,
    found: Found,
}

impl<F: FnMut([u32; 2]) -> bool> Search<'_, F> {
    /// Visits a node that meets the range, given how many vertices of its catalog are passed.
    fn visit(&mut self, node: &Node, span: Range<usize>, place: usize) {
        let shared = overlap(self.range, &span);
        if shared == span {
            let place = self.place_in(node, OWN, place);
            let last = [node.envelope.lines()[place]; 2];
            (self.found.0).push(node.envelope.vertex(place).unwrap_or(last));
        } else if let Some(children) = &node.children {
            for (source, half) in halves(&span).into_iter().enumerate() {
                if !overlap(self.range, &half).is_empty() {
                    let place = self.place_in(node, source, place);
                    self.visit(&children[source], half, place);
                }
            }
        } else {
            self.found.0.extend(shared.map(|line| [line as u32; 2]));
        }
    }

    /// How many vertices of a source are passed, given how many of the node's catalog are.
    #[inline]
    fn place_in(&mut self, node: &Node, source: usize, place: usize) -> usize {
        let taken = node.catalog[..place]
            .last()
            .map(|entry| entry.taken[source]);
        let (mut place, mut step) = (taken.unwrap_or(0) as usize * STRIDE, STRIDE / 2);
        while step > 0 {
            if (node.vertex(source, place + step - 1)).is_some_and(&mut self.passed) {
                place += step;
            }
            step /= 2;
        }
        place
    }
}

fn halves(span: &Range<usize>) -> [Range<usize>; 2] {
    let middle = span.start.midpoint(span.end);
    [span.start..middle, middle..span.end]
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}

fn crossing([left, right]: [u32; 2]) -> Crossing {
    Crossing::new(left as usize, right as usize)
}
