//! Times a deck's optimum for a reliability over fields of conductivity, beside one plain solve of it.
//!
//! `cargo bench --bench ensembles -- FOLDER [FIELDS [RELIABILITY [FACTOR]]]`. See docs/performance.md.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;
use std::{env, fs};

use gwm::manage::ensemble::Ensemble;
use gwm::manage::{Session, unobserved};
use gwm::model::{Cell, Coverage, Diagnostic, Project, RandomField, Uncertainty};

const PLAIN_SOLVES: usize = 5;

fn open(folder: &str) -> Result<Project, Box<dyn Error>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        files.push((path.display().to_string(), fs::read(&path)?));
    }
    Ok(gwm::Project::from_files(files)?.model().clone())
}

fn first_error(found: Vec<Diagnostic>) -> String {
    found.into_iter().find(Diagnostic::is_error).map(|error| error.message).unwrap_or_default()
}

/// Linux alone tells it.
fn peak_memory() -> Option<String> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{} MB", kilobytes * 1024 / 1_000_000))
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let folder = arguments.first().map_or("examples/dewater", String::as_str);
    let number = |place: usize, usual: f64| arguments.get(place).map_or(Ok(usual), |word| word.parse());
    let (count, reliability, factor) = (number(1, 200.0)? as usize, number(2, 0.9)?, number(3, 2.0)?);
    let mut project = open(folder)?;

    let mut times = Vec::new();
    for _ in 0..PLAIN_SOLVES {
        let start = Instant::now();
        Session::default().solve(&project, &mut unobserved).map_err(first_error)?;
        times.push(start.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    let plain = times[PLAIN_SOLVES / 2];

    let correlation_length = (project
        .flow
        .grid
        .places()
        .map(|place| project.flow.grid.area(Cell { model: 0, layer: 0, place }))
        .sum::<f64>())
    .sqrt()
        / 5.0;
    let field = RandomField { name: "K".into(), coverage: Coverage::Everywhere, factor, correlation_length };
    project.uncertainty = Arc::new(Uncertainty { fields: vec![field], count, ..Uncertainty::default() });
    let mut ensemble = Ensemble::default();
    println!("One plain solve: {plain:.4} s");
    for reliability in [reliability, reliability - 0.1] {
        project.management.reliability = Some(reliability);
        let start = Instant::now();
        let solution = ensemble.solve(&project, None, &mut unobserved).map_err(first_error)?;
        let seconds = start.elapsed().as_secs_f64();
        let fresh = solution.assessment.as_ref().and_then(|found| Some(found.fresh.as_ref()?.reliability));
        println!(
            "{count} fields at {reliability:.2}: {seconds:.3} s, or {:.0} plain solves; peak {}. {:?}, objective {:?}, gap {:?}, \
             fresh {fresh:?}",
            seconds / plain,
            peak_memory().unwrap_or_default(),
            solution.status,
            solution.objective,
            solution.gap(),
        );
    }
    Ok(())
}
