//! The rounds of a game as one table, and each owner's score.

use gwm::reports::tables::Table;

use super::{Market, Round};

/// Each owner's payoffs over all of `rounds`.
pub fn scores(market: &Market, rounds: &[Round], taxes: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; market.basin.wells.len()];
    for round in rounds {
        sums.iter_mut().zip(market.play(round, taxes).payoffs).for_each(|(sum, payoff)| *sum += payoff);
    }
    market.by_owner(&sums)
}

/// A row for each well in each round. The units are those of a rate and of a length.
pub fn rounds_table(market: &Market, rounds: &[Round], taxes: &[f64], [rate, length]: [&str; 2]) -> Table {
    let money = &market.basin.currency;
    let figures = [("Bid", rate), ("Lift", length), ("Tax", money), ("Payoff", money)];
    let figures = figures.map(|(name, unit)| format!("{name} ({unit})"));
    let mut rows = Vec::new();
    for (number, round) in (1..).zip(rounds) {
        let outcome = market.play(round, taxes);
        for (index, well) in market.basin.wells.iter().enumerate() {
            let owner = market.owners[market.owner_of[index]].as_str();
            let figures = [&outcome.rates, &outcome.lifts, &outcome.taxes_paid, &outcome.payoffs];
            let names = [f64::from(number).into(), well.name.as_str().into(), owner.into()];
            rows.push(names.into_iter().chain(figures.map(|figures| figures[index].into())).collect());
        }
    }
    Table {
        headings: ["Round", "Well", "Owner"].map(str::to_owned).into_iter().chain(figures).collect(),
        rows,
    }
}
