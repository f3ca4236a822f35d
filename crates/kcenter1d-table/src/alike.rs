//! Groups whose names are spelt nearly alike. Only the user can tell whether they are one.

use std::collections::HashSet;
use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use unicode_normalization::UnicodeNormalization;

use crate::wording::printable;

/// A note on the first two such groups, from the texts of each.
pub(crate) fn note(groups: &[Vec<String>]) -> Option<String> {
    let mut seen = HashSet::with_capacity_and_hasher(groups.len(), RandomState::default());
    let (mut own, mut other) = (String::new(), String::new());
    let pair = groups.iter().enumerate().find_map(|(nth, later)| {
        let own = plain(later, &mut own);
        (!seen.insert(seen.hasher().hash_one(own))).then_some(())?;
        let is_alike = |earlier: &&Vec<String>| plain(earlier, &mut other) == own;
        Some([groups[..nth].iter().find(is_alike)?, later])
    })?;
    let [first, second] = pair.map(|texts| printable(&texts.join(" / ")));
    Some(format!(
        "`{first}` and `{second}` are taken for two groups, though they differ only in case, \
         spaces, a final point or how their letters are stored"
    ))
}

fn plain<'a>(texts: &[String], plain: &'a mut String) -> &'a str {
    plain.clear();
    let is_seen = |letter: &char| !letter.is_whitespace();
    for text in texts.iter().map(|text| text.trim_end_matches('.')) {
        if text.is_ascii() {
            plain.extend(
                text.chars()
                    .filter(is_seen)
                    .map(|letter| letter.to_ascii_lowercase()),
            );
        } else {
            plain.extend(text.nfkc().filter(is_seen).flat_map(char::to_lowercase));
        }
        plain.push(' ');
    }
    plain
}
