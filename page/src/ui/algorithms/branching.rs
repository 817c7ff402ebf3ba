//! Branch and bound: a student picks the subproblem and the variable, and the map shows each one's plan.

use leptos::html::Ul;
use leptos::prelude::*;
use workbench::teach::branching::{Fate, Tree};
use workbench::wording::{list, number, number_to};

use super::frame::{commentary, show_values, step_button, unless, watch_formulation};

/// The student's tree, which outlasts a look at other tabs.
#[derive(Clone, Copy, Default)]
pub struct Search {
    pub tree: RwSignal<Option<Tree>>,
    refusal: RwSignal<Option<String>>,
}

impl Search {
    fn read<T: Default>(self, question: impl FnOnce(&Tree) -> T) -> T {
        self.tree.read().as_ref().map(question).unwrap_or_default()
    }

    fn act(self, action: &dyn Fn(&mut Tree) -> Result<(), String>) {
        let refusal = self.tree.write().as_mut().and_then(|tree| action(tree).err());
        self.refusal.set(refusal);
    }

    fn button(
        self,
        label: &'static str,
        is_usable: fn(&Tree) -> bool,
        action: fn(&mut Tree) -> Result<(), String>,
    ) -> AnyView {
        step_button(
            label.into(),
            Signal::derive(move || self.read(is_usable)),
            Callback::new(move |()| self.act(&action)),
        )
    }
}

pub fn view() -> AnyView {
    let (search, posed, excuse) =
        (expect_context::<Search>(), watch_formulation(), RwSignal::new(Some(String::new())));
    Effect::new(move || {
        let started = posed.get().and_then(|formulation| {
            if !untrack(|| search.read(|tree| tree.formulation == formulation)) {
                search.tree.set(Some(Tree::new(formulation)?));
                search.refusal.set(None);
            }
            Ok(())
        });
        excuse.set(started.err());
    });
    let plan = Memo::new(move |_| {
        let values = search.read(|tree| Some(tree.nodes[tree.chosen].relaxation.clone()?.values));
        values.filter(|_| excuse.read().is_none())
    });
    show_values("Subproblem", plan);
    unless(move || excuse.get(), move || controls(search))
}

fn controls(search: Search) -> AnyView {
    let has_begun: fn(&Tree) -> bool = |tree| tree.nodes.len() > 1;
    let goes_on: fn(&Tree) -> bool = |tree| !tree.is_finished();
    let (outline, chosen) = (NodeRef::<Ul>::new(), Memo::new(move |_| search.read(|tree| tree.chosen)));
    Effect::new(move || {
        chosen.with(|_| ());
        request_animation_frame(move || _ = reveal_chosen(outline));
    });
    view! {
        <div class="algorithm" data-testid="branch-by-hand">
            <div class="algorithm-bar">
                {search.button("Start over", has_begun, |tree| { tree.start_over(); Ok(()) })}
                {search.button("Step back", has_begun, |tree| { tree.back(); Ok(()) })}
                {search.button("Branch once", goes_on, Tree::forward)}
                {search.button("To the end", goes_on, Tree::finish)}
            </div>
            {commentary(
                Signal::derive(move || search.read(Tree::explanation)),
                search.refusal,
                Signal::derive(move || search.read(Tree::standing)),
            )}
            <div class="algorithm-main branching">
                <div class="sites" role="group" aria-label="Binary variables">{move || search.read(|tree| sites(search, tree))}</div>
                <ul class="subproblems" node_ref=outline aria-label="Subproblems">{move || search.read(|tree| Some(subproblem(search, tree, 0)))}</ul>
            </div>
        </div>
    }
    .into_any()
}

/// Scrolls the tree alone, so that the binary variables stay in sight.
fn reveal_chosen(outline: NodeRef<Ul>) -> Option<()> {
    let outline = outline.try_get_untracked()??;
    let row = outline.query_selector("[aria-pressed=true]").ok()??.get_bounding_client_rect();
    let frame = outline.get_bounding_client_rect();
    let beyond = (row.bottom() - frame.bottom()).max(0.0) + (row.top() - frame.top()).min(0.0);
    outline.set_scroll_top(outline.scroll_top() + beyond.ceil() as i32);
    Some(())
}

/// The chosen subproblem's binary variables.
fn sites(search: Search, tree: &Tree) -> Vec<AnyView> {
    let (node, columns) = (&tree.nodes[tree.chosen], &tree.formulation.program.columns);
    let is_open = tree.fate(tree.chosen) == Fate::Open;
    let site = |site: usize| {
        let fixed = node.fixed.iter().find(|choice| choice.0 == site).map(|choice| f64::from(choice.1));
        let value = fixed.or(node.relaxation.as_ref().map(|plan| plan.values[site])).unwrap_or(f64::NAN);
        let is_fraction = node.fractions.contains(&site);
        // A fraction must not be shown as 1.
        let digits = (3..16).find(|&digits| number_to(value, digits) != "1").unwrap_or(3);
        let text = if is_fraction { number_to(value, digits) } else { number(value.round()) };
        let members: Vec<&str> =
            tree.formulation.switched_by(site).into_iter().map(|own| columns[own].name.as_str()).collect();
        let name = columns[site].name.clone();
        view! {
            <button
                class="button small site"
                class:fraction=is_fraction && is_open
                title=format!("Branch on {name}")
                style=format!("--built:{:.0}%", 100.0 * value.max(0.0))
                on:click=move |_| search.act(&|tree| tree.branch(site))
            >
                <span>{name.clone()}" "<small>{list(&members, 2)}</small></span>
                " "
                <span><small>{fixed.map(|_| "fixed ")}</small>{text}</span>
            </button>
        }
        .into_any()
    };
    tree.formulation.binaries().map(site).collect()
}

fn subproblem(search: Search, tree: &Tree, node: usize) -> AnyView {
    let (fate, tone) = match tree.fate(node) {
        Fate::Open => ("Open", "badge warn"),
        Fate::Branched => ("Split", "badge"),
        Fate::Infeasible => ("Infeasible", "badge bad"),
        Fate::Pruned => ("Pruned", "badge"),
        Fate::Best => ("★ Best plan", "badge good"),
        Fate::Beaten => ("Beaten", "badge"),
    };
    let own = &tree.nodes[node];
    let children = own
        .children
        .map(|first| view! { <ul>{[first, first + 1].map(|child| subproblem(search, tree, child))}</ul> });
    let choose = move |_| {
        search.act(&|tree| {
            tree.chosen = node;
            Ok(())
        })
    };
    view! {
        <li>
            <button class="button small quiet" aria-pressed=(tree.chosen == node).to_string() on:click=choose>
                <strong>{tree.choice(node)}</strong>" "
                {own.objective().map(|bound| tree.formulation.objective_amount(bound))}" "
                <span class=tone>{fate}</span>
            </button>
            {children}
        </li>
    }
    .into_any()
}
