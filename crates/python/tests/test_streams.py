"""An output that the shell has opened is added to, and never replaced."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it has no /dev/stdout")

SCRIPT = """
import sys, concessions
print("before")
concessions.report(concessions.example("harbour"), output=sys.argv[1])
print("after")
"""


def report(output, **streams):
    return subprocess.run([sys.executable, "-c", SCRIPT, output], check=True, text=True, **streams).stdout


@pytest.mark.parametrize("mode", ["a", "w"])
@pytest.mark.parametrize("output", ["/dev/stdout", "/dev/fd/1", "log"])
def test_a_log_keeps_all_that_is_printed_in_order(tmp_path, output, mode):
    log = tmp_path / "log"
    with log.open(mode) as stream:
        print("earlier", file=stream, flush=True)
        report(output, stdout=stream, cwd=tmp_path)
    text = log.read_text(encoding="utf-8")
    assert text.lower().startswith("earlier\nbefore\n<!doctype html>") and text.endswith("</html>\nafter\n")


def test_any_descriptor_is_added_to_even_through_a_link(tmp_path):
    log, link = tmp_path / "log", tmp_path / "link"
    log.write_text("earlier\n")
    with log.open("a") as stream:
        link.symlink_to(f"/dev/fd/{stream.fileno()}")
        report(link, pass_fds=[stream.fileno()], stdout=subprocess.DEVNULL)
    assert log.read_text(encoding="utf-8").lower().startswith("earlier\n<!doctype html>")


def test_a_pipe_gets_the_page():
    assert report("/dev/stdout", stdout=subprocess.PIPE).endswith("</html>\nafter\n")
