//! xacro that could add or move an obstacle is refused, and other xacro is passed over.

use crate::support::{CUBE, Folder, link, model};

const POSE: &str = "<pose>5 0 0 0 0 0</pose>";

fn with_macro(body: &str, content: &str) -> String {
    format!("<xacro:macro name='m' params='*block'>{body}</xacro:macro>{content}")
}

#[test]
fn xacro_that_may_place_an_obstacle_is_refused() {
    let holding = |more: &str| model("crate", more, CUBE);
    let inner = format!("<xacro:macro name='inner'>{POSE}</xacro:macro>");
    for content in [
        with_macro(&holding(""), "<xacro:m/>"),
        with_macro(POSE, &holding("<xacro:m/>")),
        with_macro(POSE, &holding("<m/>")),
        with_macro("<xacro:inner/>", &(inner + &holding("<xacro:m/>"))),
        with_macro(
            "<xacro:insert_block name='block'/>",
            &holding(&format!("<xacro:m>{POSE}</xacro:m>")),
        ),
        holding(&format!("<xacro:if value='false'>{POSE}</xacro:if>")),
        holding("<pose><xacro:unless value='0'>5 0 0 0 0 0</xacro:unless></pose>"),
        holding("<pose degrees='${yes}'>0 0 0 0 0 45</pose>"),
        holding("<xacro:from_another_file/>"),
        format!("<xacro:if value='$(arg a)'>{}</xacro:if>", holding("")),
        model(
            "crate",
            "",
            "<box><xacro:if value='1'><size>9 9 9</size></xacro:if></box>",
        ),
        "<xacro:include filename='shelves.xacro'/>".to_owned(),
    ] {
        Folder::new().assert_refuses(&content, &["xacro", "may add or move"]);
    }
}

#[test]
fn xacro_that_places_nothing_is_passed_over() {
    let looks = "<xacro:m/><visual><xacro:paint/><pose>${x}</pose></visual>";
    let content = [
        format!(
            "<model name='crate'>{POSE}{}</model>",
            link("body", looks, CUBE)
        ),
        model("robot", "<xacro:wheels/>", CUBE),
        "<xacro:unless value='$(arg dark)'><light><pose/></light></xacro:unless>".into(),
    ];
    let content = with_macro("<inertial><pose/></inertial>", &content.concat());
    let mut site = Folder::new().site_with(&content, |to| to.ignore_models = vec!["robot".into()]);
    site.assert_cube_at([5.0, 0.0]);
}
