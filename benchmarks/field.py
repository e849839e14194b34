"""Problems as users of float solvers have them: built with numpy, so rounded in every entry."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
import scipy.sparse as sp

import exactlcp as xl

Data = dict[str, Any]  # the keywords of QP, or of LCP


def box_least_squares(rng: np.random.Generator, k: int) -> Data:
    """More unknowns than observations: A'A is singular, and indefinite once rounded."""
    A, b = rng.standard_normal((30 * k, 60 * k)), 8 * rng.standard_normal(30 * k)
    return {"P": A.T @ A, "q": -A.T @ b, "lb": np.zeros(60 * k), "ub": np.ones(60 * k)}


def nonnegative_least_squares(rng: np.random.Generator, k: int) -> Data:
    """The same, on a region with no upper bounds."""
    A, b = rng.random((20 * k, 40 * k)), rng.standard_normal(20 * k) + 1
    return {"P": A.T @ A, "q": -A.T @ b, "lb": np.zeros(40 * k)}


def _portfolio(rng: np.random.Generator, assets: int, days: int) -> Data:
    returns = 0.01 * rng.standard_normal((days, 3)) @ rng.standard_normal((3, assets))
    returns += 0.02 * rng.standard_normal((days, assets)) + 0.001 * rng.random(assets)
    return {
        "P": np.cov(returns.T),
        "q": -0.01 * returns.mean(0),
        "A": np.ones((1, assets)),
        "b": [1.0],
        "lb": np.zeros(assets),
    }


def portfolio(rng: np.random.Generator, k: int) -> Data:
    return _portfolio(rng, 200 * k, 500 * k)


def portfolio_short_history(rng: np.random.Generator, k: int) -> Data:
    """Fewer days than assets."""
    return _portfolio(rng, 200 * k, 60 * k)


def kernel_svm(rng: np.random.Generator, k: int) -> Data:
    """The Gaussian kernel is definite in theory and not in doubles."""
    n = 200 * k
    X = rng.standard_normal((n, 2))
    y = np.where(X[:, 0] * X[:, 1] + 0.3 * rng.standard_normal(n) > 0, 1.0, -1.0)
    K = np.exp(-0.25 * ((X[:, None] - X[None]) ** 2).sum(2))
    return {
        "P": K * np.outer(y, y),
        "q": -np.ones(n),
        "A": y[None],
        "b": [0.0],
        "lb": np.zeros(n),
        "ub": np.ones(n),
    }


def predictive_control(rng: np.random.Generator, k: int) -> Data:
    nx, nu, N = 12, 4, 50 * k
    A = rng.standard_normal((nx, nx))
    A, B = A / max(abs(np.linalg.eigvals(A))) * 0.99, rng.standard_normal((nx, nu))
    dynamics = sp.hstack(
        [sp.eye(N * nx) - sp.kron(sp.eye(N, k=-1), A), -sp.kron(sp.eye(N), B)], format="csc"
    )
    limit = np.r_[np.full(N * nx, np.inf), np.full(N * nu, 0.1)]
    return {
        "P": sp.diags(np.r_[np.ones(N * nx), np.full(N * nu, 0.1)], format="csc"),
        "q": np.zeros(len(limit)),
        "A": dynamics,
        "b": np.r_[A @ (5 * rng.standard_normal(nx)), np.zeros((N - 1) * nx)],
        "lb": -limit,
        "ub": limit,
    }


def smoothing(rng: np.random.Generator, k: int) -> Data:
    """A monotone fit with a penalty on second differences."""
    n = 2000 * k
    D1, D2 = (
        sp.diags([1.0, -1.0], [0, 1], (n - 1, n)),
        sp.diags([1.0, -2.0, 1.0], [0, 1, 2], (n - 2, n)),
    )
    y = np.linspace(0, 3, n) ** 2 + rng.standard_normal(n)
    return {
        "P": (sp.eye(n) + 1000 * np.pi * D2.T @ D2).tocsc(),
        "q": -y,
        "G": D1.tocsc(),
        "h": np.zeros(n - 1),
    }


def transport(rng: np.random.Generator, k: int) -> Data:
    """Supplies and demands each add up to 1, but not once rounded."""
    n = 40 * k
    a, b = rng.random(n), rng.random(n)
    A = sp.vstack(
        [sp.kron(sp.eye(n), np.ones((1, n))), sp.kron(np.ones((1, n)), sp.eye(n))], format="csc"
    )
    return {
        "P": None,
        "q": rng.random(n * n),
        "A": A,
        "b": np.r_[a / a.sum(), b / b.sum()],
        "lb": np.zeros(n * n),
    }


def dense_lp(rng: np.random.Generator, k: int) -> Data:
    A = rng.standard_normal((150 * k, 300 * k))
    return {
        "P": None,
        "q": rng.random(300 * k),
        "A": A,
        "b": A @ rng.random(300 * k),
        "lb": np.zeros(300 * k),
    }


def redundant_equalities(rng: np.random.Generator, k: int) -> Data:
    """The last five rows are combinations of the others, until they are rounded."""
    n, A = 60 * k, rng.standard_normal((15 * k, 60 * k))
    A = np.vstack([A, rng.standard_normal((5, 15 * k)) @ A])
    return {
        "P": np.eye(n),
        "q": rng.standard_normal(n),
        "A": A,
        "b": A @ rng.random(n),
        "lb": np.zeros(n),
    }


def contacts(rng: np.random.Generator, k: int) -> Data:
    """An LCP of frictionless contact, with more contacts than degrees of freedom."""
    J = rng.standard_normal((60 * k, 24 * k))
    return {"M": (J / (1 + rng.random(24 * k))) @ J.T, "q": J @ rng.standard_normal(24 * k)}


FAMILIES = {
    f.__name__: f
    for f in (
        box_least_squares,
        nonnegative_least_squares,
        portfolio,
        portfolio_short_history,
        kernel_svm,
        predictive_control,
        smoothing,
        transport,
        dense_lp,
        redundant_equalities,
        contacts,
    )
}


ILL_POSED = ("nonnegative_least_squares", "transport", "redundant_equalities", "contacts")


def make(name: str, seed: int = 0, scale: int = 1) -> Data:
    return FAMILIES[name](np.random.default_rng(seed), scale)


def problem_of(data: Data) -> xl.LCP | xl.QP:
    return xl.LCP(**data) if "M" in data else xl.QP(**data)


def with_another_q(data: Data, seed: int = 0) -> Data:
    """A problem that has an answer too, but a clearly different one."""
    rng, q = np.random.default_rng(seed), data["q"]
    if "M" in data:
        return data | {"q": q + rng.random(len(q))}
    return data | {"q": q + (np.abs(q).max() or 1) * rng.random(len(q))}


def float_answer(data: Data) -> tuple[Any, float]:
    """PIQP's point, and its seconds."""
    import piqp

    n = len(data["q"])
    if "M" in data:  # A symmetric semidefinite LCP is the optimality condition of this QP.
        data = {"P": data["M"], "q": data["q"], "lb": np.zeros(n)}

    def matrix(key: str) -> Any:
        return None if data.get(key) is None else sp.csc_matrix(data[key])

    def vector(key: str) -> Any:
        return None if data.get(key) is None else np.asarray(data[key], float)

    P = sp.csc_matrix((n, n)) if data["P"] is None else matrix("P")
    solver = piqp.SparseSolver()
    solver.settings.eps_abs = solver.settings.eps_duality_gap_abs = 1e-10
    solver.settings.eps_rel = solver.settings.eps_duality_gap_rel = 1e-12
    start = time.perf_counter()
    equalities, inequalities = (matrix("A"), vector("b")), (matrix("G"), None, vector("h"))
    solver.setup(P, vector("q"), *equalities, *inequalities, vector("lb"), vector("ub"))
    status = solver.solve()
    if status != piqp.PIQP_SOLVED:
        raise RuntimeError(f"PIQP ended with {status}")
    return np.array(solver.result.x), time.perf_counter() - start
