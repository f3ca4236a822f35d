//! Reads the sample tables.

use std::error::Error;
use std::str::FromStr;

/// The column with this `name` of a file in `docs/data`.
pub(crate) fn column<T: FromStr<Err: Error + 'static>>(
    file: &str,
    name: &str,
) -> Result<Vec<T>, Box<dyn Error>> {
    let mut reader = csv::Reader::from_path(format!(
        "{}/../../docs/data/{file}",
        env!("CARGO_MANIFEST_DIR")
    ))?;
    let index = reader
        .headers()?
        .iter()
        .position(|header| header == name)
        .ok_or("no such column")?;
    reader
        .records()
        .map(|record| Ok(record?[index].parse()?))
        .collect()
}
