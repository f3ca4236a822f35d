//! Positions along routes on the earth, from coordinates and back. All lengths are in metres, by
//! geodesics on WGS 84.
//!
//! This crate serves the `kcenter1d` command. **Its API is not one of the project's promises**, and
//! may change in any release.
//!
//! ```
//! use kcenter1d_route::{Coordinate, Network};
//!
//! let equator = r#"{"type": "LineString", "coordinates": [[0, 0], [2, 0]]}"#;
//! let network = Network::read(equator, None)?;
//! let place = network.nearest(Coordinate::new(0.1, 1.0)?);
//! assert_eq!((place.position.round(), place.offset.round()), (111_319.0, 11_057.0));
//! # anyhow::Ok(())
//! ```
//!
//! `formats` finds the lines of a file, and `join` strings those of one name together. A [`Route`]
//! measures and indexes them, and a [`Network`] finds the routes near a place.

mod chords;
mod earth;
mod formats;
mod join;
mod network;
mod route;

pub use earth::Coordinate;
pub use network::{Network, Place};
pub use route::{Gap, Route};
