//! Reading and writing a setting with ranges, as two settings of one shape.

use concessions_formats::document::Document;
use concessions_formats::{self as formats, RangeEnd, ReadError, ReadOptions};

use super::notes::note_all;
use super::read::built;
use super::write::write_error;
use crate::{RangedSetting, Setting, WriteError};

impl RangedSetting {
    /// Reads any file that [`Setting::read`] does, and those with ranges too.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let (low, has_ranges) = read_end(bytes, options, RangeEnd::Low)?;
        note_all(&low, options);
        if !has_ranges {
            return Ok(low.into());
        }
        let (high, _) = read_end(bytes, options, RangeEnd::High)?;
        Self::between(low, high).map_err(ReadError::new)
    }

    /// The RON form, ending in a newline.
    pub fn to_ron(&self) -> String {
        self.written(|document| document.to_ron())
    }

    /// The JSON form, ending in a newline.
    pub fn to_json(&self) -> String {
        self.written(|document| document.to_json())
    }

    /// As [`Setting::to_wide_csv`].
    pub fn to_wide_csv(&self) -> Result<String, WriteError> {
        self.written(|document| document.to_wide_csv()).map_err(write_error)
    }

    fn written<T>(&self, write: impl FnOnce(&Document) -> T) -> T {
        let low = self.low().document();
        if self.ranges().is_empty() {
            return write(&low);
        }
        let high = self.at(|range| &range.high);
        write(&Document { version: 3, high: Some(Box::new(high.document())), ..low })
    }
}

/// The setting with this `end` of each range, and whether there are any.
fn read_end(bytes: &[u8], options: &ReadOptions, end: RangeEnd) -> Result<(Setting, bool), ReadError> {
    let options = options.clone().with_range_end(end);
    let mut has_ranges = false;
    let setting = built(&options.stop, |build| {
        formats::read(bytes, &options, &mut |draft| {
            has_ranges = draft.has_ranges;
            build(draft)
        })
    })?;
    Ok((setting, has_ranges))
}
