//! The enclosing objects that an inner class hands to its superclass (JLS 8.8.7.1).

use jmlaw_syntax::Node;

use crate::{ClassId, Cursor, Program};

impl Program {
    /// Where one class extends the other, whether an object has the same enclosing objects as both. It need not:
    /// `outer.super()` and `outer.new B() { }` give its two parts one each.
    pub fn shares_enclosing_objects(&self, one: ClassId, other: ClassId) -> bool {
        let (below, above) = if self.is_subclass(one, other) { (one, other) } else { (other, one) };
        let chain = std::iter::successors(Some(below), |&class| self.superclass(class));
        !self.is_subclass(below, above)
            || chain.take_while(|&class| class != above).all(|class| self.hands_on_enclosing_object(class))
    }

    fn hands_on_enclosing_object(&self, class: ClassId) -> bool {
        let (Some(site), Some(superclass)) = (self.class(class).site, self.superclass(class)) else { return false };
        let (node, wanted) = (self.at(site), self.class(superclass).outer);
        let mut calls = node.children().filter_map(Cursor::explicit_constructor_call).chain(node.parent());
        let names_one = calls.any(|call| {
            matches!(call.node(), Node::ConstructorCall { outer: Some(_), .. } | Node::New { outer: Some(_), .. })
        });
        let mut around = self.class_and_outer_classes(class).skip(1);
        !names_one && around.find(|&outer| wanted.is_some_and(|it| self.is_subclass(outer, it))) == wanted
    }
}
