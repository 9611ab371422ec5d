"""A seeded sample of Cosmic Ray's mutations."""

from __future__ import annotations

import ast
import random
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

_BITWISE = ("Shift", "Bit")


class Mutant(NamedTuple):
    path: str
    line: int
    operator: str
    occurrence: int

    def applied_to(self, source: str) -> str:
        return mutate_code(source, plugins.get_operator(self.operator)(), self.occurrence)


def sample(root: Path, pattern: str, size: int, seed: int) -> list[Mutant]:
    """One mutation at each of `size` places. An operator has up to eleven, and a number two."""
    places: dict[tuple[str, int, int], list[Mutant]] = defaultdict(list)
    for path in sorted(root.glob(pattern)):
        for column, mutant in _mutants(root, path):
            places[mutant.path, mutant.line, column].append(mutant)
    rng, order = random.Random(seed), sorted(places)
    rng.shuffle(order)
    return [rng.choice(sorted(places[place])) for place in order[:size]]


def _mutants(root: Path, path: Path) -> Iterator[tuple[int, Mutant]]:
    source = path.read_text(encoding="utf-8")
    nodes, annotations = list(ast_nodes(get_ast(source))), _annotations(source)
    for name in filter(_is_telling, plugins.operator_names()):
        operator = plugins.get_operator(name)()
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, (line, column) in enumerate(starts):
            if not any(first <= (line, column) < last for first, last in annotations):
                yield column, Mutant(path.relative_to(root).as_posix(), line, name, occurrence)


def _is_telling(name: str) -> bool:
    """Arithmetic turned into bit operations, or a comparison into `is`, would fail too easily."""
    if plugins.get_operator(name).arguments():
        return False
    kind, *ends = name.split("_")
    if kind.endswith("BinaryOperator"):
        return len({any(word in end for word in _BITWISE) for end in ends}) == 1
    return not kind.endswith("ComparisonOperator") or len({e[:2] == "Is" for e in ends}) == 1


def _annotations(source: str) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """Types are never evaluated, so a change in one changes no behaviour."""
    nodes = ast.walk(ast.parse(source))
    found = (getattr(n, "annotation", None) or getattr(n, "returns", None) for n in nodes)
    return [((n.lineno, n.col_offset), (n.end_lineno, n.end_col_offset)) for n in found if n]
