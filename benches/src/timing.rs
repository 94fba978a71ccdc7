//! Stopwatches and summaries. Times are in seconds.

use std::hint::black_box;
use std::time::Instant;

pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let began = Instant::now();
    let result = black_box(work());
    (began.elapsed().as_secs_f64(), result)
}

/// Each contender's best time on each of `count` queries.
///
/// The contenders take turns at whole passes, so a busy machine slows them alike, and no query is
/// timed straight after itself, when its part of the mesh would still be in the cache.
pub fn race<const N: usize>(
    rounds: usize,
    count: usize,
    mut contenders: [&mut dyn FnMut(usize); N],
) -> [Vec<f64>; N] {
    let mut best = [(); N].map(|()| vec![f64::INFINITY; count]);
    for _ in 0..rounds {
        for (contender, times) in contenders.iter_mut().zip(&mut best) {
            for (query, time) in times.iter_mut().enumerate() {
                *time = time.min(timed(|| contender(query)).0);
            }
        }
    }
    best
}

/// By nearest rank; NaN of nothing.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let rank = (share * sorted.len() as f64).ceil() as usize;
    sorted.get(rank.max(1) - 1).copied().unwrap_or(f64::NAN)
}

pub fn median(values: &[f64]) -> f64 {
    quantile(values, 0.5)
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    mean(&values.iter().map(|value| value.ln()).collect::<Vec<_>>()).exp()
}
