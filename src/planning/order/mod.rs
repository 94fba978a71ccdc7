//! The best order of stops: the travelling salesman's path, with a fixed first and last stop.
//!
//! A few stops are ordered optimally by Held and Karp's dynamic programme. More get iterated local
//! search. Costs may be asymmetric, as among one-way zones. `via` applies this to a query.

mod held_karp;
mod local_search;
mod tour;
mod via;

pub(super) use via::Reordered;
