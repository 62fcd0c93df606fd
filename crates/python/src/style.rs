//! How messages and text speak to a Python user.

use concessions::model::Spelling;
use concessions_present::{Rows, Style};

pub const SPELLING: Spelling = Spelling::Keywords;

/// No keyword asks for whole tables, since a result's attributes hold all of it.
pub const STYLE: Style = Style { spelling: SPELLING, rows: Rows::Few };
