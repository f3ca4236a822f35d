//! What one cell says: a number in some notation, a missing value, or text.

use kcenter1d::Number;
use serde::{Deserialize, Serialize};

use super::text::{decode, trim};

/// From here on, an `f64` no longer holds every whole number.
pub(super) const WHOLE_LIMIT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// How programs and people write that there is no value.
const MISSING: [&str; 19] = [
    "", "-", "--", "–", "—", ".", "?", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "#n/a",
    "#div/0!", "#value!", "#ref!", "#num!",
];

/// Marks that can only stand between thousands.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// A decimal mark. The other one may then stand between thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

impl Mark {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }
}

/// What a number shows of its file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Clue {
    /// It reads the same either way.
    None,
    /// It is a number only with this decimal mark.
    Shows(Mark),
    /// Like `1,234`, it was read with this as the decimal mark, and is otherwise 1000 times that.
    Unsure(Mark),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    Number(Number, Clue),
    /// A whole number beyond 64 bits, as the nearest `f64`.
    Rounded(f64, Clue),
    /// Infinity, or a number too large for `f64`.
    Infinite,
    Missing,
    Text,
}

impl Cell {
    pub(super) fn read(bytes: &[u8]) -> Self {
        if let Some(value) = plain(bytes) {
            return Self::Number(value.into(), clue(bytes, Mark::Point));
        }
        let text = decode(bytes);
        let text = trim(&text);
        if MISSING.iter().any(|word| word.eq_ignore_ascii_case(text)) {
            return Self::Missing;
        }
        let text: String = text.chars().map(narrow).collect();
        let unsure_comma = clue(text.as_bytes(), Mark::Comma) == Clue::Unsure(Mark::Comma);
        let marks = if unsure_comma {
            &[Mark::Comma][..]
        } else {
            &[Mark::Point, Mark::Comma]
        };
        let read = |&mark| Self::number(&ungroup(&text, mark)?, clue(text.as_bytes(), mark));
        marks.iter().find_map(read).unwrap_or(Self::Text)
    }

    /// Reads digits with a decimal point and no groups.
    fn number(text: &str, clue: Clue) -> Option<Self> {
        let value: f64 = text.parse().ok().filter(|value: &f64| !value.is_nan())?;
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let is_whole = fraction.bytes().all(|digit| digit == b'0') && !whole.contains(['e', 'E']);
        Some(if value.is_infinite() {
            Self::Infinite
        } else if value.abs() < WHOLE_LIMIT || !is_whole {
            Self::Number(value.into(), clue)
        } else if let Ok(value) = whole.parse::<u64>() {
            Self::Number(value.into(), clue)
        } else if let Ok(value) = whole.parse::<i64>() {
            Self::Number(value.into(), clue)
        } else {
            Self::Rounded(value, clue)
        })
    }

    /// The clue of a number; `None` for other cells.
    pub(super) fn clue(self) -> Option<Clue> {
        match self {
            Self::Number(_, clue) | Self::Rounded(_, clue) => Some(clue),
            Self::Infinite => Some(Clue::None),
            Self::Missing | Self::Text => None,
        }
    }

    pub(super) fn is_number(self) -> bool {
        self.clue().is_some()
    }
}

/// The value of a cell as programs write it, unless it might be a whole number that `f64` rounds.
#[inline]
pub(super) fn plain(bytes: &[u8]) -> Option<f64> {
    let value: f64 = fast_float2::parse(bytes.trim_ascii()).ok()?;
    (value.abs() < WHOLE_LIMIT).then_some(value + 0.0)
}

/// The ASCII form of a typographic minus, or of a full-width digit or sign.
fn narrow(c: char) -> char {
    match c {
        '−' => '-',
        '＋'..='９' => char::from(b'+' + (c as u32 - '＋' as u32) as u8),
        _ => c,
    }
}

/// The clue of `text`, which is a number with the decimal mark `mark`.
fn clue(text: &[u8], mark: Mark) -> Clue {
    let text = text.trim_ascii();
    let digits = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_digit);
    let unsigned = text
        .strip_prefix(b"-")
        .or(text.strip_prefix(b"+"))
        .unwrap_or(text);
    let Some(at) = unsigned.iter().position(|byte| matches!(byte, b'.' | b',')) else {
        return Clue::None;
    };
    let (before, after) = (&unsigned[..at], &unsigned[at + 1..]);
    let could_group = matches!(before, [b'1'..=b'9', ..]) && before.len() <= 3 && after.len() == 3;
    if could_group && digits(before) && digits(after) {
        Clue::Unsure(if unsigned[at] == b'.' {
            Mark::Point
        } else {
            Mark::Comma
        })
    } else {
        Clue::Shows(mark)
    }
}

/// `text` with a decimal point and without marks between thousands, if those stand where they may.
fn ungroup(text: &str, mark: Mark) -> Option<String> {
    let (decimal, other) = match mark {
        Mark::Point => ('.', ','),
        Mark::Comma => (',', '.'),
    };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let sign = &text[..text.len() - unsigned.len()];
    let (whole, fraction) = match unsigned.split_once(decimal) {
        Some((_, "")) if mark == Mark::Comma => return None,
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (unsigned, None),
    };
    let mut plain = sign.to_owned();
    if let Some(between) = whole
        .chars()
        .find(|c| *c == other || GROUP_MARKS.contains(c))
    {
        for (index, group) in whole.split(between).enumerate() {
            let leads = matches!(group.as_bytes(), [b'1'..=b'9', ..]) && group.len() <= 3;
            let fits = if index == 0 { leads } else { group.len() == 3 };
            if !fits || !group.bytes().all(|byte| byte.is_ascii_digit()) {
                return None;
            }
            plain += group;
        }
    } else {
        plain += whole;
    }
    plain.extend(fraction.into_iter().flat_map(|digits| [".", digits]));
    Some(plain)
}
