//! What makes a layout valid, told from its geometry alone.

use outlabel::layout::{Label, Layout, Place};
use outlabel::solve::Point;

use crate::touch::touch;

/// The closed outline of a box that is turned by `degrees`, and shrunk by what rounding may add.
fn outline([x, y, w, h]: [f64; 4], degrees: Option<f64>) -> [Point; 5] {
    let (sin, cos) = degrees.unwrap_or(0.0).to_radians().sin_cos();
    [
        [-1.0, -1.0],
        [1.0, -1.0],
        [1.0, 1.0],
        [-1.0, 1.0],
        [-1.0, -1.0],
    ]
    .map(|[i, j]| {
        let [u, v] = [i * (w / 2.0 - 0.03), j * (h / 2.0 - 0.03)];
        [
            x + w / 2.0 + u * cos - v * sin,
            y + h / 2.0 + u * sin + v * cos,
        ]
    })
}

/// How far a point is from a label.
pub fn gap(p: Point, label: &Label) -> f64 {
    let ([x, y, w, h], (sin, cos)) = (
        label.bounds,
        label.angle.unwrap_or(0.0).to_radians().sin_cos(),
    );
    let [dx, dy] = [p[0] - x - w / 2.0, p[1] - y - h / 2.0];
    ((dx * cos + dy * sin).abs() - w / 2.0)
        .max(0.0)
        .hypot(((dy * cos - dx * sin).abs() - h / 2.0).max(0.0))
}

/// Checks every rule but that against crossings, and counts those.
pub fn crossings(layout: &Layout) -> usize {
    let headings = layout
        .headings
        .iter()
        .map(|heading| outline(heading.bounds, None));
    let labels = layout
        .labels
        .iter()
        .map(|label| outline(label.bounds, label.angle));
    let boxes: Vec<[Point; 5]> = labels.chain(headings).collect();
    for (index, a) in boxes.iter().enumerate() {
        assert!(
            a.iter()
                .all(|p| (0..2).all(|k| (0.0..=layout.size[k]).contains(&p[k]))),
            "{a:?} is cut off"
        );
        // With its diagonal, a box also meets one that lies within it.
        let overlaps = |b: &[Point; 5]| touch(a, b) || touch(&[a[0], a[2]], &[b[1], b[3]]);
        assert!(
            !boxes[..index].iter().any(overlaps),
            "{a:?} overlaps another label"
        );
    }
    for (index, label) in layout.labels.iter().enumerate() {
        let led = layout.leaders.iter().any(|leader| leader.label == index);
        assert_eq!(led, label.place != Place::Inside, "{label:?}");
    }
    let mut count = 0;
    for (index, leader) in layout.leaders.iter().enumerate() {
        let (site, path) = (&layout.sites[leader.site], &leader.path);
        let ends = [site.at[0], site.to.unwrap_or(site.at[0])];
        assert!(
            ends.iter()
                .any(|x| (path[0][0] - x).hypot(path[0][1] - site.at[1]) <= 4.0),
            "{leader:?}"
        );
        assert!(
            gap(path[path.len() - 1], &layout.labels[leader.label]) <= 8.0,
            "{leader:?}"
        );
        // A leader ends on the rim of its balloon, within the square around that.
        let [.., width, height] = layout.labels[leader.label].bounds;
        for (label, outline) in boxes.iter().enumerate() {
            assert!(
                !touch(path, outline) || (label == leader.label && width == height),
                "{leader:?} runs through the label at {:?}",
                outline[0]
            );
        }
        let others = layout.leaders[..index]
            .iter()
            .filter(|other| other.label != leader.label);
        count += others.filter(|other| touch(path, &other.path)).count();
    }
    assert_eq!(layout.report.crossings, count);
    count
}
