//! The game of the commons, against a case solved by hand and against its own definitions.

use std::sync::Arc;

use gwm::lp::{Row, Sense};
use gwm::manage::{Session, unobserved};
use gwm::model::{Limit, Measure, Project, Relation};
use workbench::teach::commons::{Basin, Game, Market, Round, Rule, Well, rounds_table, scores};

use super::example;

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() <= tolerance;
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?}, not {expected:?}"
    );
}

/// Each well's payoff is `10 q (16 − ½ (2 + 2 q + other's q))`, which is `5 q (30 − 2 q − other's q)`.
fn two_wells(maximum: f64, rules: Vec<Rule>, game: &Game) -> Market {
    let well = |name: &str, variable, lift_responses: [f64; 2]| Well {
        name: name.into(),
        variable,
        maximum,
        duration: 10.0,
        usual_worth: 16.0,
        lift_at_rest: 2.0,
        lift_responses: lift_responses.into(),
    };
    let basin = Basin {
        wells: vec![well("A", 0, [2.0, 1.0]), well("B", 1, [1.0, 2.0])],
        rules,
        currency: "$".into(),
    };
    Market::new(Arc::new(basin), &Game { lift_price: Some(0.5), ..game.clone() })
}

fn rule(weights: &[f64], sense: Sense, rhs: f64) -> Rule {
    let terms = weights.iter().copied().enumerate().collect();
    Rule { unit: "m".into(), row: Row { name: "Spring".into(), terms, sense, rhs, is_rounded: true } }
}

pub fn market(project: &Project, game: &Game) -> Market {
    Market::new(Arc::new(Basin::survey(&mut Session::default(), project).unwrap()), game)
}

#[test]
fn two_wells_play_as_worked_by_hand() {
    let market = two_wells(f64::INFINITY, Vec::new(), &Game::default());
    // Alone, 30 − 4 q − q = 0. Together, 30 − 6 q = 0.
    let selfish = market.outcome(market.selfish(&[]).unwrap(), &[]);
    assert_near(&selfish.rates, &[6.0, 6.0], 1e-9);
    assert_near(&selfish.lifts, &[20.0, 20.0], 1e-9);
    assert_near(&selfish.payoffs, &[360.0, 360.0], 1e-9);
    let agreement = market.agree().unwrap();
    assert_near(&agreement.rates, &[5.0, 5.0], 1e-9);
    assert_near(&market.outcome(agreement.rates, &[]).payoffs, &[375.0, 375.0], 1e-9);
    // A unit of rate lifts the other's 5 by 1, at ½.
    assert_near(&agreement.taxes, &[2.5, 2.5], 1e-9);
    let taxed = market.outcome(market.selfish(&agreement.taxes).unwrap(), &agreement.taxes);
    assert_near(&taxed.rates, &[5.0, 5.0], 1e-9);
    assert_near(&[taxed.payoffs[0], taxed.taxes_paid[0], taxed.welfare()], &[250.0, 125.0, 750.0], 1e-9);
}

#[test]
fn a_limit_adds_its_shadow_price_to_the_tax_of_the_well_that_strains_it() {
    // With A at 2, B's best is 30 − 4 B − 2 A = 0. A's margin, 5 (30 − 8 − 13) = 45, is then the price: 4.5 a unit.
    for rule in [
        rule(&[1.0, 0.0], Sense::AtMost, 2.0),
        rule(&[-3.0, 0.0], Sense::AtLeast, -6.0),
        rule(&[1.0, 0.0], Sense::Equal, 2.0),
    ] {
        let market = two_wells(100.0, vec![rule], &Game::default());
        let agreement = market.agree().unwrap();
        assert_near(&agreement.rates, &[2.0, 6.5], 1e-9);
        assert_near(&agreement.taxes, &[3.25 + 4.5, 1.0], 1e-9);
        assert_near(&market.selfish(&agreement.taxes).unwrap(), &[2.0, 6.5], 1e-9);
        assert_eq!(market.faults(&agreement.rates), "");
    }
    let market = two_wells(100.0, vec![rule(&[1.0, 0.0], Sense::AtMost, 2.0)], &Game::default());
    assert_eq!(market.faults(&[6.0, 6.0]), "It breaks Spring by 4 m.");
}

#[test]
fn one_owner_needs_no_tax_and_rates_keep_their_bounds() {
    let owners = [("A", "Ann"), ("B", "ann")].map(|(well, owner)| (well.to_owned(), owner.to_owned()));
    let market = two_wells(100.0, Vec::new(), &Game { owners: owners.into(), ..Game::default() });
    assert_eq!(market.owners, ["Ann"]);
    assert_near(&market.selfish(&[]).unwrap(), &[5.0, 5.0], 1e-9);
    assert_near(&market.agree().unwrap().taxes, &[0.0, 0.0], 1e-9);

    assert_near(&two_wells(5.5, Vec::new(), &Game::default()).selfish(&[]).unwrap(), &[5.5, 5.5], 1e-9);
    let worthless = Game { worths: [("B".to_owned(), 2.0)].into(), ..Game::default() };
    assert_near(&two_wells(100.0, Vec::new(), &worthless).selfish(&[]).unwrap(), &[7.5, 0.0], 1e-9);
    let beyond_reach = two_wells(5.0, vec![rule(&[1.0, 1.0], Sense::AtLeast, 11.0)], &Game::default());
    assert!(beyond_reach.agree().unwrap_err().contains("no joint optimum"));
}

/// No owner gains by moving a well alone, no move within the rules betters the joint optimum, and the tax leads there.
#[track_caller]
fn assert_keeps_its_definitions(market: &Market) {
    let wells = &market.basin.wells;
    let moved = |rates: &[f64], well: usize, share: f64| {
        let mut rates = rates.to_vec();
        rates[well] = (rates[well] + share * wells[well].maximum).clamp(0.0, wells[well].maximum);
        rates
    };
    let (selfish, agreement) = (market.selfish(&[]).unwrap(), market.agree().unwrap());
    let payoffs = |rates: &[f64]| market.by_owner(&market.outcome(rates.to_vec(), &[]).payoffs);
    let rounding = 1e-9
        * payoffs(&selfish).iter().chain(&payoffs(&agreement.rates)).map(|payoff| payoff.abs()).sum::<f64>();
    assert_eq!(market.faults(&agreement.rates), "");
    for (well, &owner) in market.owner_of.iter().enumerate() {
        for share in [-0.1, -0.001, 0.001, 0.1] {
            assert!(payoffs(&moved(&selfish, well, share))[owner] <= payoffs(&selfish)[owner] + rounding);
            for other in 0..wells.len() {
                let rates = moved(&moved(&agreement.rates, well, share), other, -0.7 * share);
                let gain =
                    payoffs(&rates).iter().sum::<f64>() - payoffs(&agreement.rates).iter().sum::<f64>();
                assert!(gain <= 1e4 * rounding || !market.faults(&rates).is_empty(), "{gain}");
            }
        }
    }
    assert_near(&market.selfish(&agreement.taxes).unwrap(), &agreement.rates, 1e-7 * wells[0].maximum);
}

#[test]
fn the_three_plans_keep_their_definitions_on_every_linear_example_at_many_prices() {
    for id in ["commons", "dewater", "dewatermb"] {
        let usual = market(&example(id), &Game::default());
        for (case, factor) in [1.0, 0.01, 0.3, 4.0, 100.0, 1.0, 2.0].into_iter().enumerate() {
            let wells = || usual.basin.wells.iter().enumerate();
            let game = Game {
                lift_price: Some(factor * usual.lift_price),
                owners: wells()
                    .map(|(index, well)| (well.name.clone(), (index % (7 - case)).to_string()))
                    .collect(),
                worths: wells()
                    .map(|(index, well)| {
                        (well.name.clone(), well.usual_worth * (1.0 + 0.1 * (index * case % 5) as f64))
                    })
                    .collect(),
                ..Game::default()
            };
            assert_keeps_its_definitions(&Market::new(usual.basin.clone(), &game));
        }
    }
}

/// Wells share cells, and limits repeat or meet at one plan, so that pivots tie.
#[test]
fn the_three_plans_keep_their_definitions_in_seeded_basins() {
    let mut state = 7u64;
    let mut draw = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % count
    };
    for _ in 0..300 {
        let (count, unit) = (1 + draw(9), [1e-4, 1.0, 1e5][draw(3)]);
        let places: Vec<f64> = (0..count).map(|_| draw(12) as f64).collect();
        let responses =
            |at: f64| places.iter().map(|place| (-(place - at).abs() / 4.0).exp() / unit).collect::<Vec<_>>();
        let well = |(variable, &place): (usize, &f64)| Well {
            name: format!("w{variable}"),
            variable,
            maximum: 4.0 * unit,
            duration: 30.0,
            usual_worth: 1.0 + 0.5 * draw(3) as f64,
            lift_at_rest: 1.0,
            lift_responses: responses(place),
        };
        let wells: Vec<Well> = places.iter().enumerate().map(well).collect();
        let feasible: Vec<f64> = places.iter().map(|_| unit * draw(4) as f64).collect();
        let mut rules = Vec::new();
        for _ in 0..draw(25) {
            let (sense, room) = [(Sense::AtMost, 0.0), (Sense::AtMost, 1.0), (Sense::AtLeast, -2.0)][draw(3)];
            let mut drawn = rule(&responses(draw(12) as f64), sense, 0.0);
            drawn.row.rhs = drawn.row.activity(&feasible) + room;
            rules.push(drawn);
        }
        // One owner's two wells in one cell could share their water in any way.
        let owner = |well: &Well| match places.iter().filter(|&&place| place == places[well.variable]).count()
        {
            1 => (well.name.clone(), draw(3).to_string()),
            _ => (well.name.clone(), well.name.clone()),
        };
        let game = Game { owners: wells.iter().map(owner).collect(), ..Game::default() };
        assert_keeps_its_definitions(&Market::new(
            Arc::new(Basin { wells, rules, currency: "$".into() }),
            &game,
        ));
    }
}

#[test]
fn lifts_are_those_of_a_simulation_over_a_well_s_own_periods() {
    let mut project = example("drought");
    // Without its river, the valley is linear.
    Arc::make_mut(&mut project.flow).boundaries = Default::default();
    project.management.limits.clear();
    project.management.flow_variables[0].periods = vec![0, 1];
    let market = market(&project, &Game::default());
    assert!(market.basin.rules.is_empty(), "the town's sums count on the lake, which does not play");
    assert_keeps_its_definitions(&market);

    let rates: Vec<f64> = (0..12).map(|well| 100.0 * f64::from(well + 1)).collect();
    let cell = project.management.flow_variables[0].cells[0].cell;
    let gauge = |period| Limit {
        name: format!("h{period}"),
        measure: Measure::Head { cell },
        relation: Relation::AtMost,
        bound: 0.0,
        period,
        is_locked: false,
    };
    project.management.limits = vec![gauge(0), gauge(1)];
    let heads = Session::default().evaluate(&project, &rates, &mut unobserved).unwrap().constraints;
    let mean = (31.0 * heads[0].simulated.unwrap() + 30.0 * heads[1].simulated.unwrap()) / 61.0;
    assert_near(&market.outcome(rates, &[]).lifts[..1], &[55.0 - mean], 1e-8);
}

#[test]
fn a_project_that_cannot_be_played_says_why() {
    let survey = |project: &Project| Basin::survey(&mut Session::default(), project).unwrap_err();
    assert!(survey(&example("wetland")).contains("needs a linear aquifer"));
    let mut project = example("commons");
    project.management.flow_variables.iter_mut().for_each(|well| well.available = false);
    assert!(survey(&project).ends_with("This project has 0."));
}

#[test]
fn wells_without_a_maximum_get_a_price_and_an_equilibrium() {
    let mut project = example("commons");
    project.management.flow_variables.iter_mut().for_each(|well| well.maximum = 1e20);
    let market = market(&project, &Game::default());
    assert!(market.selfish(&[]).unwrap().iter().all(|rate| (1.0..1e4).contains(rate)));
}

/// The rates were also found by solving the equations of the margins with NumPy, from heads that `gwm solve` gave.
#[test]
fn the_example_has_the_figures_of_its_lesson() {
    let market = market(&example("commons"), &Game::default());
    assert_eq!((market.lift_price, market.worths[0]), (0.005, 0.3));
    let selfish = market.outcome(market.selfish(&[]).unwrap(), &[]);
    assert_near(&selfish.rates, &[1874.0, 2170.0, 2045.0, 1938.0, 2119.0, 2039.0], 0.5);
    assert_near(&[selfish.welfare()], &[272_764.0], 0.5);
    assert_eq!(market.faults(&selfish.rates), "It breaks Village by 21.04 m.");
    let joint = market.outcome(market.agree().unwrap().rates, &[]);
    assert_near(&joint.rates, &[609.0, 1220.0, 1184.0, 1075.0, 1241.0, 748.0], 0.5);
    assert_near(&[joint.welfare()], &[391_645.0], 0.5);
}

#[test]
fn rounds_add_up_and_leave_as_text_that_no_spreadsheet_runs() {
    let round = |a, b, is_taxed| Round {
        bids: [("A".into(), a), ("B".into(), b), ("gone".into(), 9.0)].into(),
        is_taxed,
    };
    let game = Game {
        owners: [("B".into(), "=1+1".into())].into(),
        rounds: vec![round(6.0, 6.0, false), round(5.0, 0.0, true)],
        ..Game::default()
    };
    let market = two_wells(100.0, Vec::new(), &game);
    assert_near(&scores(&market, &game.rounds, &[2.5, 2.5]), &[360.0 + 500.0 - 125.0, 360.0], 1e-9);
    assert_eq!(
        rounds_table(&market, &game.rounds, &[2.5, 2.5], ["m³/d", "m"]).csv(),
        "Round,Well,Owner,Bid (m³/d),Lift (m),Tax ($),Payoff ($)\n\
         1,A,A,6,20,0,360\n1,B,'=1+1,6,20,0,360\n2,A,A,5,12,125,375\n2,B,'=1+1,0,7,0,0\n"
    );
}

#[test]
fn stored_games_keep_their_form() {
    let text = r#"{"owners":{"A":"Ann"},"worths":{"B":0.5},"lift_price":0.01,"rounds":[{"bids":{"A":6.0},"is_taxed":true}],"next":{"bids":{},"is_taxed":false},"pasted":"A 7"}"#;
    let game = Game::from_text(text);
    assert_eq!((game.rounds[0].bids["A"], game.to_text().as_str()), (6.0, text));
    assert_eq!((Game::from_text(""), Game::default().to_text().as_str()), (Game::default(), ""));
}
