//! Lists the files of `rocq/`, so that the binary embeds whatever is there.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=rocq");
    let mut entries = Vec::new();
    for entry in fs::read_dir("rocq")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if let Some(module) = name.strip_suffix(".v").filter(|_| !name.starts_with('.')) {
            let text =
                format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/rocq/{name}\"))");
            entries.push(format!("({module:?}, {text}),\n"));
        }
    }
    entries.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("library.rs"), format!("&[\n{}]", entries.concat()))
}
