//! Numbers and messages, as people read them.

use geom::{Number, Scalar};

/// Text from a file, made short and safe to print.
pub fn printable(text: &str) -> String {
    shortened(text, 40, 0)
}

/// The first `head` and last `tail` characters, without any that would steer a terminal.
pub fn shortened(text: &str, head: usize, tail: usize) -> String {
    if text.len() <= head && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
    let visible = |c: char| match c {
        // These break the line, or turn the direction of the text after them.
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => ' ',
        c if c.is_control() => ' ',
        c => c,
    };
    let mut rest = text.chars().map(visible);
    let mut shown: String = rest.by_ref().take(head).collect();
    let end: Vec<_> = rest.by_ref().rev().take(tail).collect();
    shown.extend(rest.next().map(|_| '…'));
    shown.extend(end.iter().rev());
    shown
}

/// The places that a text takes in a column.
pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.chars().count()
    }
}

/// Adds two spaces to a `line`, and then a `cell` of a column with so many `places`.
pub fn push_padded(line: &mut Vec<u8>, cell: &str, places: usize, is_flush_left: bool) {
    let (start, padding) = (line.len() + 2, places - width(cell));
    line.resize(start + cell.len() + padding, b' ');
    let start = start + if is_flush_left { 0 } else { padding };
    line[start..][..cell.len()].copy_from_slice(cell.as_bytes());
}

/// "1 row", "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// The first `most` of `items`, and how many more there are.
pub fn listed(items: impl ExactSizeIterator<Item = String>, most: usize, between: &str) -> String {
    let more = items.len().saturating_sub(most);
    let mut shown: Vec<_> = items.take(most).collect();
    shown.extend((more > 0).then(|| format!("and {more} more")));
    shown.join(between)
}

/// "A1 / Kent", from a group's text in each of its columns.
pub fn group_name(texts: &[String]) -> String {
    listed(texts.iter().map(|text| printable(text)), 5, " / ")
}

/// Every digit: the shortest text that reads back as `value`.
pub fn full(value: f64) -> String {
    Number::from(value).to_string()
}

/// A column of numbers with equally many decimals: enough to show `digits` digits of `detail`,
/// the least difference that matters, and no more than the values have.
pub fn aligned(values: &[Number], detail: f64, digits: i32) -> Vec<String> {
    let rounded = || values.iter().map(|value| value.to_parts().0);
    let largest = rounded().fold(0.0, |largest, value| value.abs().max(largest));
    if largest == 0.0 || detail == 0.0 {
        return values.iter().map(Number::to_string).collect();
    }
    let magnitude = |value: f64| value.min(f64::MAX).log10().floor() as i32;
    let last_place = magnitude(detail.min(largest)) + 1 - digits;
    if !(1e-4..1e20).contains(&largest) || last_place < -12 {
        let scientific = |value: f64| {
            let decimals =
                (magnitude(value.abs()).saturating_sub(last_place)).clamp(0, 16) as usize;
            let short = format!("{value:.decimals$e}").parse().ok();
            full(
                short
                    .filter(|short: &f64| short.is_finite())
                    .unwrap_or(value),
            )
        };
        return rounded().map(scientific).collect();
    }
    let most = (-last_place).max(0) as usize;
    let needed = |value: f64| {
        let decimals = |text: &str| text.split_once('.').map_or(0, |(_, rest)| rest.len());
        decimals(format!("{value:.most$}").trim_end_matches('0')).min(decimals(&value.to_string()))
    };
    let decimals = rounded().fold(0, |decimals, value| match decimals < most {
        true => decimals.max(needed(value)),
        false => most,
    });
    let fixed = |value: &Number| match value.to_parts() {
        (rounded, 0) => format!("{rounded:.decimals$}"),
        _ => value.to_string(),
    };
    values.iter().map(fixed).collect()
}

/// The size of a narrow one among `spans`: a tenth of them are narrower. Empty ones do not count.
pub fn detail(spans: impl Iterator<Item = (Number, Number)>) -> f64 {
    let mut sizes: Vec<_> = spans
        .map(|(a, b)| b.minus(a).abs())
        .filter(|&size| size > 0.0)
        .collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes.get(sizes.len() / 10).copied().unwrap_or(0.0)
}

/// One number, to about seven digits.
pub fn short(value: f64) -> String {
    aligned(&[value.into()], value.abs(), 7).remove(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_shows_the_digits_that_tell_its_values_apart() {
        let column = |values: &[f64], detail| {
            let values: Vec<Number> = values.iter().map(|&value| value.into()).collect();
            aligned(&values, detail, 4)
        };
        assert_eq!(column(&[1.0 / 3.0, 20.0], 5.0), ["0.333", "20.000"]);
        assert_eq!(column(&[1.5, 20.0], 5.0), ["1.5", "20.0"]);
        assert_eq!(
            column(&[1e9 + 0.25, 1e9 + 0.5], 0.25),
            ["1000000000.25", "1000000000.50"]
        );
        assert_eq!(column(&[1e300 / 3.0, 0.0], 1e299), ["3.333e299", "0"]);
        assert_eq!(
            column(&[f64::MAX], f64::INFINITY),
            ["1.7976931348623157e308"]
        );
        assert_eq!(short(230.05000000000018), "230.05");
        assert_eq!(short(5e-324), "5e-324");
    }
}
