//! Binds the names and types the expressions of bodies and contracts.

/// What has been worked out about one file.
#[derive(Default)]
pub(crate) struct FileAnswers {}
