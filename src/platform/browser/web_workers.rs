//! A page's web workers. These are the functions of `packaging/page/workers.js`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = workers)]
extern "C" {
    pub fn count() -> usize;
    #[wasm_bindgen(js_name = ask)]
    fn post(index: usize, message: &[u8], on_reply: JsValue);
    #[wasm_bindgen(js_name = isInside)]
    pub fn is_inside() -> bool;
    #[wasm_bindgen(js_name = serve)]
    fn set_server(answer: JsValue);
}

/// Sends a message to a worker. `on_reply` gets `None` if that fails.
pub fn ask(index: usize, message: &[u8], on_reply: impl FnOnce(Option<Vec<u8>>) + 'static) {
    post(index, message, Closure::once_into_js(on_reply));
}

/// Inside a worker, makes this function answer the page's messages.
pub fn serve(answer: fn(&[u8]) -> Vec<u8>) {
    set_server(
        Closure::<dyn Fn(Vec<u8>) -> Vec<u8>>::new(move |message: Vec<u8>| answer(&message))
            .into_js_value(),
    );
}
