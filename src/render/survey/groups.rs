//! Disjoint sets, each with a value.

pub(super) struct Groups<T> {
    parents: Vec<u32>,
    /// By root.
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// One set for each value.
    pub(super) fn new(values: Vec<T>) -> Self {
        let parents = (0..values.len() as u32).collect();
        Self { parents, values }
    }

    pub(super) fn root(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    pub(super) fn value(&mut self, member: u32) -> &mut T {
        let root = self.root(member);
        &mut self.values[root as usize]
    }

    /// Returns the values that the two sets had, unless they were one already.
    pub(super) fn join(&mut self, members: [u32; 2], merge: fn(T, T) -> T) -> Option<[T; 2]> {
        let [a, b] = members.map(|member| self.root(member) as usize);
        let before = (a != b).then(|| [self.values[a], self.values[b]])?;
        self.parents[a.max(b)] = a.min(b) as u32;
        self.values[a.min(b)] = merge(before[0], before[1]);
        Some(before)
    }
}
