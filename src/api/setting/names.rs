//! Which of a project's numbers a name stands for.

use std::collections::HashSet;

use super::properties::FlowProperty;
use crate::model::{Item, Project, name_some};

/// Names this alike, from 0 to 1, are offered for one that is unknown.
const NEAR: f64 = 0.75;
const MOST_OFFERED: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Item(Item, Aspect),
    Parameter(String),
    /// In one layer, or everywhere.
    Property(FlowProperty, Option<usize>),
    Reliability,
    Tariff,
    /// How many are drawn.
    Realizations,
    Seed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aspect {
    Bound,
    Maximum,
    Minimum,
    Cost,
}

/// A number that is called `owner.word` in full.
struct Known<'a> {
    owner: &'a str,
    word: &'static str,
    /// Whether `owner` alone means it.
    is_main: bool,
    target: Target,
}

impl Known<'_> {
    fn full_name(&self) -> String {
        format!("{}.{}", self.owner, self.word)
    }
}

/// Those of the project's limits, sums, variables and parameters.
fn own_numbers(project: &Project) -> Vec<Known<'_>> {
    let management = &project.management;
    let items = management.constraints().chain(management.variables()).flat_map(|(item, owner)| {
        let aspects: &[_] = match item {
            Item::Limit(_) | Item::Sum(_) => &[("bound", Aspect::Bound)],
            Item::FlowVariable(_) | Item::ExternalVariable(_) => {
                &[("maximum", Aspect::Maximum), ("minimum", Aspect::Minimum), ("cost", Aspect::Cost)]
            }
            Item::BinaryVariable(_) | Item::StateVariable(_) => &[("cost", Aspect::Cost)],
        };
        aspects.iter().map(move |&(word, aspect)| Known {
            owner,
            word,
            is_main: matches!(aspect, Aspect::Bound | Aspect::Maximum),
            target: Target::Item(item, aspect),
        })
    });
    let parameters = project.flow.models().flat_map(|model| &model.parameters).map(|parameter| Known {
        owner: &parameter.name,
        word: "value",
        is_main: true,
        target: Target::Parameter(parameter.name.clone()),
    });
    // Several grids may have one parameter.
    let mut seen = HashSet::new();
    items.chain(parameters.filter(|parameter| seen.insert(parameter.owner))).collect()
}

/// At least one; several only for a pattern.
pub fn targets(project: &Project, name: &str) -> Result<Vec<Target>, String> {
    let (known, name) = (own_numbers(project), name.trim());
    let (owner, word) = name.rsplit_once('.').unwrap_or_default();
    let has_word = |one: &Known| one.word.eq_ignore_ascii_case(word);
    let spelled: fn(&str, &str) -> bool = |known, given| known == given;
    let of_any_case: fn(&str, &str) -> bool = |known, given| known.to_lowercase() == given.to_lowercase();
    for is_alike in [spelled, of_any_case] {
        let is_meant = |one: &&Known| {
            one.is_main && is_alike(one.owner, name) || has_word(one) && is_alike(one.owner, owner)
        };
        match &known.iter().filter(is_meant).collect::<Vec<_>>()[..] {
            [] => {}
            [one] => return Ok(vec![one.target.clone()]),
            several => {
                let names = name_some(several.iter().map(|one| one.full_name()));
                return Err(format!("\"{name}\" is ambiguous: write one of {names}"));
            }
        }
    }
    if let Some(start) = owner.strip_suffix('*').map(str::to_lowercase) {
        let matching =
            known.iter().filter(|one| has_word(one) && one.owner.to_lowercase().starts_with(&start));
        let found: Vec<_> = matching.map(|one| one.target.clone()).collect();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    // MODFLOW keeps only the start of a parameter's long name.
    let is_word =
        |name: &&str| !name.contains(|letter: char| letter.is_whitespace() || ".,;*|".contains(letter));
    let shortened = || {
        project.flow.parameter(Some(name).filter(is_word)?).map(|found| Target::Parameter(found.name.clone()))
    };
    let target = built_in(project, &name.to_lowercase())?.or_else(shortened);
    target.map(|target| vec![target]).ok_or_else(|| unknown(&known, name))
}

/// The words that every project knows. `name` is in lower case.
fn built_in(project: &Project, name: &str) -> Result<Option<Target>, String> {
    let (owner, word) = name.split_once('.').unwrap_or(("", name));
    let layer =
        owner.strip_prefix("layer").and_then(|number| number.trim_matches([' ', '_']).parse::<usize>().ok());
    Ok(match (owner, word, FlowProperty::named(word), layer) {
        ("" | "problem", "reliability", ..) => Some(Target::Reliability),
        ("" | "problem", "tariff", ..) => Some(Target::Tariff),
        ("" | "problem", "realizations", ..) => Some(Target::Realizations),
        ("" | "problem", "seed", ..) => Some(Target::Seed),
        ("" | "model", _, Some(property), _) => Some(Target::Property(property, None)),
        (_, _, Some(FlowProperty::Recharge), Some(_)) => {
            return Err(format!("\"{name}\": recharge is not given by layer; write recharge"));
        }
        (_, _, Some(property), Some(layer)) => {
            let layers = project.flow.layers();
            if !(1..=layers).contains(&layer) {
                return Err(format!("\"{name}\": the model's layers run from 1 to {layers}"));
            }
            Some(Target::Property(property, Some(layer - 1)))
        }
        _ => None,
    })
}

fn unknown(known: &[Known], name: &str) -> String {
    let wanted = name.to_lowercase();
    let owner = wanted.rsplit_once('.').map_or(&*wanted, |(owner, _)| owner);
    let of_owner = known.iter().filter(|one| [owner, &wanted].contains(&&*one.owner.to_lowercase()));
    let mut offered: Vec<_> = of_owner.map(Known::full_name).collect();
    if offered.is_empty() {
        let is_dotted = wanted.contains('.');
        let own = known
            .iter()
            .map(|one| if one.is_main && !is_dotted { one.owner.into() } else { one.full_name() });
        let is_of_layer = is_dotted && owner.starts_with("layer");
        let of_flow = FlowProperty::ALL.map(FlowProperty::word);
        let of_flow =
            of_flow.map(|word| if is_of_layer { format!("{owner}.{word}") } else { word.to_owned() });
        let words =
            of_flow.into_iter().chain(["reliability", "tariff", "realizations", "seed"].map(String::from));
        let likeness = |other: String| (strsim::jaro_winkler(&other.to_lowercase(), &wanted), other);
        let mut near: Vec<_> =
            own.chain(words).map(likeness).filter(|(likeness, _)| *likeness >= NEAR).collect();
        near.sort_by(|a, b| b.0.total_cmp(&a.0));
        offered = near.into_iter().take(MOST_OFFERED).map(|(_, other)| other).collect();
    }
    let hint = if offered.is_empty() {
        let main: Vec<_> = known.iter().filter(|one| one.is_main).map(|one| one.owner).collect();
        let own = if main.is_empty() { "no names of its own".into() } else { name_some(main) };
        format!("the project has {own}, and words such as conductivity and recharge")
    } else {
        let last = offered.pop().unwrap_or_default();
        let others = if offered.is_empty() { String::new() } else { offered.join(", ") + " or " };
        // `b-*=51` reads as a factor on `b-`.
        let mut alike =
            known.iter().filter(|one| one.is_main && one.owner.to_lowercase().starts_with(&wanted));
        let all = alike.nth(1).map(|one| format!(" For all that start so, write {name}*.{}", one.word));
        format!("did you mean {others}{last}?{}", all.unwrap_or_default())
    };
    format!("there is no number named \"{name}\": {hint}")
}
