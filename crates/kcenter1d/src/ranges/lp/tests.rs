//! Which hulls are built, and when.

use super::*;

#[test]
fn the_setting_has_the_least_of_the_three_terms() {
    for points in (5..=27).map(|log| (1_usize << log) + 1) {
        let (n, log) = (points as f64, (points as f64).log2());
        let logs = std::iter::successors(Some(n), |value| Some(value.log2()));
        let log_star = logs.take_while(|&value| value > 1.0).count() as f64;
        for k in (1..600).chain([points / 8]).filter(|&k| k <= points / 2) {
            let queries = (k as f64 * (n / k as f64).log2()).powi(2);
            let term = |hull| match hull {
                Hull::Linear => n + queries * log * log.log2(),
                Hull::LogStar => n * log_star + queries * log * log_star,
                Hull::LogLog => n * log.log2() + queries * log,
            };
            let chosen = term(hull_for(points, Some(k)));
            let terms = [Hull::Linear, Hull::LogStar, Hull::LogLog].map(term);
            assert!(terms.iter().all(|&term| chosen <= term), "{points}, {k}");
        }
    }
}

#[test]
fn hulls_wait_only_for_short_parts_and_only_through_linear_scanning() {
    let n = 8 * SHORT;
    let positions = Vec::from_iter((0..n).map(|i| i as f64));
    let weights = Vec::from_iter((0..n).map(|i| (i * 7919 % 101) as f64));
    let points = Points::new(Column::of(&positions), Column::of(&weights)).unwrap();
    let index = |hull, parts| LpIndex::over_sorted(points, hull, parts, None).unwrap();
    let is_scanned = |index: &LpIndex<'_>| index.envelope_for(&(0..n)).is_none();
    assert!(!is_scanned(&index(None, None)));
    assert!(!is_scanned(&index(None, Some(2))));
    assert!(!is_scanned(&index(Some(Hull::Linear), Some(n / 2))));

    let (waiting, built) = (index(None, Some(n / 2)), index(None, None));
    assert!(is_scanned(&waiting));
    for start in 0..40 {
        let (range, x) = (start..n - start, Number::from(700));
        assert_eq!(waiting.radius(range.clone()), built.radius(range.clone()));
        assert_eq!(waiting.farthest(range.clone(), x), built.farthest(range, x));
    }
    assert!(is_scanned(&waiting));
    assert!(!(0..deferred::SCANS).all(|_| is_scanned(&waiting)));
}
