//! Payoffs, and the plans that owners come to: each for themselves, all together, and each under a tax.

use std::sync::Arc;

use gwm::lp::Sense;
use gwm::ordered::Ordered;

use super::{Basin, Game, Round, Rule, lemke};
use crate::wording::{self, amount};

/// A miss under this share of what the wells do to a rule is rounding.
const ROUNDING: f64 = 1e-6;
/// Rules join the joint problem only once they are broken, so many at a time.
const RULES_AT_ONCE: usize = 10;

/// A basin with its owners and prices.
#[derive(Clone, Debug, PartialEq)]
pub struct Market {
    pub basin: Arc<Basin>,
    pub owners: Vec<String>,
    /// For each well, a place in `owners`, and the worth of a unit of its water.
    pub owner_of: Vec<usize>,
    pub worths: Vec<f64>,
    pub lift_price: f64,
}

/// What a plan brings. Each list is by well.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub rates: Vec<f64>,
    pub lifts: Vec<f64>,
    pub taxes_paid: Vec<f64>,
    /// After tax.
    pub payoffs: Vec<f64>,
}

/// The joint optimum, and the tax on each well's water that makes it an equilibrium.
#[derive(Clone, Debug, PartialEq)]
pub struct Agreement {
    pub rates: Vec<f64>,
    pub taxes: Vec<f64>,
}

impl Outcome {
    /// Payoffs and tax together, since a tax only moves money.
    pub fn welfare(&self) -> f64 {
        self.payoffs.iter().chain(&self.taxes_paid).sum()
    }
}

impl Market {
    pub fn new(basin: Arc<Basin>, game: &Game) -> Self {
        let (mut owners, mut owner_of) = (Vec::<String>::new(), Vec::new());
        for well in &basin.wells {
            let owner = game.owners.get(&well.name).unwrap_or(&well.name);
            let known = owners.iter().position(|known| known.to_lowercase() == owner.to_lowercase());
            owner_of.push(known.unwrap_or(owners.len()));
            owners.extend(known.is_none().then(|| owner.clone()));
        }
        Self {
            worths: basin
                .wells
                .iter()
                .map(|well| game.worths.get(&well.name).copied().unwrap_or(well.usual_worth))
                .collect(),
            lift_price: game.lift_price.unwrap_or_else(|| basin.usual_lift_price()),
            owners,
            owner_of,
            basin,
        }
    }

    /// `taxes` are on a unit of each well's water; there are none beyond its end.
    pub fn outcome(&self, rates: Vec<f64>, taxes: &[f64]) -> Outcome {
        let wells = &self.basin.wells;
        let volume = |well: usize| wells[well].duration * rates[well];
        let lifts: Vec<f64> = wells.iter().map(|well| well.lift(&rates)).collect();
        let taxes_paid: Vec<f64> =
            (0..wells.len()).map(|well| volume(well) * taxes.get(well).unwrap_or(&0.0)).collect();
        let payoff = |well: usize| {
            volume(well) * (self.worths[well] - self.lift_price * lifts[well]) - taxes_paid[well]
        };
        Outcome { payoffs: (0..wells.len()).map(payoff).collect(), rates, lifts, taxes_paid }
    }

    /// `taxes` are those of a round that is taxed.
    pub fn play(&self, round: &Round, taxes: &[f64]) -> Outcome {
        let bids = self.basin.wells.iter().map(|well| round.bids.get(&well.name).copied().unwrap_or(0.0));
        self.outcome(bids.collect(), if round.is_taxed { taxes } else { &[] })
    }

    /// Adds up a figure of each well for each owner.
    pub fn by_owner(&self, figures: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.owners.len()];
        self.owner_of.iter().zip(figures).for_each(|(&owner, figure)| sums[owner] += figure);
        sums
    }

    /// The Nash equilibrium: no owner gains by changing their own rates alone. Nobody minds the rules.
    pub fn selfish(&self, taxes: &[f64]) -> Result<Vec<f64>, String> {
        let (rates, _) = self
            .balance(&self.owner_of, taxes, &[])
            .ok_or("Selfish play has no equilibrium. Give every well a maximum.")?;
        Ok(rates)
    }

    /// The rates whose payoffs add up to the most, within the rules.
    pub fn agree(&self) -> Result<Agreement, String> {
        let (wells, mut kept) = (&self.basin.wells, Vec::<&Rule>::new());
        loop {
            let (rates, rule_costs) = self
                .balance(&vec![0; wells.len()], &[], &kept)
                .ok_or("There is no joint optimum: these wells alone cannot meet every limit, or their payoffs have no end.")?;
            let mut broken: Vec<_> = self
                .basin
                .rules
                .iter()
                .filter(|rule| !kept.contains(rule) && miss(rule, &rates, 1e-9) > 0.0)
                .collect();
            if broken.is_empty() {
                let tax = |well: usize| {
                    let others =
                        (0..wells.len()).filter(|&other| self.owner_of[other] != self.owner_of[well]);
                    let harm: f64 = others.map(|other| self.lift_cost(other, well) * rates[other]).sum();
                    (harm + rule_costs[well]) / wells[well].duration
                };
                return Ok(Agreement { taxes: (0..wells.len()).map(tax).collect(), rates });
            }
            let distance = |rule: &Rule| {
                miss(rule, &rates, 0.0) / rule.row.terms.iter().map(|term| term.1.abs()).sum::<f64>()
            };
            broken.order_by(|a, b| distance(b).total_cmp(&distance(a)));
            kept.extend(broken.into_iter().take(RULES_AT_ONCE));
        }
    }

    /// Which rules the rates break, as a sentence; empty if none.
    pub fn faults(&self, rates: &[f64]) -> String {
        let broken = self
            .basin
            .rules
            .iter()
            .map(|rule| (rule, miss(rule, rates, ROUNDING)))
            .filter(|(_, miss)| *miss > 0.0);
        let misses: Vec<String> =
            broken.map(|(rule, miss)| format!("{} by {}", rule.row.name, amount(miss, &rule.unit))).collect();
        let misses: Vec<&str> = misses.iter().map(String::as_str).collect();
        if misses.is_empty() { String::new() } else { format!("It breaks {}.", wording::list(&misses, 3)) }
    }

    /// What a unit of the rate of `cause` adds to the cost of a unit of the rate of `well`.
    fn lift_cost(&self, well: usize, cause: usize) -> f64 {
        let well = &self.basin.wells[well];
        self.lift_price * well.duration * well.lift_responses[cause]
    }

    /// The rates at which no well's party gains by moving it, with `rules` held by their shadow prices; and what
    /// those prices charge for a unit of each rate.
    fn balance(&self, parties: &[usize], taxes: &[f64], rules: &[&Rule]) -> Option<(Vec<f64>, Vec<f64>)> {
        let (wells, count) = (&self.basin.wells, self.basin.wells.len());
        let margin = |well: usize| {
            let kept = self.worths[well] - taxes.get(well).unwrap_or(&0.0);
            wells[well].duration * (kept - self.lift_price * wells[well].lift_at_rest)
        };
        let slope = |well: usize, other: usize| {
            self.lift_cost(well, other)
                + if parties[well] == parties[other] { self.lift_cost(other, well) } else { 0.0 }
        };
        // Units of price and of rate in which the margins and the slopes are about 1.
        let largest = |figure: &dyn Fn(usize) -> f64| {
            Some((0..count).map(figure).fold(0.0, f64::max)).filter(|&most| most > 0.0)
        };
        let price = largest(&|well| wells[well].duration * self.worths[well].abs()).unwrap_or(1.0);
        let rate = price / largest(&|well| slope(well, well)).unwrap_or(price);

        let mut ceilings: Vec<(Vec<f64>, f64)> = Vec::new();
        for rule in rules {
            let size = rule.row.terms.iter().map(|term| term.1.abs()).reduce(f64::max)?;
            let signs = [(1.0, Sense::AtLeast), (-1.0, Sense::AtMost)]
                .into_iter()
                .filter(|side| side.1 != rule.row.sense);
            for (sign, _) in signs {
                let mut weights = vec![0.0; count];
                rule.row.terms.iter().for_each(|&(well, weight)| weights[well] = sign * weight / size);
                ceilings.push((weights, sign * rule.row.rhs / size / rate));
            }
        }
        let rule_count = ceilings.len();
        let capped = (0..count).filter(|&well| wells[well].maximum.is_finite());
        ceilings.extend(capped.map(|well| {
            ((0..count).map(|other| f64::from(other == well)).collect(), wells[well].maximum / rate)
        }));

        let well_row = |well: usize| {
            (0..count)
                .map(|other| slope(well, other) * rate / price)
                .chain(ceilings.iter().map(|(weights, _)| weights[well]))
                .collect()
        };
        let ceiling_row = |(weights, _): &(Vec<f64>, f64)| {
            weights.iter().map(|weight| -weight).chain(ceilings.iter().map(|_| 0.0)).collect()
        };
        let matrix: Vec<Vec<f64>> =
            (0..count).map(well_row).chain(ceilings.iter().map(ceiling_row)).collect();
        let constants: Vec<f64> = (0..count)
            .map(|well| -margin(well) / price)
            .chain(ceilings.iter().map(|ceiling| ceiling.1))
            .collect();
        let solution = lemke::solve(&matrix, &constants)?;

        let prices = || ceilings[..rule_count].iter().zip(&solution[count..]);
        let rule_cost =
            |well: usize| price * prices().map(|((weights, _), price)| weights[well] * price).sum::<f64>();
        let found = |well: usize| {
            if solution[well] > 1e-9 { (solution[well] * rate).min(wells[well].maximum) } else { 0.0 }
        };
        Some(((0..count).map(found).collect(), (0..count).map(rule_cost).collect()))
    }
}

/// By how much the rates break the rule; 0 if that is under the share `rounding` of what they do to it.
fn miss(rule: &Rule, rates: &[f64], rounding: f64) -> f64 {
    let excess = rule.row.activity(rates) - rule.row.rhs;
    let miss = match rule.row.sense {
        Sense::AtMost => excess,
        Sense::AtLeast => -excess,
        Sense::Equal => excess.abs(),
    };
    let effect: f64 = rule.row.terms.iter().map(|&(well, weight)| (weight * rates[well]).abs()).sum();
    if miss > rounding * effect { miss } else { 0.0 }
}
