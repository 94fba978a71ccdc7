use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use cdt_planner::{LoadOptions, Map, MapOptions, PlanErrorKind, Planner, Query, Roadmap};
use nalgebra::Isometry3;

/// Two posts that keep the boundary far from what a test looks at.
const FAR_POSTS: &str = "<model name='far'><link name='link'>
  <collision name='a'><pose>-40 -40 0 0 0 0</pose><geometry><box/></geometry></collision>
  <collision name='b'><pose>40 40 0 0 0 0</pose><geometry><box/></geometry></collision>
</link></model>";
/// 1 m along each axis.
pub const CUBE: &str = "<box><size>1 1 1</size></box>";

pub fn world(content: &str) -> String {
    sdf(&format!("<world name='test'>{FAR_POSTS}{content}</world>"))
}

pub fn sdf(content: &str) -> String {
    format!("<?xml version='1.0'?>\n<sdf version='1.9'>{content}</sdf>")
}

/// A link with one collision, which begins with `more`.
pub fn link(name: &str, more: &str, shape: &str) -> String {
    format!(
        "<link name='{name}'>{more}<collision name='hull'><geometry>{shape}</geometry></collision></link>"
    )
}

pub fn model(name: &str, more: &str, shape: &str) -> String {
    format!(
        "<model name='{name}'>{more}{}</model>",
        link("body", "", shape)
    )
}

pub fn pose(pose: &Isometry3<f64>) -> String {
    let (at, (roll, pitch, yaw)) = (pose.translation, pose.rotation.euler_angles());
    format!(
        "<pose>{} {} {} {roll} {pitch} {yaw}</pose>",
        at.x, at.y, at.z
    )
}

pub fn mesh(uri: &str, scale: &str) -> String {
    format!("<mesh><uri>{uri}</uri><scale>{scale}</scale></mesh>")
}

pub fn random_pose(random: &mut fastrand::Rng) -> Isometry3<f64> {
    let position = [random.f64(), random.f64(), random.f64() * 0.9 - 0.2];
    let mut turn = [(); 3].map(|()| random.f64() * 4.0 - 2.0);
    match random.u8(..4) {
        0 => turn[..2].fill(0.0),
        1 => turn = [std::f64::consts::FRAC_PI_2, 0.0, 0.0],
        _ => {}
    }
    Isometry3::new(position.into(), turn.into())
}

/// An empty folder for the running test.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = format!("worlds {}-{count}", std::process::id());
        Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name))
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    #[track_caller]
    pub fn site(&self, content: &str) -> Site {
        self.site_with(content, |_| {})
    }

    #[track_caller]
    pub fn site_with(&self, content: &str, change: impl Fn(&mut LoadOptions)) -> Site {
        let mut options = LoadOptions::default();
        change(&mut options);
        Site::of(&Map::load_with(self.write("test.sdf", world(content)), &options).unwrap())
    }

    #[track_caller]
    pub fn assert_refuses(&self, content: &str, parts: &[&str]) {
        assert_refused(&self.write("test.sdf", world(content)), parts);
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

#[track_caller]
pub fn assert_refused(world: &Path, parts: &[&str]) {
    let message = Map::load(world).unwrap_err().to_string();
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}

pub struct Site {
    pub roadmap: Roadmap,
    planner: Planner,
}

impl Site {
    pub fn of(map: &Map) -> Self {
        let roadmap = Roadmap::build(map, &MapOptions::default()).unwrap();
        let planner = Planner::new(&roadmap);
        Self { roadmap, planner }
    }

    /// The distance to the nearest obstacle, which is 0 inside one.
    pub fn room_at(&mut self, point: [f64; 2]) -> f64 {
        match self.planner.plan(&Query::new(point, point).clearance(0.0)) {
            Ok(path) => path.min_clearance(),
            Err(error) if error.kind() == PlanErrorKind::StartBlocked => 0.0,
            Err(error) => panic!("{error}"),
        }
    }

    /// Why a robot cannot stand there.
    #[track_caller]
    pub fn refusal_at(&mut self, point: [f64; 2]) -> String {
        (self.planner.plan(&Query::new(point, point)).unwrap_err()).to_string()
    }

    pub fn connects(&mut self, start: [f64; 2], goal: [f64; 2]) -> bool {
        self.planner
            .plan(&Query::new(start, goal).clearance(0.0))
            .is_ok()
    }

    #[track_caller]
    pub fn assert_room(&mut self, point: [f64; 2], expected: f64) {
        let room = self.room_at(point);
        assert!(
            (room - expected).abs() < 2e-5,
            "{room} at {point:?} is not {expected}"
        );
    }

    /// Whether a [`CUBE`] stands there, square to the axes.
    #[track_caller]
    pub fn assert_cube_at(&mut self, [x, y]: [f64; 2]) {
        self.assert_room([x, y], 0.0);
        for [dx, dy] in [[0.6, 0.4], [-0.6, 0.0], [0.0, 0.6], [-0.4, -0.6]] {
            self.assert_room([x + dx, y + dy], 0.1);
        }
    }
}
