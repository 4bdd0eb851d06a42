"""Cards, flags and what is refused."""

import tomllib

import pytest
from helpers import settings

LEGACY = "tests/cards/threshold.input"


def resolved(diboson, *arguments):
    # Without the one-loop correction, no call has to build its table.
    return tomllib.loads(diboson("card", *arguments, "--set", "one_loop.type=off").stdout)


def test_a_legacy_card_runs_and_converts_to_the_same_run(diboson, tmp_path):
    (tmp_path / "card.toml").write_text(diboson("card", LEGACY).stdout)
    legacy, converted = diboson.summary("run", LEGACY), diboson.summary("run", tmp_path / "card.toml")
    assert legacy["events"] == 300 and legacy["format"] == 1
    assert any("WtMax" in remark for remark in legacy["remarks"])
    for key in ["settings", "cross_section_pb", "weights", "trials"]:
        assert legacy[key] == converted[key]
    card = legacy["settings"]
    assert (card["parameters"]["m_w"], card["one_loop"]["mode"]) == (80.37, "coherent")
    assert card["couplings"] == {"type": "standard-model"}


@pytest.mark.parametrize(
    "given, table, expected",
    [
        ("2001=0 coulomb.type=screened", "coulomb", {"type": "screened"}),
        ("2001=1 1014=1", "coulomb", {"type": "off"}),
        ("2001=1 1014=1 2001=2", "coulomb", {"type": "standard"}),
        ("2001=4 2001=3", "w_radiation", {"type": "off"}),
        (
            "1=190d0",
            "beams",
            {"sqrt_s": 190, "electron_polarisation": 0, "positron_polarisation": 0, "crossing_angle": 0},
        ),
        ("1500=0 1501=0", "spectrum", {"type": "off"}),
        (
            "71=0.2 1043=3 73=0.1",
            "couplings",
            {"type": "operators", "alpha_w_phi": 0.2, "alpha_b_phi": 0, "alpha_w": 0.1},
        ),
        ("1043=3 71=0.2 1043=0", "couplings", {"type": "standard-model"}),
        ("residuals.order=1 residuals.type=off", "residuals", {"type": "off"}),
        ("1074=0", "decay_photons", {"type": "off"}),
    ],
)
def test_the_later_setting_wins(diboson, given, table, expected):
    assert resolved(diboson, *settings(given))[table] == expected


def test_only_a_legacy_card_selects_the_papers_decay_photons(diboson, tmp_path):
    (tmp_path / "empty.toml").write_text("format = 1\n")
    (tmp_path / "empty.input").write_text("BeginX\nEndX\n")
    assert resolved(diboson, tmp_path / "empty.toml") == resolved(diboson)
    assert resolved(diboson)["decay_photons"]["type"] == "exponentiated"
    assert resolved(diboson, tmp_path / "empty.input")["decay_photons"]["type"] == "fixed-order"


def test_a_toml_card_may_quote_the_legacy_keywords(diboson, tmp_path):
    title = 'title = """\nBeginX\nEndX\n"""'
    (tmp_path / "card").write_text(f'[beams]\nsqrt_s = 170\n[histograms.a]\ntype = "w-mass"\n{title}\n')
    assert resolved(diboson, tmp_path / "card")["beams"]["sqrt_s"] == 170


def test_a_very_deep_key_is_refused_wherever_it_stands(diboson, tmp_path):
    setting = "a." * 50000 + "a=1"
    (tmp_path / "card.toml").write_text(f'[variations]\nv = "{setting}"\n')
    (tmp_path / "points.csv").write_text(f"card,sqrt_s,cos_theta\n{setting},200,0\n")
    diboson("card", "--set", setting, status=2)
    diboson("card", tmp_path / "card.toml", status=2)
    diboson("eval", "one-loop", tmp_path / "points.csv", status=2)


def test_a_card_may_have_thousands_of_histograms(diboson, tmp_path):
    tables = (f'[histograms.h{index}]\ntype = "w-mass"\nbins = 1\n' for index in range(5000))
    (tmp_path / "card.toml").write_text("".join(tables))
    assert len(resolved(diboson, tmp_path / "card.toml")["histograms"]) == 5000


@pytest.mark.parametrize(
    "flags, words",
    [
        ("--set cuts.min_energy_lepton=150", "`cuts.min_energy_lepton`"),
        ("--set decays.branching=no-mixing --vary mixed:decays.branching=ckm", "`decays.branching` opens"),
    ],
)
def test_a_refusal_blames_the_key_at_fault(diboson, flags, words):
    done = diboson("run", "-n", 10, *settings("2001=0 decays.w_minus=mu"), *flags.split(), status=2)
    assert words in done.stderr


@pytest.mark.parametrize(
    "text, line, words",
    [
        ("[beams]\n\nsqrt_z = 200", 3, ["unknown key", "did you mean `beams.sqrt_s`"]),
        ("[beams]\nsqrt_s = 20", 2, ["no phase space", "above M_W"]),
        ("BeginX\n1600 100 000 events\nEndX", 2, ["ambiguous"]),
        ("[beams]\nsqrt_s = 'high'", 2, ["expected f64"]),
        ("[residuals]\norder = 4", 2, ["residuals.order", "0, 1, 2 or 3"]),
        ("[residuals]\nordre = 2", 2, ["unknown key", "order"]),
        ("[coulomb]\ntype = 'cc03'", 2, ["screened, standard, off"]),
        ("[decays]\nw_minus = 'muon'", 2, ["`mu`"]),
        ("[decays]\nbranching = 'no-mixing'\nw_plus = 'us'", 3, ["branching ratio"]),
        ("[parameters]\nm_w = 95", 2, ["below `parameters.m_z`"]),
        ("[parameters]\nm_w = nan", 2, ["finite"]),
        ("[parameters]\nscheme = 'lep2'", 2, ["g-mu"]),
        ("format = 2", 1, ["format 1"]),
        ("beams.sqrt_s = 200\n[beams", 2, ["TOML"]),
        ("BeginX\n 2001 8\nEndX", 2, ["entry 2001", "0 to 7"]),
        ("BeginX\n*\n 2003 1\nEndX", 3, ["unknown entry"]),
        ("BeginX\n    8 0.5\nEndX", 2, ["entry 8", "1e-12 to 0.01"]),
        ("BeginX\n 1500 0.5\nEndX", 2, ["spectrum.electron", "share of the beam energy"]),
        ("BeginX\n 1075 0\nEndX", 2, ["1075 and 1076"]),
        ("BeginX\n    1 190", 1, ["EndX"]),
    ],
)
def test_bad_cards_are_refused_with_their_line(diboson, tmp_path, text, line, words):
    (tmp_path / "bad.card").write_text(text)
    done = diboson("run", tmp_path / "bad.card", "-o", tmp_path / "out.lhe", status=2)
    assert all(word in done.stderr for word in [f"bad.card:{line}:", *words]), done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["bad.card"]


@pytest.mark.parametrize(
    "flag, name", [("-o", "missing/out.lhe"), ("-o", "out.txt"), ("--json", "missing/out.json")]
)
def test_bad_outputs_are_refused_before_any_work(diboson, tmp_path, flag, name):
    assert name in diboson("run", "-n", "1e12", flag, tmp_path / name, status=2).stderr


def test_an_overridden_width_is_a_warning(diboson):
    assert "warning: the W width of 2.1" in diboson("card", *settings("7=2.1 2001=0")).stderr


def test_components_lists_parts_and_options(diboson):
    text = diboson("components").stdout
    assert all(
        word in text for word in ["[coulomb]", "screened", "collinear", "bisector", "order = 3", "strings"]
    )


def test_integrate_says_what_it_leaves_out(diboson):
    done = diboson("integrate", "--differential", "mass", "--at", "80.4")
    assert "KeyCor = 2" in done.stderr and "17.42" in done.stdout and "[80.4] GeV" in done.stdout
    assert "couplings.type" in diboson("integrate", *settings("1043=3 71=0.1"), status=2).stderr


def test_a_part_of_a_part_is_chosen_and_dropped_like_any_other(diboson):
    inner = "hadronisation.reconnection"
    strong = f"2001=0 {inner}.type=sk1 {inner}.k_i=2 {inner}.lifetime=2"
    assert resolved(diboson, *settings(f"{strong} hadronisation.type=off"))["hadronisation"] == {
        "type": "off"
    }
    other = resolved(diboson, *settings(f"{strong} {inner}.type=sk2"))["hadronisation"]["reconnection"]
    assert other == {"type": "sk2", "lifetime": 2, "only_shorter": False}
    assert f"`{inner}.type` must name one" in diboson("card", f"--set={inner}.k_i=2", status=2).stderr
    assert f"`{inner}.k_i` is -1" in diboson("card", *settings(f"{strong} {inner}.k_i=-1"), status=2).stderr
    assert "no final state has four quarks" in diboson("card", *settings(f"{strong} 1055=8")).stderr
