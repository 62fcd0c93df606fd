//! The workspace's source files, as tokens.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

pub struct File {
    /// From the root of the workspace.
    pub path: PathBuf,
    /// Its module's path within the crate.
    pub module: Vec<String>,
    pub tokens: Vec<TokenTree>,
}

/// The files of each crate.
pub fn crates() -> Vec<Vec<File>> {
    let root = xtask::process::root();
    let mut folders = entries(&root.join("crates"));
    folders.extend([root.join("xtask"), root.join("xtask/seeds")]);
    let read = |folder: &PathBuf| {
        let source = folder.join("src");
        let file = |path: PathBuf| {
            let module = module_of(path.strip_prefix(&source).unwrap());
            let tokens = tokens(&fs::read_to_string(&path).unwrap());
            File { path: path.strip_prefix(root).unwrap().to_owned(), module, tokens }
        };
        rust_files(&source).into_iter().map(file).collect()
    };
    folders.iter().map(read).collect()
}

pub fn tokens(text: &str) -> Vec<TokenTree> {
    text.parse::<TokenStream>().unwrap().into_iter().collect()
}

/// The tokens inside `token`, if it is a pair of brackets.
pub fn inside(token: &TokenTree) -> Vec<TokenTree> {
    match token {
        TokenTree::Group(group) => group.stream().into_iter().collect(),
        _ => Vec::new(),
    }
}

/// Whether `tokens` start with these words and marks.
pub fn starts_with(tokens: &[TokenTree], words: &[&str]) -> bool {
    let is = |(token, word): (&TokenTree, &&str)| match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Punct(mark) => word.chars().eq([mark.as_char()]),
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    };
    tokens.len() >= words.len() && tokens.iter().zip(words).all(is)
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|entry| rust_files(entry)).collect();
    }
    path.extension().is_some_and(|extension| extension == "rs").then(|| path.to_owned()).into_iter().collect()
}

pub fn module_of(path: &Path) -> Vec<String> {
    let mut module: Vec<_> = path.with_extension("").iter().map(|part| part.to_str().unwrap().to_owned()).collect();
    module.pop_if(|last| last == "mod" || last == "lib");
    module
}
