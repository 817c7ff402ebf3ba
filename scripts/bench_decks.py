"""Writes synthetic decks, in standard GWM files, for measuring how time and memory grow."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

WIDTH = 10_000.0
LAYER_THICKNESS = 40.0
SHORE_HEAD = 100.0
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


@dataclass(frozen=True)
class Case:
    """A square aquifer that drains to its west edge. Wells pump all that limits on drawdown allow."""

    layers: int
    rows: int
    columns: int
    wells: int
    limits: int
    # After the first, which is steady, periods are calendar months.
    periods: int = 1
    # Each well has this many rates, one after another.
    rates_per_well: int = 1
    water_table: bool = False


GROWTH = Case(layers=1, rows=100, columns=100, wells=20, limits=60, periods=12, rates_per_well=2)
DEEP = Case(layers=7, rows=368, columns=410, wells=50, limits=150)
CASES = {
    "million": Case(layers=1, rows=1000, columns=1000, wells=100, limits=300),
    "schedule": Case(layers=3, rows=100, columns=100, wells=60, limits=800, periods=78, rates_per_well=25),
    "deep": DEEP,
    "deep-water-table": replace(DEEP, water_table=True),
    "growth-base": GROWTH,
    "growth-cells": replace(GROWTH, rows=316, columns=316),
    "growth-wells": replace(GROWTH, wells=200),
    "growth-periods": replace(GROWTH, periods=120),
}


def write_cases(folder: Path) -> None:
    for name, case in CASES.items():
        deck = folder / name
        deck.mkdir(parents=True, exist_ok=True)
        for suffix, lines in (flow_files(case) | management_files(case)).items():
            (deck / f"model.{suffix}").write_text("\n".join(lines) + "\n")


def flow_files(case: Case) -> dict[str, list[str]]:
    packages = ("LIST", "DIS", "BAS6", "BCF6", "RCH", "PCG", "GWM")
    shore_row = "-1" + " 1" * (case.columns - 1)
    recharge = (1e-4 * (1 + 0.5 * math.sin(period * math.pi / 6)) for period in range(case.periods))
    return {
        "nam": [f"{package} {unit} model.{package.lower()}" for unit, package in enumerate(packages, 11)],
        "dis": list(discretization(case)),
        "bas6": [
            "FREE",
            "INTERNAL 1 (FREE) -1",
            *[shore_row] * case.rows,
            *["CONSTANT 1"] * (case.layers - 1),
            "-999",
            *[f"CONSTANT {SHORE_HEAD}"] * case.layers,
        ],
        "bcf6": list(properties(case)),
        "rch": ["3 0", *(f"0 0\nCONSTANT {rate:.4e}" for rate in recharge)],
        "pcg": ["2000 1000 1", "1e-6 1e-3 0.99 0 999 3 1"],
    }


def discretization(case: Case) -> Iterator[str]:
    yield f"{case.layers} {case.rows} {case.columns} {case.periods} 4 2"
    yield " ".join("0" * case.layers)
    yield f"CONSTANT {WIDTH / case.columns:.4f}"
    yield f"CONSTANT {WIDTH / case.rows:.4f}"
    yield f"CONSTANT {SHORE_HEAD + LAYER_THICKNESS}"
    for layer in range(1, case.layers + 1):
        yield f"CONSTANT {SHORE_HEAD - layer * LAYER_THICKNESS}"
    yield "1 1 1 SS"
    for month in range(case.periods - 1):
        yield f"{MONTH_DAYS[month % 12]} 1 1 TR"


def properties(case: Case) -> Iterator[str]:
    unconfined = [case.water_table and layer == 0 for layer in range(case.layers)]
    yield "0 -888 0 1 1 0"
    yield " ".join("01" if flag else "00" for flag in unconfined)
    yield "CONSTANT 1"
    for layer in range(case.layers):
        if case.periods > 1:
            yield f"CONSTANT {0.1 if unconfined[layer] else 0.002}"
        yield f"INTERNAL {1 if unconfined[layer] else LAYER_THICKNESS} (FREE) -1"
        yield from conductivity(case, layer)
        if layer + 1 < case.layers:
            yield "CONSTANT 0.002"


def conductivity(case: Case, layer: int) -> Iterator[str]:
    """Rows of a field that varies twentyfold, and is the same at any size of cell."""
    across = [1.5 * math.sin(17 * column / case.columns + layer) for column in range(case.columns)]
    for row in range(case.rows):
        down = math.cos(13 * row / case.rows + 2 * layer)
        yield " ".join(f"{20 * math.exp(down * value):.3g}" for value in across)


def management_files(case: Case) -> dict[str, list[str]]:
    draw = random.Random(1).random

    def cell(index: int) -> str:
        row, column = int(case.rows * draw()), int(case.columns * (0.1 + 0.9 * draw()))
        return f"{1 + index % case.layers} {1 + row} {1 + column}"

    wells = [cell(well) for well in range(case.wells)]
    managed = range(2, case.periods + 1) if case.periods > 1 else range(1, 2)
    count = case.rates_per_well
    spans = [managed[len(managed) * at // count : len(managed) * (at + 1) // count] for at in range(count)]
    rates = {
        f"Q{well}_{span[0]}": f"{place} W Y {':'.join(map(str, span))}"
        for well, place in enumerate(wells)
        for span in spans
    }
    limits = [
        f"D{at} {wells[at % case.wells] if at % 3 == 0 else cell(at)} LE {2 + 2 * draw():.2f} "
        f"{managed[int(len(managed) * draw())]}"
        for at in range(case.limits)
    ]
    linear = ["LP", "2", "100000 200000", "0.5", "1 10 0.5", "0 0", "0"]
    sequential = ["SLP", "30 100000 200000", "1e-4 1e-6 0.05 0.001 5", "1 10 0.5 0.5 5", "1 0 0", "0"]
    files = {
        "decvar": ["0 0", f"{len(rates)} 0 0", *(f"{name} 1 {rest}" for name, rest in rates.items())],
        "objfnc": ["0", "MAX WSDV", f"{len(rates)} 0 0", *(f"{name} {1 + draw():.3f}" for name in rates)],
        "varcon": ["0", *(f"{name} 0 {40_000 / case.wells:.0f} 0" for name in rates)],
        "hedcon": ["0", f"0 {case.limits} 0 0", *limits],
        "soln": sequential if case.water_table else linear,
    }
    return files | {"gwm": ["OUT model.out", *(f"{kind.upper()} model.{kind}" for kind in files)]}
