//! The sentences, tables and pages that show a response to people.
//!
//! It serves the `concessions` binary and the Python package, and promises no interface: any of its items, and any of
//! its wording, may change in any release. It solves nothing and knows no arguments, files or terminals. Where a
//! sentence says what to change, the caller's [`Style`] says how that is written.

mod report;
mod show;
mod style;
mod text;

use concessions::Setting;
use concessions::request::{Response, View};
pub use show::figure::{figure, percent};
pub use style::{Rows, Style};
pub use text::ask::{assessment, question};
pub use text::check::{check, check_ranged};
pub use text::layout::Text;
pub use text::reduce::Solution;
pub use text::solve::{answer, trace};
pub use text::verify::proposal;

/// A response as people read it.
pub enum Shown {
    /// Paragraphs and tables.
    Text(Text),
    /// One HTML page, which fetches nothing.
    Page(String),
}

impl Shown {
    /// The text with no styles, or the page.
    pub fn into_string(self) -> String {
        match self {
            Self::Text(text) => text.into_string(),
            Self::Page(page) => page,
        }
    }
}

/// Shows `response`, which must be about `setting`.
pub fn response(setting: &Setting, response: &Response, style: Style) -> Shown {
    match response.view() {
        View::Solve(solved) => Shown::Text(text::solve::solved(setting, solved, style)),
        View::Front(front) => Shown::Text(text::front::front(setting, front, style)),
        View::Explain(explanation) => Shown::Text(text::explain::explanation(setting, explanation, style)),
        View::Impasse(impasse) => Shown::Text(text::explain::impasse(setting, impasse, style)),
        View::Report(reported) => Shown::Page(report::page(setting, reported, style.spelling)),
        View::Payments(found) => Shown::Text(text::incentives::payments(setting, found, style)),
        View::Clubs(found) => Shown::Text(text::incentives::clubs(setting, found, style)),
        View::Examine(found) => Shown::Text(text::incentives::examination(setting, found, style)),
        View::Equilibria(found) => Shown::Text(text::incentives::equilibria(setting, found, style)),
        View::Core(found) => Shown::Text(text::incentives::core(setting, found, style)),
        View::Verify(verified) => Shown::Text(text::verify::verified(setting, verified, style)),
    }
}
