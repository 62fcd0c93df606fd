//! Which files of its crate a file takes items from. A re-export is followed to the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenTree;

use crate::source::{File, inside, starts_with};

type Path = Vec<String>;

/// The paths that one file names.
#[derive(Default)]
struct Mentions {
    /// What each imported name stands for.
    bindings: BTreeMap<String, Path>,
    /// All paths but those that are only re-exported.
    used: BTreeSet<Path>,
}

/// For each file, the positions of the others that it depends on.
pub fn dependencies(files: &[File]) -> Vec<BTreeSet<usize>> {
    let modules = files.iter().enumerate().map(|(index, file)| (file.module.clone(), (index, Mentions::of(file))));
    let tree = Tree(modules.collect());
    let of = |(index, file): (usize, &File)| {
        let items = tree.0[&file.module].1.used.iter().filter_map(|path| tree.resolve(&file.module, path));
        let homes = items.filter(|(_, is_item)| *is_item).map(|(module, _)| tree.0[&module].0);
        homes.filter(|home| *home != index).collect()
    };
    files.iter().enumerate().map(of).collect()
}

struct Tree(BTreeMap<Path, (usize, Mentions)>);

impl Tree {
    /// The module that `path` leads to from `start`, and whether it goes on to an item there.
    fn resolve(&self, start: &Path, path: &[String]) -> Option<(Path, bool)> {
        let Some((first, rest)) = path.split_first() else { return Some((start.clone(), false)) };
        let child = [&start[..], std::slice::from_ref(first)].concat();
        match (&**first, self.0.get(start)?.1.bindings.get(first)) {
            ("crate", _) => self.resolve(&Path::new(), rest),
            ("self", _) => self.resolve(start, rest),
            ("super", _) => self.resolve(&start.split_last()?.1.to_vec(), rest),
            _ if self.0.contains_key(&child) && !(rest.is_empty() && self.binds(start, first)) => {
                self.resolve(&child, rest)
            }
            (_, Some(bound)) if self.is_own(start, bound) => self.resolve(start, &[bound, rest].concat()),
            (_, Some(bound)) if bound.len() > 1 => None,
            _ => Some((start.clone(), true)),
        }
    }

    /// Whether `module` imports `name`, as it may a function that is named like its own module.
    fn binds(&self, module: &Path, name: &str) -> bool {
        self.0[module].1.bindings.contains_key(name)
    }

    /// Whether `path` stays within the crate.
    fn is_own(&self, module: &Path, path: &[String]) -> bool {
        ["crate", "self", "super"].contains(&&*path[0]) || self.0.contains_key(&[module, &path[..1]].concat())
    }
}

impl Mentions {
    fn of(file: &File) -> Self {
        let mut mentions = Self::default();
        mentions.scan(&file.tokens);
        mentions
    }

    fn scan(&mut self, tokens: &[TokenTree]) {
        let mut at = 0;
        while at < tokens.len() {
            let rest = &tokens[at..];
            if starts_with(rest, &["mod"]) {
                // A module within a file holds its tests.
                at += 3;
            } else if starts_with(rest, &["use"]) && !starts_with(rest, &["use", "<"]) {
                let length = (0..rest.len()).find(|&end| starts_with(&rest[end..], &[";"])).unwrap_or(rest.len());
                let is_reexport = (1..=at.min(2)).any(|back| starts_with(&tokens[at - back..], &["pub"]));
                self.import(&rest[1..length], Path::new(), is_reexport);
                at += length;
            } else if starts_with(rest, &["."]) && !starts_with(rest, &[".", "."]) {
                // A field or a method is no path.
                at += 1 + usize::from(matches!(rest.get(1), Some(TokenTree::Ident(_))));
            } else if let TokenTree::Ident(_) = rest[0] {
                let (path, length) = path_at(rest);
                self.used.insert(path);
                at += length;
            } else {
                self.scan(&inside(&rest[0]));
                at += 1;
            }
        }
    }

    fn import(&mut self, tokens: &[TokenTree], mut path: Path, is_reexport: bool) {
        let (own, length) = path_at(tokens);
        path.extend(own.into_iter().filter(|segment| segment != "self"));
        match &tokens[length..] {
            [_, _, list @ TokenTree::Group(_)] => {
                let list = inside(list);
                for item in
                    list.split(|token| starts_with(std::slice::from_ref(token), &[","])).filter(|item| !item.is_empty())
                {
                    self.import(item, path.clone(), is_reexport);
                }
            }
            [_, _, star] => _ = self.used.insert([path, vec![star.to_string()]].concat()),
            alias => {
                let name = alias.last().map_or_else(|| path[path.len() - 1].clone(), TokenTree::to_string);
                self.used.extend((!is_reexport).then(|| path.clone()));
                self.bindings.insert(name, path);
            }
        }
    }
}

/// The path that `tokens` start with, and how many of them it takes.
fn path_at(tokens: &[TokenTree]) -> (Path, usize) {
    let mut path = vec![tokens[0].to_string()];
    let mut length = 1;
    while starts_with(&tokens[length..], &[":", ":"])
        && let Some(TokenTree::Ident(next)) = tokens.get(length + 2)
    {
        path.push(next.to_string());
        length += 3;
    }
    (path, length)
}
