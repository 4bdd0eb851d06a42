"""What several files of tests need."""

from pathlib import Path

import pythia8mc

ROOT = Path(__file__).resolve().parents[2]


def settings(text):
    """The flag --set for each word."""
    return [word for setting in text.split() for word in ("--set", setting)]


def pythia_reading(path, *commands):
    """Pythia with the shipped settings and these `commands`, at the start of an LHE file."""
    pythia = pythia8mc.Pythia("", False)
    assert pythia.readFile(str(ROOT / "cards/pythia8.cmnd"))
    for command in [*commands, f"Beams:LHEF = {path}", "Print:quiet = on"]:
        assert pythia.readString(command)
    assert pythia.init()
    return pythia
