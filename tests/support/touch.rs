//! Whether two paths share a point, worked out apart from the library.

use outlabel::solve::Point;

pub fn touch(p: &[Point], q: &[Point]) -> bool {
    let side = |a: Point, b: Point, c: Point| {
        let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        i32::from(area > 1e-9) - i32::from(area < -1e-9)
    };
    let meet = |s: &[Point], t: &[Point]| {
        let overlap = |k: usize| {
            s[0][k].max(s[1][k]).min(t[0][k].max(t[1][k])) + 1e-9
                >= s[0][k].min(s[1][k]).max(t[0][k].min(t[1][k]))
        };
        let straddles =
            |s: &[Point], t: &[Point]| side(s[0], s[1], t[0]) * side(s[0], s[1], t[1]) <= 0;
        overlap(0) && overlap(1) && straddles(s, t) && straddles(t, s)
    };
    p.windows(2).any(|s| q.windows(2).any(|t| meet(s, t)))
}
