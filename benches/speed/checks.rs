//! The command's `check` on a folder of small figures, as a whole process.

use std::process::Command;

use crate::solvers::cases;
use crate::{Case, Job, Random};

pub const CASES: &[Case] = cases! {
    "check, n figures of 12 labels", 200, folder;
};

fn folder(random: &mut Random, count: usize) -> Job {
    let folder = tempfile::tempdir().unwrap();
    for figure in 0..count {
        let mut table = String::from("name,lon,lat\n");
        for town in 0..12 {
            let [lon, lat] = [0; 2].map(|_| random.below(12_000) as f64 / 1000.0);
            table += &format!("Town {town},{lon},{}\n", 42.0 + lat);
        }
        let placement = ["boundary", "near", "contour", "mixed"][figure % 4];
        let keys = format!("input = '{figure}.csv'\nsize = '600x400'\nplacement = '{placement}'");
        std::fs::write(folder.path().join(format!("{figure}.csv")), table).unwrap();
        std::fs::write(folder.path().join(format!("{figure}.toml")), keys).unwrap();
    }

    let check = move |flags: &[&str]| {
        let output = Command::new(env!("CARGO_BIN_EXE_outlabel"))
            .args(["check", ".", "--golden", "golden"])
            .args(flags)
            .current_dir(folder.path())
            .output()
            .unwrap();
        assert!(output.status.success());
        let messages = String::from_utf8(output.stderr).unwrap();
        messages.lines().last().unwrap().to_string()
    };
    check(&["--update"]);
    Box::new(move || (check(&[]), Vec::new()))
}
