//! Answers, against brute force and known optima.

use kcenter_tree::{Center, Decimal, Error, Exact, Forest, Problem};
use proptest::prelude::*;
use serde_json::{Value, from_value};

use crate::brute::{Brute, Cost};
use crate::case::{Case, cases};
use crate::seeded;

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn solve_and_curve_have_the_radii_of_the_best_partitions(case in cases(8)) {
        let brute = Brute::new(&case);
        let radii = brute.radii();
        case.ask(|problem| {
            for (k, radius) in radii.iter().enumerate() {
                let Ok(solution) = problem.solve(k) else {
                    assert_eq!(*radius, Cost::Endless);
                    continue;
                };
                assert_eq!(Cost::Of(solution.radius.clone()), *radius);
                assert_eq!(brute.radius(&solution.centers), *radius);
                let new = solution.centers.len() - case.existing.len();
                assert_eq!(radii.iter().position(|fewer| fewer == radius), Some(new));
                assert_eq!(problem.verify(&solution), Ok(()));
            }
            if let Ok(curve) = problem.curve(radii.len() - 1) {
                let curve = Vec::from_iter(curve.map(|(k, radius)| (k, Cost::Of(radius))));
                let mut expected = Vec::from_iter(radii.iter().cloned().enumerate().skip(1));
                expected.retain(|(_, radius)| *radius != Cost::Endless);
                let last = expected.iter().position(|(_, radius)| Some(radius) == radii.last());
                assert_eq!(curve, expected[..=last.unwrap()]);
            }
        });
    }

    #[test]
    fn cover_counts_right_at_each_optimum_and_a_hair_from_it(case in cases(8)) {
        let radii = Brute::new(&case).radii();
        let hair: Exact = format!("1/1{}", "0".repeat(200)).parse().unwrap();
        let limits = radii.iter().flat_map(|radius| match radius {
            Cost::Of(radius) => vec![radius - &hair, radius.clone(), radius + &hair, (radius + &hair) / &hair / &hair],
            Cost::Endless => vec![1.into()],
        });
        case.ask(|problem| {
            for limit in limits {
                let cover = problem.cover(&limit);
                let fewest = radii.iter().position(|radius| *radius <= Cost::Of(limit.clone()));
                assert_eq!(cover.as_ref().ok().map(|cover| cover.k), fewest, "{limit}");
                if let Ok(cover) = cover {
                    assert_eq!(problem.verify(&cover), Ok(()));
                    let solution = problem.solve(cover.k).unwrap();
                    assert_eq!((cover.radius, cover.centers), (solution.radius, solution.centers));
                }
            }
        });
    }

    #[test]
    fn each_point_is_assigned_to_the_first_of_its_nearest_centers(case in cases(16), k in 1..6_usize) {
        let brute = Brute::new(&case);
        case.ask(|problem| {
            let Ok(solution) = problem.solve(k) else { return };
            let assignment = problem.assign(&solution.centers).unwrap();
            let mut clusters = vec![(0, Exact::from(0)); solution.centers.len()];
            for &(point, weight) in &case.points {
                let nearest = solution.centers.iter().map(|center| brute.distance(center, point)).zip(0..).min();
                let Some((Cost::Of(distance), label)) = nearest else {
                    assert_eq!(assignment.label(point), None);
                    continue;
                };
                let cost = distance * Exact::from(weight);
                assert_eq!((assignment.label(point), assignment.cost(point)), (Some(label), Some(cost.clone())));
                clusters[label] = (clusters[label].0 + 1, cost.max(clusters[label].1.clone()));
            }
            let found = assignment.clusters().into_iter().map(|cluster| (cluster.count, cluster.radius));
            assert_eq!(Vec::from_iter(found), clusters);
        });
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn larger_answers_are_proved_and_the_same_for_any_order_of_the_edges(
        (case, edges) in cases(400).prop_flat_map(|case| (Just(case.clone()), Just(case.edges).prop_shuffle())),
        k in prop_oneof![0..6_usize, 0..200_usize],
    ) {
        let solution = case.ask(|problem| problem.solve(k));
        match &solution {
            Ok(solution) => assert_eq!(case.ask(|problem| problem.verify(solution)), Ok(())),
            Err(error) => assert!(matches!(error, Error::TooFewCenters { .. } | Error::NoSite { .. })),
        }
        let mut other = Case { edges, ..case };
        for (a, b, _) in other.edges.iter_mut().step_by(2) {
            std::mem::swap(a, b);
        }
        other.points.reverse();
        assert_eq!(other.ask(|problem| problem.solve(k)), solution);
    }

    #[test]
    fn parents_give_the_forest_of_their_edges(
        nodes in prop::collection::vec((prop_oneof![1..4_usize, 0..60_usize], "[0-2](\\.[0-9]{1,2})?"), 1..60),
        k in 1..20_usize,
    ) {
        let parent = |node: usize| (node + nodes[node].0).min(nodes.len() - 1);
        let length = |node: usize| nodes[node].1.parse().unwrap();
        let all = || 0..nodes.len();
        let edges = all().map(|node| (parent(node), node, length(node))).filter(|edge| edge.0 != edge.1);
        let [by_edges, by_parents] = [
            Forest::new(nodes.len(), &Vec::from_iter(edges)),
            Forest::from_parents(all().map(|node| parent(node) as u32).collect(), all().map(length).collect()),
        ]
        .map(|forest| Problem::new(&forest.unwrap(), all()).unwrap().solve(k));
        assert_eq!(by_parents, by_edges);
    }
}

#[test]
fn the_stored_cases_have_their_known_answers() {
    let lines = include_str!("../cases/trees.jsonl").lines();
    assert_eq!(lines.clone().count(), 48);
    for line in lines {
        let json: Value = serde_json::from_str(line).unwrap();
        let list = |key: &str| json[key].as_array().unwrap().iter().enumerate();
        let exact = |key: &str| json[key].as_str().unwrap().parse::<Exact>().unwrap();
        let length = |node: usize| json["lengths"][node].as_str().unwrap().parse().unwrap();
        let case = Case {
            nodes: list("parents").count(),
            edges: (list("parents").filter_map(|(node, parent)| {
                Some((node, parent.as_u64()? as usize, length(node)))
            }))
            .collect(),
            points: list("weights")
                .map(|(node, weight)| (node, weight.as_u64().unwrap().into()))
                .collect(),
            sites: from_value(json["sites"].clone()).unwrap(),
            existing: from_value(json["existing"].clone()).unwrap(),
        };
        case.ask(|problem| {
            let solution = problem
                .solve(from_value(json["k"].clone()).unwrap())
                .unwrap();
            assert_eq!(solution.radius, exact("exact_radius"), "{}", json["name"]);
            assert_eq!(problem.verify(&solution), Ok(()));
            let count = problem
                .cover(&exact("limit"))
                .ok()
                .map(|cover| cover.k as u64);
            assert_eq!(count, json["count"].as_u64(), "{}", json["name"]);
        });
    }
}

#[test]
fn a_path_of_300_000_fine_edges_is_cut_evenly() {
    let length: Decimal = "0.1000000000000000000007".parse().unwrap();
    let case = Case {
        nodes: 300_000,
        edges: (1..300_000).map(|node| (node - 1, node, length)).collect(),
        points: (0..300_000).map(|node| (node, 1.into())).collect(),
        ..Case::default()
    };
    case.ask(|problem| {
        let solution = problem.solve(300).unwrap();
        assert_eq!(
            solution.radius,
            Exact::from(length) * Exact::from(999) / Exact::from(2)
        );
        assert_eq!(problem.verify(&solution), Ok(()));
    });
}

#[test]
fn a_deep_tree_whose_small_subtrees_come_first_is_solved() {
    // Each node of a path has a leaf, by way of one more node.
    let parents = (0..3_000).map(|node| match node {
        ..2_000 if node % 2 == 0 => node + 1,
        ..2_000 => 2_999 - node / 2,
        _ => (node + 1).min(2_999),
    });
    let forest = Forest::from_parents(parents.collect(), vec![1.into(); 3_000]).unwrap();
    let problem = Problem::new(&forest, (0..2_000).step_by(2)).unwrap();
    let solution = problem.solve(8).unwrap();
    assert_eq!(solution.radius, Exact::from((124 + 2 * 2) / 2));
    assert_eq!(problem.verify(&solution), Ok(()));
}

#[test]
fn ties_between_sites_go_by_the_given_order() {
    let case = Case {
        nodes: 4,
        edges: (0..3).map(|leaf| (leaf, 3, 1.into())).collect(),
        points: (0..3).map(|leaf| (leaf, 1.into())).collect(),
        sites: Some(vec![2, 1, 0]),
        ..Case::default()
    };
    case.ask(|problem| {
        assert_eq!(problem.solve(1).unwrap().centers, [Center::Node(0)]);
        let problem = problem.clone().ties_by(&|a, b| b.cmp(&a));
        assert_eq!(problem.solve(1).unwrap().centers, [Center::Node(2)]);
        assert_eq!(
            problem.solve(usize::MAX).unwrap().centers,
            [2, 1, 0].map(Center::Node)
        );
    });
}
