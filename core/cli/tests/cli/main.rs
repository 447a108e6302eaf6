//! Runs the `jmlaw` binary on small projects in temporary folders.
#![cfg(unix)]

mod gate;
mod generated;
mod in_place;
mod layouts;
mod manual;
mod mirror;
mod other_bytes;
mod page;
mod reports;
mod saved_files;
mod suggest;
mod worked_example;
mod workspace;
