//! Numbers and messages, as people read them.

use geom::Number;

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

/// Every digit: the shortest text that reads back as `value`.
pub fn full(value: f64) -> String {
    Number::from(value).to_string()
}

/// What a spreadsheet calls the column with this index.
pub(crate) fn letters(index: usize) -> String {
    let before = (index / 26).checked_sub(1).map_or(String::new(), letters);
    format!("{before}{}", char::from(b'A' + (index % 26) as u8))
}

/// Counts the rows of one kind, for a note.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Tally {
    count: usize,
    first_line: Option<u64>,
}

impl Tally {
    pub(crate) fn add(&mut self, line: u64) {
        self.count += 1;
        self.first_line.get_or_insert(line);
    }

    pub(crate) fn add_all(&mut self, later: Self) {
        self.count += later.count;
        self.first_line = self.first_line.or(later.first_line);
    }

    /// "left out 2 rows of totals, the first on line 7".
    pub(crate) fn note(&self, verb: &str, kind: &str) -> Option<String> {
        let (line, rows) = (self.first_line?, counted(self.count, "row"));
        let first = if self.count > 1 { "the first " } else { "" };
        Some(format!("{verb} {rows} {kind}, {first}on line {line}"))
    }
}
