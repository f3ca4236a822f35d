//! Signs, costs and rounding against rational arithmetic.

use geom::{Cone, Cost, Exact, Formula, Number, ParseExactError, Ring, Scalar, evaluate, sign};
use num_rational::BigRational as Q;
use num_traits::{Signed, ToPrimitive, Zero};
use proptest::prelude::*;

use crate::config;

/// Numbers that tie often, at every scale, and integers that are no `f64`.
fn number() -> impl Strategy<Value = Number> {
    let scales = vec![1.0, 0.1, 5e-324, 3e-308, 1e-160, 1e160, f64::MAX / 9.0];
    prop_oneof![
        4 => (-4..5_i32).prop_map(Number::from),
        3 => (-8..9, prop::sample::select(scales)).prop_map(|(n, scale)| (f64::from(n) * scale).into()),
        2 => (-3..4, 1..4).prop_map(|(ulps, n)| (f64::from(n) * (1.0 + f64::from(ulps) * f64::EPSILON)).into()),
        1 => any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |x| x.is_finite()).prop_map(Number::from),
        1 => (0..4000_u64).prop_map(|n| (u64::MAX - n).into()),
        1 => (0..4000_i64).prop_map(|n| (i64::MIN + n).into()),
        1 => (0..9_i64, 25..29_u32).prop_map(|(n, bits)| Number::from((1_i64 << bits) + n)),
    ]
}

fn cone() -> impl Strategy<Value = Cone> {
    let size = |weight: Number| if weight < 0.into() { -weight } else { weight };
    (number(), number()).prop_map(move |(position, weight)| Cone::new(position, size(weight)))
}

fn q(number: Number) -> Q {
    let (rounded, residue) = number.to_parts();
    Q::from_float(rounded).unwrap() + Q::from_integer(residue.into())
}

fn from_exact(value: &Exact) -> Q {
    value.to_string().parse().unwrap()
}

/// A cost of each finite kind, with its value.
fn cost() -> impl Strategy<Value = (Cost, Q)> {
    (0..5, cone(), cone()).prop_map(|(kind, a, b)| {
        let (v, w, distance) = (
            q(a.weight),
            q(b.weight),
            (q(a.position) - q(b.position)).abs(),
        );
        let pair = if (&v * &w).is_zero() {
            Q::zero()
        } else {
            &v * &w * &distance / (&v + &w)
        };
        match kind {
            0 => (Cost::new(a.weight.to_f64()), q(a.weight.to_f64().into())),
            1 => (Cost::over(a, b.position), v * distance),
            2 => (pair.to_string().parse::<Exact>().unwrap().into(), pair),
            _ => (Cost::between(a, b), pair),
        }
    })
}

/// `(a - b)·c·d - e·f + g`
#[derive(Clone, Copy)]
struct Sample([Number; 7]);

impl Formula for Sample {
    fn eval<R: Ring>(&self) -> R {
        let [_, _, c, d, e, f, g] = self.0.map(R::of);
        R::difference(self.0[0], self.0[1]) * c * d - e * f + g
    }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn formulas_have_their_true_value_and_sign(mut inputs in prop::array::uniform7(number()), cancel: bool) {
        let value = |inputs: [Number; 7]| {
            let [a, b, c, d, e, f, g] = inputs.map(q);
            (a - b) * c * d - e * f + g
        };
        // Leave nothing but a rounding error, which may be zero.
        let rest = (q(inputs[6]) - value(inputs)).to_f64().unwrap();
        if cancel && rest.is_finite() {
            inputs[6] = rest.into();
        }
        prop_assert_eq!(from_exact(&evaluate(&Sample(inputs))), value(inputs));
        prop_assert_eq!(sign(&Sample(inputs)), value(inputs).cmp(&Q::zero()));
    }

    #[test]
    fn costs_that_agree_to_any_depth_compare_by_value(x in 1e-3..1e3_f64, y in 1e-3..1e3_f64, depth in 40..130_i32, above: bool) {
        let cost = Cost::between(Cone::new(-x, 1.0 / x), Cone::new(y, 1.0 / y));
        let (value, share) = (cost.exact().unwrap(), Exact::new(0.5_f64.powi(depth)).unwrap());
        let other = if above { &value + &share } else { &value - &share };
        prop_assert_eq!(Cost::from(other) > cost, above);
        prop_assert_eq!(Cost::from(value), cost);
    }

    #[test]
    fn costs_compare_by_value((a, x) in cost(), (b, y) in cost()) {
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
        prop_assert!(a < Cost::INFINITE && a >= Cost::ZERO);
        if let Some(rounded) = Q::from_float(a.to_f64()) {
            prop_assert_eq!(a.cmp(&Cost::new(a.to_f64())), x.cmp(&rounded));
        }
    }

    #[test]
    fn costs_round_correctly_and_their_estimates_are_close((cost, value) in cost()) {
        prop_assert_eq!(&from_exact(&cost.exact().unwrap()), &value);
        prop_assert_eq!(cost.to_f64(), value.to_f64().unwrap());
        if !cost.estimate().is_nan() {
            prop_assert!((q(cost.estimate().into()) - &value).abs() <= value / q((1_u64 << 49).into()));
        }
    }

    #[test]
    fn right_ends_compare_by_value(a in cone(), b in cone(), (height, value) in cost()) {
        let [a, b] = [a, b].map(|cone| if cone.weight == 0.into() { Cone::new(cone.position, 1) } else { cone });
        let end = |cone: Cone| q(cone.position) + &value / q(cone.weight);
        prop_assert_eq!(a.cmp_right_ends(b, &height), end(a).cmp(&end(b)));
    }

    #[test]
    fn meetings_round_correctly(a in cone(), b in cone()) {
        let (v, w) = (q(a.weight), q(b.weight));
        let mean = if (&v + &w).is_zero() { q(a.position) } else { (&v * q(a.position) + &w * q(b.position)) / (v + w) };
        prop_assert_eq!(&from_exact(&a.meeting(b)), &mean);
        prop_assert_eq!(a.meeting_f64(b), mean.to_f64().unwrap());
    }

    #[test]
    fn wide_integers_keep_their_value_and_round_to_nearest(bits: u64, shift in 0..12_u32) {
        let (unsigned, signed) = (bits >> shift, bits as i64 >> shift);
        let [a, b] = [Number::from(unsigned), Number::from(signed)];
        prop_assert_eq!((a.to_f64(), a.to_string()), (unsigned as f64, unsigned.to_string()));
        prop_assert_eq!((b.to_f64(), b.to_string()), (signed as f64, signed.to_string()));
    }

    #[test]
    fn numbers_order_subtract_and_print_by_value(a in number(), b in number()) {
        prop_assert_eq!(a.order(b), q(a).cmp(&q(b)));
        prop_assert_eq!(Number::from_parts(a.to_parts().0, a.to_parts().1), Some(a));
        if let Some(difference) = Q::from_float(a.minus(b)) {
            prop_assert!((difference - (q(a) - q(b))).abs() <= (q(a) - q(b)).abs() * q(f64::EPSILON.into()));
        }
        let text = a.to_string();
        prop_assert_eq!(text.parse().unwrap_or_else(|_| q(text.parse::<f64>().unwrap().into())), q(a));
    }
}

#[test]
fn halfway_values_round_to_even() {
    let halfway = |a: f64, b: f64| Cone::new(a, 1).meeting(Cone::new(b, 1)).to_f64();
    assert_eq!(halfway(1.0, 1_f64.next_up()), 1.0);
    assert_eq!(halfway(2_f64.next_down(), 2.0), 2.0);
    assert_eq!(halfway(0.0, 5e-324), 0.0);
    assert_eq!(halfway(5e-324, 1e-323), 1e-323);
    assert_eq!(
        halfway(f64::MIN_POSITIVE.next_down(), f64::MIN_POSITIVE),
        f64::MIN_POSITIVE
    );
    let past_max = |by: f64| (&Exact::new(f64::MAX).unwrap() + &Exact::new(by).unwrap()).to_f64();
    assert_eq!(
        (
            past_max(2_f64.powi(970).next_down()),
            past_max(2_f64.powi(970))
        ),
        (f64::MAX, f64::INFINITY)
    );
}

#[test]
fn bad_fractions_and_parts_are_refused() {
    let error = |text: &str| text.parse::<Exact>().unwrap_err();
    assert_eq!(
        [error(""), error("1.5"), error("1/2/3")],
        [const { ParseExactError::Malformed }; 3]
    );
    assert_eq!(error("1/0"), ParseExactError::ZeroDenominator);
    assert_eq!(error(&"9".repeat(30_000)), ParseExactError::TooLong);
    assert_eq!("3/-6".parse::<Exact>().unwrap().to_string(), "-1/2");
    assert_eq!(
        (
            Number::from_parts(1.0, 1),
            Number::from_parts(f64::NAN, 1),
            Exact::new(f64::NAN)
        ),
        (None, None, None)
    );
}
