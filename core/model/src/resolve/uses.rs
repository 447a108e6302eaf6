//! The uses of a symbol. Only the files that can hold one are parsed, and only the members that hold a likely node
//! are attributed.

use jmlaw_syntax::{ClassKind, Language, Name, Node};
use rayon::prelude::*;

use crate::{Cursor, FileId, Flags, MethodId, Program, Site, Symbol, TypeVariable, Unknown, Visibility};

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
        let search = Search::new(self, symbol);
        let by_file: Vec<_> = search.files().into_par_iter().map(|file| search.uses_in(file)).collect();
        Ok(by_file.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
    }
}

struct Search<'p> {
    program: &'p Program,
    symbol: Symbol,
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
    fn new(program: &'p Program, symbol: Symbol) -> Search<'p> {
        let name = match symbol {
            Symbol::Package(package) => package.rsplit('.').next().unwrap_or_default().into(),
            _ => program.name(symbol),
        };
        let unnamed = match symbol {
            Symbol::Method(method) => unnamed_uses(program, method),
            _ => Vec::new(),
        };
        Search { program, symbol, name, unnamed }
    }

    fn files(&self) -> Vec<FileId> {
        let program = self.program;
        let owner = match self.symbol {
            Symbol::Local(site) => {
                return std::iter::once(site).chain(program.twin(self.symbol)).map(|it| it.file).collect();
            }
            Symbol::Field(field) => field.class,
            Symbol::Method(method) | Symbol::TypeVariable(TypeVariable::OfMethod(method, _)) => method.class,
            Symbol::TypeVariable(TypeVariable::OfClass(class, _)) => class,
            _ => return program.files_mentioning(&[self.name]),
        };
        let mut words = vec![self.name];
        words.extend(self.unnamed.iter().filter_map(|unnamed| match unnamed {
            Unnamed::Iteration => Some("for".into()),
            Unnamed::Closing => Some("try".into()),
            Unnamed::Deconstruction | Unnamed::AnnotationValue => Some(program.class(owner).name),
            Unnamed::Construction | Unnamed::Function => None,
        }));
        let mut files = program.files_mentioning(&words);
        let text = |file: FileId| &program.source(file).text;
        if self.unnamed.contains(&Unnamed::Function) {
            files.extend(program.files().into_iter().filter(|&it| text(it).contains("->") || text(it).contains("::")));
        }
        let declarations = [program.site(Symbol::Class(owner)), program.twin(Symbol::Class(owner))];
        let homes: Vec<_> = declarations.into_iter().flatten().map(|site| site.file).collect();
        let link = format!("#{}", self.name);
        let reach = self.reach();
        files.retain(|&file| {
            reach >= Visibility::Protected
                || reach == Visibility::Package && program.package(file) == program.class(owner).package
                || text(file).contains(&link) && text(file).contains(program.class(owner).name.as_str())
        });
        files.extend(homes);
        files.sort_unstable();
        files.dedup();
        files
    }

    /// From how far off code or contracts can use the symbol.
    fn reach(&self) -> Visibility {
        let program = self.program;
        let declared = match self.symbol {
            Symbol::Field(field) => program.field(field).visibility,
            Symbol::Method(method) => program.method(method).visibility,
            _ => return Visibility::Private,
        };
        declared.max(program.spec_visibility(self.symbol))
    }

    fn uses_in(&self, file: FileId) -> Result<Vec<Site>, UnknownUse> {
        let mut uses = Vec::new();
        for at in self.program.unit(file).descendants().filter(|at| self.is_likely(*at)) {
            let implicit = at.implicit_uses().into_iter().map(|method| method.map(Symbol::Method));
            let targets: Vec<_> = at.binding().into_iter().chain(implicit).collect();
            if targets.contains(&Ok(self.symbol)) {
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
        let takes = |count: usize| method.is_some_and(|method| self.program.accepts_arity(method, count));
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
    fn is_constructed_by(&self, class: Option<crate::ClassId>) -> bool {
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

impl Program {
    /// Whether a call of the method can have so many arguments.
    pub(super) fn accepts_arity(&self, method: MethodId, count: usize) -> bool {
        let declared = self.signature(method).parameters.len();
        count == declared || self.method(method).flags.contains(Flags::VARARGS) && count + 1 >= declared
    }
}
