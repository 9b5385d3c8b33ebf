//! The committed header and the list of options are what the source gives.

use std::path::Path;

use meshfront::Options;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// `make header` sets this to rewrite the files.
const REWRITE: &str = "MESHFRONT_REWRITE";

fn assert_current(name: &str, generated: &[u8]) {
    let path = Path::new(ROOT).join(name);
    if std::env::var_os(REWRITE).is_some() {
        std::fs::write(&path, generated).unwrap();
    }
    assert!(std::fs::read(path).unwrap() == generated, "{name} is stale; run `make header`");
}

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file(Path::new(ROOT).join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(Path::new(ROOT).join("src/ffi/mod.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    assert_current("include/meshfront.h", &generated);
}

#[test]
fn the_list_of_options_is_current() {
    let mut page = String::from(
        "# Options\n\n\
         Set them with `--set NAME=VALUE`, `mf_options_set` or `Options::set`. L is the target size. A study varies the\n\
         `mesher.*` options within their ranges. `make header` generates this page from `src/options/table.rs`.\n\n\
         | option | default | values | meaning |\n|---|---|---|---|\n",
    );
    for option in Options::list() {
        let default = if option.default().is_empty() { "none".into() } else { format!("`{}`", option.default()) };
        page += &format!("| `{}` | {default} | {} | {} |\n", option.name(), option.allowed(), option.help());
    }
    assert_current("docs/options.md", page.as_bytes());
}
