//! What can be asked about a tree.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::{Args, Subcommand, ValueHint};
use kcenter_tree::{Decimal, Exact};
use serde::{Deserialize, Serialize};

use crate::args::{Format, MOST_CURVE_ROWS, Output, Reading, positive};

const SOLVE: &str = "\
Examples:
  kcenter1d tree solve strains.nwk -k 3 --discrete --labels strains.csv
  kcenter1d tree solve strains.nwk -k 2 --points cases.csv --name strain --weight cases
  kcenter1d tree solve river.csv -k 76 --from link --to to --length metres";

const COVER: &str = "\
Examples:
  kcenter1d tree cover strains.nwk --radius 0.005 --discrete
  kcenter1d tree cover river.csv --radius 25000 --from link --to to --length metres --format json";

const CURVE: &str = "\
Example:
  kcenter1d tree curve strains.nwk --max-k 20 --discrete --plot curve.svg";

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the k centers with the least radius
    #[command(after_help = SOLVE)]
    Solve {
        /// The most centers to place, in all trees together; 0 scores those of --existing
        #[arg(short, value_name = "K", allow_negative_numbers = true)]
        k: usize,
        #[command(flatten)]
        job: Placement,
    },
    /// Find the fewest centers that keep within a radius
    #[command(after_help = COVER)]
    Cover {
        /// The largest weighted distance allowed: a decimal, or a fraction such as 1/200
        #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = limit)]
        radius: Exact,
        #[command(flatten)]
        job: Placement,
    },
    /// List the least radius for each k, to choose k by
    #[command(after_help = CURVE)]
    Curve(Curve),
}

#[derive(Args)]
pub(crate) struct Placement {
    /// How to print the result; csv and json keep every digit
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub(super) format: Format,
    /// Write each point, or the rows of --points, with its label, center and cost
    #[arg(long, value_name = "OUT.csv", help_heading = "Output")]
    pub(super) labels: Option<PathBuf>,
    #[command(flatten)]
    pub(super) input: Input,
}

#[derive(Args)]
pub(crate) struct Curve {
    /// The last k to list
    #[arg(long, value_name = "K", value_parser = positive(MOST_CURVE_ROWS))]
    pub(super) max_k: usize,
    #[command(flatten)]
    pub(super) output: Output,
    #[command(flatten)]
    pub(super) input: Input,
}

#[derive(Args)]
#[command(next_help_heading = "Tree")]
pub(super) struct Input {
    /// A Newick tree, or with --from a table of edges; - for standard input
    #[arg(value_hint = ValueHint::FilePath, help_heading = None::<&str>)]
    pub(super) file: PathBuf,
    /// The nodes that need a center [default: the leaves of a Newick tree, or all nodes of a table]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) points: Option<PathBuf>,
    #[command(flatten)]
    pub(super) flags: Flags,
    /// Place centers only on the nodes in this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Constraints")]
    pub(super) sites: Option<PathBuf>,
    /// Nodes with a center already, which does not count toward k
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Constraints")]
    pub(super) existing: Option<PathBuf>,
    #[command(flatten)]
    pub(super) reading: Reading,
}

// The flags that a result stores as they are. A doc comment would become the command's help.
#[derive(Args, Clone, Serialize, Deserialize)]
pub(super) struct Flags {
    /// The column of weights in --points [default: every weight is 1]
    #[arg(long, value_name = "COL", requires = "points")]
    pub(super) weight: Option<String>,
    /// The column of node names in --points, --sites and --existing [default: `name`, or the only one]
    #[arg(long, value_name = "COL")]
    pub(super) name: Option<String>,
    /// The column with one end of each edge: a name, or a number from 1
    #[arg(long, value_name = "COL", requires_all = ["to", "length"])]
    pub(super) from: Option<String>,
    /// The column with the other end, which may be empty at an outlet
    #[arg(long, value_name = "COL", requires = "from")]
    pub(super) to: Option<String>,
    /// The column of lengths
    #[arg(long, value_name = "COL", requires = "from")]
    pub(super) length: Option<String>,
    /// Count a negative length as 0
    #[arg(long)]
    pub(super) negative_as_zero: bool,
    /// Place centers only on the points
    #[arg(long, conflicts_with = "sites", help_heading = "Constraints")]
    pub(super) discrete: bool,
}

impl Input {
    pub(super) fn files(&self) -> [Option<&PathBuf>; 4] {
        let lists = [&self.points, &self.sites, &self.existing].map(Option::as_ref);
        [Some(&self.file), lists[0], lists[1], lists[2]]
    }
}

fn limit(text: &str) -> Result<Exact> {
    let decimal = |text: &str| {
        text.parse::<Decimal>()
            .map_err(|cause| anyhow!("it {cause}"))
    };
    let limit: Exact = match text.trim() {
        text if text.contains('/') => text.parse()?,
        text => decimal(text)?.into(),
    };
    ensure!(limit.sign().is_ge(), "it is negative");
    Ok(limit)
}
