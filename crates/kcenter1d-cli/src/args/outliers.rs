//! The argument of `--outliers`.

use kcenter1d_table::scale::Decimal;

use std::str::FromStr;

#[derive(Clone, Copy)]
pub(crate) enum Outliers {
    Count(u64),
    Percent(Decimal),
}

impl Outliers {
    /// So many decimals keep the product with any number of points within 128 bits.
    const MOST_DECIMALS: u32 = 17;

    /// How many of so many `points` that is.
    pub(crate) fn among(self, points: u64) -> u64 {
        match self {
            Self::Count(count) => count,
            Self::Percent(share) => {
                (share.digits * i128::from(points) / 10_i128.pow(share.decimals + 2)) as u64
            }
        }
    }

    /// "1%", if it is a share.
    pub(crate) fn share(self) -> Option<String> {
        match self {
            Self::Count(_) => None,
            Self::Percent(share) => Some(format!("{share}%")),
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
