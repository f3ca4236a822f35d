//! Four years of daily temperatures in as few steps as stay within 8 °C of every day.

mod table;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let dates: Vec<String> = table::column("seattle-temperature.csv", "date")?;
    let celsius: Vec<f64> = table::column("seattle-temperature.csv", "max_celsius")?;

    let fit = kcenter1d::Problem::new(&celsius).steps_within(8.0)?;
    for step in fit.steps() {
        let (first, last) = (&dates[step.range.start], &dates[step.range.end - 1]);
        println!("{first} to {last}: {:5.1} °C", step.value);
    }
    println!(
        "{} steps, off by at most {:.2} °C",
        fit.steps().len(),
        fit.error()
    );
    Ok(())
}
