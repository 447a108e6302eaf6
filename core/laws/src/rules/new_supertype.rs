//! The header of a supertype that is to be extracted from some classes.

use jmlaw_model::TypeVariable;

use crate::prelude::*;

pub(super) struct Header {
    parameters: Vec<Parameter>,
    /// With the parameters in it by their names.
    extends: Option<Type>,
}

#[derive(Clone)]
struct Parameter {
    /// The type variable that gives it its name and its bounds.
    model: TypeVariable,
    /// What each class passes for it.
    arguments: Vec<Type>,
}

fn own_variables(program: &Program, class: ClassId) -> Vec<TypeVariable> {
    (0..program.class(class).type_parameters.len() as u16).map(|index| TypeVariable::OfClass(class, index)).collect()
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

    /// For an interface: those of the class's type parameters that the methods name, and those that their bounds do.
    pub fn for_methods(program: &Program, class: ClassId, methods: &[MethodId]) -> Header {
        let nodes = methods.iter().filter_map(|&method| program.method(method).site).map(|site| program.at(site));
        let headers = nodes.flat_map(|node| node.children().filter(|part| !matches!(part.node(), Node::Block(_))));
        let named: Vec<Symbol> = headers.flat_map(Cursor::descendants).filter_map(Cursor::symbol).collect();
        let is_in_result = |variable| {
            methods.iter().any(|&it| program.signature(it).result.any(&mut |part| *part == Type::Variable(variable)))
        };
        let mut header = Header { parameters: Vec::new(), extends: None };
        for variable in own_variables(program, class)
            .into_iter()
            .filter(|&variable| named.contains(&Symbol::TypeVariable(variable)) || is_in_result(variable))
        {
            header.generalise(program, vec![Type::Variable(variable)], None);
        }
        header
    }

    fn add_own_parameters(&mut self, program: &Program, classes: &[ClassId]) {
        let lists: Vec<Vec<TypeVariable>> = classes.iter().map(|&class| own_variables(program, class)).collect();
        for index in (0..lists[0].len()).filter(|_| lists.iter().all(|list| list.len() == lists[0].len())) {
            self.generalise(program, lists.iter().map(|list| Type::Variable(list[index])).collect(), None);
        }
    }

    /// One type that stands for each class's, with a parameter where they differ. `fallback` is a variable that all
    /// fit.
    fn generalise(&mut self, program: &Program, types: Vec<Type>, fallback: Option<TypeVariable>) -> Option<Type> {
        let first = types.first()?;
        if types.iter().all(|ty| ty == first) && !first.any(&mut |part| matches!(part, Type::Variable(_))) {
            return Some(first.clone());
        }
        if let Some(class) = first.class().filter(|_| {
            types.iter().all(|ty| ty.class() == first.class() && ty.arguments().len() == first.arguments().len())
        }) {
            let mut trial = Header { parameters: self.parameters.clone(), extends: None };
            let column = |index| {
                trial.generalise(program, types.iter().map(|ty| Type::clone(&ty.arguments()[index])).collect(), None)
            };
            if let Some(arguments) = (0..first.arguments().len()).map(column).collect::<Option<_>>() {
                self.parameters = trial.parameters;
                return Some(Type::generic(class, arguments));
            }
        }
        let known = self.parameters.iter().position(|parameter| parameter.arguments == types);
        let bounds = |ty: &Type| {
            if let Type::Variable(it) = ty {
                Some(program.bounds(*it).iter().map(|it| program.erasure(it)).collect::<Vec<_>>())
            } else {
                None
            }
        };
        let own = if let Type::Variable(variable) = first { Some(*variable) } else { None };
        let model = own.filter(|_| types.iter().all(|ty| bounds(ty) == bounds(first))).or(fallback)?;
        let index = known.unwrap_or(self.parameters.len());
        if known.is_none() {
            self.parameters.push(Parameter { model, arguments: types });
            // A bound may name other variables of its class, which then are parameters too.
            let mut named = Vec::new();
            for bound in program.bounds(model) {
                bound.any(&mut |part| {
                    named.push(part.clone());
                    false
                });
            }
            for other in named.into_iter().filter(|part| matches!(part, Type::Variable(_))) {
                let Type::Variable(TypeVariable::OfClass(_, position)) = other else { continue };
                let passed = self.parameters[index].arguments.iter().map(|argument| match argument {
                    Type::Variable(TypeVariable::OfClass(class, _)) if own == Some(model) => {
                        Some(Type::Variable(TypeVariable::OfClass(*class, position)))
                    }
                    _ => None,
                });
                passed.collect::<Option<_>>().and_then(|column| self.generalise(program, column, None));
            }
        }
        Some(self.spelt(program, index))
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
        let mut renaming: Vec<(TypeVariable, Type)> =
            self.parameters.iter().enumerate().map(|(index, it)| (it.model, self.spelt(program, index))).collect();
        let superclass =
            self.extends.as_ref().and_then(Type::class).map_or(Vec::new(), |class| own_variables(program, class));
        renaming.extend(superclass.into_iter().zip(self.extends.iter().flat_map(|ty| ty.arguments().to_vec())));
        let declare = |(index, parameter): (usize, &Parameter)| {
            let bounds = program.bounds(parameter.model).into_iter().filter(|bound| *bound != Type::object());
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
