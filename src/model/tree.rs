//! A CSG tree, kept in postfix order so that no depth can overflow the stack.

use super::primitive::Primitive;
use crate::math::{Bounds, Vec3};

/// How two models are combined. Each operation is regularised: it leaves nothing without thickness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// What is in either.
    Union,
    /// What is in both.
    Intersection,
    /// What is in the first and not in the second.
    Difference,
}

#[derive(Clone)]
pub struct CsgTree {
    pub leaves: Vec<Primitive>,
    /// `None` takes the next leaf.
    pub steps: Vec<Option<Operation>>,
}

impl CsgTree {
    fn fold<T>(&self, of_leaf: impl Fn(usize) -> T, join: impl Fn(Operation, T, T) -> T) -> T {
        let (mut stack, mut leaves) = (Vec::new(), 0..);
        for step in &self.steps {
            let value = match *step {
                None => of_leaf(leaves.next().expect("the range has no end")),
                Some(operation) => {
                    let (second, first) = stack.pop().zip(stack.pop()).expect("an operation follows its operands");
                    join(operation, first, second)
                }
            };
            stack.push(value);
        }
        stack.pop().expect("a tree has a leaf")
    }

    /// Whether a place is in the result, from the leaves that it is in.
    pub fn holds(&self, is_in: impl Fn(usize) -> bool) -> bool {
        self.fold(is_in, |operation, first, second| match operation {
            Operation::Union => first || second,
            Operation::Intersection => first && second,
            Operation::Difference => first && !second,
        })
    }

    pub fn contains(&self, point: &Vec3) -> bool {
        self.holds(|leaf| self.leaves[leaf].contains(point))
    }

    /// A box round the result.
    pub fn bounds(&self) -> Bounds {
        self.fold(
            |leaf| self.leaves[leaf].bounds,
            |operation, first, second| match operation {
                Operation::Union => first.union(&second),
                Operation::Intersection if first.diagonal() > second.diagonal() => second,
                _ => first,
            },
        )
    }

    /// Whether the result is made of sheets. Its solids are then only tools.
    pub fn is_sheet(&self) -> bool {
        self.leaves.iter().any(Primitive::is_sheet)
    }

    /// Lengths below this are none.
    pub fn tolerance(&self) -> f64 {
        let bounds = self.bounds();
        1e-7 * bounds.diagonal() + 1e-12 * bounds.centre().amax()
    }
}
