//! `cdt-planner info`.

mod facts;
mod run;
mod text;

pub(super) use run::run;
