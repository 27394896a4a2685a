//! The conflict graph, in which each choice also lists itself and the others of its site.

use super::choices::Choices;
use super::conflicts::Conflicts;

const MOST_PASSES: usize = 12;
/// No pass starts after so many neighbours were looked at.
const MOST_WORK: usize = 25_000_000;

/// A choice can go if a neighbour is worth as much and conflicts with nothing more. Gives the choices that stay.
pub(super) fn undominated(choices: &Choices, graph: &mut Conflicts) -> Vec<bool> {
    let size = graph.len();
    let mut open = vec![true; size];
    let mut beside = vec![0; size];
    let mut failed = vec![0; size];
    let mut degrees: Vec<u32> = graph
        .iter()
        .map(|neighbours| neighbours.len() as u32)
        .collect();
    // The turn in which each choice last lost a neighbour. Only then can it have come to dominate another.
    let mut lost_in = vec![0; size];
    let mut turn = 0_u32;
    let mut work = 0;
    let mut rivals = Vec::new();
    for _ in 0..MOST_PASSES {
        let mut has_removed = false;
        for choice in (0..size).rev() {
            turn += 1;
            if !open[choice] {
                continue;
            }
            if graph[choice].len() != degrees[choice] as usize {
                graph[choice].retain(|&other| open[other as usize]);
            }
            let around = &graph[choice];
            let since = turn.saturating_sub(size as u32);
            rivals.resize(around.len(), 0);
            let mut count = 0;
            for other in around.iter().map(|&other| other as usize) {
                beside[other] = turn;
                rivals[count] = other;
                count +=
                    usize::from((degrees[other] <= degrees[choice]) & (lost_in[other] >= since));
            }
            let dominates = |&other: &usize| {
                if other == choice
                    || failed[other] == turn
                    || choices.list[other].worth < choices.list[choice].worth
                {
                    return false;
                }
                let is_beyond =
                    |&&further: &&u32| (beside[further as usize] != turn) & open[further as usize];
                let beyond = graph[other].iter().find(is_beyond);
                // What lies beyond this neighbour rules out all others that it meets.
                let met = beyond.map_or(&[][..], |&further| &graph[further as usize]);
                for &other in met.iter() {
                    failed[other as usize] = turn;
                }
                work += met.len();
                beyond.is_none()
            };
            // The neighbour with the fewest conflicts is the likeliest.
            let likeliest = rivals[..count].iter().min_by_key(|&&other| degrees[other]);
            if likeliest.into_iter().chain(&rivals[..count]).any(dominates) {
                open[choice] = false;
                has_removed = true;
                for other in around.iter().map(|&other| other as usize) {
                    degrees[other] -= 1;
                    lost_in[other] = turn;
                }
            }
            work += around.len();
        }
        if !has_removed || work > MOST_WORK {
            break;
        }
    }
    open
}

/// The connected pieces among the nodes that are `open`.
pub(super) fn pieces(graph: &Conflicts, open: &[bool]) -> Vec<Vec<usize>> {
    let mut unseen = open.to_vec();
    let mut pieces = Vec::new();
    for first in 0..open.len() {
        if std::mem::take(&mut unseen[first]) {
            let mut piece = vec![first];
            let mut next = 0;
            while let Some(&choice) = piece.get(next) {
                piece.extend(
                    graph[choice]
                        .iter()
                        .map(|&other| other as usize)
                        .filter(|&other| std::mem::take(&mut unseen[other])),
                );
                next += 1;
            }
            pieces.push(piece);
        }
    }
    pieces
}

/// A connected piece, with numbers of its own. A node's neighbours are sorted, and do not include it.
pub(super) struct Piece {
    pub worths: Vec<f64>,
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Piece {
    /// `members` are sorted, and `number` has the rank of each among them.
    pub fn new(
        choices: &Choices,
        graph: &Conflicts,
        members: &[usize],
        open: &[bool],
        number: &[u32],
    ) -> Self {
        let worths = members
            .iter()
            .map(|&choice| choices.list[choice].worth)
            .collect();
        let mut piece = Self {
            worths,
            starts: vec![0],
            neighbours: Vec::new(),
        };
        for &choice in members {
            let others = graph[choice]
                .iter()
                .map(|&other| other as usize)
                .filter(|&other| other != choice && open[other]);
            piece.neighbours.extend(others.map(|other| number[other]));
            piece.starts.push(piece.neighbours.len());
        }
        piece
    }

    pub fn size(&self) -> usize {
        self.worths.len()
    }

    pub fn around(&self, node: usize) -> &[u32] {
        &self.neighbours[self.starts[node]..self.starts[node + 1]]
    }

    pub fn mean_degree(&self) -> f64 {
        self.neighbours.len() as f64 / self.size() as f64
    }
}
