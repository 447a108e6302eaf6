//! Names in the build's other files: resources, and sources in other JVM languages.

use super::{Evidence, Reliance, find_word, own_class, property_name};
use crate::{ClassId, Flags, ForeignFile, Program, Symbol, Visibility};

const LANGUAGES: &[(&str, &str)] =
    &[("kt", "Kotlin"), ("kts", "Kotlin"), ("groovy", "Groovy"), ("scala", "Scala"), ("clj", "Clojure")];

impl Program {
    /// Whether a Kotlin, Groovy, Scala or Clojure source spells the symbol's name. jmlaw does not resolve those.
    pub fn named_in_other_language(&self, symbol: Symbol) -> Option<Reliance> {
        own_class(symbol)?;
        let is_private = self.visibility(symbol) == Visibility::Private;
        let words = self.spellings(symbol);
        self.world().foreign_files.iter().enumerate().find_map(|(index, file)| {
            // Groovy ignores `private`.
            let language = language_of(file).filter(|&language| !is_private || language == "Groovy")?;
            let offset = words.iter().find_map(|word| find_word(&file.text, word))?;
            Some(reliance(index, &file.text, offset, format!("a {language} source may use `{}`", self.show(symbol))))
        })
    }

    /// A resource names a class in full, and a member together with a class that has it.
    pub(super) fn named_in_resource(&self, symbol: Symbol) -> Option<Reliance> {
        let class = own_class(symbol)?;
        let words = self.spellings(symbol);
        let mut resources =
            self.world().foreign_files.iter().enumerate().filter(|(_, file)| language_of(file).is_none());
        resources.find_map(|(index, file)| {
            let offset = match symbol {
                Symbol::Field(_) | Symbol::Method(_) if !self.flags(symbol).contains(Flags::CONSTRUCTOR) => {
                    let offset = words.iter().find_map(|word| find_word(&file.text, word))?;
                    self.class_and_subclasses(class).into_iter().find_map(|heir| self.find_class_name(file, heir))?;
                    offset
                }
                _ => self.find_class_name(file, class)?,
            };
            Some(reliance(index, &file.text, offset, format!("a resource names `{}`", self.show(symbol))))
        })
    }

    /// A file in `META-INF/services` names a class by its own name too.
    fn find_class_name(&self, file: &ForeignFile, class: ClassId) -> Option<usize> {
        let names = [self.qualified_name(class)?, class.0.replace('/', "."), class.0.to_string()];
        let is_file_name = file.path.file_name().is_some_and(|it| *it == *names[1]);
        names.iter().find_map(|name| find_word(&file.text, name)).or(is_file_name.then_some(0))
    }

    /// The symbol's name, and a getter's or setter's property.
    fn spellings(&self, symbol: Symbol) -> Vec<String> {
        let name = self.name(symbol).to_string();
        let property = property_name(&name).filter(|_| matches!(symbol, Symbol::Method(_)));
        [name].into_iter().chain(property).filter(|word| !word.is_empty()).collect()
    }
}

fn language_of(file: &ForeignFile) -> Option<&'static str> {
    let extension = file.path.extension()?;
    LANGUAGES.iter().find(|(known, _)| extension == *known).map(|&(_, language)| language)
}

fn reliance(file: usize, text: &str, offset: usize, phrase: String) -> Reliance {
    let length =
        text[offset..].find(|c: char| !c.is_alphanumeric() && !"_.$".contains(c)).unwrap_or(text.len() - offset);
    Reliance { evidence: Evidence::Foreign { file, span: (offset..offset + length).into() }, phrase }
}
