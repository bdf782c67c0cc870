//! `bind MODULE FOLDER` does the one job of wasm-bindgen's command that `web/build` needs. That
//! command also holds a test runner and a web server, and takes minutes to install.
//!
//! It is an example because `cargo install --git` refuses a repository that has two binaries.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let mut words = std::env::args_os().skip(1);
    let (module, folder) = words.next().zip(words.next()).ok_or("usage: bind MODULE FOLDER")?;
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
