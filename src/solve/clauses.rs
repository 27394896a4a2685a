//! Clause learning (Marques-Silva and Sakallah 1996), bounded by work, and the encodings that its users share.

pub(crate) use batsat::Lit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};

pub(crate) enum Verdict<T> {
    Yes(T),
    No,
    Undecided,
}

impl<T> Verdict<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Verdict<U> {
        match self {
            Self::Yes(found) => Verdict::Yes(change(found)),
            Self::No => Verdict::No,
            Self::Undecided => Verdict::Undecided,
        }
    }
}

/// How many more clauses may be learnt.
struct Budget(i64);

impl Callbacks for Budget {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.0 -= i64::from(kind == ClauseKind::Learnt);
    }

    fn stop(&self) -> bool {
        self.0 < 0
    }
}

pub(crate) struct Formula {
    solver: Solver<Budget>,
    clause: Vec<Lit>,
}

impl Formula {
    /// The search gives up after this many `conflicts`.
    pub fn new(conflicts: f64) -> Self {
        Self {
            solver: Solver::new(SolverOpts::default(), Budget(conflicts as i64)),
            clause: Vec::new(),
        }
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// At least one of these holds.
    pub fn require(&mut self, any: impl IntoIterator<Item = Lit>) {
        self.clause.splice(.., any);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// Allows at most one of the `options`. For each, gives a literal that holds if it or a later one does.
    pub fn ladder(&mut self, options: &[Lit]) -> Vec<Lit> {
        let steps: Vec<Lit> = options.iter().map(|_| self.variable()).collect();
        for (index, (&option, &step)) in options.iter().zip(&steps).enumerate() {
            self.require([!option, step]);
            let next = steps.get(index + 1).copied();
            if let Some(next) = next {
                self.require([!option, !next]);
                self.require([!next, step]);
            }
            self.require([!step, option].into_iter().chain(next));
        }
        steps
    }

    /// The sum of two numbers in unary, up to `most` (Bailleux and Boufkhad 2003). It is forced up, and not down.
    pub fn sum(&mut self, a: &[Lit], b: &[Lit], most: usize) -> Vec<Lit> {
        let sum: Vec<Lit> = (0..most.min(a.len() + b.len()))
            .map(|_| self.variable())
            .collect();
        for (i, j) in (0..=a.len())
            .flat_map(|i| (0..=b.len()).map(move |j| (i, j)))
            .skip(1)
        {
            let below = [a[..i].last(), b[..j].last()]
                .into_iter()
                .flatten()
                .map(|&literal| !literal);
            self.require(below.chain([sum[(i + j).min(sum.len()) - 1]]));
        }
        sum
    }

    /// If it can be satisfied: for each row, the first of its literals that holds.
    pub fn choose(mut self, rows: &[Vec<Lit>]) -> Verdict<Vec<usize>> {
        let outcome = self.solver.solve_limited(&[]);
        let holds = |&literal: &Lit| self.solver.value_lit(literal) == lbool::TRUE;
        if outcome == lbool::TRUE {
            return rows
                .iter()
                .map(|row| row.iter().position(holds))
                .collect::<Option<_>>()
                .map_or(Verdict::Undecided, Verdict::Yes);
        }
        if outcome == lbool::FALSE {
            Verdict::No
        } else {
            Verdict::Undecided
        }
    }
}
