//! Positions in one [`Problem`](super::Problem), each kind with a type of its own.

use std::marker::PhantomData;
use std::ops::Range;

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;

    fn index(self) -> usize;
}

/// Defines an id. It indexes vectors and slices, and moves along them by a `usize`.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $crate::problem::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Add<usize> for $name {
            type Output = Self;

            #[inline]
            fn add(self, steps: usize) -> Self {
                Self(self.0 + steps as u32)
            }
        }

        impl std::ops::Sub<usize> for $name {
            type Output = Self;

            #[inline]
            fn sub(self, steps: usize) -> Self {
                Self(self.0 - steps as u32)
            }
        }

        $crate::problem::id!(@index Vec<T>, $name, T, |id: $name| id.0 as usize);
        $crate::problem::id!(@index [T], $name, T, |id: $name| id.0 as usize);
        $crate::problem::id!(@index Vec<T>, $crate::problem::Ids<$name>, [T], $crate::problem::Ids::indices);
        $crate::problem::id!(@index [T], $crate::problem::Ids<$name>, [T], $crate::problem::Ids::indices);
    };
    (@index $list:ty, $id:ty, $output:ty, $place:expr) => {
        impl<T> std::ops::Index<$id> for $list {
            type Output = $output;

            #[inline]
            fn index(&self, id: $id) -> &$output {
                &self[$place(id)]
            }
        }

        impl<T> std::ops::IndexMut<$id> for $list {
            #[inline]
            fn index_mut(&mut self, id: $id) -> &mut $output {
                &mut self[$place(id)]
            }
        }
    };
}
pub(crate) use id;

id! {
    /// A variable.
    VarId
}
id! {
    /// A level. Those of a variable are consecutive, and rise with its value.
    LevelId
}
id! {
    /// A row.
    RowId
}
id! {
    /// A strip. Those of a variable are consecutive, in the order of their rows.
    StripId
}

impl RowId {
    /// The row that is maximised. Every other row is a constraint.
    pub const OBJECTIVE: Self = Self(0);
}

/// Consecutive ids.
#[derive(Clone, Debug)]
pub(crate) struct Ids<I>(Range<u32>, PhantomData<I>);

impl<I: Id> Ids<I> {
    /// From `start` up to but not including `end`.
    #[inline]
    pub fn new(start: I, end: I) -> Self {
        Self(start.index() as u32..end.index() as u32, PhantomData)
    }

    /// The first `count` ids.
    #[inline]
    pub fn below(count: usize) -> Self {
        Self(0..count as u32, PhantomData)
    }

    #[inline]
    pub fn start(&self) -> I {
        I::new(self.0.start as usize)
    }

    #[inline]
    pub fn end(&self) -> I {
        I::new(self.0.end as usize)
    }

    #[inline]
    pub fn contains(&self, id: I) -> bool {
        self.0.contains(&(id.index() as u32))
    }

    #[inline]
    pub fn indices(self) -> Range<usize> {
        self.0.start as usize..self.0.end as usize
    }
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    #[inline]
    fn next(&mut self) -> Option<I> {
        self.0.next().map(|index| I::new(index as usize))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<I> {
        self.0.nth(skipped).map(|index| I::new(index as usize))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    #[inline]
    fn next_back(&mut self) -> Option<I> {
        self.0.next_back().map(|index| I::new(index as usize))
    }
}

impl<I: Id> ExactSizeIterator for Ids<I> {}
