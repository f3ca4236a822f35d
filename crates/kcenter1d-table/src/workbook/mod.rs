//! One [`Sheet`] of a workbook. That type is all that the rest of the reader knows of workbooks.
//!
//! `calamine` reads the cells. It tells nothing of hidden rows, and cannot stop once memory runs
//! out, so [`xlsx`], [`ods`] and [`xls`] each have a look of their own at the file first.

mod ods;
mod package;
mod sheet;
mod value;
mod xls;
mod xlsx;

use std::collections::HashSet;
use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, bail, ensure};
use calamine::{SheetType, SheetVisible};

use crate::wording::{listed, printable};
pub(crate) use package::Archive;
pub(crate) use sheet::Sheet;
pub(crate) use value::{Type, as_clock};

/// The first bytes of an xls file, and of any workbook that has a password.
pub(crate) const OFFICE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// So many cells of each sheet are searched for the names of columns.
const MOST_SEARCHED: usize = 20_000;

const NO_CELLS: &str = "no sheet of the workbook has any cells";

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Xlsx,
    Xls,
    Ods,
}

impl Format {
    /// That of a zip archive, if it is a workbook.
    pub(crate) fn of(archive: &Archive) -> Result<Option<Self>> {
        let has = |part: &str| {
            (archive.file_names_raw()).any(|name| name.eq_ignore_ascii_case(part.as_bytes()))
        };
        ensure!(
            !has("xl/workbook.bin"),
            "this is a binary workbook (.xlsb), which cannot be read; save it as .xlsx or CSV"
        );
        let is_xlsx = has("xl/workbook.xml") || has("[Content_Types].xml");
        Ok((is_xlsx.then_some(Self::Xlsx)).or(has("content.xml").then_some(Self::Ods)))
    }
}

/// A workbook of any format.
struct Book<'a> {
    sheets: Vec<calamine::Sheet>,
    fill: Box<Fill<'a>>,
}

/// Gives a sheet the cells and the marks of the one with an index.
type Fill<'a> = dyn FnMut(usize, &mut Sheet) -> Result<()> + 'a;

/// The sheet that is `wanted` by name or number, or else the obvious one for columns with these
/// `names`, and what the user should know of it.
pub(crate) fn read(
    bytes: &[u8],
    format: Format,
    wanted: Option<&str>,
    names: &[&str],
) -> Result<(Sheet, Vec<String>)> {
    let read = || {
        let book = match format {
            Format::Xlsx => xlsx::open(bytes),
            Format::Xls => xls::open(bytes),
            Format::Ods => ods::open(bytes),
        };
        let mut book = book.context("the spreadsheet cannot be read")?;
        distinct(book.sheets.iter().map(|sheet| &sheet.name))?;
        let (index, note) = match wanted {
            Some(wanted) => named(&book.sheets, wanted)?,
            None => obvious(&mut book, names)?,
        };
        let sheet = load(&mut book, index, usize::MAX)?;
        ensure!(wanted.is_some() || sheet.len() > 0, NO_CELLS);
        let is_hidden = book.sheets[index].visible != SheetVisible::Visible;
        let hidden = is_hidden.then(|| "this sheet is hidden".into());
        let notes = [note, hidden, sheet.note()].into_iter().flatten();
        Ok((sheet, notes.collect()))
    };
    let outcome = catch_unwind(AssertUnwindSafe(read));
    outcome.unwrap_or_else(|_| Err(anyhow!("the workbook is damaged, and cannot be read")))
}

/// Refuses sheets with the same name or place. A small file could have one read thousands of times.
fn distinct<T: Hash + Eq>(mut keys: impl Iterator<Item = T>) -> Result<()> {
    let mut seen = HashSet::new();
    let are_distinct = keys.all(|key| seen.insert(key));
    ensure!(are_distinct, "several of its sheets are one and the same");
    Ok(())
}

/// The first `most` cells of a sheet.
fn load(book: &mut Book, index: usize, most: usize) -> Result<Sheet> {
    let mut sheet = Sheet::default();
    (sheet.name, sheet.most) = (book.sheets[index].name.clone(), most);
    let loaded = (book.fill)(index, &mut sheet).and_then(|()| sheet.finish());
    loaded.with_context(|| format!("sheet `{}` cannot be read", printable(&sheet.name)))?;
    Ok(sheet)
}

/// The only sheet with cells, after those that have the `names` and then the visible ones have
/// gone first. A note says so if there are others.
fn obvious(book: &mut Book, names: &[&str]) -> Result<(usize, Option<String>)> {
    let (sheets, mut filled) = (book.sheets.clone(), Vec::new());
    for at in (0..sheets.len()).filter(|&at| sheets[at].typ == SheetType::WorkSheet) {
        if sheets.len() == 1 {
            return Ok((at, None));
        }
        let top = load(book, at, MOST_SEARCHED)?;
        let is_visible = sheets[at].visible == SheetVisible::Visible;
        filled.extend((top.len() > 0).then(|| ((top.has_columns(names), is_visible), at)));
    }
    let &(best, at) = filled.iter().max().context(NO_CELLS)?;
    let likely = Vec::from_iter(filled.iter().filter(|own| own.0 == best).map(|own| own.1));
    ensure!(
        likely.len() == 1,
        "several sheets have cells: {}; choose one with --sheet, which is for FILE alone",
        list(&sheets, likely)
    );
    let note = "the other sheets are hidden or lack the columns; --sheet chooses another";
    Ok((at, (filled.len() > 1).then(|| note.into())))
}

/// The sheet with this name or number, and a note if another may be meant.
fn named(sheets: &[calamine::Sheet], wanted: &str) -> Result<(usize, Option<String>)> {
    let find =
        |key: fn(&str) -> String| sheets.iter().position(|own| key(&own.name) == key(wanted));
    let named = find(str::to_owned).or_else(|| find(|name| name.trim().to_lowercase()));
    let numbered = (wanted.parse::<usize>().ok()).and_then(|number| number.checked_sub(1));
    let Some(at) = numbered.filter(|&at| at < sheets.len()).or(named) else {
        let (wanted, all) = (printable(wanted), list(sheets, (0..sheets.len()).collect()));
        bail!("there is no sheet `{wanted}`; the workbook has {all}");
    };
    let other = named.filter(|&other| other != at).map(|other| other + 1);
    let note =
        |other| format!("--sheet is taken for a number, and not for the name of sheet {other}");
    Ok((at, other.map(note)))
}

fn list(sheets: &[calamine::Sheet], indices: Vec<usize>) -> String {
    let shown = |at: usize| format!("{} ({})", at + 1, printable(&sheets[at].name));
    listed(indices.into_iter().map(shown), 20, ", ")
}

/// The library's errors repeat their causes.
fn flat(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{error}")
}
