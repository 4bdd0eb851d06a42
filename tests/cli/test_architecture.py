"""The rules of docs/architecture.md that the compiler does not enforce."""

import graphlib
import re
import shutil
import sys

import pytest
from helpers import ROOT
from toolchain import run

MODEL_CRATES = "|".join(f"diboson_{path.name.replace('-', '_')}" for path in (ROOT / "models").iterdir())


def code(path):
    """A Rust file without its comments and its unit tests."""
    return re.sub(r"//.*", "", path.read_text().split("#[cfg(test)]\nmod tests {")[0])


def test_one_module_of_the_command_names_the_models():
    source = ROOT / "apps/diboson/src"
    naming = [path for path in source.rglob("*.rs") if re.search(MODEL_CRATES, code(path))]
    assert {path.relative_to(source).parts[0] for path in naming} == {"built_in"}


def test_no_part_is_known_by_its_name():
    sources = [
        path for top in ("framework", "analysis", "models", "apps") for path in (ROOT / top).rglob("*.rs")
    ]
    compared = r"typetag_name\([^()]*\)\s*[!=]=|[!=]=\s*[\w.]+typetag_name|contains\(&[\w.]+typetag_name"
    assert [path for path in sources if re.search(compared, code(path))] == []


def imported_paths(tree):
    """The paths in the braces of a `use`."""
    start, brace, rest = tree.strip().partition("{")
    if not brace:
        return [start.split("::")] if start else []
    branches, depth = [""], 0
    for character in rest[:-1]:
        depth += (character == "{") - (character == "}")
        if character == "," and depth == 0:
            branches.append("")
        else:
            branches[-1] += character
    return [start.split("::")[:-1] + path for branch in branches for path in imported_paths(branch)]


@pytest.mark.parametrize("crate", ["apps/diboson", "apps/c", "apps/koralw"])
def test_imports_form_no_circle(crate):
    source = ROOT / crate / "src"
    files = {path.relative_to(source).with_suffix("").parts: path for path in source.rglob("*.rs")}
    modules = {parts[:-1] if parts[-1] == "mod" else parts: path for parts, path in files.items()}
    imports = {module: set() for module in modules}
    for module, path in modules.items():
        imports[module] |= {(*module, child) for child in re.findall(r"\bmod (\w+);", code(path))} & set(
            modules
        )
        for tree in re.findall(r"\buse ((?:crate|super)::[^;]+);", code(path)):
            for first, *names in imported_paths(tree):
                target = (*(module[:-1] if first == "super" else ()), *names)
                # The crate's root only lists its modules and passes on their items.
                while target and target not in modules:
                    target = target[:-1]
                imports[module] |= {target} - {()}
    assert sum(map(len, imports.values())) > len(modules)
    graphlib.TopologicalSorter(imports).prepare()


def test_the_c_library_lacks_the_dependencies_of_the_command():
    tree = run("cargo", "tree", "--locked", "--package", "diboson-c", "--edges", "normal", cwd=ROOT).stdout
    assert "diboson-ww" in tree and not re.search(r"clap|indicatif|miette|signal-hook", tree)


def test_the_generated_loops_follow_from_the_table_of_rules():
    if not shutil.which("form"):
        pytest.skip("the derivation needs FORM")
    run(sys.executable, "models/one-loop/derivation/derive.py", "--check", cwd=ROOT)
