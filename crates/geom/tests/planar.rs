//! The predicates on points and lines, for every scalar type, against rational arithmetic.

use std::cmp::Ordering;

use geom::{
    DualPoint, HalfPlane, Line, Number, Orientation, Planar, Point, Scalar, cmp_along, cmp_heights,
    cmp_slopes, orientation,
};
use num_rational::BigRational;
use proptest::array::{uniform2, uniform4};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A scalar, and its value by a way that does not pass through the crate.
#[derive(Clone, Debug)]
struct Value<T> {
    scalar: T,
    exact: BigRational,
}

fn float<T: Into<f64> + Copy>(scalar: T) -> Value<T> {
    let exact = BigRational::from_float(scalar.into()).unwrap();
    Value { scalar, exact }
}

fn integer<T: Into<i128> + Copy>(scalar: T) -> Value<T> {
    let exact = BigRational::from_integer(scalar.into().into());
    Value { scalar, exact }
}

fn number<T: Scalar>(Value { scalar, exact }: Value<T>) -> Value<Number> {
    let scalar = scalar.into();
    Value { scalar, exact }
}

/// Enough values for four dual points.
fn dozen<S: Strategy>(value: S) -> impl Strategy<Value = Vec<S::Value>> {
    prop::collection::vec(value, 12)
}

/// Mostly on or one step off a small grid, where ties and near-ties abound.
macro_rules! floats {
    ($type:ident) => {{
        use prop::num::$type::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
        let any = POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO;
        let tiny = $type::from_bits(1);
        let unit = prop::sample::select(vec![1.0, 0.1, 0.7, tiny, tiny.sqrt(), $type::MAX / 4.0]);
        let grid = unit.prop_flat_map(|unit: $type| {
            dozen((-3..=3_i8, 0..30).prop_map(move |(step, nudge)| {
                let value = $type::from(step) * unit;
                float(match nudge {
                    0 => value.next_up(),
                    1 => value.next_down(),
                    _ => value,
                })
            }))
        });
        prop_oneof![8 => grid, 1 => dozen(any.prop_map(float))]
    }};
}

/// Mostly crowded at the ends and the middle of the type's range.
macro_rules! integers {
    ($type:ident) => {{
        let middle = $type::MAX / 2 + $type::MIN / 2;
        let near = |base: $type| (0..4 as $type).prop_map(move |step| integer(base + step));
        let bases = prop::sample::select(vec![$type::MIN, 0, middle, $type::MAX - 3]);
        prop_oneof![
            bases.clone().prop_flat_map(move |base| dozen(near(base))),
            dozen(bases.prop_flat_map(near)),
            dozen(any::<$type>().prop_map(integer)),
        ]
    }};
}

/// Floats beside integers that no float holds.
fn numbers() -> impl Strategy<Value = Vec<Value<Number>>> {
    let near = (-3..4_i64).prop_map(|step| (1 << 60) + step * 100);
    let crowded = prop_oneof![
        near.clone().prop_map(|value| number(integer(value))),
        near.prop_map(|value| number(float(value as f64))),
    ];
    let mixed = (floats!(f64), integers!(u64)).prop_flat_map(|(floats, integers)| {
        let pool = (floats.into_iter().map(number)).chain(integers.into_iter().map(number));
        dozen(prop::sample::select(pool.collect::<Vec<_>>()))
    });
    prop_oneof![dozen(crowded), mixed]
}

/// A point of either kind, and its coordinates.
struct Known<P> {
    point: P,
    x: BigRational,
    y: BigRational,
}

fn plain<T: Scalar>(values: &[Value<T>]) -> Known<Point<T>> {
    Known {
        point: Point::new(values[0].scalar, values[1].scalar),
        x: values[0].exact.clone(),
        y: values[1].exact.clone(),
    }
}

/// The dual of the line with slope `values[2]` through the point of the first two values.
fn dual<T: Scalar>(values: &[Value<T>]) -> Known<DualPoint<T>> {
    let (anchor, slope) = (plain(values), &values[2]);
    Known {
        point: Line::through(anchor.point, slope.scalar).dual(),
        x: slope.exact.clone(),
        y: &slope.exact * anchor.x - anchor.y,
    }
}

fn assert_predicates<P: Planar>(known: [Known<P>; 4], values: &[Value<P::Scalar>]) {
    let [a, b, c, d] = &known;
    let turn = ((&b.x - &a.x) * (&c.y - &a.y)).cmp(&((&c.x - &a.x) * (&b.y - &a.y)));
    let expected = match turn {
        Ordering::Less => Orientation::Clockwise,
        Ordering::Equal => Orientation::Collinear,
        Ordering::Greater => Orientation::Counterclockwise,
    };
    assert_eq!(orientation(a.point, b.point, c.point), expected);
    assert_eq!(a.point.cmp_xy(b.point), (&a.x, &a.y).cmp(&(&b.x, &b.y)));

    let direction = plain(&values[10..]);
    let along = |p: &Known<P>| &direction.x * &p.x + &direction.y * &p.y;
    let found = cmp_along(direction.point, a.point, b.point);
    assert_eq!(found, along(a).cmp(&along(b)));

    let lines = [[a, b], [c, d]].map(|[p, q]| if p.x < q.x { [p, q] } else { [q, p] });
    if lines.iter().all(|[p, q]| p.x < q.x) {
        let x = &values[11];
        let [first, second] = lines.map(|line| line.map(|known| known.point));
        let slopes = lines.map(|[p, q]| (&q.y - &p.y) / (&q.x - &p.x));
        let heights = [0, 1].map(|i| &lines[i][0].y + &slopes[i] * (&x.exact - &lines[i][0].x));
        // Comparing two close rationals directly recurses once for each term that they share.
        let compare = |[p, q]: [BigRational; 2]| (p - q).cmp(&BigRational::default());
        assert_eq!(cmp_slopes(first, second), compare(slopes));
        assert_eq!(cmp_heights(first, second, x.scalar), compare(heights));
    }
}

fn assert_all<T: Scalar>(values: &[Value<T>]) {
    assert_predicates([0, 3, 6, 9].map(|at| plain(&values[at..])), values);
    assert_predicates([0, 3, 6, 9].map(|at| dual(&values[at..])), values);

    // The dual of a point's dual line has the point's coordinates.
    let there_and_back = [0, 3, 6, 9].map(|at| {
        let Known { point, x, y } = plain(&values[at..]);
        let point = point.dual().dual();
        Known { point, x, y }
    });
    let numbers: Vec<_> = values.iter().cloned().map(number).collect();
    assert_predicates(there_and_back, &numbers);

    let (line, point) = (dual(values), plain(&values[3..]));
    let half_plane = HalfPlane::above(line.point.dual());
    let boundary = &line.x * &point.x - &line.y;
    assert_eq!(half_plane.contains(point.point), point.y >= boundary);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::with_cases(400)
    })]

    #[test]
    fn predicates_are_exact_for_floats(narrow in floats!(f32), wide in floats!(f64)) {
        assert_all(&narrow);
        assert_all(&wide);
    }

    #[test]
    fn predicates_are_exact_for_signed_integers(narrow in integers!(i32), wide in integers!(i64)) {
        assert_all(&narrow);
        assert_all(&wide);
    }

    #[test]
    fn predicates_are_exact_for_unsigned_integers(narrow in integers!(u32), wide in integers!(u64)) {
        assert_all(&narrow);
        assert_all(&wide);
    }

    #[test]
    fn predicates_are_exact_for_mixed_numbers(values in numbers()) {
        assert_all(&values);
    }

    #[test]
    fn points_rounded_onto_a_line_keep_their_true_sides(
        xs in uniform4(-1e3..1e3_f64),
        [slope, offset] in uniform2(-9.0..9.0_f64),
    ) {
        let on_one_line = xs.map(|x| [x, slope * x + offset, slope].map(float));
        assert_all(on_one_line.as_flattened());
        // The duals of lines through nearly one point are nearly collinear too.
        let through_one_point = xs.map(|x| [0.0, offset - slope * x, x].map(float));
        assert_all(through_one_point.as_flattened());
    }

    #[test]
    fn duality_keeps_a_point_above_a_line([x, y, slope, intercept] in uniform4(-4..5_i64)) {
        let (point, line) = (Point::new(x, y), Line::new(slope, intercept));
        let above = y >= slope * x + intercept;
        prop_assert_eq!(HalfPlane::above(line).contains(point), above);
        let dual_of_line = Point::new(slope.into(), (-intercept).into());
        prop_assert_eq!(HalfPlane::above(point.dual()).contains(dual_of_line), above);
        let through_x = HalfPlane::above(Line::with_x_intercept(slope, intercept));
        prop_assert_eq!(through_x.contains(point), y >= slope * (x - intercept));
    }
}
