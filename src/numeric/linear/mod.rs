//! Dense linear algebra on nalgebra's matrices and products.
//!
//! | File | Job | Why not nalgebra's routine |
//! |---|---|---|
//! | `householder`, `cholesky` | Factorizations with thousands of columns | It is unblocked, and cannot be interrupted |
//! | `singular` | The few least singular values | Its SVD finds them all, anew for each leading block |
//! | `bounded` | Least squares in a box | It has none |
//!
//! Small systems go to nalgebra's QR, through `least_squares`.

pub(super) mod bounded;
pub(super) mod cholesky;
pub(super) mod householder;
pub(super) mod least_squares;
pub(super) mod singular;
