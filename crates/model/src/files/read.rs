//! Reading a setting.

use concessions_formats::draft::Build;
use concessions_formats::{self as formats, ReadError, ReadOptions};

use super::notes::note_all;
use crate::{Setting, SettingBuilder, Stop};

impl Setting {
    /// Reads a file in any [`Format`](crate::Format), as an editor or a spreadsheet saved it.
    ///
    /// ```
    /// use concessions_model::{ReadOptions, Setting};
    ///
    /// let sheet = "Agent;Variable;Amount;Utility\r\nAsh;Ash;1;-2,5\r\nBirch;Ash;1;1.204,5\r\n";
    /// let setting = Setting::read(sheet.as_bytes(), &ReadOptions::default())?;
    /// assert_eq!(setting.terms()[1].curve.value(&1.into()).to_string(), "2409/2");
    /// # Ok::<(), concessions_model::ReadError>(())
    /// ```
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let setting = built(&options.stop, |build| formats::read(bytes, options, build))?;
        note_all(&setting, options);
        Ok(setting)
    }

    /// Reads the RON form.
    pub fn from_ron(text: &str) -> Result<Self, ReadError> {
        built(&Stop::default(), |build| formats::read_ron(text, None, build))
    }

    /// Reads the JSON form.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        built(&Stop::default(), |build| formats::read_json(text, None, build))
    }

    /// Makes a setting from GENIUS, GeniusWeb or NegMAS profiles, each given as a file's name and its bytes.
    /// This needs the feature `import`.
    ///
    /// Each profile is a party, named after its file without the folder or the extension. A domain file may be among
    /// them. The listener of `options` is told what was left out, such as discounting. Notes and errors name their
    /// file. Of the other options, only the encoding and [`negmas`](ReadOptions::negmas) may be set.
    ///
    /// ```
    /// use concessions_model::{Outcome, Rational, ReadOptions, Setting};
    ///
    /// let profile = r#"<utility_space>
    ///     <issue name="day" index="1"><item value="Mon" evaluation="2"/><item value="Tue" evaluation="3"/></issue>
    ///     <weight index="1" value="1"/>
    ///     <reservation value="0.25"/>
    /// </utility_space>"#;
    /// let setting = Setting::import([("profiles/host.xml", profile)], &ReadOptions::default())?;
    ///
    /// let host = setting.agent("host")?;
    /// let monday = Outcome::from_json(&setting, r#"{"day": "Mon"}"#)?;
    /// assert_eq!(monday.utility(&setting, host), Rational::new(2, 3));
    /// assert_eq!(setting.reserve(host), &Rational::new(1, 4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "import")]
    pub fn import(
        files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let files: Vec<_> = files.into_iter().collect();
        let files: Vec<_> = files.iter().map(|(name, bytes)| (name.as_ref(), bytes.as_ref())).collect();
        SettingBuilder::from_draft(formats::import(&files, options)?).build().map_err(ReadError::new)
    }
}

/// The setting whose draft `read` settles on.
pub(super) fn built(stop: &Stop, read: impl FnOnce(&mut Build) -> Result<(), ReadError>) -> Result<Setting, ReadError> {
    let mut setting = None;
    read(&mut |draft| {
        setting = Some(SettingBuilder::from_draft(draft).build_until(stop).map_err(|error| *error.0)?);
        Ok(())
    })?;
    Ok(setting.expect("a reader succeeds only once its draft is built"))
}
