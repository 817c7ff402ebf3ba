//! Moves the lines in the plane of two variables, by pointer, touch or keyboard.

use gwm::manage::Point as Values;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};
use workbench::editor::{Editor, Knob};
use workbench::plot::chart::{Grip, Plane, Projection, Touch};
use workbench::plot::{Chart, Point};
use workbench::wording::{self, Unit};

use crate::edit::{Workspace, leave_field};
use crate::measure::{measured, palette};

/// In pixels: how near a mouse must be to a line, and how far a press must move to be a drag.
const REACH: f64 = 8.0;
const SLOP: f64 = 3.0;
/// The steps of an arrow key with Shift.
const STRIDE: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Board {
    pub plane: Memo<Option<Plane>>,
    pub grips: Memo<Vec<Grip>>,
    pub chart: Memo<Chart>,
    pub touch: Memo<Option<Touch>>,
    /// A point that the objective's line has been moved to.
    pub aim: RwSignal<Option<Values>>,
    pub is_held: RwSignal<bool>,
}

/// A line under a pointer, and how things stood when it was pressed.
#[derive(Clone)]
struct Press {
    grip: Grip,
    pixel: Point,
    projection: Projection,
    bound: f64,
    has_moved: bool,
}

#[derive(Clone, Copy)]
struct Hand {
    board: Board,
    workspace: Workspace,
    frame: NodeRef<Div>,
    projection: Memo<Option<Projection>>,
    press: StoredValue<Option<Press>>,
}

impl Hand {
    fn grip(self, limit: &Option<String>) -> Option<Grip> {
        self.board.grips.read().iter().find(|grip| grip.limit == *limit).cloned()
    }

    /// The limit's bound, or the objective along its line.
    fn value(self, limit: &Option<String>) -> Option<f64> {
        let (project, plane) = (self.workspace.project.get(), self.board.plane.get()?);
        let Some(name) = limit else {
            let (slice, [x, y]) =
                (&plane.slice, self.board.touch.get().map(|touch| touch.plan).or(plane.optimum)?);
            return Some(slice.objective[0] * x + slice.objective[1] * y + slice.objective_offset);
        };
        project.management.bound(project.management.find_constraint(name)?)
    }

    fn pixel(self, event: &PointerEvent) -> Option<Point> {
        let corner = self.frame.get()?.get_bounding_client_rect();
        Some(Point::new(
            f64::from(event.client_x()) - corner.left(),
            f64::from(event.client_y()) - corner.top(),
        ))
    }

    /// The line under a mouse. A finger scrolls the view, unless it is on a handle.
    fn near(self, event: &PointerEvent) -> Option<Grip> {
        let (pixel, projection) = (self.pixel(event)?, self.projection.get()?);
        let distance = |grip: &Grip| {
            pixel.distance_to_segment(projection.pixel(grip.ends[0]), projection.pixel(grip.ends[1]))
        };
        let nearest = self.board.grips.get().into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.filter(|grip| distance(grip) <= REACH && event.pointer_type() != "touch")
    }

    fn hold(self, grip: &Grip) {
        self.board.is_held.set(true);
        let project = self.workspace.project.get();
        if let Some(item) = grip.limit.as_ref().and_then(|name| project.management.find_constraint(name)) {
            self.workspace.select(vec![item]);
        }
    }

    fn grab(self, grip: Option<Grip>, event: &PointerEvent) -> Option<()> {
        let grip =
            grip.filter(|_| event.button() == 0 && event.is_primary() && self.press.read_value().is_none())?;
        leave_field();
        let (pixel, projection, bound) =
            (self.pixel(event)?, self.projection.get()?, self.value(&grip.limit)?);
        self.frame.get()?.set_pointer_capture(event.pointer_id()).ok()?;
        self.hold(&grip);
        self.press.set_value(Some(Press { grip, pixel, projection, bound, has_moved: false }));
        Some(())
    }

    fn drag(self, event: &PointerEvent) -> Option<()> {
        let (press, plane, pixel) = (self.press.get_value()?, self.board.plane.get()?, self.pixel(event)?);
        (event.is_primary() && (press.has_moved || (pixel - press.pixel).length() > SLOP)).then_some(())?;
        self.press.set_value(Some(Press { has_moved: true, ..press.clone() }));
        let [from, to] = [press.pixel, pixel].map(|pixel| plane.inside(press.projection.values(pixel)));
        match &press.grip.limit {
            None => self.board.aim.set(Some(to)),
            Some(name) => {
                let bound = plane.dragged(press.grip.normal, press.bound, [to[0] - from[0], to[1] - from[1]]);
                self.workspace.update(|editor| editor.slide(Knob::Bound, name, bound));
            }
        }
        Some(())
    }

    fn nudge(self, limit: &Option<String>, event: &KeyboardEvent) -> Option<()> {
        let steps = match event.key().as_str() {
            "ArrowUp" | "ArrowRight" => 1.0,
            "ArrowDown" | "ArrowLeft" => -1.0,
            "Home" if limit.is_none() => 0.0,
            _ => return None,
        } * if event.shift_key() { STRIDE } else { 1.0 };
        event.prevent_default();
        let (grip, plane, before) = (self.grip(limit)?, self.board.plane.get()?, self.value(limit)?);
        self.hold(&grip);
        let Some(name) = limit else {
            let from = self.board.aim.get().or(plane.optimum)?;
            self.board.aim.set((steps != 0.0).then(|| plane.slid(from, steps)));
            return Some(());
        };
        let bound = plane.stepped(grip.normal, before, steps);
        // A line that left the picture would take the keyboard's focus with it.
        let line = plane.slice.lines.iter().find(|line| line.name == *name)?;
        plane.across(line.normal, line.rhs + bound - before)?;
        self.workspace.update(|editor| editor.slide(Knob::Bound, name, bound));
        Some(())
    }

    /// Makes the move of a limit one undo step.
    fn let_go(self) {
        if self.board.is_held.try_get_untracked() == Some(true) {
            self.press.try_set_value(None);
            self.workspace.update(Editor::end_slide);
            self.board.is_held.set(false);
        }
    }

    fn handle(self, limit: Option<String>) -> impl IntoView {
        let label =
            limit.as_ref().map_or("The objective's line".into(), |name| format!("The line of {name}"));
        let (is_objective, limit) = (limit.is_none(), StoredValue::new(limit));
        let grip = move || self.grip(&limit.read_value());
        let place = Memo::new(move |_| {
            let Point { x, y } = self.projection.get()?.pixel(grip()?.handle?);
            Some(format!("left:{x:.1}px;top:{y:.1}px"))
        });
        let value = Memo::new(move |_| {
            let project = self.workspace.project.get();
            let item = limit.read_value().as_ref().and_then(|name| project.management.find_constraint(name));
            let unit = item.map_or_else(|| Unit::objective(&project), |item| Unit::of(&project, item));
            unit.shown(self.value(&limit.read_value()).unwrap_or(0.0))
        });
        let let_go_of_key =
            move || self.press.try_read_value().is_some_and(|press| press.is_none()).then(|| self.let_go());
        view! {
            <div
                class="grip"
                class:objective=is_objective
                role="slider"
                tabindex="0"
                aria-label=label
                aria-valuenow=value
                aria-valuetext=move || wording::number(value.get())
                style=move || place.get().unwrap_or_default()
                on:pointerdown=move |event| _ = self.grab(grip(), &event)
                on:keydown=move |event| _ = self.nudge(&limit.get_value(), &event)
                on:keyup=move |_| _ = let_go_of_key()
                on:blur=move |_| _ = let_go_of_key()
            />
        }
    }
}

/// Lays handles over the chart that is its child.
#[component]
pub fn Grips(board: Board, children: Children) -> impl IntoView {
    let frame = NodeRef::new();
    let size = measured(frame);
    let palette = palette(size);
    let projection = Memo::new(move |_| {
        let size = size.get();
        Projection::of(&board.chart.read(), size, &palette.read())
    });
    let hand = Hand { board, workspace: Workspace::get(), frame, projection, press: StoredValue::new(None) };
    on_cleanup(move || hand.let_go());
    let is_over_line = RwSignal::new(false);
    let held = Memo::new(move |_| {
        let grips = board.grips.get().into_iter().filter(|grip| grip.handle.is_some());
        grips.map(|grip| grip.limit).collect::<Vec<_>>()
    });
    view! {
        <div
            class="grips"
            class:over=is_over_line
            node_ref=frame
            on:pointerdown=move |event| _ = hand.grab(hand.near(&event), &event)
            on:pointermove=move |event| is_over_line.set(hand.drag(&event).is_some() || hand.near(&event).is_some())
            on:lostpointercapture=move |_| hand.let_go()
        >
            {children()}
            <For each=move || held.get() key=Clone::clone children=move |limit| hand.handle(limit) />
        </div>
    }
}
