//! Results, as they are printed in JSON and read back by `verify`. Their numbers are in units.
//!
//! This is a stored format. Keys may be added, but a change to what one means needs a new
//! [`FORMAT`]. The files in `tests/fixtures` must always verify.

mod figures;
mod fit;
mod outcome;
mod record;
mod values;

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::source::Source;
pub(crate) use fit::Fit;
pub(crate) use outcome::Outcome;
pub(crate) use record::Record;

/// The version of all JSON output.
pub(crate) const FORMAT: u64 = 1;

/// The most memory that one value of a result takes, from its reading to its checking.
const BYTES_PER_VALUE: usize = 128;

/// A result that `verify` can check.
pub(crate) enum Stored {
    Centers(Outcome),
    Steps(Fit),
}

/// What tells the formats and the kinds of result apart.
#[derive(Deserialize)]
#[serde(expecting = "a JSON object")]
struct Envelope {
    format: u64,
    centers: Option<IgnoredAny>,
    steps: Option<IgnoredAny>,
    certificate: Option<IgnoredAny>,
}

impl Stored {
    /// Reads a result file, also as a Windows shell saves it.
    pub(crate) fn open(source: &Source) -> Result<Self> {
        const EXPECTED: &str =
            "expected what steps, solve or cover prints with --format json, named after the table";
        const DAMAGED: &str = "the result is incomplete or damaged";
        let mut bytes = Vec::new();
        source.open()?.read_to_end(&mut bytes)?;
        ensure!(
            has_room(&bytes),
            "the result is too large for the memory at hand"
        );
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        let stored = match serde_json::from_str(&text).context(EXPECTED)? {
            Envelope { format, .. } if format > FORMAT => bail!(
                "the result has format {format}, and this kcenter1d reads format {FORMAT}; use a newer one"
            ),
            Envelope {
                format: FORMAT,
                centers: Some(_),
                ..
            } => serde_json::from_str(&text)
                .map(Self::Centers)
                .context(DAMAGED),
            Envelope {
                format: FORMAT,
                steps: Some(_),
                certificate,
                ..
            } => {
                ensure!(
                    certificate.is_some(),
                    "this step fit has no certificate, as older versions wrote none; run steps again to get one"
                );
                serde_json::from_str(&text)
                    .map(Self::Steps)
                    .context(DAMAGED)
            }
            _ => bail!(EXPECTED),
        }?;
        stored.record().check_length()?;
        Ok(stored)
    }

    pub(crate) fn record(&self) -> &Record {
        match self {
            Self::Centers(outcome) => &outcome.input,
            Self::Steps(fit) => &fit.input,
        }
    }
}

/// Asks for the memory that `json` may need, where a refusal can still be put in words.
fn has_room(json: &[u8]) -> bool {
    let values = memchr::memchr_iter(b',', json).count();
    // Decoding may treble the text, and a message may quote it.
    let need = values
        .saturating_mul(BYTES_PER_VALUE)
        .max(json.len().saturating_mul(6));
    std::hint::black_box(&mut Vec::<u8>::new())
        .try_reserve_exact(need)
        .is_ok()
}
