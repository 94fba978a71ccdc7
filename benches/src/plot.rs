//! The median query times as a dot plot in SVG.

use crate::grid_queries::GRID_TABLE;
use crate::report::Report;
use crate::workloads::{GOAL_TABLE, NEW_TABLE};

const WIDTH: f64 = 900.0;
const LEFT: f64 = 180.0;
const RIGHT: f64 = WIDTH - 40.0;
const TOP: f64 = 80.0;
const ROW: f64 = 26.0;

/// Table, column, label and colour.
const SERIES: [(&str, &str, &str, &str); 4] = [
    (GOAL_TABLE, "shortest", "ours, to the same goal", "#38bdf8"),
    (NEW_TABLE, "shortest", "ours, all new", "#1d4ed8"),
    (NEW_TABLE, "polyanya", "polyanya", "#ea580c"),
    (GRID_TABLE, "grid A*", "grid A*", "#64748b"),
];

pub fn query_times(report: &Report) -> String {
    let columns = SERIES.map(|(table, column, ..)| report.column(table, column));
    let mut maps = report.column(NEW_TABLE, "polyanya");
    maps.sort_by(|a, b| a.1.total_cmp(&b.1));
    let exponents = || columns.iter().flatten().map(|(_, time)| time.log10());
    let low = exponents().fold(6.0, f64::min).floor();
    let high = exponents().fold(low + 1.0, f64::max).ceil();
    let x = |exponent: f64| LEFT + (RIGHT - LEFT) * (exponent - low) / (high - low);
    let bottom = TOP + ROW * maps.len() as f64;

    let mut parts = vec![text(
        20.0,
        30.0,
        "start",
        "Median query time, on a logarithmic scale",
    )];
    for exponent in low as i32..=high as i32 {
        let at = x(f64::from(exponent));
        let thousands = exponent.div_euclid(3).clamp(0, 2);
        let unit = ["µs", "ms", "s"][thousands as usize];
        let label = format!("{} {unit}", 10_f64.powi(exponent - 3 * thousands));
        parts.push(format!(
            r##"<path d="M{at:.1} {TOP}V{bottom}" stroke="#cbd5e1"/>"##
        ));
        parts.push(text(at, bottom + 20.0, "middle", &label));
    }
    for (index, (_, _, label, color)) in SERIES.iter().enumerate() {
        let at = LEFT + 180.0 * index as f64;
        parts.extend([dot(at, 57.0, color), text(at + 12.0, 62.0, "start", label)]);
    }
    for (row, (map, _)) in maps.iter().enumerate() {
        let y = TOP + ROW * (row as f64 + 0.5);
        parts.push(format!(
            r##"<path d="M{LEFT} {y}H{RIGHT}" stroke="#eef2f6"/>"##
        ));
        parts.push(text(LEFT - 14.0, y + 5.0, "end", map));
        for (column, (.., color)) in columns.iter().zip(SERIES) {
            let times = column.iter().filter(|(name, _)| name == map);
            parts.extend(times.map(|(_, time)| dot(x(time.log10()), y, color)));
        }
    }
    let (height, parts) = (bottom + 36.0, parts.join("\n"));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="Helvetica, Arial, sans-serif" font-size="14">
<rect width="100%" height="100%" fill="white"/>
{parts}
</svg>
"#
    )
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}">{words}</text>"#)
}

fn dot(x: f64, y: f64, color: &str) -> String {
    format!(r#"<circle cx="{x:.1}" cy="{y}" r="6" fill="{color}" stroke="white"/>"#)
}
