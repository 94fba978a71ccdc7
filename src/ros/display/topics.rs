//! Joins the clicks, the latest plan and the markers.

use std::sync::Arc;

use tokio::sync::watch;

use super::{clicks, markers, plans};
use crate::ros::endpoints::{Endpoints, latched};
use crate::ros::planning::Planning;

/// A small change must not push out a large drawing that is still on its way.
const MARKER_DEPTH: usize = 10;

pub(crate) fn start(endpoints: &mut Endpoints, planning: &Arc<Planning>) -> r2r::Result<()> {
    let (shown, plans_to_draw) = watch::channel(None);
    let (lone_start, starts_to_draw) = watch::channel(None);
    let plan_topic = endpoints.publisher("~/plan", latched(1))?;
    tokio::spawn(plans::show(planning.clone(), plan_topic, shown));
    let marker_topic = endpoints.publisher("~/markers", latched(MARKER_DEPTH))?;
    tokio::spawn(markers::show(
        planning.shared.clone(),
        marker_topic,
        plans_to_draw,
        starts_to_draw,
    ));
    clicks::follow(endpoints, planning, lone_start)
}
