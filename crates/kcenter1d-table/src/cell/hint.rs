//! What to tell the user of a cell with digits that is no value.

use super::scanner::MONTHS;

const CHAINAGE: &str =
    "; if it is chainage, write it as 10+240, with two or three digits after the plus";
const RANGE: &str =
    "; if it is a range, put its start, its end or its middle in a column of its own";
const ANGLE: &str = "; if it is in degrees and minutes, write decimal degrees, such as -47.606";
const DATE: &str = "; if it is a date, give its form with --date-format, such as '%Y%m%d:%H%M'";

/// The end of a message, if the cell looks like something that a flag or a simple change can mend.
pub(crate) fn hint(cell: &str) -> Option<&'static str> {
    let runs = |is_part: fn(&char) -> bool| cell.split(move |c| !is_part(&c));
    let numbers = Vec::from_iter(runs(char::is_ascii_digit).filter(|run| !run.is_empty()));
    let has_degrees = cell.contains(['°', 'º', '˚']) || cell.ends_with(['N', 'S', 'E', 'W']);
    if numbers.is_empty() {
        return None;
    } else if has_degrees && numbers.len() > 1 {
        return Some(ANGLE);
    } else if cell.contains('+') && numbers.len() <= 4 && !cell.contains([':', '-', '/']) {
        return Some(CHAINAGE);
    } else if is_range(cell) == Some(true) {
        return Some(RANGE);
    }
    let mut words = runs(|c| c.is_alphabetic()).filter(|word| word.chars().count() > 2);
    let is_month =
        |word: &str| (MONTHS.split(' ')).any(|own| own.starts_with(&word.to_lowercase()));
    let is_year =
        |run: &&str| matches!(run.len(), 4 | 6 | 8 | 10..=14) && ("18".."21").contains(run);
    let is_plain = (cell.chars()).all(|c| "0123456789-/.:_ hHT年月日時分".contains(c));
    let is_short = numbers.len() > 1 && is_plain && numbers.iter().all(|run| run.len() < 3);
    (is_short || words.any(is_month) || numbers.iter().any(is_year)).then_some(DATE)
}

/// Whether it is like `10-20 m` or `chr3:1000-1100`. The parts of dates have leading zeros.
fn is_range(cell: &str) -> Option<bool> {
    let cell = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
    let is_name = |text: &str| !text.contains(['-', '/', ' ']);
    let named = cell.split_once(':').filter(|parts| is_name(parts.0));
    let (from, to) = named.map_or(cell, |parts| parts.1).split_once(['-', '–'])?;
    let number = |text: &str| text.trim().replace(',', "").parse::<f64>().ok();
    Some((from == "0" || !from.starts_with('0')) && number(from)? < number(to)?)
}
