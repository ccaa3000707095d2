import re
import shutil
import subprocess

import pytest
from runtimes.commands import ROOT, TOOLS

WEB = ROOT / "polar3lite" / "web"
USER = """
import type { Web } from "./web.js";
import type { InstancedMesh } from "three";
declare const web: Web;
declare const mesh: InstancedMesh;

const pose: Float32Array = web.nearest_rigid(new Float32Array(16), new Float32Array(16));
const q: Float64Array = web.polar([1, 0, 0, 0, 1, 0, 0, 0, 1]).q;
const w: number = web.trs(pose).rotation[3] + web.nearest_quaternion(q)[3];
document.body.animate(web.keyframes("", new DOMMatrix(), null, [200, 100]), 800);
const frame = web.interpolator([[1, 0, 0, w], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], "none");
const numbers: number[] = frame(0.5, [...pose]);
frame.destroy();
const buffers: BufferSource[] = [frame(0), web.polar(q).h, web.nearest_rotation(q)];
const order: false = web.trs({ a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 }).scalar_first;
// @ts-expect-error
web.nearest_rotation(q, new Int32Array(9));
web.nearest_rigid(mesh.instanceMatrix.array, mesh.instanceMatrix.array);
const keys: number = web.trs(["none", pose, new DOMMatrix()])[1].scale[0];
// @ts-expect-error
web.polar("none");
"""


@pytest.mark.needs("node")
def test_tsc_accepts_right_calls_and_refuses_wrong_ones(tmp_path):
    shutil.copy(WEB / "web.d.ts", tmp_path)
    (tmp_path / "node_modules").symlink_to(TOOLS / "node_modules")
    (tmp_path / "user.ts").write_text(USER)
    tsc = TOOLS / "node_modules" / ".bin" / "tsc"
    subprocess.run([tsc, "--strict", "--noEmit", "user.ts"], cwd=tmp_path, check=True)


def test_the_declarations_name_every_public_function():
    declared = re.findall(
        r"^  (\w+)[(:]", (WEB / "web.d.ts").read_text("utf-8").split("interface Web")[1], re.M
    )
    public = re.findall(r'"(\w+)"', (WEB / "__init__.py").read_text("utf-8").split("__all__")[1])
    assert sorted(set(declared)) == sorted(public)
