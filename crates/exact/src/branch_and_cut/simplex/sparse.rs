//! Sparse vectors and matrices of floats.

const WORD: usize = u64::BITS as usize;

/// A dense array with a bit for each entry that may not be 0, so that a pass in either order skips the rest.
#[derive(Clone)]
pub(super) struct Vector {
    values: Vec<f64>,
    marks: Vec<u64>,
}

impl Vector {
    pub fn new(length: usize) -> Self {
        Self { values: vec![0.0; length], marks: vec![0; length.div_ceil(WORD)] }
    }

    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    #[inline]
    pub fn add(&mut self, index: usize, amount: f64) {
        self.values[index] += amount;
        self.marks[index / WORD] |= 1 << (index % WORD);
    }

    #[inline]
    pub fn set(&mut self, index: usize, value: f64) {
        self.values[index] = value;
        let (word, bit) = (&mut self.marks[index / WORD], index % WORD);
        *word = *word & !(1 << bit) | u64::from(value != 0.0) << bit;
    }

    pub fn clear(&mut self) {
        for (word, marks) in self.marks.iter_mut().enumerate() {
            while *marks != 0 {
                self.values[word * WORD + marks.trailing_zeros() as usize] = 0.0;
                *marks &= *marks - 1;
            }
        }
    }

    /// Calls `visit` with each marked entry, in order.
    #[inline]
    pub fn each(&self, mut visit: impl FnMut(usize, f64)) {
        for (word, mut marks) in self.marks.iter().copied().enumerate() {
            while marks != 0 {
                let index = word * WORD + marks.trailing_zeros() as usize;
                visit(index, self.values[index]);
                marks &= marks - 1;
            }
        }
    }

    /// Calls `visit` at each marked index from the first up. It may mark later ones.
    #[inline]
    pub fn sweep_up(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        for word in 0..self.marks.len() {
            let mut ahead = u64::MAX;
            while self.marks[word] & ahead != 0 {
                let bit = (self.marks[word] & ahead).trailing_zeros();
                visit(self, word * WORD + bit as usize);
                ahead = u64::MAX << bit << 1;
            }
        }
    }

    /// Calls `visit` at each marked index from the last down. It may mark earlier ones.
    #[inline]
    pub fn sweep_down(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        for word in (0..self.marks.len()).rev() {
            let mut ahead = u64::MAX;
            while self.marks[word] & ahead != 0 {
                let bit = (self.marks[word] & ahead).ilog2();
                visit(self, word * WORD + bit as usize);
                ahead = (1 << bit) - 1;
            }
        }
    }
}

/// An entry of a row or a column: its index there, and its value.
pub(super) type Entry = (u32, f64);

/// A matrix as its rows or as its columns, one line after another.
#[derive(Clone)]
pub(super) struct Matrix {
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Matrix {
    pub fn new() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }

    /// The matrix with so many `lines`, from entries that each come with the number of their line.
    pub fn gather(lines: usize, entries: impl Iterator<Item = (u32, Entry)> + Clone) -> Self {
        let mut starts = vec![0; lines + 1];
        entries.clone().for_each(|(line, _)| starts[line as usize + 1] += 1);
        (0..lines).for_each(|line| starts[line + 1] += starts[line]);
        let mut next = starts.clone();
        let mut placed = vec![(0, 0.0); starts[lines] as usize];
        entries.for_each(|(line, entry)| {
            placed[next[line as usize] as usize] = entry;
            next[line as usize] += 1;
        });
        Self { starts, entries: placed }
    }

    /// The same matrix the other way round, where it has so many `lines`.
    pub fn transposed(&self, lines: usize) -> Self {
        let turned = |line: usize| self.line(line).iter().map(move |&(index, value)| (index, (line as u32, value)));
        Self::gather(lines, (0..self.lines()).flat_map(turned))
    }

    pub fn push_line(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.push_line_with(|all| all.extend(entries));
    }

    /// Adds a line of the entries that `append` appends.
    pub fn push_line_with(&mut self, append: impl FnOnce(&mut Vec<Entry>)) {
        append(&mut self.entries);
        self.starts.push(self.entries.len() as u32);
    }

    pub fn truncate(&mut self, lines: usize) {
        self.starts.truncate(lines + 1);
        self.entries.truncate(self.starts[lines] as usize);
    }

    pub fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn size(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[Entry] {
        &self.entries[self.starts[line] as usize..self.starts[line + 1] as usize]
    }

    /// Adds `factor` times a line to `sum`, and returns the line's length.
    #[inline]
    pub fn add_line(&self, line: usize, factor: f64, sum: &mut Vector) -> usize {
        let entries = self.line(line);
        entries.iter().for_each(|&(index, value)| sum.add(index as usize, factor * value));
        entries.len()
    }
}
