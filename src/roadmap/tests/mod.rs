//! The mesh against brute force. They live inside the crate because they read its arrays.

mod costs;
mod edits;
mod grids;
mod history;
mod invariants;
mod kept;
mod memory;
mod oracle;
mod polygons;
mod refusals;
mod scenes;
mod seams;
mod spans;
mod specks;
mod terrain;

/// Seeds for a property test. `CDT_TEST_SCALE=100` runs a hundred times as many.
fn seeds(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let scale = std::env::var("CDT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(|seed| {
        // Shown only for a test that fails.
        println!("seed {seed}");
        fastrand::Rng::with_seed(seed)
    })
}
