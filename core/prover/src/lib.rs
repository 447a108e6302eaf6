//! Decides the provisos that are logic.
