//! Pointer events turned into edits: press begins a stroke, release makes it one undo step.

use gwm::model::{Cell, Item, cell_set};
use gwm::ordered::Ordered;

use super::areas::{depleted_cells, measure_over};
use super::items::{item_cells, mapped_items};
use super::moving::with_other_periods;
use super::placing::limit_sites;
use super::shape::Region;
use super::{Editor, LimitKind, Paint, Setting, Shape, Tool, item_name};
use crate::plan::{Plan, Rect, site};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    pub cell: Cell,
    /// The marker under the pointer, which on a fine grid can be far larger than its cell.
    pub hit: Option<Item>,
    /// Shift is held.
    pub extend: bool,
    /// Alt or the second button is held.
    pub erase: bool,
}

impl Pointer {
    pub fn at(cell: Cell) -> Self {
        Self { cell, hit: None, extend: false, erase: false }
    }
}

/// What releasing the pointer would do, for the map to draw.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preview {
    /// Each stands for the cells whose centres are in it.
    pub areas: Vec<Rect>,
    /// A stream, from its head.
    pub path: Vec<Cell>,
    /// From the higher head to the lower.
    pub arrows: Vec<[Cell; 2]>,
    pub wells: Vec<Cell>,
    pub limits: Vec<Cell>,
    pub erasing: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Draw,
    Erase,
    Move,
    /// Selects what a rectangle encloses.
    Enclose,
}

#[derive(Clone)]
pub(super) struct Stroke {
    action: Action,
    /// Of what was taken hold of.
    name: String,
    pressed: Pointer,
    last: Cell,
    /// Every cell that the pointer has crossed, without gaps.
    trail: Vec<Cell>,
}

impl Stroke {
    fn straight(&self, plan: &Plan) -> Vec<Cell> {
        plan.line(self.pressed.cell, self.last)
    }

    /// The trail without its loops, so that backing up takes reaches away.
    fn course(&self, plan: &Plan) -> Vec<Cell> {
        if self.pressed.extend {
            return self.straight(plan);
        }
        let mut course: Vec<Cell> = Vec::new();
        for &cell in &self.trail {
            course.truncate(course.iter().position(|&earlier| earlier == cell).unwrap_or(course.len()));
            course.push(cell);
        }
        course
    }
}

impl Editor {
    pub fn hint(&self) -> String {
        let Some(stroke) = &self.stroke else { return self.tool.hint(&self.options) };
        let (from, to) = (stroke.pressed.cell, stroke.last);
        let apart = self.plan.apart(from, to);
        match stroke.action {
            Action::Move => "Release to drop it here. Escape cancels.".to_owned(),
            _ if self.plan.mesh().is_some() || from.model != to.model => {
                "Release to finish; Escape cancels.".to_owned()
            }
            _ => format!("{} × {} cells. Release to finish; Escape cancels.", apart.y + 1.0, apart.x + 1.0),
        }
    }

    /// Returns whether the tool takes the drag; if not, the map may pan.
    pub fn pointer_down(&mut self, pointer: Pointer) -> bool {
        self.finish_drag();
        let pointer = self.inside(pointer);
        let grabbed = self.grabbed(pointer);
        let action = match (self.tool, grabbed) {
            (Tool::Select, Some(item)) if pointer.extend => {
                self.toggle(item);
                return true;
            }
            (Tool::Select, None) if pointer.extend => Action::Enclose,
            (Tool::Select, None) => return false,
            (tool, _) if tool != Tool::Select && self.erases(pointer) => Action::Erase,
            (Tool::Limit(_), _) if self.draws_area() => Action::Draw,
            (_, Some(_)) => Action::Move,
            (_, None) => Action::Draw,
        };
        if let Some(item) = grabbed.filter(|_| action == Action::Move)
            && let whole = self.with_whole_wells(&[item])
            && !whole.iter().all(|part| self.selection.contains(part))
        {
            self.selection = whole;
        }
        let name = grabbed.map(|item| self.row_name(self.whole_row(item))).unwrap_or_default();
        self.stroke =
            Some(Stroke { action, name, pressed: pointer, last: pointer.cell, trail: vec![pointer.cell] });
        true
    }

    pub fn pointer_move(&mut self, pointer: Pointer) {
        let pointer = self.inside(pointer);
        self.hover = Some(pointer);
        let Some(stroke) = self.stroke.as_mut().filter(|stroke| stroke.last != pointer.cell) else { return };
        stroke.trail.extend(self.plan.line(stroke.last, pointer.cell).into_iter().skip(1));
        stroke.last = pointer.cell;
        if stroke.action == Action::Move {
            let (from, items) = (stroke.pressed.cell, self.selection.clone());
            let label = format!("Move {}", stroke.name);
            self.drag(&label, |draft| {
                let before = (!draft.pending.is_empty()).then(|| draft.project.clone());
                draft.move_items(&items, from, pointer.cell)?;
                before.inspect(|before| draft.settle_changed(before));
                Ok(())
            });
        }
    }

    pub fn pointer_up(&mut self, pointer: Pointer) {
        self.pointer_move(pointer);
        self.hover = None;
        let Some(stroke) = self.stroke.take() else { return };
        let mut pen = self.pen();
        pen.options.erasing = stroke.action == Action::Erase;
        let placed = match (stroke.action, self.tool) {
            (Action::Draw, tool) if let Err(reason) = pen.check(tool, &self.project.flow) => {
                return self.refuse(reason);
            }
            (Action::Move, _) => return self.finish_drag(),
            (Action::Enclose, _) | (_, Tool::Select) => return self.enclose(&stroke),
            (_, Tool::Paint(paint)) => return self.paint(paint, &self.areas(&stroke), pen.options.erasing),
            (Action::Erase, Tool::Stream) => {
                self.command("Erase stream", |draft| draft.erase_reaches(&stroke.trail));
                return;
            }
            (Action::Erase, _) => return self.erase_items(&stroke),
            (Action::Draw, Tool::Stream) => {
                self.command("Draw stream", |draft| draft.draw_stream(&stroke.course(&draft.plan), &pen));
                return;
            }
            (Action::Draw, Tool::Well) => return self.add_well(stroke.last),
            (Action::Draw, Tool::Limit(kind)) if self.draws_area() => self.draw_area(kind, &stroke),
            (Action::Draw, Tool::Limit(kind)) => self.command("Add limit", |draft| {
                draft.add_limits(kind, &limit_course(&draft.plan, kind, &stroke), &pen)
            }),
        };
        if let Some(items) = placed {
            self.selection = items;
        }
    }

    pub fn pointer_cancel(&mut self) {
        self.hover = None;
        if self.stroke.take().is_some() {
            self.abandon_drag();
        }
    }

    /// Paints, or erases, the whole layer with the current tool.
    pub fn fill_layer(&mut self) {
        if let Tool::Paint(paint) = self.tool {
            self.paint(paint, &[self.plan.bounds()], self.options.erasing);
        }
    }

    pub fn preview(&self) -> Preview {
        let hovering =
            self.hover.filter(|_| self.stroke.is_none() && self.tool != Tool::Select).map(|pointer| {
                let action = if self.erases(pointer) { Action::Erase } else { Action::Draw };
                Stroke {
                    action,
                    name: String::new(),
                    pressed: pointer,
                    last: pointer.cell,
                    trail: vec![pointer.cell],
                }
            });
        let Some(stroke) = self.stroke.as_ref().or(hovering.as_ref()) else { return Preview::default() };
        let (from, to) = (stroke.pressed.cell, stroke.last);
        let mut preview = Preview { erasing: stroke.action == Action::Erase, ..Preview::default() };
        match (stroke.action, self.tool) {
            (Action::Move, _) => {}
            (Action::Enclose, _) | (_, Tool::Select) => preview.areas.push(self.plan.area_between(from, to)),
            (_, Tool::Paint(_)) => preview.areas = self.areas(stroke),
            _ if self.draws_area() => preview.areas = self.areas(stroke),
            (Action::Erase, _) => {
                preview.areas.extend(stroke.trail.iter().map(|&cell| self.plan.area_between(cell, cell)))
            }
            (_, Tool::Well) => preview.wells.push(to),
            (_, Tool::Stream) if from != to => preview.path = stroke.course(&self.plan),
            (_, Tool::Limit(kind)) if !kind.is_arrow() => {
                let spacing = self.setting(Setting::Spacing) as usize;
                let (flow, course) = (&self.project.flow, limit_course(&self.plan, kind, stroke));
                let sites = limit_sites(flow, kind, &course, spacing, self.period);
                if sites.is_empty() && kind == LimitKind::Depletion {
                    let cells = depleted_cells(flow, &course, self.period).into_iter();
                    preview.areas = cells.map(|cell| self.plan.area_between(cell, cell)).collect();
                }
                preview.limits = sites.into_iter().map(|(cell, _)| cell).collect();
            }
            _ if from == to => preview.areas.push(self.plan.area_between(to, to)),
            _ => preview.arrows.push([from, to]),
        }
        preview
    }

    fn inside(&self, pointer: Pointer) -> Pointer {
        Pointer { cell: self.plan.showing(pointer.cell), ..pointer }
    }

    fn erases(&self, pointer: Pointer) -> bool {
        pointer.erase != self.options.erasing
    }

    /// Whether the current tool moves and erases `item`.
    fn handles(&self, item: Item) -> bool {
        match (self.tool, item) {
            (Tool::Select, _) | (Tool::Well, Item::FlowVariable(_)) => true,
            (Tool::Limit(kind), Item::Limit(index)) => {
                let limit = &self.project.management.limits[index];
                let is_its_form = match limit.measure.cell_set() {
                    Some(_) => self.draws_area() || !limit.measure.is_area(),
                    None => !self.draws_area(),
                };
                LimitKind::of(&limit.measure) == kind && limit.period == self.period && is_its_form
            }
            _ => false,
        }
    }

    /// The item that a press takes hold of. A drawing tool takes only one like those that it draws, so
    /// that a second kind can be put in the same cell.
    fn grabbed(&self, pointer: Pointer) -> Option<Item> {
        let problem = &self.project.management;
        let is_alike = |item| match (self.tool, item) {
            (Tool::Well, Item::FlowVariable(index)) => {
                let well = &problem.flow_variables[index];
                well.direction == self.options.direction && well.periods.contains(&self.period)
            }
            (Tool::Limit(kind), Item::Limit(index)) => {
                !kind.is_arrow() && problem.limits[index].relation == self.options.relation(kind)
            }
            _ => true,
        };
        let mut in_cell = self.items_where(|cell| cell == pointer.cell);
        // An area is held by its symbol, so that the map can be panned and probed inside it.
        in_cell
            .retain(|&item| !matches!(item, Item::Limit(index) if problem.limits[index].measure.is_area()));
        in_cell.order_by_key(|item| !self.selection.contains(item));
        self.hit(pointer).into_iter().chain(in_cell).find(|&item| is_alike(item))
    }

    fn hit(&self, pointer: Pointer) -> Option<Item> {
        pointer.hit.filter(|&item| item_name(&self.project, item).is_some() && self.handles(item))
    }

    /// The items of the period shown that the tool handles and that have a cell for which `is_inside` holds.
    fn items_where(&self, is_inside: impl Fn(Cell) -> bool) -> Vec<Item> {
        mapped_items(&self.project.management, self.period)
            .filter(|&item| self.handles(item) && item_cells(&self.project, item).into_iter().any(&is_inside))
            .collect()
    }

    fn enclose(&mut self, stroke: &Stroke) {
        let area = self.plan.area_between(stroke.pressed.cell, stroke.last);
        let mut enclosed = self.items_where(|cell| {
            self.plan.level.shows(&self.project.flow, cell) && area.contains(self.plan.centre(cell))
        });
        enclosed.retain(|item| !self.selection.contains(item));
        self.selection.extend(enclosed);
    }

    /// A limit on a set of cells loses only those that the stroke covers.
    fn erase_items(&mut self, stroke: &Stroke) {
        let (is_area, cells) = (self.draws_area(), cell_set(self.covered(stroke).into_iter().map(site)));
        let (flow, level) = (self.project.flow.clone(), self.plan.level);
        let through_layers = self.tool == Tool::Limit(LimitKind::Depletion);
        let is_erased =
            |cell| cells.binary_search(&site(cell)).is_ok() && (through_layers || level.shows(&flow, cell));
        let mut items = self.items_where(is_erased);
        items.extend(self.hit(stroke.pressed).filter(|item| !is_area && !items.contains(item)));
        let problem = &self.project.management;
        if self.options.every_period {
            items = with_other_periods(problem, &items);
        }
        let is_on_set = |item: &Item| matches!(*item, Item::Limit(index) if problem.limits[index].measure.cell_set().is_some());
        let (sets, mut whole): (Vec<Item>, Vec<Item>) = items.into_iter().partition(is_on_set);
        if sets.is_empty() {
            return self.delete(&self.with_whole_wells(&whole));
        }
        self.command("Erase cells of limit", |draft| {
            let [_, emptied] = draft.trim_limits(&sets, &|cell| !is_erased(cell));
            whole.extend(emptied);
            draft.delete(&whole);
            Ok(())
        });
    }

    fn draws_area(&self) -> bool {
        matches!(self.tool, Tool::Limit(kind) if self.options.draws_area(kind))
    }

    /// The cells under the stroke's shape, or under the pointer if the tool draws none.
    fn covered(&self, stroke: &Stroke) -> Vec<Cell> {
        if !self.draws_area() {
            return stroke.trail.clone();
        }
        let mut cells = Vec::new();
        for area in self.areas(stroke) {
            self.plan.visit_within(area, &mut |cell| cells.push(cell));
        }
        cells
    }

    /// Returns what is to be selected.
    fn draw_area(&mut self, kind: LimitKind, stroke: &Stroke) -> Option<Vec<Item>> {
        let (cells, pen) = (self.covered(stroke), self.pen());
        let grown =
            self.selection.first().copied().filter(|&item| stroke.pressed.extend && self.handles(item));
        self.command(if grown.is_some() { "Extend limit" } else { "Add limit" }, |draft| {
            let measure = measure_over(draft.flow(), kind, &cells, pen.period)?;
            let Some(item) = grown else { return draft.add_measures(kind, vec![measure], &pen) };
            draft.extend_limit(item, &measure);
            Ok(vec![item])
        })
    }

    fn areas(&self, stroke: &Stroke) -> Vec<Rect> {
        let dab = |&cell: &Cell| self.plan.area_around(cell, self.options.brush_size);
        match self.options.shape {
            Shape::Brush => stroke.trail.iter().map(dab).collect(),
            Shape::Line => stroke.straight(&self.plan).iter().map(dab).collect(),
            Shape::Rectangle => vec![self.plan.area_between(stroke.pressed.cell, stroke.last)],
        }
    }

    fn paint(&mut self, paint: Paint, areas: &[Rect], erasing: bool) {
        let (mut pen, flow) = (self.pen(), self.project.flow.clone());
        pen.options.erasing = erasing;
        let regions = Region::all_within(&flow, &self.plan, areas);
        let verb = if erasing { "Erase" } else { "Paint" };
        let label = format!("{verb} {}", paint.label(&flow, self.layer()).to_lowercase());
        self.command(&label, |draft| {
            pen.check(Tool::Paint(paint), draft.flow())?;
            draft.paint(paint, &regions, &pen)
        });
    }
}

/// A row of limits is straight, except where it follows a stream.
fn limit_course(plan: &Plan, kind: LimitKind, stroke: &Stroke) -> Vec<Cell> {
    if kind.is_on_stream() { stroke.course(plan) } else { stroke.straight(plan) }
}
