//! Figures do not depend on the platform's maths library.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use crate::*;

#[test]
fn the_samples_are_the_same_with_another_maths_library() {
    let scratch = Scratch::new();
    let library = scratch.path("maths.so");
    let compiled = Command::new("cc")
        .args([
            "-shared",
            "-fPIC",
            "-fno-builtin",
            "tests/command/perturbed_maths.c",
            "-o",
        ])
        .arg(&library)
        .args(["-Wl,--no-as-needed", "-lm", "-ldl"])
        .status();
    assert!(compiled.unwrap().success());

    let output = Command::new(env!("CARGO_BIN_EXE_outlabel"))
        .args(["check", "samples", "--golden", "golden", "--failures"])
        .arg(scratch.path("failures"))
        .env("LD_PRELOAD", library)
        .output()
        .unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{messages}");
    let (_, changed) = messages.split_once("results changed: ").unwrap();
    assert!(
        changed.trim().parse::<usize>().unwrap() > 100_000,
        "{changed}"
    );
}
