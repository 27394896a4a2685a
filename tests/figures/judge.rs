//! What makes a layout valid, told from its geometry alone.

use outlabel::layout::{Label, Layout, Place};
use outlabel::solve::Point;

use crate::touch::touch;

/// The upright box that a label covers, unless it is slanted.
fn covered(label: &Label) -> Option<[f64; 4]> {
    let [x, y, w, h] = label.bounds;
    match label.angle {
        None => Some(label.bounds),
        Some(angle) if angle.abs() == 90.0 => Some([x + (w - h) / 2.0, y + (h - w) / 2.0, h, w]),
        Some(_) => None,
    }
}

fn gap(p: Point, [x, y, w, h]: [f64; 4]) -> f64 {
    (p[0] - p[0].clamp(x, x + w)).hypot(p[1] - p[1].clamp(y, y + h))
}

/// Checks every rule but that against crossings, and counts those.
pub fn crossings(layout: &Layout) -> usize {
    let headings = layout.headings.iter().map(|heading| heading.bounds);
    let boxes: Vec<[f64; 4]> = layout.labels.iter().filter_map(covered).chain(headings).collect();
    for (index, a) in boxes.iter().enumerate() {
        assert!((0..2).all(|k| a[k] >= 0.0 && a[k] + a[k + 2] <= layout.size[k]), "{a:?} is cut off");
        let overlaps = |b: &[f64; 4]| (0..2).all(|k| a[k] + 0.02 < b[k] + b[k + 2] && b[k] + 0.02 < a[k] + a[k + 2]);
        assert!(!boxes[..index].iter().any(overlaps), "{a:?} overlaps another label");
    }
    for (index, label) in layout.labels.iter().enumerate() {
        let led = layout.leaders.iter().any(|leader| leader.label == index);
        assert_eq!(led, label.place != Place::Inside, "{label:?}");
    }
    let mut count = 0;
    for (index, leader) in layout.leaders.iter().enumerate() {
        let (site, path) = (&layout.sites[leader.site], &leader.path);
        let ends = [site.at[0], site.to.unwrap_or(site.at[0])];
        assert!(ends.iter().any(|x| (path[0][0] - x).hypot(path[0][1] - site.at[1]) <= 4.0), "{leader:?}");
        assert!(gap(path[path.len() - 1], covered(&layout.labels[leader.label]).unwrap()) <= 8.0, "{leader:?}");
        for [x, y, w, h] in boxes.iter().map(|[x, y, w, h]| [x + 0.02, y + 0.02, w - 0.04, h - 0.04]) {
            let outline = [[x, y], [x + w, y], [x + w, y + h], [x, y + h], [x, y]];
            assert!(!touch(path, &outline), "{leader:?} runs through the label at {x}, {y}");
        }
        let others = layout.leaders[..index].iter().filter(|other| other.label != leader.label);
        count += others.filter(|other| touch(path, &other.path)).count();
    }
    assert_eq!(layout.report.crossings, count);
    count
}
