//! The library as WebAssembly: drawing for the npm package, and the editor for the site.

use outlabel::editor::{self, memory};
use outlabel::{Format, Spelling};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A function that is told each stage of the work as it ends.
    pub type Listener;

    #[wasm_bindgen(method)]
    fn call(this: &Listener, context: JsValue, stage: &str);
}

fn thrown(error: outlabel::Error) -> JsError {
    JsError::new(&error.spelled(Spelling::Command).to_string())
}

/// Puts a file where figures can read it.
#[wasm_bindgen]
pub fn put(name: &str, bytes: Vec<u8>) {
    memory::put(name.as_ref(), bytes);
}

/// The bytes of a file, if there is one.
#[wasm_bindgen]
pub fn get(name: &str) -> Option<Vec<u8>> {
    memory::get(name.as_ref())
}

/// Forgets a file.
#[wasm_bindgen]
pub fn remove(name: &str) {
    memory::remove(name.as_ref());
}

/// As JSON: for the name of each file, a number that changes when it does.
#[wasm_bindgen]
pub fn versions() -> String {
    serde_json::json!(memory::versions()).to_string()
}

/// A figure that is laid out.
#[wasm_bindgen]
pub struct Drawing(outlabel::Drawing);

#[wasm_bindgen]
impl Drawing {
    /// `keys` are those of a figure file, as JSON.
    #[wasm_bindgen(constructor)]
    pub fn new(keys: &str) -> Result<Self, JsError> {
        editor::figure_of(keys)
            .and_then(|figure| figure.draw())
            .map(Self)
            .map_err(thrown)
    }

    /// The contents of a file.
    pub fn encode(&self, format: &str) -> Result<Vec<u8>, JsError> {
        self.0.encode(format.parse::<Format>()?).map_err(thrown)
    }

    /// What was guessed or left out.
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }
}

/// One figure file in the editor.
#[wasm_bindgen]
pub struct Session(editor::Session);

#[wasm_bindgen]
impl Session {
    /// `file` need not exist yet.
    #[wasm_bindgen(constructor)]
    pub fn new(file: &str, listener: Listener) -> Self {
        Self(editor::Session::new(file.into(), move |stage| {
            listener.call(JsValue::NULL, stage)
        }))
    }

    /// Answers as the preview's server does.
    pub fn answer(&mut self, request: &str, body: Vec<u8>) -> Result<Vec<u8>, JsError> {
        self.0
            .answer(request, body)
            .ok_or_else(|| JsError::new("there is no such request"))?
            .map_err(thrown)
    }
}
