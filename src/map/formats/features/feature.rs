//! Shapes with properties.

use crate::geometry::Point;
use crate::map::{Area, MapError, Obstacle, validate_point};

#[derive(Default)]
pub(crate) struct Feature {
    pub(crate) areas: Vec<Area>,
    /// Its lines and points.
    pub(crate) thin: Vec<Obstacle>,
    /// Keys and values as they are written.
    pub(crate) properties: Vec<(String, String)>,
}

/// What a feature is marked as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Obstacle,
    /// Walkable, and to be mown.
    Work,
    Walkable,
}

impl Role {
    /// A plural and a number are allowed, as in `Exclusion_2`.
    fn named(value: &str) -> Option<Self> {
        let letters = value.chars().filter(|letter| letter.is_alphabetic());
        match String::from_iter(letters)
            .to_lowercase()
            .trim_end_matches('s')
        {
            "exclusion" | "obstacle" | "keepout" => Some(Self::Obstacle),
            "operation" | "mow" => Some(Self::Work),
            "navigation" | "nav" => Some(Self::Walkable),
            _ => None,
        }
    }
}

impl Feature {
    /// `rings` are the outline and then the holes. An empty polygon has none.
    pub(crate) fn add_polygon(&mut self, rings: Vec<Vec<Point>>) -> Result<(), MapError> {
        if rings.iter().any(|ring| ring.len() < 3) {
            return Err(MapError::new("a ring needs at least 3 points"));
        }
        rings
            .iter()
            .flatten()
            .copied()
            .try_for_each(validate_point)?;
        let mut rings = rings.into_iter();
        let outer = rings.next();
        let holes = rings.collect();
        self.areas.extend(outer.map(|outer| Area { outer, holes }));
        Ok(())
    }

    pub(crate) fn add_thin(&mut self, shape: Obstacle) -> Result<(), MapError> {
        if !shape.points().is_empty() {
            shape.validate()?;
            self.thin.push(shape);
        }
        Ok(())
    }

    /// Its `type` beats its `name`, and a true `keepout` beats both.
    pub(crate) fn role(&self) -> Option<Role> {
        let values = |key: &'static str| {
            let found = (self.properties.iter()).filter(|(own, _)| own.eq_ignore_ascii_case(key));
            found.map(|(_, value)| value.as_str())
        };
        if values("keepout").any(|value| crate::map::formats::yaml::flag(value) == Ok(true)) {
            return Some(Role::Obstacle);
        }
        values("type").chain(values("name")).find_map(Role::named)
    }

    pub(crate) fn points_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let rings = (self.areas.iter_mut())
            .flat_map(|Area { outer, holes }| holes.iter_mut().chain([outer]));
        let thin = self.thin.iter_mut().map(|shape| {
            let (Obstacle::Polygon(points) | Obstacle::Wall(points) | Obstacle::Points(points)) =
                shape;
            points
        });
        rings.chain(thin).flatten()
    }
}
