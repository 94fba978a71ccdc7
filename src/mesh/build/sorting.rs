//! Orders triangles by small keys, in linear time.

use crate::mesh::TriangleId;

/// Triangles with equal keys keep their order.
pub(super) struct Sorting {
    /// By triangle, its new number.
    pub(super) places: Vec<TriangleId>,
    /// By new number, the triangle.
    pub(super) order: Vec<TriangleId>,
}

impl Sorting {
    /// No key is above `most`.
    pub(super) fn by(mut keys: Vec<u32>, most: u32) -> Self {
        let mut starts = vec![0; most as usize + 1];
        for &key in &keys {
            starts[key as usize] += 1;
        }
        let mut sum = 0;
        for start in &mut starts {
            sum += std::mem::replace(start, sum);
        }
        let mut order = vec![0; keys.len()];
        for (key, triangle) in keys.iter_mut().zip(0..) {
            let start = &mut starts[*key as usize];
            (*key, order[*start as usize]) = (*start, triangle);
            *start += 1;
        }
        Self {
            places: keys,
            order,
        }
    }
}
