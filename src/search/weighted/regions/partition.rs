//! A second mesh, of the zones' borders alone, which no change of the obstacles touches.

use super::rule::Rule;
use crate::geometry::Point;
use crate::mesh::{EdgeId, Mesh, NONE, TriangleId, sides};

/// In the roadmap's local frame.
#[derive(Debug)]
pub(crate) struct Regions {
    pub(in crate::search::weighted) mesh: Mesh,
    /// By triangle.
    rules: Vec<Rule>,
    /// By half-edge: whether the rule changes there.
    borders: Vec<bool>,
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
        self.mesh.memory_bytes() + size_of_val(&self.rules[..]) + self.borders.len()
    }

    #[inline(always)]
    pub(in crate::search::weighted) fn rule(&self, triangle: TriangleId) -> Rule {
        self.rules[triangle as usize]
    }

    #[inline(always)]
    pub(in crate::search::weighted) fn is_border(&self, side: EdgeId) -> bool {
        self.borders[side as usize]
    }

    pub(in crate::search::weighted) fn side_count(&self) -> usize {
        self.borders.len()
    }
}
