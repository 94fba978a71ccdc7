//! Exchanges walls in the mesh of a grid, where each wall has free space on exactly one side.

use smallvec::SmallVec;

use super::draft::{Draft, Fault, HashMap, HashSet, Journal};
use super::retrace::WallChange;
use crate::geometry::{Point, between, cross, dot};
use crate::mesh::{EdgeId, Kind, Mesh, TriangleId, VertexId, sides};

impl Draft {
    /// Returns the triangles that changed.
    pub(super) fn replace_walls(
        &mut self,
        change: &WallChange,
    ) -> Result<HashSet<TriangleId>, Fault> {
        let key = |point: &Point| [point.x.to_bits(), point.y.to_bits()];
        let wanted: HashSet<_> = change.added.iter().flatten().map(key).collect();
        let mut loose: Vec<_> = change
            .removed
            .iter()
            .flat_map(|&wall| self.mesh.ends(wall))
            .collect();
        loose.sort_unstable();
        loose.dedup();

        self.journal = Some(Journal::default());
        for &wall in &change.removed {
            self.set_wall(wall, false);
        }
        self.restore_delaunay();
        for vertex in loose {
            let mesh = &self.mesh;
            let is_reused =
                mesh.kind(vertex) == Kind::Obstacle && wanted.contains(&key(&mesh.point(vertex)));
            if !is_reused && !mesh.fan(vertex).any(|edge| mesh.is_wall(edge)) {
                self.remove_vertex(vertex)?;
            }
        }
        let mut walls: Vec<[VertexId; 2]> = Vec::new();
        for &[from, to] in &change.added {
            let from = self.insert_point(from, walls.last().map(|&[_, last]| last))?;
            let ends = [from, self.insert_point(to, Some(from))?];
            self.insert_wall(ends, None)?;
            if self.crossings > 0 {
                return Err(Fault::Degenerate(to));
            }
            walls.push(ends);
        }
        let mut changed = self.relabel(&walls)?;

        let walls = self.remove_idle_steiner_points(&changed)?;
        changed.extend(self.relabel(&walls)?);
        self.repair(&changed)?;
        changed.extend(self.touched());
        Ok(changed)
    }

    /// Keeps those that are still a corner's foot. Returns the walls that this joins up again.
    fn remove_idle_steiner_points(
        &mut self,
        region: &HashSet<TriangleId>,
    ) -> Result<Vec<[VertexId; 2]>, Fault> {
        let mesh = &self.mesh;
        let edges = region.iter().copied().flat_map(sides);
        let mut idle: Vec<_> = edges.map(|edge| mesh.edge(edge).origin).collect();
        idle.retain(|&vertex| mesh.kind(vertex) == Kind::Steiner);
        idle.sort_unstable();
        idle.dedup();
        // Labels do not survive the first removal, so each wall's direction is noted before it.
        let mut neighbours = HashMap::default();
        for &vertex in &idle {
            let walls: SmallVec<[EdgeId; 2]> = mesh
                .fan(vertex)
                .filter(|&edge| mesh.is_wall(edge))
                .collect();
            let [ahead, behind] = match walls[..] {
                [a, b] if mesh.borders_free(a) => [a, b],
                [a, b] => [b, a],
                _ => return Err(Fault::Degenerate(mesh.point(vertex))),
            };
            if !mesh.is_foot(ahead) {
                neighbours.insert(vertex, [behind, ahead].map(|wall| mesh.ends(wall)[1]));
            }
        }

        let mut walls = Vec::new();
        for vertex in idle {
            let Some([behind, ahead]) = neighbours.remove(&vertex) else {
                continue;
            };
            neighbours.entry(behind).and_modify(|ends| ends[1] = ahead);
            neighbours.entry(ahead).and_modify(|ends| ends[0] = behind);
            for end in [behind, ahead] {
                let wall = self.mesh.edge_between(vertex, end);
                self.set_wall(
                    wall.ok_or(Fault::Degenerate(self.mesh.point(vertex)))?,
                    false,
                );
            }
            self.remove_vertex(vertex)?;
            self.insert_wall([behind, ahead], None)?;
            walls.push([behind, ahead]);
        }
        Ok(walls)
    }

    /// Says again what is free among the triangles in the journal, given the new walls with free
    /// space on their left. Returns those triangles, and fails if the walls contradict each other.
    fn relabel(&mut self, new_walls: &[[VertexId; 2]]) -> Result<HashSet<TriangleId>, Fault> {
        let slots = self
            .journal
            .replace(Journal::default())
            .unwrap_or_default()
            .slots;
        let mut is_free_beside = HashMap::default();
        for slot in slots.values() {
            for side in (0..3).filter(|&side| slot.sides[side].width < 0.0) {
                let ends = [side, (side + 1) % 3].map(|end| slot.sides[end].origin);
                is_free_beside.insert(ends, slot.free);
            }
        }
        for &[from, to] in new_walls {
            is_free_beside.extend([([from, to], true), ([to, from], false)]);
        }

        let mesh = &mut self.mesh;
        let mut region: HashSet<_> = slots.into_keys().collect();
        let mut unknown: HashSet<_> = region
            .iter()
            .copied()
            .filter(|&t| mesh.is_used(t))
            .collect();
        let edges: Vec<EdgeId> = unknown.iter().copied().flat_map(sides).collect();
        let (walls, open): (Vec<_>, Vec<_>) =
            edges.into_iter().partition(|&edge| mesh.is_wall(edge));
        let mut stack = Vec::new();
        // Walls have the first word. Where there is none, a triangle is like its neighbours.
        for edge in walls.into_iter().chain(open) {
            let label = match mesh.is_wall(edge) {
                true => is_free_beside.get(&mesh.ends(edge)).copied(),
                false => Some(mesh.twin(edge) / 3)
                    .filter(|neighbour| !unknown.contains(neighbour))
                    .map(|neighbour| mesh.free[neighbour as usize]),
            };
            let Some(free) = label else { continue };
            stack.push(edge / 3);
            while let Some(triangle) = stack.pop() {
                if !unknown.remove(&triangle) {
                    if mesh.free[triangle as usize] == free {
                        continue;
                    }
                    if mesh.has_wall(triangle) || !region.insert(triangle) {
                        return Err(Fault::Degenerate(mesh.tail(3 * triangle)));
                    }
                }
                mesh.free[triangle as usize] = free;
                let open = sides(triangle)
                    .into_iter()
                    .filter(|&side| !mesh.is_wall(side));
                stack.extend(open.map(|side| mesh.twin(side) / 3));
            }
        }
        match unknown.into_iter().next() {
            Some(triangle) => Err(Fault::Degenerate(mesh.tail(3 * triangle))),
            None => Ok(region),
        }
    }
}

impl Mesh {
    /// Whether a side leads from the wall's beginning, at a right angle, to a corner.
    fn is_foot(&self, wall: EdgeId) -> bool {
        let along = between(self.tail(wall), self.head(wall));
        self.fan(self.edge(wall).origin).any(|edge| {
            let across = between(self.tail(edge), self.head(edge));
            dot(along, across).abs() < 1e-9 * cross(along, across)
                && self.corner(self.ends(edge)[1]).is_some()
        })
    }
}
