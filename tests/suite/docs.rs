//! Runs every `console` block of the README and docs/, and compares what it prints.

use std::path::Path;
use std::process::Command;

/// A line `...` stands for any lines.
fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        [first, rest @ ..] => found.first() == Some(first) && matches(rest, &found[1..]),
    }
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let binaries = Path::new(env!("CARGO_BIN_EXE_exactify")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in
        pages.chain([root.join("README.md")]).filter(|page| page.extension().is_some_and(|end| end == "md"))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let script = format!("exec 2>&1; {}", command.replace("cargo run --release --", "exactify"));
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &path)
                .current_dir(root)
                .output()
                .unwrap();
            let found = String::from_utf8(output.stdout).unwrap();
            let [expected, lines] = [expected, &found].map(|text| text.lines().collect::<Vec<_>>());
            assert!(matches(&expected, &lines), "{page:?}: `{command}` printed\n{found}");
            commands += 1;
        }
    }
    assert!(commands >= 20);
}
