//! A bare number, with either decimal mark and any marks between its thousands.

use std::borrow::Cow;

use geom::Number;
use smallvec::SmallVec;

use super::trim;
use crate::options::Mark;
use crate::scale::whole_number;

/// From here on, an `f64` no longer holds every whole number.
pub(crate) const WHOLE_LIMIT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// Marks that can only stand between thousands.
pub(super) const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a number shows of its file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Clue {
    /// It reads the same either way.
    None,
    /// It is a number only with this decimal mark.
    Shows(Mark),
    /// Like `1,234`, it was read with this as the decimal mark, and is otherwise 1000 times that.
    Unsure(Mark),
}

/// A number as a program would write it.
type Digits = SmallVec<[u8; 32]>;

/// A number, which may be infinite.
pub(crate) struct Figure {
    pub(crate) number: Number,
    pub(crate) clue: Clue,
    /// Whether it is a whole number beyond 64 bits, and so only the nearest `f64`.
    pub(crate) is_rounded: bool,
    pub(crate) digits: Digits,
}

impl Figure {
    pub(crate) fn read(cell: &str) -> Option<Self> {
        match cell.as_bytes() {
            bytes if plain(bytes).is_some() => {
                Self::parse(bytes.trim_ascii().into(), clue(bytes, Mark::Point))
            }
            // Of all words, only `inf` and `infinity` are numbers.
            [b'A'..=b'H' | b'J'..=b'Z' | b'a'..=b'h' | b'j'..=b'z', ..] => None,
            _ => Self::scaled(&narrowed(trim(cell)), 0),
        }
    }

    /// The same in a column whose decimal mark may be `known`. A cell that fits it has no clue.
    #[inline]
    pub(crate) fn read_with(cell: &str, known: Option<Mark>) -> Option<Self> {
        let bytes = cell.as_bytes();
        let fitting = match known {
            Some(mark) => ungroup(bytes.trim_ascii(), mark),
            None => bytes.iter().all(u8::is_ascii_digit).then(|| bytes.into()),
        };
        (fitting.and_then(|digits| Self::parse(digits, Clue::None))).or_else(|| Self::read(cell))
    }

    /// The number in `text`, times ten to the `power`.
    pub(super) fn scaled(text: &str, power: u8) -> Option<Self> {
        let text = text.as_bytes();
        let marks = if clue(text, Mark::Comma) == Clue::Unsure(Mark::Comma) {
            &[Mark::Comma][..]
        } else {
            &[Mark::Point, Mark::Comma]
        };
        marks.iter().find_map(|&mark| {
            let mut digits = ungroup(text, mark)?;
            if power > 0 {
                digits.extend_from_slice(&[b'e', b'0' + power / 10, b'0' + power % 10]);
            }
            Self::parse(digits, clue(text, mark))
        })
    }

    #[inline]
    fn parse(digits: Digits, clue: Clue) -> Option<Self> {
        let value = (fast_float2::parse(&digits).ok()).filter(|value: &f64| !value.is_nan())?;
        let exact = if value.abs() < WHOLE_LIMIT {
            Some(value.into())
        } else {
            large(str::from_utf8(&digits).ok()?, value)
        };
        Some(Self {
            number: exact.unwrap_or(value.into()),
            clue,
            is_rounded: exact.is_none(),
            digits,
        })
    }
}

/// A whole number exactly, unless it is beyond 64 bits, and any other as its nearest `value`.
fn large(text: &str, value: f64) -> Option<Number> {
    if let Ok(whole) = text.parse::<i64>() {
        return Some(whole.into());
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if fraction.bytes().all(|digit| digit == b'0') && !whole.contains(['e', 'E']) {
        whole.parse().ok().and_then(whole_number)
    } else {
        Some(value.into())
    }
}

/// The value of a cell as programs write it, unless it might be a whole number that `f64` rounds.
#[inline]
pub(crate) fn plain(bytes: &[u8]) -> Option<f64> {
    let value: f64 = fast_float2::parse(bytes.trim_ascii()).ok()?;
    (value.abs() < WHOLE_LIMIT).then_some(value + 0.0)
}

/// The same where the decimal mark is known, and the other may stand between thousands.
pub(crate) fn grouped(bytes: &[u8], decimal: Mark) -> Option<f64> {
    let bytes = bytes.trim_ascii();
    in_threes(bytes, decimal).or_else(|| plain(&ungroup(bytes, decimal)?))
}

/// The same for a short number whose marks are ASCII, in a third of the time.
#[inline(always)]
fn in_threes(text: &[u8], decimal: Mark) -> Option<f64> {
    let (point, other) = decimal.bytes();
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let (&first, rest) = unsigned.split_first()?;
    let mut value = u64::from(first.wrapping_sub(b'0'));
    (text.len() <= f64::DIGITS as usize && (1..10).contains(&value)).then_some(())?;
    let mut add = |digits: &[u8]| {
        digits.iter().try_for_each(|digit| {
            value = 10 * value + u64::from(digit & 15);
            digit.is_ascii_digit().then_some(())
        })
    };
    let (lead, mut rest) = rest.split_at(rest.iter().take(3).position(|byte| *byte < b'0')?);
    let between = Some(rest[0]).filter(|&mark| mark == other || mark == b' ' || mark == b'\'')?;
    add(lead)?;
    while let Some(([_, group @ ..], after)) =
        rest.split_first_chunk::<4>().filter(|_| rest[0] == between)
    {
        add(group)?;
        rest = after;
    }
    let decimals = match rest {
        [] => rest,
        [mark, decimals @ ..] if *mark == point && !decimals.is_empty() => decimals,
        _ => return None,
    };
    add(decimals)?;
    // Both are exact, so their quotient is the nearest float.
    let size = value as i64 as f64 / decimals.iter().fold(1.0, |power, _| power * 10.0);
    Some(if text[0] == b'-' { -size } else { size })
}

/// The mark of a cell like `1,234`, and its value if that is the decimal one.
#[inline]
pub(crate) fn unsure(bytes: &[u8]) -> Option<(Mark, f64)> {
    let (mark, other) = match bytes {
        [.., b',', _, _, _] => (Mark::Comma, Mark::Point),
        [.., b'.', _, _, _] => (Mark::Point, Mark::Comma),
        _ => return None,
    };
    let whole = in_threes(bytes, other).filter(|_| bytes.len() <= 8)?;
    Some((mark, whole / 1000.0))
}

/// `text` with the ASCII form of a typographic minus, and of full-width digits and signs.
pub(super) fn narrowed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let narrow = |c| match c {
        '−' => '-',
        '＋'..='９' => char::from(b'+' + (c as u32 - '＋' as u32) as u8),
        _ => c,
    };
    text.chars().map(narrow).collect()
}

/// The clue of `text`, which is a number with the decimal mark `mark`.
fn clue(text: &[u8], mark: Mark) -> Clue {
    let text = text.trim_ascii();
    let digits = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_digit);
    let unsigned = &text[usize::from(matches!(text, [b'-' | b'+', ..]))..];
    let Some(at) = unsigned.iter().position(|byte| matches!(byte, b'.' | b',')) else {
        return Clue::None;
    };
    let (before, after) = (&unsigned[..at], &unsigned[at + 1..]);
    let could_group = matches!(before, [b'1'..=b'9', ..]) && before.len() <= 3 && after.len() == 3;
    if could_group && digits(before) && digits(after) {
        let is_point = unsigned[at] == b'.';
        Clue::Unsure(if is_point { Mark::Point } else { Mark::Comma })
    } else {
        Clue::Shows(mark)
    }
}

/// `text` with a decimal point and without marks between thousands, if those stand where they may.
#[inline]
fn ungroup(text: &[u8], mark: Mark) -> Option<Digits> {
    let (decimal, other) = mark.bytes();
    let sign = usize::from(matches!(text, [b'-' | b'+', ..]));
    let first_digits = text[sign..].iter().take_while(|byte| byte.is_ascii_digit());
    let lead = sign + first_digits.count();
    let rest = &text[lead..];
    let between = match rest {
        [byte, ..] if *byte == other || b" '".contains(byte) => &rest[..1],
        [0x80..=0xff, ..] => {
            let first = rest.utf8_chunks().next()?.valid().chars().next();
            &rest[..first.filter(|c| GROUP_MARKS.contains(c))?.len_utf8()]
        }
        _ => &[],
    };
    // The digits move down within a copy of the whole, as few bytes are not worth a call each.
    let (mut copy, mut rest, mut length) = (Digits::from_slice(text), rest, lead);
    let digits = &mut copy[..];
    if let [first, more @ ..] = between {
        matches!(text[sign..lead], [b'1'..=b'9', ..] if lead - sign <= 3).then_some(())?;
        while rest.first() == Some(first) && (more.is_empty() || rest.starts_with(between)) {
            let (group, after) = rest[between.len()..].split_first_chunk::<3>()?;
            group.iter().all(u8::is_ascii_digit).then_some(())?;
            digits[length..length + 3].copy_from_slice(group);
            (rest, length) = (after, length + 3);
        }
        (rest.first().is_none_or(|&byte| byte == decimal)).then_some(())?;
        if !rest.is_empty() {
            digits[length..][..rest.len()].copy_from_slice(rest);
        }
    }
    match rest {
        [b','] => return None,
        [first, ..] if *first == decimal => digits[length] = b'.',
        _ => {}
    }
    copy.truncate(length + rest.len());
    Some(copy)
}

/// Turns 1.234 into 1234. The result has at most six digits, so rounding recovers it exactly.
pub(crate) fn thousands(decimal: f64) -> f64 {
    (decimal * 1000.0).round()
}
