//! The playground's module: the command's own arguments and jobs, with JSON in place of files and a terminal.

mod answer;
mod calls;
mod digits;
mod form;
#[expect(dead_code, reason = "files, batches and formats are the binary's")]
#[path = "../../src/bin/exactify/request/mod.rs"]
mod request;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    // Nothing unwinds here, so a panic leaves as an exception. The page then discards this instance.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// The commands and their options, as JSON.
#[wasm_bindgen]
pub fn commands() -> Result<String, JsError> {
    Ok(serde_json::to_string(&form::commands())?)
}

/// From a question to its reply, both as JSON.
#[wasm_bindgen]
pub fn ask(question: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(&answer::reply(&serde_json::from_str(question)?))?)
}
