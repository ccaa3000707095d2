"""MicroPython's Unix port: the footprint, and installing as its users do."""

import json
import os
import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from benchmarks.footprint import LIMITS_IN_KIB, measure, probe
from bundle import MANIFESTS, bundle
from runtimes.commands import ENVIRONMENT, ROOT, installed

import polar3lite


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


def test_the_footprint():
    sizes = measure()
    assert all(0 < sizes[name] <= 1024 * kib for name, kib in LIMITS_IN_KIB.items()), sizes


def test_the_full_manifest_lists_all_but_the_command_line():
    library = {name for name in files(ROOT) if "/_cli/" not in name and "__main__" not in name}
    assert listed("package.json") == library


def test_the_core_manifest_lists_what_the_import_loads():
    modules = {
        name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        for name in listed("package-core.json")
    }
    assert modules == set(probe(ROOT)[1:])


@pytest.mark.parametrize("manifest", MANIFESTS)
def test_a_manifest_has_the_packages_version(manifest):
    assert json.loads((ROOT / manifest).read_text())["version"] == polar3lite.__version__


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("manifest", MANIFESTS)
def test_a_mip_install_passes_the_vectors(mip, command, tmp_path, manifest, compiled):
    if compiled:
        bundle(tmp_path / "bundle")
    lib = mip((tmp_path / "bundle" if compiled else ROOT) / manifest)
    suffix = ".mpy" if compiled else ".py"
    assert files(lib) == {name.replace(".py", suffix) for name in listed(manifest)}
    shutil.copytree(ROOT / "conformance", tmp_path / "conformance")
    output = subprocess.check_output(
        [*command("micropython"), "conformance/run.py"],
        cwd=tmp_path,
        env={**os.environ, "MICROPYPATH": str(lib)},
        text=True,
    )
    assert int(output.split()[1]) > 250


def test_the_core_says_what_it_lacks(mip, script):
    source = """
        from polar3lite import explain, nearest_orthogonal, nearest_rotation, polar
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
