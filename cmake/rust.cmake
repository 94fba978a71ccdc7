# Finds a cargo that is new enough, as CARGO.

file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/../Cargo.toml rust_needed REGEX "^rust-version = \"")
string(REGEX MATCH "[0-9.]+" rust_needed "${rust_needed}")

# rustup's comes first, since the system's is often too old.
find_program(CARGO cargo HINTS $ENV{CARGO_HOME}/bin $ENV{HOME}/.cargo/bin NO_CACHE)
if(CARGO)
  execute_process(COMMAND ${CARGO} --version OUTPUT_VARIABLE rust_found)
  string(REGEX MATCH "[0-9]+\\.[0-9.]+" rust_found "${rust_found}")
endif()

if(NOT rust_found)
  message(FATAL_ERROR
    "Rust ${rust_needed} or newer is needed, and no cargo works here. "
    "Install it from https://rustup.rs and build again.")
elseif(rust_found VERSION_LESS rust_needed)
  message(FATAL_ERROR
    "Rust ${rust_needed} or newer is needed, but ${CARGO} is ${rust_found}. "
    "Run 'rustup update', or install it from https://rustup.rs, and build again.")
endif()
