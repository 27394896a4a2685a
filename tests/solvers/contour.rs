//! Labels on a convex contour.

use outlabel::solve::contour::{Problem, Site, solve};
use outlabel::solve::{Point, Status};

use crate::touch::touch;
use crate::{GENERAL, TIED, for_seeds};

const HEXAGON: [Point; 6] = [
    [60.0, 0.0],
    [180.0, 0.0],
    [240.0, 120.0],
    [180.0, 240.0],
    [60.0, 240.0],
    [0.0, 120.0],
];

fn outline(port: Point, [width, height]: [f64; 2]) -> [Point; 5] {
    let (near, far) = (
        port[0],
        if port[0] >= 120.0 {
            port[0] + width
        } else {
            port[0] - width
        },
    );
    let (top, bottom) = (port[1] - height / 2.0, port[1] + height / 2.0);
    [
        [near, top],
        [far, top],
        [far, bottom],
        [near, bottom],
        [near, top],
    ]
}

fn conflict(
    (site, size, port): (Point, [f64; 2], Point),
    (other, its_size, its_port): (Point, [f64; 2], Point),
) -> bool {
    let (a, b) = (outline(port, size), outline(its_port, its_size));
    let span = |own: &[Point; 5], k: usize| (own[0][k].min(own[2][k]), own[0][k].max(own[2][k]));
    let overlap =
        (0..2).all(|k| span(&a, k).1.min(span(&b, k).1) - span(&a, k).0.max(span(&b, k).0) > 1e-9);
    overlap
        || touch(&[site, port], &[other, its_port])
        || touch(&[site, port], &b)
        || touch(&[other, its_port], &a)
}

/// The least length of any labeling that starts with the `chosen` ports.
fn shortest(sites: &[(Point, [f64; 2])], ports: &[Point], chosen: &mut Vec<Point>) -> f64 {
    let Some(&(at, size)) = sites.get(chosen.len()) else {
        return 0.0;
    };
    let mut least = f64::INFINITY;
    for &port in ports {
        if !chosen
            .iter()
            .zip(sites)
            .any(|(&taken, own)| conflict((at, size, port), (own.0, own.1, taken)))
        {
            chosen.push(port);
            least = least
                .min((at[0] - port[0]).hypot(at[1] - port[1]) + shortest(sites, ports, chosen));
            chosen.pop();
        }
    }
    least
}

#[test]
fn the_shortest_labeling_is_found_or_refuted() {
    let (mut solved, mut refuted) = (0, 0);
    for_seeds(500, |random| {
        let step = random.pick(&[TIED, GENERAL]);
        let port = |random: &mut crate::Random| {
            let (side, share) = (
                random.below(6),
                (random.unit() * 120.0 / step).floor() * step / 120.0,
            );
            [0, 1]
                .map(|k| HEXAGON[side][k] + share * (HEXAGON[(side + 1) % 6][k] - HEXAGON[side][k]))
        };
        let ports: Vec<Point> = (0..3 + random.below(6)).map(|_| port(random)).collect();
        let site = |random: &mut crate::Random| {
            let at = [0; 2].map(|_| 60.0 + (random.unit() * 120.0 / step).floor() * step);
            (at, [40.0, random.pick(&[10.0, 30.0, 60.0])])
        };
        let sites: Vec<_> = (0..1 + random.below(5)).map(|_| site(random)).collect();
        let answer = solve(&Problem::new(
            HEXAGON,
            ports.clone(),
            sites.iter().map(|own| Site::new(own.0, own.1)),
        ))
        .unwrap();
        let least = shortest(&sites, &ports, &mut Vec::new());
        if least.is_finite() {
            assert!(
                answer.status == Status::Optimal && (answer.length - least).abs() < 1e-6,
                "{answer:?}, not {least}"
            );
            let chosen: Vec<_> = answer
                .leaders
                .iter()
                .map(|own| (sites[own.site].0, sites[own.site].1, ports[own.port]))
                .collect();
            assert!((0..chosen.len()).all(|a| (0..a).all(|b| !conflict(chosen[a], chosen[b]))));
            solved += 1;
        } else {
            assert_eq!(answer.status, Status::Infeasible);
            refuted += 1;
        }
    });
    assert!(solved > 100 && refuted > 50, "{solved} and {refuted}");
}

#[test]
fn a_large_instance_has_a_labeling_and_a_bound() {
    let random = &mut crate::Random::new(1);
    let along = |k: usize| {
        [0, 1].map(|i| {
            HEXAGON[k / 20][i]
                + (k % 20) as f64 / 20.0 * (HEXAGON[(k / 20 + 1) % 6][i] - HEXAGON[k / 20][i])
        })
    };
    let sites =
        (0..24).map(|_| Site::new([0; 2].map(|_| 60.0 + 120.0 * random.unit()), [50.0, 14.0]));
    let answer = solve(&Problem::new(HEXAGON, (0..120).map(along), sites).effort(0.05)).unwrap();
    assert!(
        answer.leaders.len() == 24
            && answer
                .bound
                .is_some_and(|bound| bound <= answer.length && bound > 0.8 * answer.length)
    );
}

#[test]
fn a_contour_must_be_convex_and_hold_its_ports() {
    let dented = [[0.0, 0.0], [9.0, 0.0], [4.0, 4.0], [9.0, 9.0], [0.0, 9.0]];
    assert!(
        solve(&Problem::new(dented, [], []))
            .unwrap_err()
            .to_string()
            .contains("convex")
    );
    assert!(
        solve(&Problem::new(HEXAGON, [[99.0, 99.0]], []))
            .unwrap_err()
            .to_string()
            .contains("ports[0]")
    );
}
