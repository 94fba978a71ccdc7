//! The facts for someone at a terminal.

use super::facts::{Build, Cells, Facts, Gap, Reach};

/// Gaps of each kind. JSON has them all.
const MOST_LISTED: usize = 12;

type Rows = Vec<(&'static str, String)>;

pub(super) fn text(facts: &Facts) -> String {
    let [[left, bottom], [right, top]] = facts.bounds;
    let mut rows = vec![
        ("x", format!("{left:.2} to {right:.2} m")),
        ("y", format!("{bottom:.2} to {top:.2} m")),
    ];
    rows.extend(facts.cells.iter().flat_map(cell_rows));
    rows.extend(free_rows(&facts.reach));
    rows.extend(build_rows(&facts.build));
    let lines = rows
        .iter()
        .map(|(name, value)| format!("  {name:<19}{value}\n"));
    format!(
        "{}\n{}\n{}",
        facts.map,
        String::from_iter(lines),
        gaps(&facts.reach)
    )
}

fn cell_rows(cells: &Cells) -> Rows {
    let ([width, height], [x, y, yaw]) = (cells.cells, cells.origin);
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    vec![
        ("cells", format!("{width} x {height}")),
        ("  free", percent(cells.free_share)),
        ("  blocked", percent(cells.blocked_share)),
        ("  unknown", percent(cells.unknown_share)),
        ("resolution", format!("{} m", cells.resolution)),
        ("origin", format!("{x},{y} with yaw {yaw}")),
    ]
}

fn free_rows(reach: &Reach) -> Rows {
    let point = reach.free_point.map_or("none".to_owned(), |[x, y]| {
        format!(
            "{x},{y} ({:.2} m from any obstacle)",
            reach.free_point_clearance
        )
    });
    vec![
        ("free area", format!("{:.1} m²", reach.free_area)),
        ("a free point", point),
    ]
}

fn build_rows(build: &Build) -> Rows {
    let ready = build.load_ms + build.extract_ms + build.triangulate_ms + build.refine_ms;
    let time = |milliseconds: f64| format!("{milliseconds:.1} ms");
    let memory = match build.memory_bytes as f64 {
        bytes @ ..1e6 => format!("{:.1} kB", bytes / 1e3),
        bytes => format!("{:.1} MB", bytes / 1e6),
    };
    vec![
        ("obstacle vertices", build.obstacle_vertices.to_string()),
        ("Steiner points", build.steiner_points.to_string()),
        ("triangles", build.triangles.to_string()),
        ("memory", memory),
        ("ready in", time(ready)),
        ("  load", time(build.load_ms)),
        ("  extract", time(build.extract_ms)),
        ("  triangulate", time(build.triangulate_ms)),
        ("  refine", time(build.refine_ms)),
        ("index (optional)", time(build.index_ms)),
    ]
}

fn gaps(reach: &Reach) -> String {
    let clearance = (reach.clearance * 1e6).round() / 1e6;
    let verdict = match reach.places {
        0 => "the robot fits nowhere".to_owned(),
        1 => "no gap cuts the map apart".to_owned(),
        places if reach.gaps.is_empty() => {
            format!(
                "parts of the map are cut off: it has {places} places, with no gap between them"
            )
        }
        places => format!(
            "parts of the map are cut off: it falls into {places} places, parted by these gaps:"
        ),
    };
    let mut text = format!(
        "At a clearance of {clearance} m {verdict}\n{}",
        list(&reach.gaps)
    );
    if !reach.closed_short_cuts.is_empty() {
        text += &format!(
            "Too narrow, but with a way round:\n{}",
            list(&reach.closed_short_cuts)
        );
    }
    text
}

/// Narrowest first. Of too many, those with most floor behind them, and then the widest.
fn list(gaps: &[Gap]) -> String {
    let mut listed: Vec<&Gap> = gaps.iter().rev().collect();
    listed.sort_by(|a, b| (b.area_behind.unwrap_or(0.0)).total_cmp(&a.area_behind.unwrap_or(0.0)));
    listed.truncate(MOST_LISTED);
    listed.sort_by(|a, b| a.width.total_cmp(&b.width));
    let line = |gap: &&Gap| {
        let place = format!("{:.2},{:.2}", gap.at[0], gap.at[1]);
        let behind =
            (gap.area_behind).map_or(String::new(), |area| format!("cuts off {area:.1} m²"));
        let line = format!("  {:.3} m wide at {place:<17} {behind}", gap.width);
        format!("{}\n", line.trim_end())
    };
    let mut text: String = listed.iter().map(line).collect();
    if gaps.len() > MOST_LISTED {
        let more = gaps.len() - MOST_LISTED;
        text += &format!("  and {more} that matter less (--json lists all)\n");
    }
    text
}
