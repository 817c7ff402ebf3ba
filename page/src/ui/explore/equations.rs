//! The linear program, written out.

use leptos::prelude::*;
use workbench::protocol::WriteEquations;
use workbench::teach::{Equation, Equations};

use super::empty;
use crate::results::Results;

fn line(Equation { label, text, binding }: Equation) -> impl IntoView {
    // Lines break between terms, and not within one.
    let text = text.replace(' ', "\u{a0}").replace("\u{a0}+", " +").replace("\u{a0}−", " −");
    view! {
        <tr>
            <td class="equation-label">{label}</td>
            <td class="equation">{text}" "<span class="badge binding" hidden=!binding>"Binding"</span></td>
        </tr>
    }
}

fn written(Equations { objective, constraints, bounds, lines_left_out }: Equations) -> AnyView {
    let heading = |label: &str| Equation { label: label.into(), ..Equation::default() };
    let rest = (lines_left_out > 0)
        .then(|| Equation { text: format!("… and {lines_left_out} more lines"), ..Equation::default() });
    let lines = [objective, heading("subject to")]
        .into_iter()
        .chain(constraints)
        .chain([heading("and")])
        .chain(bounds)
        .chain(rest);
    view! { <table class="equations" data-testid="equations"><tbody>{lines.map(line).collect_view()}</tbody></table> }.into_any()
}

pub fn view() -> AnyView {
    let results = Results::get();
    let answer = results.watch(|| Some(WriteEquations));
    let main = move || match answer.get() {
        Some(Ok(Some(equations))) => written(equations),
        Some(Err(why)) => empty(why),
        _ => empty("The linear program appears here once a problem is solved."),
    };
    view! {
        <div class="explore-form">
            <p class="equation">"best Σ cⱼ xⱼ"<br />"such that sᵢ + Σ rᵢⱼ xⱼ ≶ bᵢ"</p>
            <p class="hint">
                "xⱼ is a variable and cⱼ its cost over its time. sᵢ is a limit's value with every well off, rᵢⱼ its response \
                 to well j, and bᵢ its bound. Under SLP this is the last of the linear programs."
            </p>
        </div>
        <div class="explore-main explore-text" class:stale=results.outdated tabindex="0" role="group" aria-label="The linear program">
            {main}
        </div>
    }
    .into_any()
}
