//! The benchmark suites. Each prints Markdown tables, and fails if its contestants disagree.

mod csv;
mod groups;
mod hull;
mod hull_paths;
mod hull_tree;
mod lp;
mod measure;
mod outliers;
mod paper;
mod partition;
mod plot;
mod python;
mod shapes;
mod solve;
mod steps;
mod table;
mod ties;
mod variants;

use std::path::PathBuf;

/// What to measure.
#[derive(clap::Args)]
pub(crate) struct Options {
    /// The suite to run.
    #[arg(value_enum, default_value_t = Suite::Solve)]
    suite: Suite,
    /// Use small sizes, to see that everything runs.
    #[arg(long)]
    quick: bool,
    /// Also solve this CSV file: a header, then a position and a weight in each row.
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// Write the plot of time against k from `shapes` to this SVG file.
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Suite {
    /// `shapes`, then sorted input, large k, memory, sizes, number types and threads.
    Solve,
    /// Solving, variants, labels, clusters and verify on every shape of data.
    Shapes,
    /// `outliers` and `steps`, then sites, existing centers and covers for larger k, and curves.
    Variants,
    /// Outliers, counts and maximal covering against the sort.
    Outliers,
    /// Groups, each alone and with a shared budget, against the sort.
    Groups,
    /// Step fits against a greedy pass.
    Steps,
    /// Costs that nearly tie, fill values and nanosecond stamps, against tame input.
    Ties,
    /// The paper's pipeline over its bounds, beside the default.
    Paper,
    /// Oracle calls of Frederickson's and Nicol's searches, over their bounds.
    Partition,
    /// The three settings of subpath hulls against a segment tree of hulls, and over their bounds.
    Hull,
    /// The sublist LP indexes against a linear-time LP, and their steps over their bounds.
    Lp,
    /// The command line on large files of many kinds, against polars.
    Csv,
    /// The Python package against NumPy's sort, other packages and the Rust call.
    Python,
}

pub(crate) fn run(options: &Options) -> anyhow::Result<()> {
    match options.suite {
        Suite::Csv => csv::run(options.quick),
        Suite::Python => python::run(options.quick),
        Suite::Lp => lp::run(options.quick),
        Suite::Hull => hull::run(options.quick),
        Suite::Partition => partition::run(options.quick),
        Suite::Solve => {
            shapes::run(options.quick, options.plot.as_deref())?;
            solve::run(options.quick, options.data.as_deref())
        }
        Suite::Shapes => shapes::run(options.quick, options.plot.as_deref()),
        Suite::Variants => {
            outliers::run(options.quick)?;
            steps::run(options.quick)?;
            variants::run(options.quick)
        }
        Suite::Outliers => outliers::run(options.quick),
        Suite::Groups => groups::run(options.quick),
        Suite::Steps => steps::run(options.quick),
        Suite::Ties => ties::run(options.quick),
        Suite::Paper => paper::run(options.quick),
    }
}
