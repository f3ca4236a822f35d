//! Checks the figures that people read in a result against its exact values and the points.

use anyhow::{Result, ensure};
use kcenter1d::{Claim, Cone, Exact, Number, Scalar};
use kcenter1d_table::scale::exact;

use super::outcome::{Center, Outcome};
use super::values::{Point, same, same_end, same_text};
use crate::data::Data;
use crate::wording::counted;

/// Each check takes the exact `centers` in ticks.
impl Outcome {
    /// Checks that each rounded number is its exact one, and that the list of centers agrees with
    /// the recorded sites and existing centers.
    pub(super) fn check_consistency(&self, data: &Data, centers: &[Exact]) -> Result<()> {
        same(
            "`radius`",
            self.radius,
            self.exact_radius.to_f64(),
            "`exact_radius`",
        )?;
        ensure!(
            centers.is_sorted_by(|a, b| a < b) && !centers.is_empty(),
            "the centers are missing, or do not ascend"
        );
        for ((number, center), ticks) in (1..).zip(&self.centers).zip(centers) {
            let what = format_args!("center {number}'s `position`");
            same(
                what,
                center.position.to_f64(),
                center.exact_position.to_f64(),
                "its `exact_position`",
            )?;
            let text = data.scale().text(&center.exact_position);
            same_text(
                format_args!("the text of {what}"),
                &center.position_text,
                text,
            )?;
            if let (Some(sites), Some(site)) = (&data.sites, center.site) {
                let stands = sites
                    .positions
                    .get(site)
                    .is_some_and(|&site| exact(site) == *ticks);
                ensure!(stands, "center {number} does not stand on site {site}");
            }
        }

        let recorded = data.existing.distinct();
        let listed = self
            .centers
            .iter()
            .zip(centers)
            .filter(|(center, _)| center.existing);
        ensure!(
            recorded
                .into_iter()
                .map(exact)
                .eq(listed.map(|(_, ticks)| ticks.clone())),
            "the centers marked `existing` are not those that `input` records"
        );
        Ok(())
    }

    /// Checks that the binding points set the radius: two can just share a center, and one is just
    /// served by a center that cannot move. With outliers, to be just served is enough.
    pub(super) fn check_binding(
        &self,
        data: &Data,
        centers: &[Exact],
        claim: &Claim,
    ) -> Result<()> {
        let binding = Point::cones("binding", &self.binding, data)?;
        let is_just_served = |point: &Cone| {
            let is_tight = |center| data.cost(*point, center) == self.exact_radius;
            centers.iter().any(is_tight)
        };
        let are_tight = match binding[..] {
            [] => self.exact_radius.sign().is_eq(),
            _ if self.exact_radius.sign().is_eq() => false,
            [left, right] if left == right => false,
            [_] | [_, _] if data.outliers > 0 && binding.iter().all(is_just_served) => true,
            [point] => {
                let is_free =
                    !data.discrete && data.sites.is_none() && data.existing.positions.is_empty();
                !is_free && is_just_served(&point)
            }
            [left, right] => {
                let weighs = |point: Cone| point.weight > Number::default();
                weighs(left)
                    && weighs(right)
                    && data.cost(left, &left.meeting(right)) == self.exact_radius
            }
            _ => false,
        };
        ensure!(
            are_tight,
            "`binding` does not list the one or two points that set the radius"
        );
        let is_known = |point: &Cone| {
            (data.outliers > 0 || claim.certificate.contains(point)) && data.find(*point).is_some()
        };
        ensure!(
            binding.iter().all(is_known),
            "a `binding` point is not in the certificate and the table"
        );
        Ok(())
    }

    /// Checks the list of outliers against the indices of the points that are `unserved`.
    pub(super) fn check_outliers(&self, data: &Data, unserved: &[usize]) -> Result<()> {
        let listed = Point::cones("outliers", &self.outliers, data)?;
        let actual = unserved.iter().map(|&index| data.point(index)).collect();
        let (listed, actual) = (ascending(listed), ascending(actual));
        ensure!(
            listed == actual,
            "`outliers` does not list the {} that the centers leave unserved",
            counted(actual.len(), "point")
        );
        Ok(())
    }

    /// Checks each center's count, extent and radius, which leave out the ascending `unserved`.
    pub(super) fn check_clusters(
        &self,
        data: &Data,
        centers: &[Exact],
        unserved: &[usize],
    ) -> Result<()> {
        let served = (0..data.table.len()).filter(|index| unserved.binary_search(index).is_err());
        let points = ascending(served.map(|index| data.point(index)).collect());
        let mut rest = &points[..];
        for (index, (center, at)) in self.centers.iter().zip(centers).enumerate() {
            let count = centers.get(index + 1).map_or(rest.len(), |next| {
                let midpoint = &(at + next) * &exact(0.5);
                rest.partition_point(|point| exact(point.position) <= midpoint)
            });
            let (cluster, after) = rest.split_at(count);
            center.check(index + 1, at, cluster, data)?;
            rest = after;
        }
        Ok(())
    }
}

impl Center {
    /// Checks the figures of the center with this `number`, `at` ticks, against its ascending `points`.
    fn check(&self, number: usize, at: &Exact, points: &[Cone], data: &Data) -> Result<()> {
        let key = |key: &str| format!("center {number}'s `{key}`");
        same(
            key("count"),
            self.count as u64,
            points.len() as u64,
            "the file",
        )?;
        let [first, last] = [points.first(), points.last()].map(|end| end.map(|end| end.position));
        same_end(
            &key("from"),
            (self.from, &self.from_text),
            first,
            data.scale(),
        )?;
        same_end(&key("to"), (self.to, &self.to_text), last, data.scale())?;
        let (left, right) =
            points.split_at(points.partition_point(|point| exact(point.position) < *at));
        let radius =
            largest_cost(left.iter(), at, data).max(largest_cost(right.iter().rev(), at, data));
        same(key("radius"), self.radius, radius.to_f64(), "the file")
    }
}

fn ascending(mut points: Vec<Cone>) -> Vec<Cone> {
    points.sort_unstable_by(|a, b| {
        a.position
            .order(b.position)
            .then_with(|| a.weight.order(b.weight))
    });
    points
}

/// The largest cost among points that come ever nearer to `center`. Only one that outweighs all
/// before it can cost more than they do.
fn largest_cost<'p>(points: impl Iterator<Item = &'p Cone>, center: &Exact, data: &Data) -> Exact {
    let (mut heaviest, mut largest) = (Number::default(), Exact::default());
    for &point in points {
        if point.weight > heaviest {
            heaviest = point.weight;
            largest = largest.max(data.cost(point, center));
        }
    }
    largest
}
