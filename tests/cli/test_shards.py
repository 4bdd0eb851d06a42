"""`run --shard` and `merge`."""

import json

import pytest

RUN = ["run", "--set", "2001=2", "--weighted", "-n", 1100, "--seed", 3]
ENDINGS = ["lhe", "hepmc.gz", "yoda"]
SHARDS = 3


def outputs(stem, endings=ENDINGS):
    return [*(word for ending in endings for word in ("-o", f"{stem}.{ending}")), "--json", f"{stem}.json"]


@pytest.fixture(scope="module")
def directory(diboson, tmp_path_factory):
    directory = tmp_path_factory.mktemp("shards")
    diboson(*RUN, *outputs(directory / "whole"))
    for index in range(1, SHARDS + 1):
        diboson(*RUN, "--shard", f"{index}/{SHARDS}", *outputs(directory / f"part{index}"))
    return directory


def parts(directory, pattern):
    return sorted(directory.glob(f"part{pattern}"), reverse=True)


def check_histograms(found, expected):
    assert list(found["distributions"]) == list(expected["distributions"]) != []
    for name, distribution in expected["distributions"].items():
        for column in ["value", "error"]:
            bins = found["distributions"][name]["cross_section_pb"][column]
            assert bins == pytest.approx(distribution["cross_section_pb"][column], rel=1e-10)


def test_merged_shards_are_the_whole_run(diboson, directory, tmp_path):
    diboson("merge", *parts(directory, "*"), *outputs(tmp_path / "all"))
    for ending in ["lhe", "hepmc.gz"]:
        assert (tmp_path / f"all.{ending}").read_bytes() == (directory / f"whole.{ending}").read_bytes()
    merged, whole = (
        json.loads(path.read_text()) for path in [tmp_path / "all.json", directory / "whole.json"]
    )
    check_histograms(merged.pop("histograms"), whole.pop("histograms"))
    assert {**merged, "seconds": None} == {**whole, "seconds": None} and sum(whole["counters"].values()) > 0


@pytest.mark.parametrize("ending", ["json", *ENDINGS])
def test_each_kind_of_file_is_enough_for_the_cross_sections(diboson, directory, ending):
    merged = diboson.summary("merge", *parts(directory, f"*.{ending}"))
    whole = json.loads((directory / "whole.json").read_text())
    for field in ["cross_section_pb", "weights", "events", "trials", "settings"]:
        assert merged[field] == whole[field]
    if ending in ["json", "yoda"]:
        check_histograms(merged["histograms"], whole["histograms"])


@pytest.mark.parametrize("ending", ["json", "lhe"])
def test_missing_repeated_and_foreign_parts_are_refused(diboson, directory, tmp_path, ending):
    def refusal(*inputs):
        return diboson("merge", *inputs, status=2).stderr

    three, two, one = parts(directory, f"*.{ending}")
    assert "missing: 2" in refusal(one, three)
    assert "2/3 again" in refusal(one, two, two, three)
    assert "--shard" in refusal(directory / f"whole.{ending}")
    for flags, words in [
        (["--set", "1=190", "--shard", "2/3"], "sqrt_s = 190"),
        (["--shard", "2/4"], "is shard"),
    ]:
        diboson(*RUN, *flags, *outputs(tmp_path / "other", ["lhe"]), "--force")
        assert words in refusal(one, tmp_path / f"other.{ending}", three)


def test_a_damaged_part_leaves_no_output(diboson, directory, tmp_path):
    three, two, one = parts(directory, "*.lhe")
    text, damaged = two.read_text(), tmp_path / "damaged.lhe"
    without_an_event = text[: text.rindex("<event>")] + "</LesHouchesEvents>\n"
    for content, words in [
        (text[: len(text) // 2], "truncated"),
        (without_an_event, "does not have the 512"),
    ]:
        damaged.write_text(content)
        assert words in diboson("merge", one, damaged, three, "-o", tmp_path / "all.lhe", status=2).stderr
    assert "same format" in diboson("merge", one, two, three, "-o", tmp_path / "all.hepmc", status=2).stderr
    assert list(tmp_path.iterdir()) == [damaged]


@pytest.mark.parametrize("shard", ["0/3", "4/3", "3", "a/b"])
def test_a_shard_must_be_one_of_its_run(diboson, shard):
    assert "I/N" in diboson(*RUN, "--shard", shard, status=2).stderr


def test_shards_merge_from_and_into_zstandard(diboson, directory, tmp_path):
    diboson(*RUN, "--shard", f"2/{SHARDS}", "-o", tmp_path / "part2.lhe.zst")
    diboson(*RUN, "-o", tmp_path / "whole.lhe.zst")
    diboson(
        "merge", *parts(directory, "[13].lhe"), tmp_path / "part2.lhe.zst", "-o", tmp_path / "all.lhe.zst"
    )
    assert (tmp_path / "all.lhe.zst").read_bytes() == (tmp_path / "whole.lhe.zst").read_bytes()
