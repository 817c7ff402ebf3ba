//! Supply against demand, and limits over time.

use gwm::manage::{Options, Session, unobserved};
use gwm::model::Date;
use workbench::plot::chart::{Palette, limit_chart, limit_series, supply_chart};

use super::*;

#[test]
fn supply_is_stacked_up_to_the_demand_over_dates() {
    let mut project = example("drought");
    project.management.start_date = Date::parse("2027-05-01");
    let solution = Session::new(Options::default()).solve(&project, &mut unobserved).unwrap();
    let values: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
    let chart = supply_chart(&project, &values, 0);
    let demands = [3000.0, 4000.0, 5000.0, 5000.0, 4000.0, 3000.0];
    for (period, demand) in demands.into_iter().enumerate() {
        let times = project.calendar().times(period);
        assert_eq!(points(&chart, "Demand")[2 * period], (times.start, demand));
        let stacked = ["Bank", "Hill", "Imports"].into_iter().flat_map(|name| points(&chart, name));
        let top = stacked.filter(|point| times.contains(&point.0)).map(|point| point.1).fold(0.0, f64::max);
        assert!((top - demand).abs() < 1e-6, "{top} in period {period}");
    }
    let palette = Palette { font: "sans-serif".into(), font_size: 12.0, ..Palette::default() };
    assert!(chart.svg(Point::new(900.0, 300.0), &palette).contains("Aug 2027"));
    assert!(chart.figures().csv().lines().nth(2).unwrap().starts_with("2,2027-06-01,2027-07-01,"));
}

#[test]
fn a_limit_has_the_same_value_where_it_is_not_imposed() {
    let mut project = example("supply");
    let solution = Session::new(Options::default()).solve(&project, &mut unobserved).unwrap();
    let levels: Vec<f64> = solution.constraints.iter().map(|row| row.simulated.unwrap()).collect();
    let simulations = [&solution.run, &solution.reference_run].map(|run| run.as_ref().unwrap().simulation());
    let simulations = simulations.each_ref().map(Some);
    let all = limit_series(&project);
    assert_eq!(all.iter().map(|series| series.limits.len()).collect::<Vec<_>>(), [12, 6, 12, 6]);
    assert_eq!(all[0].name, "S01");
    let imposed = limit_chart(&project, &all[0], &levels, simulations, 0);
    assert_eq!(points(&imposed, "At most")[0], (0.0, 15_000.0));

    project.management.limits.truncate(1);
    let once = limit_chart(&project, &limit_series(&project)[0], &levels, simulations, 0);
    assert_eq!(points(&once, "Value").len(), 12);
    for (free, held) in points(&once, "Value").iter().zip(points(&imposed, "Value")) {
        assert!((free.1 - held.1).abs() < 1e-6 && held.1 > 0.0, "{free:?}, {held:?}");
    }
}
