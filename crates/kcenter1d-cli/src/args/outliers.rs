//! The argument of `--outliers`.

use kcenter1d_table::scale::Decimal;

use std::str::FromStr;

#[derive(Clone, Copy)]
pub(crate) enum Outliers {
    Count(usize),
    Percent(Decimal),
}

impl Outliers {
    /// So many decimals keep the product with any number of points within 128 bits.
    const MOST_DECIMALS: u32 = 17;

    /// How many of so many `points` that is.
    pub(crate) fn among(self, points: usize) -> usize {
        match self {
            Self::Count(count) => count,
            Self::Percent(share) => {
                (share.digits * points as i128 / 10_i128.pow(share.decimals + 2)) as usize
            }
        }
    }
}

impl FromStr for Outliers {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_share = |share: &Decimal| {
            share.decimals <= Self::MOST_DECIMALS
                && (0..=10_i128.pow(share.decimals + 2)).contains(&share.digits)
        };
        let outliers = match text.strip_suffix('%') {
            Some(number) => (number
                .parse::<f64>()
                .ok()
                .and_then(|_| Decimal::parse(number.as_bytes())))
            .filter(is_share)
            .map(Self::Percent),
            None => text.parse().ok().map(Self::Count),
        };
        outliers.ok_or("expected a whole number of points, or a share from 0% to 100%")
    }
}
