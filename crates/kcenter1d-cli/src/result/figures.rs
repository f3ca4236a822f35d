//! Checks the figures that people read in a result against its exact values and the points.

use anyhow::{Result, ensure};
use kcenter1d::{Cone, Exact, Number, Scalar};

use super::{Center, Outcome, cost, exact};
use crate::data::Data;
use crate::wording::full;

impl Outcome {
    /// Checks that each rounded number is its exact one, and that the list of centers agrees with
    /// the recorded sites and existing centers.
    pub(crate) fn check_consistency(&self) -> Result<()> {
        same(
            "`radius`",
            self.radius,
            self.exact_radius.to_f64(),
            "`exact_radius`",
        )?;
        for (number, center) in (1..).zip(&self.centers) {
            let rounded = center.exact_position.to_f64();
            same(
                &format!("center {number}'s `position`"),
                center.position,
                rounded,
                "its `exact_position`",
            )?;
            if let (Some(sites), Some(site)) = (&self.input.sites, center.site) {
                let stands = sites
                    .get(site)
                    .is_some_and(|&site| exact(site) == center.exact_position);
                ensure!(stands, "center {number} does not stand on site {site}");
            }
        }
        let ascend = self
            .centers
            .is_sorted_by(|a, b| a.exact_position < b.exact_position);
        ensure!(
            ascend && !self.centers.is_empty(),
            "the centers are missing, or do not ascend"
        );

        let mut recorded = self.input.existing.clone();
        recorded.sort_unstable_by(|a, b| a.order(*b));
        recorded.dedup();
        let listed = self.centers.iter().filter(|center| center.existing);
        ensure!(
            recorded
                .into_iter()
                .map(exact)
                .eq(listed.map(|center| center.exact_position.clone())),
            "the centers marked `existing` are not those that `input` records"
        );
        ensure!(
            self.binding
                .iter()
                .all(|binding| self.certificate.contains(&binding.point())),
            "a `binding` point is not in the certificate"
        );
        Ok(())
    }

    /// Checks each center's count, extent and radius. The centers must ascend.
    pub(crate) fn check_clusters(&self, data: &Data) -> Result<()> {
        let mut points: Vec<_> = (0..data.table.len())
            .map(|index| data.point(index))
            .collect();
        points.sort_unstable_by(|a, b| a.position.order(b.position));
        let mut rest = &points[..];
        for (index, center) in self.centers.iter().enumerate() {
            let count = self.centers.get(index + 1).map_or(rest.len(), |next| {
                let midpoint = &(&center.exact_position + &next.exact_position) * &exact(0.5);
                rest.partition_point(|point| exact(point.position) <= midpoint)
            });
            let (cluster, after) = rest.split_at(count);
            check_cluster(index + 1, center, cluster)?;
            rest = after;
        }
        Ok(())
    }
}

fn check_cluster(number: usize, center: &Center, points: &[Cone]) -> Result<()> {
    let count = points.len();
    ensure!(
        center.count == count,
        "center {number}'s `count` is {}, but the file gives {count}",
        center.count
    );
    for (key, stated, point) in [
        ("from", center.from, points.first()),
        ("to", center.to, points.last()),
    ] {
        let actual = point.map(|point| point.position);
        let show = |end: Option<Number>| end.map_or("null".into(), |end| end.to_string());
        ensure!(
            stated == actual,
            "center {number}'s `{key}` is {}, but the file gives {}",
            show(stated),
            show(actual)
        );
    }
    let at = &center.exact_position;
    let (left, right) =
        points.split_at(points.partition_point(|point| exact(point.position) < *at));
    let radius = largest_cost(left.iter(), at).max(largest_cost(right.iter().rev(), at));
    same(
        &format!("center {number}'s `radius`"),
        center.radius,
        radius.to_f64(),
        "the file",
    )
}

/// The largest cost among points that come ever nearer to `center`. Only one that outweighs all
/// before it can cost more than they do.
fn largest_cost<'p>(points: impl Iterator<Item = &'p Cone>, center: &Exact) -> Exact {
    let (mut heaviest, mut largest) = (Number::default(), Exact::default());
    for &point in points {
        if point.weight > heaviest {
            heaviest = point.weight;
            largest = largest.max(cost(point, center));
        }
    }
    largest
}

fn same(what: &str, stated: f64, actual: f64, source: &str) -> Result<()> {
    ensure!(
        stated == actual,
        "{what} is {}, but {source} gives {}",
        full(stated),
        full(actual)
    );
    Ok(())
}
