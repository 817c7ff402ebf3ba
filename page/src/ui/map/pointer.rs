//! Mouse, pen and touch: the tool gets a drag first, and what it leaves pans the map.

use gwm::model::{Cell, Item};
use leptos::html::Canvas;
use leptos::prelude::*;
use web_sys::{MouseEvent, PointerEvent, WheelEvent};
use workbench::editor::{Pointer, Tool};
use workbench::plot::{Point, marker_at};

use super::scene::{Cursor, Scene};

/// A press that moves fewer pixels than this is a click.
const CLICK_SLOP: f64 = 5.0;
/// How near a finger must come to a marker, in pixels.
const FINGER_REACH: f64 = 10.0;
/// On cells this wide, a drawing tool acts on the cell under it even where a neighbour's marker covers that.
const EASY_CELL: f64 = 10.0;

#[derive(Clone, Copy, PartialEq)]
struct Contact {
    id: i32,
    at: Point,
}

#[derive(Clone, Copy, PartialEq)]
enum Gesture {
    Idle,
    /// A press that the tool did not take, and that has not moved yet.
    Press(Contact),
    Pan(Contact),
    /// `from` is set until the pointer has moved, so that a press on a marker's rim does not shift it.
    Tool {
        contact: Contact,
        from: Option<Point>,
    },
    Pinch([Contact; 2]),
}

#[derive(Clone, Copy)]
pub struct Pointers {
    scene: Scene,
    canvas: NodeRef<Canvas>,
    gesture: RwSignal<Gesture>,
    pub panning: Memo<bool>,
}

/// Gives a click that no tool took to the overlay, or else selects the cell.
pub fn click(scene: Scene, cell: Option<Cell>) {
    let listener = untrack(|| scene.state.overlay()?.on_click);
    match listener.zip(cell) {
        Some((listener, cell)) => listener.run(cell),
        None => scene.workspace.select_cell(cell),
    }
}

/// The item whose marker is at `pixel`: a selected one, if it stands for several.
pub fn item_at(scene: Scene, pixel: Point, reach: f64) -> Option<Item> {
    let (markers, selection) = (scene.markers.read(), scene.workspace.selection.read());
    let items = &marker_at(&markers, &scene.plan.read(), scene.view.get(), pixel, reach)?.items;
    items.iter().find(|item| selection.contains(item)).or(items.first()).copied()
}

impl Pointers {
    pub fn new(scene: Scene, canvas: NodeRef<Canvas>) -> Self {
        let gesture = RwSignal::new(Gesture::Idle);
        let panning = Memo::new(move |_| matches!(gesture.get(), Gesture::Pan(_) | Gesture::Pinch(_)));
        Self { scene, canvas, gesture, panning }
    }

    fn pixel(self, event: &MouseEvent) -> Point {
        let corner = self.canvas.get().map(|canvas| canvas.get_bounding_client_rect());
        let client = |name: &str| {
            js_sys::Reflect::get(event, &name.into()).ok().and_then(|value| value.as_f64()).unwrap_or(0.0)
        };
        // The typed getters drop the fraction of a pixel, which on a fine grid is a cell.
        Point::new(client("clientX"), client("clientY"))
            - corner.map_or(Point::default(), |rect| Point::new(rect.left(), rect.top()))
    }

    fn cell(self, pixel: Point) -> Option<Cell> {
        let view = Some(self.scene.view.get()).filter(|view| view.screen().contains(pixel))?;
        self.scene.plan.read().cell_at(view.to_plan(pixel))
    }

    /// Also moves the cursor there.
    fn pointer(self, event: &PointerEvent, pixel: Point) -> Pointer {
        let scene = self.scene;
        let cell = scene.plan.read().nearest_cell(scene.view.get().to_plan(pixel));
        let by_marker = scene.workspace.tool.get() == Tool::Select
            || scene.plan.read().side_near(cell) * scene.view.get().scale < EASY_CELL;
        let reach = if event.pointer_type() == "touch" { FINGER_REACH } else { 2.0 };
        let hit = by_marker.then(|| item_at(scene, pixel, reach)).flatten();
        self.show_cursor(self.cell(pixel), hit);
        if scene.workspace.flow.read().grid.placement.is_some() {
            let view = scene.view.get();
            scene.pointed.set(view.screen().contains(pixel).then(|| view.to_plan(pixel)));
        }
        Pointer {
            cell,
            hit,
            extend: event.shift_key(),
            erase: event.alt_key() || event.button() == 2 || event.buttons() == 2,
        }
    }

    fn show_cursor(self, cell: Option<Cell>, hit: Option<Item>) {
        let cursor = cell.map(|cell| Cursor { cell, by_keyboard: false });
        if (self.scene.cursor.get(), self.scene.hovered.get()) != (cursor, hit) {
            self.scene.cursor.set(cursor);
            self.scene.hovered.set(hit);
        }
    }

    pub fn down(self, event: &PointerEvent) {
        let contact = Contact { id: event.pointer_id(), at: self.pixel(event) };
        _ = self.canvas.get().map(|canvas| canvas.set_pointer_capture(contact.id));
        self.gesture.set(match self.gesture.get() {
            Gesture::Press(first) | Gesture::Pan(first) | Gesture::Tool { contact: first, .. }
                if first.id != contact.id =>
            {
                self.scene.workspace.pointer_cancel();
                Gesture::Pinch([first, contact])
            }
            pinch @ Gesture::Pinch(_) if !event.is_primary() => pinch,
            _ if event.button() == 1 => {
                event.prevent_default();
                Gesture::Pan(contact)
            }
            _ => {
                let pointer = self.pointer(event, contact.at);
                let on_map = self.cell(contact.at).is_some() || pointer.hit.is_some();
                if on_map && self.scene.workspace.pointer_down(pointer) {
                    Gesture::Tool { contact, from: pointer.hit.map(|_| contact.at) }
                } else {
                    Gesture::Press(contact)
                }
            }
        });
    }

    pub fn moved(self, event: &PointerEvent) {
        let (scene, now) = (self.scene, Contact { id: event.pointer_id(), at: self.pixel(event) });
        let near = |start: Point| (now.at - start).length() < CLICK_SLOP;
        match self.gesture.get() {
            Gesture::Idle => {
                let pointer = self.pointer(event, now.at);
                if self.cell(now.at).is_some() {
                    scene.workspace.pointer_move(pointer)
                } else {
                    self.end_hover()
                }
            }
            Gesture::Pinch(before) => {
                let after = before.map(|finger| if finger.id == now.id { now } else { finger });
                scene.change_view(|view, plan| {
                    view.pinched(plan, before.map(|finger| finger.at), after.map(|finger| finger.at))
                });
                self.gesture.set(Gesture::Pinch(after));
            }
            Gesture::Press(last) | Gesture::Pan(last) | Gesture::Tool { contact: last, .. }
                if last.id != now.id => {}
            Gesture::Press(Contact { at: start, .. }) | Gesture::Tool { from: Some(start), .. }
                if near(start) => {}
            Gesture::Press(last) | Gesture::Pan(last) => {
                scene.change_view(|view, plan| view.panned(plan, now.at - last.at));
                self.gesture.set(Gesture::Pan(now));
            }
            Gesture::Tool { .. } => {
                scene.workspace.pointer_move(Pointer { hit: None, ..self.pointer(event, now.at) });
                self.gesture.set(Gesture::Tool { contact: now, from: None });
            }
        }
    }

    pub fn up(self, event: &PointerEvent) {
        let id = event.pointer_id();
        let next = match self.gesture.get() {
            Gesture::Pinch([lifted, other] | [other, lifted]) if lifted.id == id => Gesture::Pan(other),
            Gesture::Press(contact) if contact.id == id => {
                click(self.scene, self.cell(contact.at));
                Gesture::Idle
            }
            Gesture::Tool { contact, from } if contact.id == id => {
                self.scene.workspace.pointer_up(self.pointer(event, from.unwrap_or(self.pixel(event))));
                Gesture::Idle
            }
            Gesture::Pan(contact) if contact.id == id => Gesture::Idle,
            unchanged => unchanged,
        };
        self.gesture.set(next);
    }

    pub fn cancel(self) {
        self.scene.workspace.pointer_cancel();
        self.gesture.set(Gesture::Idle);
    }

    /// A lifted finger leaves the cursor where it was, so that its values can be read.
    pub fn left(self, event: &PointerEvent) {
        if self.gesture.get() == Gesture::Idle && event.pointer_type() != "touch" {
            self.show_cursor(None, None);
            self.scene.pointed.set(None);
            self.end_hover();
        }
    }

    /// A drag that the keyboard holds goes on.
    fn end_hover(self) {
        if !self.scene.workspace.dragging.get() {
            self.scene.workspace.pointer_cancel();
        }
    }

    pub fn wheel(self, event: &WheelEvent) {
        event.prevent_default();
        let pixels =
            event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 32.0 };
        // A touchpad's pinch arrives as a wheel with the control key, in smaller steps.
        let rate = if event.ctrl_key() { 0.01 } else { 0.002 };
        let (fixed, factor) = (self.pixel(event), (-pixels * rate).clamp(-0.5, 0.5).exp());
        self.scene.change_view(|view, plan| view.zoomed(plan, fixed, factor));
    }
}
