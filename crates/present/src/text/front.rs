//! The text of a Pareto front.

use concessions::{Front, Setting};

use super::layout::Text;
use crate::show::{deals, fair, words};
use crate::style::Style;

pub fn front(setting: &Setting, front: &Front, style: Style) -> Text {
    let mut text = Text::new(style);
    text.heading(&words::title(setting)).paragraph(&fair::front(setting, front));
    text.table(&deals::front(setting, front, style.most_rows()));
    text
}
