//! Round robots.

use cdt_planner::{
    Coverage, CoverageQuery, MapOptions, Obstacle, Point, PolygonMap, Query, RoadmapEditor, Zone,
    Zones,
};

use crate::oracle::{assert_safe, job, reachable_floor, share_covered, working_steps};
use crate::scene::{Scene, apart, between, for_seeds, rectangle};

fn furnished() -> Scene {
    let table = Obstacle::Polygon(rectangle(4.0, 4.0, 6.0, 5.0));
    Scene::room(vec![table, Obstacle::Points(vec![Point::new(2.0, 7.0)])])
}

#[test]
fn any_tool_covers_all_reachable_floor_safely() {
    for_seeds(16, |rng| {
        let (scene, clearance) = (Scene::random(rng), between(rng, 0.1, 0.35));
        let width = 2.0 * clearance * [0.7, 1.0, 1.3, 3.0][rng.usize(..4)];
        let Some(start) = scene.point_with(rng, clearance + 0.3..9.0) else {
            return;
        };
        let preferred = [0.0, 0.5][rng.usize(..2)];
        let robot = Query::new(start, start)
            .clearance(clearance)
            .preferred_clearance(preferred);
        let job = CoverageQuery::new(robot, width).overlap([0.0, 0.05, 0.3][rng.usize(..3)]);
        let coverage = Coverage::plan(&scene.roadmap(), &job).unwrap();
        let points = coverage.points();
        assert!(apart(points[0], start) < 1e-9);
        assert_safe(&scene, points, clearance);
        let floor = reachable_floor(&scene, start, clearance, width);
        let share = share_covered(&floor, &working_steps(&coverage), width);
        assert!(share > 0.985, "{share} with a tool of {width} m");
        assert!(
            (coverage.covered() - share).abs() < 0.025,
            "{} for {share}",
            coverage.covered()
        );
        let length: f64 = points.windows(2).map(|pair| apart(pair[0], pair[1])).sum();
        assert!((length / coverage.path().length() - 1.0).abs() < 2e-3);
    });
}

#[test]
fn each_arm_of_an_l_gets_strips_along_it_unless_an_angle_is_given() {
    let outline = [[0, 0], [30, 0], [30, 4], [4, 4], [4, 30], [0, 30]];
    let scene = Scene::new(
        outline.map(|[x, y]| Point::new(x.into(), y.into())).into(),
        Vec::new(),
    );
    let plan =
        |angle| Coverage::plan(&scene.roadmap(), &job([1.0, 1.0], 0.25, 0.5).angle(angle)).unwrap();
    let (free, fixed) = (plan(None), plan(Some(0.0)));
    assert!(free.working().len() < 30 && fixed.working().len() > 55);
    assert!(free.path().length() < 1.2 * free.floor_area() / 0.5);
    assert!(free.covered() > 0.995 && fixed.covered() > 0.995);
}

#[test]
fn a_resumed_job_covers_the_rest_on_a_changed_map_and_little_else() {
    let (before, after) = (furnished(), Scene::room(Vec::new()));
    let whole = Coverage::plan(&before.roadmap(), &job([1.0, 1.0], 0.25, 0.5)).unwrap();
    let (mut done, mut length) = (Vec::new(), 0.0);
    for pair in whole.points().windows(2) {
        length += apart(pair[0], pair[1]);
        done.extend((length < whole.path().length() / 2.0).then_some([pair[0], pair[1]]));
    }
    let resumed = job([9.0, 9.0], 0.25, 0.5).done(done.iter().flatten().copied());
    let rest = Coverage::plan(&after.roadmap(), &resumed).unwrap();
    done.extend(working_steps(&rest));
    let floor = reachable_floor(&after, Point::new(1.0, 1.0), 0.25, 0.5);
    assert!(share_covered(&floor, &done, 0.5) > 0.99 && rest.covered() > 0.99);
    assert!(
        rest.path().length() < 0.75 * whole.path().length(),
        "{}",
        rest.path().length()
    );

    let all = job([1.0, 1.0], 0.25, 0.5).done(whole.points().to_vec());
    let nothing = Coverage::plan(&before.roadmap(), &all).unwrap();
    assert_eq!((nothing.points().len(), nothing.working().len()), (1, 0));
}

#[test]
fn the_tool_stays_in_the_area_but_the_links_need_not() {
    let bed = Obstacle::Polygon(rectangle(7.0, 7.0, 8.0, 8.0));
    let area = PolygonMap::new(rectangle(6.0, 6.0, 9.0, 9.0), vec![bed]).unwrap();
    let coverage = Coverage::plan(
        &furnished().roadmap(),
        &job([1.0, 1.0], 0.2, 0.4).area(area),
    )
    .unwrap();
    assert!((coverage.floor_area() - 8.0).abs() < 1e-3 && coverage.covered() > 0.99);
    for point in working_steps(&coverage).into_iter().flatten() {
        let from_middle = (point - Point::new(7.5, 7.5)).amax();
        assert!((0.63..1.301).contains(&from_middle), "{point}");
    }
}

#[test]
fn keepouts_and_one_way_zones_hold() {
    let (keepout, aisle) = (
        rectangle(1.0, 3.0, 3.0, 5.0),
        rectangle(4.0, -1.0, 7.0, 3.0),
    );
    let zones = vec![
        Zone::new(keepout.clone()).keepout(),
        Zone::new(aisle).direction(0.0),
    ];
    let mut editor = RoadmapEditor::new(MapOptions::default());
    let room = PolygonMap::new(rectangle(0.0, 0.0, 10.0, 6.0), Vec::new()).unwrap();
    editor.set_map(room.into()).unwrap();
    editor.set_zones(Zones::new(zones).unwrap()).unwrap();
    let coverage = Coverage::plan(&editor.commit().unwrap(), &job([1.0, 1.0], 0.3, 0.6)).unwrap();
    let scene = Scene::new(
        rectangle(0.0, 0.0, 10.0, 6.0),
        vec![Obstacle::Polygon(keepout)],
    );
    assert_safe(&scene, coverage.points(), 0.3);
    assert!(coverage.covered() > 0.99, "{}", coverage.covered());
    for pair in coverage.path().poses(0.02, None).unwrap().windows(2) {
        let (from, to) = (pair[0].position, pair[1].position);
        let is_inside = |point: Point| (4.002..6.998).contains(&point.x) && point.y < 2.998;
        assert!(
            !is_inside(from) || !is_inside(to) || to.x >= from.x - 1e-4,
            "{from} to {to}"
        );
    }
}

#[test]
fn a_start_by_a_wall_escapes_and_poses_mark_the_strokes() {
    let robot = Query::new([0.1, 5.0], [0.0, 0.0]).escape_distance(0.5);
    let coverage = Coverage::plan(&furnished().roadmap(), &CoverageQuery::new(robot, 0.5)).unwrap();
    assert!(coverage.path().escape_length() > 0.1);
    let (poses, working) = coverage.poses(0.05).unwrap();
    assert!(
        poses
            .windows(2)
            .all(|pair| apart(pair[0].position, pair[1].position) <= 0.0501)
    );
    assert_eq!(working.len(), coverage.working().len());
    for (of_poses, of_points) in working.iter().zip(coverage.working()) {
        assert!(
            apart(
                poses[*of_poses.end()].position,
                coverage.points()[*of_points.end()]
            ) < 1e-3
        );
    }
}
