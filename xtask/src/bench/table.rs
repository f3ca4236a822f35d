//! Markdown tables, printed a row at a time so that a long run shows its progress.

/// Starts a table under a heading.
pub(super) fn header(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    println!("| {} |", columns.join(" | "));
    println!("|{}", " --- |".repeat(columns.len()));
}

/// Adds a row to the table last started.
pub(super) fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

/// `value` to three significant digits, or as a whole number from 100 on.
pub(super) fn figure(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

/// Whether a target was met.
pub(super) fn verdict(met: bool) -> String {
    if met { "met" } else { "**missed**" }.to_owned()
}

/// A time in milliseconds.
pub(super) fn millis(seconds: f64) -> String {
    figure(seconds * 1e3)
}

/// A ratio, marked if it is above its target.
pub(super) fn at_most(value: f64, target: f64) -> String {
    if value <= target {
        figure(value)
    } else {
        format!("**{}** (missed)", figure(value))
    }
}

/// A ratio, marked if it is below its target.
pub(super) fn at_least(value: f64, target: f64) -> String {
    if value >= target {
        figure(value)
    } else {
        format!("**{}** (missed)", figure(value))
    }
}
