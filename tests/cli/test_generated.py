"""What the code generates for the manual and the shell."""

import os
import subprocess


def test_the_generated_pages_are_up_to_date(diboson, root, tmp_path):
    environment = {**os.environ, "DIBOSON": str(diboson.path)}
    subprocess.run([root / "docs/generate", tmp_path], check=True, env=environment)
    pages = sorted(tmp_path.iterdir())
    assert len(pages) == 2
    for page in pages:
        assert page.read_text() == (root / "docs" / page.name).read_text(), "run docs/generate"


def test_bash_completes_commands_and_flags(diboson):
    def completed(*words):
        call = f"COMP_WORDS=({' '.join(words)}); COMP_CWORD={len(words) - 1}; _diboson diboson {words[-1]} {words[-2]}"
        script = f"{diboson('completions', 'bash').stdout}\n{call}; echo ${{COMPREPLY[@]}}"
        return subprocess.run(
            ["bash"], input=script, check=True, capture_output=True, text=True
        ).stdout.split()

    assert completed("diboson", "rew") == ["reweight"]
    assert completed("diboson", "run", "--part") == ["--parton-level"]
