//! Pulling a path taut round the discs at a corridor's corners.

use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{Point, cross};
use crate::mesh::{EdgeId, next};
use crate::search::task::Task;

/// A vertex of the corridor.
#[derive(Clone, Copy, Debug)]
struct Post {
    point: Point,
    spoke: EdgeId,
    /// 0 on the left, 1 on the right.
    hand: usize,
    is_corner: bool,
    /// The post at the other end of the first side that this one is on.
    facing: usize,
}

#[derive(Debug, Default)]
pub(in crate::search) struct Funnel {
    posts: Vec<Post>,
    /// What the path bends round, in order: each circle, with a half-edge that leaves its centre.
    corners: Vec<(Pivot, EdgeId)>,
}

/// How often the funnel may look at each post, on average. Along a finely drawn curve it would look
/// at most of them from every corner.
const LOOKS_PER_POST: usize = 32;

/// 1 on the left, -1 on the right.
const SIGNS: [f64; 2] = [1.0, -1.0];

impl Funnel {
    /// The corners of the taut path. They ignore all outside the corridor, so the caller checks them.
    /// `None` if the exact search would be quicker.
    pub(in crate::search) fn pull(
        &mut self,
        task: &Task,
        sides: &[EdgeId],
    ) -> Option<&[(Pivot, EdgeId)]> {
        self.list_posts(task, sides);
        self.corners.clear();
        let (mut apex, mut firsts) = (Pivot::point(task.start.point), [0; 2]);
        let mut looks_left = LOOKS_PER_POST * self.posts.len();
        while let Some((index, rival)) = self.next_corner(task, apex, firsts) {
            let last = if rival == usize::MAX {
                self.posts.len()
            } else {
                index.max(rival)
            };
            looks_left = looks_left.checked_sub(last - firsts[0].min(firsts[1]))?;
            let post = self.posts[index];
            apex = post.pivot(task);
            // Rounding may pick a point within a straight wall.
            self.corners
                .extend(post.is_corner.then_some((apex, post.spoke)));
            firsts[post.hand] = index + 1;
            firsts[1 - post.hand] = firsts[1 - post.hand].max(post.facing.min(rival));
        }
        Some(&self.corners)
    }

    fn list_posts(&mut self, task: &Task, sides: &[EdgeId]) {
        let mesh = task.space.mesh;
        self.posts.clear();
        let (mut latest, mut entry) = ([0, 1], None);
        let mut add = |spoke: EdgeId, hand: usize| {
            let vertex = mesh.vertex(mesh.edge(spoke).origin);
            latest[hand] = self.posts.len();
            self.posts.push(Post {
                point: vertex.point,
                spoke,
                hand,
                is_corner: !vertex.corner[0][0].is_nan(),
                facing: latest[1 - hand],
            });
        };
        for &side in sides {
            match entry.replace(mesh.edge(side).twin) {
                None => {
                    add(next(side), 0);
                    add(side, 1);
                }
                Some(entry) => {
                    let is_left = side == next(entry);
                    add(
                        if is_left { next(side) } else { side },
                        usize::from(!is_left),
                    );
                }
            }
        }
    }

    /// The first post that the path from `apex` must bend round, of those from `firsts` on on each
    /// hand, and the post on the other hand that forces it to.
    fn next_corner(&self, task: &Task, apex: Pivot, firsts: [usize; 2]) -> Option<(usize, usize)> {
        let reach = task.space.radius;
        // On each hand, the tangent that leans farthest towards the other.
        let mut tightest: [Option<(usize, Tangent)>; 2] = [None; 2];
        let posts = self.posts.iter().enumerate();
        for (index, post) in posts.skip(firsts[0].min(firsts[1])) {
            let (hand, sign) = (post.hand, SIGNS[post.hand]);
            let is_clear_of = |line: &Tangent| sign * line.coordinates(post.point).y > reach;
            if index < firsts[hand] || tightest[hand].is_some_and(|(_, own)| is_clear_of(&own)) {
                continue;
            }
            let tangent = Tangent::between(apex, post.pivot(task));
            let leans_past = |line: &Tangent| sign * cross(line.heading, tangent.heading) < 0.0;
            if post.point == apex.centre || tightest[hand].is_some_and(|(_, own)| !leans_past(&own))
            {
                continue;
            }
            if let Some((rival, other)) = tightest[1 - hand].filter(|(_, other)| leans_past(other))
            {
                // Discs need not come in the order of their sides, and the nearer one blocks.
                let is_nearer = tangent.length < other.length;
                return Some(if is_nearer {
                    (index, rival)
                } else {
                    (rival, index)
                });
            }
            tightest[hand] = Some((index, tangent));
        }

        let last = Tangent::between(apex, Pivot::point(task.goal.point));
        let blockers = tightest
            .into_iter()
            .zip(SIGNS)
            .filter_map(|(tightest, sign)| {
                tightest.filter(|(_, line)| {
                    sign * cross(line.heading, last.heading) > 0.0 && line.length < last.length
                })
            });
        let nearest = blockers.min_by(|a, b| a.1.length.total_cmp(&b.1.length));
        nearest.map(|(index, _)| (index, usize::MAX))
    }
}

impl Post {
    #[inline(always)]
    fn pivot(&self, task: &Task) -> Pivot {
        Pivot {
            centre: self.point,
            offset: SIGNS[self.hand] * task.space.radius,
        }
    }
}
