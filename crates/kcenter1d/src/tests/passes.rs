//! Labels, clusters and `verify`, against exact arithmetic on each point.

use geom::{Exact, Number, Scalar};
use proptest::prelude::*;

use super::inputs::{centers, extreme, near_tied, ordinary, seeded};
use super::{tuned, tunings, wide};
use crate::answer;
use crate::input::Column;
use crate::machine::Tuning;
use crate::{Problem, VerifyError};

fn exact(value: impl Scalar) -> Exact {
    Exact::new(value).unwrap()
}

fn check<P: Scalar, W: Scalar>(positions: &[P], weights: &[W], k: usize, tuning: Tuning) {
    let problem = tuned(Problem::new(positions).weights(weights), tuning);
    let Ok(solution) = problem.solve(k) else {
        return;
    };
    let centers: Vec<_> = solution.exact_centers().collect();
    let nearest = |&position: &P| {
        centers
            .iter()
            .map(|center| (&exact(position) - center).abs())
            .zip(0..)
            .min()
            .unwrap()
    };
    let (distances, labels): (Vec<_>, Vec<usize>) = positions.iter().map(nearest).unzip();
    let costs = Vec::from_iter(
        distances
            .iter()
            .zip(weights)
            .map(|(distance, &weight)| distance * &exact(weight)),
    );
    assert_eq!(
        answer::labels(&solution.centers, Column::of(positions), &tuning).unwrap(),
        labels
    );

    for (label, cluster) in problem.clusters(&solution).unwrap().into_iter().enumerate() {
        let members = Vec::from_iter((0..labels.len()).filter(|&index| labels[index] == label));
        let places = || members.iter().map(|&index| positions[index].into());
        let order = |a: &Number, b: &Number| a.order(*b);
        assert_eq!(cluster.count, members.len());
        assert_eq!(
            cluster.extent,
            places().min_by(order).zip(places().max_by(order))
        );
        assert_eq!(
            cluster.radius,
            members
                .iter()
                .map(|&index| &costs[index])
                .max()
                .map_or(0.0, Exact::to_f64)
        );
    }

    let mut claim = solution.claim();
    assert_eq!(problem.verify(&claim), Ok(()));
    if let Some(last) = claim.certificate.len().checked_sub(1) {
        let mut forged = claim.clone();
        forged.certificate[last].weight = (f64::MAX / 3.0).into();
        assert_eq!(
            problem.verify(&forged),
            Err(VerifyError::ForeignPoint { entry: last })
        );

        claim.radius = &claim.radius * &(&exact(1) - &exact(1e-90));
        let unserved = (0..costs.len()).filter(|&index| costs[index] > claim.radius);
        let index = unserved
            .min_by(|&a, &b| positions[a].order(positions[b]))
            .unwrap();
        assert_eq!(
            problem.verify(&claim),
            Err(VerifyError::Unserved {
                index,
                position: positions[index].into()
            })
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_passes_are_exact(recipe in prop_oneof![3 => ordinary(1..300), 1 => extreme(1..40)], choice: u16, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        check(&positions, &weights, centers(recipe.n.min(12), choice), tuning);
    }

    #[test]
    fn the_passes_are_exact_where_costs_nearly_tie(recipe in near_tied(1..200), k in 1..3_usize, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        check(&positions, &weights, k, tuning);
    }

    #[test]
    fn the_passes_tell_apart_integers_that_round_alike(recipe in ordinary(1..200), k in 1..9_usize, spacing in 1..600_i64, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        check(&wide(&positions, spacing), &wide(&weights, 1), k, tuning);
    }
}
