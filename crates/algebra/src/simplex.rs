//! Solutions of homogeneous linear equations in integers: all of them, or a positive one by the simplex method.
//!
//! It gives up where the numbers or the work grow too large, which costs its caller only a shortcut.

use num_integer::Integer;

/// Row operations may touch so many entries.
const WORK: usize = 50_000_000;

/// Equations in reduced echelon form. Each row has one more entry than there are unknowns, its right side.
struct Tableau {
    rows: Vec<Vec<i128>>,
    /// The column in which only that row is not zero. It is positive there.
    basic: Vec<usize>,
    work: usize,
}

/// Positive integers at which all `forms` vanish.
pub(super) fn positive_solution(unknowns: usize, forms: impl Iterator<Item = Vec<i128>>) -> Option<Vec<i64>> {
    // With x = 1 + y, the task is y ≥ 0.
    let mut tableau = Tableau { rows: Vec::new(), basic: Vec::new(), work: 0 };
    for mut form in forms {
        form.push(-form.iter().sum::<i128>());
        tableau.add(form)?;
    }
    tableau.make_feasible(unknowns)?;
    let (pivots, scale) = (tableau.rows.iter().zip(&tableau.basic), tableau.common_denominator()?);
    let mut solution = vec![scale; unknowns];
    for (row, &column) in pivots {
        solution[column] = scale.checked_add(row[unknowns].checked_mul(scale / row[column])?)?;
    }
    primitive(solution)
}

/// A basis of the solutions. Each has a positive entry where all others are zero, as early as possible.
pub(super) fn solutions(unknowns: usize, forms: impl Iterator<Item = Vec<i128>>) -> Option<Vec<Vec<i64>>> {
    let mut tableau =
        Tableau { rows: Vec::new(), basic: Vec::new(), work: unknowns.saturating_mul(unknowns) };
    for mut form in forms {
        tableau.reduce(&mut form)?;
        if let Some(column) = form.iter().rposition(|&entry| entry != 0) {
            tableau.insert(form, column)?;
        }
    }
    let scale = tableau.common_denominator().filter(|_| tableau.work < WORK)?;
    let solution = |free: usize| {
        let mut solution = vec![0; unknowns];
        solution[free] = scale;
        for (row, &column) in tableau.rows.iter().zip(&tableau.basic) {
            solution[column] = row[free].checked_mul(-scale / row[column])?;
        }
        primitive(solution)
    };
    (0..unknowns).filter(|free| !tableau.basic.contains(free)).map(solution).collect()
}

fn primitive(solution: Vec<i128>) -> Option<Vec<i64>> {
    let content = solution.iter().fold(0, |gcd, x| x.gcd(&gcd)).max(1);
    solution.into_iter().map(|x| i64::try_from(x / content).ok()).collect()
}

impl Tableau {
    fn common_denominator(&self) -> Option<i128> {
        let mut pivots = self.rows.iter().zip(&self.basic).map(|(row, &column)| row[column]);
        pivots.try_fold(1i128, |lcm, pivot| lcm.checked_mul(pivot / lcm.gcd(&pivot)))
    }

    fn reduce(&mut self, row: &mut [i128]) -> Option<()> {
        self.work += row.len();
        self.rows
            .iter()
            .zip(&self.basic)
            .try_for_each(|(pivot, &column)| clear(row, pivot, column, &mut self.work))
    }

    /// Adds an equation, unless no positive numbers can solve it.
    fn add(&mut self, mut row: Vec<i128>) -> Option<()> {
        self.reduce(&mut row)?;
        let form = &row[..row.len() - 1];
        let Some(column) = form.iter().position(|&entry| entry != 0) else {
            return (self.work < WORK).then_some(());
        };
        if form.iter().all(|&entry| entry >= 0) || form.iter().all(|&entry| entry <= 0) {
            return None;
        }
        self.insert(row, column)
    }

    fn insert(&mut self, row: Vec<i128>, column: usize) -> Option<()> {
        self.rows.push(row);
        self.basic.push(column);
        self.pivot(self.rows.len() - 1, column)
    }

    fn pivot(&mut self, index: usize, column: usize) -> Option<()> {
        let mut pivot = std::mem::take(&mut self.rows[index]);
        if pivot[column] < 0 {
            pivot.iter_mut().for_each(|entry| *entry = -*entry);
        }
        for row in self.rows.iter_mut().filter(|row| !row.is_empty()) {
            clear(row, &pivot, column, &mut self.work)?;
        }
        (self.rows[index], self.basic[index]) = (pivot, column);
        Some(())
    }

    /// The dual simplex method without an objective. Bland's rule of least indices makes it end.
    fn make_feasible(&mut self, unknowns: usize) -> Option<()> {
        while let Some(index) =
            (0..self.rows.len()).filter(|&i| self.rows[i][unknowns] < 0).min_by_key(|&i| self.basic[i])
        {
            let column = self.rows[index][..unknowns].iter().position(|&entry| entry < 0)?;
            self.pivot(index, column)?;
        }
        Some(())
    }
}

/// Makes `row` zero in `column`, by a positive multiple of itself and a multiple of `pivot`.
fn clear(row: &mut [i128], pivot: &[i128], column: usize, work: &mut usize) -> Option<()> {
    let factor = row[column];
    if factor == 0 {
        return Some(());
    }
    *work += 8 * row.len();
    let mut content = 0;
    for (entry, other) in row.iter_mut().zip(pivot) {
        *entry = entry
            .checked_mul(pivot[column])?
            .checked_sub(other.checked_mul(factor)?)
            .filter(|&x| x != i128::MIN)?;
        content = if content == 1 { 1 } else { entry.gcd(&content) };
    }
    if content > 1 {
        row.iter_mut().for_each(|entry| *entry /= content);
    }
    (*work < WORK).then_some(())
}

#[cfg(test)]
mod tests {
    use super::positive_solution;

    fn solve<const N: usize>(forms: &[[i128; N]]) -> Option<Vec<i64>> {
        positive_solution(N, forms.iter().map(|form| form.to_vec()))
    }

    #[test]
    fn finds_the_weights_of_a_monomial_curve() {
        // y² = xz and x³ = yz hold on (t³, t⁴, t⁵).
        assert_eq!(solve(&[[-1, 2, -1], [3, -1, -1]]), Some(vec![3, 4, 5]));
    }

    #[test]
    fn solves_what_needs_a_simplex_step() {
        let x = solve(&[[1, 5, -1, 0], [0, 1, 3, -1]]).unwrap();
        assert!(x.iter().all(|&x| x > 0) && x[0] + 5 * x[1] == x[2] && x[1] + 3 * x[2] == x[3]);
    }

    #[test]
    fn sees_when_no_solution_is_positive() {
        assert_eq!(solve(&[[1, -1, 0], [-1, 1, 1]]), None);
        assert_eq!(solve(&[[1, -1, 1, 0], [-1, 1, 0, 1]]), None);
    }
}
