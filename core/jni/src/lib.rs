//! The native library behind the build plugins.
