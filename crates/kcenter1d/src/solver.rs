//! The way from a problem to its answer: sort, index, search, and read off the centers.

use geom::{Cost, Exact, Scalar};
use minmax_partition::{Bracket, Oracle};

use crate::answer::{anchors, centers_and_certificate};
use crate::fast::{Tower, Tuning, hunch, sieve, sort, sorted};
use crate::finder::Finder;
use crate::layout::{Layout, magnitude};
use crate::paper::{self, LpFinder};
use crate::points::Points;
use crate::solution::Radius;
use crate::{Algorithm, Curve, Error, Paper, Problem, Solution, Weight};

/// What is given: the number of centers, or the radius that they must reach.
pub(crate) enum Goal {
    Count(usize),
    Within(Exact),
}

/// Finds the least radius for some number of new centers, given a guess at it; `None` if it gives
/// up.
type Optimum<'a> = &'a dyn Fn(usize, Option<f64>) -> Option<Cost>;

/// Something to work out on a layout.
pub(crate) trait Question {
    type Answer;

    /// The number of centers, if it asks about just one and that is known in advance.
    fn only_k(&self) -> Option<usize>;

    /// `None` if the search gives up.
    fn answer<F: Finder>(
        &self,
        layout: &Layout<'_, F>,
        optimum: Optimum<'_>,
    ) -> Option<Result<Self::Answer, Error>>;
}

/// Checks the problem and answers `question` for it.
pub(crate) fn ask<P: Scalar, W: Weight, Q: Question>(
    problem: &Problem<'_, P, W>,
    question: &Q,
    tuning: &Tuning,
) -> Result<Q::Answer, Error> {
    problem.constraints.validate()?;
    let input = problem.points()?;
    if let Algorithm::Paper(settings) = problem.algorithm {
        input.validate()?;
        if problem.weight_order.is_some() {
            input.require_sorted()?;
        }
        let sorted = sorted(input, tuning);
        return by_paper(
            problem,
            sorted.points(),
            problem.weight_order,
            settings,
            question,
            tuning,
        );
    }
    let by_tower = |tower: Tower<'_, P, W>| {
        let constraints = problem.constraints.arrange(tower.points(), tuning);
        let layout = Layout {
            finder: &tower,
            constraints: &constraints,
        };
        let answer = question.answer(&layout, &|k, guess| bracketed(&layout, k, guess, tuning));
        answer.unwrap_or_else(|| {
            by_paper(
                problem,
                tower.points(),
                None,
                Paper::new(),
                question,
                tuning,
            )
        })
    };
    if let Some(tower) = Tower::over_sorted(input, tuning) {
        return by_tower(tower);
    }
    let siftable = question.only_k().filter(|_| problem.constraints.is_none());
    let fewer = siftable
        .and_then(|k| sieve(input, k, tuning))
        .unwrap_or_else(|| sort(input, tuning));
    match Tower::over_sorted(fewer.points(), tuning) {
        Some(tower) => by_tower(tower),
        // Only a bad number stops the tower now.
        None => Err(input.validate().err().unwrap_or(Error::NoPoints)),
    }
}

fn bracketed<F: Finder>(
    layout: &Layout<'_, F>,
    k: usize,
    guess: Option<f64>,
    tuning: &Tuning,
) -> Option<Cost> {
    let is_optimal = |radius: &Cost| layout.is_optimal(radius, k);
    if let Some(radius) = layout
        .is_free()
        .then(|| hunch(layout.finder.points(), k, tuning))
        .flatten()
        .filter(is_optimal)
    {
        return Some(radius);
    }
    let search = Bracket::new()
        .at_least(layout.floor())
        .budget(tuning.probes);
    // With two existing centers the whole costs infinity, which the search cannot aim from.
    let spread = || magnitude(&layout.free_cost()) / layout.parts(k) as f64;
    let search = match guess.or_else(|| (layout.parts(0) > 1).then(spread)) {
        Some(guess) => search.near(guess),
        None => search,
    };
    search.optimum(layout, layout.parts(k)).ok()?
}

fn by_paper<P: Scalar, W: Weight, Q: Question>(
    problem: &Problem<'_, P, W>,
    points: Points<'_, P, W>,
    weight_order: Option<&[usize]>,
    settings: Paper,
    question: &Q,
    tuning: &Tuning,
) -> Result<Q::Answer, Error> {
    let constraints = problem.constraints.arrange(points, tuning);
    let parts = question
        .only_k()
        .map(|k| k.saturating_add(constraints.existing.len()));
    let hull = settings
        .hull
        .unwrap_or_else(|| paper::hull_for(points.len(), parts));
    let finder = LpFinder::over_sorted(points, hull, weight_order)?;
    let layout = Layout {
        finder: &finder,
        constraints: &constraints,
    };
    let answer = question.answer(&layout, &|k, _| {
        Some(paper::optimum(&layout, layout.parts(k), settings))
    });
    answer.expect("the paper's searches never give up")
}

impl Question for Goal {
    type Answer = Solution;

    fn only_k(&self) -> Option<usize> {
        match self {
            Self::Count(k) => Some(*k),
            Self::Within(_) => None,
        }
    }

    fn answer<F: Finder>(
        &self,
        layout: &Layout<'_, F>,
        optimum: Optimum<'_>,
    ) -> Option<Result<Solution, Error>> {
        let (k, cover) = match self {
            Self::Count(k) => (*k, None),
            Self::Within(limit) => {
                let cost = Cost::from(limit.clone());
                if let Some((cone, needs)) = layout
                    .constraints
                    .worst
                    .as_ref()
                    .filter(|(_, needs)| *needs > cost)
                {
                    // The caller knows the input order, and fills in the index.
                    return Some(Err(Error::Unservable {
                        index: 0,
                        position: cone.position,
                        needs: needs.to_f64().into(),
                    }));
                }
                let apart = anchors(layout, &cost);
                (
                    apart.len().max(usize::from(layout.parts(0) == 0)),
                    Some((limit.clone(), apart)),
                )
            }
        };
        let radius = optimum(k, None)?;
        Some(Radius::new(radius.clone()).map(|rounded| {
            let (centers, certificate) =
                centers_and_certificate(layout, &radius, k.min(layout.items()));
            Solution::new(k, rounded, centers, certificate, cover)
        }))
    }
}

/// The curve up to this many centers.
pub(crate) struct UpTo(pub(crate) usize);

impl Question for UpTo {
    type Answer = Curve;

    fn only_k(&self) -> Option<usize> {
        None
    }

    fn answer<F: Finder>(
        &self,
        layout: &Layout<'_, F>,
        optimum: Optimum<'_>,
    ) -> Option<Result<Curve, Error>> {
        let mut radii: Vec<Radius> = Vec::new();
        for k in 1..=self.0 {
            let shrink = 1.0 - 1.0 / layout.parts(k) as f64;
            let radius = optimum(k, radii.last().map(|last| last.rounded * shrink))?;
            let is_last = radius == layout.floor();
            match Radius::new(radius) {
                Ok(radius) => radii.push(radius),
                Err(error) => return Some(Err(error)),
            }
            if is_last {
                break;
            }
        }
        Some(Ok(Curve {
            max_k: self.0,
            radii,
        }))
    }
}
