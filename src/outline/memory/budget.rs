//! What one build or commit may take.

use std::cell::OnceCell;

use super::system::Allowance;
use crate::map::{MapError, MapOptions};

/// What a vertex of the mesh takes at the peak of a build, or of indexing after it.
pub(crate) const VERTEX_BYTES: usize = 400;
/// The system is not asked for less: asking takes as long as a small edit.
const TRIFLE: usize = 4_000_000;

/// The default has no `max_memory`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    max_memory: Option<usize>,
    /// As it was when first needed.
    system: OnceCell<Allowance>,
}

/// In bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shortfall {
    needed: usize,
    allowed: usize,
    bound: Bound,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bound {
    MaxMemory,
    FreeMemory,
    ProcessLimit,
}

impl Budget {
    pub(crate) fn of(options: &MapOptions) -> Self {
        Self {
            max_memory: (options.max_memory > 0.0).then_some((options.max_memory * 1e6) as usize),
            system: OnceCell::new(),
        }
    }

    /// Fails unless a roadmap may take `total` bytes, of which `fresh` are yet to be allocated.
    #[inline]
    pub(crate) fn check(&self, total: usize, fresh: usize) -> Result<(), Shortfall> {
        let within = |needed, allowed, bound| match allowed {
            Some(allowed) if needed > allowed => Err(Shortfall {
                needed,
                allowed,
                bound,
            }),
            _ => Ok(()),
        };
        within(total, self.max_memory, Bound::MaxMemory)?;
        if fresh > TRIFLE {
            let system = self.system.get_or_init(Allowance::now);
            within(fresh, system.under_limits, Bound::ProcessLimit)?;
            // A user who sets max_memory may count on swap, or on memory that others give back.
            within(
                fresh,
                system.available.filter(|_| self.max_memory.is_none()),
                Bound::FreeMemory,
            )?;
        }
        Ok(())
    }

    /// For the mesh of outlines with so many points, and its likely Steiner points.
    #[inline]
    pub(crate) fn check_points(&self, points: usize) -> Result<(), Shortfall> {
        let bytes = (points + points / 4) * VERTEX_BYTES;
        self.check(bytes, bytes)
    }
}

impl From<Shortfall> for MapError {
    fn from(
        Shortfall {
            needed,
            allowed,
            bound,
        }: Shortfall,
    ) -> Self {
        let (needed, allowed) = (needed.div_ceil(1_000_000), allowed as f64 / 1e6);
        let limit = match bound {
            Bound::MaxMemory => format!("max_memory is {allowed} MB; raise that"),
            Bound::FreeMemory => {
                format!("only {allowed:.0} MB are free; set max_memory to try anyway")
            }
            Bound::ProcessLimit => format!(
                "the limits on this process leave {allowed:.0} MB, whatever max_memory is; raise them"
            ),
        };
        Self::too_large(format!(
            "the roadmap needs about {needed} MB of memory or more, but {limit}, or else remove \
             speckle from the map, crop it, or raise `simplify`"
        ))
    }
}
