//! The site on the map: its backdrop, its outlines, and which way north is.

use std::sync::Arc;

use gwm::model::{Backdrop, Frame, Site};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Blob, HtmlImageElement, Path2d, Url};
use workbench::plot::Point;

use super::pen::{Pen, lines_path};
use super::scene::{Scene, derived, shared};
use super::symbols::{INK, PAPER};
use crate::edit::Workspace;

/// The image's share in the colours, so that both can be read.
const BACKDROP_OPACITY: f64 = 0.45;
const OUTLINE: &str = "#8a1c7c";

#[derive(Clone, Copy)]
pub struct SiteView {
    pub is_shown: RwSignal<bool>,
    pub site: Memo<Option<Arc<Site>>>,
    frame: Memo<Frame>,
    backdrop: Memo<Option<Arc<Backdrop>>>,
    /// Once the browser has read the backdrop.
    image: RwSignal<Option<HtmlImageElement>>,
    /// The lines of the outlines, and their lone points.
    outlines: Memo<Option<(Path2d, Vec<Point>)>>,
}

fn in_plan(frame: Frame, world: [f64; 2]) -> Point {
    let [x, y] = frame.to_plan(world);
    Point::new(x, y)
}

impl SiteView {
    pub fn new(workspace: Workspace) -> Self {
        let site =
            shared(move || Some(workspace.project.read().site.clone()).filter(|site| !site.is_empty()));
        let frame = Memo::new(move |_| workspace.flow.read().grid.frame());
        let view = Self {
            is_shown: RwSignal::new(true),
            site,
            frame,
            backdrop: shared(move || site.get()?.backdrop.clone()),
            image: RwSignal::new(None),
            outlines: derived(move || traced(&*site.get()?, frame.get())),
        };
        Effect::new(move || {
            view.image.set(None);
            view.backdrop.get().and_then(|backdrop| view.load(backdrop, workspace));
        });
        Effect::new(move || {
            site.with(|_| ());
            view.is_shown.set(true);
        });
        view
    }

    fn load(self, backdrop: Arc<Backdrop>, workspace: Workspace) -> Option<()> {
        let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(backdrop.bytes.as_slice()));
        let url = Url::create_object_url_with_blob(&Blob::new_with_u8_array_sequence(&parts).ok()?).ok()?;
        let image = HtmlImageElement::new().ok()?;
        image.set_src(&url);
        let loaded = image.clone();
        let finish = Closure::once_into_js(move || {
            _ = Url::revoke_object_url(&url);
            let wanted = self.backdrop.try_get_untracked().flatten();
            match wanted.is_some_and(|wanted| Arc::ptr_eq(&wanted, &backdrop)) {
                true if loaded.natural_width() > 0 => self.image.set(Some(loaded)),
                true => {
                    workspace.notify("This browser cannot show the backdrop: its file may be damaged.", true)
                }
                false => {}
            }
        });
        image.set_onload(Some(finish.unchecked_ref()));
        image.set_onerror(Some(finish.unchecked_ref()));
        Some(())
    }

    pub fn has_outlines(self) -> bool {
        self.is_shown.get() && self.outlines.read().is_some()
    }
}

fn traced(site: &Site, frame: Frame) -> Option<(Path2d, Vec<Point>)> {
    let (mut lines, mut points) = (Vec::new(), Vec::new());
    for outline in &site.outlines {
        for path in &outline.paths {
            if let [only] = path[..] {
                points.push(in_plan(frame, only));
            } else {
                let closing = path.first().filter(|_| outline.is_closed);
                lines.push(Vec::from_iter(path.iter().chain(closing).map(|&world| in_plan(frame, world))));
            }
        }
    }
    (!site.outlines.is_empty()).then(|| (lines_path(&lines), points))
}

pub fn backdrop(pen: &Pen, scene: Scene) -> Option<()> {
    let (site, view) = (scene.site, scene.view.get());
    let (image, backdrop) = (site.image.get().filter(|_| site.is_shown.get())?, site.backdrop.get()?);
    let [corner, right, _, below] =
        backdrop.corners().map(|world| view.to_screen(in_plan(site.frame.get(), world)));
    let (across, down) = (right - corner, below - corner);
    pen.within(view.screen(), || {
        // Otherwise the thin lines of a large plan break up.
        _ = js_sys::Reflect::set(&pen.context, &"imageSmoothingQuality".into(), &"medium".into());
        pen.context.set_global_alpha(BACKDROP_OPACITY);
        _ = pen.context.transform(across.x, across.y, down.x, down.y, corner.x, corner.y);
        _ = pen.context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, 1.0, 1.0);
    });
    Some(())
}

pub fn outlines(pen: &Pen, scene: Scene) {
    let (view, outlines) = (scene.view.get(), scene.site.outlines.read());
    let Some((lines, points)) = outlines.as_ref().filter(|_| scene.site.is_shown.get()) else { return };
    pen.stroke_plan(view, lines, "#ffffffb0", 3.5);
    pen.stroke_plan(view, lines, OUTLINE, 1.5);
    pen.begin();
    for at in points.iter().map(|&point| view.to_screen(point)).filter(|&at| view.screen().contains(at)) {
        pen.circle(at, 2.5);
    }
    stroke_outline(pen);
}

pub fn stroke_outline(pen: &Pen) {
    pen.stroke("#ffffffb0", 3.5).stroke(OUTLINE, 1.5);
}

/// The map keeps to the grid's rows and columns, so north is up only if the grid is not rotated.
pub fn north_arrow(pen: &Pen, scene: Scene) {
    let rotation = scene.workspace.flow.read().grid.placement.as_ref().map_or(0.0, |placed| placed.rotation);
    if rotation % 360.0 == 0.0 {
        return;
    }
    let (em, angle) = (pen.em(), rotation.to_radians());
    // Above the button that unfolds a folded legend.
    let lift = if scene.view.get().size.x < scene.size.get().x { 2.0 } else { 5.5 };
    let centre = scene.view.get().size - Point::new(1.75, lift) * em;
    pen.begin().circle(centre, 1.4 * em).fill(PAPER).stroke("#10182066", 1.0);
    pen.turned(centre, angle, || {
        let dart = [(0.0, -0.2), (0.42, 1.1), (0.0, 0.8), (-0.42, 1.1)];
        pen.begin().figure(Point::default(), em, &dart).close().fill(INK);
    });
    let ahead = Point::new(angle.sin(), -angle.cos());
    pen.font(0.85, 700, "center").text("N", centre + ahead * (0.72 * em), INK);
}
