//! `--picture`.

use super::answer::message;
use super::arguments::CommonArguments;
use super::failure::Failure;
use super::input::Input;
use super::output::Destination;
use super::progress::Progress;
use crate::coverage::Coverage;
use crate::map::{Files, Grid, MapOptions};
use crate::planning::Query;
use crate::render::{Format, Picture, Route, narrowest_radius};
use crate::roadmap::Roadmap;
use crate::route_graph::RouteGraph;

/// A picture that has been asked for, with what it needs of the input.
pub(super) struct Order {
    destination: Destination,
    title: String,
    grid: Option<Grid>,
    mask: Option<Grid>,
    options: MapOptions,
    robot: Query,
    /// Drawn beside the routes.
    pub(super) coverage: Option<Coverage>,
    graph: Option<RouteGraph>,
}

impl Order {
    pub(super) fn new(
        arguments: &CommonArguments,
        input: &Input,
        files: &Files,
    ) -> Result<Option<Self>, Failure> {
        let Some(file) = &arguments.picture else {
            return Ok(None);
        };
        let title = arguments.input.map.file_name().unwrap_or_default();
        Ok(Some(Self {
            destination: Destination::new("picture", file, files)?,
            title: title.to_string_lossy().into_owned(),
            grid: input.grid().cloned(),
            mask: input.mask.clone(),
            options: input.options,
            robot: arguments.input.flags.pattern(),
            coverage: None,
            graph: None,
        }))
    }

    pub(super) fn with_graph(self, graph: RouteGraph) -> Self {
        Self {
            graph: Some(graph),
            ..self
        }
    }

    pub(super) fn draw(
        self,
        roadmap: &Roadmap,
        routes: Vec<Route>,
        progress: &Progress,
    ) -> Result<(), Failure> {
        progress.stage("Drawing");
        let refusals = routes
            .iter()
            .filter_map(|route| route.result.as_ref().err());
        let radii = routes.iter().map(|route| narrowest_radius(&route.query));
        let picture = Picture {
            roadmap,
            grid: self.grid.as_ref(),
            mask: self.mask.as_ref(),
            options: self.options,
            graph: self.graph.as_ref(),
            title: self.title,
            radius: radii
                .reduce(f64::max)
                .unwrap_or(narrowest_radius(&self.robot)),
            refusals: refusals.map(message).collect(),
            routes,
            coverage: self.coverage.as_ref(),
        };
        let bytes = Format::of(self.destination.file())
            .and_then(|format| picture.encode(format))
            .map_err(|cause| self.destination.failure(cause))?;
        self.destination.write(&bytes)
    }
}
