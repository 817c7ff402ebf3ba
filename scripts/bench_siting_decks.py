"""Writes synthetic decks that choose where to build wells, for measuring branch and bound."""

import random
from dataclasses import dataclass
from pathlib import Path

from bench_decks import Case, flow_files

SIDE = 60
KINDS = ("dewater", "generous", "supply", "standard", "districts")
DISTRICT_SITES = 10


@dataclass(frozen=True)
class Site:
    cell: str
    maximum: int
    price: float
    fixed_cost: int


def draw_site(kind: str, cell: str, draw: random.Random) -> Site:
    """A standard site has the one size of pump, and nearly the one price. A generous maximum never binds."""
    if kind == "standard":
        return Site(cell, 500, round(draw.uniform(1, 1.1), 3), 4000)
    maximum = 10_000 if kind == "generous" else draw.randrange(300, 800)
    return Site(cell, maximum, round(draw.uniform(1, 3), 2), draw.randrange(2000, 6000))


def drawdown_limits(kind: str, sites: list[Site], others: list[str], draw: random.Random) -> list[str]:
    """Dewatering must lower the head at other cells; supply may lower it only so far at each site."""

    def usual(cell: str) -> float:
        """About what all sites cause when each pumps 160: most at the far side from the shore."""
        across = int(cell.split()[2]) / SIDE
        return 0.105 * len(sites) * across * (2 - across)

    if kind in ("dewater", "generous"):
        return [f"D{at} {cell} GE {usual(cell) * draw.uniform(0.7, 1):.3f} 1" for at, cell in enumerate(others)]
    return [
        f"D{at} {site.cell} LE {(0.6 + usual(site.cell)) * draw.uniform(1.1, 1.3):.3f} 1"
        for at, site in enumerate(sites)
    ]


def demands(kind: str, count: int) -> list[str]:
    size = DISTRICT_SITES if kind == "districts" else count
    groups = [range(first, min(first + size, count)) for first in range(0, count, size)]
    lines = ["0", str(len(groups))]
    for group in groups:
        lines += [f"NEED{group[0]} {len(group)} GE {163 * len(group)}", *(f"Q{at} 1" for at in group)]
    return lines


def management_files(kind: str, count: int, seed: int) -> dict[str, list[str]]:
    draw = random.Random(f"{kind} {count} {seed}")
    cells = [f"1 {row} {column}" for row in range(1, SIDE + 1) for column in range(6, SIDE + 1)]
    chosen = draw.sample(cells, 2 * count)
    sites = [draw_site(kind, cell, draw) for cell in chosen[:count]]
    files = {
        "decvar": [
            "0 0",
            f"{count} 0 {count}",
            *(f"Q{at} 1 {site.cell} W Y 1" for at, site in enumerate(sites)),
            *(f"B{at} 1 Q{at}" for at in range(count)),
        ],
        "objfnc": [
            "0",
            "MIN WSDV",
            f"{count} 0 {count}",
            *(f"Q{at} {site.price}" for at, site in enumerate(sites)),
            *(f"B{at} {site.fixed_cost}" for at, site in enumerate(sites)),
        ],
        "varcon": ["0", *(f"Q{at} 50 {site.maximum} 0" for at, site in enumerate(sites))],
        "hedcon": ["0", f"0 {count} 0 0", *drawdown_limits(kind, sites, chosen[count:], draw)],
        "soln": ["LP", "2", "1000000 100000000", "0.5", "1 10 0.5", "0 0", "0"],
    }
    if kind not in ("dewater", "generous"):
        files["sumcon"] = demands(kind, count)
    return files | {"gwm": ["OUT model.out", *(f"{name.upper()} model.{name}" for name in files)]}


def write_decks(folder: Path, counts: list[int], seeds: list[int]) -> None:
    flow = flow_files(Case(layers=1, rows=SIDE, columns=SIDE, wells=0, limits=0))
    for kind, count, seed in ((kind, count, seed) for kind in KINDS for count in counts for seed in seeds):
        deck = folder / f"{kind}-{count}-{seed}"
        deck.mkdir(parents=True, exist_ok=True)
        for suffix, lines in (flow | management_files(kind, count, seed)).items():
            (deck / f"model.{suffix}").write_text("\n".join(lines) + "\n")
