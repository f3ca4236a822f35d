//! The answer of `solve` and `cover`.

use std::cell::OnceCell;

use anyhow::Result;
use kcenter1d::{Algorithm, Cluster, Cone, Exact, Number, Origin, Scalar, Solution};
use kcenter1d_table::scale::{exact, nearest_given};

use super::Goal;
use crate::data::{Counted, Data, with_problem};
use crate::wording::centers_beside;

pub(crate) struct Placed<'a> {
    pub(crate) data: Data<'a>,
    pub(crate) goal: Goal<'a>,
    /// In ticks.
    pub(crate) solution: Solution,
    /// In units.
    pub(crate) radius: Exact,
    pub(crate) centers: Vec<Center>,
    /// The indices of the points that set the radius.
    pub(crate) binding: Vec<usize>,
}

/// A center and its cluster.
pub(crate) struct Center {
    /// In units.
    pub(crate) position: Exact,
    /// In ticks, rounded.
    pub(crate) near: Number,
    /// See [`Placed::rest`].
    rest: OnceCell<f64>,
    pub(crate) origin: Origin,
    pub(crate) count: usize,
    /// In ticks.
    pub(crate) extent: Option<(Number, Number)>,
    /// In units.
    pub(crate) radius: f64,
}

impl Counted for Solution {
    fn count(&self) -> usize {
        self.k()
    }

    fn reached(&self) -> Exact {
        self.exact_radius()
    }
}

impl<'a> Placed<'a> {
    pub(crate) fn find(mut data: Data<'a>, goal: Goal<'a>, algorithm: Algorithm) -> Result<Self> {
        let solution = match goal {
            Goal::Count(k) => with_problem!(&data, |problem| problem.algorithm(algorithm).solve(k))
                .map_err(|error| data.explain(error))?,
            Goal::Within(limit) => data.within(limit, &|data, limit| {
                with_problem!(data, |problem| problem
                    .algorithm(algorithm)
                    .cover_exact(limit))
            })?,
        };
        let clusters = with_problem!(&data, |problem| problem.clusters(&solution));
        let clusters = clusters.map_err(|error| data.explain(error))?;
        let center = |(index, cluster): (usize, &Cluster)| {
            let ticks = solution.exact_center(index);
            Center {
                near: nearest_given(&ticks, solution.centers()[index]),
                rest: OnceCell::new(),
                position: data.scale().to_units(ticks),
                origin: solution.origin(index),
                count: cluster.count,
                extent: cluster.extent,
                radius: cluster.radius,
            }
        };
        let binding = solution.binding().into_iter();
        let mut placed = Self {
            radius: data.cost_scale().to_units(solution.exact_radius()),
            centers: clusters.iter().enumerate().map(center).collect(),
            binding: binding.filter_map(|point| data.find(point)).collect(),
            data,
            goal,
            solution,
        };
        if placed.data.cost_scale().decimals() > 0 {
            placed.bring_radii_to_units();
        }
        Ok(placed)
    }

    /// The library's radii are rounded in ticks, and dividing would round them twice. So this finds
    /// the points that set them, and rounds their costs.
    fn bring_radii_to_units(&mut self) {
        let mut radii = vec![0.0_f64; self.centers.len()];
        let mut measure = |label: usize, point: Cone| {
            let cost = self.data.cost(point, &self.solution.exact_center(label));
            radii[label] = radii[label].max(cost.to_f64());
        };
        if self.data.weights().is_none() {
            for (label, center) in self.centers.iter().enumerate() {
                let ends = center.extent.into_iter().flat_map(<[_; 2]>::from);
                ends.for_each(|end| measure(label, Cone::new(end, 1)));
            }
        } else {
            // The last point measured on each side of each center, since rows often repeat.
            let mut last = vec![[None; 2]; self.centers.len()];
            for index in self.served() {
                let (point, label) = (self.data.point(index), self.label(index));
                let center = &self.centers[label];
                // This is off by a few roundings at most.
                let cost = point.weight.to_f64() * self.distance(label, point.position);
                let may_set = center.radius > 0.0
                    && cost + f64::MIN_POSITIVE >= center.radius * (1.0 - 1e-12);
                let side = usize::from(point.position > center.near);
                if may_set && last[label][side].replace(point) != Some(point) {
                    measure(label, point);
                }
            }
        }
        for (center, radius) in self.centers.iter_mut().zip(radii) {
            center.radius = radius;
        }
    }

    /// The index of the center nearest to the point with this index.
    pub(crate) fn label(&self, index: usize) -> usize {
        let label = self.solution.label(self.data.positions().get(index));
        label.expect("the reader gives finite numbers")
    }

    /// The ticks from a center's `near` to where it stands, which show in a plot of timestamps.
    pub(crate) fn rest(&self, label: usize) -> f64 {
        let center = &self.centers[label];
        let rest = || (&self.solution.exact_center(label) - &exact(center.near)).to_f64();
        *center.rest.get_or_init(rest)
    }

    /// About how many ticks a position is from a center.
    pub(crate) fn distance(&self, label: usize, position: Number) -> f64 {
        (position.minus(self.centers[label].near) - self.rest(label)).abs()
    }

    /// The indices of the points that are not served, ascending.
    pub(crate) fn outliers(&self) -> &[usize] {
        self.solution.outliers()
    }

    /// The indices of all points but the outliers.
    pub(crate) fn served(&self) -> impl Iterator<Item = usize> + Clone {
        let mut outliers = self.outliers().iter().peekable();
        (0..self.data.table.len()).filter(move |index| outliers.next_if_eq(&index).is_none())
    }

    /// The number of centers that did not stand before.
    pub(crate) fn new_centers(&self) -> usize {
        self.centers
            .iter()
            .filter(|center| !center.is_existing())
            .count()
    }

    pub(crate) fn headline(&self) -> String {
        centers_beside(self.new_centers(), self.centers.len() - self.new_centers())
    }
}

impl Center {
    pub(crate) fn is_existing(&self) -> bool {
        matches!(self.origin, Origin::Existing(_))
    }

    /// The index of the site, or for discrete centers of the point, on which it stands.
    pub(crate) fn site(&self) -> Option<usize> {
        match self.origin {
            Origin::Site(site) => Some(site),
            _ => None,
        }
    }
}
