//! Chooses values for inference variables, in javac's order (JLS 18.4).

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Capture, Solver, Type};

impl Solver<'_> {
    /// Binds all variables in the type, and those that they depend on. They are bound even if the answer is no.
    pub fn solve(&mut self, ty: &Type) -> bool {
        let mut is_consistent = true;
        while let Some(&variable) = self.open_variables(ty).first() {
            let group = self.independent_group(variable);
            is_consistent &= self.solve_group(&group);
        }
        is_consistent
    }

    pub fn solve_all(&mut self) -> bool {
        let mut variables: Vec<_> = self.variables.keys().copied().collect();
        variables.sort_unstable();
        variables.into_iter().fold(true, |is_consistent, it| self.solve(&Type::Inference(it)) & is_consistent)
    }

    /// The open variables in the bounds of a variable.
    fn dependencies(&self, variable: u32) -> Vec<u32> {
        let mut found = Vec::new();
        for bound in self.variables.get(&variable).iter().flat_map(|it| it.lower.iter().chain(&it.upper)) {
            self.collect_open_variables(bound, &mut found);
        }
        found
    }

    /// The variables, and all that must be bound with or before them.
    pub fn with_dependencies(&self, mut open: Vec<u32>) -> FxHashSet<u32> {
        let mut found = FxHashSet::default();
        while let Some(variable) = open.pop() {
            if found.insert(variable) {
                open.extend(self.dependencies(variable));
            }
        }
        found
    }

    /// Variables that `start` depends on, and that depend on none but each other: the first strongly connected
    /// component that a search from `start` completes.
    fn independent_group(&self, start: u32) -> Vec<u32> {
        let mut visited = vec![start];
        let mut positions = FxHashMap::from_iter([(start, 0)]);
        let mut path = vec![(0, self.dependencies(start))];
        let mut earliest = vec![0];
        while let Some((position, unvisited)) = path.last_mut() {
            let position = *position;
            match unvisited.pop().map(|next| (next, positions.get(&next).copied())) {
                Some((_, Some(seen))) => earliest[position] = earliest[position].min(seen),
                Some((next, None)) => {
                    positions.insert(next, visited.len());
                    earliest.push(visited.len());
                    path.push((visited.len(), self.dependencies(next)));
                    visited.push(next);
                }
                None if earliest[position] == position => return visited.split_off(position),
                None => {
                    path.pop();
                    if let Some((parent, _)) = path.last() {
                        earliest[*parent] = earliest[*parent].min(earliest[position]);
                    }
                }
            }
        }
        visited
    }

    /// Binds at least one variable of the group.
    fn solve_group(&mut self, group: &[u32]) -> bool {
        let mut values: Vec<_> = group.iter().filter_map(|&it| Some((it, self.value_from_below(it)?))).collect();
        let has_lower_bounds = !values.is_empty();
        if !has_lower_bounds {
            values = group.iter().filter_map(|&it| Some((it, self.value_from_above(it)?))).collect();
        }
        let bind_all = |solver: &mut Self| {
            values.iter().fold(true, |is_consistent, (variable, value)| {
                let is_bound = solver.bounds_of(*variable).value.is_some();
                (is_bound || solver.instantiate(*variable, value)) & is_consistent
            })
        };
        if has_lower_bounds {
            return bind_all(self);
        }
        let is_recursive = group.iter().any(|&variable| !self.dependencies(variable).is_empty());
        if !is_recursive {
            return bind_all(self);
        }
        if values.is_empty() || !self.attempt(bind_all) {
            group.iter().for_each(|&variable| self.bind_to_fresh_type(variable));
        }
        true
    }

    /// The bounds without open variables.
    pub fn proper_bounds(&self, variable: u32, from_below: bool) -> Vec<Type> {
        let Some(bounds) = self.variables.get(&variable) else { return Vec::new() };
        let side = if from_below { &bounds.lower } else { &bounds.upper };
        side.iter().map(|bound| self.current(bound)).filter(|bound| !bound.has_inference_variables()).collect()
    }

    fn value_from_below(&self, variable: u32) -> Option<Type> {
        let lower = self.proper_bounds(variable, true);
        (!lower.is_empty()).then(|| self.program.least_upper_bound(&lower))
    }

    fn value_from_above(&self, variable: u32) -> Option<Type> {
        let upper = self.proper_bounds(variable, false);
        let bounds = self.variables.get(&variable);
        if bounds.is_some_and(|bounds| bounds.is_thrown) {
            let unchecked = Type::named("java/lang/RuntimeException");
            if upper.iter().all(|bound| self.program.is_subtype(&unchecked, bound) == Ok(true)) {
                return Some(unchecked);
            }
        }
        let is_variable = |bound: &Type| matches!(self.shallow(bound), Type::Inference(_));
        let is_free = bounds.is_none_or(|bounds| bounds.upper.iter().all(is_variable));
        (is_free || !upper.is_empty()).then(|| self.program.greatest_lower_bound(&upper))
    }

    /// For a variable like `T extends Comparable<T>` that nothing else bounds.
    fn bind_to_fresh_type(&mut self, variable: u32) {
        let upper = self.bounds_of(variable).upper.clone();
        let mut loosen = |part: &Type| matches!(part, Type::Inference(_)).then_some(Type::ANY);
        let bounds = upper.iter().map(|bound| self.current(bound).replace(&mut loosen));
        let bounds: Vec<_> = bounds.filter(|bound| !bound.is_wildcard()).collect();
        let fresh = Capture::below(self.program.greatest_lower_bound(&bounds));
        self.bounds_of(variable).value.get_or_insert(fresh);
    }
}
