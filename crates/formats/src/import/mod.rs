//! Negotiators' own files: the profiles of GENIUS, in XML, of GeniusWeb, in JSON, and of NegMAS, in YAML.
//!
//! Each file becomes a [`Document`]: a list of issues and, unless it is a domain file, what each option is worth to
//! one party. The documents must agree on their issues, and together they make a setting.

mod document;
mod genius;
mod genius_web;
mod json;
mod negmas;
mod numbers;
mod rectangles;
mod source;
mod xml;
mod yaml;

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use concessions_base::Brief;

use crate::draft::Draft;
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::sheet::files as sheets;
use document::{Document, Interaction, Issue};
use source::Source;
use yaml::Node;

/// What one file holds.
enum Content<'a> {
    Document(Document),
    /// A utility function of NegMAS, which can only be read beside its outcome space.
    Function(Source<'a>, Rc<Node>),
    /// Something that lies beside profiles, and holds no preferences.
    Nothing,
}

/// Reads GENIUS, GeniusWeb or NegMAS profiles, or else the parties' sheets, each given as a file's name and its bytes.
pub fn import(files: &[(&str, &[u8])], options: &ReadOptions) -> Result<Draft, ReadError> {
    if options.format.is_none() && files.iter().any(|(_, bytes)| sheets::is_table(bytes, options)) {
        return sheets::read(files, options);
    }
    if options.format.is_some() || options.decimal.is_some() || options.sheet.is_some() {
        return Err(ReadError::new("a format, a decimal mark or a sheet cannot be chosen for profiles"));
    }
    let (mut documents, mut functions) = (Vec::new(), Vec::new());
    for &(file, bytes) in files {
        match read(file, bytes, options).map_err(|error| error.in_file(file))? {
            Content::Document(document) => {
                document.check().map_err(|error| error.in_file(file))?;
                documents.push(document);
            }
            Content::Function(source, root) => functions.push((source, root)),
            Content::Nothing => {}
        }
    }
    for (source, root) in functions {
        let missing = || ReadError::new("a utility function of NegMAS names no issues: give its outcome space too");
        let domain = documents.iter().find(|document| document.party.is_none()).ok_or_else(missing);
        let profile = domain.and_then(|domain| negmas::profile(&source, &root, domain));
        documents.push(profile.map_err(|error| error.in_file(source.file))?);
    }
    combine(&documents, options)
}

fn read<'a>(file: &'a str, bytes: &'a [u8], options: &ReadOptions) -> Result<Content<'a>, ReadError> {
    let source = Source::new(file, bytes, options)?;
    let is_in_figure = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,-E".contains(c);
    match source.text.trim_start().chars().next() {
        Some('<') => genius::read(&source).map(Content::Document),
        Some('{') => Ok(genius_web::read(&source)?.map_or(Content::Nothing, Content::Document)),
        Some(_) if source.text.contains(',') && source.text.chars().all(is_in_figure) => {
            source.options.note(format_args!("this is a list of points, such as a Pareto front, and is left out"));
            Ok(Content::Nothing)
        }
        Some(_) if ["_info", "_stats"].contains(&party_name(file)) => {
            source.options.note(format_args!("these are NegMAS's records of the scenario, and are left out"));
            Ok(Content::Nothing)
        }
        Some(_) if source.text.contains("type") && source.text.contains(':') => {
            let root = yaml::root(&source)?;
            negmas::kind(&root)?;
            if negmas::is_domain(&root) {
                return negmas::domain(&source, &root).map(Content::Document);
            }
            Ok(Content::Function(source, root))
        }
        Some(_) => Err(ReadError::new(
            "this is not a profile or a domain: GENIUS XML starts with <, GeniusWeb JSON with {, and NegMAS YAML has a \
             type. A party's sheet has the titles Issue, Option and Points",
        )),
        None => Err(ReadError::new("the file is empty")),
    }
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
        for Interaction { when, worth } in &party.interactions {
            let mut interaction = agent.interaction(worth);
            for (&issue, positions) in when {
                let Issue { name, options, .. } = &document.issues[issue];
                interaction.options(&name.text, positions.iter().map(|&position| &options[position].text));
            }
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
