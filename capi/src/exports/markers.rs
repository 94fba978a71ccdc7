//! The roadmap and the latest request, drawn.

use std::ffi::{CString, c_char};

use cdt_planner::markers::{Marker, Update};

use super::boundary::{c_string, hand_out, take_back};
use super::handle::{CdtNavigator, with};
use super::plain::CdtPoint;
use crate::error::CdtStatus;

/// A `visualization_msgs/Marker` in the map's frame. One with neither points nor text stands for
/// deleting the marker of its name and id.
#[derive(Debug)]
#[repr(C)]
pub struct CdtMarker {
    /// Its namespace, such as "obstacles".
    pub name: *const c_char,
    /// No two markers share one.
    pub id: i32,
    /// The message's `type`: 5 lines, 7 spheres, 8 squares, 9 text, 11 triangles.
    pub shape: i32,
    /// As in the message.
    pub scale: [f64; 3],
    /// Red, green, blue and opacity.
    pub color: [f32; 4],
    /// The points are relative to this.
    pub position: [f64; 3],
    /// Two for each line, and three for each triangle.
    pub points: *const CdtPoint,
    /// How many.
    pub point_count: usize,
    /// Never null.
    pub text: *const c_char,
}

/// A change to the drawing.
#[derive(Debug)]
#[repr(C)]
pub struct CdtMarkers {
    /// All earlier markers are to be deleted first.
    pub deletes_all: bool,
    /// Those to add, replace or delete.
    pub markers: *const CdtMarker,
    /// None if there is nothing to send.
    pub count: usize,
}

/// What one marker's pointers lead into.
struct Parts {
    name: CString,
    text: CString,
    points: Vec<CdtPoint>,
}

type Store = (Vec<CdtMarker>, Vec<Parts>);

/// What to send now to this many viewers: the whole drawing when there is a new one, and otherwise
/// what has changed, with slow repeats. Call it a few times a second. It does not wait for a
/// roadmap's build. Free the markers with `cdt_markers_free`; after a failure they are null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_draw(
    navigator: *mut CdtNavigator,
    viewers: usize,
    markers: *mut *mut CdtMarkers,
) -> CdtStatus {
    let draw = || {
        let update: Update = unsafe { with(navigator, |navigator| navigator.draw(viewers)) }?;
        let store: Store = update.markers.iter().map(|marker| view(marker)).unzip();
        let view = CdtMarkers {
            deletes_all: update.deletes_all,
            markers: store.0.as_ptr(),
            count: store.0.len(),
        };
        Ok((view, store))
    };
    unsafe { hand_out(markers, "markers", draw) }
}

/// Frees markers, which may outlive their navigator. Null is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_markers_free(markers: *mut CdtMarkers) {
    unsafe { take_back::<_, Store>(markers) }
}

fn view(marker: &Marker) -> (CdtMarker, Parts) {
    let parts = Parts {
        name: c_string(marker.namespace),
        text: c_string(&marker.text),
        points: marker.points.iter().map(CdtPoint::from).collect(),
    };
    let view = CdtMarker {
        name: parts.name.as_ptr(),
        id: marker.id,
        shape: marker.kind as i32,
        scale: marker.scale,
        color: marker.color,
        position: marker.position,
        points: parts.points.as_ptr(),
        point_count: parts.points.len(),
        text: parts.text.as_ptr(),
    };
    (view, parts)
}
