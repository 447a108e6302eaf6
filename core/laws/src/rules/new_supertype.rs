//! The header of a supertype that is to be extracted from some classes.

use jmlaw_model::TypeVariable;

use crate::hierarchy;
use crate::prelude::*;

pub(super) struct Header {
    parameters: Vec<Parameter>,
    /// With the parameters in it by their names.
    extends: Option<Type>,
}

#[derive(Clone)]
struct Parameter {
    /// The type variable that gives it its name.
    model: TypeVariable,
    /// What the bounds of the classes' variables have in common. Without them it has those of `model`, in the superclass.
    bounds: Option<Vec<Type>>,
    /// What each class passes for it.
    arguments: Vec<Type>,
}

fn own_variables(program: &Program, class: ClassId) -> Vec<TypeVariable> {
    (0..program.class(class).type_parameters.len() as u16).map(|index| TypeVariable::OfClass(class, index)).collect()
}

/// With those of the classes around it, the outermost first.
fn variables_in_scope(program: &Program, class: ClassId) -> Vec<TypeVariable> {
    let owners: Vec<ClassId> = hierarchy::variable_owners(program, class).collect();
    owners.into_iter().rev().flat_map(|owner| own_variables(program, owner)).collect()
}

/// The types directly inside a type.
fn inner_types(ty: &Type) -> Vec<Type> {
    match ty {
        Type::Array(element) | Type::Wildcard { bound: Some(element), .. } => vec![Type::clone(element)],
        _ => ty.arguments().to_vec(),
    }
}

fn with_inner_types(ty: &Type, inner: Vec<Type>) -> Type {
    match (ty, &inner[..]) {
        (Type::Array(_), [element]) => Type::Array(element.clone().into()),
        (&Type::Wildcard { is_super, .. }, [bound]) => Type::Wildcard { bound: Some(bound.clone().into()), is_super },
        _ => ty.class().map_or_else(|| ty.clone(), |class| Type::generic(class, inner)),
    }
}

impl Header {
    /// The header with the type parameters that the classes' superclass needs, then one with all that they share.
    pub fn choices(program: &Program, classes: &[ClassId]) -> Result<Vec<Header>, Failure> {
        let supertypes: Vec<Type> = classes.iter().filter_map(|&class| program.supertypes(class).superclass).collect();
        let Some(superclass) = supertypes.first().and_then(Type::class) else { return Ok(Vec::new()) };
        if let Some(odd) = supertypes.iter().position(|ty| ty.arguments().len() != supertypes[0].arguments().len()) {
            return Err(Failure::about(
                program,
                Symbol::Class(classes[odd]),
                "only some of the classes give their superclass type arguments",
            ));
        }
        let mut needed = Header { parameters: Vec::new(), extends: None };
        let arguments =
            own_variables(program, superclass).into_iter().take(supertypes[0].arguments().len()).enumerate().map(
                |(index, variable)| {
                    needed.generalise(
                        program,
                        supertypes.iter().map(|ty| ty.arguments()[index].clone()).collect(),
                        Some(variable),
                    )
                },
            );
        let extends =
            Some(Type::generic(superclass, arguments.flatten().collect())).filter(|_| superclass != ClassId::object());
        let mut all = Header { parameters: needed.parameters.clone(), extends: extends.clone() };
        all.add_own_parameters(program, classes);
        let is_wider = all.parameters.len() > needed.parameters.len();
        Ok([Header { extends, ..needed }].into_iter().chain(is_wider.then_some(all)).collect())
    }

    /// For an interface: those of the type variables in scope that the methods name, and those that their bounds do.
    pub fn for_methods(program: &Program, class: ClassId, methods: &[MethodId]) -> Header {
        let nodes = methods.iter().filter_map(|&method| program.method(method).site).map(|site| program.at(site));
        let headers = nodes.flat_map(|node| node.children().filter(|part| !matches!(part.node(), Node::Block(_))));
        let named: Vec<Symbol> = headers.flat_map(Cursor::descendants).filter_map(Cursor::symbol).collect();
        let is_in_result = |variable| {
            methods.iter().any(|&it| program.signature(it).result.any(&mut |part| *part == Type::Variable(variable)))
        };
        let mut header = Header { parameters: Vec::new(), extends: None };
        for variable in variables_in_scope(program, class)
            .into_iter()
            .filter(|&variable| named.contains(&Symbol::TypeVariable(variable)) || is_in_result(variable))
        {
            header.generalise(program, vec![Type::Variable(variable)], None);
        }
        header
    }

    /// The classes' variables correspond by position or, where their numbers differ, by name.
    fn add_own_parameters(&mut self, program: &Program, classes: &[ClassId]) {
        let lists: Vec<Vec<TypeVariable>> = classes.iter().map(|&class| variables_in_scope(program, class)).collect();
        let name = |variable| program.name(Symbol::TypeVariable(variable));
        for (index, &variable) in lists[0].iter().enumerate() {
            let counterpart = |list: &Vec<TypeVariable>| match list.len() == lists[0].len() {
                true => Some(Type::Variable(list[index])),
                false => list.iter().rfind(|&&it| name(it) == name(variable)).map(|&it| Type::Variable(it)),
            };
            if let Some(column) = lists.iter().map(counterpart).collect() {
                self.generalise(program, column, None);
            }
        }
    }

    /// One type that stands for each class's, with a parameter where they differ. `fallback` is a variable that all
    /// fit. Where there is no such type, the header stays as it is.
    fn generalise(&mut self, program: &Program, types: Vec<Type>, fallback: Option<TypeVariable>) -> Option<Type> {
        let first = types.first()?;
        if types.iter().all(|ty| ty == first) && !first.any(&mut |part| matches!(part, Type::Variable(_))) {
            return Some(first.clone());
        }
        // A parameter that stands for another variable of the superclass may lack this one's bounds.
        let is_unbounded = fallback.is_none_or(|it| program.bounds(it) == [Type::object()]);
        let fits = |it: &Parameter| it.arguments == types && (is_unbounded || it.bounds.is_some());
        if let Some(known) = self.parameters.iter().position(fits) {
            return Some(self.spelt(program, known));
        }
        let count = self.parameters.len();
        self.common_form(program, &types).or_else(|| self.common_variable(program, &types)).or_else(|| {
            self.parameters.truncate(count);
            self.parameters.push(Parameter { model: fallback?, bounds: None, arguments: types });
            Some(self.spelt(program, count))
        })
    }

    /// `List<T>` for `List<A>` and `List<B>`.
    fn common_form(&mut self, program: &Program, types: &[Type]) -> Option<Type> {
        let (first, inner) = (types.first()?, inner_types(types.first()?));
        let is_alike =
            |ty: &Type| inner_types(ty).len() == inner.len() && with_inner_types(ty, inner.clone()) == *first;
        if inner.is_empty() || !types.iter().all(is_alike) {
            return None;
        }
        Some(with_inner_types(first, self.columns(program, types.iter().map(inner_types).collect())?))
    }

    /// A parameter for type variables with like bounds. The variables that those name become parameters too.
    fn common_variable(&mut self, program: &Program, types: &[Type]) -> Option<Type> {
        let variable = |ty: &Type| if let Type::Variable(it) = ty { Some(*it) } else { None };
        let variables: Vec<TypeVariable> = types.iter().map(variable).collect::<Option<_>>()?;
        let index = self.parameters.len();
        self.parameters.push(Parameter { model: variables[0], bounds: Some(Vec::new()), arguments: types.to_vec() });
        let bounds = self.columns(program, variables.into_iter().map(|it| program.bounds(it)).collect())?;
        self.parameters[index].bounds = Some(bounds);
        Some(self.spelt(program, index))
    }

    /// Generalises the classes' lists of types, position by position.
    fn columns(&mut self, program: &Program, lists: Vec<Vec<Type>>) -> Option<Vec<Type>> {
        let length = Some(lists.first()?.len()).filter(|&length| lists.iter().all(|list| list.len() == length))?;
        (0..length)
            .map(|index| self.generalise(program, lists.iter().map(|it| it[index].clone()).collect(), None))
            .collect()
    }

    fn spelt(&self, program: &Program, index: usize) -> Type {
        let name = |parameter: &Parameter| program.name(Symbol::TypeVariable(parameter.model));
        let own = name(&self.parameters[index]);
        let is_taken = self.parameters[..index].iter().any(|earlier| name(earlier) == own);
        Type::Jml(if is_taken { format!("{own}{}", index + 1).into() } else { own })
    }

    /// The `introduce-class` step, as visible as the classes need it.
    pub fn introduce(&self, program: &Program, name: &str, classes: &[ClassId]) -> Step {
        let package = name.rsplit_once('.').map_or("", |(package, _)| package);
        let is_hidden = |&class: &ClassId| {
            let mut around = program.class_and_outer_classes(class);
            program.class(class).package == package
                && around.any(|it| program.class(it).visibility < Visibility::Protected)
        };
        let mut step =
            Step::new("introduce-class").with("class", name).with("beside", select::spelling(program, classes[0]));
        if classes.iter().all(is_hidden) {
            step = step.with("visibility", "package");
        }
        let superclass =
            self.extends.as_ref().and_then(Type::class).map_or(Vec::new(), |class| own_variables(program, class));
        let renaming: Vec<(TypeVariable, Type)> =
            superclass.into_iter().zip(self.extends.iter().flat_map(|ty| ty.arguments().to_vec())).collect();
        let declare = |(index, parameter): (usize, &Parameter)| {
            let bounds = parameter.bounds.clone().unwrap_or_else(|| program.bounds(parameter.model));
            let bounds = bounds.into_iter().filter(|bound| *bound != Type::object());
            // A variable that is not passed on is out of scope there.
            let in_scope = |bound: Type| match bound.substitute(&renaming) {
                renamed if renamed.any(&mut |part| matches!(part, Type::Variable(_))) => program.erasure(&bound),
                renamed => renamed,
            };
            let bounds: Vec<String> = bounds.map(|bound| select::type_text(program, &in_scope(bound))).collect();
            let name = program.show_type(&self.spelt(program, index));
            if bounds.is_empty() { name } else { format!("{name} extends {}", bounds.join(" & ")) }
        };
        if !self.parameters.is_empty() {
            step = step.with(
                "type-parameters",
                self.parameters.iter().enumerate().map(declare).collect::<Vec<_>>().join(", "),
            );
        }
        self.extends.iter().fold(step, |step, ty| step.with("extends", select::type_text(program, ty)))
    }

    /// As the class at this position extends or implements it.
    pub fn as_supertype(&self, program: &Program, name: &str, class: usize) -> String {
        let arguments: Vec<String> =
            self.parameters.iter().map(|it| select::type_text(program, &it.arguments[class])).collect();
        if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
    }
}
