//! Sorting and swapping for po leaders on one side (Bekos, Kaufmann, Symvonis and Wolff 2007).
//!
//! Guarantee: the least total length, and no crossing for sites in general position. O(n^2) time, O(n) space.

use crate::geometry::Point;

/// The site for each port. Sites and ports are equally many, and in order along the side.
pub(crate) fn sort_and_swap(sites: &[Point], ports: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..sites.len()).collect();
    for direction in [1.0, -1.0] {
        let mut run: Vec<usize> = (0..sites.len())
            .filter(|&j| (ports[j] - sites[j][1]) * direction > 0.0)
            .collect();
        if direction < 0.0 {
            run.reverse();
        }
        // Each leader in turn trades ports with the earlier ones that it crosses. No trade changes the length.
        for (done, &last) in run.iter().enumerate() {
            for &earlier in &run[..done] {
                let [depth, along] = sites[order[last]];
                if depth < sites[order[earlier]][0] && (ports[earlier] - along) * direction >= 0.0 {
                    order.swap(earlier, last);
                }
            }
        }
    }
    order
}
