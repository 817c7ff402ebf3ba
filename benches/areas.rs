//! Times a limit on 10,000 cells: the first solve, and then a moved bound. See docs/areas.md.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use gwm::examples::Example;
use gwm::manage::{Session, unobserved};
use gwm::model::{
    AreaKind, Cell, CellStatus, Field, FlowVariable, Grid, Limit, Measure, Project, Relation, WellCell,
};

const SIDE: usize = 140;
const MOVES: u32 = 5;

/// A pit of 100 by 100 cells between two lines of constant head, with `per_side` wells along each of its sides.
fn pit(per_side: usize) -> Option<Project> {
    let mut project = Example::find("dewater")?.project();
    let flow = Arc::make_mut(&mut project.flow);
    flow.grid = Grid::rectangular(vec![15.0; SIDE], vec![15.0; SIDE], flow.grid.length_unit);
    let status = |place| {
        if [0, SIDE - 1].contains(&(place % SIDE)) { CellStatus::ConstantHead } else { CellStatus::Active }
    };
    let layer = &mut flow.aquifer.layers[0];
    (layer.status, layer.starting_head) =
        (Field::from_cells((0..SIDE * SIDE).map(status).collect()), Field::Uniform(70.0));

    let management = &mut project.management;
    let like = management.flow_variables.first()?.clone();
    let ring = (21..121)
        .step_by(100 / per_side)
        .flat_map(|along| [(17, along), (122, along), (along, 17), (along, 122)]);
    let well = |(row, column)| FlowVariable {
        name: format!("Q{row}.{column}"),
        cells: vec![WellCell { cell: Cell::new(0, row, column), share: 1.0 }],
        ..like.clone()
    };
    management.flow_variables = ring.map(well).collect();
    let cells = (20..120).flat_map(|row| (20..120).map(move |column| Cell::new(0, row, column)));
    management.limits =
        vec![Limit::new("pit", Measure::area(AreaKind::Head, cells), Relation::AtMost, 60.0, 0)];
    Some(project)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Wells | First solve, ms | Moved bound, ms | Simulation alone, ms |\n|---|---|---|---|");
    for per_side in [5, 25] {
        let (mut project, mut session) =
            (pit(per_side).ok_or("there is no such example")?, Session::default());
        let mut times = Vec::new();
        for _ in 0..=MOVES {
            let started = Instant::now();
            session.solve(&project, &mut unobserved).map_err(|errors| format!("{errors:?}"))?;
            times.push(started.elapsed());
            project.management.limits[0].bound -= 0.5;
        }
        let started = Instant::now();
        session.simulate(&project, &[1.0], &mut unobserved).map_err(|error| format!("{error:?}"))?;
        let moved = times[1..].iter().sum::<std::time::Duration>() / MOVES;
        let [first, moved, alone] = [times[0], moved, started.elapsed()].map(|time| time.as_millis());
        println!("| {} | {first} | {moved} | {alone} |", 4 * per_side);
    }
    Ok(())
}
