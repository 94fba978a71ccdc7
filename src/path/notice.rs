//! What a safe path lacks because its query ran short of time.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notice {
    /// The route is a quicker search's.
    Hurried,
    /// It was not fully compared with wider routes or with the previous one.
    RouteUnrefined,
    /// It keeps the clearance, but not the preferred one.
    Unshaped,
    /// Its bends were not widened, nor was it moved into its lane.
    Unsmoothed,
}

impl Notice {
    pub(super) fn message(self) -> &'static str {
        match self {
            Self::Hurried => {
                "the search ran short of max_planning_time or of memory: this path is a quicker \
                 search's, and may not be the best"
            }
            Self::RouteUnrefined => {
                "max_planning_time ran short: this path may pass a narrow gap that a detour \
                 would avoid, or differ from the previous one"
            }
            Self::Unshaped => {
                "max_planning_time ran short: this path keeps the clearance, but may keep less \
                 than the preferred_clearance"
            }
            Self::Unsmoothed => {
                "max_planning_time ran short: this path may have tight bends, and may not keep to its lane"
            }
        }
    }
}
