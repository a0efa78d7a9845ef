//! Integration-by-parts reduction.
