"""Plots that several worked solutions draw. matplotlib is imported only when one is drawn."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .population import Rates, positive_eigenvalue, project, stable_distribution


def draw_growth_and_shares(L: np.ndarray, start: Rates, steps: int, groups: list[str]) -> None:
    import matplotlib.pyplot as plt

    history = np.vstack([start, project(L, start, steps)])
    _, (sizes, shares) = plt.subplots(1, 2, figsize=(10, 3.5), layout="constrained")
    sizes.semilogy(history, marker=".", label=groups)
    sizes.set(xlabel="step", ylabel="size of the group")
    sizes.legend(fontsize="small")
    shares.plot(history / history.sum(axis=1, keepdims=True), marker=".")
    shares.hlines(stable_distribution(L), 0, steps, colors="grey", linestyles=":")
    shares.set(xlabel="step", ylabel="share of the total")


def draw_control(
    matrices: dict[str, Callable[[float], np.ndarray]], values: Any, name: str
) -> None:
    import matplotlib.pyplot as plt

    _, axes = plt.subplots(figsize=(6, 3.5), layout="constrained")
    for label, matrix_at in matrices.items():
        axes.plot(values, [positive_eigenvalue(matrix_at(value)) for value in values], label=label)
    axes.axhline(1, color="grey", linestyle=":", label="stable")
    axes.set(xlabel=name, ylabel=r"$\lambda^+$")
    axes.legend()


def draw_distribution(shares: np.ndarray, width: float) -> None:
    import matplotlib.pyplot as plt

    _, axes = plt.subplots(figsize=(6, 3), layout="constrained")
    axes.bar(width * np.arange(len(shares)), shares, 0.95 * width, align="edge")
    axes.set(xlabel="age in years", ylabel="stable share")


def log_plot(history: np.ndarray) -> Any:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(7, 3.5), layout="constrained")
    axes.semilogy(history, marker=".", label=[f"class {k + 1}" for k in range(history.shape[1])])
    axes.set(xlabel="year", ylabel="females")
    figure.legend(loc="outside right upper")
    return figure
