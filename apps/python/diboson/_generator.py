"""Runs and batches of events."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from . import _native
from ._arrays import whole
from ._events import Events
from ._histogram import Histogram
from ._own_parts import Afterburner, Weight, native_afterburner, native_weight
from ._settings import Path, Settings, Source, tell


class Estimate(NamedTuple):
    """A number with its error, one standard deviation."""

    value: float
    error: float


@dataclass(frozen=True)
class Summary:
    """The cross sections and counts of some events."""

    cross_section: Estimate
    """In pb."""
    weights: dict[str, Estimate]
    """The same under each parallel weight."""
    events: int
    trials: int
    unit: float
    """The factor in pb that turns the mean weight of these `Events` into their cross section."""
    overweight_fraction: float
    negative_fraction: float
    histograms: dict[str, Histogram] = field(default_factory=dict, compare=False)
    """Those that `Generator.run` has filled."""


class Generator:
    """A generator that is warmed up for these settings, which are given as to `Settings`.

    `weights` are further factors of the cross section, by name, and `afterburners` follow the card's own.
    An afterburner's attribute `settings`, if it has one, is applied last. `threads` is one a core if it is 0.
    """

    def __init__(
        self,
        *sources: Source,
        parton_level: bool = False,
        weights: Mapping[str, Weight] | None = None,
        afterburners: Sequence[Afterburner] = (),
        threads: int = 0,
    ) -> None:
        needs = [getattr(afterburner, "settings", {}) for afterburner in afterburners]
        self.settings = Settings(*sources, *needs, parton_level=parton_level)
        self._native = _native.Generator(
            self.settings._native,
            [(name, native_weight(name, weight)) for name, weight in (weights or {}).items()],
            [native_afterburner(afterburner) for afterburner in afterburners],
            threads,
        )
        self.remarks = tell(self._native.remarks())
        """The notes and warnings about the settings."""

    def run(
        self,
        events: float | None = None,
        *,
        outputs: Sequence[Path] = (),
        histograms: bool = False,
        force: bool = False,
    ) -> Summary:
        """Makes a whole run from its first event, as the command does, and writes its `outputs`.

        The default count is the card's. It fills the card's histograms, or the default set if there are none and
        `histograms` or an output asks for them. A file that exists is replaced only with `force`.
        """
        for path in outputs:
            if os.path.isfile(path) and not force:
                raise FileExistsError(f"{path} exists; force=True replaces it")
        count = None if events is None else whole("events", events)
        fields, filled = self._native.run(count, outputs, histograms)
        return self._summary(fields, {name: Histogram._of(text) for name, text in filled})

    def events(self, count: float, *, particles: bool = True) -> Events:
        """The next `count` events. Without `particles` they have only weights and the hard process."""
        return Events(self._native.events(whole("count", count), particles), self._native.weight_names())

    def summary(self) -> Summary:
        """The summary of all that `events` has given so far."""
        return self._summary(self._native.summary(), {})

    def _summary(self, fields: "_native._Summary", histograms: dict[str, Histogram]) -> Summary:
        tell(fields[6])
        main, *parallel = (Estimate(*pair) for pair in fields[0])
        return Summary(
            main, dict(zip(self._native.weight_names(), parallel, strict=True)), *fields[1:6], histograms
        )
