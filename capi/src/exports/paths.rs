//! Requests and their paths.

use std::ffi::c_void;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use cdt_planner::navigator::Trip;
use cdt_planner::navigator::threads::lock;
use cdt_planner::{Motion, Point};

use super::boundary::{array, borrow, fill, guard, hand_out, take_back};
use super::handle::{CdtNavigator, with};
use super::plain::{CdtPoint, CdtPose};
use crate::error::CdtStatus;

/// The least time between two calls of `is_cancelled`, which may take a lock.
const CANCEL_PERIOD: Duration = Duration::from_millis(1);

/// What is asked for, in the map's frame.
#[derive(Debug)]
#[repr(C)]
pub struct CdtRequest {
    /// Where the robot is.
    pub start: CdtPose,
    /// Where it is to go.
    pub goal: CdtPose,
    /// Points to pass through, in order.
    pub via: *const CdtPoint,
    /// How many.
    pub via_count: usize,
    /// Null, or asked about once a millisecond until `cdt_plan` returns. It may be called on any
    /// thread, and must neither throw nor use the navigator.
    pub is_cancelled: Option<unsafe extern "C" fn(context: *mut c_void) -> bool>,
    /// For `is_cancelled`.
    pub context: *mut c_void,
}

/// A way from the start to the goal.
#[derive(Debug)]
#[repr(C)]
pub struct CdtPath {
    /// At most `pose_spacing` apart.
    pub poses: *const CdtPose,
    /// At least one.
    pub pose_count: usize,
    /// Of the lines and arcs that the poses follow.
    pub length: f64,
    /// The one that was used.
    pub clearance: f64,
    /// The closest approach to an obstacle.
    pub min_clearance: f64,
    /// The leading part that is under the clearance.
    pub escape_length: f64,
    /// How far `tolerance` moved the goal.
    pub goal_offset: f64,
    /// The path, exactly.
    pub motions: *const CdtMotion,
    /// None if the robot is there already.
    pub motion_count: usize,
    /// With `max_speed`, the seconds from rest to rest. Otherwise 0.
    pub duration: f64,
    /// With `max_speed`, the speed at each pose. Otherwise null.
    pub speeds: *const f64,
}

/// A line, an arc or a turn on the spot.
#[derive(Debug)]
#[repr(C)]
pub struct CdtMotion {
    /// Where it begins.
    pub from: CdtPose,
    /// How far the robot's origin goes: negative in reverse, and 0 on the spot.
    pub travel: f64,
    /// The change of yaw, anticlockwise, and 0 on a line.
    pub turn: f64,
    /// Yaw for each metre forwards, and 0 on the spot.
    pub curvature: f64,
}

/// What a path's pointers lead into: its poses, motions and speeds.
type Store = (Vec<CdtPose>, Vec<CdtMotion>, Vec<f64>);

/// Plans on the map as it was last given. Free the path with `cdt_path_free`; after a failure it
/// is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_plan(
    navigator: *mut CdtNavigator,
    request: *const CdtRequest,
    path: *mut *mut CdtPath,
) -> CdtStatus {
    let plan = || unsafe {
        let request = borrow(request, "request")?;
        let via = array(request.via, request.via_count, "via")?;
        let mut trip = Trip::new(request.start, request.goal);
        trip.via = via.iter().map(Point::from).collect();
        if let Some(ask) = request.is_cancelled {
            let canceller = Canceller::new(ask, request.context);
            trip.cancel = Some(Arc::new(move || canceller.is_cancelled()));
        }
        let (route, clearance) = with(navigator, |navigator| navigator.plan(&trip))?;
        let poses: Vec<CdtPose> = route.poses.iter().map(CdtPose::from).collect();
        let motion = |motion: &Motion| CdtMotion {
            from: CdtPose::from(&motion.from),
            travel: motion.travel,
            turn: motion.turn,
            curvature: motion.curvature(),
        };
        let motions: Vec<CdtMotion> = route.path.drive_motions().iter().map(motion).collect();
        let speeds = route.speeds();
        let view = CdtPath {
            poses: poses.as_ptr(),
            pose_count: poses.len(),
            length: route.path.length(),
            clearance,
            min_clearance: route.path.min_clearance(),
            escape_length: route.path.escape_length(),
            goal_offset: route.path.goal_offset(),
            motions: motions.as_ptr(),
            motion_count: motions.len(),
            duration: route.path.duration().unwrap_or(0.0),
            speeds: if speeds.is_empty() {
                std::ptr::null()
            } else {
                speeds.as_ptr()
            },
        };
        Ok((view, (poses, motions, speeds)))
    };
    unsafe { hand_out(path, "path", plan) }
}

/// Frees a path, which may outlive its navigator. Null is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_path_free(path: *mut CdtPath) {
    unsafe { take_back::<_, Store>(path) }
}

/// After a refusal, gives the way to the last via point that was reached. It writes up to
/// `capacity` poses, and sets `count` to how many there are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cdt_partial_path(
    navigator: *mut CdtNavigator,
    poses: *mut CdtPose,
    capacity: usize,
    count: *mut usize,
) -> CdtStatus {
    guard(|| unsafe {
        let path = with(navigator, |navigator| Ok(navigator.partial_path.clone()))?;
        for (index, pose) in path.iter().take(capacity).enumerate() {
            fill(poses.wrapping_add(index), pose.into(), "poses")?;
        }
        fill(count, path.len(), "count")
    })
}

/// Lives no longer than the trip of one call.
struct Canceller {
    ask: unsafe extern "C" fn(*mut c_void) -> bool,
    context: *mut c_void,
    /// When it was last asked, and its answer.
    latest: Mutex<Option<(Instant, bool)>>,
}

// The caller has agreed to be asked on any thread, and the mutex lets one ask at a time.
unsafe impl Send for Canceller {}
unsafe impl Sync for Canceller {}

impl Canceller {
    fn new(ask: unsafe extern "C" fn(*mut c_void) -> bool, context: *mut c_void) -> Self {
        Self {
            ask,
            context,
            latest: Mutex::default(),
        }
    }

    fn is_cancelled(&self) -> bool {
        let mut latest = lock(&self.latest);
        match *latest {
            Some((asked, answer)) if answer || asked.elapsed() < CANCEL_PERIOD => answer,
            _ => (latest.insert((Instant::now(), unsafe { (self.ask)(self.context) }))).1,
        }
    }
}
