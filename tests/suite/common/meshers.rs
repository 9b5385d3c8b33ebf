//! A mesher that is a shell script, and a plate for it.

use super::command::Folder;

/// Meshes the plate with `$1` columns and three rows into the file `$2`.
pub const GRID: &str = r#"
awk -v n="$1" 'BEGIN {
    print "*NODE"
    for (j = 0; j <= 3; j++) for (i = 0; i <= n; i++) print j * (n + 1) + i + 1 ", " 60 * i / n ", " 10 * j ", " (i % 2) * (n - 3) / 20
    print "*ELEMENT, TYPE=S4"
    for (j = 0; j < 3; j++) for (i = 1; i <= n; i++) { a = j * (n + 1) + i; print a ", " a ", " a + 1 ", " a + n + 2 ", " a + n + 1 }
}' > "$2"
"#;

/// `plate.off` is 60 by 30. `NAME.toml` runs the script, which finds the test's folder in `$3`, for 3 to 12 columns.
pub fn with_mesher(folder: &Folder, name: &str, script: &str, more: &str) {
    folder.write("plate.off", "OFF\n4 1 0\n0 0 0\n60 0 0\n60 30 0\n0 30 0\n4 0 1 2 3\n");
    folder.write(&format!("{name}.sh"), script);
    let command = format!("command = ['sh', '{{folder}}/{name}.sh', '{{columns}}', '{{output}}', '{{folder}}']");
    let parameter = "[[parameter]]\nname = 'columns'\nmin = 3\nmax = 12\ndefault = 4\ninteger = true";
    folder.write(&format!("{name}.toml"), format!("version = 1\n{command}\noutput = 'out.inp'\n{more}\n{parameter}\n"));
}

/// Polls for up to a minute.
#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let pause = || std::thread::sleep(std::time::Duration::from_millis(10));
    assert!((0..6000).any(|_| holds() || (pause(), false).1));
}
