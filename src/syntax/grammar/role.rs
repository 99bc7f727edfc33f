//! What the words of a label or a column header say about the values: roots, factors, coefficients.

use crate::syntax::text::{is_among, is_among_in_any_case, is_digit, letter_runs};

/// What a label or the head of a column says about its values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// About the computation: an error, a count, a time.
    Aside,
    Multiplicities,
    Imaginary,
    Real,
    Roots,
    /// Factors, one to a line.
    Factors,
    /// One factor.
    Factor,
    Coefficients,
    Polynomial,
    Unknown,
}

/// The first role that has one of the words wins: `real part of root` is `Real`.
const ROLES: [(Role, &str); 9] = [
    (
        Role::Aside,
        "error err errors residual residuals resid tolerance tol iterations iteration iter steps time elapsed degree deg precision digits norm cond condition abs modulus magnitude arg argument angle phase status date author version discriminant",
    ),
    (Role::Multiplicities, "multiplicity multiplicities mult mults"),
    (Role::Imaginary, "im imag imaginary img imagpart imaginarypart"),
    (Role::Real, "re real realpart"),
    (
        Role::Roots,
        "roots root rts zeros zero solutions solution sol sols soln eigenvalues eigenvalue eigvals eigs eig",
    ),
    (Role::Factors, "factors"),
    (Role::Factor, "factor"),
    (Role::Coefficients, "coefficients coefficient coeffs coeff coefs coef"),
    (Role::Polynomial, "poly polynomial"),
];

/// Words before `of` that do not change the role: `list of roots` is roots.
const CONTAINERS: &str = "list set array vector table part parts value values approximation approximations";

impl Role {
    pub(crate) fn is_factor(self) -> bool {
        matches!(self, Self::Factor | Self::Factors)
    }

    /// Whether the values complete others that were given before them.
    pub(crate) fn is_attached(self) -> bool {
        matches!(self, Self::Imaginary | Self::Multiplicities)
    }

    pub(crate) fn of(text: &str) -> Self {
        let stem = letter_runs(text).find(|word| !word.is_empty()).unwrap_or_default();
        match stem {
            "p" | "P" if !text.contains(is_digit) => return Self::Polynomial,
            "g" | "gbar" | "ghat" | "gtilde" => return Self::Factor,
            _ if text.len() < 3 && !["re", "im"].iter().any(|part| part.eq_ignore_ascii_case(text)) => {
                return Self::Unknown;
            }
            _ => {}
        }
        let has = |wanted: &str| letter_runs(text).any(|word| is_among_in_any_case(wanted, word));
        // `sum of roots` and `not a root` mention roots, and label something else.
        let subject = text
            .split_once(" of ")
            .map(|(subject, _)| subject.rsplit(' ').next().unwrap_or_default().to_lowercase());
        if has("not") && text.contains(' ')
            || subject
                .is_some_and(|subject| Self::of(&subject) == Self::Unknown && !is_among(CONTAINERS, &subject))
                && has("roots zeros solutions factors")
        {
            return Self::Aside;
        }
        match ROLES.iter().find(|(_, words)| has(words)).map_or(Self::Unknown, |role| role.0) {
            // `real roots`, `imaginary roots` and `polynomial of degree 3` name the values themselves.
            Self::Real | Self::Imaginary
                if text.contains(' ') && has("roots zeros solutions") && !has("part parts") =>
            {
                Self::Roots
            }
            Self::Aside if has("degree deg") && has("poly polynomial") => Self::Polynomial,
            role => role,
        }
    }
}
