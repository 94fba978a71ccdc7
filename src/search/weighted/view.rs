//! The directions in which a label can have useful successors.

use std::f64::consts::FRAC_PI_4;

use smallvec::SmallVec;

use super::border_segments::BorderSegment;
use super::circle::{Roll, angle_error};
use super::label::{Label, PassQuery};
use super::regions::Rule;
use crate::geometry::tangent::{Pivot, Tangent};
use crate::geometry::{
    Point, Vector, advance, between, cross, direction_at, distance, dot, left_of, scaled,
};
use crate::mesh::{EdgeId, next, previous, sides};

/// Keeps the eye off every side of both meshes, and out of line with every two vertices.
const SQUINT: Vector = Vector::new(1.31e-9, 0.73e-9);
/// The most of an arc that one eye, at its middle, looks out for.
const WIDEST_TURN: f64 = 1.1 * FRAC_PI_4;

/// The half-plane of points `p`, taken from the eye, with `normal · p + depth >= 0`.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) normal: Vector,
    pub(super) depth: f64,
}

/// The headings at which a path may leave a circle.
#[derive(Clone, Copy)]
struct Turn {
    first: Vector,
    last: Vector,
    error: f64,
    /// Of a radian.
    price: f64,
}

pub(super) struct View {
    pub(super) eye: Point,
    pub(super) pivot: Pivot,
    /// The sides of the regions' mesh to look through, all from one region, and its rule.
    pub(super) sides: SmallVec<[EdgeId; 6]>,
    pub(super) rule: Rule,
    /// Every line worth taking ends within these.
    pub(super) limits: SmallVec<[Limit; 8]>,
    /// Whether the path may bend freely here, and so leave square to any border segment.
    pub(super) is_free: bool,
    /// The heading that refraction gives.
    pub(super) refracted: Option<Vector>,
    cost: f64,
    turn: Option<Turn>,
}

impl View {
    /// In all directions from a point within a region.
    pub(super) fn round(query: &PassQuery, label: &Label) -> Self {
        Self::new(label, label.point()).within_triangle(query)
    }

    /// From the regions' corner at the tail of `spoke`, a border, into each convex part of the
    /// regions round it.
    pub(super) fn round_corner(
        query: &PassQuery,
        label: &Label,
        spoke: EdgeId,
    ) -> SmallVec<[Self; 2]> {
        let (regions, mesh) = (query.regions, &query.regions.mesh);
        let ray = |spoke| Tangent::joining(mesh.tail(spoke), mesh.head(spoke)).heading;
        let following = |spoke| mesh.twin(previous(spoke));
        let spokes: SmallVec<[EdgeId; 12]> = mesh.spokes_from(spoke).collect();
        let mut views = SmallVec::new();
        for region in spokes.chunk_by(|_, &spoke| !regions.is_border(spoke)) {
            let edges = [following(region[region.len() - 1]), region[0]].map(ray);
            let rule = query.met(regions.rule(region[0] / 3));
            let Some([left, right]) = unseen_part(label, edges, rule) else {
                continue;
            };
            let is_convex = cross(right, left) > -1e-9;
            let mut rest = region;
            while let [first, ..] = *rest {
                let stays_convex =
                    |&&spoke: &&EdgeId| is_convex || cross(ray(first), ray(following(spoke))) > 0.0;
                let part;
                (part, rest) = rest.split_at(rest.iter().take_while(stays_convex).count().max(1));
                let [left, right] = match is_convex {
                    true => [left, right],
                    false => [following(part[part.len() - 1]), first].map(ray),
                };
                let mut view = Self::new(label, label.point())
                    .through(query, part.iter().map(|&spoke| next(spoke)));
                view.limit(view.eye, left_of(right));
                view.limit(view.eye, scaled(left_of(left), -1.0));
                view.keep_to_flow();
                views.push(view);
            }
        }
        views
    }

    /// Into one side of a border segment.
    pub(super) fn beyond(
        query: &PassQuery,
        label: &Label,
        border_segment: &BorderSegment,
        side: usize,
    ) -> Self {
        let border = border_segment.sides[side];
        let mut view =
            Self::new(label, label.point()).through(query, [next(border), previous(border)]);
        view.limit(view.eye, inwards(border_segment, side));
        view.keep_to_flow();
        view
    }

    /// Narrows a view beyond a border segment to the beam between the lines that the border segment
    /// would refract `spread` to either hand. What lies outside that is better reached by another
    /// Steiner point.
    pub(super) fn refract(
        &mut self,
        query: &PassQuery,
        label: &Label,
        (border_segment, side): (&BorderSegment, usize),
        spread: f64,
    ) {
        let (along, inwards) = (border_segment.border.heading, inwards(border_segment, side));
        let (before, beyond) = (query.met(border_segment.rules[1 - side]), self.rule);
        let leaving = |slope: f64| {
            let cosine = (slope / beyond.weight).clamp(-1.0, 1.0);
            let heading = scaled(along, cosine) + scaled(inwards, (1.0 - cosine * cosine).sqrt());
            let square = left_of(beyond.flow);
            match beyond.allows(heading) {
                true => heading,
                false => scaled(square, 1_f64.copysign(dot(square, inwards))),
            }
        };
        // How fast the cost of arriving from the same parent rises along the border segment.
        let is_along = border_segment.side_ahead(label.heading()).is_none();
        let slope = |shift: f64| {
            if is_along {
                let way = dot(along, label.heading());
                return Some(way * border_segment.price_along(way * query.way));
            }
            let to = advance(label.point(), along, shift);
            let heading = scaled(
                between(label.line.from, to),
                1.0 / distance(label.line.from, to),
            );
            (before.allows(heading)).then(|| before.weight * dot(along, heading))
        };
        self.is_free = false;
        self.refracted = slope(0.0).map(leaving);
        for hand in [1.0, -1.0] {
            if let Some(heading) = slope(hand * spread)
                .filter(|_| spread.is_finite())
                .map(leaving)
            {
                let towards_eye = scaled(left_of(heading), hand * cross(along, inwards));
                self.limit(advance(self.eye, along, hand * spread), towards_eye);
            }
        }
    }

    /// Along the tangents that leave a circle, a part of the arc at a time.
    pub(super) fn from_arc(
        query: &PassQuery,
        label: &Label,
        roll: &Roll,
    ) -> impl Iterator<Item = Self> {
        let (sense, radius) = (1_f64.copysign(label.pivot.offset), query.space.radius);
        let count = (roll.sweep / WIDEST_TURN).ceil().max(1.0);
        let (step, price) = (roll.sweep / count, roll.rule.weight * radius);
        let half = direction_at(sense * step / 2.0);
        let turned =
            move |heading: Vector| scaled(heading, half.x) + scaled(left_of(heading), half.y);
        let mut first = label.heading();
        (0..count as usize).map(move |part| {
            let middle = turned(first);
            let last = turned(middle);
            let mut view = Self::new(label, label.pivot.touched_at(middle)).within_triangle(query);
            view.cost += price * step * part as f64;
            let error = angle_error(&query.space);
            view.turn = Some(Turn {
                first,
                last,
                error,
                price,
            });
            let begins = label.pivot.touched_at(first);
            view.limit(begins, scaled(left_of(first), sense));
            view.limit(begins, middle);
            view.limit(view.eye, scaled(left_of(last), -sense));
            view.rule = roll.rule;
            first = last;
            view
        })
    }

    /// The cost of the path up to where it leaves with this heading, if it may.
    #[inline(always)]
    pub(super) fn cost_leaving(&self, heading: Vector) -> Option<f64> {
        let Some(turn) = &self.turn else {
            return Some(self.cost);
        };
        let sense = 1_f64.copysign(self.pivot.offset);
        let is_within = (sense * cross(turn.first, heading) >= -turn.error)
            & (sense * cross(heading, turn.last) >= -turn.error)
            & (dot(turn.first, heading) > 0.0);
        is_within.then(|| {
            let chord = distance(turn.first.into(), heading.into());
            self.cost + turn.price * chord * (1.0 + chord * chord / 24.0)
        })
    }

    fn new(label: &Label, point: Point) -> Self {
        Self {
            eye: advance(point, SQUINT, 1.0),
            pivot: label.pivot,
            sides: SmallVec::new(),
            rule: Rule::PLAIN,
            limits: SmallVec::new(),
            is_free: true,
            refracted: None,
            cost: label.cost,
            turn: None,
        }
    }

    fn within_triangle(self, query: &PassQuery) -> Self {
        let triangle = query.regions.mesh.locate(self.eye);
        self.through(query, triangle.into_iter().flat_map(sides))
    }

    fn through(mut self, query: &PassQuery, sides: impl IntoIterator<Item = EdgeId>) -> Self {
        self.sides.extend(sides);
        let Some(triangle) = self.sides.first().map(|side| side / 3) else {
            return self;
        };
        self.rule = query.met(query.regions.rule(triangle));
        let [low, high] = query.regions.box_round(triangle);
        for axis in [Vector::new(1.0, 0.0), Vector::new(0.0, 1.0)] {
            self.limit(low, axis);
            self.limit(high, scaled(axis, -1.0));
        }
        self
    }

    fn keep_to_flow(&mut self) {
        if self.rule.is_one_way() {
            self.limit(self.eye, self.rule.flow);
        }
    }

    #[inline(always)]
    fn limit(&mut self, through: Point, normal: Vector) {
        let depth = dot(normal, between(through, self.eye));
        self.limits.push(Limit { normal, depth });
    }
}

fn inwards(border_segment: &BorderSegment, side: usize) -> Vector {
    scaled(left_of(border_segment.border.heading), [1.0, -1.0][side])
}

/// Of a region between a left and a right ray from the label, the part that its parent could not
/// have reached as cheaply: all of it, or if the line came through it, what lies round the corner.
fn unseen_part(label: &Label, [left, right]: [Vector; 2], rule: Rule) -> Option<[Vector; 2]> {
    let (ahead, is_convex) = (label.heading(), cross(right, left) > -1e-9);
    let holds = |heading: Vector| {
        let [a, b] = [cross(right, heading), cross(heading, left)].map(|depth| depth > -1e-9);
        if is_convex { a && b } else { a || b }
    };
    let paid = (label.cost - label.cost_before) / label.line.length;
    if !(label.line.length > 1e-4 && holds(-ahead) && rule.price(ahead) <= paid * (1.0 + 1e-3)) {
        return Some([left, right]);
    }
    let is_round_left = cross(ahead, left + right) > 0.0;
    (!is_convex && holds(ahead)).then_some(if is_round_left {
        [left, ahead]
    } else {
        [ahead, right]
    })
}
