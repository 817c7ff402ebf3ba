//! The JSON of a plan's assessment, and of the curve of reliability.

use gwm::manage::ensemble::{self, Assessment, CurvePoint};
use gwm::model::Project;
use gwm::reports::reliability::binding_in;
use serde::Serialize;

/// What `gwm solve` gains once realizations have a part in it.
#[derive(Serialize)]
pub struct Reliability<'a> {
    reliability: Option<f64>,
    ensemble: Ensemble<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    curve: Option<Vec<Point<'a>>>,
}

#[derive(Serialize)]
struct Ensemble<'a> {
    source: &'static str,
    table: Option<&'a str>,
    seed: Option<u32>,
    count: usize,
    asked: Option<f64>,
    binding: Vec<Binding<'a>>,
    not_holding: Vec<&'a str>,
    failed: Vec<Failed<'a>>,
    fresh: Option<Fresh<'a>>,
    influences: Vec<Influence<'a>>,
}

#[derive(Serialize)]
struct Binding<'a> {
    name: &'a str,
    constraints: Vec<&'a str>,
}

#[derive(Serialize)]
struct Failed<'a> {
    name: &'a str,
    cause: &'a str,
}

#[derive(Serialize)]
struct Fresh<'a> {
    count: usize,
    reliability: f64,
    interval: [f64; 2],
    failed: &'a [String],
}

#[derive(Serialize)]
struct Influence<'a> {
    name: &'a str,
    share: f64,
    raises: bool,
}

#[derive(Serialize)]
struct Point<'a> {
    asked: f64,
    objective: Option<f64>,
    fresh: Option<Fresh<'a>>,
}

/// What a constraint gains.
#[derive(Serialize)]
pub struct Chance<'a> {
    reliability: f64,
    influences: Vec<Influence<'a>>,
}

impl<'a> Reliability<'a> {
    pub fn new(
        project: &'a Project,
        assessment: Option<&'a Assessment>,
        curve: Option<&'a [CurvePoint]>,
    ) -> Option<Self> {
        let point = |point: &'a CurvePoint| Point {
            asked: point.asked,
            objective: point.objective,
            fresh: point.fresh.as_ref().map(Fresh::new),
        };
        (project.management.reliability.is_some() || assessment.is_some() || curve.is_some()).then(|| Self {
            reliability: assessment.map(|found| found.reliability),
            ensemble: Ensemble::new(project, assessment),
            curve: curve.map(|points| points.iter().map(point).collect()),
        })
    }
}

impl<'a> Ensemble<'a> {
    fn new(project: &'a Project, assessment: Option<&'a Assessment>) -> Self {
        let (uncertainty, table) = (&project.uncertainty, project.uncertainty.table.as_ref());
        let all = || {
            assessment.into_iter().flat_map(|found| found.realizations.iter().map(move |one| (found, one)))
        };
        Self {
            source: match table {
                Some(_) => "table",
                None if uncertainty.is_empty() => "usual_ranges",
                None => "project",
            },
            table: table.map(|table| &*table.name),
            seed: table.is_none().then_some(uncertainty.seed),
            count: table.map_or(uncertainty.count, |table| table.realizations.len()),
            asked: project.management.reliability,
            binding: (all().filter(|(_, one)| !one.binding.is_empty()))
                .map(|(found, one)| Binding { name: &one.name, constraints: binding_in(found, one) })
                .collect(),
            not_holding: all().filter(|(_, one)| !one.holds).map(|(_, one)| &*one.name).collect(),
            failed: all()
                .filter_map(|(_, one)| Some(Failed { name: &one.name, cause: one.failure.as_ref()? }))
                .collect(),
            fresh: assessment.and_then(|found| found.fresh.as_ref()).map(Fresh::new),
            influences: assessment.map(|found| influences(&found.influences)).unwrap_or_default(),
        }
    }
}

impl<'a> Fresh<'a> {
    fn new(test: &'a ensemble::FreshTest) -> Self {
        Self {
            count: test.count,
            reliability: test.reliability,
            interval: test.interval,
            failed: &test.failed,
        }
    }
}

impl<'a> Chance<'a> {
    pub fn new(chance: &'a ensemble::ConstraintChance) -> Self {
        Self { reliability: chance.reliability, influences: influences(&chance.influences) }
    }
}

fn influences(found: &[ensemble::Influence]) -> Vec<Influence<'_>> {
    found.iter().map(|one| Influence { name: &one.name, share: one.share, raises: one.raises }).collect()
}
