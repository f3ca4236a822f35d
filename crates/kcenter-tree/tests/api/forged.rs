//! `verify` against solutions that are wrong.

use kcenter_tree::{Center, Error, Exact, Solution};
use proptest::prelude::*;

use crate::brute::{Brute, Cost};
use crate::case::{Case, cases};
use crate::seeded;

/// Every list of these `nodes`, each at most once.
fn subsets(nodes: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1 << nodes).map(move |set| (0..nodes).filter(|node| set >> node & 1 == 1).collect())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_certificate_proves_a_radius_or_a_count_that_is_too_large(case in cases(7), k in 0..4_usize) {
        case.ask(|problem| {
            let (Ok(fewer), Ok(best)) = (problem.solve(k), problem.solve(k + 1)) else { return };
            let hair: Exact = format!("1/1{}", "0".repeat(200)).parse().unwrap();
            for certificate in subsets(case.nodes) {
                let loose = Solution { radius: &best.radius + &hair, certificate: certificate.clone(), ..best.clone() };
                assert!(problem.verify(&loose).is_err());
                let wasteful = Solution { cover: Some((fewer.radius.clone(), certificate)), ..best.clone() };
                assert!(problem.verify(&wasteful).is_err());
            }
        });
    }

    #[test]
    fn other_centers_pass_just_if_they_are_allowed_and_reach_the_radius(case in cases(7), k in 1..4_usize) {
        let brute = Brute::new(&case);
        case.ask(|problem| {
            let Ok(best) = problem.solve(k) else { return };
            for nodes in subsets(case.nodes) {
                let new = Vec::from_iter(nodes.iter().filter(|node| !case.existing.contains(node)));
                let are_sites = (case.sites.as_ref()).is_none_or(|sites| new.iter().all(|node| sites.contains(node)));
                let centers = Vec::from_iter(nodes.iter().copied().map(Center::Node));
                let holds = new.len() <= k && are_sites && brute.radius(&centers) <= Cost::Of(best.radius.clone());
                assert_eq!(problem.verify(&Solution { centers, ..best.clone() }).is_ok(), holds);
            }
        });
    }
}

#[test]
fn each_forgery_is_named() {
    // Points 0, 1 and 2 are at 1, 2 and 7 from node 3.
    let case = Case {
        nodes: 4,
        edges: vec![(0, 3, 1.into()), (1, 3, 2.into()), (2, 3, 7.into())],
        points: (0..3).map(|point| (point, 1.into())).collect(),
        ..Case::default()
    };
    let best = case.ask(|problem| problem.cover(&5.into())).unwrap();
    let forged = |case: &Case, forge: &dyn Fn(&mut Solution)| {
        let mut solution = best.clone();
        forge(&mut solution);
        case.ask(|problem| problem.verify(&solution)).err()
    };
    let on_edge = |from, to, halves: i32| {
        let offset = Exact::from(halves) / Exact::from(2);
        forged(&case, &|solution| {
            solution.centers = vec![Center::Edge {
                from,
                to,
                offset: offset.clone(),
            }];
        })
    };
    assert_eq!(on_edge(2, 3, 9), None);
    assert_eq!(on_edge(3, 2, 5), None);
    assert_eq!(on_edge(2, 3, 8), Some(Error::Unserved { point: 1 }));
    assert_eq!(on_edge(2, 9, 9), Some(Error::NoSuchNode { node: 9 }));
    for (from, to, halves) in [(2, 1, 9), (2, 2, 0), (2, 3, -1), (2, 3, 15)] {
        assert_eq!(
            on_edge(from, to, halves),
            Some(Error::OffTheForest { center: 0 })
        );
    }

    let certified =
        |points: &[usize]| forged(&case, &|solution| solution.certificate = points.into()).unwrap();
    assert_eq!(
        certified(&[2]),
        Error::CertificateTooShort {
            points: 1,
            needed: 2
        }
    );
    assert_eq!(certified(&[2, 3]), Error::ForeignPoint { node: 3 });
    assert_eq!(certified(&[2, 2]), Error::SharedCenter { points: [2, 2] });
    assert_eq!(certified(&[0, 2]), Error::SharedCenter { points: [0, 2] });

    let changed = |forge: &dyn Fn(&mut Solution)| forged(&case, forge).unwrap();
    assert_eq!(
        changed(&|solution| solution.k = 0),
        Error::TooManyCenters { centers: 1, k: 0 }
    );
    assert_eq!(
        changed(&|solution| solution.radius = (-1).into()),
        Error::NegativeRadius
    );
    assert_eq!(
        changed(&|solution| solution.cover = Some((4.into(), vec![2]))),
        Error::AboveLimit
    );

    let on_sites = Case {
        sites: Some(vec![2, 3]),
        ..case.clone()
    };
    assert_eq!(
        forged(&on_sites, &|_| ()),
        Some(Error::NotOnSite { center: 0 })
    );
    let beside = Case {
        existing: vec![0],
        ..case.clone()
    };
    assert_eq!(
        forged(&beside, &|_| ()),
        Some(Error::ServedByExisting { point: 1 })
    );
}
