//! Where the factor has entries, and from which column on it is best treated as dense.

/// No node.
const NONE: u32 = u32::MAX;
/// About how many times faster a product of dense blocks is than the same arithmetic on scattered entries.
const DENSE_SPEED: f64 = 8.0;

/// Lists of items, one after another.
pub(super) struct Lists<T> {
    pub starts: Vec<usize>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// `count` lists, each of the items that name it, in their order.
    pub fn new(count: usize, named: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        named.clone().for_each(|(list, _)| starts[list as usize + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let mut next = starts.clone();
        let mut items = vec![T::default(); starts[count]];
        for (list, item) in named {
            items[next[list as usize]] = item;
            next[list as usize] += 1;
        }
        Self { starts, items }
    }

    #[inline]
    pub fn of(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

/// The pattern of L, below its diagonal. Its *head* columns are sparse, and the rest form a dense *tail*.
pub(super) struct Pattern {
    /// How many columns the head has.
    pub head: usize,
    /// The rows of each column of the head, in order.
    pub columns: Lists<u32>,
    /// The columns of each row of the head.
    pub rows: Lists<u32>,
}

impl Pattern {
    /// `matrix` has the columns of each row's entries below the diagonal.
    pub fn new(size: usize, matrix: &Lists<u32>) -> Self {
        let parents = elimination_tree(size, matrix);
        let mut counts = vec![0; size];
        visit(matrix, &parents, size, |_, column| counts[column as usize] += 1);
        let head = cheapest_head(&counts, matrix);

        let mut entries = Vec::with_capacity(counts[..head].iter().sum());
        visit(matrix, &parents, head, |row, column| entries.push((row, column)));
        let columns = Lists::new(head, entries.iter().map(|&(row, column)| (column, row)));
        let rows = Lists::new(head, entries.iter().copied().take_while(|&(row, _)| (row as usize) < head));
        Self { head, columns, rows }
    }
}

/// The parent of each column, which is the first row of L that it has an entry in (Liu's algorithm).
fn elimination_tree(size: usize, matrix: &Lists<u32>) -> Vec<u32> {
    let mut parents = vec![NONE; size];
    let mut ancestors = vec![NONE; size];
    for row in 0..size as u32 {
        for &start in matrix.of(row as usize) {
            let mut node = start;
            while node < row {
                let next = std::mem::replace(&mut ancestors[node as usize], row);
                if next == NONE {
                    parents[node as usize] = row;
                }
                node = next;
            }
        }
    }
    parents
}

/// Gives each entry of the first `columns` of L, row by row. A row's entries lie on the tree's paths up from the matrix's.
fn visit(matrix: &Lists<u32>, parents: &[u32], columns: usize, mut entry: impl FnMut(u32, u32)) {
    let mut seen_in = vec![NONE; parents.len()];
    for row in 0..parents.len() as u32 {
        for &start in matrix.of(row as usize) {
            let mut node = start;
            while node < row.min(columns as u32) && seen_in[node as usize] != row {
                seen_in[node as usize] = row;
                entry(row, node);
                node = parents[node as usize];
            }
        }
    }
}

/// The length of the head that takes the least arithmetic, given how many entries each column has.
fn cheapest_head(counts: &[usize], matrix: &Lists<u32>) -> usize {
    let dense_cost = |head: usize| {
        let tail = (counts.len() - head) as f64;
        tail.powi(3) / (6.0 * DENSE_SPEED) + 2.0 * tail * tail
    };
    let mut best = (dense_cost(0), 0);
    let mut sparse_cost = 0.0;
    for (column, &count) in counts.iter().enumerate() {
        // A column that waits for no other is as cheap in the head, where long ones are gathered into blocks.
        if !matrix.of(column).is_empty() {
            sparse_cost += (count * (count + 8)) as f64 / 2.0;
        }
        let cost = sparse_cost + dense_cost(column + 1);
        if cost < best.0 {
            best = (cost, column + 1);
        }
    }
    best.1
}
