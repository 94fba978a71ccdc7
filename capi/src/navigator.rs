//! One robot's planner: its options, its shape, its map and its latest answer.

use std::collections::VecDeque;

use cdt_planner::markers::Update;
use cdt_planner::navigator::options::{Options, expand_home};
use cdt_planner::navigator::zones::ZonesFile;
use cdt_planner::navigator::{Pilot, Route, Trip};
use cdt_planner::{Grid, Point, Roadmap, Zones};

use crate::body::Body;
use crate::display::Display;
use crate::error::{CdtStatus, Error, Result};
use crate::live_map::{Layout, LiveMap};
use crate::setup::Setup;

/// Warnings that wait to be taken; older ones are dropped.
const MAX_WARNINGS: usize = 64;

pub(crate) struct Navigator {
    setup: Setup,
    body: Option<Body>,
    inflation_radius: f64,
    map: LiveMap,
    zones_file: Option<ZonesFile>,
    pilot: Pilot,
    display: Display,
    warnings: VecDeque<String>,
}

/// Options that have passed every check.
pub(crate) struct Checked {
    setup: Setup,
    /// Present if `zones_file` is among the changes.
    zones: Option<(Option<ZonesFile>, Zones)>,
}

impl Navigator {
    pub(crate) fn new() -> Result<Self> {
        let (setup, mut map) = (Setup::new()?, LiveMap::new()?);
        map.change_rules().options = setup.options.map;
        Ok(Self {
            setup,
            body: None,
            inflation_radius: 0.0,
            map,
            zones_file: None,
            pilot: Pilot::default(),
            display: Display::default(),
            warnings: VecDeque::new(),
        })
    }

    pub(crate) fn check(&self, settings: &[(&str, &str)]) -> Result<Checked> {
        let setup = self.setup.with(settings.iter().copied())?;
        let zones = match setup.options.zones.file.as_str() {
            _ if settings.iter().all(|(name, _)| *name != "zones_file") => None,
            "" => Some((None, Zones::default())),
            path => {
                let (file, zones) =
                    ZonesFile::open(expand_home(path.as_ref())).map_err(Error::invalid)?;
                Some((Some(file), zones))
            }
        };
        Ok(Checked { setup, zones })
    }

    pub(crate) fn adopt(&mut self, Checked { setup, zones }: Checked) {
        if setup.options.map != self.map.rules().options {
            self.map.change_rules().options = setup.options.map;
        }
        if let Some((file, zones)) = zones {
            (self.zones_file, self.map.change_rules().zones) = (file, zones);
        }
        self.setup = setup;
    }

    pub(crate) fn set_footprint(&mut self, corners: &[Point]) -> Result<()> {
        self.body = Some(Body::new(corners)?);
        Ok(())
    }

    pub(crate) fn set_inflation_radius(&mut self, metres: f64) -> Result<()> {
        if !(metres.is_finite() && metres >= 0.0) {
            return Err(Error::invalid(format!(
                "the inflation radius must be 0 or more, not {metres}"
            )));
        }
        self.inflation_radius = metres;
        Ok(())
    }

    pub(crate) fn set_costmap(&mut self, layout: Layout, costs: &[u8]) -> Result<()> {
        self.map.set_costs(layout, costs)
    }

    pub(crate) fn set_mask(&mut self, mask: Option<Grid>) {
        self.map.change_rules().mask = mask;
    }

    pub(crate) fn load_map(&mut self, path: &str) -> Result<()> {
        let map = cdt_planner::Map::load(path).map_err(Error::invalid)?;
        self.map.set_map(map);
        Ok(())
    }

    /// Returns the clearance that was used too.
    pub(crate) fn plan(&mut self, trip: &Trip) -> Result<(Route, f64)> {
        let options = self.options()?;
        let limit = options.driving.max_planning_time;
        let go_on = || {
            if trip
                .cancel
                .as_ref()
                .is_some_and(|is_cancelled| is_cancelled())
            {
                return Err(Error::new(
                    CdtStatus::Cancelled,
                    "the request was cancelled",
                ));
            }
            if trip.arrival.elapsed() >= limit {
                let cause = "building the roadmap took longer than max_planning_time allows; \
                             it goes on for the next request";
                return Err(Error::new(CdtStatus::Timeout, cause));
            }
            Ok(())
        };
        let roadmap = self.roadmap(go_on)?;
        go_on()?;
        let answer = self.pilot.plan(&roadmap, &options, trip);
        (self.display).note((&options, trip), &answer, self.map.revision());
        Ok((answer?, options.clearance()))
    }

    pub(crate) fn draw(&mut self, viewers: usize) -> Result<Update> {
        if viewers == 0 {
            self.display.close();
            return Ok(Update::default());
        }
        let options = self.options()?;
        let building = || Err(Error::new(CdtStatus::NoMap, "the roadmap is being built"));
        let roadmap = (self.roadmap(building)?, self.map.revision());
        Ok(self.display.update(roadmap, &options, viewers))
    }

    pub(crate) fn take_warning(&mut self) -> Option<String> {
        self.warnings.pop_front()
    }

    fn options(&self) -> Result<Options> {
        self.setup
            .options_for(self.body.as_ref(), self.map.cell(), self.inflation_radius)
    }

    fn roadmap(&mut self, go_on: impl Fn() -> Result<()>) -> Result<Roadmap> {
        match self.zones_file.as_mut().and_then(ZonesFile::poll) {
            Some(Ok(zones)) => self.map.change_rules().zones = zones,
            Some(Err(error)) => self.warn(format!("The last good zones stay: {error}")),
            None => {}
        }
        self.map.roadmap(go_on)
    }

    fn warn(&mut self, warning: String) {
        if self.warnings.len() == MAX_WARNINGS {
            self.warnings.pop_front();
        }
        self.warnings.push_back(warning);
    }
}
