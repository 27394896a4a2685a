//! The segments under the sweep line, in order: a treap (Aragon and Seidel 1989) whose nodes are also a linked list.

use crate::random::Random;

pub(super) type Link = Option<usize>;

#[derive(Clone, Copy)]
struct Node {
    segment: usize,
    rank: usize,
    children: [Link; 2],
}

pub(super) struct Status {
    nodes: Vec<Node>,
    node_of: Vec<usize>,
    /// For each segment, the ones before and after it.
    pub neighbours: Vec<[Link; 2]>,
    root: Link,
}

impl Status {
    pub fn new(segments: usize) -> Self {
        let mut random = Random::new(0);
        let nodes = (0..segments)
            .map(|segment| Node {
                segment,
                rank: random.below(1 << 31),
                children: [None; 2],
            })
            .collect();
        Self {
            nodes,
            node_of: (0..segments).collect(),
            neighbours: vec![[None; 2]; segments],
            root: None,
        }
    }

    /// Exchanges `low` with `high`, which follows it.
    pub fn swap(&mut self, low: usize, high: usize) {
        self.node_of.swap(low, high);
        self.nodes[self.node_of[low]].segment = low;
        self.nodes[self.node_of[high]].segment = high;
        self.chain(&[
            self.neighbours[low][0],
            Some(high),
            Some(low),
            self.neighbours[high][1],
        ]);
    }

    /// Replaces the run of segments for which `place` is zero, and gives the new run between its two neighbours.
    pub fn replace(
        &mut self,
        place: impl Fn(usize) -> i128,
        with: impl FnOnce(Vec<usize>) -> Vec<usize>,
    ) -> Vec<Link> {
        let [before, rest] = self.split(self.root, &|segment| place(segment) > 0);
        let [run, after] = self.split(rest, &|segment| place(segment) == 0);
        let mut old = Vec::new();
        self.drain(run, &mut old);
        let new = with(old.clone());
        for &segment in old.iter() {
            self.neighbours[segment] = [None; 2];
        }
        let ends = [self.end(before, 1), self.end(after, 0)];
        let joined = new.iter().fold(before, |tree, &segment| {
            self.merge(tree, Some(self.node_of[segment]))
        });
        self.root = self.merge(joined, after);
        let chain: Vec<Link> = [ends[0]]
            .into_iter()
            .chain(new.into_iter().map(Some))
            .chain([ends[1]])
            .collect();
        self.chain(&chain);
        chain
    }

    fn chain(&mut self, segments: &[Link]) {
        for pair in segments.windows(2) {
            for (end, side) in [(0, 1), (1, 0)] {
                if let Some(segment) = pair[end] {
                    self.neighbours[segment][side] = pair[side];
                }
            }
        }
    }

    fn end(&self, tree: Link, side: usize) -> Link {
        std::iter::successors(tree, |&node| self.nodes[node].children[side])
            .last()
            .map(|node| self.nodes[node].segment)
    }

    fn drain(&mut self, tree: Link, into: &mut Vec<usize>) {
        let Some(node) = tree else { return };
        let [left, right] = std::mem::take(&mut self.nodes[node].children);
        self.drain(left, into);
        into.push(self.nodes[node].segment);
        self.drain(right, into);
    }

    fn split(&mut self, tree: Link, goes_first: &impl Fn(usize) -> bool) -> [Link; 2] {
        let Some(node) = tree else { return [None; 2] };
        let side = usize::from(goes_first(self.nodes[node].segment));
        let mut halves = self.split(self.nodes[node].children[side], goes_first);
        self.nodes[node].children[side] = halves[1 - side];
        halves[1 - side] = tree;
        halves
    }

    fn merge(&mut self, first: Link, second: Link) -> Link {
        let (Some(a), Some(b)) = (first, second) else {
            return first.or(second);
        };
        if self.nodes[a].rank > self.nodes[b].rank {
            self.nodes[a].children[1] = self.merge(self.nodes[a].children[1], second);
            first
        } else {
            self.nodes[b].children[0] = self.merge(first, self.nodes[b].children[0]);
            second
        }
    }
}
