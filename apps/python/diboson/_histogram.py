"""The histograms of a run."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import Reals, optional


@dataclass(frozen=True, eq=False, repr=False)
class Histogram:
    """The cross section in each bin, in pb and not divided by its width."""

    title: str
    symbol: str
    unit: str
    edges: Reals
    _values: Reals
    """From the underflow to the overflow."""
    _errors: Reals
    weights: dict[str, "Histogram"]
    """The same histogram under each parallel weight."""

    @classmethod
    def _of(cls, text: str) -> "Histogram":
        fields = json.loads(text)

        def under(bins: dict[str, list[float]], weights: dict[str, "Histogram"]) -> "Histogram":
            edges, values, errors = map(np.array, (fields["edges"], bins["value"], bins["error"]))
            return cls(fields["title"], fields["symbol"], fields["unit"], edges, values, errors, weights)

        return under(
            fields["cross_section_pb"], {name: under(bins, {}) for name, bins in fields["weights"].items()}
        )

    @property
    def values(self) -> Reals:
        """Those of the bins between the `edges`."""
        return self._values[1:-1]

    @property
    def errors(self) -> Reals:
        """Their errors."""
        return self._errors[1:-1]

    def to_hist(self) -> Any:
        """A `hist.Hist` with these values and variances, and with the underflow and the overflow."""
        hist = optional("hist")
        axis = hist.axis.Variable(
            self.edges, label=f"{self.symbol} [{self.unit}]" if self.unit else self.symbol
        )
        result = hist.Hist(axis, storage=hist.storage.Weight(), label=f"{self.title}, pb a bin")
        result.view(flow=True).value = self._values
        result.view(flow=True).variance = self._errors**2
        return result

    def __repr__(self) -> str:
        bins = f"{len(self.values)} bins from {self.edges[0]:g} to {self.edges[-1]:g} {self.unit}".rstrip()
        return f"<Histogram {self.title!r}: {self.values.sum():.5g} pb in {bins}>"
