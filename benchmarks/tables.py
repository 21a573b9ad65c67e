"""Rows of the Markdown tables that the benchmarks print."""

from .measure import Measured

RUNS = "| Run | Notebooks | Cores | Seconds | A notebook | All processes |\n" + "|---" * 6 + "|"
TARGETS = "| Target | Aim | Measured | |\n" + "|---" * 4 + "|"


def row(name: str, cores: int, notebooks: int, run: Measured) -> str:
    memory = f"{run.total_mb:.0f} MB" if run.total_mb else ""
    each = 1000 * run.seconds / notebooks
    return f"| {name} | {notebooks:,} | {cores} | {run.seconds:.1f} | {each:.0f} ms | {memory} |"


def target(name: str, value: float, aim: str) -> str:
    """An aim such as "≥ 80×" or "≤ 1024 MB"."""
    number = aim[2:].split()[0].rstrip("×")
    is_met = value >= float(number) if aim[0] == "≥" else value <= float(number)
    shown = f"{value:.{0 if value > 20 else 2}f}{aim.partition(number)[2]}"
    return f"| {name} | {aim} | {shown} | {'met' if is_met else '**missed**'} |"
