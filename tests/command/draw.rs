//! `draw` tells what it chose, as flags that give the same figure.

use crate::*;

fn with_samples() -> Scratch {
    let scratch = Scratch::new();
    for name in [
        "states.geojson",
        "capitals.csv",
        "plant-cell.svg",
        "animal-cell.svg",
    ] {
        scratch.write(name, std::fs::read(format!("samples/data/{name}")).unwrap());
    }
    scratch
}

#[test]
fn the_flags_that_it_chose_give_the_same_bytes() {
    let scratch = with_samples();
    let pages = [
        ("render", "states.geojson --size 85x70mm"),
        ("render", "states.geojson"),
        ("render", "capitals.csv --size 85mm"),
        ("render", "animal-cell.svg --size 85mm"),
        ("compare", "plant-cell.svg animal-cell.svg --size 170x100mm"),
    ];
    for (command, page) in pages {
        let (code, messages) = run(&scratch, &format!("draw {page} -o chosen.svg"));
        assert_eq!(code, 0, "{messages}");
        let flags = messages
            .lines()
            .find_map(|line| line.strip_prefix("chose "))
            .unwrap();
        let (code, messages) = run(&scratch, &format!("{command} {page} {flags} -o given.svg"));
        assert_eq!(code, 0, "{messages}");
        assert!(
            scratch.read("chosen.svg") == scratch.read("given.svg"),
            "{page} {flags}"
        );
    }
}

#[test]
fn a_figure_file_with_auto_is_the_same_figure() {
    let scratch = with_samples();
    scratch.write(
        "cell.toml",
        "input = 'animal-cell.svg'\nauto = true\nsize = '85mm'",
    );
    let (_, drawn) = run(&scratch, "draw animal-cell.svg --size 85mm -o drawn.svg");
    let (code, built) = run(&scratch, "build cell.toml");
    assert!(
        code == 0 && built.contains(&format!("cell.toml: {drawn}")),
        "{built}"
    );
    assert!(scratch.read("cell.svg") == scratch.read("drawn.svg"));
}
