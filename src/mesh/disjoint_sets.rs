//! Union-find with path halving. Each set has a value.

#[derive(Debug, Default)]
pub(crate) struct DisjointSets<T> {
    parents: Vec<u32>,
    /// By root.
    values: Vec<T>,
}

impl<T: Copy> DisjointSets<T> {
    /// One set for each value.
    pub(crate) fn new(values: Vec<T>) -> Self {
        let parents = (0..values.len() as u32).collect();
        Self { parents, values }
    }

    pub(crate) fn clear(&mut self) {
        self.parents.clear();
        self.values.clear();
    }

    /// Adds a set of one new member.
    pub(crate) fn add(&mut self, value: T) -> u32 {
        let member = self.parents.len() as u32;
        self.parents.push(member);
        self.values.push(value);
        member
    }

    #[inline]
    pub(crate) fn root(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    pub(crate) fn value(&mut self, member: u32) -> &mut T {
        let root = self.root(member);
        &mut self.values[root as usize]
    }

    /// Returns the values that the two sets had, unless they were one already.
    pub(crate) fn join(&mut self, members: [u32; 2], merge: fn(T, T) -> T) -> Option<[T; 2]> {
        let [a, b] = members.map(|member| self.root(member) as usize);
        let before = (a != b).then(|| [self.values[a], self.values[b]])?;
        self.parents[a.max(b)] = a.min(b) as u32;
        self.values[a.min(b)] = merge(before[0], before[1]);
        Some(before)
    }
}
