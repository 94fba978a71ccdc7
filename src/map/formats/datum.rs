//! Between WGS 84 degrees and metres from a datum, on the plane that touches the
//! ellipsoid there.

use nalgebra::{Matrix3, Vector3};

use super::features::Feature;
use crate::geometry::Point;
use crate::map::MapError;

const EQUATOR_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);
/// In metres. That far out, the plane shortens a length by about a ten-thousandth.
const MAX_DATUM_DISTANCE: f64 = 100_000.0;
/// In degrees: about 10 km. Numbers this near to the datum's own are not metres.
const NEAR: f64 = 0.1;

pub(crate) struct Datum {
    /// Its longitude and latitude.
    degrees: Point,
    /// From the Earth's centre.
    origin: Vector3<f64>,
    /// Its rows point along the map's x and y, and up.
    axes: Matrix3<f64>,
}

impl Datum {
    /// `yaw` is that of the map's x axis, anticlockwise from east.
    pub(super) fn new([latitude, longitude]: [f64; 2], yaw: f64) -> Self {
        let (sin_lat, cos_lat) = latitude.to_radians().sin_cos();
        let (sin_lon, cos_lon) = longitude.to_radians().sin_cos();
        let east = Vector3::new(-sin_lon, cos_lon, 0.0);
        let up = Vector3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat);
        let radius = EQUATOR_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
        let x_axis = east * yaw.cos() + up.cross(&east) * yaw.sin();
        Self {
            degrees: Point::new(longitude, latitude),
            origin: Vector3::new(up.x, up.y, up.z * (1.0 - ECCENTRICITY_SQUARED)) * radius,
            axes: Matrix3::from_columns(&[x_axis, up.cross(&x_axis), up]).transpose(),
        }
    }

    /// `degrees` is a longitude and a latitude, in GeoJSON's order.
    pub(crate) fn to_metres(&self, degrees: Point) -> Result<Point, MapError> {
        let (longitude, latitude) = (degrees.x, degrees.y);
        if !is_on_earth(degrees) {
            return Err(MapError::new(format!(
                "({longitude}, {latitude}) is no longitude and latitude; a file in metres takes no \
                 `datum`"
            )));
        }
        let offset = self.axes * (Self::new([latitude, longitude], 0.0).origin - self.origin);
        if offset.norm() > MAX_DATUM_DISTANCE {
            return Err(MapError::new(format!(
                "longitude {longitude}, latitude {latitude} is {:.0} km from the `datum`, over the \
                 limit of {} km; the datum has its latitude first, and a file in metres takes none",
                offset.norm() / 1e3,
                MAX_DATUM_DISTANCE / 1e3
            )));
        }
        Ok(Point::new(offset.x, offset.y))
    }

    /// The longitude and latitude of the ground under a point of the plane.
    pub(super) fn to_degrees(&self, metres: Point) -> Result<Point, MapError> {
        if metres.coords.norm() > MAX_DATUM_DISTANCE {
            return Err(MapError::new(format!(
                "({}, {}) is over the limit of {} km from the `datum`",
                metres.x,
                metres.y,
                MAX_DATUM_DISTANCE / 1e3
            )));
        }
        // Stretched along the axis, the ellipsoid is a sphere, which the plumb line meets.
        let stretch = Vector3::new(1.0, 1.0, 1.0 / (1.0 - FLATTENING));
        let above = self.origin + self.axes.tr_mul(&Vector3::new(metres.x, metres.y, 0.0));
        let up = self.axes.row(2).transpose();
        let (from, along) = (above.component_mul(&stretch), up.component_mul(&stretch));
        let excess = from.norm_squared() - EQUATOR_RADIUS * EQUATOR_RADIUS;
        let slope = from.dot(&along);
        let height = excess / (slope + (slope * slope - along.norm_squared() * excess).sqrt());
        let ground = above - up * height;
        let latitude = (ground.z).atan2((1.0 - ECCENTRICITY_SQUARED) * ground.x.hypot(ground.y));
        Ok(Point::new(ground.y.atan2(ground.x), latitude).map(f64::to_degrees))
    }

    pub(super) fn project(&self, feature: &mut Feature) -> Result<(), MapError> {
        (feature.points_mut())
            .try_for_each(|point| self.to_metres(*point).map(|metres| *point = metres))
    }

    /// Whether numbers that were given as metres can only be degrees, in either order. Round a
    /// datum at 0,0 there is no telling.
    pub(crate) fn takes_for_degrees(&self, numbers: Point) -> bool {
        let is_near = |degrees: Point| (degrees - self.degrees).amax() < NEAR;
        self.degrees.coords.amax() > 1.0 && (is_near(numbers) || is_near(numbers.yx()))
    }
}

/// A tenth of a degree is about 10 km, and no robot's map is under 10 cm wide. Nor is a map of
/// under a metre placed far from its origin, or made of areas of a centimetre each.
pub(super) fn looks_like_degrees(features: &[Feature]) -> bool {
    let areas = || features.iter().flat_map(|feature| &feature.areas);
    let points = || areas().flat_map(|area| &area.outer);
    let Some(first) = points().next() else {
        return false;
    };
    let widest = if first.coords.amax() > 5.0 { 1.0 } else { 0.1 };
    let is_small = points().all(|point| (point - first).amax() < widest);
    let are_tiny = areas().all(|area| is_tiny(&area.outer));
    (is_small || are_tiny) && points().all(|&point| is_on_earth(point))
}

/// Whether the ring is valid degrees, and as metres under a centimetre across.
pub(super) fn is_tiny(ring: &[Point]) -> bool {
    (ring.iter()).all(|&point| (point - ring[0]).amax() < 0.01 && is_on_earth(point))
}

pub(super) fn advice(features: &[Feature]) -> String {
    let areas = features.iter().flat_map(|feature| &feature.areas);
    let first = areas.flat_map(|area| &area.outer).next();
    let example = first.map_or("LAT,LON".to_owned(), |point| {
        format!("{},{}", point.y, point.x)
    });
    format!(
        "the coordinates look like degrees; give the latitude and longitude of the map's origin \
         as `datum`, such as {example}"
    )
}

fn is_on_earth(degrees: Point) -> bool {
    degrees.x.abs() <= 180.0 && degrees.y.abs() <= 90.0
}
