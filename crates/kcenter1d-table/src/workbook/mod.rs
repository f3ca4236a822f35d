//! A sheet of a workbook as text, so that all that holds for a table of text holds for it too.

mod grid;
mod size;

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, bail, ensure};
use calamine::{Data, Ods, Reader, SheetType, Xls, XlsError, XlsOptions, Xlsx};

use crate::wording::{listed, printable};
use grid::{Address, Grid};
pub(crate) use size::Archive;

/// The first bytes of an xls file, and of any workbook that has a password.
pub(crate) const OFFICE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

#[derive(Clone, Copy, PartialEq)]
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
        let is_ods = has("content.xml") && has("mimetype");
        let is_xlsx = has("xl/workbook.xml") || has("[Content_Types].xml");
        Ok((is_xlsx.then_some(Self::Xlsx)).or(is_ods.then_some(Self::Ods)))
    }
}

pub(crate) struct Sheet {
    pub(crate) name: String,
    /// One line for each row, with tabs between the cells.
    pub(crate) text: Vec<u8>,
    pub(crate) note: Option<String>,
}

/// The sheet that is `wanted` by name or number, or else the only one that has cells.
pub(crate) fn sheet(bytes: &[u8], format: Format, wanted: Option<&str>) -> Result<Sheet> {
    let read = || {
        let mut book = Book::open(bytes, format).context("the spreadsheet cannot be read")?;
        let (name, note) = book.choose(wanted)?;
        let mut grid = Grid::default();
        let filled = book.visit(&name, &mut |address, cell| {
            grid.add(address, cell).map(|()| true)
        });
        let text = filled.and_then(|()| grid.into_text());
        let text = text.with_context(|| format!("sheet `{}` cannot be read", printable(&name)))?;
        Ok(Sheet { name, text, note })
    };
    let outcome = catch_unwind(AssertUnwindSafe(read));
    outcome.unwrap_or_else(|_| Err(anyhow!("the workbook is damaged, and cannot be read")))
}

enum Book<'a> {
    /// With whether it asks for its formulas to be worked out when it is opened.
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>, bool),
    Xls(Box<Xls<Cursor<&'a [u8]>>>),
    Ods(Box<Ods<Cursor<&'a [u8]>>>),
}

/// Takes a cell with its address, and returns whether to go on. An empty one is a
/// formula whose value is not stored.
type Visitor<'v> = &'v mut dyn FnMut(Address, &Data) -> Result<bool>;

impl<'a> Book<'a> {
    fn open(bytes: &'a [u8], format: Format) -> Result<Self> {
        if format != Format::Xls {
            size::check(bytes, format == Format::Ods)?;
        }
        let bytes = Cursor::new(bytes);
        Ok(match format {
            Format::Xlsx => Self::Xlsx(
                Xlsx::new(bytes.clone()).map_err(flat)?.into(),
                is_stale(bytes),
            ),
            Format::Ods => Self::Ods(Ods::new(bytes).map_err(flat)?.into()),
            Format::Xls => {
                let mut options = XlsOptions::default();
                options.max_cells = size::most_cells();
                Self::Xls(match Xls::new_with_options(bytes, options) {
                    Err(XlsError::CellLimitExceeded { max, .. }) => bail!(size::too_wide(max)),
                    Err(error) => bail!("it is no xls file, or it has a password: {error}"),
                    Ok(book) => book.into(),
                })
            }
        })
    }

    fn sheets(&self) -> &[calamine::Sheet] {
        match self {
            Self::Xlsx(book, _) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        }
    }

    /// The name of the sheet to read, and a note if another may be meant.
    fn choose(&mut self, wanted: Option<&str>) -> Result<(String, Option<String>)> {
        let sheets = self.sheets().to_vec();
        let list = |indices: Vec<usize>| {
            let shown = |at: usize| format!("{} ({})", at + 1, printable(&sheets[at].name));
            listed(indices.into_iter().map(shown), 20, ", ")
        };
        let Some(wanted) = wanted else {
            let mut filled = Vec::new();
            for at in (0..sheets.len()).filter(|&at| sheets[at].typ == SheetType::WorkSheet) {
                self.visit(&sheets[at].name, &mut |_, _| {
                    filled.push(at);
                    Ok(false)
                })?;
            }
            return match filled[..] {
                [] => bail!("no sheet of the workbook has any cells"),
                [at] => Ok((sheets[at].name.clone(), None)),
                _ => bail!(
                    "several sheets have cells: {}; choose one with --sheet, which is for FILE alone",
                    list(filled)
                ),
            };
        };
        let find = |key: fn(&str) -> String| {
            sheets
                .iter()
                .position(|sheet| key(&sheet.name) == key(wanted))
        };
        let named = find(str::to_owned).or_else(|| find(|name| name.trim().to_lowercase()));
        let numbered = (wanted.parse::<usize>().ok()).and_then(|number| number.checked_sub(1));
        let Some(at) = numbered.filter(|&at| at < sheets.len()).or(named) else {
            let all = list((0..sheets.len()).collect());
            bail!(
                "there is no sheet `{}`; the workbook has {all}",
                printable(wanted)
            );
        };
        let note = named.filter(|&other| other != at).map(|other| {
            format!(
                "--sheet is taken for a number, and not for the name of sheet {}",
                other + 1
            )
        });
        Ok((sheets[at].name.clone(), note))
    }

    fn visit(&mut self, name: &str, visit: Visitor) -> Result<()> {
        let (values, formulas) = match self {
            // Cell by cell, since the rectangle around them may be vast.
            Self::Xlsx(book, is_stale) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(flat)?;
                while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(flat)? {
                    let value = match Data::from(cell.value) {
                        // Programs that write formulas without working them out store a zero.
                        Data::Float(0.0) if *is_stale && cell.formula.is_some() => Data::Empty,
                        value => value,
                    };
                    if (value != Data::Empty || cell.formula.is_some()) && !visit(cell.pos, &value)?
                    {
                        break;
                    }
                }
                return Ok(());
            }
            Self::Xls(book) => (
                book.worksheet_range(name).map_err(flat)?,
                book.worksheet_formula(name).map_err(flat)?,
            ),
            Self::Ods(book) => (
                book.worksheet_range(name).map_err(flat)?,
                book.worksheet_formula(name).map_err(flat)?,
            ),
        };
        let address = |start: Option<Address>, row: usize, column: usize| {
            let (top, left) = start.unwrap_or_default();
            (top + row as u32, left + column as u32)
        };
        let stored = (values.used_cells())
            .map(|(row, column, value)| (address(values.start(), row, column), value));
        // Programs that write xls without working out formulas store an empty text.
        let is_xls = matches!(self, Self::Xls(_));
        let is_unknown = |&address: &Address| match values.get_value(address) {
            None | Some(Data::Empty) => true,
            Some(value) => is_xls && *value == *"",
        };
        let unknown =
            (formulas.used_cells()).map(|(row, column, _)| address(formulas.start(), row, column));
        for (address, value) in stored.chain(
            unknown
                .filter(is_unknown)
                .map(|address| (address, &Data::Empty)),
        ) {
            if !visit(address, value)? {
                break;
            }
        }
        Ok(())
    }
}

fn is_stale(xlsx: Cursor<&[u8]>) -> bool {
    let read = || {
        anyhow::Ok(std::io::read_to_string(
            Archive::new(xlsx)?.by_name("xl/workbook.xml")?,
        )?)
    };
    read().is_ok_and(|xml| xml.contains("fullCalcOnLoad=\"1\""))
}

/// The library's errors repeat their causes.
fn flat(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{error}")
}
