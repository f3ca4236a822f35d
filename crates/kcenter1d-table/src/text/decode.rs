//! From bytes in the file's one encoding to UTF-8. Nothing else in the reader decodes.
//!
//! Without a stated encoding, ASCII passes as it is, and what follows the first other byte settles
//! whether the file is UTF-8 or windows-1252.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Bytes, Findings};
use crate::wording::printable;

/// So many bytes settle the encoding.
const WINDOW: usize = 1 << 20;

/// The encoding that the start of a file shows, or else the `stated` one.
pub(super) fn known(probe: &[u8], stated: Option<&'static Encoding>) -> Option<&'static Encoding> {
    // A table is mostly ASCII, so in UTF-16 every other byte is zero.
    let (pairs, _) = probe.as_chunks::<2>();
    let mostly = |unit: fn([u8; 2]) -> u16| {
        let ascii = pairs.iter().filter(|&&pair| matches!(unit(pair), 9..127));
        ascii.count() * 2 > pairs.len()
    };
    match Encoding::for_bom(probe) {
        // Some programs put this mark before text of any code page.
        Some((marked, _)) if marked == UTF_8 => stated.filter(|&stated| stated == UTF_8),
        Some((marked, _)) => Some(marked),
        None => stated
            .or_else(|| mostly(u16::from_le_bytes).then_some(UTF_16LE))
            .or_else(|| mostly(u16::from_be_bytes).then_some(UTF_16BE)),
    }
}

/// The text of `source`, which is past any byte-order mark.
pub(super) fn decoded<'a>(
    source: Bytes<'a>,
    known: Option<&'static Encoding>,
    findings: Findings,
) -> impl Read + 'a {
    findings.with(|found| found.is_guessed = known.is_none());
    let decoded = Decoded {
        source: Box::new(BufReader::with_capacity(1 << 16, source)),
        decoder: known.map(Encoding::new_decoder_without_bom_handling),
        is_over: false,
        findings,
    };
    // A decoder needs room for a whole letter. Larger reads pass this by.
    BufReader::with_capacity(16, decoded)
}

struct Decoded<'a> {
    source: Box<dyn BufRead + Send + 'a>,
    /// `None` while all is ASCII.
    decoder: Option<Decoder>,
    is_over: bool,
    findings: Findings,
}

impl Decoded<'_> {
    /// Chooses the decoder, and puts back the `bytes` that called for it.
    fn settle(&mut self, mut bytes: Vec<u8>) -> io::Result<()> {
        let start = Encoding::ascii_valid_up_to(&bytes);
        let more = (start + WINDOW).saturating_sub(bytes.len());
        (self.source.by_ref().take(more as u64)).read_to_end(&mut bytes)?;
        let [unicode, other] = votes(&bytes[start..bytes.len().min(start + WINDOW)]);
        let is_legacy = unicode < other;
        let encoding = if is_legacy { WINDOWS_1252 } else { UTF_8 };
        (self.findings).with(|found| (found.is_guessed, found.is_legacy) = (is_legacy, is_legacy));
        if is_legacy && unicode > 0 {
            self.findings.add(MIXED);
        }
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
        let rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
        self.source = Box::new(Cursor::new(bytes).chain(rest));
        Ok(())
    }
}

pub(super) const MIXED: &str = "the file is read as windows-1252, though some of it looks like UTF-8; \
                     if its names look wrong, pass --encoding";

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.is_over {
            let Some(decoder) = &mut self.decoder else {
                let count = self.source.read(buffer)?;
                if buffer[..count].is_ascii() {
                    return Ok(count);
                }
                self.settle(buffer[..count].to_vec())?;
                continue;
            };
            let bytes = self.source.fill_buf()?;
            self.is_over = bytes.is_empty();
            let (_, taken, count, has_lost) = decoder.decode_to_utf8(bytes, buffer, self.is_over);
            self.source.consume(taken);
            if has_lost && self.findings.with(|found| found.loss.is_none()) {
                let note = loss(&buffer[..count], decoder.encoding().name());
                self.findings.with(|found| found.loss = Some(note));
            }
            if count > 0 {
                return Ok(count);
            }
        }
        Ok(0)
    }
}

/// How many runs of bytes beyond ASCII speak for UTF-8, and how many against. One letter from `Ɔ`
/// to U+07FF does neither: it is what a capital and a sign of windows-1252 make, as in `CAFÉ’S`.
fn votes(bytes: &[u8]) -> [usize; 2] {
    let mut votes = [0; 2];
    for run in bytes.split(u8::is_ascii).filter(|run| !run.is_empty()) {
        match (str::from_utf8(run), run) {
            (Ok(_), [0xc6..=0xdf, _]) => {}
            (Ok(_), _) => votes[0] += 1,
            (Err(_), _) => votes[1] += 1,
        }
    }
    votes
}

/// The note on some decoded `text` in which bytes were lost.
fn loss(text: &[u8], encoding: &str) -> String {
    let mut cells = whole_letters(text).split([',', ';', '\t', '\n', '\r', '|']);
    let cell = cells.find(|cell| cell.contains(char::REPLACEMENT_CHARACTER));
    format!(
        "`{}` has bytes that are not {encoding}; name the file's encoding with --encoding",
        printable(cell.unwrap_or_default())
    )
}

/// Decoded text, without a last letter that is cut in two.
pub(crate) fn whole_letters(text: &[u8]) -> &str {
    let valid = |_| text.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    simdutf8::basic::from_utf8(text).unwrap_or_else(valid)
}
