"""Every release's compiler gets the native code right, and a wrong one is found out."""

import itertools
import os
import re
import shutil
import subprocess
import sys

import pytest
from bundle import CompilerError, bundle, compile_file
from runtimes.commands import ROOT

from tests.support.needs import RELEASES, old_compiler
from tests.support.words32 import SOURCE, SOURCES

VIPER = [f"polar3lite/realtime/{name}" for name in SOURCES]
FLIGHT = """
    from array import array
    from polar3lite import realtime
    m = array("f", [1.02, 0, 0, 0, 1, 0, 0, 0, 1])
    by_counts, by_floats = realtime.integrator(m, 1e-5), realtime.integrator(m)
    for k in range(200):
        assert by_counts(k * k, -7 * k, 3000) and by_floats(1e-9 * k, -0.002 * k, 1e-5)
    print(realtime.NATIVE, *[round(x, 4) for x in m], bytes(m).hex() if realtime.NATIVE else "")
"""
REASON = "from polar3lite import realtime; print(realtime.FALLBACK_REASON)"
releases = pytest.mark.parametrize("release", RELEASES)


@releases
@pytest.mark.needs("old compilers")
def test_each_release_compiles_for_every_architecture_with_no_message(release, tmp_path):
    usage = subprocess.run([old_compiler(release), "--help"], capture_output=True, text=True)
    listed = re.search(r"native emitter;([\w\s,]+?)\n(?:-|\n)", usage.stdout)[1]
    architectures = set(re.findall(r"\w+", listed)) - {"host", "debug"}
    architectures.discard("rv64imc")  # No release has an emitter for it, only a loader.
    assert {"armv6m", "xtensawin", "x64"} <= architectures
    for march, path in itertools.product(architectures, VIPER):
        compile_file(old_compiler(release), path, tmp_path / "viper.mpy", march)


@releases
@pytest.mark.needs("old compilers", "micropython")
def test_each_releases_output_gives_the_same_bits(script, release, tmp_path):
    bundle(tmp_path / "lib", "x64", old_compiler(release))
    found = script("micropython", FLIGHT, MICROPYPATH=str(tmp_path / "lib"))
    assert found.startswith("True")
    assert found == script("micropython", FLIGHT)


def with_fault(folder, right, wrong):
    shutil.copytree(ROOT / "polar3lite", folder / "lib" / "polar3lite")
    assert right in SOURCE
    for path, source in zip(VIPER, SOURCES.values()):
        (folder / "lib" / path).write_text(source.replace(right, wrong), "utf-8")
    return str(folder / "lib")


@pytest.mark.parametrize(
    ("right", "wrong", "reason"),
    [
        ("from array import array", "raise MemoryError", "free memory"),
        ("from array import array", "from . import absent", "not installed"),
        ("micropython.viper", "micropython.absent", "no native emitter"),
        ("exponent = 126", "exponent = 125", "wrong answers"),
    ],
)
def test_the_fallback_gives_its_reason_in_one_line(script, tmp_path, right, wrong, reason):
    (line,) = script(
        "micropython", REASON, MICROPYPATH=with_fault(tmp_path, right, wrong)
    ).splitlines()
    assert reason in line


@pytest.mark.needs("mpy-cross")
def test_code_for_another_chip_is_named_as_the_reason(script, tmp_path):
    bundle(tmp_path / "lib", "armv6m")
    assert re.search(
        "arch.*--march", script("micropython", REASON, MICROPYPATH=str(tmp_path / "lib"))
    )


def test_there_is_a_reason_only_for_the_fallback(script, runtime):
    assert (script(runtime, REASON) == "\n") == (runtime == "micropython")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("from array import array\n", "raise MemoryError\n"),
        ("from array import array\n", "raise RuntimeError\n"),
        ("_BIAS - x if", "_BIAS + x if"),
        ("exponent = 126", "exponent = 125"),
        ("count = second", "count = third"),
        ("whole, low = 0 - whole,", "whole, low = whole,"),
        ("_MIDDLE + xy - z", "_MIDDLE + xy + z"),
        ("xz - hx * hz", "xz + hx * hz"),
        ("x + 2 * (xx * hx", "x - 2 * (xx * hx"),
        ("if outcome != _DONE", "if outcome == _DONE"),
    ],
)
def test_floats_take_over_from_native_code_with_a_planted_fault(script, tmp_path, right, wrong):
    library = with_fault(tmp_path, right, wrong)
    native, *m = script("micropython", FLIGHT, MICROPYPATH=library).split()
    assert native == "False"
    expected = script("micropython", FLIGHT).split()[1:10]
    assert list(map(float, m)) == pytest.approx(list(map(float, expected)), abs=2e-4)


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for a compiler is a script")
def test_a_message_from_a_compiler_that_exits_with_0_fails_the_bundle(tmp_path):
    compiler = tmp_path / "mpy-cross"
    compiler.write_text(f"#!{sys.executable}\nprint('ERROR: xtensa bccz out of range')\n")
    compiler.chmod(0o755)
    with pytest.raises(CompilerError, match="bccz out of range"):
        bundle(tmp_path / "lib", "xtensawin", str(compiler))
    assert not list(tmp_path.glob("lib/*.json"))


@pytest.mark.needs("old compilers")
@pytest.mark.parametrize("release", [name for name in RELEASES if name[:4] in ("1.24", "1.25")])
def test_a_compiler_whose_risc_v_code_crashes_is_refused(release, tmp_path):
    with pytest.raises(CompilerError, match="crashes"):
        bundle(tmp_path / "lib", "rv32imc", old_compiler(release))
