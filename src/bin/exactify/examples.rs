//! The paper's examples, carried in the binary.

const EXAMPLES: [&str; 4] = [
    include_str!("../../../fixtures/example1.txt"),
    include_str!("../../../fixtures/example2.txt"),
    include_str!("../../../fixtures/example3.txt"),
    include_str!("../../../fixtures/example4.txt"),
];

/// One example, or the comments that head them all.
pub(crate) fn text(number: Option<u8>) -> String {
    let heading = |example: &&str| {
        let comments: Vec<&str> = example.lines().map_while(|line| line.strip_prefix("# ")).collect();
        comments.join("\n  ") + "\n"
    };
    number.map_or_else(
        || EXAMPLES.iter().map(heading).collect(),
        |number| EXAMPLES[usize::from(number) - 1].into(),
    )
}
