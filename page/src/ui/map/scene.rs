//! Everything that the map draws, each part derived once for each change of what it depends on.

use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::model::{Cell, FlowModel, Item};
use workbench::editor::Tool;
use workbench::plot::chart::Palette;

use leptos::prelude::*;
use web_sys::Path2d;
use workbench::plot::*;

use super::outcome::Shown;
use super::shapes::{Footprint, Isoline, Terrain, dry_cells, footprint, isolines, terrain};
use super::site::SiteView;
use super::{MapState, legend};
use crate::edit::Workspace;
use crate::measure::palette;
use crate::results::Results;

/// Where the pointer or the keyboard's cursor is.
#[derive(Clone, Copy, PartialEq)]
pub struct Cursor {
    pub cell: Cell,
    pub by_keyboard: bool,
}

#[derive(Clone, Copy)]
pub struct Scene {
    pub workspace: Workspace,
    pub results: Results,
    pub state: MapState,
    /// Of the whole canvas, legend included.
    pub size: Signal<Point>,
    pub palette: Memo<Palette>,
    pub chosen: RwSignal<Topic>,
    /// The property under the brush, which is shown in place of the chosen topic.
    pub painted: RwSignal<Option<Property>>,
    pub show_contours: RwSignal<bool>,
    pub show_arrows: RwSignal<bool>,
    pub show_names: RwSignal<bool>,
    /// Only a narrow canvas folds its legend.
    pub is_legend_unfolded: RwSignal<bool>,
    /// None: the whole grid.
    pub moved: RwSignal<Option<Viewport>>,
    pub cursor: RwSignal<Option<Cursor>>,
    /// Where in the plan the pointer is, on a grid that has been placed.
    pub pointed: RwSignal<Option<Point>>,
    /// The item whose marker is under the cursor.
    pub hovered: RwSignal<Option<Item>>,
    pub plan: Signal<Arc<Plan>>,
    pub view: Memo<Viewport>,
    /// None while an overlay is shown.
    pub topic: Memo<Option<Topic>>,
    pub simulation: Memo<Option<Arc<Simulation>>>,
    /// The model that `simulation` is of.
    pub solved_flow: Memo<Option<Arc<FlowModel>>>,
    pub surface: Memo<Option<Surface>>,
    pub raster: Memo<Option<Raster>>,
    pub isolines: Memo<Vec<Isoline>>,
    pub dry: Memo<Option<Path2d>>,
    pub footprint: Memo<Footprint>,
    pub terrain: Memo<Terrain>,
    pub site: SiteView,
    pub markers: Memo<Vec<Marker>>,
    pub areas: Memo<super::areas::Paths>,
    /// Empty on a rectangular grid.
    pub polygon_flows: Memo<Vec<Point>>,
}

/// A memo for a value that is dearer to compare than to draw.
pub fn derived<T: Send + Sync + 'static>(derive: impl Fn() -> T + Send + Sync + 'static) -> Memo<T> {
    Memo::new_with_compare(move |_| derive(), |_, _| true)
}

/// A memo that changes only when it is another allocation.
pub fn shared<T: Send + Sync + 'static>(
    read: impl Fn() -> Option<Arc<T>> + Send + Sync + 'static,
) -> Memo<Option<Arc<T>>> {
    Memo::new_with_compare(
        move |_| read(),
        |old, new| {
            old.map(|old| old.as_ref().map(Arc::as_ptr)) != new.map(|new| new.as_ref().map(Arc::as_ptr))
        },
    )
}

impl Scene {
    pub fn new(size: Signal<Point>) -> Self {
        let (workspace, results, state) = (Workspace::get(), Results::get(), MapState::get());
        let (chosen, painted, moved) =
            (RwSignal::new(Topic::Heads), RwSignal::new(None), RwSignal::new(None));
        let palette = palette(size);
        let plan = workspace.plan;
        let is_legend_unfolded = RwSignal::new(false);
        let view = Memo::new(move |_| {
            let em = palette.read().font_size;
            viewport(
                &plan.read(),
                legend::map_size(size.get(), em, is_legend_unfolded.get()),
                em,
                moved.get(),
            )
        });
        let topic = Memo::new(move |_| {
            painted.get().map(Topic::Property).or_else(|| state.overlay().is_none().then(|| chosen.get()))
        });
        let simulation = shared(move || results.plan.get()?.simulation.clone());
        // The results promise that this model has the shape of the one being edited.
        let solved_flow = shared(move || Some(results.plan.get()?.project().flow.clone()));
        let surface = Memo::new(move |_| match topic.get() {
            Some(topic) => topic_surface(workspace, topic, [simulation.into(), results.reference]),
            None => overlay_surface(state, workspace),
        });
        let mask = Memo::new(move |_| water_mask(&workspace.flow.read(), workspace.level.get()));
        let scene = Self {
            workspace,
            results,
            state,
            size,
            palette,
            chosen,
            painted,
            show_contours: RwSignal::new(true),
            show_arrows: RwSignal::new(true),
            show_names: RwSignal::new(true),
            is_legend_unfolded,
            moved,
            cursor: RwSignal::new(None),
            pointed: RwSignal::new(None),
            site: SiteView::new(workspace),
            hovered: RwSignal::new(None),
            plan,
            view,
            topic,
            simulation,
            solved_flow,
            surface,
            raster: derived(move || {
                let surface = surface.read();
                let cells = surface.as_ref().filter(|surface| surface.texture != Texture::Reaches)?;
                Some(Raster::new(&plan.read(), &cells.values, &cells.scale, cells.texture == Texture::Smooth))
            }),
            isolines: derived(move || {
                surface.read().as_ref().map_or(Vec::new(), |surface| isolines(&plan.read(), surface))
            }),
            dry: derived(move || {
                let models = [&*solved_flow.get()?, &*workspace.flow.get()];
                dry_cells(models, &plan.read(), surface.read().as_ref()?)
            }),
            footprint: derived(move || footprint(&mask.read(), &plan.read())),
            terrain: derived(move || terrain(&workspace.flow.read(), workspace.period.get(), &plan.read())),
            polygon_flows: derived(move || {
                let flows = || {
                    let (model, simulation) = (solved_flow.get()?, simulation.get()?);
                    let heads = &simulation.periods.get(workspace.period.get())?.heads;
                    Some(polygon_flows(&plan.read(), &flows_at(&model, heads)))
                };
                flows().unwrap_or_default()
            }),
            areas: derived(move || super::areas::paths(results, &plan.read(), workspace.period.get())),
            markers: Memo::new(move |_| {
                let (shown, edited) = (results.shown_project(), workspace.project.get());
                let mut markers =
                    markers(&shown, &Shown::read(results), workspace.level.get(), workspace.period.get());
                if !Arc::ptr_eq(&shown, &edited) {
                    renumber(&mut markers, &shown.management, &edited.management);
                }
                markers
            }),
        };
        scene.follow_workspace();
        scene
    }

    fn follow_workspace(self) {
        Effect::new(move || {
            let paint = if let Tool::Paint(paint) = self.workspace.tool.get() { Some(paint) } else { None };
            self.painted.set(paint.and_then(Property::of_paint));
        });
        Effect::new(move || {
            self.workspace.opened.track();
            self.chosen.set(Topic::Heads);
        });
        let extent = Memo::new(move |_| self.plan.with(|plan| (plan.bounds(), plan.cells())));
        Effect::new(move || {
            self.workspace.opened.track();
            extent.track();
            self.moved.set(None);
            self.cursor.set(None);
        });
    }

    pub fn shows_result(self) -> bool {
        !matches!(self.topic.get(), None | Some(Topic::Property(_)))
    }

    /// The colours in use: greys for a result that is out of date.
    pub fn scale(self) -> Option<ColourScale> {
        let scale = self.surface.read().as_ref()?.scale;
        Some(if self.shows_result() && self.results.outdated.get() {
            ColourScale { ramp: Ramp::Grey, ..scale }
        } else {
            scale
        })
    }

    /// The width of an ordinary cell, in pixels.
    pub fn cell_size(self) -> f64 {
        self.plan.read().typical_side() * self.view.get().scale
    }

    pub fn cursor_cell(self) -> Option<Cell> {
        Some(self.plan.read().showing(self.cursor.get()?.cell))
    }

    pub fn change_view(self, change: impl FnOnce(Viewport, &Plan) -> Viewport) {
        let changed = change(self.view.get_untracked(), &self.plan.read_untracked());
        self.moved.set(Some(changed));
    }

    pub fn zoom(self, factor: f64) {
        self.change_view(|view, plan| view.zoomed(plan, view.size * 0.5, factor));
    }
}

fn viewport(plan: &Plan, size: Point, em: f64, moved: Option<Viewport>) -> Viewport {
    let frame = Rect::new(2.7 * em, 1.8 * em, size.x - 3.2 * em, size.y - 0.8 * em);
    moved.map_or_else(|| Viewport::fit(plan, frame, size), |view| Viewport { size, ..view })
}

fn topic_surface(
    workspace: Workspace,
    topic: Topic,
    results: [Signal<Option<Arc<Simulation>>>; 2],
) -> Option<Surface> {
    let needs_result = !matches!(topic, Topic::Property(_));
    let [simulation, reference] = results.map(|result| needs_result.then(|| result.get()).flatten());
    let (flow, level, period) = (workspace.flow.get(), workspace.level.get(), workspace.period.get());
    Slice { flow: &flow, level, period, simulation: simulation.as_deref(), reference: reference.as_deref() }
        .surface(topic)
        .map(|surface| surface.with_rates_in(&workspace.rate_unit.read()))
}

fn overlay_surface(state: MapState, workspace: Workspace) -> Option<Surface> {
    let overlay = state.overlay()?;
    let values = workspace.level.get().pick(&workspace.flow.read(), &overlay.values)?;
    let ramp = if overlay.diverging { Ramp::Diverging } else { Ramp::Water };
    Surface::of_field(overlay.title, overlay.unit, &overlay.values, values, ramp)
}
