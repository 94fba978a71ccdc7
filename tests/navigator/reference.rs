//! The parameters in `docs/reference.md` are made from the table of options.

use cdt_planner::navigator::options::{Front, Spec, Value, specs};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
const HEAD: &str = "| Name | Default | Values | Meaning |\n|---|---|---|---|\n";

fn row(spec: &Spec) -> String {
    let default = match spec.default_value() {
        Value::Text(text) if text.is_empty() => "''",
        _ => spec.default,
    };
    let (name, values, meaning) = (spec.name, spec.rule.constraint(), spec.meaning);
    format!("| `{name}` | `{default}` | {values} | {meaning} |\n")
}

#[test]
fn the_reference_lists_every_option_of_the_node() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let (before, rest) = page.split_once(HEAD).unwrap();
    let after = rest.split_once("\n\n").unwrap().1;
    let rows: String = specs(Front::Node).map(row).collect();
    let current = format!("{before}{HEAD}{rows}\n{after}");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, &current).unwrap();
    } else {
        assert!(
            page == current,
            "out of date: run this test with UPDATE_DOCS=1"
        );
    }
}
