//! The header, and C and C++ programs that use the library under the sanitizers.

use std::path::{Path, PathBuf};
use std::process::Command;

const CRATE: &str = env!("CARGO_MANIFEST_DIR");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

fn run(command: &mut Command) -> String {
    let output = command.output().expect("it can be started");
    let [out, errors] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success(), "{command:?}\n{out}{errors}");
    out.into_owned()
}

fn compile(compiler: &str, standard: &str, source: &str) -> PathBuf {
    let test = std::env::current_exe().unwrap();
    let libraries = test.parent().unwrap().display();
    let program = Path::new(SCRATCH).join(Path::new(source).file_stem().unwrap());
    run(Command::new(compiler)
        .current_dir(CRATE)
        .args([standard, "-O1", "-Wall", "-Wextra", "-Wpedantic", "-Werror"])
        .args(["-fsanitize=address,undefined", "-fno-sanitize-recover=all"])
        .args(["-Iinclude", "-I../nav2_plugin/src", source, "-pthread"])
        .args([format!("-L{libraries}"), format!("-Wl,-rpath,{libraries}")])
        // So that this library wins over an older one on LD_LIBRARY_PATH.
        .args(["-Wl,--disable-new-dtags", "-lcdt_planner_c", "-o"])
        .arg(&program));
    program
}

#[test]
fn the_header_is_what_the_source_generates() {
    let config = cbindgen::Config::from_file(format!("{CRATE}/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let bindings = builder.with_src(format!("{CRATE}/src/lib.rs")).generate();
    let mut generated = Vec::new();
    bindings.unwrap().write(&mut generated);
    let header = format!("{CRATE}/include/cdt_planner/cdt_planner.h");
    if std::env::var_os("UPDATE_HEADER").is_some() {
        std::fs::write(&header, &generated).unwrap();
    }
    let is_current = std::fs::read(header).unwrap() == generated;
    assert!(is_current, "run this test with UPDATE_HEADER=1");
}

#[test]
fn the_example_plans_round_both_walls() {
    let printed = run(&mut Command::new(compile(
        "cc",
        "-std=c11",
        "examples/plan.c",
    )));
    let lengths: Vec<&str> = printed
        .lines()
        .flat_map(|line| line.split(' ').next())
        .collect();
    // Two tangents, two arcs at the preferred 0.63 m, and a wall's thickness: 9.64 and 12.12 m.
    // Widening the bends to 1 m adds a few centimetres.
    assert_eq!(lengths, ["9.7", "12.2"]);
}

#[test]
fn a_cpp_program_finds_no_fault() {
    let program = compile("c++", "-std=c++17", "tests/cpp/main.cpp");
    let demo = format!("{CRATE}/../maps/demo.yaml");
    print!("{}", run(Command::new(program).args([SCRATCH, &demo])));
}
