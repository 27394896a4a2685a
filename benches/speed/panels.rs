//! A page of panels to PDF, beside its figures alone at the width of a column.

use outlabel::{Figure, Format};

use crate::solvers::cases;
use crate::{Case, Job, Random};

const INPUTS: [&str; 6] = [
    "animal-cell.svg",
    "plant-cell.svg",
    "skin.svg",
    "valve.svg",
    "west-states.geojson",
    "west-capitals.csv",
];

pub const CASES: &[Case] = cases! {
    "six panels on a page, n times", 10, |_: &mut Random, n| job(vec![Figure::of_panels(figures()).grid("AB;CD;EF")], n);
    "six panels alone, n times", 10, |_: &mut Random, n| job(figures().map(|figure| figure.printed_size("85mm").unwrap()).into(), n);
};

fn figures() -> [Figure; 6] {
    INPUTS.map(|name| Figure::new(format!("samples/data/{name}")).auto(true))
}

fn job(figures: Vec<Figure>, times: usize) -> Job {
    Box::new(move || {
        let mut labels = 0;
        for figure in figures.iter().cycle().take(times * figures.len()) {
            let drawing = figure.draw().unwrap();
            drawing.encode(Format::Pdf).unwrap();
            labels += drawing.layout().labels.len();
        }
        (format!("{} labels", labels / times), Vec::new())
    })
}
