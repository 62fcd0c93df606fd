//! Which names are spelled nearly alike, found in time near linear in their number.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use unicode_normalization::UnicodeNormalization;

use crate::sheet::name::without_point_zero;

/// A shorter word is a label or a code, as in "farm A", and one letter makes it another.
const SHORTEST_WORD: usize = 4;
/// Longer names are not compared by edits, since each costs the square of its length.
const LONGEST_NAME: usize = 100;
/// If more names than this differ in one place, they are a series.
const LARGEST_FAMILY: usize = 4;

pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

/// The name without case, letter width or a final full stop.
pub(super) fn without_case(name: &str) -> String {
    let name = name.trim_end_matches('.');
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.nfkc().flat_map(char::to_lowercase).collect() }
}

/// As [`without_case`], and with one plain space between words and nothing invisible.
pub(in crate::sheet) fn without_spacing(name: &str) -> String {
    without_case(name).replace(is_invisible, "").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The positions of names that `fold` makes equal. Each comes after the first name of its kind.
pub(super) fn equal_by(names: &mut dyn Iterator<Item = &str>, fold: fn(&str) -> String) -> Vec<(usize, usize)> {
    let mut first = HashMap::default();
    let pairs = names.enumerate().map(|(position, name)| (*first.entry(fold(name)).or_insert(position), position));
    pairs.filter(|(first, position)| first != position).collect()
}

/// The positions, the lesser first, of names that differ by one letter added, dropped, changed or swapped with the
/// next, or only in accents or in what joins their words.
///
/// Two such names are equal once each has lost at most one letter. So every name is filed under each of those
/// shortenings, and only names that share a file are compared.
pub(super) fn one_edit_apart(names: &mut dyn Iterator<Item = &str>) -> Vec<(usize, usize)> {
    let skeletons: Vec<_> = names.map(skeleton).collect();
    let hash = |text: &str| FixedState::default().hash_one(text);
    let mut filed = Vec::new();
    let mut shortened = String::new();
    for (position, name) in skeletons.iter().enumerate() {
        filed.push((hash(name), position));
        if name.chars().count() > LONGEST_NAME {
            continue;
        }
        for (offset, letter) in slippery(name) {
            shortened.clear();
            shortened.extend([&name[..offset], &name[offset + letter.len_utf8()..]]);
            filed.push((hash(&shortened), position));
        }
    }
    filed.sort_unstable();
    filed.dedup();

    let mut pairs = Vec::new();
    for family in filed.chunk_by(|a, b| a.0 == b.0).filter(|family| family.len() <= LARGEST_FAMILY) {
        for (count, &(_, later)) in family.iter().enumerate() {
            pairs.extend(family[..count].iter().map(|&(_, earlier)| (earlier, later)));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs.retain(|&(a, b)| skeletons[a] == skeletons[b] || strsim::osa_distance(&skeletons[a], &skeletons[b]) == 1);
    pairs
}

/// The name in lower case without accents, with a space for a hyphen or an underscore and before an inner capital.
/// That of `1.0` is `1`.
fn skeleton(name: &str) -> String {
    let name = without_point_zero(name).unwrap_or(name);
    let mut skeleton = String::with_capacity(name.len());
    let mut previous = ' ';
    for c in name.nfkd().filter(|c| !matches!(c, '\u{300}'..='\u{36f}')) {
        if c.is_uppercase() && previous.is_lowercase() {
            skeleton.push(' ');
        }
        match c {
            '-' | '_' | '\u{2010}'..='\u{2014}' => skeleton.push(' '),
            '’' => skeleton.push('\''),
            _ => skeleton.extend(c.to_lowercase()),
        }
        previous = c;
    }
    skeleton
}

/// The characters of a skeleton at which a difference suggests a slip, with their offsets: the letters of long words,
/// and a space after a letter. Digits, Roman numerals and ideographs tell real names apart.
fn slippery(skeleton: &str) -> Vec<(usize, char)> {
    let characters: Vec<_> = skeleton.char_indices().collect();
    let mut found = Vec::new();
    for run in characters.split_inclusive(|(_, c)| !c.is_lowercase()) {
        let (word, end) = run.split_at(run.iter().take_while(|(_, c)| c.is_lowercase()).count());
        if word.len() >= SHORTEST_WORD && !word.iter().all(|(_, c)| "ivx".contains(*c)) {
            found.extend(word);
        }
        found.extend(end.iter().filter(|(_, c)| *c == ' ' && !word.is_empty()));
    }
    found
}
