//! The ROS arguments that r2r does not pass on in full. rcl has checked them already.

pub(super) enum Argument<'a> {
    Parameter(&'a str),
    ParameterFile(&'a str),
    LogLevel(&'a str),
    Rosout(bool),
}

pub(super) fn read(arguments: &[String]) -> Vec<Argument<'_>> {
    let mut found = Vec::new();
    let mut in_ros_arguments = false;
    let mut words = arguments.iter().map(String::as_str);
    while let Some(word) = words.next() {
        match word {
            "--ros-args" => in_ros_arguments = true,
            "--" => in_ros_arguments = false,
            _ if !in_ros_arguments => {}
            "-p" | "--param" => found.extend(words.next().map(Argument::Parameter)),
            "--params-file" => found.extend(words.next().map(Argument::ParameterFile)),
            "--log-level" => found.extend(words.next().map(Argument::LogLevel)),
            "--enable-rosout-logs" => found.push(Argument::Rosout(true)),
            "--disable-rosout-logs" => found.push(Argument::Rosout(false)),
            _ => {}
        }
    }
    found
}
