"""Events at any values of the coefficients that `smeft.expand` names."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Reals
from ._events import Events

PREFIX = "smeft_"


class Expansion:
    """The weight of each event as a polynomial of second degree in the coefficients.

    It takes a batch of `Events`, or the main weights and a mapping of the parallel ones, as from a file.
    A coefficient is counted from its value in the card, and one that is not given keeps that value.
    """

    def __init__(self, events: Events | ArrayLike, weights: Mapping[str, ArrayLike] | None = None) -> None:
        if isinstance(events, Events):
            weights = events.weights
            events = events.weight
        self._main = np.asarray(events, dtype=np.float64)
        # Files with the standard conventions have EXTRA__ before these names.
        named = {name.removeprefix("EXTRA__"): values for name, values in (weights or {}).items()}
        suffixes = [name.removeprefix(PREFIX) for name in named if name.startswith(PREFIX)]
        self.coefficients = [name for name in suffixes if f"{name}_{name}" in suffixes]
        """The names of the expanded coefficients."""
        if not self.coefficients:
            raise ValueError("these events have no expansion: `smeft.expand` names its coefficients")
        self._terms = {
            tuple(name.split("_")): np.asarray(named[PREFIX + name], dtype=np.float64)
            for name in suffixes
            if set(name.split("_")) <= set(self.coefficients)
        }

    def weights(self, **values: float) -> Reals:
        """The weights at these values, such as `cW=0.1`, in the units of the main weight."""
        for name in values:
            if name not in self.coefficients:
                raise ValueError(f"{name} is not expanded; these events have {', '.join(self.coefficients)}")
        total = self._main.copy()
        for names, term in self._terms.items():
            if all(name in values for name in names):
                total += np.prod([values[name] for name in names]) * term
        return total

    def histogram(self, observable: ArrayLike, edges: ArrayLike, **values: float) -> tuple[Reals, Reals]:
        """The sum of those weights in each bin of an `observable` with one value an event, and its error."""
        weights = self.weights(**values)
        places, bins = np.asarray(observable, dtype=np.float64), np.asarray(edges, dtype=np.float64)
        if places.shape != weights.shape or bins.ndim != 1:
            raise ValueError("a histogram needs one value for each event, and a list of the bins' edges")
        sums, _ = np.histogram(places, bins, weights=weights)
        squares, _ = np.histogram(places, bins, weights=weights**2)
        return sums, np.sqrt(squares)

    def optimal_observables(self, **values: float) -> dict[str, Reals]:
        """For each coefficient, the slope of each event's weight over that weight, at these values.

        Their means keep all information on small changes (Diehl and Nachtmann, Z. Phys. C 62 (1994) 397).
        """
        weights = self.weights(**values)
        weights[weights == 0] = np.inf
        slopes = {name: self._terms[(name,)].copy() for name in self.coefficients}
        for names, term in self._terms.items():
            for own, other in [names, names[::-1]] if len(names) == 2 else []:
                slopes[own] += values.get(other, 0.0) * term
        return {name: slope / weights for name, slope in slopes.items()}
