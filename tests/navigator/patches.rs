//! Grids and their patches: order, age and failure.

use cdt_planner::navigator::Fault;

use crate::rig::{NO_PATH, Rig, SIZE, START, floor, grid, patch};

#[test]
fn a_patch_that_overtakes_its_grid_is_applied_to_it() {
    let first = Rig::new(&[]);
    first.send_wall(50, 100, START + 1.0);
    first.send_grid(floor(0), START);
    assert_eq!(first.crossing(), NO_PATH);

    let resized = Rig::room(&[]);
    resized.send_wall(150, 100, START + 2.0);
    resized.expect_refusal("reaches outside");
    resized.send_grid(grid(200, vec![0; 200 * SIZE[1]]), START + 1.0);
    assert!(resized.plan([1.0, 3.0], [14.0, 3.0]).is_ok());
    assert!(resized.plan([1.0, 3.0], [19.0, 3.0]).is_err());
}

#[test]
fn an_old_patch_or_an_overtaken_grid_erases_no_newer_wall() {
    let rig = Rig::room(&[]);
    rig.send_wall(50, 100, START + 2.0);
    rig.send_wall(50, 0, START + 1.0);
    assert_eq!(rig.crossing(), NO_PATH);

    rig.send_grid(floor(100), START + 4.0);
    rig.send_wall(50, 0, START + 3.0);
    rig.expect_refusal("map_updates: the patch is 1.00s older than the grid");
    rig.send_grid(floor(0), START + 3.0);
    rig.expect_refusal("map: the grid is 1.00s older");
    assert_eq!(rig.crossing(), NO_PATH);

    rig.advance(6.0);
    rig.send_grid(floor(0), START + 3.0);
    assert_eq!(rig.crossing(), None, "a map that is sent anew counts");
}

#[test]
fn without_stamps_the_order_of_arrival_counts() {
    let rig = Rig::room(&[]);
    rig.send_wall(50, 100, START + 1.0);
    rig.send_grid(floor(0), 0.0);
    assert_eq!(rig.crossing(), None);
    rig.send_wall(50, 100, 0.0);
    assert_eq!(rig.crossing(), NO_PATH);
    rig.send_grid(floor(0), START);
    assert_eq!(rig.crossing(), None);
}

#[test]
fn a_stamp_from_the_far_future_pins_nothing() {
    let rig = Rig::room(&[]);
    rig.send_wall(50, 0, 1e9);
    rig.send_wall(50, 100, START + 1.0);
    assert_eq!(rig.crossing(), NO_PATH);
    rig.send_wall(50, 0, 1e9);
    rig.send_grid(floor(100), START + 2.0);
    assert_eq!(rig.crossing(), NO_PATH);

    rig.send_grid(floor(0), 1e9);
    rig.send_wall(50, 100, START + 3.0);
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn a_grid_that_comes_again_undoes_no_patch_even_once_that_is_forgotten() {
    let rig = Rig::room(&[]);
    rig.send_wall(50, 100, START + 1.0);
    rig.send_grid(floor(0), START);
    assert_eq!(rig.crossing(), NO_PATH);
    rig.advance(1000.0);
    rig.send_grid(floor(0), START);
    rig.expect_refusal("came again");
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn after_a_jump_of_the_clock_old_stamps_order_nothing() {
    let rig = Rig::room(&[]);
    rig.send_wall(50, 0, START + 1.0);
    rig.navigator.map.forget_stamps();
    rig.send_grid(floor(100), START - 2.0);
    assert_eq!(rig.crossing(), NO_PATH);
}

#[test]
fn a_silent_map_goes_stale_until_a_map_or_a_patch_comes() {
    let rig = Rig::room(&[("max_map_age", "2")]);
    let refreshments: [&dyn Fn(); 2] = [&|| rig.send_grid(floor(0), 0.0), &|| {
        rig.send_wall(50, 0, 0.0);
    }];
    for refresh in refreshments {
        rig.advance(1.9);
        assert_eq!(rig.crossing(), None);
        rig.advance(0.2);
        rig.navigator.map.patch(patch([500, 0], 1, vec![0], 0.0));
        let stale = rig.plan([1.0, 3.0], [9.0, 3.0]).unwrap_err();
        assert_eq!(stale.fault, Fault::NoMap);
        assert!(stale.message.contains("max_map_age"), "{}", stale.message);
        refresh();
        assert_eq!(rig.crossing(), None);
    }
}

#[test]
fn a_map_that_cannot_be_built_takes_nothing_that_came_before_it_along() {
    let mut random = fastrand::Rng::with_seed(1);
    let speckles = (0..1_000_000).map(|_| if random.u8(..5) == 0 { 100 } else { 0 });
    let speckled = grid(1_000, speckles.collect());
    let befores: [fn(&Rig); 2] = [
        |rig| rig.send_wall(50, 100, 0.0),
        |rig| rig.send_grid(floor(100), 0.0),
    ];
    for before in befores {
        let rig = Rig::room(&[("max_memory", "20")]);
        before(&rig);
        rig.send_grid(speckled.clone(), 0.0);
        assert_eq!(rig.crossing(), NO_PATH);
        rig.expect_refusal("max_memory");
        rig.send_wall(50, 0, 0.0);
        assert_eq!(rig.crossing(), None, "patches refer to the map in use");
    }
}
