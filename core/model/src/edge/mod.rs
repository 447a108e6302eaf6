//! The edge of the world: what code that jmlaw cannot see may rely on.
