//! Gives Fast DDS the shipped profile, without which killed clients leave the node mute.
//!
//! Fast DDS takes a profile only from a file that an environment variable names, and a process
//! cannot safely change its own environment. So the node starts itself again, as the same process.

use std::env;
use std::fs::{File, remove_file};
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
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

/// Returns only if the profile is not wanted, is loaded already, or cannot be.
pub(super) fn restart_with_profile() -> io::Result<()> {
    if !is_wanted() {
        return Ok(());
    }
    let (program, profile) = (env::current_exe()?, write_profile()?);
    let mut words = env::args_os();
    let error = Command::new(program)
        .arg0(words.next().unwrap_or_default())
        .args(words)
        .envs(PROFILE_VARIABLES.map(|name| (name, &profile)))
        .env(USE_PROFILE, "1")
        .exec();
    let _ = remove_file(profile);
    Err(error)
}

/// Removes the file that this process wrote before it restarted, once Fast DDS has read it.
pub(super) fn remove_profile() {
    let path = PathBuf::from(env::var_os(PROFILE_VARIABLES[0]).unwrap_or_default());
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name.starts_with(&own_prefix()) {
        let _ = remove_file(&path);
    }
}

fn own_prefix() -> String {
    format!("cdt_planner_fastdds_{}_", std::process::id())
}

fn is_wanted() -> bool {
    let value = |name: &str| env::var_os(name).filter(|value| !value.is_empty());
    let middleware = value("RMW_IMPLEMENTATION");
    middleware.is_none_or(|name| name.to_string_lossy().contains("fastrtps"))
        && (PROFILE_VARIABLES.iter().chain(&OTHER_VARIABLES)).all(|name| value(name).is_none())
        && PROFILE_FILES.iter().all(|name| !Path::new(name).exists())
}

/// A copy, so that the executable works wherever it is put.
fn write_profile() -> io::Result<PathBuf> {
    let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let name = format!("{}{}.xml", own_prefix(), time.as_nanos());
    let create = |folder: &Path| -> io::Result<PathBuf> {
        let path = folder.join(&name);
        File::create_new(&path)?.write_all(PROFILE.as_bytes())?;
        Ok(path)
    };
    // Shared memory is writable wherever the fault can occur.
    create(&env::temp_dir()).or_else(|_| create(Path::new("/dev/shm")))
}
