//! Operations on slices of doubles. Unlike nalgebra's, they inline into kernels that are compiled for AVX2.

/// The inner product, in eight partial sums that the compiler keeps in vector registers.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The 2-norm.
#[inline(always)]
pub(crate) fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

#[inline(always)]
pub(crate) fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= factor * source);
}

/// One step of Gram-Schmidt: removes from `vector` its component along `unit`, and returns that component.
#[inline(always)]
pub(crate) fn project_out(vector: &mut [f64], unit: &[f64]) -> f64 {
    let component = dot(vector, unit);
    subtract_multiple(vector, component, unit);
    component
}
