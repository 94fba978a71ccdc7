//! Collects figures and prints them as Markdown tables, with a verdict on each target.

use crate::timing::geometric_mean;

#[derive(Clone, Copy)]
pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Clone, Copy)]
pub struct Target {
    pub measure: &'static str,
    pub bound: Bound,
    /// Judged on the geometric mean over the cases; otherwise on the worst of them.
    pub on_mean: bool,
}

impl Target {
    pub const fn each(measure: &'static str, bound: Bound) -> Self {
        Self {
            measure,
            bound,
            on_mean: false,
        }
    }

    pub const fn mean(measure: &'static str, bound: Bound) -> Self {
        Self {
            measure,
            bound,
            on_mean: true,
        }
    }

    /// Negative where the target is missed, as it is by a figure that could not be measured.
    fn margin(&self, value: f64) -> f64 {
        match self.bound {
            _ if value.is_nan() => f64::NEG_INFINITY,
            Bound::AtLeast(least) => value - least,
            Bound::AtMost(most) => most - value,
        }
    }
}

struct Row {
    case: String,
    cells: Vec<(&'static str, f64)>,
}

#[derive(Default)]
pub struct Report {
    tables: Vec<(&'static str, Vec<Row>)>,
    verdicts: Vec<(Target, Vec<(String, f64)>)>,
    notes: Vec<String>,
}

impl Report {
    pub fn row(&mut self, table: &'static str, case: &str, cells: &[(&'static str, f64)]) {
        let row = Row {
            case: case.to_owned(),
            cells: cells.to_vec(),
        };
        match self.tables.iter_mut().find(|(title, _)| *title == table) {
            Some((_, rows)) => rows.push(row),
            None => self.tables.push((table, vec![row])),
        }
    }

    /// Returns `value`, for use in a row.
    pub fn judge(&mut self, target: Target, case: &str, value: f64) -> f64 {
        let case = (case.to_owned(), value);
        match (self.verdicts.iter_mut()).find(|(known, _)| known.measure == target.measure) {
            Some((_, cases)) => cases.push(case),
            None => self.verdicts.push((target, vec![case])),
        }
        value
    }

    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// One column of a table, by case.
    pub fn column(&self, table: &str, column: &str) -> Vec<(&str, f64)> {
        let tables = self.tables.iter().filter(|(title, _)| *title == table);
        let cells = tables.flat_map(|(_, rows)| rows).filter_map(|row| {
            let (_, value) = row.cells.iter().find(|(name, _)| *name == column)?;
            Some((row.case.as_str(), *value))
        });
        cells.collect()
    }

    /// Returns whether every target is met.
    pub fn print(&self) -> bool {
        for (title, rows) in &self.tables {
            let names = rows[0].cells.iter().map(|(name, _)| name.to_string());
            let mut lines = vec![[String::new()].into_iter().chain(names).collect()];
            for row in rows {
                let figures = row.cells.iter().map(|&(_, value)| figure(value));
                lines.push([row.case.clone()].into_iter().chain(figures).collect());
            }
            print_table(title, &lines);
        }

        let header = ["Measure", "Target", "Geometric mean", "Worst", "On", "Met"];
        let mut lines = vec![header.map(String::from).to_vec()];
        let mut all_met = true;
        for (target, cases) in &self.verdicts {
            let values: Vec<f64> = cases.iter().map(|&(_, value)| value).collect();
            let mean = geometric_mean(&values);
            let (case, worst) = (cases.iter())
                .min_by(|a, b| target.margin(a.1).total_cmp(&target.margin(b.1)))
                .expect("a target is recorded with a case");
            let is_met = target.margin(if target.on_mean { mean } else { *worst }) >= 0.0;
            all_met &= is_met;
            let scope = if target.on_mean { "mean" } else { "each" };
            lines.push(vec![
                target.measure.to_owned(),
                match target.bound {
                    Bound::AtLeast(least) => format!("{scope} >= {least}"),
                    Bound::AtMost(most) => format!("{scope} <= {most}"),
                },
                figure(mean),
                figure(*worst),
                case.clone(),
                (if is_met { "pass" } else { "FAIL" }).to_owned(),
            ]);
        }
        print_table("Targets", &lines);
        self.notes.iter().for_each(|note| println!("- {note}"));
        all_met
    }
}

/// Three digits or more; four after the point near 1, where lengths are compared.
fn figure(value: f64) -> String {
    let decimals = match value.abs() {
        size if size.fract() == 0.0 || size >= 100.0 => 0,
        10.0.. => 1,
        0.98..1.02 => 4,
        1.0.. => 2,
        _ => 3,
    };
    format!("{value:.decimals$}")
}

fn print_table(title: &str, lines: &[Vec<String>]) {
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths: Vec<usize> = (0..lines[0].len()).filter_map(width).collect();
    println!("### {title}\n");
    for (index, line) in lines.iter().enumerate() {
        print!("| {:<1$} |", line[0], widths[0]);
        for (cell, width) in line.iter().zip(&widths).skip(1) {
            print!(" {cell:>width$} |");
        }
        if index == 0 {
            print!("\n|-{}-|", "-".repeat(widths[0]));
            (widths[1..].iter()).for_each(|&width| print!("-{}:|", "-".repeat(width)));
        }
        println!();
    }
    println!();
}
