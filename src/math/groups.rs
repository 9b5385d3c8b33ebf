//! Short lists by a number, such as the elements at each node, in one array.

pub struct Groups<T> {
    /// Where each group begins in `items`, and last where they end.
    pub starts: Vec<usize>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// `entries` gives each item with its group, and is called twice. Within a group, the last comes first.
    pub fn new<I: Iterator<Item = (usize, T)>>(count: usize, entries: impl Fn() -> I) -> Self {
        let mut starts = vec![0; count + 1];
        entries().for_each(|(group, _)| starts[group] += 1);
        (1..=count).for_each(|group| starts[group] += starts[group - 1]);
        let mut items = vec![T::default(); starts[count]];
        entries().for_each(|(group, item)| {
            starts[group] -= 1;
            items[starts[group]] = item;
        });
        Self { starts, items }
    }

    #[inline]
    pub fn at(&self, group: usize) -> &[T] {
        &self.items[self.starts[group]..self.starts[group + 1]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_group_has_its_items_from_the_last_to_the_first() {
        let groups = Groups::new(4, || [(2, 'a'), (0, 'b'), (2, 'c')].into_iter());
        assert_eq!([0, 1, 2, 3].map(|group| groups.at(group)), [&['b'][..], &[], &['c', 'a'], &[]]);
    }
}
