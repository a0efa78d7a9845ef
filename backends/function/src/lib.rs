//! Rational functions in parameters for c2z, with their interpolation.
