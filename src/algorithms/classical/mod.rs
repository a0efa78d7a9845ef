//! Pair-by-pair algorithms.
