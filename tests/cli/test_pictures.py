"""The report and `plot`: well-formed, self-contained, and with a user's text as text."""

import json
import os
import shutil
import subprocess
import xml.etree.ElementTree as ET
from html.parser import HTMLParser

import pytest

TITLE = '</title><script>alert(1)</script> & "x"'
FAST = ["--set=2001=1", "--parton-level", "-n", 3000]
SVG = "{http://www.w3.org/2000/svg}"


class Document(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, text):
        self.texts.append(text)


def texts(path):
    return ["".join(text.itertext()) for text in ET.parse(path).iter(f"{SVG}text")]


@pytest.fixture(scope="module")
def results(diboson, tmp_path_factory):
    here = tmp_path_factory.mktemp("pictures")
    own = ["--set=run.default_histograms=true", f"--set=histograms.own={{type='w-mass',title='{TITLE}'}}"]
    outputs = ["-o", here / "report.html", "--json", here / "run.json"]
    diboson("run", *FAST, "--weighted", *own, "--vary=heavier:6=80.6", *outputs)
    diboson("compare", *FAST, "--vary=<i>&:1=190", "--json", here / "compare.json")
    diboson("scan", *FAST, "--at=160,162", "--luminosity=100", "--json", here / "scan.json")
    return here


def test_the_report_opens_in_chromium(results, tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("there is no `chromium` on the PATH")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update", f"--user-data-dir={tmp_path}"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [chromium, *flags, "--enable-logging=stderr", "--dump-dom", (results / "report.html").as_uri()]
    done = subprocess.run(command, check=True, capture_output=True, text=True, timeout=120)
    # Chromium tells its console of a malformed picture, and of anything that the page tries to load.
    assert ":CONSOLE" not in done.stderr
    page = Document(done.stdout)
    assert page.tags.count("rect") == 13 and page.texts.count(TITLE) == 2
    assert "script" not in page.tags and not {"src", "href"} & page.attributes
    assert {"heavier", "ratio", "dσ/dM [pb/GeV]", "Weights of the events"} <= set(page.texts)
    assert any("sqrt_s = 200" in text for text in page.texts)


def test_plot_draws_runs_and_studies(diboson, results, tmp_path):
    inputs = [results / f"{name}.json" for name in ["run", "compare", "scan"]]
    diboson("plot", *inputs, "--svg", tmp_path / "svg", "-o", tmp_path / "page.html")
    pictures = {path.stem: texts(path) for path in (tmp_path / "svg").iterdir()}
    assert len(pictures) == 13 + 3 + 4 == Document((tmp_path / "page.html").read_text()).tags.count("rect")
    assert TITLE in pictures["own"] and "<i>&" in pictures["compare.mass"]
    assert "heavier" in pictures["w_angle"] and "isr_order_0" not in pictures["w_angle"]
    assert "√s [GeV]" in pictures["scan.slopes"]
    assert all("NaN" not in path.read_text() for path in (tmp_path / "svg").iterdir())


def test_plot_overlays_runs_weights_and_measurements(diboson, results, tmp_path):
    shutil.copy(results / "run.json", tmp_path / "a&b.json")
    (tmp_path / "data.csv").write_text(
        "histogram,low,high,value,error\nw_angle,-1,0,1,0.1\nw_angle,0,1,4,0.2\n"
    )
    inputs = [results / "run.json", tmp_path / "a&b.json", tmp_path / "data.csv"]
    diboson("plot", *inputs, "--weight=isr_order_0", "--shapes", "--svg", tmp_path)
    found = set(texts(tmp_path / "w_angle.svg"))
    assert {
        "run",
        "a&b",
        "a&b: isr_order_0",
        "data",
        "1/σ dσ/dcos θ",
    } <= found and "run: heavier" not in found


def test_remarks_that_runs_share_are_shown_once(diboson, results, tmp_path):
    summary = json.loads((results / "run.json").read_text()) | {"remarks": ["first", "second"]}
    inputs = [tmp_path / "a.json", tmp_path / "b.json"]
    for path in inputs:
        path.write_text(json.dumps(summary))
    diboson("plot", *inputs, "-o", tmp_path / "page.html")
    shown = Document((tmp_path / "page.html").read_text()).texts
    assert shown.count("first") == shown.count("second") == 1


def test_plot_refuses_what_it_cannot_draw(diboson, results, tmp_path):
    def refusal(change, *flags):
        summary = json.loads((results / "run.json").read_text())
        change(summary)
        (tmp_path / "bad.json").write_text(json.dumps(summary))
        return diboson("plot", tmp_path / "bad.json", *flags, "--svg", tmp_path, status=2).stderr

    def escape(summary):
        histograms = summary["histograms"]["distributions"]
        histograms["../own"] = histograms["own"]

    assert "no histograms" in refusal(lambda summary: summary.pop("histograms"))
    assert "format 2" in refusal(lambda summary: summary["histograms"].update(format=2))
    assert "damaged" in refusal(lambda summary: summary["histograms"]["distributions"]["own"]["edges"].pop())
    assert "damaged" in refusal(escape)
    assert "no run has a weight" in refusal(lambda _: None, "--weight=heavy")
    assert [path.name for path in tmp_path.iterdir()] == ["bad.json"]


@pytest.mark.parametrize("command", ["plot", "compare", "scan"])
def test_no_page_is_overwritten_without_force(diboson, results, tmp_path, command):
    own = {
        "plot": [results / "scan.json"],
        "compare": [*FAST, "--vary=a:6=80.5"],
        "scan": [*FAST, "--at=170"],
    }
    page = tmp_path / "page.html"
    page.write_text("older")
    assert "--force" in diboson(command, *own[command], "-o", page, status=2).stderr
    assert page.read_text() == "older"
    diboson(command, *own[command], "-o", page, "--force")
    assert {"table", "svg", "pre"} <= set(Document(page.read_text()).tags)
