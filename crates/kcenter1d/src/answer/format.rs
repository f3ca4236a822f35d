//! The number of the form in which answers are stored. They must open in every later release, so anything but a new
//! key with a default needs a new number and a migration.

const NUMBER: u32 = 1;

/// It is stored as the number, and no other is read.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "u32", try_from = "u32"))]
pub(crate) struct Format;

impl From<Format> for u32 {
    fn from(_: Format) -> Self {
        NUMBER
    }
}

impl TryFrom<u32> for Format {
    type Error = String;

    fn try_from(format: u32) -> Result<Self, String> {
        let why =
            || format!("the answer has format {format}, but this release reads format {NUMBER}");
        (format == NUMBER).then_some(Self).ok_or_else(why)
    }
}
