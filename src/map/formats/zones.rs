//! The zones file.
