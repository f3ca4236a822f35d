//! `verify` rejects what is wrong.

use kcenter1d::{Claim, Cone, Exact, Problem, VerifyError};
use proptest::prelude::*;

use crate::brute::{self, from_exact};
use crate::inputs::{constraints, extreme, seeded};

fn exact(text: &str) -> Exact {
    text.parse().unwrap()
}

fn towns() -> Problem<'static, f64, f64> {
    Problem::new(&[40.0, 0.0, 4.0, 10.0, 31.0]).weights(&[2.0, 3.0, 1.0, 2.0, 1.0])
}

/// The verdict on the best two centers, 4 and 37 with radius 12, after `change`.
fn verdict(change: impl FnOnce(&mut Claim)) -> Result<(), VerifyError> {
    let mut claim = towns().solve(2).unwrap().claim();
    change(&mut claim);
    towns().verify(&claim)
}

const HAIR: &str = "1/1000000000000000000000000000000";

#[test]
fn rejects_a_radius_that_is_too_small() {
    let verdict = verdict(|claim| claim.radius = &claim.radius - &exact(HAIR));
    assert!(matches!(
        verdict,
        Err(VerifyError::Unserved { index: 1, .. })
    ));
}

#[test]
fn rejects_a_radius_that_is_too_large() {
    assert_eq!(
        verdict(|claim| claim.radius = &claim.radius + &exact(HAIR)),
        Err(VerifyError::NotProved { entry: 1 })
    );
}

#[test]
fn rejects_a_moved_center() {
    let verdict = verdict(|claim| claim.centers[0] = &claim.centers[0] - &exact(HAIR));
    assert!(matches!(
        verdict,
        Err(VerifyError::Unserved { index: 3, .. })
    ));
}

#[test]
fn rejects_malformed_claims() {
    use VerifyError::*;
    assert_eq!(verdict(|_| ()), Ok(()));
    assert_eq!(
        verdict(|claim| claim.k = 1),
        Err(TooManyCenters { centers: 2, k: 1 })
    );
    assert_eq!(
        verdict(|claim| claim.k = 3),
        Err(CertificateTooShort {
            points: 3,
            needed: 4
        })
    );
    assert_eq!(
        verdict(|claim| claim.centers.reverse()),
        Err(CentersOutOfOrder { center: 1 })
    );
    assert_eq!(
        verdict(|claim| claim.radius = exact("-1")),
        Err(NegativeRadius)
    );
    assert_eq!(
        verdict(|claim| claim.certificate[1] = Cone::new(10, 5)),
        Err(ForeignPoint { entry: 1 })
    );
    assert_eq!(
        verdict(|claim| claim.certificate[1] = claim.certificate[0]),
        Err(ForeignPoint { entry: 1 })
    );
    assert_eq!(
        verdict(|claim| claim.certificate[0] = Cone::new(f64::NAN, 1)),
        Err(ForeignPoint { entry: 0 })
    );
    assert!(matches!(
        verdict(|claim| claim.centers.clear()),
        Err(Unserved { .. })
    ));
    assert_eq!(
        towns()
            .discrete()
            .verify(&towns().solve(2).unwrap().claim()),
        Err(NotOnSite { center: 1 })
    );
}

#[test]
fn rejects_a_cover_with_too_many_centers_or_too_large_a_radius() {
    let with_limit = |limit: &str| {
        let mut claim = towns().cover(12.0).unwrap().claim();
        claim.cover.as_mut().unwrap().0 = exact(limit);
        towns().verify(&claim)
    };
    assert_eq!(with_limit("12"), Ok(()));
    assert_eq!(with_limit("11"), Err(VerifyError::OverLimit));
    assert_eq!(with_limit("48"), Err(VerifyError::NotProved { entry: 1 }));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_certificate_proves_a_radius_above_the_optimum(recipe in extreme(2..8), seed: u64, k in 1..3_usize) {
        let (positions, weights) = recipe.points();
        let (sites, existing) = constraints(&positions, 4, seed);
        let problem = Problem::new(&positions).weights(&weights).existing(&existing);
        let problem = sites.as_ref().map_or(problem, |sites| problem.sites(sites));
        let mut claim = problem.solve(k).unwrap().claim();
        prop_assume!(claim.radius.sign().is_gt());
        claim.radius = &claim.radius * &(&exact("1") + &exact(HAIR));
        let mut cones: Vec<_> = positions.iter().zip(&weights).map(|(&p, &w)| Cone::new(p, w)).collect();
        cones.sort_by(|a, b| a.position.partial_cmp(&b.position).unwrap());
        for subset in 0..1_u32 << recipe.n {
            claim.certificate = (0..recipe.n).filter(|i| subset >> i & 1 == 1).map(|i| cones[i]).collect();
            prop_assert!(problem.verify(&claim).is_err());
        }
    }

    #[test]
    fn moved_centers_pass_exactly_if_they_still_serve(recipe in extreme(2..20), k in 1..5_usize, shift in -2..3_i32) {
        let (positions, weights) = recipe.points();
        let problem = Problem::new(&positions).weights(&weights);
        let mut claim = problem.solve(k).unwrap().claim();
        claim.centers[0] = &claim.centers[0] * &Exact::new(1.0 + f64::from(shift) * f64::EPSILON).unwrap();
        prop_assume!(claim.centers.is_sorted_by(|a, b| a < b));
        let centers: Vec<_> = claim.centers.iter().cloned().map(from_exact).collect();
        let serves = brute::score(&brute::points(&positions, &weights), &centers) <= Some(from_exact(claim.radius.clone()));
        prop_assert_eq!(problem.verify(&claim).is_ok(), serves);
    }
}
