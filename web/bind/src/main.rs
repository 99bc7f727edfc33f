//! Writes the JavaScript that loads a module. wasm-bindgen's own command does the same, but must be installed in
//! exactly the version that `Cargo.lock` has.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        bail!("usage: exactify-bind MODULE FOLDER");
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("exactify").remove_name_section(true);
    bindgen.web(true)?.typescript(true).generate(folder)
}
