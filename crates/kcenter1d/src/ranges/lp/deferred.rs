//! An index that is built only once scanning has cost a part of what building would.
//!
//! With very many centers nearly all ranges are short, and the few long ones do not repay the
//! hulls. The scans before the build take `O(n)` time in all, so every bound stays as it is.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::envelope::{self, Envelope, Kind};
use crate::error::Error;
use crate::input::Points;

/// Long ranges may be scanned until they add up to this many times all points. A scan skips most
/// blocks, and with 32 the few long runs of clumped points built hulls that tripled the time.
pub(super) const SCANS: usize = 512;

pub(super) struct Deferred<'a> {
    points: Points<'a>,
    kind: Kind<'a>,
    scanned: AtomicUsize,
    /// `None` inside if the memory that was there at first has gone since. Scanning then goes on.
    built: OnceLock<Option<Box<dyn Envelope>>>,
}

impl<'a> Deferred<'a> {
    /// Builds it at once if it is `needed` for sure. Either way, fails now if it cannot be built.
    pub(super) fn new(points: Points<'a>, kind: Kind<'a>, needed: bool) -> Result<Self, Error> {
        let built = if needed {
            Some(envelope::build(points, kind)?).into()
        } else {
            envelope::check_room(points, kind)?;
            OnceLock::new()
        };
        Ok(Self {
            points,
            kind,
            scanned: AtomicUsize::new(0),
            built,
        })
    }

    /// The index for a range of so many points, or `None` if that is to be scanned.
    pub(super) fn for_range(&self, len: usize) -> Option<&dyn Envelope> {
        let allowance = self.points.len().saturating_mul(SCANS);
        if self.built.get().is_none() && self.scanned.fetch_add(len, Ordering::Relaxed) < allowance
        {
            return None;
        }
        let build = || envelope::build(self.points, self.kind).ok();
        self.built.get_or_init(build).as_deref()
    }
}
