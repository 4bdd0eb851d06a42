//! Prints `diboson.h`: `cargo run -p diboson-header > apps/c/include/diboson.h`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/../../apps/c");
    let builder = cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(format!("{library}/cbindgen.toml"))?);
    builder.with_src(format!("{library}/src/lib.rs")).generate()?.write(std::io::stdout());
    Ok(())
}
