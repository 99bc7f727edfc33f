//! Transposed Vandermonde systems, which give the coefficients of known terms from their values.

use super::field::Field;
use crate::budget::{Budget, Stopped};

/// Writes each of the `sequences` as `s[j] = sum of c[t] * nodes[t]^(j+1)`, and reports
/// `(t, sequence, c[t])` for every nonzero `c[t]`. False if a sequence has no such form.
/// The caller pays for the work, so `budget` only interrupts it.
pub(crate) fn solve_vandermonde(
    field: Field,
    nodes: &[u64],
    sequences: &[Vec<u64>],
    mut report: impl FnMut(usize, usize, u64),
    budget: &Budget,
) -> Result<bool, Stopped> {
    let mut master = vec![1];
    for &node in nodes {
        budget.poll()?;
        master = field.product(&master, &[field.sub(0, node), 1]);
    }
    let nonzero: Vec<_> =
        sequences.iter().enumerate().filter(|(_, each)| each.iter().any(|&value| value != 0)).collect();
    // The master polynomial annihilates every such sum, which a spare sample can test.
    if nonzero.iter().any(|(_, each)| each.len() >= master.len() && field.dot(&master, *each) != 0) {
        return Ok(false);
    }
    for (index, &node) in nodes.iter().enumerate() {
        budget.poll()?;
        let others = field.quotient(&master, &[field.sub(0, node), 1]);
        let weight = others.iter().rev().fold(0, |value, &c| field.mul(field.add(value, c), node));
        if weight == 0 {
            return Ok(false);
        }
        let inverse = field.inverse(weight);
        for &(sequence, values) in &nonzero {
            let coefficient = field.mul(field.dot(&others, values), inverse);
            if coefficient != 0 {
                report(index, sequence, coefficient);
            }
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_of_geometric_sequences_gives_up_its_coefficients() {
        let field = Field::all().next().unwrap();
        let (nodes, coefficients) = ([3, 5, 11], [7, 0, 2]);
        let term = |j: u32| field.dot(&nodes.map(|node| field.pow(node, j + 1)), &coefficients);
        let mut sequence: Vec<u64> = (0..4).map(term).collect();
        let (mut found, budget) = (Vec::new(), Budget::unlimited());
        let report = |node, _, value| found.push((node, value));
        assert_eq!(solve_vandermonde(field, &nodes, &[sequence.clone()], report, &budget), Ok(true));
        assert_eq!(found, [(0, 7), (2, 2)]);
        // The spare sample shows a term that the nodes lack.
        sequence[3] += 1;
        assert_eq!(solve_vandermonde(field, &nodes, &[sequence], |_, _, _| {}, &budget), Ok(false));
    }
}
