//! Charts over time: supply against demand, and a limit's value against its bound.

use gwm::flow::{Simulation, State};
use gwm::manage::ConstraintState;
use gwm::model::{Calendar, Direction, Limit, Measure, Project, Relation, common_name};
use gwm::reports::tables::{Table, Value};

use super::{Axis, BREAK, Chart, Series, Spacing, Style, Tone, bar, titled};
use crate::editor::schedule::{Role, Timetable};
use crate::plot::{Rgb, state_at};
use crate::wording::Unit;

/// Dark lies beside light, so that neighbours differ by more than hue. Wells beyond these are drawn together.
const WELL_COLOURS: [Rgb; 8] = [
    Rgb(0x33, 0x77, 0xbb),
    Rgb(0x88, 0xcc, 0xee),
    Rgb(0x11, 0x77, 0x33),
    Rgb(0xdd, 0xcc, 0x77),
    Rgb(0xaa, 0x44, 0x99),
    Rgb(0x44, 0xaa, 0x99),
    Rgb(0xcc, 0x66, 0x77),
    Rgb(0x99, 0x99, 0x33),
];

/// From the first period in which anything is managed, since a steady state before it may last for any time.
fn time_axis(project: &Project, calendar: &Calendar) -> Axis {
    let problem = &project.management;
    let acting = problem.flow_variables.iter().filter_map(|well| well.periods.first().copied());
    let first = acting.chain(problem.limits.iter().map(|limit| limit.period)).min().unwrap_or(0);
    let axis = match calendar.start() {
        Some(_) => Axis::new("", Spacing::Dates(calendar.clone())),
        None => Axis::new(titled("Time", project.flow.time_unit.symbol()), Spacing::Linear),
    };
    let (start, end) = (calendar.times(first).start, calendar.end());
    axis.between(start, end + 0.015 * (end - start))
}

/// A row for each period, with its number and when it starts and ends, and then a column for each of `series`.
fn period_table(project: &Project, calendar: &Calendar, unit: &Unit, series: &[(String, Vec<f64>)]) -> Table {
    let moment = |time: f64| calendar.date(time).map_or(Value::from(time), |date| date.to_string().into());
    let mut table = Table::new(&["period", "start", "end"], Vec::new());
    table.headings.extend(series.iter().map(|(name, _)| titled(name, &unit.symbol)));
    for period in 0..project.flow.periods.len() {
        let times = calendar.times(period);
        let mut row = vec![(period as f64 + 1.0).into(), moment(times.start), moment(times.end)];
        row.extend(series.iter().map(|(_, values)| Value::from(unit.shown(values[period]))));
        table.rows.push(row);
    }
    table
}

/// A level line over each period that has a value.
fn steps(calendar: &Calendar, values: &[f64]) -> Vec<(f64, f64)> {
    let mut points = Vec::new();
    for (period, &value) in values.iter().enumerate() {
        let times = calendar.times(period);
        points.extend(if value.is_nan() { [BREAK; 2] } else { [(times.start, value), (times.end, value)] });
    }
    points
}

/// `values` are a plan's flow and then external variables. Injection is drawn below the axis.
pub fn supply_chart(project: &Project, values: &[f64], period: usize) -> Chart {
    let (problem, table, count) = (&project.management, Timetable::of(project), project.flow.periods.len());
    let (calendar, unit) = (&table.calendar, Unit::rate(project));
    let value = |index: usize| values.get(index).copied().unwrap_or(0.0);
    let mut columns: Vec<(String, Vec<f64>)> = Vec::new();
    for well in &table.wells {
        let mut rates = vec![0.0; count];
        for (&index, variable) in well.variables.iter().map(|index| (index, &problem.flow_variables[*index]))
        {
            let rate = if variable.direction == Direction::Withdrawal { value(index) } else { -value(index) };
            variable
                .periods
                .iter()
                .filter(|&&period| period < count)
                .for_each(|&period| rates[period] = rate);
        }
        columns.push((well.name.clone(), rates));
    }

    // The wells that move the most water get the colours.
    let volume = |rates: &[f64]| {
        (0..count).map(|period| rates[period].abs() * project.flow.periods[period].length).sum::<f64>()
    };
    let mut volumes: Vec<f64> = columns.iter().map(|(_, rates)| volume(rates)).collect();
    let mut is_coloured = vec![false; volumes.len()];
    for _ in WELL_COLOURS {
        if let Some(well) = (0..volumes.len())
            .filter(|&well| volumes[well] > 0.0)
            .max_by(|&a, &b| volumes[a].total_cmp(&volumes[b]))
        {
            (is_coloured[well], volumes[well]) = (true, 0.0);
        }
    }
    let (mut series, mut reached) = (Vec::new(), vec![[0.0; 2]; count]);
    let mut stack = |name: &str, style, tone, parts: &[&[f64]]| {
        let mut points = Vec::new();
        for (period, reached) in reached.iter_mut().enumerate() {
            let times = calendar.times(period);
            let gap = if count > 60 { 0.0 } else { 0.04 * (times.end - times.start) };
            for (side, level) in reached.iter_mut().enumerate() {
                let rate: f64 =
                    parts.iter().map(|rates| rates[period]).filter(|&rate| (rate < 0.0) == (side == 1)).sum();
                if rate != 0.0 {
                    points.extend(bar(times.start + gap, times.end - gap, *level, *level + rate));
                    *level += rate;
                }
            }
        }
        series.push(Series::new(name, style, tone, points));
    };
    let wells = |wanted: bool| {
        columns.iter().zip(&is_coloured).filter(move |(_, is)| **is == wanted).map(|(column, _)| column)
    };
    for ((name, rates), colour) in wells(true).zip(WELL_COLOURS) {
        stack(name, Style::Solid, Tone::Fixed(colour), &[rates]);
    }
    stack(
        "Other wells",
        Style::Solid,
        Tone::Muted,
        &wells(false).map(|(_, rates)| &rates[..]).collect::<Vec<_>>(),
    );
    if (0..count).any(|period| !table.imports(period).is_empty()) {
        let imported = |period| {
            table.imports(period).iter().map(|index| value(problem.flow_variables.len() + index)).sum()
        };
        let imports: Vec<f64> = (0..count).map(imported).collect();
        stack("Imports", Style::Area, Tone::Text, &[&imports]);
        columns.push(("Imports".to_owned(), imports));
    }

    let roles = [
        ("Demand", Role::Demand as fn(usize) -> Role, Style::Line),
        ("Most supply", Role::MostSupply, Style::Dashed),
    ];
    for (name, role, style) in roles {
        let bounds: Vec<f64> = (0..count)
            .map(|period| table.sum(role(period)).map_or(f64::NAN, |sum| problem.sums[sum].bound))
            .collect();
        if bounds.iter().any(|bound| !bound.is_nan()) {
            series.push(Series::new(name, style, Tone::Text, steps(calendar, &bounds)));
            columns.push((name.to_owned(), bounds));
        }
    }
    let levels = series.iter().flat_map(|series| &series.points).map(|point| point.1);
    let (low, high) = crate::extremes(levels.chain([0.0])).unwrap_or_default();
    let times = calendar.times(period);
    Chart {
        title: "Supply".to_owned(),
        x: time_axis(project, calendar),
        y: Axis::new(titled("Rate", &unit.symbol), Spacing::Linear)
            .in_unit(&unit)
            .between(1.06 * low, 1.06 * high),
        series,
        cursor: Some(times.start.midpoint(times.end)),
        table: Some(period_table(project, calendar, &unit, &columns)),
        ..Chart::default()
    }
}

/// The limits that bound one thing in one way, each in its own period.
#[derive(Clone, Debug, PartialEq)]
pub struct LimitSeries {
    pub name: String,
    /// Places among the project's limits.
    pub limits: Vec<usize>,
}

/// The well whose bore a limit is on: each of its variables has a bore of its own.
fn bore_well(project: &Project, table: &Timetable, measure: &Measure) -> Option<(usize, usize)> {
    let Measure::WellHead { bore } = measure else { return None };
    let mut variables = project.management.flow_variables.iter().enumerate();
    variables.find_map(|(index, well)| {
        Some((table.well_of[index], well.bores.iter().position(|part| part.bore.name == *bore)?))
    })
}

pub fn limit_series(project: &Project) -> Vec<LimitSeries> {
    let (limits, table) = (&project.management.limits, Timetable::of(project));
    let wells: Vec<_> = limits.iter().map(|limit| bore_well(project, &table, &limit.measure)).collect();
    let mut found: Vec<LimitSeries> = Vec::new();
    for (index, limit) in limits.iter().enumerate() {
        let is_alike = |series: &&mut LimitSeries| {
            let first = series.limits[0];
            limits[first].relation == limit.relation
                && (limits[first].measure == limit.measure
                    || wells[index].is_some() && wells[first] == wells[index])
        };
        match found.iter_mut().rfind(is_alike) {
            Some(series) => series.limits.push(index),
            None => found.push(LimitSeries { name: String::new(), limits: vec![index] }),
        }
    }
    for series in &mut found {
        let names: Vec<&str> = series.limits.iter().map(|&index| limits[index].name.as_str()).collect();
        series.name = common_name(&names).to_owned();
    }
    let is_shared: Vec<bool> = found
        .iter()
        .map(|series| found.iter().filter(|other| other.name == series.name).count() > 1)
        .collect();
    for (series, _) in found.iter_mut().zip(is_shared).filter(|(_, is_shared)| *is_shared) {
        series.name.clone_from(&limits[series.limits[0]].name);
    }
    found
}

/// What a measure reads in one state, before any reference is taken off; none where the state does not tell.
fn reading(project: &Project, measure: &Measure, state: &State) -> Option<f64> {
    let head =
        |cell| project.flow.contains(cell).then(|| state.heads.get(project.flow.index(cell)).copied())?;
    let reach = |id| state.reaches.iter().find(|reach| reach.reach == id);
    Some(match *measure {
        Measure::Head { cell } | Measure::Drawdown { cell } => head(cell)?,
        Measure::WellHead { ref bore } => state.bores.iter().find(|flow| flow.name == *bore)?.head,
        Measure::HeadDifference { higher, lower } => head(higher)? - head(lower)?,
        Measure::Gradient { higher, lower, distance } => (head(higher)? - head(lower)?) / distance,
        Measure::Streamflow { reach: id } | Measure::Depletion { reach: id } => reach(id)?.outflow,
        Measure::Leakage { reach: id } => reach(id)?.leakage,
        Measure::Area { .. } | Measure::BoundaryDepletion { .. } => return None,
    })
}

/// A limit's value at the end of each period, imposed or not; over an area, its worst cell's. NaN where unknown.
fn simulated(project: &Project, limit: &Limit, [plan, reference]: [Option<&Simulation>; 2]) -> Vec<f64> {
    let members = limit.measure.members(&project.flow);
    let value = |period: usize| {
        let read = |measure, simulation: Option<&Simulation>| {
            reading(project, measure, simulation?.periods.get(period)?)
        };
        let mut worst = f64::NAN;
        for member in &members {
            let now = read(member, plan)?;
            let value = if member.is_relative() { read(member, reference)? - now } else { now };
            worst = if limit.relation == Relation::AtMost { worst.max(value) } else { worst.min(value) };
        }
        Some(worst)
    };
    (0..project.flow.periods.len()).map(|period| value(period).unwrap_or(f64::NAN)).collect()
}

/// `levels` are the plan's values of all limits. `simulations` are the plan's and that at the reference rates.
pub fn limit_chart(
    project: &Project,
    series: &LimitSeries,
    levels: &[f64],
    simulations: [Option<&Simulation>; 2],
    period: usize,
) -> Chart {
    let (all, calendar) = (&project.management.limits, project.calendar());
    let Some(first) = series.limits.first().and_then(|&index| all.get(index)) else {
        return Chart::default();
    };
    let (mut values, unit) = (simulated(project, first, simulations), Unit::measure(project, &first.measure));
    let mut bounds = vec![f64::NAN; values.len()];
    let (mut binding, mut broken) = (Vec::new(), Vec::new());
    for (&index, limit) in series
        .limits
        .iter()
        .map(|index| (index, &all[*index]))
        .filter(|(_, limit)| limit.period < project.flow.periods.len())
    {
        // Of two in one period, the tighter counts.
        if bounds[limit.period].is_nan() || limit.relation.slack(limit.bound, bounds[limit.period]) > 0.0 {
            bounds[limit.period] = limit.bound;
        }
        let Some(&level) = levels.get(index) else { continue };
        values[limit.period] = level;
        let point = (calendar.times(limit.period).end, level);
        match state_at(limit, level) {
            ConstraintState::Binding => binding.push(point),
            ConstraintState::Broken => broken.push(point),
            ConstraintState::Slack => {}
        }
    }
    let x = time_axis(project, &calendar);
    let ends = values.iter().enumerate().map(|(period, &value)| (calendar.times(period).end, value));
    let line = ends.filter(|&(time, _)| x.range.is_none_or(|(start, _)| time >= start));
    let mut quantity = first.measure.label().to_owned();
    quantity[..1].make_ascii_uppercase();
    let bound = if first.relation == Relation::AtMost { "At most" } else { "At least" };
    let value = if first.measure.is_area() { "Worst cell" } else { "Value" };
    Chart {
        title: series.name.clone(),
        y: Axis::new(titled(&quantity, &unit.symbol), Spacing::Linear).in_unit(&unit),
        series: vec![
            Series::new(bound, Style::Dashed, Tone::Binding, steps(&calendar, &bounds)),
            Series::new(
                value,
                if values.len() > 40 { Style::Line } else { Style::Dotted },
                Tone::Accent,
                line,
            ),
            Series::new("Binding", Style::Stars, Tone::Binding, binding),
            Series::new("Broken", Style::Crosses, Tone::Bad, broken),
        ],
        x,
        cursor: Some(calendar.times(period).end),
        table: Some(period_table(
            project,
            &calendar,
            &unit,
            &[(quantity, values), (bound.to_owned(), bounds)],
        )),
        ..Chart::default()
    }
}
