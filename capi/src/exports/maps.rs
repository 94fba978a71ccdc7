//! The map, the mask and the robot's shape.

use std::ffi::c_char;

use cdt_planner::navigator::session::Layout;
use cdt_planner::{Map, Point};

use super::boundary::{array, borrow, guard, text};
use super::handle::{CdtNavigator, with};
use super::plain::{CdtPoint, CdtPose};
use crate::error::{CdtStatus, Result, invalid};

/// Where a grid's cells lie. They run row by row from the bottom.
#[derive(Debug)]
#[repr(C)]
pub struct CdtLayout {
    /// Cells in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// A cell's side.
    pub resolution: f64,
    /// The lower-left corner.
    pub origin: CdtPose,
}

unsafe fn grid<'a, T>(
    layout: *const CdtLayout,
    cells: *const T,
    count: usize,
    name: &str,
) -> Result<(Layout, &'a [T])> {
    let given = unsafe { borrow(layout, "layout") }?;
    let layout = Layout {
        width: given.width,
        height: given.height,
        resolution: given.resolution,
        origin: [given.origin.x, given.origin.y, given.origin.yaw],
    };
    let Layout { width, height, .. } = layout;
    // Before any cell is touched.
    if width.checked_mul(height) != Some(count) {
        return Err(invalid(format!(
            "a grid of {width} x {height} does not have {count} cells"
        )));
    }
    Ok((layout, unsafe { array(cells, count, name) }?))
}

/// Makes these Nav2 costs the map: 254 blocks, 255 is unknown, and what lower costs add to the
/// inflation weighs by `cost_weight`. It only compares and copies them, so call it before every
/// request, under whatever lock guards the array. `count` is width times height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_set_costmap(
    navigator: *mut CdtNavigator,
    layout: *const CdtLayout,
    costs: *const u8,
    count: usize,
) -> CdtStatus {
    guard(|| unsafe {
        let (layout, costs) = grid(layout, costs, count, "costs")?;
        with(navigator, |navigator| {
            navigator.session.set_costmap(layout, costs)
        })
    })
}

/// Makes a map file the map.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_load_map(
    navigator: *mut CdtNavigator,
    path: *const c_char,
) -> CdtStatus {
    guard(|| unsafe {
        let path = text(path, "path")?;
        with(navigator, |navigator| {
            navigator.session.set_map(Map::load(path).map_err(invalid)?);
            Ok(())
        })
    })
}

/// Replaces the keepout mask. Its cells block at 100, weigh by `mask_weight` from 1 to 99, and say
/// nothing where they are negative. A null layout removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_set_mask(
    navigator: *mut CdtNavigator,
    layout: *const CdtLayout,
    cells: *const i8,
    count: usize,
) -> CdtStatus {
    guard(|| unsafe {
        let mask = if layout.is_null() && count == 0 {
            None
        } else {
            let (layout, cells) = grid(layout, cells, count, "cells")?;
            Some(layout.grid(cells.to_vec()).map_err(invalid)?)
        };
        with(navigator, |navigator| {
            navigator.session.set_mask(mask);
            Ok(())
        })
    })
}

/// Gives the robot's outline in its own frame, which the options `footprint` and `clearance` follow
/// by default. The polygon that Nav2 makes of a `robot_radius` counts as that circle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_set_footprint(
    navigator: *mut CdtNavigator,
    corners: *const CdtPoint,
    count: usize,
) -> CdtStatus {
    guard(|| unsafe {
        let corners = array(corners, count, "corners")?;
        let corners: Vec<Point> = corners.iter().map(Point::from).collect();
        with(navigator, |navigator| {
            navigator.session.set_footprint(&corners)
        })
    })
}

/// Gives the radius of the costmap's inflation, to which `preferred_clearance` rises by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_set_inflation_radius(
    navigator: *mut CdtNavigator,
    metres: f64,
) -> CdtStatus {
    guard(|| unsafe {
        with(navigator, |navigator| {
            navigator.session.set_inflation_radius(metres)
        })
    })
}

/// Begins to build the roadmap on another thread, so that the first request need not wait for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_prepare(navigator: *mut CdtNavigator) -> CdtStatus {
    guard(|| unsafe { with(navigator, |navigator| navigator.session.prepare()) })
}
