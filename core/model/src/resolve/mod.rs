//! Binds the names and types the expressions of bodies and contracts.
