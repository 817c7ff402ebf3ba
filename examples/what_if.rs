//! Solves DEWATER, finds its dearest limit, and eases it by a foot: `cargo run --example what_if`.

use gwm::{Project, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut project = Project::example("dewater").ok_or("no such example")?;
    let mut solver = Solver::new();

    let solution = solver.solve(&project)?;
    println!("least pumping: {:.0} ft³", solution.objective().ok_or("no plan")?);
    for well in solution.variables().filter(|well| well.value > 0.0) {
        println!("  {}: {:.1} ft³/d", well.name, well.value);
    }

    let dearest =
        solution.constraints().min_by(|a, b| a.shadow_price.total_cmp(&b.shadow_price)).ok_or("no limits")?;
    println!(
        "{} costs {:.0} ft³ per ft, up to {:.2} ft",
        dearest.name, -dearest.shadow_price, dearest.range.1
    );

    project.set_bound(dearest.name, dearest.value + 1.0)?;
    let eased = solver.solve(&project)?;
    println!("with it a foot higher: {:.0} ft³", eased.objective().ok_or("no plan")?);
    Ok(())
}
