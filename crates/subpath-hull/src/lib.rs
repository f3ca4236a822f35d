//! The convex hull of any range of a simple path, in logarithmic time and without listing it.
//!
//! ```
//! use geom::Point;
//! use subpath_hull::{Builder, Setting};
//!
//! let path = [(0, 0), (4, -1), (5, 4), (1, 3), (2, 1)].map(|(x, y)| Point::new(x, y));
//! let index = Builder::new().setting(Setting::LogLog).build_lower_chains(path)?;
//! let chain = index.lower_chain(1..5)?;
//! assert!(chain.vertices().eq([3, 4, 1, 2]));
//! # Ok::<(), subpath_hull::Error>(())
//! ```
//!
//! # Degenerate paths
//!
//! Equal x, collinear runs and a point repeated at consecutive indices are all fine. A hull lists
//! corners only, and names a repeated point by any one of its indices in the range.
//!
//! With [`Builder::assume_simple`], so is a path that *sweeps*: its vertices come in order of their
//! angle around some point off the path, within less than a half-turn, or in order along some
//! direction. Vertices that tie in that order may come in any order and may repeat, although the
//! path then runs back over itself. The duals of lines whose slopes have one sign, ordered by
//! x-intercept, are such a path.
//!
//! Other paths that touch or cross themselves get unspecified hulls.

mod bridge;
mod builder;
mod chain;
mod crossing;
mod error;
mod index;
mod leaves;
mod merge;
mod path;
mod setting;
mod simple;
mod tiers;
mod trie;
mod view;

pub use builder::Builder;
pub use chain::Chain;
pub use error::Error;
pub use index::ChainIndex;
pub use setting::Setting;
