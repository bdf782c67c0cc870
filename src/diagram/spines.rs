//! Which pairs stand in one row, and beside which frame.
//!
//! Data belongs to the oldest frame that leads to it, so a call that is handed a list does not move
//! it. Within a frame's data, the longest chain of cdrs becomes a row, then the longest of what is
//! left, and so on. Where `a` is `(1 2 3)` and `b` is `(9 . (cddr a))`:
//!
//! ```text
//! [1|●]─▶[2|●]─▶[3|╱]
//!                ▲
//! [9|●]──────────╯
//! ```

use crate::view::graph::{Graph, Object, ObjectIndex};

pub struct Spines {
    /// For each object, the index of its frame in the graph, or `None` if no variable leads to it.
    pub owner: Vec<Option<usize>>,
    /// For each object, the next object in its row.
    next: Vec<Option<ObjectIndex>>,
    is_first: Vec<bool>,
}

impl Spines {
    pub fn of(graph: &Graph) -> Spines {
        let count = graph.objects.len();
        let (owner, next) = (vec![None; count], vec![None; count]);
        let mut spines = Spines { owner, next, is_first: vec![false; count] };
        for index in 0..graph.frames.len() {
            let owned = spines.claim(graph, index);
            spines.link(graph, owned);
        }
        spines
    }

    /// Whether an object is the first of a row.
    pub fn is_first(&self, object: ObjectIndex) -> bool {
        self.is_first[object]
    }

    pub fn row(&self, first: ObjectIndex) -> Vec<ObjectIndex> {
        std::iter::successors(Some(first), |&object| self.next[object]).collect()
    }

    /// Makes a frame the owner of each object that it leads to and no older frame does.
    fn claim(&mut self, graph: &Graph, frame: usize) -> Vec<ObjectIndex> {
        let mut pending: Vec<_> = graph.frames[frame].targets().rev().collect();
        let mut owned = vec![];
        while let Some(object) = pending.pop() {
            if self.owner[object].is_none() {
                self.owner[object] = Some(frame);
                owned.push(object);
                pending.extend(graph.objects[object].targets().into_iter().rev());
            }
        }
        owned
    }

    fn link(&mut self, graph: &Graph, mut free: Vec<ObjectIndex>) {
        free.retain(|&object| graph.objects[object].as_code().is_none());
        let mut follower = vec![None; graph.objects.len()];
        let mut is_free = vec![false; graph.objects.len()];
        for &object in &free {
            follower[object] = rest_in_row(graph, object);
            is_free[object] = true;
        }
        loop {
            // Among rows that are equally long, the first one reached is taken.
            let rows = free.iter().rev().filter(|&&first| is_free[first]);
            let rows = rows.map(|&first| {
                chain(first, |object| follower[object].filter(|&next| is_free[next]))
            });
            let Some(row) = rows.max_by_key(Vec::len) else { return };
            self.is_first[row[0]] = true;
            for pair in row.windows(2) {
                self.next[pair[0]] = Some(pair[1]);
            }
            for object in row {
                is_free[object] = false;
            }
        }
    }
}

/// `first` and the objects that follow it, until the chain ends or closes a cycle.
fn chain(
    first: ObjectIndex,
    follower: impl Fn(ObjectIndex) -> Option<ObjectIndex>,
) -> Vec<ObjectIndex> {
    let mut chain = vec![first];
    while let Some(next) = follower(chain[chain.len() - 1])
        && !chain.contains(&next)
    {
        chain.push(next);
    }
    chain
}

/// The boxes that the last cell of a list's link points to.
fn rest(graph: &Graph, object: ObjectIndex) -> Option<ObjectIndex> {
    let Object::Boxes { cells, is_link: true, .. } = &graph.objects[object] else { return None };
    cells.last()?.target().filter(|&rest| matches!(graph.objects[rest], Object::Boxes { .. }))
}

/// The next pair of a list. A pair that holds the front and the rear of a queue is in no list.
fn rest_in_row(graph: &Graph, object: ObjectIndex) -> Option<ObjectIndex> {
    let rear = rest(graph, object)?;
    let is_header = match graph.objects[object].targets()[..] {
        [front, _] if front != object => chain(front, |each| rest(graph, each)).contains(&rear),
        _ => false,
    };
    (!is_header).then_some(rear)
}
