//! `cdt-planner convert`. It writes what the roadmap holds, so keepouts and options are in it.

mod areas;
mod obstacles;
mod raster;
mod run;

pub(super) use run::run;
