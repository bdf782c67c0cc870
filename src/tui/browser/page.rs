//! The page, as the screen's host.

use std::time::Duration;

use ratatui::layout::Rect;
use wasm_bindgen::prelude::wasm_bindgen;

use super::frame::{Frame, World};
use crate::tui::controls::Controls;
use crate::tui::host::{Host, Input, Picture};
use crate::tui::keys::Key;

#[wasm_bindgen]
extern "C" {
    /// The object that `web/page/worker.js` gives.
    #[wasm_bindgen(typescript_type = "import('./messages.js').Host")]
    pub type Worker;

    #[wasm_bindgen(method)]
    fn show(this: &Worker, frame: &str, pixels: &[u8]);

    #[wasm_bindgen(method, js_name = isAskedToStop)]
    fn is_asked_to_stop(this: &Worker) -> bool;

    #[wasm_bindgen(method, js_name = handOver)]
    fn hand_over(this: &Worker, link: &str);

    #[wasm_bindgen(method)]
    pub fn remember(this: &Worker, visit: &str);
}

pub struct BrowserHost {
    pub worker: Worker,
    area: Rect,
}

impl BrowserHost {
    pub fn new(worker: Worker) -> BrowserHost {
        // Without this hook, a panic would end the worker with no message.
        std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
        BrowserHost { worker, area: Rect::ZERO }
    }

    pub fn show_with(&self, picture: &Picture, controls: &Controls) {
        let (world, pixels) =
            picture.cells.world.as_ref().and_then(|(area, it)| World::of(*area, it)).unzip();
        match serde_json::to_string(&Frame::of(picture, controls, world)) {
            Ok(frame) => self.worker.show(&frame, pixels.as_ref().map_or(&[], |it| it.data())),
            Err(error) => wasm_bindgen::throw_str(&error.to_string()),
        }
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.area = Rect::new(0, 0, columns, rows);
    }
}

impl Host for BrowserHost {
    fn area(&mut self) -> Rect {
        self.area
    }

    /// Shows a long run's progress. Every other picture goes through `show_with`.
    fn show(&mut self, picture: &Picture) {
        self.show_with(picture, &Controls::default());
    }

    /// Gives Esc if the page wants a long run stopped. Other inputs wait in the worker's queue.
    fn input(&mut self, _wait: Duration) -> Option<Input> {
        self.worker.is_asked_to_stop().then(|| Input::Key(Key::Esc.into()))
    }

    fn suspend(&mut self) {}

    fn hand_over(&mut self, link: &str) -> &'static str {
        self.worker.hand_over(link);
        "The link is shown above"
    }
}
