//! Kariv and Hakimi's greedy: the fewest centers for one radius.
//!
//! At radius `r`, a point of weight `w` has the *reach* `r / w`. Going up, each node keeps one *mark*: either
//! a center below it, or a *demand*, which is an unserved point below it with what is left of its reach.
//! Both promise a center within some distance of the node, so of two marks only the nearer counts: a center
//! that is no farther than a demand serves it, and the center that a nearer demand will get does all that
//! the other mark could. If a demand cannot reach a place for a center by way of the parent, one is opened
//! for it: at the end of its reach, or on the nearest site. Its point is a *witness*. No center can serve two
//! witnesses, so no fewer centers will do.

use crate::problem::{Problem, Role};

/// A subtree that is not the first has at most half of its parent's nodes, so no more marks ever wait.
const MOST_WAITING: usize = 32;

/// The greedy's steps, in some arithmetic. Nodes are given by their ranks.
pub(super) trait Greedy {
    type Mark: Copy;

    /// A center at an infinite distance.
    fn nothing(&self) -> Self::Mark;

    /// The mark of an existing center at its `node`.
    fn center(&self, node: usize) -> Self::Mark;

    /// The mark of a `point` at its node.
    fn demand(&self, point: usize) -> Self::Mark;

    /// The nearer of two marks at a `node`.
    fn nearer(&mut self, a: Self::Mark, b: Self::Mark, node: usize) -> Self::Mark;

    /// Takes a `mark` from a `node` to its `parent`, and opens a center if that is the last chance.
    fn climb(&mut self, mark: Self::Mark, node: usize, parent: usize) -> Self::Mark;

    /// One pass over the forest.
    #[inline(always)]
    fn run(&mut self, problem: &Problem<'_>) {
        #[cfg(test)]
        super::tests::count_pass();
        let forest = problem.forest;
        // A node comes just after its last child, and a leaf just after its elder siblings. So their mark is the
        // last one, and only that of an inner node's siblings has to wait.
        let (mut mark, mut last_parent) = (self.nothing(), usize::MAX);
        let (mut waiting, mut count) = ([mark; MOST_WAITING], 0);
        let nodes = (forest.parents.iter().zip(&forest.is_first)).zip(&problem.roles);
        for (node, ((&parent, &is_first), role)) in nodes.enumerate() {
            let (is_leaf, last) = (last_parent != node, mark);
            if role.has(Role::EXISTING) {
                mark = self.center(node);
            } else if role.has(Role::NEEDS_CENTER) {
                let own = self.demand(node);
                mark = if is_leaf {
                    own
                } else {
                    self.nearer(last, own, node)
                };
            } else if is_leaf {
                mark = self.nothing();
            }
            last_parent = parent as usize;
            mark = self.climb(mark, node, last_parent);
            match (is_leaf, is_first) {
                (false, true) => {}
                (true, true) => (waiting[count], count) = (last, count + 1),
                (true, false) => mark = self.nearer(last, mark, last_parent),
                (false, false) => {
                    count -= 1;
                    mark = self.nearer(waiting[count], mark, last_parent);
                }
            }
        }
    }
}
