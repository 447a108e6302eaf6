//! The uses of a symbol. Only the files that can hold one are parsed, and only the members that hold a likely node
//! are attributed.

use jmlaw_syntax::{ClassKind, Language, Name, Node};
use memchr::memmem;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::{ClassId, Cursor, FileId, Flags, Mention, MethodId, Program, Site, Symbol, Unknown, Visibility};

/// A use that may be of the symbol in question, but cannot be resolved.
#[derive(Clone, Debug)]
pub struct UnknownUse {
    pub site: Site,
    pub reason: Unknown,
}

impl Program {
    /// Every node that names the symbol or uses it implicitly, in code, contracts and Javadoc, in source order. `this`
    /// and `super` are no uses of a class, and a broken Javadoc link is a use of nothing.
    pub fn uses(&self, symbol: Symbol) -> Result<Vec<Site>, UnknownUse> {
        self.uses_of_family(&[symbol])
    }

    /// The same for several methods with one name and one number of parameters.
    pub fn uses_of_family(&self, family: &[Symbol]) -> Result<Vec<Site>, UnknownUse> {
        Search::new(self, family).map_or(Ok(Vec::new()), Search::run)
    }

    /// Those of them that stay right only while the methods keep their name: a lambda is none.
    pub fn uses_by_name(&self, family: &[Symbol]) -> Result<Vec<Site>, UnknownUse> {
        let Some(mut search) = Search::new(self, family) else { return Ok(Vec::new()) };
        search.unnamed.retain(|&way| way != Unnamed::Function);
        search.run()
    }
}

struct Search<'p> {
    program: &'p Program,
    /// The first of the family.
    symbol: Symbol,
    family: FxHashSet<Symbol>,
    /// The classes that declare its fields or methods.
    owners: FxHashSet<ClassId>,
    /// Whether one of its methods takes varargs.
    takes_varargs: bool,
    name: Name,
    /// How a method can be used without its name.
    unnamed: Vec<Unnamed>,
}

#[derive(Clone, Copy, PartialEq)]
enum Unnamed {
    Construction,
    Iteration,
    Closing,
    Deconstruction,
    AnnotationValue,
    Function,
}

impl<'p> Search<'p> {
    fn new(program: &'p Program, family: &[Symbol]) -> Option<Search<'p>> {
        let symbol = *family.first()?;
        let name = match symbol {
            Symbol::Package(package) => package.rsplit('.').next().unwrap_or_default().into(),
            _ => program.name(symbol),
        };
        let methods =
            || family.iter().filter_map(|it| if let Symbol::Method(method) = it { Some(*method) } else { None });
        let mut unnamed: Vec<_> = methods().flat_map(|method| unnamed_uses(program, method)).collect();
        unnamed.dedup();
        Some(Search {
            program,
            symbol,
            family: family.iter().copied().collect(),
            owners: family.iter().filter_map(|member| member.declaring_class()).collect(),
            takes_varargs: methods().any(|method| program.method(method).flags.contains(Flags::VARARGS)),
            name,
            unnamed,
        })
    }

    fn run(self) -> Result<Vec<Site>, UnknownUse> {
        let by_file: Vec<_> = self.files().into_par_iter().map(|file| self.uses_in(file)).collect();
        Ok(by_file.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn files(&self) -> Vec<FileId> {
        let program = self.program;
        let homes = |symbol| program.site(symbol).into_iter().chain(program.twin(symbol)).map(|site| site.file);
        let mut files = match self.symbol {
            Symbol::Local(_) => homes(self.symbol).collect(),
            Symbol::TypeVariable(variable) => homes(variable.owner().0).collect(),
            Symbol::Field(_) | Symbol::Method(_) => {
                self.owners.iter().flat_map(|&owner| homes(Symbol::Class(owner))).chain(self.other_files()).collect()
            }
            _ => program.files_mentioning(&[self.name]),
        };
        files.sort_unstable();
        files.dedup();
        files
    }

    /// The files that may use a member without declaring its class.
    fn other_files(&self) -> Vec<FileId> {
        let program = self.program;
        let classes: Vec<Name> = self.owners.iter().map(|&owner| program.class(owner).name).collect();
        let words = self.unnamed.iter().flat_map(|unnamed| match unnamed {
            Unnamed::Iteration => vec!["for".into()],
            Unnamed::Closing => vec!["try".into()],
            Unnamed::Deconstruction | Unnamed::AnnotationValue => classes.clone(),
            Unnamed::Construction | Unnamed::Function => Vec::new(),
        });
        let mut files = program.files_with(Mention::AsMember, &words.chain([self.name]).collect::<Vec<_>>());
        let has =
            |file: FileId, text: &str| memmem::find(program.source(file).text.as_bytes(), text.as_bytes()).is_some();
        if self.unnamed.contains(&Unnamed::Function) {
            files.extend(program.files().into_iter().filter(|&file| has(file, "->") || has(file, "::")));
        }
        let reach = self.family.iter().map(|&it| program.visibility(it).max(program.spec_visibility(it))).max();
        if reach < Some(Visibility::Protected) {
            let packages: FxHashSet<Name> = self.owners.iter().map(|&owner| program.class(owner).package).collect();
            let link = format!("#{}", self.name);
            files.retain(|&file| {
                reach == Some(Visibility::Package) && packages.contains(&program.package(file))
                    || has(file, &link) && classes.iter().any(|class| has(file, class))
            });
        }
        files
    }

    fn uses_in(&self, file: FileId) -> Result<Vec<Site>, UnknownUse> {
        let mut uses = Vec::new();
        for at in self.candidates(self.program.unit(file)) {
            let implicit = at.implicit_uses().into_iter().map(|method| method.map(Symbol::Method));
            let targets: Vec<_> = at.binding().into_iter().chain(implicit).collect();
            if targets.iter().flatten().any(|target| self.family.contains(target)) {
                uses.push(at);
            } else if let Some(reason) = targets.into_iter().find_map(Result::err)
                && self.could_be_meant(at)
            {
                return Err(UnknownUse { site: at.site, reason });
            }
        }
        uses.sort_by_key(|at| at.name_place());
        Ok(uses.into_iter().map(|at| at.site).collect())
    }

    fn candidates(&self, unit: Cursor<'p>) -> Vec<Cursor<'p>> {
        if !self.unnamed.is_empty() {
            return unit.descendants().filter(|&at| self.is_likely(at)).collect();
        }
        let has_member = |class| self.program.lineage(class).iter().any(|ancestor| self.owners.contains(ancestor));
        let named = unit.tree.names().iter().filter(|it| it.0 == self.name).map(|it| unit.to(it.1));
        named.filter(|&at| self.is_likely(at) && (self.owners.is_empty() || at.may_look_into(has_member))).collect()
    }

    /// Whether the node's form allows it to use the symbol.
    fn is_likely(&self, at: Cursor) -> bool {
        let can = |unnamed| self.unnamed.contains(&unnamed);
        let is_resource = || {
            at.parent().is_some_and(
                |parent| matches!(parent.node(), Node::Try { resources, .. } if resources.contains(&at.site.node)),
            )
        };
        let method = match self.symbol {
            Symbol::Method(method) => Some(method),
            _ => None,
        };
        let takes = |count: usize| {
            let declared = method.map(|method| self.program.signature(method).parameters.len());
            declared.is_some_and(|declared| count == declared || self.takes_varargs && count + 1 >= declared)
        };
        match at.node() {
            _ if can(Unnamed::Closing) && is_resource() => true,
            Node::Name(name) | Node::Select { name, .. } => {
                let is_imported = || at.parent().is_some_and(|parent| matches!(parent.node(), Node::Import(_)));
                name.name == self.name && (method.is_none() || !can(Unnamed::Construction) && is_imported())
            }
            Node::Call { name, arguments, .. } => name.name == self.name && takes(arguments.len()),
            Node::ParamTag { name, .. } | Node::MemberLink { member: Some(name), .. } => name.name == self.name,
            Node::Element { name: Some(name), .. } => name.name == self.name && method.is_some(),
            Node::Element { name: None, .. } => can(Unnamed::AnnotationValue),
            Node::MethodReference { target, name, .. } => {
                can(Unnamed::Function)
                    || name.name == self.name && method.is_some()
                    || name.name == "new" && can(Unnamed::Construction) && self.is_named_by(at.to(*target))
            }
            Node::Lambda { parameters, .. } => can(Unnamed::Function) && takes(parameters.len()),
            Node::ForEach { .. } => can(Unnamed::Iteration),
            Node::RecordPattern { .. } => can(Unnamed::Deconstruction),
            _ if !can(Unnamed::Construction) => false,
            Node::New { ty: Some(ty), arguments, .. } => takes(arguments.len()) && self.is_named_by(at.to(*ty)),
            Node::New { arguments, .. } | Node::ConstructorCall { arguments, .. } => {
                takes(arguments.len()) && self.is_constructed_by(at.enclosing_class())
            }
            Node::Method(it) => it.result.is_none() && takes(0) && self.is_constructed_by(at.enclosing_class()),
            Node::Class(_) => takes(0) && self.is_constructed_by(at.declared_class()),
            _ => false,
        }
    }

    fn is_named_by(&self, ty: Cursor) -> bool {
        ty.descendants().any(|part| part.ident().is_some_and(|name| name.name == self.name))
    }

    /// Whether the constructors of the class can call the constructor in question.
    fn is_constructed_by(&self, class: Option<ClassId>) -> bool {
        let (Symbol::Method(constructor), Some(class)) = (self.symbol, class) else { return false };
        class == constructor.class || self.program.superclass(class) == Some(constructor.class)
    }

    fn could_be_meant(&self, at: Cursor) -> bool {
        let names_a_type = at.answers().is_some_and(|answers| answers.unresolved_types.contains(&at.site.node));
        at.language() != Language::Javadoc
            && match self.symbol {
                // The scope of a local variable never depends on a library, unless a class lies in between.
                Symbol::Local(variable) => at
                    .scopes()
                    .any(|scope| at.locals_from(scope.node, self.name).any(|candidate| candidate.site == variable)),
                Symbol::Field(_) | Symbol::Method(_) => !names_a_type,
                _ => true,
            }
    }
}

fn unnamed_uses(program: &Program, method: MethodId) -> Vec<Unnamed> {
    let (info, kind) = (program.method(method), program.class(method.class).kind);
    let is_nullary = program.signature(method).parameters.is_empty() && !info.flags.contains(Flags::STATIC);
    let is_functional = || {
        let interfaces = program.class_and_subclasses(method.class).into_iter();
        interfaces.filter_map(|interface| program.functional_method(interface)).any(|functional| functional == method)
    };
    let ways = [
        (Unnamed::Construction, info.flags.contains(Flags::CONSTRUCTOR)),
        (Unnamed::Iteration, is_nullary && info.name == "iterator"),
        (Unnamed::Closing, is_nullary && info.name == "close"),
        (Unnamed::Deconstruction, is_nullary && kind == ClassKind::Record),
        (Unnamed::AnnotationValue, kind == ClassKind::Annotation && info.name == "value"),
        (Unnamed::Function, kind == ClassKind::Interface && info.flags.contains(Flags::ABSTRACT) && is_functional()),
    ];
    ways.into_iter().filter(|(_, applies)| *applies).map(|(way, _)| way).collect()
}
