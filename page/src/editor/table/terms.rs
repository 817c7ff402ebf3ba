//! The cells that list variables by name: the terms of a sum, and the members of a binary variable.

use gwm::model::{BinaryVariable, Item, Management, Relation, Sum, Term};

use super::{Attribute, CellView, Input};
use crate::editor::Checked;
use crate::editor::draft::Draft;
use crate::editor::parse::{self, Choice, Domain};

pub(super) const RELATIONS: &[Choice<Relation>] = &[
    (Relation::AtMost, "≤", &["<", "<=", "le", "at most"]),
    (Relation::AtLeast, "≥", &[">", ">=", "ge", "at least"]),
    (Relation::Equal, "=", &["==", "eq"]),
];

pub(super) fn binary_view(binary: &BinaryVariable, attribute: Attribute) -> Option<CellView> {
    (attribute == Attribute::Members).then(|| CellView::new(Input::Text, binary.members.join(", ")))
}

pub(super) fn sum_view(sum: &Sum, attribute: Attribute) -> Option<CellView> {
    match attribute {
        Attribute::Terms => Some(CellView::new(Input::Text, terms_text(&sum.terms))),
        Attribute::Relation => Some(CellView::choice(sum.relation, RELATIONS)),
        _ => None,
    }
}

fn terms_text(terms: &[Term]) -> String {
    let mut text = String::new();
    for Term { variable, coefficient } in terms {
        text += match (text.is_empty(), *coefficient < 0.0) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        if coefficient.abs() != 1.0 {
            text += &format!("{}*", parse::number_text(coefficient.abs()));
        }
        text += variable;
    }
    text
}

/// The variable called `word`, or all whose names start with what comes before a final `*`.
fn matching<'a>(problem: &'a Management, word: &str) -> Vec<(Item, &'a str)> {
    if let Some(exact) = problem.variables().find(|(_, name)| name.eq_ignore_ascii_case(word)) {
        return vec![exact];
    }
    let Some(start) = word.strip_suffix('*') else { return Vec::new() };
    let begins = |name: &str| name.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start));
    problem.variables().filter(|(_, name)| begins(name)).collect()
}

fn unknown(word: &str) -> String {
    if word.is_empty() {
        "A variable's name is missing.".to_owned()
    } else {
        format!("No variable is called {word}.")
    }
}

/// The variables that `text` starts with, and the rest. Names may hold + and -, so the longest wins.
fn leading_variables<'a, 'b>(
    problem: &'a Management,
    text: &'b str,
) -> Option<(Vec<(Item, &'a str)>, &'b str)> {
    let word = text.split([' ', ',']).next()?;
    let ends = std::iter::once(word.len()).chain(word.rmatch_indices(['+', '-']).map(|(place, _)| place));
    ends.map(|end| (matching(problem, &word[..end]), &text[end..])).find(|(found, _)| !found.is_empty())
}

/// The number that `text` starts with, and what follows it and its `*`.
fn leading_coefficient(text: &str) -> Option<(f64, &str)> {
    let end = text.find(['*', ' ', '×']).unwrap_or(text.len());
    let (value, end) =
        (1..=end).rev().find_map(|end| Some((parse::number(text.get(..end)?, Domain::Any).ok()?, end)))?;
    let rest = text[end..].trim_start();
    Some((value, rest.strip_prefix(['*', '×']).unwrap_or(rest).trim_start()))
}

fn parse_terms(problem: &Management, text: &str) -> Checked<Vec<Term>> {
    let text = text.replace('−', "-");
    let (mut terms, mut rest) = (Vec::<Term>::new(), text.as_str());
    while terms.is_empty() || !rest.is_empty() {
        let sign = if rest.starts_with('-') { -1.0 } else { 1.0 };
        rest = rest.strip_prefix(['+', '-']).unwrap_or(rest).trim_start();
        let factor = leading_coefficient(rest).filter(|_| leading_variables(problem, rest).is_none());
        let (size, named) = factor.unwrap_or((1.0, rest));
        if factor.is_some() && named.starts_with(',') {
            return Err(parse::MISPLACED_COMMA.to_owned());
        }
        let (variables, after) = leading_variables(problem, named)
            .ok_or_else(|| unknown(named.split([' ', '+']).next().unwrap_or_default()))?;
        for (_, name) in variables {
            match terms.iter_mut().find(|term| term.variable == name) {
                Some(term) => term.coefficient += sign * size,
                None => terms.push(Term { variable: name.to_owned(), coefficient: sign * size }),
            }
        }
        rest = after.trim_start_matches([' ', ',']);
    }
    Ok(terms)
}

impl Draft {
    pub(super) fn type_sum(&mut self, index: usize, attribute: Attribute, text: &str) -> Checked {
        let problem = self.problem();
        match attribute {
            Attribute::Terms => problem.sums[index].terms = parse_terms(problem, text)?,
            _ => problem.sums[index].relation = parse::choice(text, RELATIONS)?,
        }
        Ok(())
    }

    pub(super) fn type_members(&mut self, index: usize, text: &str) -> Checked {
        let problem = self.problem();
        let mut members: Vec<String> = Vec::new();
        for word in text.split([' ', ',', ';']).filter(|word| !word.is_empty()) {
            let mut found = matching(problem, word);
            found.retain(|(item, _)| matches!(item, Item::FlowVariable(_) | Item::ExternalVariable(_)));
            if found.is_empty() {
                return Err(format!("No well or external variable is called {word}."));
            }
            found.retain(|(_, name)| !members.iter().any(|member| member == name));
            members.extend(found.into_iter().map(|(_, name)| name.to_owned()));
        }
        if members.is_empty() {
            return Err("Name at least one well or external variable.".to_owned());
        }
        problem.binary_variables[index].members = members;
        Ok(())
    }
}
