//! Gives the shared library its name, and keeps it loaded.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libcdt_planner_c.so");
        // Nav2 unloads its plugins, while threads that have called in still need our destructors.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
}
