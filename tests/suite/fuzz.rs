use fastrand::Rng;

use crate::fuzzing;

#[test]
fn mutated_examples_never_panic() {
    let files = [
        include_str!("../../grammar/polynomials.txt"),
        include_str!("../../grammar/approximations.txt"),
        include_str!("../../grammar/rejected.txt"),
        include_str!("../../grammar/pasted.txt"),
    ];
    let lines = files.iter().flat_map(|file| file.lines()).map(|line| line.split(" ==> ").next().unwrap());
    let examples: Vec<Vec<char>> = lines
        .map(|line| line.replace('⏎', "\n").chars().collect())
        .filter(|line: &Vec<char>| !line.is_empty())
        .collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..3_000 {
        let mut text = examples[rng.usize(..examples.len())].clone();
        for _ in 0..rng.usize(1..4) {
            let other = &examples[rng.usize(..examples.len())];
            let (from, at) = (rng.usize(..other.len()), rng.usize(..=text.len()));
            let piece = &other[from..other.len().min(from + rng.usize(..6))];
            text.splice(at..text.len().min(at + rng.usize(..3)), piece.iter().copied());
        }
        let text = format!("{}{}", if rng.bool() { "x^2 - 1\n" } else { "" }, String::from_iter(text));
        assert!(std::panic::catch_unwind(|| fuzzing::parse(text.as_bytes())).is_ok(), "{text:?}");
    }
}

#[test]
fn random_problems_never_panic_or_give_a_wrong_answer() {
    use fuzzing::{cancel, check, factor, identify, inexact, rationalize, recover};
    let mut rng = Rng::with_seed(2);
    for (index, target) in [recover, check, factor, inexact, cancel, rationalize, identify].iter().enumerate()
    {
        for _ in 0..25 {
            let bytes: Vec<u8> = (0..rng.usize(10..90)).map(|_| rng.u8(..)).collect();
            assert!(std::panic::catch_unwind(|| target(&bytes)).is_ok(), "target {index}: {bytes:?}");
        }
    }
}
