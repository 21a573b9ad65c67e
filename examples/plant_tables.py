"""Print Plant's (1986) four tables as Markdown: computed values, with the printed in brackets."""

import numpy as np

from solutions import medfly

LIFE = (3.05, 32, 0.12), (10, 20, 80), (0.3, 0.6, 0.8)
WIDTHS = (1, 2, 5, 10)

PRINTED_ROOT = 1.0734
PRINTED_GROWTH = [
    [1.0733, 1.0746, 1.0787, 1.0832],
    [1.0722, 1.0710, 1.0676, 1.0614],
    [1.0733, 1.0732, 1.0728, 1.0727],
]
# In these two, the rows are Methods 1, 2 and 3, each at a step of 1 day and of 10.
PRINTED_SHARES = [
    [0.778, 0.144, 0.049, 0.019, 0.007, 0.003, 0.001, 0.001],
    [0.839, 0.113, 0.030, 0.011, 0.009, 0.002, 0.001, 0.000],
    [0.775, 0.145, 0.048, 0.019, 0.008, 0.003, 0.002, 0.001],
    [0.791, 0.131, 0.044, 0.018, 0.008, 0.004, 0.002, 0.001],
    [0.770, 0.148, 0.049, 0.019, 0.007, 0.003, 0.002, 0.001],
    [0.769, 0.148, 0.050, 0.020, 0.008, 0.003, 0.002, 0.001],
]
PRINTED_SURVIVAL = [[0.418, 0.685, 0.8], [0.3, 0.6, 0.8]] * 2 + [
    [0.432, 0.695, 0.8],
    [0.389, 0.676, 0.8],
]
PRINTED_TRANSIENT = [
    [0, 0, -0.02, -0.01, 0.00, 0.49, -0.09, -0.06, 0.12, 0.28],
    [0, 0, -0.05, 0.08, 0.10, 0.08, -0.07, 0.05, 0.04, 0.05],
    [0, 0, -0.06, 0.05, 0.07, 0.13, -0.07, 0.01, 0.06, 0.06],
]


def table(title, columns, rows, computed, printed, digits):
    lines = [f"**{title}**", "", f"| | {' | '.join(columns)} |", "|---" * (len(columns) + 1) + "|"]
    for row, ours, theirs in zip(rows, computed, printed, strict=True):
        cells = [
            f"{round(a, digits) + 0:.{digits}f} ({b:.{digits}f})"
            for a, b in zip(ours, theirs, strict=True)
        ]
        lines.append(f"| {row} | {' | '.join(cells)} |")
    return "\n".join(lines)


def tables():
    by_width = {width: medfly.matrices(*LIFE, width) for width in WIDTHS}
    methods = [f"Method {n}" for n in (1, 2, 3)]
    both = [(by_width[width][method], width) for method in range(3) for width in (1, 10)]
    pairs = [f"{method}, Δ = {width}" for method in methods for width in (1, 10)]
    ages = [f"{age}–{age + 10}" for age in range(0, 80, 10)]
    growth = [
        [medfly.growth_per_day(by_width[w][method], w) for w in WIDTHS] for method in range(3)
    ]
    shares = [medfly.ten_day_shares(*pair) for pair in both]
    survival = [medfly.ten_day_survival(*pair) for pair in both]
    young = np.array([medfly.young_share(*pair) for pair in both])
    days = [f"day {day}" for day in range(10, 101, 10)]
    root = f"{medfly.growth_factor(*LIFE):.4f} ({PRINTED_ROOT})"
    return "\n\n".join(
        [
            table(
                f"Table 1. Growth per day. The Euler root is {root}.",
                [f"Δ = {w}" for w in WIDTHS],
                methods,
                growth,
                PRINTED_GROWTH,
                4,
            ),
            table(
                "Table 2. Stable distribution, by age in days.",
                pairs,
                ages,
                np.transpose(shares),
                np.transpose(PRINTED_SHARES),
                3,
            ),
            table(
                "Table 3. Share that survives ten days, by age.",
                ages[:3],
                pairs,
                survival,
                PRINTED_SURVIVAL,
                3,
            ),
            table(
                "Table 4. Share under ten days old: Δ = 10 minus Δ = 1.",
                methods,
                days,
                (young[1::2] - young[::2]).T,
                np.transpose(PRINTED_TRANSIENT),
                2,
            ),
        ]
    )


if __name__ == "__main__":
    print(tables())
