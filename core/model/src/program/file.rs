//! One file, and what follows from its text alone. Versions of a program share it until it is edited.

use std::sync::{Arc, OnceLock};

use jmlaw_syntax::{FileKind, Name, SyntaxError, Tree, TypeHeaders};

use super::Source;
use super::words::SearchableText;
use crate::declarations::Outline;
use crate::resolve::Locals;

pub(crate) struct File {
    pub source: Source,
    pub package: Name,
    /// Valid while no other file takes the name of one of its classes.
    pub outline: OnceLock<Arc<Outline>>,
    pub locals: OnceLock<Locals>,
    pub(super) search: SearchableText,
    top_level_types: OnceLock<Vec<Name>>,
    public_type: OnceLock<Option<Name>>,
    headers: OnceLock<Option<TypeHeaders>>,
    parsed: OnceLock<(Tree, Option<SyntaxError>)>,
}

impl File {
    pub(super) fn new(source: Source) -> File {
        File {
            package: jmlaw_syntax::scan_package(&source.text),
            source,
            outline: OnceLock::new(),
            locals: OnceLock::new(),
            search: SearchableText::default(),
            top_level_types: OnceLock::new(),
            public_type: OnceLock::new(),
            headers: OnceLock::new(),
            parsed: OnceLock::new(),
        }
    }

    pub(crate) fn top_level_types(&self) -> &[Name] {
        self.top_level_types.get_or_init(|| jmlaw_syntax::scan_top_level_types(&self.source.text))
    }

    pub(crate) fn public_type(&self) -> Option<Name> {
        *self.public_type.get_or_init(|| jmlaw_syntax::scan_public_type(&self.source.text))
    }

    /// Absent if the text is too broken to tell.
    pub(crate) fn headers(&self) -> Option<&TypeHeaders> {
        self.headers.get_or_init(|| jmlaw_syntax::scan_type_headers(&self.source.text)).as_ref()
    }

    pub(super) fn tree(&self) -> &Tree {
        let parse = || match jmlaw_syntax::parse(&self.source.text, self.source.kind()) {
            Ok(tree) => (tree, None),
            Err(error) => (jmlaw_syntax::parse("", FileKind::Java).expect("an empty file parses"), Some(error)),
        };
        &self.parsed.get_or_init(parse).0
    }

    pub(crate) fn is_parsed(&self) -> bool {
        self.parsed.get().is_some()
    }

    /// Absent while the file has not been parsed.
    pub(crate) fn known_syntax_error(&self) -> Option<&SyntaxError> {
        self.parsed.get()?.1.as_ref()
    }
}
