// Solves one QP in integers with CGAL, and prints its status and exact objective.
//
// Input: n m; then a line "has_lower lower has_upper upper cost" for each variable; a line
// "relation rhs count (column value)..." for each row, with -1 for <=, 0 for = and 1 for >=; and
// "count (i j value)..." for the lower triangle of 2D = P.
#include <CGAL/Gmpz.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <iostream>
#include <string>

static CGAL::Gmpz integer() {
  std::string digits;
  std::cin >> digits;
  return CGAL::Gmpz(digits);
}

int main() {
  int n, m, count, i, j;
  std::cin >> n >> m;
  CGAL::Quadratic_program<CGAL::Gmpz> program(CGAL::EQUAL, false, 0, false, 0);
  for (j = 0; j < n; ++j) {
    bool finite;
    std::cin >> finite;
    program.set_l(j, finite, integer());
    std::cin >> finite;
    program.set_u(j, finite, integer());
    program.set_c(j, integer());
  }
  for (i = 0; i < m; ++i) {
    int relation;
    std::cin >> relation;
    program.set_r(i, CGAL::Comparison_result(relation));
    program.set_b(i, integer());
    for (std::cin >> count; count > 0; --count) {
      std::cin >> j;
      program.set_a(j, i, integer());
    }
  }
  for (std::cin >> count; count > 0; --count) {
    std::cin >> i >> j;
    program.set_d(i, j, integer());
  }
  auto solution = CGAL::solve_quadratic_program(program, CGAL::Gmpz());
  if (solution.is_optimal())
    std::cout << "optimal " << solution.objective_value_numerator() << "/"
              << solution.objective_value_denominator() << "\n";
  else
    std::cout << (solution.is_infeasible() ? "infeasible\n" : "unbounded\n");
}
