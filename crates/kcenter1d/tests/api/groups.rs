//! Groups, against a search over all divisions of the budget.

use kcenter1d::{
    Algorithm, Claim, Error, Exact, GroupedClaim, GroupedSolution, Grouping, Groups, Paper,
    Problem, Proof, VerifyError,
};
use proptest::prelude::*;

use crate::brute::{self, Q, from_exact, q};
use crate::inputs::seeded;
use crate::outliers::{Small, fewest_missed};

/// A group's name, a position, a weight and a count.
type Row = (u8, i64, i64, u64);

/// A table whose groups are numbered in order of first appearance.
#[derive(Debug)]
struct Table {
    names: Vec<u8>,
    ids: Vec<u32>,
    positions: Vec<i64>,
    weights: Vec<i64>,
    counts: Vec<u64>,
    sites: (Vec<i64>, Vec<u32>),
    existing: (Vec<i64>, Vec<u32>),
}

impl Table {
    /// Every group has the same `sites`, and those with odd names the `existing` centers.
    fn new(rows: &[Row], sites: &[i64], existing: &[i64]) -> Self {
        let mut names = Vec::new();
        let mut id = |name: u8| {
            names.extend((!names.contains(&name)).then_some(name));
            names.iter().position(|&other| other == name).unwrap() as u32
        };
        let (ids, positions, weights, counts) = rows
            .iter()
            .map(|row| (id(row.0), row.1, row.2, row.3))
            .collect();
        let listed = |list: &[i64], step: u8| {
            let groups = (0..)
                .zip(&names)
                .filter(|(_, name)| *name % step == step - 1);
            groups
                .flat_map(|(id, _)| list.iter().map(move |&position| (position, id)))
                .unzip()
        };
        let (sites, existing) = (listed(sites, 1), listed(existing, 2));
        Self {
            names,
            ids,
            positions,
            weights,
            counts,
            sites,
            existing,
        }
    }

    fn groups(&self, z: u64) -> Groups<'_, i64, i64> {
        let problem = Problem::new(&self.positions)
            .weights(&self.weights)
            .counts(&self.counts)
            .existing(&self.existing.0)
            .max_unserved(z);
        let problem = if self.sites.0.is_empty() {
            problem
        } else {
            problem.sites(&self.sites.0)
        };
        problem
            .groups(
                Grouping::new(&self.ids, &self.names)
                    .sites(&self.sites.1)
                    .existing(&self.existing.1),
            )
            .unwrap()
    }

    /// What does not depend on the order of the rows, by name.
    fn gist(&self, best: &GroupedSolution) -> impl PartialEq + std::fmt::Debug + use<> {
        let parts = best.solutions().iter().map(|part| {
            (
                part.k(),
                part.centers().to_vec(),
                part.outlier_points().to_vec(),
            )
        });
        std::collections::BTreeMap::from_iter(self.names.iter().copied().zip(parts))
    }
}

/// The least that `combine` makes of each group's `cost`, over all divisions of `k`.
fn best_division<C: Ord + Default>(
    groups: usize,
    k: usize,
    cost: &dyn Fn(usize, usize) -> Option<C>,
    combine: fn(C, C) -> C,
) -> Option<C> {
    let Some(last) = groups.checked_sub(1) else {
        return Some(C::default());
    };
    (0..=k)
        .filter_map(|part| {
            Some(combine(
                cost(last, part)?,
                best_division(last, k - part, cost, combine)?,
            ))
        })
        .min()
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    prop::collection::vec((0..4_u8, 0..16_i64, 0..4_i64, 0..4_u64), 1..26)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn shared_centers_are_divided_best(
        mut rows in rows(),
        sites in prop::option::weighted(0.3, prop::collection::vec(0..16_i64, 1..6)),
        existing in prop::option::weighted(0.3, 0..16_i64),
        k in 1..8_usize,
        z in prop_oneof![Just(0), 0..12_u64],
        limit in 0..6_i64,
    ) {
        let new = |rows: &[Row]| Table::new(rows, sites.as_deref().unwrap_or_default(), existing.as_slice());
        let table = new(&rows);
        let missed = |k: usize, radius: Small| {
            let own = |group: usize, k: usize| {
                let name = table.names[group];
                let points = rows.iter().filter(|row| row.0 == name).flat_map(|row| (0..row.3).map(|_| (row.1, row.2)));
                Some(fewest_missed(&Vec::from_iter(points), sites.as_deref(), existing.filter(|_| name % 2 == 1).as_slice(), k, radius) as u64)
            };
            best_division(table.names.len(), k, &own, |a, b| a + b).unwrap()
        };
        let (all, some, exact) = (table.groups(0).shared(true), table.groups(z).shared(true), Exact::new(limit).unwrap());
        let check = |groups: &Groups<i64, i64>, best: &GroupedSolution| {
            assert_eq!(groups.verify(&best.claim().unwrap()), Ok(()));
            let radius: Small = best.exact_radius().to_string().parse().unwrap();
            assert_eq!(best.unserved(), missed(best.k(), radius));
            for (group, part) in best.solutions().iter().enumerate().filter(|(_, part)| !part.centers().is_empty()) {
                assert_eq!(&groups.problem(group).unwrap().max_unserved(part.unserved()).solve(part.k()).unwrap(), part);
            }
            let read: GroupedSolution = serde_json::from_str(&serde_json::to_string(best).unwrap()).unwrap();
            assert_eq!((&read, read.claim()), (best, best.claim()));
            // Costs have denominators of at most 6, so no other one is this close.
            (radius > 0.into()).then(|| missed(best.k(), radius - Small::new(1, 100)))
        };

        let most = all.max_cover(k, &exact).unwrap();
        prop_assert_eq!(most.unserved(), missed(k, limit.into()));
        prop_assert!(check(&all, &most).is_none_or(|below| below > most.unserved()));

        match some.cover(&exact) {
            Ok(cover) => {
                prop_assert!(check(&some, &cover).is_none_or(|below| below > z) && cover.unserved() <= z);
                prop_assert!(cover.exact_radius() <= exact && (cover.k() == 0 || missed(cover.k() - 1, limit.into()) > z));
            }
            Err(error) => assert!(matches!(error, Error::InGroup { .. }) && missed(12, limit.into()) > z),
        }

        let needed = (0..).find(|&k| missed(k, 99.into()) <= z).unwrap();
        if k < needed {
            prop_assert_eq!(some.solve(k), Err(Error::TooFewCenters { k, needed }));
            return Ok(());
        }
        let best = some.solve(k).unwrap();
        prop_assert!(check(&some, &best).is_none_or(|below| below > z) && best.unserved() <= z);
        let curve = &some.curves(k + 2, &|_| ()).unwrap()[0];
        prop_assert_eq!((curve.ks(), curve.exact_radius(k)), (needed.max(1)..=k + 2, Some(best.exact_radius())));

        rows.reverse();
        let reversed = new(&rows);
        prop_assert_eq!(reversed.gist(&reversed.groups(z).shared(true).solve(k).unwrap()), table.gist(&best));
    }

    #[test]
    fn each_group_alone_is_a_table_of_its_own(rows in rows(), existing in prop::option::of(0..16_i64), k in 1..4_usize, z in 0..4_u64) {
        let (table, limit) = (Table::new(&rows, &[], existing.as_slice()), Exact::new(2).unwrap());
        let own = Vec::from_iter((0..table.names.len() as u64).map(|group| z * group));
        let (all, some) = (table.groups(0), table.groups(0).max_unserved_each(own.clone()));
        let [solved, cover, most] = [some.solve(k), some.cover(&limit), all.max_cover(k, &limit)].map(Result::unwrap);
        let (curves, members, labels) = (some.curves(k, &|_| ()).unwrap(), all.members().unwrap(), solved.labels(&table.positions, &table.ids).unwrap());
        for (group, &name) in table.names.iter().enumerate() {
            let indices = Vec::from_iter((0..rows.len()).filter(|&row| rows[row].0 == name));
            prop_assert_eq!(members.rows(group), &indices);
            let (positions, weights, counts): (Vec<_>, Vec<_>, Vec<_>) = indices.iter().map(|&row| (rows[row].1, rows[row].2, rows[row].3)).collect();
            let existing = existing.filter(|_| name % 2 == 1);
            let alone = Problem::new(&positions).weights(&weights).counts(&counts).existing(existing.as_slice());
            prop_assert_eq!(&most.solutions()[group], &alone.max_cover(k, 2.0).unwrap());
            let alone = alone.max_unserved(own[group]);
            let solution = alone.solve(k).unwrap();
            prop_assert_eq!((&solved.solutions()[group], solved.solutions()[group].outliers()), (&solution, solution.outliers()));
            prop_assert_eq!(Vec::from_iter(indices.iter().map(|&row| labels[row])), solution.labels(&positions).unwrap());
            prop_assert_eq!(&cover.solutions()[group], &alone.cover(2.0).unwrap());
            prop_assert_eq!(&curves[group], &alone.curve(k).unwrap());
        }
        prop_assert_eq!([some.verify(&solved.claim().unwrap()), all.verify(&most.claim().unwrap())], [Ok(()), Ok(())]);
    }

    #[test]
    fn shared_steps_are_divided_best(rows in rows(), k in 1..10_usize, limit in 0..9_i64) {
        let table = Table::new(&rows, &[], &[]);
        let (problem, by, len) = (Problem::new(&table.positions).weights(&table.weights), Grouping::new(&table.ids, &table.names), table.names.len());
        // The series come backwards, so the axis has to be sorted.
        let axis = Vec::from_iter((0..rows.len() as i32).rev());
        let each = problem.groups(by.clone().along(&axis)).unwrap();
        let error = |group: usize, k: usize| -> Option<Q> {
            let own = rows.iter().filter(|row| row.0 == table.names[group]).map(|row| (q(row.1 as f64), q(row.2 as f64)));
            (k > 0).then(|| brute::best_partition(&Vec::from_iter(own), k))
        };
        let alone = each.steps(k).unwrap();
        prop_assert_eq!(Some(from_exact(alone.exact_error())), (0..len).filter_map(|group| error(group, k)).max());
        prop_assert_eq!(each.verify_steps(&each.step_claim(&alone).unwrap()), Ok(()));

        let groups = each.shared(true);
        let errors = Vec::from_iter((0..len).map(|group| Vec::from_iter((0..=k).map(|k| error(group, k)))));
        match best_division(len, k, &|group, k| errors[group][k].clone(), Q::max) {
            None => prop_assert_eq!(groups.steps(k), Err(Error::TooFewCenters { k, needed: len })),
            Some(least) => {
                let best = groups.steps(k).unwrap();
                prop_assert_eq!(from_exact(best.exact_error()), least);
                prop_assert_eq!(groups.step_curves(k, &|_| ()).unwrap()[0].exact_radius(k), Some(best.exact_error()));
                prop_assert_eq!(groups.verify_steps(&groups.step_claim(&best).unwrap()), Ok(()));
            }
        }
        let within = groups.steps_within(&Exact::new(limit).unwrap()).unwrap();
        let fewest = |group| (1..).find(|&k| error(group, k) <= Some(q(limit as f64))).unwrap();
        prop_assert_eq!(within.k(), (0..len).map(fewest).sum::<usize>());
        prop_assert_eq!(groups.verify_steps(&groups.step_claim(&within).unwrap()), Ok(()));

        // Rows at one position share a step, which may set the error.
        let groups = problem.groups(by.along(&table.counts)).unwrap().shared(true);
        let best = groups.steps(k + len).unwrap();
        prop_assert_eq!(groups.verify_steps(&groups.step_claim(&best).unwrap()), Ok(()));
    }
}

#[test]
fn threads_change_nothing() {
    let n = 150_000_u32;
    let positions = Vec::from_iter((0..n).map(|row| row.wrapping_mul(0x9e37_79b9) >> 8));
    let ids = Vec::from_iter(
        (0..n).map(|row| (row.wrapping_mul(0x85eb_ca6b) >> 16).pow(2) / (u32::MAX / 40)),
    );
    let answers = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            [(0, false), (0, true), (9000, true)].map(|(z, shared)| {
                let groups = Problem::new(&positions)
                    .outliers(z)
                    .groups(Grouping::new(&ids, &[(); 40]))
                    .unwrap()
                    .shared(shared);
                let best = groups.solve(100).unwrap();
                assert_eq!(groups.verify(&best.claim().unwrap()), Ok(()));
                (
                    best,
                    groups.curves(if shared { 41 } else { 2 }, &|_| ()).unwrap(),
                )
            })
        })
    };
    assert!(answers(1) == answers(3));
}

const KM: [i32; 6] = [0, 5, 30, 60, 9, 90];
const ROADS: [u32; 6] = [0, 1, 0, 0, 1, 0];

fn roads() -> Groups<'static, i32> {
    Problem::new(&KM)
        .groups(Grouping::new(&ROADS, &["A1", "B2"]))
        .unwrap()
        .shared(true)
}

/// The verdict on the best five centers, four for the first road and one for the second, after `change`.
fn verdict(change: impl FnOnce(&mut GroupedClaim<Claim, Proof>)) -> Result<(), VerifyError> {
    let mut claim = roads().solve(5).unwrap().claim().unwrap();
    change(&mut claim);
    roads().verify(&claim)
}

#[test]
fn verify_rejects_a_poor_division() {
    assert_eq!(verdict(|_| ()), Ok(()));
    let poor = Vec::from_iter(
        [(0, 3), (1, 2)]
            .map(|(group, k)| roads().problem(group).unwrap().solve(k).unwrap().claim()),
    );
    assert!(matches!(
        verdict(|claim| claim.groups = poor.clone()),
        Err(VerifyError::InGroup { group: 1, .. })
    ));
    // No other certificate helps, and nor does a smaller budget's.
    let smaller = roads().solve(4).unwrap().claim().unwrap().shared.unwrap().1;
    assert!(matches!(
        verdict(|claim| *claim = GroupedClaim::new(poor, Some((5, smaller)))),
        Err(VerifyError::CertificateTooShort { .. })
    ));
    assert_eq!(
        verdict(|claim| claim.shared.as_mut().unwrap().0 = 4),
        Err(VerifyError::TooManyCenters { centers: 5, k: 4 })
    );
    assert_eq!(
        verdict(|claim| claim.shared = None),
        Err(VerifyError::NotShared)
    );

    let mut steps = roads().step_claim(&roads().steps(5).unwrap()).unwrap();
    steps.groups = Vec::from_iter([(0, 3), (1, 2)].map(|(group, k)| {
        roads()
            .series(group)
            .unwrap()
            .claim(&roads().series(group).unwrap().steps(k).unwrap())
            .unwrap()
    }));
    assert!(matches!(
        roads().verify_steps(&steps),
        Err(VerifyError::InGroup { group: 1, .. })
    ));
    steps.shared.as_mut().unwrap().1.error.pop();
    assert_eq!(
        roads().verify_steps(&steps),
        Err(VerifyError::TooFewPairs {
            pairs: 3,
            needed: 4
        })
    );
}

#[test]
fn verify_rejects_a_missing_group_and_what_is_moved_to_another() {
    assert_eq!(
        verdict(|claim| claim.groups.truncate(1)),
        Err(VerifyError::GroupCount {
            claimed: 1,
            groups: 2
        })
    );
    let moved = verdict(|claim| {
        let center = claim.groups[1].centers.remove(0);
        claim.groups[0].centers.insert(1, center);
        (claim.groups[0].k, claim.groups[1].k) = (5, 0);
    });
    assert!(
        matches!(moved, Err(VerifyError::InGroup { group: 1, source }) if matches!(*source, VerifyError::Unserved { .. }))
    );
    for group in [0, 2] {
        let foreign =
            verdict(|claim| claim.shared.as_mut().unwrap().1.radius.entries[5].group = group);
        assert_eq!(foreign, Err(VerifyError::ForeignPoint { entry: 5 }));
    }
}

#[test]
fn outliers_of_all_groups_add_up() {
    let with = |z: usize| {
        Problem::new(&KM)
            .outliers(z)
            .groups(Grouping::new(&ROADS, &["A1", "B2"]))
            .unwrap()
            .shared(true)
    };
    let best = with(2).solve(4).unwrap();
    let claim = with(0)
        .shared(false)
        .max_unserved_each(vec![1, 1])
        .solve(3)
        .unwrap()
        .claim()
        .unwrap()
        .groups;
    let mut both = best.claim().unwrap();
    both.groups = vec![
        claim[0].clone(),
        with(1).problem(1).unwrap().solve(1).unwrap().claim(),
    ];
    assert_eq!(with(2).verify(&both), Ok(()));
    assert_eq!(
        with(1).verify(&both),
        Err(VerifyError::TooManyOutliers { allowed: 1 })
    );

    let bare = with(2).solve(1).unwrap();
    let none = &bare.solutions()[1];
    assert_eq!(
        (none.centers(), none.outliers(), none.label(5)),
        (&[][..], &[0, 1][..], None)
    );
    assert_eq!(
        (
            none.labels(&[5]),
            with(2).problem(1).unwrap().clusters(none)
        ),
        (Err(Error::NoCenters), Ok(Vec::new()))
    );
    assert_eq!(
        bare.labels(&[1, 1, 1], &[0, 1, 2]),
        Ok(vec![0, usize::MAX, usize::MAX])
    );
}

#[test]
fn errors_name_their_cause() {
    let (problem, by) = (Problem::new(&KM), || Grouping::new(&ROADS, &["A1", "B2"]));
    let in_group = |group, error| {
        Some(Error::InGroup {
            group,
            source: Box::new(error),
        })
    };
    assert_eq!(
        problem.groups(Grouping::new(&ROADS, &["A1"])).err(),
        Some(Error::UnknownGroup {
            index: 1,
            groups: 1
        })
    );
    assert_eq!(
        problem.groups(Grouping::new(&ROADS, &[1, 2, 3])).err(),
        in_group(2, Error::NoPoints)
    );
    assert!(matches!(
        problem.sites(&[1]).groups(by()),
        Err(Error::GroupLength {
            len: 1,
            groups: 0,
            ..
        })
    ));
    assert!(matches!(
        problem.weights(&[1, 1, 1, 1, -1, 1]).groups(by()),
        Err(Error::NegativeWeight { index: 4, .. })
    ));
    for (z, shared) in [(0, false), (0, true), (1, true)] {
        let sited = |ids| {
            problem
                .outliers(z)
                .sites(&[45, 3])
                .groups(by().sites(ids))
                .unwrap()
                .shared(shared)
        };
        assert_eq!(sited(&[0, 7]).solve(2).err(), in_group(1, Error::NoSites));
        let (index, position) = [(0, 0), (3, 90)][z];
        let unservable = Error::Unservable {
            index,
            position: position.into(),
            needs: 45.into(),
        };
        assert_eq!(
            sited(&[0, 1]).cover(&Exact::new(20).unwrap()).err(),
            in_group(0, unservable)
        );
    }
    assert_eq!(roads().solve(0), Err(Error::ZeroK));
    let paper = problem
        .algorithm(Algorithm::Paper(Paper::new()))
        .groups(by())
        .unwrap();
    assert_eq!(paper.solve(2), roads().shared(false).solve(2));
    assert_eq!(paper.shared(true).solve(2), Err(Error::SharedByPaper));
}

#[test]
fn shared_centers_on_points_name_rows_in_the_order_of_the_input() {
    let km = [90.0, 9.0, 0.0, 5.0, 60.0, 30.0, 7.0];
    let by = Grouping::new(&[0, 1, 0, 1, 0, 0, 1], &["A1", "B2"]);
    let roads = Problem::new(&km)
        .discrete()
        .groups(by)
        .unwrap()
        .shared(true);
    let best = roads.solve(5).unwrap();
    let [long, short] = best.solutions() else {
        panic!()
    };
    assert_eq!(
        [0, 1, 2, 3].map(|center| long.origin(center)),
        [1, 3, 2, 0].map(kcenter1d::Origin::Site)
    );
    assert_eq!(short.origin(0), kcenter1d::Origin::Site(2));
}
