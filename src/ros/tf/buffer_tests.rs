use super::*;

fn seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

fn shift(x: f64) -> Isometry3<f64> {
    Isometry3::translation(x, 0.0, 0.0)
}

fn robot_x(buffer: &Buffer, stamp: f64, now: f64) -> Result<f64, TfError> {
    let when = When {
        stamp: seconds(stamp),
        now: seconds(now),
        tolerance: seconds(0.5),
        fit: Fit::Near,
    };
    Ok(buffer.lookup("robot", "map", when)?.translation.x)
}

#[test]
fn the_latest_pose_is_read_where_a_post_dated_link_and_a_current_one_overlap() {
    let mut buffer = Buffer::default();
    for (stamp, x) in [(99.0, 0.0), (101.0, 2.0)] {
        buffer
            .insert("map", "odom", Some(seconds(stamp)), shift(x))
            .unwrap();
    }
    buffer
        .insert("odom", "robot", Some(seconds(100.0)), shift(10.0))
        .unwrap();
    assert_eq!(robot_x(&buffer, 0.0, 100.1).unwrap(), 11.0);
}

#[test]
fn history_is_bounded_in_time_and_in_count() {
    let mut buffer = Buffer::default();
    for step in 0..=300 {
        buffer
            .insert(
                "map",
                "robot",
                Some(seconds(f64::from(step) / 10.0)),
                shift(0.0),
            )
            .unwrap();
    }
    assert_eq!(buffer.0["robot"].oldest(), seconds(20.0));
    for step in 0..2 * MAX_TF_SAMPLES {
        buffer
            .insert(
                "map",
                "robot",
                Some(seconds(30.0 + step as f64 * 1e-6)),
                shift(0.0),
            )
            .unwrap();
    }
    assert_eq!(buffer.0["robot"].samples.len(), MAX_TF_SAMPLES);
}

#[test]
fn a_sample_from_the_far_future_does_not_shut_out_the_present() {
    let mut buffer = Buffer::default();
    buffer
        .insert("map", "robot", Some(seconds(1e9)), shift(9.0))
        .unwrap();
    buffer
        .insert("map", "robot", Some(seconds(5.0)), shift(1.0))
        .unwrap();
    assert_eq!(robot_x(&buffer, 0.0, 5.0).unwrap(), 1.0);
}

#[test]
fn a_loop_is_an_error() {
    let mut buffer = Buffer::default();
    buffer.insert("odom", "robot", None, shift(1.0)).unwrap();
    buffer.insert("robot", "odom", None, shift(1.0)).unwrap();
    assert!(
        robot_x(&buffer, 0.0, 0.0)
            .unwrap_err()
            .to_string()
            .contains("loop")
    );
}

#[test]
fn frames_past_the_limit_are_refused_until_old_ones_lapse() {
    let mut buffer = Buffer::default();
    for index in 0..MAX_TF_FRAMES {
        buffer
            .insert("map", &index.to_string(), Some(seconds(1.0)), shift(0.0))
            .unwrap();
    }
    let refusal = buffer.insert("map", "robot", Some(seconds(2.0)), shift(1.0));
    assert!(refusal.unwrap_err().contains("limit"));
    buffer
        .insert("map", "robot", Some(seconds(20.0)), shift(1.0))
        .unwrap();
    assert_eq!(robot_x(&buffer, 20.0, 20.0).unwrap(), 1.0);
}

#[test]
fn a_sample_from_the_future_neither_pins_a_frame_nor_keeps_it_fresh() {
    for wrong in [9.0, 1e9] {
        let mut buffer = Buffer::default();
        for (stamp, x) in [(5.0, 1.0), (wrong, 9.0)] {
            buffer
                .insert("map", "robot", Some(seconds(stamp)), shift(x))
                .unwrap();
        }
        assert_eq!(robot_x(&buffer, 0.0, 5.1).unwrap(), 1.0);
        assert!(
            robot_x(&buffer, 0.0, 6.0)
                .unwrap_err()
                .to_string()
                .contains("stale")
        );
    }
}
