//! Writes the JavaScript around a module: `outlabel-bind MODULE.wasm FOLDER`.
//!
//! The lock file keeps this in step with the module's wasm-bindgen, as an installed command would not be.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give a module and a folder".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).out_name("outlabel").web(true)?;
    bindgen.typescript(true).remove_producers_section(true);
    Ok(bindgen.generate(folder)?)
}
