//! Applies pending changes to the roadmap.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::base::{About, BaseMap, Source};
use super::editor::GuardedEditor;
use super::mask::MaskFollower;
use super::patches::Patch;
use super::pending::{Changes, Patched};
use super::placement::{Edit, Placement};
use super::state::MapState;
use super::zoning::{self, Zoning};
use crate::navigator::failure::{Failure, Fault};
use crate::navigator::host::{Header, Host, Input};
use crate::navigator::options::{Options, expand_home};
use crate::navigator::threads::attempt;
use crate::roadmap::Roadmap;

/// How often to look again for a transform, or at a clock that need not run in real time.
pub(super) const POLL: Duration = Duration::from_millis(50);

/// Which files a change of options has to read.
#[derive(Clone, Copy)]
pub(super) struct Reload {
    pub(super) map: bool,
    pub(super) zones: bool,
}

pub(super) struct Builder {
    host: Arc<dyn Host>,
    editor: GuardedEditor,
    /// The base map that has been committed.
    base: Option<About>,
    /// When it, or a patch to it, last arrived.
    heard: Duration,
    /// Why the last base map could not be built.
    failure: Option<String>,
    /// The frame that the layers have been placed in.
    frame: Option<String>,
    layers: Placement,
    mask: MaskFollower,
    zoning: Zoning,
}

pub(super) fn read_map_file(options: &Options, host: &dyn Host) -> Result<BaseMap, String> {
    let path = expand_home(Path::new(&options.node.map_file));
    let map = attempt(|| options.world.load(&path))?;
    let arrival = host.run_time();
    Ok(BaseMap::new(map, Header::default(), Source::File, arrival))
}

impl Builder {
    pub(super) fn new(options: &Options, host: Arc<dyn Host>) -> Self {
        Self {
            host,
            editor: GuardedEditor::new(options.map),
            base: None,
            heard: Duration::ZERO,
            failure: None,
            frame: None,
            layers: Placement::default(),
            mask: MaskFollower::default(),
            zoning: Zoning::unread(options),
        }
    }

    pub(super) fn base(&self) -> Option<&About> {
        self.base.as_ref()
    }

    /// The roadmap of the last commit, and its frame.
    pub(super) fn built(&self) -> Option<(&Roadmap, &str)> {
        self.editor.roadmap().zip(self.frame.as_deref())
    }

    /// Each kind of change is committed by itself, so that a refusal names its input and takes no
    /// other with it. Returns whether the newest base map, if one came, could be built.
    pub(super) fn apply(&mut self, changes: Changes, options: &Options) -> bool {
        let is_built = self.build_newest(changes.bases, changes.patched);
        if let Some(costs) = changes.painted_costs {
            let outcome = self.editor.commit(|editor| editor.set_painted_costs(costs));
            outcome.unwrap_or_else(|cause| self.host.refused(Input::Grid, &cause));
        }
        self.zoning.follow(&mut self.editor, &*self.host);
        self.layers.receive(changes.layers, &*self.host);
        if let Some(mask) = changes.mask {
            self.mask.receive(mask);
        }
        let Some(base) = &self.base else {
            return is_built;
        };
        let frame = base.frame(&options.node.global_frame).to_owned();
        if self
            .frame
            .replace(frame.clone())
            .is_some_and(|old| old != frame)
        {
            self.layers.lift();
        }
        self.mask.follow(&frame, &*self.host, &mut |mask| {
            self.editor.commit(|editor| editor.set_keepout(mask))
        });
        let edits = self.layers.take_edits(&frame, &*self.host);
        self.edit(edits);
        is_built
    }

    /// Builds the newest base map that can be built, with its patches; or else patches the old one.
    fn build_newest(&mut self, mut bases: Vec<(BaseMap, Patched)>, for_old: Patched) -> bool {
        let Some((base, patched)) = bases.pop() else {
            self.patch(for_old);
            return true;
        };
        let about = base.about.clone();
        let Err(reason) = self.replace_base(base) else {
            self.patch(patched);
            return true;
        };
        self.host.refused(about.source.input(), &reason);
        self.failure = Some(format!("{}: {reason}", about.source.name()));
        self.build_newest(bases, for_old);
        if self.base().is_some_and(|base| base.has_cells_of(&about)) {
            self.patch(patched);
        }
        false
    }

    fn replace_base(&mut self, BaseMap { map, about }: BaseMap) -> Result<(), String> {
        self.editor.commit_map(map)?;
        self.heard = about.arrival;
        self.base = Some(about);
        Ok(())
    }

    fn patch(&mut self, Patched { patches, heard }: Patched) {
        let mut patches = patches.into_patches().peekable();
        let outcome = match patches.peek() {
            None => Ok(()),
            Some(_) => self.editor.commit(|editor| {
                patches.try_for_each(|Patch { x, y, width, cells }| {
                    editor.patch_grid(x, y, width, cells.len() / width, &cells)
                })
            }),
        };
        match outcome {
            Ok(()) => self.heard = self.heard.max(heard),
            Err(reason) => self.host.refused(Input::Patches, &reason),
        }
    }

    /// Commits all together, or if that fails one by one, to learn which to refuse.
    fn edit(&mut self, edits: Vec<Edit>) {
        let editor = &mut self.editor;
        let together = edits.is_empty()
            || (editor.commit(|editor| edits.iter().try_for_each(|edit| edit.apply(editor))))
                .is_ok();
        if !together {
            // Each failed commit drops one change at fault; none may be left to fail the others.
            let _ = edits.iter().find(|_| editor.commit(|_| Ok(())).is_ok());
        }
        for edit in edits {
            if !together && let Err(cause) = editor.commit(|editor| edit.apply(editor)) {
                self.layers.refuse(edit, cause, &*self.host);
            } else {
                self.layers.record(edit);
            }
        }
    }

    /// Makes the roadmap follow new options. On an error nothing has changed.
    pub(super) fn reconfigure(
        &mut self,
        old: &Options,
        new: &Options,
        reload: Reload,
    ) -> Result<(), String> {
        let file = reload.map.then(|| read_map_file(new, &*self.host));
        let file = file.transpose()?;
        let old_zones = self.editor.roadmap().map(|built| built.zones().clone());
        let zoning = (reload.zones).then(|| Zoning::open(new, &mut self.editor));
        let zoning = zoning.transpose()?;
        self.editor.prepare(|editor| editor.set_options(new.map))?;
        let outcome = match file {
            Some(base) => self.replace_base(base),
            None => self.editor.commit(|_| Ok(())),
        };
        if outcome.is_err() {
            self.editor.commit(|editor| {
                editor.set_options(old.map)?;
                editor.set_zones(old_zones.unwrap_or_default())
            })?;
        } else if let Some(zoning) = zoning {
            self.zoning = zoning;
        }
        outcome
    }

    /// Makes the next `apply` look at the zones file.
    pub(super) fn doubt_zones(&mut self) {
        self.zoning.looked = None;
    }

    /// How long nothing needs doing unless an input arrives.
    pub(super) fn patience(&self) -> Duration {
        if self.layers.needs_polling() || self.mask.needs_polling() {
            POLL
        } else if self.zoning.needs_polling() {
            zoning::PERIOD
        } else {
            Duration::MAX
        }
    }

    /// Fills in all but the snapshot.
    pub(super) fn report(&mut self, state: &mut MapState) {
        state.source = self.base().map(|base| base.source);
        state.heard = self.heard;
        state.failure = self.failure.take().or(state.failure.take());
        state.layers = self.layers.count();
        state.left_out = self.layers.left_out().into();
        let no_zones = self
            .zoning
            .why_missing()
            .map(|cause| Failure::new(Fault::NoMap, format!("zones_file cannot be used: {cause}")));
        state.hindrance = no_zones.or_else(|| self.mask.failure());
    }
}
