//! The normal equations of a least-squares problem in which each residual depends on three
//! neighbouring unknowns. The matrix has five diagonals, so it is solved in linear time.

#[derive(Clone, Debug)]
pub(super) struct NormalEquations {
    /// Each row from its diagonal to the right.
    rows: Vec<[f64; 3]>,
    gradient: Vec<f64>,
    /// The value of the objective.
    pub(super) energy: f64,
}

impl NormalEquations {
    pub(super) fn new(unknowns: usize) -> Self {
        // Two spare rows let every residual and every elimination step touch three.
        Self {
            rows: vec![[0.0; 3]; unknowns + 2],
            gradient: vec![0.0; unknowns + 2],
            energy: 0.0,
        }
    }

    /// Adds `weight * residual²`, given the residual's derivatives by the unknowns from `first` on.
    #[inline(always)]
    pub(super) fn add_square(
        &mut self,
        first: usize,
        weight: f64,
        residual: f64,
        slopes: [f64; 3],
    ) {
        let factors = [
            weight * residual * residual,
            2.0 * weight * residual,
            2.0 * weight,
        ];
        self.add(first, factors, [slopes; 2]);
    }

    /// Adds a term with this value, the gradient `slope * first_order`, and the Hessian
    /// `curvature` times the outer product of `second_order`.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        first: usize,
        [value, slope, curvature]: [f64; 3],
        [first_order, second_order]: [[f64; 3]; 2],
    ) {
        self.energy += value;
        for row in 0..3 {
            self.gradient[first + row] += slope * first_order[row];
            for column in row..3 {
                self.rows[first + row][column - row] +=
                    curvature * second_order[row] * second_order[column];
            }
        }
    }

    /// The Gauss-Newton step, by LDLᵀ decomposition. `damping` is added to the diagonal.
    pub(super) fn step(mut self, damping: f64) -> Vec<f64> {
        let count = self.rows.len() - 2;
        for index in 0..count {
            self.rows[index][0] += damping;
            let ([pivot, next, last], gradient) = (self.rows[index], self.gradient[index]);
            self.rows[index + 1][0] -= next * next / pivot;
            self.rows[index + 1][1] -= next * last / pivot;
            self.rows[index + 2][0] -= last * last / pivot;
            self.gradient[index + 1] -= gradient * next / pivot;
            self.gradient[index + 2] -= gradient * last / pivot;
        }
        let mut step = vec![0.0; count + 2];
        for index in (0..count).rev() {
            let [pivot, next, last] = self.rows[index];
            step[index] =
                -(self.gradient[index] + next * step[index + 1] + last * step[index + 2]) / pivot;
        }
        step.truncate(count);
        step
    }
}
