//! The tableau, whose headings are the student's picks.

use leptos::prelude::*;
use workbench::teach::simplex::{Line, Stop, Tableau, Walk};
use workbench::wording::number;

use super::simplex::Pivoting;

fn figure(value: f64) -> String {
    number(value).replace('-', "−")
}

/// A variable's name, with what kind it is.
fn heading(tableau: &Tableau, variable: usize) -> (String, &'static str) {
    (tableau.name(variable).to_owned(), if tableau.slack_of(variable).is_some() { "slack" } else { "" })
}

pub fn tableau(pivoting: Pivoting, walk: &Walk) -> AnyView {
    let (tableau, entering) = (&walk.tableau, walk.entering);
    // A wrong row earns a look at the ratios.
    let shows_ratios =
        pivoting.shows_ratios.get() || (entering.is_some() && pivoting.refusal.read().is_some());
    let ratio = |stop: Option<Stop>| {
        let ratio = entering
            .zip(stop)
            .map(|(column, stop)| tableau.ratio(column, stop).map_or("none".into(), figure));
        view! { <td class="tableau-ratio" hidden=!shows_ratios>{ratio}</td> }
    };
    let rates = |line: &Line| {
        let cell =
            |(column, &rate)| view! { <td class:entering=entering == Some(column)>{figure(rate)}</td> };
        line.rates.iter().enumerate().map(cell).collect_view()
    };
    let column = |(column, &variable): (usize, &usize)| {
        let ((name, kind), rest) = (heading(tableau, variable), tableau.rest(column));
        let place = match tableau.direction(column) < 0.0 {
            _ if !kind.is_empty() => kind.to_owned(),
            true => format!("at max {}", number(rest)),
            false => format!("at {}", number(rest)),
        };
        view! {
            <th scope="col" class:entering=entering == Some(column)>
                <button
                    class="button small"
                    aria-label=format!("Enter {name}, {place}")
                    aria-pressed=(entering == Some(column)).to_string()
                    on:click=move |_| pivoting.act(&|walk| walk.enter(column))
                >
                    {name.clone()}" "<small>{place.clone()}</small>
                </button>
            </th>
        }
    };
    let aim = |title: &'static str, line: &Line, is_aim: bool| {
        view! {
            <tr class="tableau-aim" class:current=is_aim>
                <th scope="row">{title}</th><td>{figure(line.value)}</td>{rates(line)}{ratio(None)}
            </tr>
        }
    };
    let row = |stop: Stop,
               (name, kind): (String, &'static str),
               line: &Line,
               remark: String,
               is_broken: bool| {
        let is_new = walk.pivots.last().is_some_and(|pivot| pivot.stop == stop && stop != Stop::OwnBound);
        view! {
            <tr class:new=is_new>
                <th scope="row">
                    <button class="button small" aria-label=format!("Stop at {name} {kind}") on:click=move |_| pivoting.act(&|walk| walk.leave(stop))>
                        {name.clone()}" "<small>{kind}</small>
                    </button>
                </th>
                <td class:explore-bad=is_broken><small>{remark}</small>" "{figure(line.value)}</td>
                {rates(line)}
                {ratio(Some(stop))}
            </tr>
        }
    };
    let basic = tableau.rows.iter().enumerate().map(|(index, line)| {
        let (variable, is_broken) = (tableau.basis.rows[index], tableau.excess(index) != 0.0);
        let remark = match tableau.bounds(variable) {
            _ if is_broken => "broken".to_owned(),
            _ if tableau.is_degenerate(index) => "on its bound".to_owned(),
            [lower, upper] if lower > 0.0 => format!("{} to {}", number(lower), number(upper)),
            [_, upper] if upper.is_finite() => format!("max {}", number(upper)),
            _ => String::new(),
        };
        row(Stop::Row(index), heading(tableau, variable), line, remark, is_broken)
    });
    // The entering variable can be stopped by its own other bound, so it has a row while it moves.
    let own = entering.filter(|&column| tableau.ratio(column, Stop::OwnBound).is_some()).map(|column| {
        let variable = tableau.basis.columns[column];
        let rates = (0..tableau.basis.columns.len()).map(|other| f64::from(other == column)).collect();
        let ([lower, upper], line) = (tableau.bounds(variable), Line { value: tableau.rest(column), rates });
        let remark = if line.value == upper {
            format!("min {}", number(lower))
        } else {
            format!("max {}", number(upper))
        };
        row(Stop::OwnBound, (tableau.name(variable).to_owned(), "itself"), &line, remark, false)
    });
    view! {
        <table class="tableau" data-testid="tableau">
            <thead>
                <tr>
                    <th scope="col">"Basis"</th>
                    <th scope="col">"Value"</th>
                    {tableau.basis.columns.iter().enumerate().map(column).collect_view()}
                    <th scope="col" class="tableau-ratio" hidden=!shows_ratios>"Ratio"</th>
                </tr>
                {tableau.shortfall.as_ref().map(|line| aim("Shortfall", line, true))}
                {aim("Objective", &tableau.objective, tableau.shortfall.is_none())}
            </thead>
            <tbody>{basic.chain(own).collect_view()}</tbody>
        </table>
    }
    .into_any()
}
