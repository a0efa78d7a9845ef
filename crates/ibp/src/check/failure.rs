//! How the check fails.

use c2z_algebra::Error;

pub(super) fn failed(cause: &str) -> Error {
    Error::CheckFailed(format!("the table failed its check: {cause}"))
}

pub(super) fn pole() -> Error {
    failed("a coefficient has a pole at the random point")
}
