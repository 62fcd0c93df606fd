//! Talks as analysts lay them out. Each layout must give the setting of the plain one, or say what to write.

mod costs;
#[cfg(all(feature = "import", feature = "workbooks"))]
mod files;
mod rows;
#[cfg(feature = "workbooks")]
mod sheets;
mod weights;

use std::fmt::Debug;

use concessions_model::Setting;

use crate::{notes, read, refusal};

const SCORES: &str = "\
Issue,Option,Union,Firm
Pay,low,0,40
Pay,mid,30,20
Pay,high,60,0
Leave,short,0,60
Leave,long,40,15
";
const RESERVES: &str = "Reserve,,35,45\n";

fn plain() -> Setting {
    read(format!("{SCORES}{RESERVES}")).unwrap()
}

/// `file` is read as `expected`, with a note that has `note`.
#[track_caller]
fn assert_read(file: impl AsRef<[u8]> + Debug, expected: &Setting, note: &str) {
    assert_eq!(read(&file).as_ref(), Ok(expected), "{file:?}");
    let notes = notes(&file).join("\n");
    assert!(notes.contains(note), "{notes}");
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, start: &str, part: &str) {
    let message = refusal(file);
    assert!(message.starts_with(start) && message.contains(part) && !message.ends_with("..."), "{message}");
}

/// The sheet as it is read when its words mean nothing: under the titles `variable` and `amount`, with shapes.
fn literally(sheet: &str) -> Setting {
    let with_shape = |line: &str| match line {
        _ if line.starts_with("Issue,Option") => line.replace("Issue,Option", "shape,variable,amount"),
        _ if line.starts_with("Reserve,,") => format!(",{line}"),
        _ => format!("option,{line}"),
    };
    read(sheet.lines().map(with_shape).collect::<Vec<_>>().join("\n")).unwrap()
}
