//! The secant method for the next limit. It guesses in floating point, and decides only the speed.
//!
//! The number of parts falls roughly as a power of the limit, so a secant on logarithmic scales
//! predicts where it passes `k`. The aim is a little beyond that point, to land on the other side:
//! only a bracket that is tight at both ends settles much. Where prediction fails, it bisects.

// The shares are of all probes on twelve shapes of points and five of series, for `k` from 3 to `n/3`.

/// Readings that differ by fewer parts give a slope that is mostly noise. Without the rule it takes 3%
/// more probes.
const SLOPE_PARTS: f64 = 32.0;
/// The aim overshoots by the noise of the count, but by at most this share. Without that, 7% more.
const MOST_NOISE: f64 = 0.1;
/// Each miss in a row overshoots this many times further. Without that, 2% more.
const GROWTH: f64 = 4.0;
/// A bracket that has not halved within this many aims is bisected, which bounds a bad prediction.
const PATIENCE: usize = 4;
/// A floor within this share of the cost of all items shows that costs crowd below that, as relative
/// errors do below 1. It spares some 40 probes there.
const CROWDED: f64 = 1.0 / 16.0;
/// With a floor of zero, bisection descends by up to `2^(2^DEEPEST)` at a time.
const DEEPEST: i32 = 7;

/// What one probe found.
#[derive(Clone, Copy)]
struct Reading {
    limit: f64,
    parts: f64,
}

impl Reading {
    /// The exponent `s` for which `parts ∝ limit^-s` passes through both readings.
    fn slope(self, other: Self) -> f64 {
        ((self.parts / other.parts).ln() / ln_ratio(other.limit, self.limit)).abs()
    }
}

/// `ln(a / b)`, without overflow, and precise where the two are close.
fn ln_ratio(a: f64, b: f64) -> f64 {
    if (a / b).is_normal() {
        (a / b).ln()
    } else {
        a.ln() - b.ln()
    }
}

/// The readings so far, from which to choose the next limit.
pub(super) struct Secant {
    /// Between `k` and `k + 1` parts.
    target: f64,
    guess: f64,
    slope: f64,
    last: Option<Reading>,
    /// The latest readings with too many parts, and with few enough.
    sides: [Option<Reading>; 2],
    /// How many readings in a row fell on one side.
    streak: i32,
    /// The logarithmic width of the bracket at the last few aims, the oldest first.
    widths: [f64; PATIENCE],
    /// Whether the count has stood still between two limits, so that its fraction means nothing.
    /// Aims then move by half a part at least, without which it takes 4% more probes.
    flat: bool,
    /// The first ceiling: the cost of all items.
    top: Option<f64>,
}

impl Secant {
    pub(super) fn new(k: usize, guess: f64) -> Self {
        let (target, widths) = (k as f64 + 0.5, [f64::INFINITY; PATIENCE]);
        Self {
            target,
            guess,
            slope: 1.0,
            last: None,
            sides: [None; 2],
            streak: 0,
            widths,
            flat: false,
            top: None,
        }
    }

    /// Forgets the readings, but starts where they point and keeps their slope.
    pub(super) fn restart(self, k: usize) -> Self {
        let guess = self.last.map_or(self.guess, |last| {
            last.limit * self.distance(last, self.slope).exp()
        });
        Self {
            slope: self.slope,
            ..Self::new(k, guess)
        }
    }

    pub(super) fn record(&mut self, limit: f64, parts: f64) {
        let (reading, side) = (Reading { limit, parts }, usize::from(parts < self.target));
        let same_side = self
            .last
            .is_some_and(|last| usize::from(last.parts < self.target) == side);
        self.streak = if same_side { self.streak + 1 } else { 0 };
        if let Some(last) = self.last
            && (parts - last.parts).abs() > SLOPE_PARTS
            && limit > 0.0
            && reading.slope(last).is_finite()
        {
            self.slope = reading.slope(last);
        }
        self.flat |= self.sides[1 - side].is_some()
            && self.sides[side].is_some_and(|old| old.parts == parts);
        (self.last, self.sides[side]) = (Some(reading), Some(reading));
    }

    /// A limit between `floor` and `ceiling`, or `None` to try the floor itself.
    pub(super) fn next(&mut self, floor: f64, ceiling: f64) -> Option<f64> {
        let ceiling = ceiling.min(f64::MAX);
        let inside = |limit: &f64| floor < *limit && *limit < ceiling;
        let top = *self.top.get_or_insert(ceiling);
        // Where costs crowd, halve the orders of magnitude of the distance from the top.
        let (far, near) = (top - floor, top - ceiling + top * f64::EPSILON);
        if far < top * CROWDED && near < far * CROWDED {
            return Some(top - far.sqrt() * near.sqrt()).filter(inside);
        }
        let (middle, width) = match floor {
            // There is no end to the orders of magnitude below, so each success doubles the stride.
            0.0 => (
                ceiling * 0.5_f64.powi(1 << (self.streak - 1).clamp(0, DEEPEST)),
                f64::INFINITY,
            ),
            ..0.0 => (floor.midpoint(ceiling), f64::INFINITY),
            _ => (floor.sqrt() * ceiling.sqrt(), ln_ratio(ceiling, floor)),
        };
        let prediction = match (self.last, self.sides) {
            (None, _) => self.guess,
            (_, [Some(low), Some(high)]) => {
                let slow = width > self.widths[0] / 2.0 || low.parts.is_infinite();
                self.widths[0] = width;
                self.widths.rotate_left(1);
                if slow {
                    middle
                } else if low.parts - self.target < self.target - high.parts {
                    self.overshoot(low, low.slope(high)).min(middle)
                } else {
                    self.overshoot(high, low.slope(high)).max(middle)
                }
            }
            (Some(last), _) => self.overshoot(last, self.slope),
        };
        if prediction <= floor && self.sides[0].is_none() {
            return None;
        }
        [prediction, middle].into_iter().find(inside)
    }

    /// The logarithmic distance from a reading's limit to the predicted optimum.
    fn distance(&self, from: Reading, slope: f64) -> f64 {
        (from.parts / self.target).ln() / slope
    }

    /// The predicted optimum, overshot by the counting noise.
    fn overshoot(&self, from: Reading, slope: f64) -> f64 {
        let gap = (from.parts - self.target).abs();
        let noise = gap.max(1.0).sqrt().recip().min(MOST_NOISE);
        let mut stretch = 1.0 + noise * GROWTH.powi(self.streak);
        if self.flat {
            stretch *= (0.5 / gap).max(1.0);
        }
        from.limit * (self.distance(from, slope) * stretch).exp()
    }
}
