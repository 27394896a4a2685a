//! Commands as a user types them, with the built `outlabel` on the path.

use std::path::Path;
use std::process::Command;

use crate::Scratch;

/// The standard output of a script, all of which must succeed.
pub fn run(scratch: &Scratch, script: &str) -> String {
    let folder = Path::new(env!("CARGO_BIN_EXE_outlabel")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-ec", script])
        .env("PATH", path)
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{script}\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into()
}

pub fn copy_samples(scratch: &Scratch) {
    run(
        scratch,
        &format!(
            "cp -R '{0}/samples' '{0}/golden' .",
            env!("CARGO_MANIFEST_DIR")
        ),
    );
}
