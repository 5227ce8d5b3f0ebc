//! The web page around the program. These are the functions of `packaging/page/page.js`, which explains each.

use std::io;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use eframe::web_sys::HtmlCanvasElement;
use wasm_bindgen::prelude::*;

/// The folder whose files are entries of the browser's local storage.
pub const STORAGE: &str = "/browser storage";

#[wasm_bindgen(js_namespace = page)]
extern "C" {
    pub fn canvas() -> HtmlCanvasElement;
    pub fn fail(cause: &str);
    pub fn refuse(message: &str);
    pub fn warn(line: &str);
    pub fn drew(is_computing: bool, is_described: bool);
    fn soon(work: JsValue);

    pub fn address() -> String;
    #[wasm_bindgen(js_name = showFragment)]
    pub fn show_fragment(fragment: &str);
    #[wasm_bindgen(js_name = isEmbedded)]
    pub fn is_embedded() -> bool;
    #[wasm_bindgen(js_name = isTouched)]
    pub fn is_touch_device() -> bool;
    #[wasm_bindgen(js_name = deviceMemory)]
    pub fn device_memory() -> Option<f64>;
    #[wasm_bindgen(js_name = setFullScreen)]
    pub fn set_full_screen(is_on: bool);
    pub fn copy(text: &str);
    #[wasm_bindgen(js_name = keepSwipes)]
    pub fn keep_swipes(areas: &[f32]);
    pub fn describe(part: &str, paragraphs: Vec<String>);

    #[wasm_bindgen(js_name = chooseFiles)]
    pub fn choose_files();
    pub fn given(name: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = sizeOfGiven)]
    pub fn size_of_given(name: &str) -> f64;
    pub fn download(name: &str, bytes: &[u8]);

    #[wasm_bindgen(js_name = canKeep)]
    pub fn can_keep() -> bool;
    #[wasm_bindgen(js_name = keptKeys)]
    pub fn kept_keys() -> Vec<String>;
    #[wasm_bindgen(js_name = kept)]
    fn kept_text(key: &str) -> Option<String>;
    #[wasm_bindgen(catch, js_name = keep)]
    fn keep_text(key: &str, text: &str) -> Result<(), JsValue>;
    pub fn forget(key: &str);
    #[wasm_bindgen(catch)]
    pub fn claim(name: &str) -> Result<bool, JsValue>;
    pub fn release(name: &str);
    #[wasm_bindgen(js_name = isLeaving)]
    pub fn is_leaving() -> bool;
    #[wasm_bindgen(js_name = noteUnsavedWork)]
    pub fn note_unsaved_work(is_unsaved: bool);

    #[wasm_bindgen(js_name = onNews)]
    fn set_listener(listener: JsValue);
    #[wasm_bindgen(js_name = takeNews)]
    fn take_words() -> Option<Vec<String>>;
}

/// An event from the page outside the canvas.
pub enum PageEvent {
    /// Another link has been put in the address bar.
    Link(String),
    /// A file has been chosen or dropped.
    File(PathBuf),
    /// A screen reader's button with this label has been pressed.
    Button(String),
    LeftFullScreen,
    NotCopied,
}

/// Registers a callback that the page calls when it has an event for [`take_news`].
pub fn on_news(wake: impl Fn() + 'static) {
    set_listener(Closure::<dyn Fn()>::new(wake).into_js_value());
}

/// Takes the next event from the page's queue.
pub fn take_news() -> Option<PageEvent> {
    let [kind, text] = take_words()?.try_into().ok()?;
    match kind.as_str() {
        "link" => Some(PageEvent::Link(text)),
        "file" => Some(PageEvent::File(text.into())),
        "button" => Some(PageEvent::Button(text)),
        "left full screen" => Some(PageEvent::LeftFullScreen),
        "not copied" => Some(PageEvent::NotCopied),
        _ => None,
    }
}

/// Schedules the `work` for as soon as the page has handled its input and its drawing.
pub fn put_off(work: impl FnOnce() + 'static) {
    soon(Closure::once_into_js(work));
}

/// Returns a file's key in local storage, if the file is in the folder [`STORAGE`].
pub fn key_of(path: &Path) -> Option<&str> {
    path.strip_prefix(STORAGE).ok()?.to_str()
}

/// Reads an entry of local storage.
pub fn kept(key: &str) -> Option<Vec<u8>> {
    // An entry that is not Base64 is returned as it is, and its reader will report it as damaged.
    kept_text(key).map(|text| BASE64_STANDARD.decode(&text).unwrap_or(text.into()))
}

/// Writes an entry of local storage, as Base64.
pub fn keep(key: &str, bytes: &[u8]) -> io::Result<()> {
    keep_text(key, &BASE64_STANDARD.encode(bytes))
        .map_err(|_| io::Error::other("the browser's storage for this page is full"))
}
