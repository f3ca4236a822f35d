//! What `verify` prints. The result file itself says what was asked, so every form spells out the
//! question that has been proved.

use std::io::{self, Write};
use std::path::Path;

use kcenter1d::Exact;
use kcenter1d_table::scale::limit_in_full;
use kcenter1d_table::{Column, csv};
use serde::Serialize;
use serde_json::Value;

use super::{Report, columns, size, write_json};
use crate::args::Names;
use crate::data::{Data, List};
use crate::result::{FORMAT, Record, Stored};
use crate::source::Source;
use crate::wording::{centers_beside, counted, full, listed, printable};

/// So many of a list's entries are spelled out.
const MOST_LISTED: usize = 8;

/// A result that holds.
pub(crate) struct Verdict<'a> {
    pub(crate) stored: &'a Stored,
    pub(crate) data: &'a Data<'a>,
    /// The files that the recorded sites and existing centers were checked against.
    pub(crate) sites: Option<&'a Path>,
    pub(crate) existing: Option<&'a Path>,
}

impl Report for Verdict<'_> {
    fn table(&self, out: &mut dyn Write) -> io::Result<()> {
        let (name, least, k, _) = self.proved();
        let data = self.data;
        let unit = if data.scale().is_time() {
            " seconds"
        } else {
            ""
        };
        writeln!(
            out,
            "verified: {}{unit} is the least {name} for k = {k}",
            full(least.to_f64())
        )?;
        if let Some(limit) = self.limit() {
            writeln!(out, "  and no smaller k reaches {limit}{unit}")?;
        }
        let answer = match self.stored {
            Stored::Centers(outcome) => {
                let (new, existing) = outcome.counts();
                centers_beside(new, existing)
            }
            Stored::Steps(fit) => counted(fit.len(), "step"),
        };
        let unweighted = data.weights().map_or(", without weights", |_| "");
        writeln!(out, "  {}: {}{unweighted}", size(data), columns(data))?;
        let rounds = |column: &Column| {
            column.scale.is_plain() && column.values.iter().any(|x| x.fract() != 0.0)
        };
        let floats = !data.reading.exact_decimals && data.table.columns.iter().any(rounds);
        let floats = if floats {
            ", decimals as the nearest f64"
        } else {
            ""
        };
        writeln!(out, "  read {}{floats}", self.flags())?;
        writeln!(out, "  {answer}, {}", self.constraints().join("\n  "))
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let (name, least, k, _) = self.proved();
        let [position, value, weight] = self.names().map(Option::unwrap_or_default);
        let cells = [
            ("verified", "true".to_owned()),
            ("k", k.to_string()),
            (name, full(least.to_f64())),
            ("limit", self.limit().unwrap_or_default()),
            ("points", self.data.table.len().to_string()),
            ("position", position),
            ("value", value),
            ("weight", weight),
            ("reading", self.flags()),
            ("constraints", self.constraints().join("; ")),
        ];
        let quoted = |cell: &str| {
            let mut bytes = Vec::new();
            csv::push_text(&mut bytes, cell);
            String::from_utf8_lossy(&bytes).into_owned()
        };
        let (names, cells): (Vec<_>, Vec<_>) = cells
            .iter()
            .map(|(name, cell)| (*name, quoted(cell)))
            .unzip();
        writeln!(out, "{}\n{}", names.join(","), cells.join(","))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Json<'a> {
            format: u64,
            verified: bool,
            k: usize,
            #[serde(skip_serializing_if = "Option::is_none")]
            radius: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            exact_radius: Option<&'a Exact>,
            #[serde(skip_serializing_if = "Option::is_none")]
            error: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            exact_error: Option<&'a Exact>,
            #[serde(skip_serializing_if = "Option::is_none")]
            limit: Option<&'a Exact>,
            points: usize,
            input: Record,
            /// The flags whose files hold the recorded lists.
            lists_checked: Vec<&'a str>,
        }
        let (_, exact, k, limit) = self.proved();
        let is_fit = self.data.is_series;
        let (exact_radius, exact_error) = ((!is_fit).then_some(exact), is_fit.then_some(exact));
        let checked = [
            self.sites.and(Some("sites")),
            self.existing.and(Some("existing")),
        ];
        let [position, value, weight] = self.names();
        let json = Json {
            format: FORMAT,
            verified: true,
            k,
            radius: exact_radius.map(Exact::to_f64),
            exact_radius,
            error: exact_error.map(Exact::to_f64),
            exact_error,
            limit,
            points: self.data.table.len(),
            input: Record::new(
                self.data,
                Names {
                    position: position.as_deref(),
                    value: value.as_deref(),
                    weight: weight.as_deref(),
                },
            ),
            lists_checked: checked.into_iter().flatten().collect(),
        };
        write_json(out, &json)
    }
}

impl Verdict<'_> {
    /// What is least, its value, for which `k`, and the limit that no smaller `k` reaches.
    fn proved(&self) -> (&str, &Exact, usize, Option<&Exact>) {
        match self.stored {
            Stored::Centers(outcome) => {
                ("radius", &outcome.exact_radius, outcome.k, outcome.limit())
            }
            Stored::Steps(fit) => ("error", &fit.exact_error, fit.k, fit.limit()),
        }
    }

    fn limit(&self) -> Option<String> {
        let (.., limit) = self.proved();
        limit.map(|limit| limit_in_full(limit, self.data.reading.exact_decimals))
    }

    /// The columns of positions, values and weights that were read, by name or else by number.
    fn names(&self) -> [Option<String>; 3] {
        let data = self.data;
        let columns = if data.is_series {
            [data.axis(), Some(data.positions()), data.weights()]
        } else {
            [Some(data.positions()), None, data.weights()]
        };
        let name = |column: &Column| match &column.heading.name[..] {
            "" => (column.heading.index + 1).to_string(),
            _ => column.heading.title(),
        };
        columns.map(|column| column.map(name))
    }

    /// "with --skip-missing". The stored keys of the reading flags are their names.
    fn flags(&self) -> String {
        let stored = serde_json::to_value(&self.data.reading).unwrap_or_default();
        let mut words = Vec::new();
        for (key, value) in stored.as_object().into_iter().flatten() {
            let flag = format!("--{}", key.replace('_', "-"));
            let values = value
                .as_array()
                .map_or(std::slice::from_ref(value), Vec::as_slice);
            let word = |value: &Value| match value {
                Value::Bool(_) => flag.clone(),
                Value::String(text) => format!("{flag} {}", printable(text)),
                value => format!("{flag} {value}"),
            };
            words.push(listed(values.iter().map(word), MOST_LISTED, " "));
        }
        match words.join(" ") {
            flags if flags.is_empty() => "with no flags".into(),
            flags => format!("with {flags}"),
        }
    }

    /// A phrase for each constraint.
    fn constraints(&self) -> Vec<String> {
        let data = self.data;
        if data.is_series {
            return vec![
                data.axis()
                    .map_or(
                        "in the order of the rows",
                        |_| "in the order of the positions",
                    )
                    .into(),
            ];
        }
        let list = |list: &List, noun: &str, file: Option<&Path>| {
            let origin = file.map_or("as recorded".into(), |file| {
                format!("as in {}", Source::new(file))
            });
            let positions = list.positions.iter().map(|&at| data.scale().spoken(at));
            format!(
                "{}, {origin}: {}",
                counted(list.positions.len(), noun),
                listed(positions, MOST_LISTED, ", ")
            )
        };
        let mut phrases = vec![match &data.sites {
            Some(sites) => format!("placed on {}", list(sites, "site", self.sites)),
            None if data.discrete => "placed on the points".into(),
            None => "placed anywhere".into(),
        }];
        if !data.existing.positions.is_empty() {
            phrases.push(list(&data.existing, "existing center", self.existing));
        }
        if data.outliers > 0 {
            phrases.push(format!("up to {}", counted(data.outliers, "outlier")));
        }
        phrases
    }
}
