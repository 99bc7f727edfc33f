//! The `grouped` rung: irrational roots are polished, and multiplied in groups that are rational together.
//!
//! With L the leading coefficient, L times the sum of a factor's roots is whole. That finds the groups
//! from the values alone, however large the rest of the polynomial is.

use crate::budget::{Budget, Stopped};
use crate::exact;
use crate::lattice::subset_sum::small_zero_sums;
use crate::number::{Ball, WideFloat};
use crate::numeric::{Polisher, Slice};
use crate::poly::{Poly, balls, univariate};
use crate::solve::factors::{Factor, Method, Use, unused};
use crate::solve::recover::input::Job;
use crate::solve::verify::Partial;

/// Real solvers give a pair of complex roots as a quadratic.
const HIGHEST_INPUT_DEGREE: u64 = 2;
/// With more real roots and conjugate pairs than this, only small groups could be tried, and the exact search is quicker.
const MOST_ATOMS: usize = 64;
/// L times a root is known to this many bits after the point, so a wrong group seldom looks whole.
const TRACE_BITS: u64 = 34;
/// This many low bits of a 64-bit sum may be wrong: those beyond `TRACE_BITS`, and six more from adding 64 terms.
const MISSED_BITS: u64 = 64 - TRACE_BITS + 6;

/// A real root, or a complex one with its conjugate, and the inputs that are near it.
struct Atom {
    root: Ball,
    inputs: Vec<usize>,
}

pub(in crate::solve::recover) fn group_roots(job: &Job, partial: &mut Partial) -> Result<(), Stopped> {
    let (target, mut pending) = (partial.rest().clone(), unused(job.problem, partial.factors()));
    pending.retain(|&index| job.inputs[index].given.numerator.degree() <= HIGHEST_INPUT_DEGREE);
    let [variable] = target.variables()[..] else { return Ok(()) };
    if pending.is_empty() || pending.len() > 2 * MOST_ATOMS || job.problem.only_variable().is_err() {
        return Ok(());
    }
    let polisher = Polisher::new(&target, variable);
    let atoms = atoms(job, &polisher, &pending, variable, &target)?;
    let traces: Vec<u64> = atoms.iter().map(|atom| atom.trace(&target)).collect();
    let mut is_taken = vec![false; atoms.len()];
    // After the small groups, all the atoms that are left are tried as one.
    let everything = (0..atoms.len()).collect();
    for mut group in small_zero_sums(&traces, 1 << MISSED_BITS).chain([everything]) {
        if group.len() == atoms.len() {
            group.retain(|&atom| !is_taken[atom]);
        }
        let sum = group.iter().fold(0u64, |sum, &atom| sum.wrapping_add(traces[atom]));
        if group.is_empty()
            || group.iter().any(|&atom| is_taken[atom])
            || (sum as i64).unsigned_abs() > 1 << MISSED_BITS
        {
            continue;
        }
        let members: Vec<&Atom> = group.iter().map(|&atom| &atoms[atom]).collect();
        if let Some(factor) = factor_of(job, &polisher, &members, variable, partial.rest())?
            && partial.divide_out(factor, job.budget)?
        {
            group.iter().for_each(|&atom| is_taken[atom] = true);
        }
        if !is_taken.contains(&false) {
            break;
        }
    }
    Ok(())
}

/// The true roots that the `pending` inputs are sure to stand for.
fn atoms(
    job: &Job,
    polisher: &Polisher,
    pending: &[usize],
    variable: usize,
    target: &Poly,
) -> Result<Vec<Atom>, Stopped> {
    let mut atoms: Vec<Atom> = Vec::new();
    for &index in pending {
        let input = &job.inputs[index];
        let Some(slice) = Slice::new(input.floats(), variable) else { continue };
        for start in slice.roots(job.budget)?.into_iter().filter(|start| !start.is_zero()) {
            let bits = TRACE_BITS + (start * target.leading_coefficient().into()).log2().max(0.0) as u64;
            let Some(root) = polisher.polish(&Ball::point(start), bits, job.budget)? else { continue };
            if !input.is_sure_root(((root.to_float() - start) / start).magnitude()) {
                continue;
            }
            let is_same =
                |atom: &&mut Atom| atom.root.overlaps(&root) || atom.root.overlaps(&root.conjugate());
            match atoms.iter_mut().find(is_same) {
                Some(atom) => atom.inputs.push(index),
                None => atoms.push(Atom { root, inputs: vec![index] }),
            }
        }
    }
    Ok(if atoms.len() > MOST_ATOMS { Vec::new() } else { atoms })
}

impl Atom {
    fn is_real(&self) -> bool {
        self.root.imaginary_part().may_be_zero()
    }

    /// The fractional part of L times the sum of its roots, in units of 2^-64.
    fn trace(&self, target: &Poly) -> u64 {
        let [real, _] =
            self.root.scaled(target.leading_coefficient()).in_units(-64 - i64::from(!self.is_real()));
        (&real - &real.shifted(-64).shifted(64)).small().expect("64 bits are small") as u64
    }
}

/// The polynomial with the roots of `members`, if it is rational and irreducible.
/// `None` too if each input is already of that degree, and so needs no grouping.
fn factor_of(
    job: &Job,
    polisher: &Polisher,
    members: &[&Atom],
    variable: usize,
    rest: &Poly,
) -> Result<Option<Factor>, Stopped> {
    let degree: u64 = members.iter().map(|atom| if atom.is_real() { 1 } else { 2 }).sum();
    let inputs = || members.iter().flat_map(|atom| &atom.inputs);
    if inputs().all(|&index| job.inputs[index].given.numerator.degree() >= degree) {
        return Ok(None);
    }
    let Some(product) = product(polisher, members, rest, job.budget)? else { return Ok(None) };
    if !matches!(exact::factor_univariate(&product, job.budget)?[..], [(_, 1)]) {
        return Ok(None);
    }
    job.trace.record(|working| working.grouped += 1);
    let factor =
        Factor::new(job.problem, Poly::univariate(rest.layout, variable, &product), 1, Method::Grouped);
    let uses = inputs().map(|&index| Use { index, is_whole: false }).collect();
    Ok(Some(Factor { uses, irreducible: Some(true), ..factor }))
}

/// The primitive multiple of the product of `x - root` over `members`, if L times that product is whole.
fn product(
    polisher: &Polisher,
    members: &[&Atom],
    rest: &Poly,
    budget: &Budget,
) -> Result<Option<univariate::Univariate>, Stopped> {
    let lead = rest.leading_coefficient();
    // No coefficient of the monic product exceeds the product of `1 + |root|`.
    let size = |atom: &&Atom| {
        (atom.root.greatest() + WideFloat::ONE).log2() * if atom.is_real() { 1.0 } else { 2.0 }
    };
    let (bits, mut roots) =
        (lead.bits() + members.iter().map(size).sum::<f64>() as u64 + TRACE_BITS, Vec::new());
    for atom in members {
        let Some(root) = polisher.polish(&atom.root, bits, budget)? else { return Ok(None) };
        roots.extend((!atom.is_real()).then(|| root.conjugate()).into_iter().chain([root]));
    }
    budget.spend(roots.len() * roots.len() * Ball::work(bits))?;
    let whole: Option<Vec<_>> =
        balls::from_roots(&roots).iter().map(|value| value.scaled(lead).only_integer()).collect();
    Ok(whole.map(|whole| univariate::primitive(&whole)))
}
