//! The rotating ray for s leaders on one side (Bekos, Kaufmann, Symvonis and Wolff 2007; Chung 2016, Lemma 1).
//!
//! Guarantee: no crossing unless two sites are in line with a port. The length is not the least. O(n^2) time.

use crate::geometry::Point;

/// The site for each port, the ports being in order and at least as many as the sites.
///
/// A ray turns about each port from the ports already used toward the rest, and takes the first site that it meets.
pub(crate) fn ray(sites: &[Point], ports: &[f64]) -> Vec<usize> {
    let mut left: Vec<usize> = (0..sites.len()).collect();
    let take = |&port: &f64| {
        // Rises with the angle, without a trigonometric function.
        let bearing = |i: usize| {
            let depth = sites[i][0];
            let offset = sites[i][1] - port;
            offset / (depth + offset.abs()).max(f64::MIN_POSITIVE)
        };
        let first = (0..left.len()).min_by(|&a, &b| {
            let a = left[a];
            let b = left[b];
            bearing(a)
                .total_cmp(&bearing(b))
                .then(sites[a][0].total_cmp(&sites[b][0]))
        })?;
        Some(left.remove(first))
    };
    ports.iter().map_while(take).collect()
}
