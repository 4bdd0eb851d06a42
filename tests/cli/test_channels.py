"""Decay channels and groups, and the W width as an input."""

import itertools

import pylhe
import pytest
from helpers import settings

HADRONS = ["ud", "cd", "us", "cs", "ub", "cb"]


def integral(diboson, text):
    return diboson.summary("integrate", *settings(f"2001=0 {text}"))["cross_section_pb"]["value"]


def test_channels_and_groups_add_up(diboson):
    parts = [integral(diboson, f"decays.channel={name}") for name in ["hadronic", "semileptonic", "leptonic"]]
    assert sum(parts) == pytest.approx(integral(diboson, ""), rel=1e-12)

    singles = itertools.product(["e", "mu"], HADRONS)
    one_charge = sum(integral(diboson, f"decays.w_minus={a} decays.w_plus={b}") for a, b in singles)
    for leptons in ['["e","mu"]', "[e,mu]", "mu,e"]:
        assert integral(diboson, f"decays.w_minus={leptons} decays.w_plus=hadrons") == pytest.approx(
            one_charge
        )
    either = '["e","mu","hadrons"]'
    both_charges = integral(
        diboson, f"decays.channel=semileptonic decays.w_minus={either} decays.w_plus={either}"
    )
    assert both_charges == pytest.approx(2 * one_charge)


@pytest.mark.parametrize("model", ["ww", "four-fermion"])
def test_events_have_the_chosen_decays(diboson, tmp_path, model):
    chosen = (
        'decays.channel=semileptonic decays.w_minus=["mu","hadrons"] decays.w_plus=["mu","tau","hadrons"]'
    )
    flags = [*settings(f"model={model} 2001=0 {chosen}"), "--parton-level", "--weighted"]
    diboson("run", *flags, "-n", 200, "-o", tmp_path / "ww.lhe")
    events = pylhe.LHEFile.fromfile(tmp_path / "ww.lhe").events
    leptons = {
        tuple(p.id for p in event.particles if p.status == 1 and abs(p.id) in (11, 13, 15))
        for event in events
    }
    assert leptons == {(13,), (-13,), (-15,)}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("decays.channel=leptonic decays.w_minus=hadrons", "`decays.channel` is leptonic"),
        ("decays.w_plus=[]", "a list of them"),
        ('decays.w_plus=["e","muon"]', '"muon"'),
        ('model=four-fermion decays.w_plus=["us","cd"]', "only mixed quarks"),
    ],
)
def test_impossible_decays_are_refused(diboson, text, complaint):
    assert complaint in diboson("card", *settings(text), status=2).stderr


def test_a_given_width_holds_unless_the_card_is_an_old_one(diboson, tmp_path):
    computed, wider = integral(diboson, ""), integral(diboson, "parameters.width_w=2.3")
    # All decays together are normalised to one, whatever the source of their ratios.
    assert wider == pytest.approx(integral(diboson, "parameters.width_w=2.3 decays.branching=no-mixing"))
    assert wider != pytest.approx(computed, rel=1e-3)
    for old in ["7=2.3", "parameters.width_w=2.3 decays.branching=ckm"]:
        assert integral(diboson, old) == computed
        assert integral(diboson, f"{old} decays.free_width=true") == wider
    (tmp_path / "printed.toml").write_text(diboson("card", *settings("2001=0 parameters.width_w=2.3")).stdout)
    assert diboson.summary("integrate", tmp_path / "printed.toml")["cross_section_pb"]["value"] == wider
