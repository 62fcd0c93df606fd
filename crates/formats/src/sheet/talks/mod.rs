//! Talks as analysts lay them out: tables with the titles `issue` and `option`.
//!
//! Each table is copied into a [`Page`], and rewritten step by step into rows that the layouts `wide` and `long` take.
//! Every row keeps its place, and a note says what was taken as what. A word such as "Cost" or "Minimum" may also be
//! a real name, so each step acts only where the rest of the page rules that out, and refuses what stays in doubt.
//! Tables with the titles `variable` and `amount`, which are what is written, never come here.

mod agreement;
mod aside;
mod budgets;
mod columns;
mod costs;
mod figure;
mod found;
mod issues;
mod listed;
mod nameless;
mod page;
mod parties;
mod ratings;
mod read;
mod reserves;
mod unread;
mod weights;
mod words;

#[cfg(any(feature = "workbooks", feature = "import"))]
pub(super) use aside::Aside;
pub(super) use page::Page;
pub(super) use read::Talks;
#[cfg(feature = "workbooks")]
pub(super) use unread::note_if_unread;
