//! Routes through the public interface.
//!
//! `places.jsonl` has places with their positions and offsets in km. Its US-195 is that of the
//! samples, from the Washington State Department of Transportation.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use kcenter1d_route::{Coordinate, Network};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

/// A degree of the equator, in metres.
const DEGREE: f64 = 111_319.490_793;

fn parts(lines: impl Into<Value>) -> anyhow::Result<Network> {
    let geometry = json!({"type": "MultiLineString", "coordinates": lines.into()});
    Network::read(&geometry.to_string(), None)
}

fn at(latitude: f64, longitude: f64) -> Coordinate {
    Coordinate::new(latitude, longitude).unwrap()
}

fn lengths(network: &Network) -> Vec<(&str, f64)> {
    let degrees = |metres: f64| (metres / DEGREE * 1e4).round() / 1e4;
    let routes = network.routes().iter();
    routes
        .map(|route| (route.name(), degrees(route.length())))
        .collect()
}

#[track_caller]
fn assert_refused(network: anyhow::Result<Network>, cause: &str) {
    let message = format!("{:#}", network.err().expect("an error"));
    assert!(message.contains(cause), "{message}");
}

#[test]
fn places_agree_with_the_cases() {
    for line in include_str!("places.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let network = parts(case["route"].clone()).unwrap();
        for expected in case["places"].as_array().unwrap() {
            let number = |key: &str| expected[key].as_f64().unwrap();
            let place = network.nearest(at(number("lat"), number("lon")));
            let errors = [(place.position, "position"), (place.offset, "offset")]
                .map(|(metres, key)| (metres - 1000.0 * number(key)).abs());
            assert!(errors[0].max(errors[1]) < 1.0, "{expected}: {place:?}");
        }
    }
}

/// The least distance from each segment by ternary search, as `(offset, position)`.
fn brute_force(line: &[[f64; 2]], [lon, lat]: [f64; 2]) -> Vec<(f64, f64)> {
    let (earth, mut start) = (Geodesic::wgs84(), 0.0);
    let nearest = |pair: &[[f64; 2]]| {
        let ([x, y], [to_x, to_y]) = (pair[0], pair[1]);
        let (length, azimuth, _, _): (f64, f64, f64, f64) = earth.inverse(y, x, to_y, to_x);
        let distance = |along: f64| -> f64 {
            let (y, x) = earth.direct(y, x, azimuth, along);
            earth.inverse(y, x, lat, lon)
        };
        let (mut low, mut high) = (0.0, length);
        while high - low > 1e-3 {
            let third = (high - low) / 3.0;
            if distance(low + third) < distance(high - third) {
                high -= third;
            } else {
                low += third;
            }
        }
        start += length;
        (distance(low), start - length + low)
    };
    line.windows(2).map(nearest).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn the_nearest_place_is_that_of_brute_force(
        origin in prop::sample::select(vec![[0.0, 0.0], [179.5, -17.0], [-120.0, 47.0], [10.0, 87.5]]),
        size in prop::sample::select(vec![0.001, 0.05, 2.0]),
        units in prop::collection::vec([-1.0..1.0, -1.0..1.0], 3..9),
    ) {
        let moved = |[x, y]: [f64; 2]| [origin[0] + size * x, origin[1] + size * y];
        let all = Vec::from_iter(units.into_iter().map(moved));
        let (&[lon, lat], line) = all.split_first().unwrap();
        let network = parts(json!([line])).unwrap();
        let (place, expected) = (network.nearest(at(lat, lon)), brute_force(line, [lon, lat]));
        prop_assert!(expected.iter().all(|&(offset, _)| place.offset < offset + 0.1));
        let is_it = |&(offset, position): &(f64, f64)| {
            (offset - place.offset).abs() < 0.1 && (position - place.position).abs() < 2.0
        };
        prop_assert!(expected.iter().any(is_it), "{place:?} {expected:?}");
        prop_assert_eq!(network.within(at(lat, lon), place.offset), [place]);
        prop_assert_eq!(network.within(at(lat, lon), 0.999 * place.offset), []);
    }

    #[test]
    fn so_it_is_on_a_winding_route_of_many_vertices(
        turns in prop::collection::vec(-0.3..0.7_f64, 60..140),
        [lon, lat] in [-0.01..0.01, -0.01..0.01],
    ) {
        let step = |(heading, [x, y]): &mut (f64, [f64; 2]), turn: f64| {
            *heading += turn;
            (*x, *y) = (*x + heading.cos() / 1e3, *y + heading.sin() / 1e3);
            Some([*x, *y])
        };
        let line = Vec::from_iter(turns.into_iter().scan(Default::default(), step));
        let offsets = brute_force(&line, [lon, lat]).into_iter().map(|own| own.0);
        let place = parts(json!([line])).unwrap().nearest(at(lat, lon));
        prop_assert!((place.offset - offsets.fold(f64::MAX, f64::min)).abs() < 0.01);
    }

    #[test]
    fn parts_join_in_any_order_and_direction(
        order in Just(Vec::from_iter(0..7)).prop_shuffle(),
        turned in any::<[bool; 7]>(),
        slip in prop::sample::select(vec![0.0, 1e-6]),
    ) {
        // The fourth is shorter than the tolerance of ends.
        let x = [0.0, 1.0, 2.0, 3.0, 3.000_004, 5.0, 6.0, 7.0];
        let part = |&index: &usize| {
            let slip = if index % 5 == 0 { slip } else { 0.0 };
            let ends = [[x[index], 0.0], [x[index + 1] - slip, 0.0]];
            if turned[index] { [ends[1], ends[0]] } else { ends }
        };
        let network = parts(json!(Vec::from_iter(order.iter().map(part)))).unwrap();
        prop_assert_eq!(lengths(&network), [("", 7.0)]);
        let route = &network.routes()[0];
        prop_assert_eq!(route.gaps().len(), 0);
        prop_assert_eq!(route.at(0.0).longitude(), if turned[order[0]] { 7.0 } else { 0.0 });
    }
}

#[test]
fn a_gap_counts_but_no_place_is_put_in_it() {
    let network = parts(json!([[[0, 0], [1, 0]], [[3, 0], [4, 0]]])).unwrap();
    let route = &network.routes()[0];
    let gaps = route
        .gaps()
        .map(|gap| (gap.position.round(), gap.length.round(), gap.is_doubtful));
    assert_eq!(Vec::from_iter(gaps), [(111_319.0, 222_639.0, false)]);
    assert!((network.nearest(at(0.0, 2.5)).position - 3.0 * DEGREE).abs() < 0.01);
    assert!((route.at(2.0 * DEGREE).longitude() - 2.0).abs() < 1e-9);
}

#[test]
fn only_a_piece_without_a_direction_is_turned_toward_its_gap() {
    let mixed = parts(json!([
        [[1, 0], [0, 0]],
        [[1, 0], [2, 0]],
        [[5, 0], [4, 0]],
        [[3, 0], [4, 0]]
    ]));
    assert_eq!(lengths(&mixed.unwrap()), [("", 5.0)]);
    let backward = parts(json!([[[0, 0], [2, 0]], [[6, 0], [3, 0]]])).unwrap();
    assert_eq!(lengths(&backward), [("", 9.0)]);
    assert!(backward.routes()[0].gaps().all(|gap| gap.is_doubtful));
}

#[test]
fn branches_are_refused_split_or_not() {
    let (west, east, north, south) = ([0, 0], [2, 0], [1, 1], [1, -1]);
    let fork = [1, 0];
    for lines in [
        json!([[west, fork], [fork, east], [fork, north]]),
        json!([[west, fork], [fork, east], [north, fork], [fork, south]]),
        json!([[west, fork, east], [fork, north]]),
        json!([[north, fork], [west, east]]),
        json!([[fork, east, north, fork], [west, fork]]),
    ] {
        assert_refused(
            parts(lines),
            "branches at latitude 0.00000, longitude 1.00000",
        );
    }
    let lollipop = json!([[west, fork], [fork, east, north, fork], [fork, south]]);
    assert_eq!(parts(lollipop).unwrap().routes()[0].gaps().len(), 0);
    let overlap = json!([[west, fork], [[0.9999, 0], east]]);
    assert_eq!(parts(overlap).unwrap().routes()[0].gaps().len(), 1);
}

#[test]
fn a_loop_starts_with_its_first_part_and_the_first_pass_counts() {
    let ring = parts(json!([
        [[1, 0], [1, 1]],
        [[0, 0], [1, 0]],
        [[0, 0], [1, 1]]
    ]))
    .unwrap();
    assert!(ring.routes()[0].is_loop());
    assert_eq!(ring.nearest(at(0.0, 1.0)).position, 0.0);
    let there_and_back = parts(json!([[[7, 46], [7.3, 46.2], [7, 46]]])).unwrap();
    for step in 0..30 {
        let place = there_and_back.nearest(at(46.1, 7.0 + f64::from(step) / 100.0));
        assert!(place.position < there_and_back.routes()[0].length() / 2.0);
    }
}

#[test]
fn parts_meet_across_the_antimeridian() {
    for lines in [
        json!([[[179, 0], [180, 0]], [[-180, 0], [-179, 0]]]),
        json!([[[-180, 0], [-179, 0]], [[179, 0], [180, 0]]]),
        json!([[[179, 0], [181, 0]]]),
    ] {
        let network = parts(lines).unwrap();
        assert_eq!(lengths(&network), [("", 2.0)]);
        assert!((network.nearest(at(0.1, -179.5)).position - 1.5 * DEGREE).abs() < 0.1);
    }
}

#[test]
fn lines_are_found_among_all_else() {
    let line = |from: i32| json!({"type": "LineString", "coordinates": [[from, 0, 9], [from, 0, 8], [from + 1, 0, 7]]});
    let feature = |name: Value, geometry: Value| json!({"type": "Feature", "properties": {"ref": name}, "geometry": geometry});
    let point = json!({"type": "Point", "coordinates": [5, 5]});
    let file = json!({
        "type": "FeatureCollection",
        "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}},
        "features": [
            feature(Value::Null, point.clone()),
            feature(json!(5), line(0)),
            feature(json!("B"), json!({"type": "GeometryCollection", "geometries": [line(7), point, line(8)]})),
            feature(Value::Null, Value::Null),
            feature(Value::Null, json!({"type": "LineString", "coordinates": []})),
            feature(json!(5.0), line(1)),
            feature(json!("5 "), line(1)),
        ],
    });
    let network = Network::read(&file.to_string(), Some("ref")).unwrap();
    assert_eq!(lengths(&network), [("5", 2.0), ("B", 2.0)]);
    assert!(network.notes()[0].contains("4 of its geometries"));
    assert!(network.notes()[1].contains("1 of its lines"));
    assert_eq!(network.nearest(at(1.0, 5.0)).route, 1);
    assert_eq!(network.within(at(0.0, 5.0), 3.1 * DEGREE).len(), 2);
    for alone in [line(0), feature(Value::Null, line(0))] {
        assert_eq!(
            lengths(&Network::read(&alone.to_string(), None).unwrap()),
            [("", 1.0)]
        );
    }
    assert_refused(
        Network::read(&file.to_string(), Some("name")),
        "feature 2: there is no property `name`; it has `ref`",
    );
}

#[test]
fn gpx_has_tracks_and_routes() {
    let points = |tag: &str, all: [f64; 2]| {
        all.map(|x| format!("<{tag} lat='0' lon='{x}'><ele>3</ele> <course>9</course><url/><time>noon</time></{tag}>"))
            .concat()
    };
    let file = format!(
        "\n<?xml version='1.0' encoding='ISO-8859-1'?><gpx version='1.1'><wpt lat='1' lon='1'/>\
         <rte><name>Süd</name>{}</rte><rte><name>Ost</name>{}</rte>\
         <trk><name>Süd</name><trkseg>{}</trkseg><trkseg/><trkseg>{}</trkseg></trk></gpx>",
        points("rtept", [0.0, 2.0]),
        points("rtept", [5.0, 6.0]),
        points("trkpt", [0.0, 2.0]),
        points("trkpt", [1.5, 1.0]),
    );
    let network = Network::read(&file, Some("name")).unwrap();
    assert_eq!(lengths(&network), [("Süd", 3.0), ("Ost", 1.0)]);
    assert_refused(
        Network::read(&file, Some("desc")),
        "track 1: it has no `desc`",
    );
    assert_refused(Network::read(&file[..200], None), "not valid GPX");
}

#[test]
fn bad_files_are_refused_with_their_cause() {
    assert_refused(
        parts(json!([[[500_000, 5_200_000], [500_100, 5_200_000]]])),
        "projected",
    );
    assert_refused(parts(json!([[[47, -120], [48, -120]]])), "swapped");
    assert_refused(parts(json!([[[1, 1], [1, 1]]])), "no lines");
    assert_refused(parts(json!([[[180, 1], [-180, 1]]])), "no length");
    assert_refused(parts(json!([[[1, 1], [1]]])), "");
    let mercator = json!({
        "type": "LineString",
        "crs": {"type": "name", "properties": {"name": "EPSG:3857"}},
        "coordinates": [[0, 0], [50, 50]],
    });
    assert_refused(
        Network::read(&mercator.to_string(), None),
        "`EPSG:3857`, a projected",
    );
    assert_refused(
        Network::read("{\"type\": \"Topology\"}", None),
        "not valid GeoJSON",
    );
    for other in ["", "lat,lon\n1,2", "<kml></kml>"] {
        assert_refused(Network::read(other, None), "neither GeoJSON nor GPX");
    }
}
