//! Gives Fast DDS the shipped profile, without which killed clients leave the node mute.
//!
//! Fast DDS takes a profile only from a file that an environment variable names, and a process
//! cannot safely change its own environment. So the node starts itself again, as the same process.

use std::env;
use std::fs::{File, remove_file};
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

const PROFILE: &str = include_str!("../../config/fastdds.xml");
/// With any of these the user has set Fast DDS up. The node sets them too, and so restarts once.
const PROFILE_VARIABLES: [&str; 2] = [
    "FASTRTPS_DEFAULT_PROFILES_FILE",
    "FASTDDS_DEFAULT_PROFILES_FILE",
];
const USE_PROFILE: &str = "RMW_FASTRTPS_USE_QOS_FROM_XML";
/// The profile would undo these.
const OTHER_VARIABLES: [&str; 3] = [
    USE_PROFILE,
    "RMW_FASTRTPS_PUBLICATION_MODE",
    "FASTDDS_BUILTIN_TRANSPORTS",
];
/// Fast DDS looks for these in the working directory.
const PROFILE_FILES: [&str; 2] = [
    "DEFAULT_FASTRTPS_PROFILES.xml",
    "DEFAULT_FASTDDS_PROFILES.xml",
];
/// The profile is a nameless file on standard input, so there is nothing to install or clean up.
const STANDARD_INPUT: &str = "/proc/self/fd/0";

/// Returns only if the profile is not wanted, is loaded already, or cannot be.
pub(super) fn restart_with_profile() -> io::Result<()> {
    if !cfg!(target_os = "linux") || !is_wanted() {
        return Ok(());
    }
    let mut words = env::args_os();
    Err(Command::new(env::current_exe()?)
        .arg0(words.next().unwrap_or_default())
        .args(words)
        .envs(PROFILE_VARIABLES.map(|name| (name, STANDARD_INPUT)))
        .env(USE_PROFILE, "1")
        .stdin(nameless_profile()?)
        .exec())
}

fn is_wanted() -> bool {
    let value = |name: &str| env::var_os(name).filter(|value| !value.is_empty());
    let middleware = value("RMW_IMPLEMENTATION");
    middleware.is_none_or(|name| name.to_string_lossy().contains("fastrtps"))
        && (PROFILE_VARIABLES.iter().chain(&OTHER_VARIABLES)).all(|name| value(name).is_none())
        && PROFILE_FILES.iter().all(|name| !Path::new(name).exists())
}

fn nameless_profile() -> io::Result<File> {
    let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let name = format!("cdt_planner_{}_{}", std::process::id(), time.as_nanos());
    let create = |folder: &Path| -> io::Result<File> {
        let mut file = File::create_new(folder.join(&name))?;
        remove_file(folder.join(&name))?;
        file.write_all(PROFILE.as_bytes())?;
        Ok(file)
    };
    // Shared memory is writable wherever the fault can occur.
    create(&env::temp_dir()).or_else(|_| create(Path::new("/dev/shm")))
}
