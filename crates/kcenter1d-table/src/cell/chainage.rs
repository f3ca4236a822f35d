//! A distance along a road, as surveyors write it: `299+465`, `K12+300` or `STA 12+25.5`.

use crate::scale::{Chainage, Decimal, FINEST};

/// One point of chainage.
pub(crate) struct Station {
    /// Its digits without the plus.
    pub(crate) value: Decimal,
    pub(crate) form: Chainage,
}

impl Station {
    /// Reads a trimmed cell.
    pub(crate) fn read(text: &str) -> Option<Self> {
        /// As long as `Chainage `.
        const LONGEST_PREFIX: usize = 9;
        /// With three more digits, this is still exact as an `f64`.
        const MOST_POSTS: usize = 12;
        let (posts, rest) = text.split_once('+')?;
        let signed = posts.trim_start_matches(|c: char| c.is_alphabetic() || ". :".contains(c));
        let prefix = &posts[..posts.len() - signed.len()];
        let (signed, rest) = (signed.trim_end(), rest.trim_start());
        let posts = signed.strip_prefix('-').unwrap_or(signed);
        let (whole, fraction) = rest.split_once(['.', ',']).unwrap_or((rest, "0"));
        let has_digits = |text: &str, counts: std::ops::RangeInclusive<usize>| {
            counts.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
        };
        let fits = (prefix.is_empty() || prefix.starts_with(char::is_alphabetic))
            && prefix.len() <= LONGEST_PREFIX
            && has_digits(posts, 1..=MOST_POSTS)
            && has_digits(whole, 2..=3)
            && has_digits(fraction, 1..=FINEST as usize);
        Some(Self {
            value: fits
                .then(|| Decimal::parse(format!("{signed}{whole}.{fraction}").as_bytes()))??,
            form: Chainage {
                prefix: prefix.into(),
                before: posts.len(),
                after: whole.len(),
            },
        })
    }
}
