//! Applies pending changes to the roadmap and publishes each result as a snapshot.

use std::sync::{Arc, mpsc};
use std::time::Instant;

use super::overlay::Edit;
use super::patches::{Patch, Patches};
use super::pending::{AboutBase, BaseMap, Changes, Inbox, Reconfiguration};
use super::placement::Placement;
use super::{Snapshot, refuse_map};
use crate::ros::{Shared, contain};
use crate::{MapError, MapOptions, Roadmap, RoadmapEditor};

pub(super) struct Builder {
    shared: Arc<Shared>,
    index_requests: mpsc::SyncSender<()>,
    editor: RoadmapEditor,
    options: MapOptions,
    global_frame: String,
    /// The base map that the editor has committed, and the roadmap of its last commit.
    built: Option<(AboutBase, Roadmap)>,
    overlays: Placement,
}

impl Builder {
    pub(super) fn new(shared: &Arc<Shared>, index_requests: mpsc::SyncSender<()>) -> Self {
        let settings = shared.settings();
        Self {
            shared: shared.clone(),
            index_requests,
            editor: RoadmapEditor::new(settings.map_options),
            options: settings.map_options,
            global_frame: settings.global_frame.clone(),
            built: None,
            overlays: Placement::default(),
        }
    }

    pub(super) fn run(mut self, inbox: &Inbox) {
        loop {
            let changes = inbox.take(self.overlays.patience(&self.shared));
            if let Err(panic) = contain(|| self.apply(changes, inbox)) {
                self.shared
                    .health
                    .refuse("map", format!("internal error: {panic}"));
            }
        }
    }

    /// Each kind of change is committed by itself, so that a refusal names its input and takes no
    /// other with it. Queries see none of them until all are done.
    fn apply(&mut self, changes: Changes, inbox: &Inbox) {
        let Changes {
            reconfiguration,
            mut base,
            mut patches,
            overlays,
        } = changes;
        let started = Instant::now();
        let old_frame = self.frame().map(str::to_owned);
        let had_base = base.is_some();
        let mut base_failed = false;

        let reconfigured = reconfiguration.map(|change| {
            let file = base.take_if(|_| change.load);
            let outcome = self.reconfigure(&change, file);
            base_failed = change.load && outcome.is_err();
            (change.done, outcome)
        });
        if let Some(base) = base {
            let source = base.about.source;
            if let Err(reason) = self.replace_base(base) {
                refuse_map(&self.shared, source, &reason);
                base_failed = true;
            }
        }
        if base_failed {
            patches = Patches::default();
            inbox
                .update(|pending| pending.base_failed(self.built.as_ref().map(|(about, _)| about)));
        }
        self.patch(patches);

        self.overlays.receive(overlays, &self.shared);
        if let Some(frame) = self.frame().map(str::to_owned) {
            if old_frame.as_ref() != Some(&frame) {
                self.overlays.lift();
            }
            let edits = self.overlays.take_edits(&frame, &self.shared);
            self.edit(edits);
        }

        self.publish(started, had_base);
        if let Some((done, outcome)) = reconfigured {
            let _ = done.send(outcome);
        }
    }

    fn frame(&self) -> Option<&str> {
        let (about, _) = self.built.as_ref()?;
        Some(if about.frame.is_empty() {
            &self.global_frame
        } else {
            &about.frame
        })
    }

    /// Runs one step of the editor, with a panic as one more way to fail.
    fn attempt<T>(
        &mut self,
        step: impl FnOnce(&mut RoadmapEditor) -> Result<T, MapError>,
    ) -> Result<T, String> {
        let outcome = contain(|| step(&mut self.editor))
            .map_err(|panic| format!("internal error: {panic}"))?;
        outcome.map_err(|error| error.to_string())
    }

    /// Without a base map there is nothing to commit to yet.
    fn commit(&mut self) -> Result<(), String> {
        if let Some((about, _)) = self.built.clone() {
            self.built = Some((about, self.attempt(RoadmapEditor::commit)?));
        }
        Ok(())
    }

    fn commit_edits(&mut self, edits: &[Edit]) -> Result<(), String> {
        self.attempt(|editor| edits.iter().try_for_each(|edit| edit.apply(editor)))?;
        self.commit()
    }

    /// Commits all together, or if that fails one by one, to learn which to refuse.
    fn edit(&mut self, edits: Vec<Edit>) {
        let together = edits.is_empty() || self.commit_edits(&edits).is_ok();
        if !together {
            // Each failed commit drops one change at fault; none may be left to fail the others.
            let _ = edits.iter().find(|_| self.commit().is_ok());
        }
        for edit in edits {
            if !together && let Err(cause) = self.commit_edits(std::slice::from_ref(&edit)) {
                edit.key.refuse(&cause, &self.shared);
            } else {
                self.overlays.record(edit);
            }
        }
    }

    fn reconfigure(
        &mut self,
        change: &Reconfiguration,
        file: Option<BaseMap>,
    ) -> Result<(), String> {
        self.attempt(|editor| editor.set_options(change.options))?;
        let outcome = match file {
            Some(base) => self.replace_base(base),
            None => self.commit(),
        };
        if outcome.is_ok() {
            self.options = change.options;
            self.global_frame.clone_from(&change.global_frame);
        } else {
            let options = self.options;
            self.attempt(|editor| editor.set_options(options))?;
        }
        outcome
    }

    fn replace_base(&mut self, base: BaseMap) -> Result<(), String> {
        let roadmap = self.attempt(|editor| {
            editor.set_map(base.map)?;
            editor.commit()
        })?;
        self.built = Some((base.about, roadmap));
        Ok(())
    }

    fn patch(&mut self, patches: Patches) {
        let mut patched = false;
        for Patch { x, y, width, cells } in patches.into_patches() {
            match self.attempt(|editor| editor.patch_grid(x, y, width, cells.len() / width, &cells))
            {
                Ok(()) => patched = true,
                Err(reason) => self.shared.health.refuse("map_updates", reason),
            }
        }
        if patched && let Err(reason) = self.commit() {
            self.shared.health.refuse("map_updates", reason);
        }
    }

    fn publish(&self, started: Instant, had_base: bool) {
        let old = self.shared.snapshot();
        let mut fresh = None;
        if let (Some((about, roadmap)), Some(frame)) = (&self.built, self.frame())
            && old
                .as_ref()
                .is_none_or(|old| !old.roadmap.is_same(roadmap) || old.frame != frame)
        {
            let build_time = started.elapsed();
            if had_base {
                let (source, vertices) = (about.source, roadmap.stats().obstacle_vertices);
                tracing::info!(
                    "Roadmap from {source} ready in {build_time:.1?}: {vertices} vertices in the frame '{frame}'"
                );
            }
            fresh = Some(Arc::new(Snapshot {
                roadmap: roadmap.clone(),
                frame: frame.to_owned(),
                revision: old.as_ref().map_or(1, |old| old.revision + 1),
                build_time,
            }));
        }
        let changed = fresh.is_some();
        self.shared.map.send_if_modified(|state| {
            if let Some((about, _)) = &self.built {
                (state.source, state.received) = (about.source, Some(about.received));
            }
            (state.layers, state.left_out) = (self.overlays.layers(), self.overlays.left_out());
            state.building &= !had_base;
            state.snapshot = fresh.or(state.snapshot.take());
            changed || had_base
        });
        if changed {
            let _ = self.index_requests.try_send(());
        }
    }
}
