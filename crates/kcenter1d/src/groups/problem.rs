//! Groups as they are put together, and what each holds.

use std::fmt;
use std::marker::PhantomData;

use geom::Scalar;

use super::grouping::{Grouping, Members};
use super::table::Table;
use crate::answer::{Cluster, Solution};
use crate::error::Error;
use crate::input::{Unweighted, Weight};
use crate::instance::Instance;
use crate::problem::{self, Problem};
use crate::question::Allowance;
use crate::steps::Series;

/// Several lines in one table. No center or step serves two of them. See [`Problem::groups`].
///
/// Each question is answered for each group as if it were alone, unless the budget is
/// [`shared`](Self::shared). With the `parallel` feature the groups use all threads.
///
/// ```
/// use kcenter1d::{Grouping, Problem, Question};
///
/// let km = [0, 30, 60, 90, 5, 9];
/// let roads = Problem::new(&km).groups(Grouping::new(&[0, 0, 0, 0, 1, 1], &["A1", "B2"]))?;
/// assert_eq!(roads.solve(2)?.solutions()[1].centers(), [5.0, 9.0]);
/// assert_eq!(roads.ask(&Question::cover(15.0)?)?.k(), 3);
///
/// let roads = roads.shared(true);
/// let best = roads.solve(5)?;
/// assert_eq!((best.radius(), best.solutions()[0].k()), (2.0, 4));
/// roads.verify_solution(&best)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Each question fails as it does for one line, with [`Error::InGroup`] where that is one group's fault. A
/// shared budget also fails if it is too small to reach any radius, and for the paper's pipeline.
#[must_use]
pub struct Groups<'a, P, W = Unweighted> {
    pub(super) table: Table<'a>,
    types: PhantomData<(&'a [P], &'a [W])>,
}

/// [`Groups`] of any number types, or one line: all that a front end needs. See [`Problem::lines`].
pub type Lines<'a> = Groups<'a, (), ()>;

impl<P, W> fmt::Debug for Groups<'_, P, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Groups")
            .field("len", &self.len())
            .field("shared", &self.table.is_shared)
            .finish_non_exhaustive()
    }
}

impl<'a, P: Scalar, W: Weight> Problem<'a, P, W> {
    /// Divides the rows into [`Groups`], with the problem's counts, outliers, sites and existing centers. The
    /// first question copies the numbers, in `O(n)` time.
    ///
    /// # Errors
    ///
    /// If a number is invalid, a row, site or existing center has no group, or a group has no rows.
    pub fn groups(&self, by: Grouping<'a>) -> Result<Groups<'a, P, W>, Error> {
        Table::new(self.instance, by).map(Groups::of)
    }

    /// [`groups`](Self::groups) with the number types hidden. With the default [`Grouping`] all rows are the one
    /// line 0, and nothing is copied, so a program needs only this to ask any question, with groups or without.
    ///
    /// ```
    /// use kcenter1d::{Grouping, Problem, Question};
    ///
    /// let lines = Problem::new(&[0, 3, 10, 900]).lines(Grouping::default())?;
    /// let answer = lines.allowing("25%".parse()?)?.ask(&Question::Solve(2))?;
    /// assert_eq!(answer.solutions()[0].centers(), [1.5, 10.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`groups`](Self::groups).
    pub fn lines(&self, by: Grouping<'a>) -> Result<Lines<'a>, Error> {
        Table::new(self.instance, by).map(Groups::of)
    }
}

impl<P: Scalar, W: Weight> Groups<'_, P, W> {
    /// One group as a problem of its own, with its rows in the order of the input.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    ///
    /// # Panics
    ///
    /// If there is no such group.
    pub fn problem(&self, group: usize) -> Result<Problem<'_, P, W>, Error> {
        Ok(Problem::of(self.table.line(group)?.instance))
    }
}

#[expect(clippy::len_without_is_empty, reason = "there is always a group")]
impl<'a, P, W> Groups<'a, P, W> {
    fn of(table: Table<'a>) -> Self {
        let types = PhantomData;
        Self { table, types }
    }

    /// Makes `k` and the outliers one budget for all groups, which is divided as well as it can be.
    ///
    /// Where every point is served, each group gets the fewest centers or steps that reach the least
    /// radius of the whole, and any others stay unused. With outliers, as few points are left out as that
    /// radius allows, by the rule for one line, with the groups end to end in the order of their names.
    pub fn shared(mut self, shared: bool) -> Self {
        self.table.is_shared = shared && !self.table.by.is_one_line;
        self
    }

    /// Lets so many points go unserved in each group, or in all that share. A share is of the points of each, or of all.
    ///
    /// # Errors
    ///
    /// If the counts are invalid, the problem takes no outliers, or memory runs out.
    pub fn allowing(mut self, outliers: Allowance) -> Result<Self, Error> {
        let table = &mut self.table;
        if !outliers.is_zero() {
            table.input.refuse_rules_with("outliers")?;
        }
        (table.input.outliers, table.outliers) = (outliers.among(0), None);
        if outliers.is_share() {
            let share = |instance: Instance<'_>| {
                instance.total_count().map(|points| outliers.among(points))
            };
            table.input.outliers = share(table.input)?;
            table.outliers = Some(table.each_line(&|_, line| share(line.instance))?);
        }
        Ok(self)
    }

    /// Gives each group its own number of outliers. A shared budget has no use for it. Unless there is one number
    /// for each group, the questions fail with [`Error::GroupCount`].
    pub fn max_unserved_each(mut self, z: Vec<u64>) -> Self {
        match self.table.by.is_one_line {
            true => self.table.input.outliers = z.first().copied().unwrap_or(0),
            false => self.table.outliers = Some(z),
        }
        self
    }

    /// How many points may go unserved: of all that share, or of the one line.
    pub fn max_unserved(&self) -> u64 {
        self.table.input.outliers
    }

    /// The number of groups.
    pub fn len(&self) -> usize {
        self.table.all.len()
    }

    /// One group as a series of its own, along any [axis](Grouping::along).
    ///
    /// # Errors
    ///
    /// If memory runs out.
    ///
    /// # Panics
    ///
    /// If there is no such group.
    pub fn series(&self, group: usize) -> Result<Series<'_>, Error> {
        self.table.line(group)
    }

    /// Where the rows, sites and existing centers of each group are in the input.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn members(&self) -> Result<Members, Error> {
        self.table.by.members(&self.table.input)
    }

    /// [`Problem::clusters`] for the `solution` of one group.
    ///
    /// # Errors
    ///
    /// If the points are invalid, or memory runs out.
    ///
    /// # Panics
    ///
    /// If there is no such group.
    pub fn clusters(&self, group: usize, solution: &Solution) -> Result<Vec<Cluster>, Error> {
        problem::clusters(&self.table.line(group)?.instance, solution)
    }
}
