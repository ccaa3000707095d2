"""MicroPython's Unix port: the footprint, and installing as its users do."""

import json
import os
import re
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from benchmarks.footprint import LIMITS_IN_KIB, measure
from bundle import INIT, bundle
from runtimes.commands import ENVIRONMENT, ROOT, installed
from runtimes.manifests import MANIFESTS, frozen

pytestmark = pytest.mark.needs("micropython", "mpy-cross")


def listed(manifest):
    return {target for target, _ in json.loads((ROOT / manifest).read_text())["urls"]}


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.glob("polar3lite/**/*.*py")}


@pytest.fixture
def mip(tmp_path):
    """Return a function that installs a manifest over loopback, and returns the folder."""

    def install(manifest):
        handler = partial(SimpleHTTPRequestHandler, directory=manifest.parent)
        with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            url = f"http://127.0.0.1:{server.server_port}/{manifest.name}"
            command = [installed("micropython"), "-m", "mip", "install", "--target", "lib", url]
            subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT, timeout=120)
            server.shutdown()
        return tmp_path / "lib"

    return install


def test_the_import_and_each_first_call_stay_within_their_size_limits():
    sizes = measure()
    assert all(0 < sizes[name] <= 1024 * kib for name, kib in LIMITS_IN_KIB.items()), sizes


def test_what_is_frozen_without_native_code_compiles_for_any_chip(tmp_path):
    for path in frozen(native=False):
        subprocess.run([installed("mpy-cross"), "-o", tmp_path / "x.mpy", ROOT / path], check=True)


def test_each_first_call_loads_only_what_it_needs(script):
    source = """
        import sys
        import polar3lite as p
        print(*sys.modules)
        a = [[3, -12, 5, 9], [11, 4, -7, 2], [-6, 8, 13, 1], [2, 5, 4, -10]]
        for call in (
            lambda: p.polar([[1, 2], [3, 4]]),
            lambda: p.polar(a),
            lambda: p.explain([[1, 2, 3]] * 3),
            lambda: p.polar(a, method="qdwh"),
        ):
            before = set(sys.modules)
            call()
            print(*set(sys.modules) - before)
    """
    eager, *calls = script("micropython", source).splitlines()
    assert not re.search("reference|_data|_dense|_solvers", eager)
    solvers = r"unrolled\.(\w+)|\.(quaternion|general|driver|newton|rational|reference)"
    assert [{a or b for a, b in re.findall(solvers, loaded)} for loaded in calls] == [
        {"real_2x2"},
        {"real_4x4"},
        {"quaternion"},
        {"driver", "rational"},
    ]


def test_a_4x4_allocates_little(script):
    source = """
        import gc
        from polar3lite import polar
        a = [[3, -12, 5, 9], [11, 4, -7, 2], [-6, 8, 13, 1], [2, 5, 4, -10]]
        polar(a)
        gc.collect()
        before = gc.mem_alloc()
        polar(a)
        print(gc.mem_alloc() - before)
    """
    assert int(script("micropython", source)) < 40_000  # It is 36,832 on the 64-bit Unix port.


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("manifest", MANIFESTS)
def test_a_mip_install_passes_the_vectors(mip, command, tmp_path, manifest, compiled):
    if compiled:
        bundle(tmp_path / "bundle")
    lib = mip((tmp_path / "bundle" if compiled else ROOT) / manifest)
    assert files(lib) == {
        name.replace(".py", ".mpy") if compiled and "viper" not in name and name != INIT else name
        for name in listed(manifest)
    }
    # As under `mpremote mount .`, a clone is in the current folder, which is first on the path.
    shutil.copytree(ROOT / "conformance", tmp_path / "conformance")
    (tmp_path / "polar3lite.py").write_text("raise SystemExit('the clone was checked')")
    output = subprocess.check_output(
        [*command("micropython"), "conformance/run.py"],
        cwd=tmp_path,
        env={**os.environ, "MICROPYPATH": f":{lib}"},
        text=True,
    )
    assert int(output.split()[1]) > 250
    assert f"the installed polar3lite, in {lib}" in output


def test_bytecode_over_source_says_what_to_remove(mip, script, tmp_path):
    bundle(tmp_path / "bundle")
    mip(ROOT / "package-core.json")
    lib = mip(tmp_path / "bundle" / "package-core.json")
    source = "try: import polar3lite\nexcept ImportError as error: print(error)"
    assert f"remove {lib}/polar3lite," in script("micropython", source, MICROPYPATH=str(lib))


def test_the_core_says_what_it_lacks(mip, script):
    source = """
        from polar3lite import explain, nearest_orthogonal, nearest_rotation, polar
        from polar3lite import from_flat, realtime, to_flat
        a = from_flat(range(9), "row")
        assert to_flat(polar([a, a])[0][1], "row") == sum(explain(a)["q"], ())
        for call in (
            lambda: polar([[1.0, 0.0], [0.0, 1.0]]),
            lambda: polar([[1j, 2, 3]] * 3),
            lambda: polar([[1, 2, 3]] * 3, method="svd"),
            lambda: explain([[1]]),
            lambda: nearest_orthogonal([[1, 2]]),
            lambda: nearest_rotation([[1]]),
            lambda: __import__("polar3lite.affine"),
            lambda: __import__("polar3lite.applications"),
        ):
            try:
                call()
            except ImportError as error:
                print(error)
    """
    lines = script("micropython", source, MICROPYPATH=str(mip(ROOT / "package-core.json")))
    assert lines.count("install the full package") == 6
    assert "polar3lite.affine" in lines
    assert "polar3lite.applications" in lines


@pytest.mark.parametrize(("march", "native"), [(None, True), ("x64", True), ("armv6m", False)])
def test_a_bundle_is_native_unless_it_is_for_another_chip(script, tmp_path, march, native):
    bundle(tmp_path / "lib", march)
    source = "from polar3lite.realtime import NATIVE; print(NATIVE)"
    assert script("micropython", source, MICROPYPATH=str(tmp_path / "lib")) == f"{native}\n"


def test_the_bundler_says_what_to_install(checkout, tmp_path):
    (tmp_path / "python").symlink_to(os.path.realpath(sys.executable))
    command = [tmp_path / "python", "-S", checkout / "tools" / "bundle.py"]
    done = subprocess.run(command, env={"PATH": ""}, capture_output=True, text=True)
    assert done.returncode == 1
    assert "pip install mpy-cross" in done.stderr


@pytest.mark.parametrize("name", ["cpython", "micropython"])
@pytest.mark.parametrize(
    ("module", "a"), [("unrolled/real_2x2", [[1, 2], [3, 4]]), ("general", [[1j, 2, 3]])]
)
def test_any_other_import_error_comes_through(script, tmp_path, name, module, a):
    shutil.copytree(ROOT / "polar3lite", tmp_path / "lib" / "polar3lite")
    with open(tmp_path / "lib" / "polar3lite" / "_solvers" / f"{module}.py", "a") as file:
        file.write("from .mistyped import x\n")
    source = f"""
        from polar3lite import polar
        try:
            polar({a})
        except ImportError as error:
            print(error)
    """
    path = str(tmp_path / "lib")
    assert ".mistyped" in script(name, source, MICROPYPATH=path, PYTHONPATH=path)
