//! Stores town populations in as few bins as keep every one within 25% of its true value.

mod table;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let people: Vec<f64> = table::column("chile-towns.csv", "population")?;
    // With these weights, a weighted distance is a relative error.
    let weights: Vec<f64> = people.iter().map(|count| 1.0 / count.max(1.0)).collect();

    let bins = kcenter1d::Problem::new(&people)
        .weights(&weights)
        .cover(0.25)?;
    println!(
        "{} bins, off by at most {:.1}%",
        bins.k(),
        100.0 * bins.radius()
    );
    println!("values: {:.0?}", bins.centers());
    println!("edges:  {:.0?}", bins.boundaries());
    println!(
        "bins of the first five towns: {:?}",
        bins.labels(&people[..5])?
    );
    Ok(())
}
