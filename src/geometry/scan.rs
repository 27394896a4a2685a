//! Areas as stretches of scan lines.

use super::{Point, ceil, lerp};

/// The stretches of `count` scan lines along `axis` that lie in the rings, by the even-odd rule, each with the number of
/// its line. Line k runs at (k + 1/2) `pitch`.
pub(crate) fn scan<R: AsRef<[Point]>>(
    rings: &[R],
    axis: usize,
    pitch: f64,
    count: usize,
) -> Vec<(usize, [f32; 2])> {
    let first_line_from = |p: Point| (ceil(p[1 - axis] / pitch - 0.5) as usize).min(count);
    let mut cuts = Vec::new();
    for ring in rings.iter().map(AsRef::as_ref) {
        for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let from = first_line_from(a);
            let to = first_line_from(b);
            for line in from.min(to)..from.max(to) {
                let t = ((line as f64 + 0.5) * pitch - a[1 - axis]) / (b[1 - axis] - a[1 - axis]);
                cuts.push((line, lerp(a, b, t)[axis] as f32));
            }
        }
    }
    cuts.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    cuts.chunks_exact(2)
        .map(|pair| (pair[0].0, [pair[0].1, pair[1].1]))
        .collect()
}
