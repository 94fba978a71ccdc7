//! Collects a mesh's points and faces, and checks them.

use earcut::Earcut;
use earcut::utils3d::project3d_to_2d;
use nalgebra::Point3;

use crate::map::MapError;
use crate::map::formats::world::limits::{MAX_FACE_CORNERS, MAX_TRIANGLES};
use crate::map::formats::world::shape::{TriangleMesh, validate_triangle_count};
use crate::map::text::quoted;

const LONGEST_PART_NAME: usize = 255;

#[derive(Default)]
pub(super) struct Faces {
    pub(super) points: Vec<Point3<f64>>,
    pub(super) triangles: Vec<[u32; 3]>,
    parts: Vec<(String, usize)>,
}

impl Faces {
    /// The faces that follow are a submesh of this name.
    pub(super) fn begin_part(&mut self, name: &str) {
        let first = self.triangles.len();
        self.parts.pop_if(|(_, begun)| *begun == first);
        // A node's name is copied for each instance of the node.
        if name.len() <= LONGEST_PART_NAME {
            self.parts.push((name.to_owned(), first));
        }
    }

    /// Returns the point's index.
    pub(super) fn add_point(&mut self, point: Point3<f64>) -> Result<u32, MapError> {
        if !point.iter().all(|value| value.is_finite()) {
            return Err(MapError::new("a vertex is not finite"));
        }
        if self.points.len() == 3 * MAX_TRIANGLES {
            validate_triangle_count(usize::MAX)?;
        }
        self.points.push(point);
        Ok(self.points.len() as u32 - 1)
    }

    /// Adds the point that the next three words spell.
    pub(super) fn add_written_point<'a>(
        &mut self,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<u32, MapError> {
        let mut number = || {
            let word = words.next().unwrap_or_default();
            (word.parse()).map_err(|_| {
                MapError::new(format!(
                    "a vertex needs three numbers, and has {}",
                    quoted(word)
                ))
            })
        };
        self.add_point(Point3::new(number()?, number()?, number()?))
    }

    /// Adds a polygon, convex or not, by the indices of its corners.
    pub(super) fn add_face(&mut self, corners: &[u32]) -> Result<(), MapError> {
        if corners
            .iter()
            .any(|&corner| corner as usize >= self.points.len())
        {
            return Err(MapError::new("a face names a vertex that is not there"));
        }
        if corners.len() > MAX_FACE_CORNERS {
            return Err(MapError::too_large(format!(
                "a face is over the limit of {MAX_FACE_CORNERS} corners"
            )));
        }
        match self.ears(corners) {
            Some(ears) => self.triangles.extend(ears),
            None => {
                let fan = (2..corners.len()).map(|at| [corners[0], corners[at - 1], corners[at]]);
                self.triangles.extend(fan);
            }
        }
        validate_triangle_count(self.triangles.len())
    }

    /// The triangles of a polygon that is not convex, for which a fan would cover too much.
    fn ears(&self, corners: &[u32]) -> Option<Vec<[u32; 3]>> {
        if corners.len() <= 3 {
            return None;
        }
        let point = |corner: u32| self.points[corner as usize];
        let normal_of = |[a, b, c]: [u32; 3]| (point(b) - point(a)).cross(&(point(c) - point(a)));
        let fan = || {
            corners[1..]
                .windows(2)
                .map(|pair| normal_of([corners[0], pair[0], pair[1]]))
        };
        let normal: nalgebra::Vector3<f64> = fan().sum();
        if fan().all(|part| part.dot(&normal) >= 0.0) {
            return None;
        }
        let ring: Vec<[f64; 3]> = corners.iter().map(|&corner| point(corner).into()).collect();
        let (mut flat, mut indices) = (Vec::new(), Vec::<u32>::new());
        project3d_to_2d(&ring, ring.len(), &mut flat).then_some(())?;
        flat.iter()
            .flatten()
            .all(|value| value.is_finite())
            .then_some(())?;
        Earcut::new().earcut(flat, &[], &mut indices);
        let ears = indices.as_chunks().0.iter().map(|ear: &[u32; 3]| {
            let [a, b, c] = ear.map(|index| corners[index as usize]);
            if normal_of([a, b, c]).dot(&normal) < 0.0 {
                [a, c, b]
            } else {
                [a, b, c]
            }
        });
        (!indices.is_empty()).then(|| ears.collect())
    }

    pub(super) fn into_mesh(self) -> TriangleMesh {
        TriangleMesh {
            parts: self.parts,
            ..TriangleMesh::new(&self.points, self.triangles)
        }
    }
}
