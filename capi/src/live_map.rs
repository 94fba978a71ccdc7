//! The roadmap of the latest costmap, mask and zones.
//!
//! A local edit is made on the caller's thread. A whole build is made on another, so that a request
//! can be cancelled or run out of time meanwhile, and the next one finds the work done.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use cdt_planner::navigator::Indexer;
use cdt_planner::navigator::threads::spawn_thread;
use cdt_planner::{Grid, Map, MapError, MapOptions, Roadmap, RoadmapEditor, Zones};

use crate::error::{CdtStatus, Error, Result};

/// How often a request that waits for a build asks whether to go on.
const PATIENCE: Duration = Duration::from_millis(2);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) resolution: f64,
    pub(crate) origin: [f64; 3],
}

impl Layout {
    /// Before any cell is touched.
    pub(crate) fn check_count(&self, count: usize) -> Result<()> {
        let Self { width, height, .. } = *self;
        if width.checked_mul(height) != Some(count) {
            let cause = format!("a grid of {width} x {height} does not have {count} cells");
            return Err(Error::invalid(cause));
        }
        Ok(())
    }

    pub(crate) fn grid(&self, cells: Vec<i8>) -> Result<Grid, MapError> {
        Grid::new(self.width, self.height, self.resolution, self.origin, cells)
    }

    fn give(&self, editor: &mut RoadmapEditor, costs: &[u8]) -> Result<(), MapError> {
        editor.set_costs(self.width, self.height, self.resolution, self.origin, costs)
    }
}

/// All that shapes the roadmap besides the map.
#[derive(Default)]
pub(crate) struct Rules {
    pub(crate) options: MapOptions,
    pub(crate) mask: Option<Grid>,
    pub(crate) zones: Zones,
}

impl Rules {
    fn give(&self, editor: &mut RoadmapEditor) -> Result<(), MapError> {
        editor.set_options(self.options)?;
        editor.set_keepout(self.mask.clone())?;
        editor.set_zones(self.zones.clone())
    }
}

/// A map that the editor has not seen yet.
enum Waiting {
    Map(Map),
    Costs(Layout, Vec<u8>),
}

type Built = (RoadmapEditor, Result<Roadmap, MapError>);

struct Build {
    result: Receiver<Built>,
    thread: JoinHandle<()>,
}

pub(crate) struct LiveMap {
    /// `None` while a build has it, and after a failure.
    editor: Option<RoadmapEditor>,
    build: Option<Build>,
    rules: Rules,
    are_rules_new: bool,
    waiting: Option<Waiting>,
    /// Of the latest costmap, and of the one that the editor has.
    layout: Option<Layout>,
    built_layout: Option<Layout>,
    are_costs_new: bool,
    latest: Result<Roadmap>,
    revision: u64,
    indexer: Indexer,
}

impl LiveMap {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self {
            editor: None,
            build: None,
            rules: Rules::default(),
            are_rules_new: false,
            waiting: None,
            layout: None,
            built_layout: None,
            are_costs_new: false,
            latest: Err(Error::new(CdtStatus::NoMap, "there is no map yet")),
            revision: 0,
            indexer: Indexer::start().map_err(Error::internal)?,
        })
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.rules
    }

    pub(crate) fn change_rules(&mut self) -> &mut Rules {
        self.are_rules_new = true;
        &mut self.rules
    }

    /// The side of a cell of the costmap, and 0 for another map.
    pub(crate) fn cell(&self) -> f64 {
        self.layout.map_or(0.0, |layout| layout.resolution)
    }

    /// Counts the roadmaps.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn set_map(&mut self, map: Map) {
        (self.waiting, self.layout) = (Some(Waiting::Map(map)), None);
    }

    /// Only compares or copies, since the caller holds the costmap's lock.
    pub(crate) fn set_costs(&mut self, layout: Layout, costs: &[u8]) -> Result<()> {
        self.collect_build(Duration::ZERO);
        let is_in_place = self.built_layout == Some(layout);
        if let Some(editor) = self.editor.as_mut().filter(|_| is_in_place) {
            layout.give(editor, costs).map_err(Error::invalid)?;
            (self.waiting, self.layout, self.are_costs_new) = (None, Some(layout), true);
            return Ok(());
        }
        // A bad layout is refused now and not by the build. Untouched zeros take no time.
        layout.grid(vec![0; costs.len()]).map_err(Error::invalid)?;
        self.waiting = Some(Waiting::Costs(layout, costs.to_vec()));
        self.layout = Some(layout);
        Ok(())
    }

    /// The roadmap with every change so far. While that takes a build, `go_on` may end the wait.
    pub(crate) fn roadmap(&mut self, go_on: impl Fn() -> Result<()>) -> Result<Roadmap> {
        self.await_build(&go_on)?;
        if self.waiting.is_some() || (self.are_rules_new && self.editor.is_some()) {
            self.start_build()?;
            self.await_build(&go_on)?;
        } else if std::mem::take(&mut self.are_costs_new)
            && let Some(mut editor) = self.editor.take()
        {
            let outcome = editor.commit();
            self.accept((editor, outcome));
        }
        self.latest.clone()
    }

    fn start_build(&mut self) -> Result<()> {
        let mut editor =
            (self.editor.take()).unwrap_or_else(|| RoadmapEditor::new(Default::default()));
        let ruled = self.rules.give(&mut editor);
        let waiting = self.waiting.take();
        self.built_layout = self.layout;
        (self.are_rules_new, self.are_costs_new) = (false, false);
        self.latest = Err(Error::internal("the roadmap's build was lost"));
        let (sender, result) = mpsc::channel();
        let thread = spawn_thread("builder", move || {
            let given = ruled.and_then(|()| match waiting {
                Some(Waiting::Map(map)) => editor.set_map(map),
                Some(Waiting::Costs(layout, costs)) => layout.give(&mut editor, &costs),
                None => Ok(()),
            });
            let outcome = given.and_then(|()| editor.commit());
            drop(sender.send((editor, outcome)));
        });
        let thread = thread.map_err(Error::internal)?;
        self.build = Some(Build { result, thread });
        Ok(())
    }

    fn await_build(&mut self, go_on: &impl Fn() -> Result<()>) -> Result<()> {
        while !self.collect_build(PATIENCE) {
            go_on()?;
        }
        Ok(())
    }

    /// Returns whether no build is running any more.
    fn collect_build(&mut self, patience: Duration) -> bool {
        match (self.build.as_ref()).map(|build| build.result.recv_timeout(patience)) {
            Some(Err(RecvTimeoutError::Timeout)) => return false,
            Some(Ok(built)) => self.accept(built),
            Some(Err(RecvTimeoutError::Disconnected)) | None => {}
        }
        self.join_build();
        true
    }

    fn join_build(&mut self) {
        drop(self.build.take().map(|build| build.thread.join()));
    }

    /// An editor drops a change that it refuses, and would go on without an obstacle that is there.
    /// So it goes too, and requests fail until a whole new map can be built.
    fn accept(&mut self, (editor, outcome): Built) {
        if let Ok(roadmap) = &outcome {
            if !self.latest.as_ref().is_ok_and(|old| old.is_same(roadmap)) {
                self.revision += 1;
                self.indexer.submit(roadmap);
            }
            self.editor = Some(editor);
        }
        self.latest = outcome.map_err(|error| Error::new(CdtStatus::NoMap, error));
    }
}

impl Drop for LiveMap {
    fn drop(&mut self) {
        self.join_build();
    }
}
