//! Holds the README and docs/ to the product: their commands, their options and their links.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A line `...` stands for any lines.
fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        [first, rest @ ..] => found.first() == Some(first) && matches(rest, &found[1..]),
    }
}

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain([Path::new(ROOT).join("README.md")]);
    let pages = pages.filter(|page| page.extension().is_some_and(|end| end == "md"));
    pages.map(|page| (page.clone(), std::fs::read_to_string(page).unwrap())).collect()
}

/// Whether a line of shell succeeds, and all that it prints.
fn run(command: &str) -> (bool, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_exactify")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let script = format!("exec 2>&1; {}", command.replace("cargo run --release --", "exactify"));
    let output =
        Command::new("sh").args(["-c", &script]).env("PATH", &path).current_dir(ROOT).output().unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    let (mut commands, mut wrong) = (0, String::new());
    for (page, text) in pages() {
        let blocks = text.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let found = run(command).1;
            let [expected, lines] = [expected, &found].map(|text| text.lines().collect::<Vec<_>>());
            if !matches(&expected, &lines) {
                wrong += &format!("{page:?}: `{command}` printed\n{found}");
            }
            commands += 1;
        }
    }
    assert!(commands >= 40 && wrong.is_empty(), "{wrong}");
}

#[test]
fn the_commands_that_are_shown_with_no_output_succeed() {
    let cells = include_str!("../../docs/start.md").split('`').filter(|cell| cell.starts_with("exactify "));
    let readme = include_str!("../../README.md").lines().filter(|line| line.starts_with("cargo run"));
    let commands: Vec<&str> = cells.chain(readme).collect();
    assert!(commands.len() > 10);
    for command in commands {
        let (has_succeeded, printed) = run(command);
        assert!(has_succeeded, "`{command}` printed\n{printed}");
    }
}

#[test]
fn the_reference_and_the_help_have_the_same_options() {
    let options = |text: &str| -> BTreeSet<String> {
        let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        words.filter(|word| word.starts_with("--") && !word.ends_with('-')).map(String::from).collect()
    };
    let help =
        run("for each in recover check factor cancel rationalize identify; do exactify $each --help; done").1;
    let reference = options(include_str!("../../docs/reference.md"));
    assert_eq!(options(&help), reference);
    assert!(options(&run("exactify man").1.replace("\\fB", " ").replace("\\-", "-")).is_superset(&reference));
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| -> String {
        let kept = heading
            .trim_start_matches(['#', ' '])
            .chars()
            .filter(|c| c.is_alphanumeric() || " -".contains(*c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let mut broken = Vec::new();
    for (page, text) in pages() {
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_section = || {
                let text = std::fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == section)
            };
            if !target.exists() || !section.is_empty() && !has_section() {
                broken.push(format!("{page:?}: {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
