//! An axis that can show any finite numbers.
//!
//! Nanosecond timestamps differ only in their last digits, and other values reach the ends of
//! `f64`. Both are moved into a modest range before they are drawn, and the title says how.

use std::ops::Range;

use kcenter1d::{Number, Scalar};

use crate::wording::{full, short};

pub(super) struct Axis {
    title: String,
    scale: Scale,
    range: Range<f64>,
    most_ticks: usize,
}

enum Scale {
    /// A value is drawn at `(value - origin) / unit`.
    Linear { origin: Number, unit: f64 },
    /// A value is drawn at its logarithm, and zero at `floor`.
    Logarithmic { floor: f64 },
}

impl Axis {
    /// A linear axis that holds all `values`.
    pub(super) fn linear(title: &str, values: impl Iterator<Item = Number>) -> Self {
        let (low, high) = extremes(values).unwrap_or_default();
        let span = high.minus(low).min(f64::MAX);
        let mut title = title.to_owned();
        let mut origin = Number::default();
        if span > 0.0 && span < low.to_f64().abs() * 1e-5 {
            origin = low;
            title = if low < Number::default() {
                format!("{title} + {}", -low)
            } else {
                format!("{title} − {low}")
            };
        }
        let size = high.minus(origin).abs().max(low.minus(origin).abs());
        let mut unit = 1.0;
        if size > 0.0 && !(1e-4..1e10).contains(&size) {
            let exponent = size.log10().floor().max(-323.0);
            unit = format!("1e{exponent}").parse().expect("this is a number");
            title = format!("{title}, in units of 1e{exponent}");
        }
        Self::around(title, Scale::Linear { origin, unit }, low, high)
    }

    /// An axis for the whole numbers from 1 to `last`.
    pub(super) fn counting(title: &str, last: u64) -> Self {
        let scale = Scale::Linear {
            origin: Number::default(),
            unit: 1.0,
        };
        let axis = Self::around(
            title.to_owned(),
            scale,
            0.5.into(),
            (last as f64 + 0.5).into(),
        );
        Self {
            most_ticks: axis.most_ticks.min(last as usize + 1),
            ..axis
        }
    }

    /// An axis for values that are not negative: logarithmic if they span several powers of ten.
    pub(super) fn of_sizes(title: &str, values: impl Iterator<Item = Number> + Clone) -> Self {
        let zero = Number::default();
        match extremes(values.clone().filter(|&value| value > zero)) {
            Some((low, high)) if high.to_f64() > 200.0 * low.to_f64() => {
                let (bottom, top) = (low.to_f64().log10(), high.to_f64().log10());
                let scale = Scale::Logarithmic {
                    floor: bottom - 0.1 * (top - bottom),
                };
                if values.into_iter().any(|value| value == zero) {
                    Self::around(
                        format!("{title} (log scale, 0 at the bottom)"),
                        scale,
                        zero,
                        high,
                    )
                } else {
                    Self::around(format!("{title} (log scale)"), scale, low, high)
                }
            }
            _ => Self::linear(title, values.chain([zero])),
        }
    }

    fn around(title: String, scale: Scale, low: Number, high: Number) -> Self {
        let mut axis = Self {
            title,
            scale,
            range: 0.0..1.0,
            most_ticks: 12,
        };
        let (low, high) = (axis.at(low), axis.at(high));
        let margin = if high > low {
            (high - low) * 0.04
        } else {
            (low.abs() * 0.1).max(1.0)
        };
        axis.range = low - margin..high + margin;
        axis
    }

    /// Where a value is drawn.
    pub(super) fn at(&self, value: impl Scalar) -> f64 {
        match self.scale {
            Scale::Linear { origin, unit } => value.into().minus(origin) / unit,
            Scale::Logarithmic { floor } => value.to_f64().log10().max(floor),
        }
    }

    /// How long a difference is drawn on a linear axis.
    pub(super) fn length(&self, difference: f64) -> f64 {
        match self.scale {
            Scale::Linear { unit, .. } => difference / unit,
            Scale::Logarithmic { .. } => 0.0,
        }
    }

    pub(super) fn title(&self) -> &str {
        &self.title
    }

    pub(super) fn range(&self) -> Range<f64> {
        self.range.clone()
    }

    pub(super) fn most_ticks(&self) -> usize {
        self.most_ticks
    }

    /// The text at a tick. A logarithmic axis has it at powers of ten.
    pub(super) fn label(&self, tick: f64) -> String {
        let whole = tick.round();
        match self.scale {
            // Ticks are sums of steps, so zero may come out as a speck.
            Scale::Linear { .. } if tick.abs() < (self.range.end - self.range.start) * 1e-9 => {
                full(0.0)
            }
            Scale::Linear { .. } => compact(tick),
            Scale::Logarithmic { .. } if (tick - whole).abs() > 1e-6 => String::new(),
            Scale::Logarithmic { .. } if (-3.0..=8.0).contains(&whole) => {
                compact(10_f64.powf(whole))
            }
            Scale::Logarithmic { .. } => format!("1e{whole}"),
        }
    }
}

/// Spares the reader the counting of zeros.
fn compact(tick: f64) -> String {
    if tick.abs() >= 1e6 && tick % 1e4 == 0.0 {
        format!("{}M", short(tick / 1e6))
    } else {
        short(tick)
    }
}

fn extremes(values: impl Iterator<Item = Number>) -> Option<(Number, Number)> {
    let widen = |(low, high): (Number, Number), (value, _): (Number, Number)| {
        (
            if value < low { value } else { low },
            if value > high { value } else { high },
        )
    };
    values.map(|value| (value, value)).reduce(widen)
}
