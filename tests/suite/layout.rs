//! The rules of docs/architecture.md, checked on the source.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each uses only those before it.
const LAYERS: &str = "limits note error budget builders priors number poly testing lattice exact numeric algebraic problem syntax solve report";
const MOST_FILES: usize = 13;

/// Each file under `folder`, with its text up to its unit tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let read = |path: PathBuf| match path.extension() {
        None => sources(&path),
        Some(end) if end == "rs" && !path.ends_with("tests.rs") => {
            let text = std::fs::read_to_string(&path).unwrap();
            vec![(path, text.split("#[cfg(test)]\nmod tests").next().unwrap().into())]
        }
        Some(_) => Vec::new(),
    };
    std::fs::read_dir(folder).unwrap().flat_map(|entry| read(entry.unwrap().path())).collect()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The types that `text` declares outside any block.
fn types(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with([' ', '/'])).filter_map(|line| {
        let mut words = words(line).skip_while(|word| ["pub", "crate", "super"].contains(word));
        words.next().filter(|word| ["struct", "enum", "trait", "type"].contains(word)).and(words.next())
    })
}

/// The words of the imports from this crate. A re-export is no import.
fn imports(text: &str) -> BTreeSet<&str> {
    let own = text
        .split("\nuse ")
        .skip(1)
        .filter(|path| path.starts_with("super::") || path.starts_with("crate::"));
    own.flat_map(|path| words(path.split(';').next().unwrap())).collect()
}

/// The first name of each path in `use crate::a::b;` or `use crate::{a, b};`.
fn layers_used(text: &str) -> impl Iterator<Item = &str> {
    text.split("\nuse crate::").skip(1).flat_map(|rest| {
        let paths = rest.split(';').next().unwrap();
        let count = if paths.starts_with('{') { usize::MAX } else { 1 };
        paths.split(',').take(count).filter_map(|path| words(path).next())
    })
}

#[test]
fn a_folder_is_small_and_uses_only_the_layers_below() {
    let rank = |name: &str| {
        LAYERS.split(' ').position(|layer| layer == name).unwrap_or_else(|| panic!("{name} is no layer"))
    };
    let mut counts: BTreeMap<PathBuf, usize> = BTreeMap::new();
    for (path, text) in sources(&root()) {
        *counts.entry(path.parent().unwrap().into()).or_default() += 1;
        let own = words(path.strip_prefix(root()).unwrap().to_str().unwrap()).next().unwrap();
        if ["lib", "bin"].contains(&own) {
            continue;
        }
        let own = rank(own);
        for used in layers_used(&text) {
            assert!(rank(used) <= own, "{path:?} uses {used}");
        }
    }
    assert!(counts.len() > 20 && counts.values().all(|&count| count <= MOST_FILES), "{counts:?}");
}

#[test]
fn no_two_files_import_each_other() {
    let sources = sources(&root());
    let imported: Vec<_> = sources.iter().map(|(_, text)| imports(text)).collect();
    let uses = |user: usize, used: usize| {
        let (path, text) = &sources[used];
        let is_nearby = sources[user].0.starts_with(path.parent().unwrap());
        let module = path.file_stem().unwrap().to_str().filter(|_| is_nearby);
        types(text).chain(module).any(|name| imported[user].contains(name))
    };
    let pairs = (0..sources.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let mutual: Vec<_> = pairs
        .filter(|&(a, b)| uses(a, b) && uses(b, a))
        .map(|(a, b)| (&sources[a].0, &sources[b].0))
        .collect();
    assert!(mutual.is_empty(), "{mutual:?}");
    assert!((1..sources.len()).any(|user| uses(user, user - 1)), "no import was recognized");
}

#[test]
fn the_library_names_no_flag() {
    for (path, text) in sources(&root()).iter().filter(|(path, _)| !path.starts_with(root().join("bin"))) {
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let flags: Vec<_> =
            code.filter(|line| ["`--", "`-N", "`exactify "].iter().any(|flag| line.contains(flag))).collect();
        assert!(flags.is_empty(), "{path:?}: {flags:?}");
    }
}

#[test]
fn each_rule_of_the_grammar_is_a_function() {
    let code: String = sources(&root().join("syntax/grammar")).into_iter().map(|(_, text)| text).collect();
    let rules = include_str!("../../grammar/exactify.ebnf").split("(* Tokens").next().unwrap().lines();
    let names: Vec<&str> = rules
        .filter(|line| line.starts_with(char::is_lowercase))
        .filter_map(|line| words(line).next())
        .collect();
    let missing: Vec<_> = names
        .iter()
        .filter(|name| !["<", "("].iter().any(|next| code.contains(&format!("fn {name}{next}"))))
        .collect();
    assert!(names.len() > 40 && missing.is_empty(), "{missing:?}");
}

#[test]
fn the_architecture_page_names_every_folder_and_only_real_files() {
    let page = include_str!("../../docs/architecture.md");
    let named = Vec::from_iter(
        page.split(['`', '\n']).filter(|piece| piece.ends_with(".rs") && !piece.contains(' ')),
    );
    assert!(named.len() > 40);
    let gone: Vec<_> = named.iter().filter(|file| !root().join(file).exists()).collect();
    let folder =
        |(path, _): &(PathBuf, String)| format!("{}/", path.parent().unwrap().file_name().unwrap().display());
    let unnamed: BTreeSet<_> =
        sources(&root()).iter().map(folder).filter(|name| !page.contains(name)).collect();
    assert!(gone.is_empty() && unnamed.is_empty(), "{gone:?} {unnamed:?}");
}
