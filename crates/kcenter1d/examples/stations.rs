//! Which towns of Chile should get a station, if Santiago has one already?

mod table;

use kcenter1d::{Origin, Problem};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let towns: Vec<String> = table::column("chile-towns.csv", "town")?;
    let km: Vec<f64> = table::column("chile-towns.csv", "km")?;
    let people: Vec<f64> = table::column("chile-towns.csv", "population")?;
    let santiago = [km[towns
        .iter()
        .position(|town| town == "Santiago")
        .ok_or("no Santiago")?]];

    let problem = Problem::new(&km)
        .weights(&people)
        .discrete()
        .existing(&santiago);
    for (k, radius) in problem.curve(8)?.iter() {
        println!("{k} new: at worst {:.1} million person-km", radius / 1e6);
    }

    let solution = problem.solve(6)?;
    problem.verify(&solution.claim())?;
    for (index, cluster) in problem.clusters(&solution)?.iter().enumerate() {
        let name = match solution.origin(index) {
            Origin::Site(row) => &towns[row],
            _ => "Santiago (existing)",
        };
        println!("{name} serves {} towns", cluster.count);
    }
    Ok(())
}
