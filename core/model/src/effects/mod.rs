//! What running a piece of code may read, write and throw.
