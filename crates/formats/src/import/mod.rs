//! Negotiators' own files: the profiles of GENIUS, in XML, and of GeniusWeb, in JSON.
//!
//! Each file becomes a [`Document`]: a list of issues and, unless it is a domain file, what each option is worth to
//! one party. The documents must agree on their issues, and together they make a setting.

mod document;
mod genius;
mod genius_web;
mod json;
mod numbers;
mod source;
mod xml;

use std::collections::HashMap;
use std::path::Path;

use concessions_base::Brief;

use crate::draft::Draft;
use crate::error::ReadError;
use crate::options::ReadOptions;
use document::Document;
use source::Source;

/// Reads GENIUS or GeniusWeb profiles, each given as a file's name and its bytes.
pub fn import(files: &[(&str, &[u8])], options: &ReadOptions) -> Result<Draft, ReadError> {
    if options.format.is_some() || options.decimal.is_some() || options.sheet.is_some() {
        return Err(ReadError::new("a format, a decimal mark or a sheet cannot be chosen for profiles"));
    }
    let mut documents = Vec::new();
    for &(file, bytes) in files {
        documents.extend(read(file, bytes, options).map_err(|error| error.in_file(file))?);
    }
    combine(&documents, options)
}

/// The file's document, unless it is of a kind that lies beside profiles and holds no preferences.
fn read(file: &str, bytes: &[u8], options: &ReadOptions) -> Result<Option<Document>, ReadError> {
    let source = Source::new(file, bytes, options)?;
    let document = match source.text.trim_start().chars().next() {
        Some('<') => Some(genius::read(&source)?),
        Some('{') => genius_web::read(&source)?,
        Some(_) => {
            let cause = "this is not a profile or a domain: GENIUS XML starts with <, and GeniusWeb JSON with {";
            return Err(ReadError::new(cause));
        }
        None => return Err(ReadError::new("the file is empty")),
    };
    document.iter().try_for_each(Document::check)?;
    Ok(document)
}

fn combine(documents: &[Document], options: &ReadOptions) -> Result<Draft, ReadError> {
    let Some(first_profile) = documents.iter().find(|document| document.party.is_some()) else {
        return Err(ReadError::new("no file is a profile: give one for each party, since a domain holds no utilities"));
    };
    let domain = documents.iter().find(|document| document.party.is_none()).unwrap_or(first_profile);
    for document in documents {
        document.check_within(domain)?;
        domain.check_within(document)?;
    }
    if !options.negmas {
        note_other_indices(documents, options);
    }

    let mut draft = Draft::default();
    if let Some(title) = domain.title.as_ref().filter(|title| !title.is_empty()) {
        draft.name(title);
    }
    for issue in &domain.issues {
        draft.issue(&issue.name.text, issue.options.iter().map(|option| &option.text));
    }
    let mut files = HashMap::new();
    for document in documents {
        let Some(party) = &document.party else { continue };
        let name = party_name(&document.file);
        if let Some(earlier) = files.insert(name, &document.file) {
            let (name, earlier) = (Brief(name), Brief(earlier));
            let cause = format!("{earlier} already gives a party the name \"{name}\": rename one of the files");
            return Err(ReadError::new(cause).in_file(&document.file));
        }
        let mut agent = draft.agent(name);
        for (issue, utilities) in document.issues.iter().zip(&party.utilities) {
            agent.options(&issue.name.text, issue.options.iter().map(|option| &option.text).zip(utilities));
        }
        if let Some(reserve) = &party.reserve {
            agent.reserve(reserve);
        }
    }
    Ok(draft)
}

/// Compares the indices of issues with those of the domain file in XML, or else of the first profile in XML.
fn note_other_indices(documents: &[Document], options: &ReadOptions) {
    let indexed = documents.iter().filter(|document| document.issues.iter().any(|issue| issue.index.is_some()));
    if let Some(domain) = indexed.clone().min_by_key(|document| document.party.is_some()) {
        indexed.for_each(|document| document.note_other_index(domain, options));
    }
}

fn party_name(file: &str) -> &str {
    Path::new(file).file_stem().and_then(|stem| stem.to_str()).unwrap_or(file)
}
