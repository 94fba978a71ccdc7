//! Zones: weights, directions and keepouts.
