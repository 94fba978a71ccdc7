//! A second mesh, of the zones' borders alone, which no change of the obstacles touches.

use super::rule::Rule;
use crate::geometry::Point;
use crate::mesh::{EdgeId, Mesh, NONE, TriangleId, sides};
use crate::outline::enclose;

/// In the roadmap's local frame.
#[derive(Debug)]
pub(crate) struct Regions {
    pub(in crate::search::weighted) mesh: Mesh,
    /// By triangle.
    rules: Vec<Rule>,
    /// By half-edge: whether the rule changes there.
    borders: Vec<bool>,
    /// By triangle: the box round all that is reached from it without crossing a border.
    boxes: Vec<[Point; 2]>,
    least_weight: f64,
}

impl Regions {
    /// `rules` has one for each triangle. `None` if all of them are plain.
    pub(crate) fn new(mesh: Mesh, rules: Vec<Rule>) -> Option<Self> {
        let used = || mesh.triangles().map(|triangle| rules[triangle as usize]);
        used().find(|&rule| rule != Rule::PLAIN)?;
        let least_weight = used().fold(f64::INFINITY, |least, rule| least.min(rule.weight));
        let mut borders = vec![false; 3 * rules.len()];
        for side in mesh.triangles().flat_map(sides) {
            let twin = mesh.twin(side);
            borders[side as usize] =
                twin != NONE && rules[side as usize / 3] != rules[twin as usize / 3];
        }
        Some(Self {
            boxes: boxes(&mesh, &borders),
            mesh,
            rules,
            borders,
            least_weight,
        })
    }

    /// No metre costs less.
    pub(crate) fn least_weight(&self) -> f64 {
        self.least_weight
    }

    pub(crate) fn rule_at(&self, point: Point) -> Rule {
        let triangle = self.mesh.locate(point);
        triangle.map_or(Rule::PLAIN, |triangle| self.rule(triangle))
    }

    /// The triangles whose rule is not plain.
    pub(crate) fn ruled_triangles(&self) -> impl Iterator<Item = ([Point; 3], Rule)> {
        let corners = |triangle| sides(triangle).map(|side| self.mesh.tail(side));
        (self.mesh.triangles())
            .filter(|&triangle| self.rule(triangle) != Rule::PLAIN)
            .map(move |triangle| (corners(triangle), self.rule(triangle)))
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.mesh.memory_bytes()
            + size_of_val(&self.rules[..])
            + size_of_val(&self.boxes[..])
            + self.borders.len()
    }

    #[inline(always)]
    pub(in crate::search::weighted) fn rule(&self, triangle: TriangleId) -> Rule {
        self.rules[triangle as usize]
    }

    #[inline(always)]
    pub(in crate::search::weighted) fn is_border(&self, side: EdgeId) -> bool {
        self.borders[side as usize]
    }

    pub(in crate::search::weighted) fn box_round(&self, triangle: TriangleId) -> [Point; 2] {
        self.boxes[triangle as usize]
    }

    pub(in crate::search::weighted) fn side_count(&self) -> usize {
        self.borders.len()
    }
}

fn boxes(mesh: &Mesh, borders: &[bool]) -> Vec<[Point; 2]> {
    let mut boxes = vec![Default::default(); borders.len() / 3];
    for face in faces(mesh, |side| borders[side as usize]) {
        let corners = face.iter().flat_map(|&triangle| sides(triangle));
        let round = enclose(corners.map(|side| mesh.tail(side))).unwrap_or_default();
        for triangle in face {
            boxes[triangle as usize] = round;
        }
    }
    boxes
}

/// The triangles of each area that is joined by sides that do not part it.
pub(crate) fn faces(mesh: &Mesh, parts: impl Fn(EdgeId) -> bool) -> Vec<Vec<TriangleId>> {
    let mut is_seen = vec![false; mesh.free.len()];
    let mut is_new = |&triangle: &u32| !std::mem::replace(&mut is_seen[triangle as usize], true);
    let mut faces = Vec::new();
    for first in mesh.triangles() {
        let (mut face, mut done) = (Vec::from_iter(Some(first).filter(&mut is_new)), 0);
        while let Some(&triangle) = face.get(done) {
            done += 1;
            let is_open = |&side: &EdgeId| !parts(side) && mesh.twin(side) != NONE;
            let open = sides(triangle).into_iter().filter(is_open);
            face.extend(open.map(|side| mesh.twin(side) / 3).filter(&mut is_new));
        }
        faces.extend((!face.is_empty()).then_some(face));
    }
    faces
}
