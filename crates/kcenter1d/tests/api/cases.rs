//! The stored inputs with exact answers, bit for bit.

use kcenter1d::{Error, Exact, Grouping, Problem};
use serde_json::Value;

use crate::algorithms;

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn cases(name: &str, count: usize) -> Vec<Value> {
    let text = read(&format!("tests/cases/{name}.jsonl"));
    let cases: Vec<_> = text
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(cases.len(), count);
    cases
}

fn numbers(case: &Value, key: &str) -> Vec<f64> {
    serde_json::from_value(case[key].clone()).unwrap()
}

fn k(case: &Value) -> usize {
    case["k"].as_u64().unwrap() as usize
}

#[track_caller]
fn assert_radius(case: &Value, radius: f64, exact: Exact) {
    assert_eq!(exact.to_string(), case["exact_radius"], "{}", case["name"]);
    assert_eq!(
        radius.to_bits(),
        case["radius"].as_f64().unwrap().to_bits(),
        "{}",
        case["name"]
    );
}

#[test]
fn free_centers_match() {
    for case in cases("solve", 176) {
        let (positions, weights) = (numbers(&case, "positions"), numbers(&case, "weights"));
        let solution = kcenter1d::solve(&positions, &weights, k(&case)).unwrap();
        assert_radius(&case, solution.radius(), solution.exact_radius());
        assert_eq!(
            solution.centers(),
            numbers(&case, "centers"),
            "{}",
            case["name"]
        );
        kcenter1d::verify(&positions, &weights, &solution).unwrap();
        for algorithm in algorithms() {
            let problem = Problem::new(&positions)
                .weights(&weights)
                .algorithm(algorithm);
            assert_eq!(
                problem.solve(k(&case)).unwrap(),
                solution,
                "{}",
                case["name"]
            );
        }
    }
}

#[test]
fn sites_and_existing_centers_match() {
    for case in cases("sites", 88) {
        let [positions, weights, existing] =
            ["positions", "weights", "existing"].map(|key| numbers(&case, key));
        let sites = case["sites"].is_array().then(|| numbers(&case, "sites"));
        let problem = Problem::new(&positions)
            .weights(&weights)
            .existing(&existing);
        let problem = sites.as_ref().map_or(problem, |sites| problem.sites(sites));
        for algorithm in algorithms() {
            let solution = problem.algorithm(algorithm).solve(k(&case)).unwrap();
            assert_radius(&case, solution.radius(), solution.exact_radius());
            problem.verify(&solution.claim()).unwrap();
        }
    }
}

#[test]
fn step_fits_match() {
    for case in cases("steps", 88) {
        let (values, weights) = (numbers(&case, "values"), numbers(&case, "weights"));
        for algorithm in algorithms() {
            let fit = Problem::new(&values)
                .weights(&weights)
                .algorithm(algorithm)
                .steps(k(&case))
                .unwrap();
            assert_radius(&case, fit.error(), fit.exact_error());
        }
    }
}

#[test]
fn outliers_match() {
    for case in cases("outliers", 60) {
        let [positions, weights, existing] =
            ["positions", "weights", "existing"].map(|key| numbers(&case, key));
        let sites = case["sites"].is_array().then(|| numbers(&case, "sites"));
        let problem = Problem::new(&positions)
            .weights(&weights)
            .existing(&existing)
            .outliers(case["outliers"].as_u64().unwrap() as usize);
        let problem = sites.as_ref().map_or(problem, |sites| problem.sites(sites));
        let solution = problem.solve(k(&case)).unwrap();
        assert_radius(&case, solution.radius(), solution.exact_radius());
        problem.verify(&solution.claim()).unwrap();
    }
}

#[test]
fn counts_match() {
    for case in cases("counts", 60) {
        let line = &case["lines"][0];
        let [positions, weights, counts, existing] =
            ["positions", "weights", "counts", "existing"].map(|key| numbers(line, key));
        let sites = line["sites"].is_array().then(|| numbers(line, "sites"));
        let problem = Problem::new(&positions)
            .weights(&weights)
            .counts(&counts)
            .existing(&existing);
        let problem = sites.as_ref().map_or(problem, |sites| problem.sites(sites));
        let limit = case["limit"].as_str().unwrap().parse().unwrap();
        let most = problem.max_cover_exact(k(&case), &limit).unwrap();
        assert_eq!(most.unserved(), case["unserved"], "{}", case["name"]);
        problem.verify(&most.claim()).unwrap();

        let problem = problem.max_unserved(case["outliers"].as_u64().unwrap());
        let solution = problem.solve(k(&case)).unwrap();
        assert_radius(&case, solution.radius(), solution.exact_radius());
        problem.verify(&solution.claim()).unwrap();
    }
}

#[test]
fn eight_stations_serve_most_people_of_chile() {
    let [km, people] = ["km", "population"].map(|name| column("chile-towns.csv", name));
    let towns = Problem::new(&km).counts(&people);
    let total = towns.total_count().unwrap();
    let radius = |z: u64| format!("{:.2}", towns.max_unserved(z).solve(8).unwrap().radius());
    assert_eq!([radius(0), radius(total / 20)], ["230.05", "97.25"]);
    let served = total - towns.max_cover(8, 50.0).unwrap().unserved();
    assert_eq!(
        format!("{:.1}", 100.0 * served as f64 / total as f64),
        "84.8"
    );
}

#[test]
fn groups_match() {
    for case in cases("groups", 60) {
        let lines = case["lines"].as_array().unwrap();
        let joined = |key: &str| -> (Vec<f64>, Vec<u32>) {
            let listed = (0..).zip(lines).filter(|(_, line)| line[key].is_array());
            listed
                .flat_map(|(group, line)| {
                    numbers(line, key)
                        .into_iter()
                        .map(move |number| (number, group))
                })
                .unzip()
        };
        let [
            (positions, rows),
            (weights, _),
            (counts, _),
            sites,
            existing,
        ] = ["positions", "weights", "counts", "sites", "existing"].map(joined);
        let problem = Problem::new(&positions)
            .weights(&weights)
            .counts(&counts)
            .existing(&existing.0);
        let problem = if sites.0.is_empty() {
            problem
        } else {
            problem.sites(&sites.0)
        };
        let names = vec![(); lines.len()];
        let by = Grouping::new(&rows, &names)
            .sites(&sites.1)
            .existing(&existing.1);

        let groups = problem.groups(by.clone()).unwrap().shared(true);
        let most = groups
            .max_cover(k(&case), &case["limit"].as_str().unwrap().parse().unwrap())
            .unwrap();
        assert_eq!(most.unserved(), case["unserved"], "{}", case["name"]);
        groups.verify(&most.claim().unwrap()).unwrap();

        let groups = problem
            .max_unserved(case["outliers"].as_u64().unwrap())
            .groups(by)
            .unwrap()
            .shared(true);
        let solution = groups.solve(k(&case));
        if case["radius"].is_null() {
            assert!(matches!(solution, Err(Error::TooFewCenters { .. })));
        } else {
            let solution = solution.unwrap();
            assert_radius(&case, solution.radius(), solution.exact_radius());
            groups.verify(&solution.claim().unwrap()).unwrap();
        }
    }
}

#[test]
fn twelve_stations_do_better_shared_among_four_islands() {
    let (km, islands) = (
        column("antilles-towns.csv", "km"),
        texts("antilles-towns.csv", "island"),
    );
    let names = Vec::from_iter(std::collections::BTreeSet::from_iter(&islands));
    let rows = Vec::from_iter(
        islands
            .iter()
            .map(|island| names.binary_search(&island).unwrap() as u32),
    );
    let groups = Problem::new(&km)
        .groups(Grouping::new(&rows, &names))
        .unwrap();
    let radii = [groups.solve(3), groups.shared(true).solve(12)]
        .map(|best| format!("{:.2}", best.unwrap().radius()));
    assert_eq!(radii, ["173.80", "102.45"]);
}

#[test]
fn series_match() {
    for case in cases("series", 30) {
        let [axis, values, weights] =
            ["positions", "values", "weights"].map(|key| numbers(&case, key));
        let series = Problem::new(&values)
            .weights(&weights)
            .series()
            .along(&axis);
        let fit = series.steps(k(&case)).unwrap();
        assert_radius(&case, fit.error(), fit.exact_error());
        series.verify(&series.claim(&fit).unwrap()).unwrap();
    }
}

fn column(file: &str, name: &str) -> Vec<f64> {
    texts(file, name)
        .iter()
        .map(|text| text.parse().unwrap())
        .collect()
}

fn texts(file: &str, name: &str) -> Vec<String> {
    let text = read(&format!("../../docs/data/{file}"));
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let index = reader
        .headers()
        .unwrap()
        .iter()
        .position(|header| header == name)
        .unwrap();
    reader
        .records()
        .map(|record| record.unwrap()[index].to_owned())
        .collect()
}

#[test]
fn real_tables_match() {
    fn check<W: kcenter1d::Weight>(case: &Value, problem: Problem<f64, W>) {
        for other in algorithms()
            .into_iter()
            .map(|algorithm| problem.algorithm(algorithm))
        {
            if case["command"] == "steps" {
                let fit = other.steps(k(case)).unwrap();
                assert_radius(case, fit.error(), fit.exact_error());
                assert_eq!(fit, problem.steps(k(case)).unwrap());
            } else {
                let solution = other.solve(k(case)).unwrap();
                assert_radius(case, solution.radius(), solution.exact_radius());
                assert_eq!(solution, problem.solve(k(case)).unwrap());
            }
        }
    }
    for case in cases("real", 13) {
        let file = case["file"].as_str().unwrap();
        let positions = column(file, case["column"].as_str().unwrap());
        match case["weight"].as_str() {
            Some(name) => check(&case, Problem::new(&positions).weights(&column(file, name))),
            None => check(&case, Problem::new(&positions)),
        }
    }
}
