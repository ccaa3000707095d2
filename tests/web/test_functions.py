"""`polar3lite.web` in Chromium, on the main thread and in a worker, beside the real libraries."""

import json
import shutil
import threading
from importlib import import_module

import numpy as np
import pytest
import scipy.linalg
from runtimes.commands import TOOLS

from examples.browser import serve
from polar3lite import affine, to_flat
from tests.support.checks import assert_close

pytestmark = pytest.mark.xdist_group("web")

# Each test's script runs with these names in scope.
HARNESS = """
import { loadPyodide } from "./pyodide/pyodide.mjs";
import * as THREE from "./three/three.core.js";
import * as gl from "./gl-matrix/index.js";

const ready = (async () => {
  const pyodide = await loadPyodide();
  pyodide.unpackArchive(await (await fetch("polar3lite.zip")).arrayBuffer(), "zip");
  return { pyodide, web: pyodide.pyimport("polar3lite.web"), THREE, gl };
})();

export async function run(body) {
  const names = await ready;
  const result = new Function(...Object.keys(names), body)(...Object.values(names));
  return JSON.stringify(result, (_, x) => (ArrayBuffer.isView(x) ? [...x] : x));
}
if (!self.document) onmessage = (e) => run(e.data).catch(String).then((x) => postMessage(x));
"""
IN_A_WORKER = """(body) => new Promise((resolve) => {
    self.worker ??= new Worker("harness.js", { type: "module" });
    worker.onmessage = (event) => resolve(event.data);
    worker.postMessage(body);
})"""


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    serve.build(site)
    shutil.copytree(TOOLS / "node_modules" / "three" / "build", site / "three")
    shutil.copytree(TOOLS / "node_modules" / "gl-matrix" / "esm", site / "gl-matrix")
    (site / "harness.js").write_text(HARNESS)
    (site / "index.html").write_text("<!doctype html><body>")
    with serve.server(site, 0) as server, browser.new_page() as opened:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        opened.goto(f"http://127.0.0.1:{server.server_port}/")
        yield opened
        server.shutdown()


@pytest.fixture
def main(page):
    call = "async (body) => (await import('./harness.js')).run(body)"
    return lambda body: json.loads(page.evaluate(call, body))


@pytest.fixture(params=["main", "worker"])
def js(request, page, main):
    return main if request.param == "main" else lambda x: json.loads(page.evaluate(IN_A_WORKER, x))


def by_columns(stack):
    return np.asarray(stack).mT.ravel()


@pytest.mark.parametrize("kind", ["Array", "Float64Array", "Float32Array", "Int16Array"])
@pytest.mark.parametrize("count", [0, 1, 5])
def test_polar_is_scipys_by_columns(js, rng, kind, count):
    a = rng.integers(-99, 100, (count, 3, 3))
    plain, q, h = js(f"""
        const found = web.polar({kind}.from({by_columns(a).tolist()}));
        web.polar([1, 2, 3, 4, 5, 6, 7, 8, 10]);
        const plain = [found, found.q, found.h].map((x) => x.constructor.name);
        return [plain, found.q, found.h];
    """)
    assert plain == ["Object", "Float64Array", "Float64Array"]
    expected = np.reshape([scipy.linalg.polar(m) for m in a], (count, 2, 3, 3))
    assert_close([q, h], [by_columns(expected[:, 0]), by_columns(expected[:, 1])], 1e-11)


def test_three_js_goes_in_and_comes_back(js):
    errors = js("""
        const { Euler, Matrix3, Matrix4, Quaternion, Vector3 } = THREE;
        const turn = new Quaternion().setFromEuler(new Euler(0.3, -0.5, 0.4));
        const m = new Matrix4().compose(new Vector3(7, 8, 9), turn, new Vector3(2, -3, 4));
        const { translation, rotation, scale, residual } = web.trs(m.elements);
        const back = new Matrix4().compose(new Vector3().fromArray(translation),
            new Quaternion().fromArray(rotation), new Vector3().fromArray(scale));
        const rigid = new Matrix3().setFromMatrix4(new Matrix4().makeRotationFromQuaternion(turn));
        const drifted = rigid.clone().multiplyScalar(1.1);
        const quaternion = web.nearest_quaternion(drifted.elements);
        const same = web.nearest_rotation(drifted.elements, drifted.elements) === drifted.elements;
        const gap = (x, y) => Math.hypot(...x.map((entry, k) => entry - y[k]));
        return [residual, gap(back.elements, m.elements), gap(scale, [2, -3, 4]), 1 - same,
            gap(quaternion, turn.toArray()), gap(drifted.elements, rigid.elements)];
    """)
    assert np.max(errors) < 1e-14


def test_gl_matrix_goes_in_and_comes_back(js):
    assert js("""
        const { mat3, mat4, quat } = gl;
        const turn = quat.fromEuler(quat.create(), 20, 30, 40);
        const m = mat3.multiplyScalar(mat3.create(), mat3.fromQuat(mat3.create(), turn), 2);
        const end = mat4.fromRotationTranslation(mat4.create(), turn, [2, 4, 6]);
        const frame = web.interpolator(mat4.create(), end);
        const half = quat.slerp(quat.create(), quat.create(), turn, 0.5);
        const middle = frame(0.5, mat4.create());
        frame.destroy();
        return quat.equals(web.nearest_quaternion(m, quat.create()), turn)
            && mat4.equals(middle, mat4.fromRotationTranslation(mat4.create(), half, [1, 2, 3]));
    """)


def test_an_end_is_numbers_a_dom_matrix_or_text(js):
    text = "translateX(8px) rotate(90deg)"
    frames = js(f"""
        const m = new DOMMatrix().translate(8, 0).rotate(90);
        return [m, DOMMatrixReadOnly.fromMatrix(m), m.toFloat32Array(), "{text}"].map((end) => {{
            const frame = web.interpolator("none", end);
            const found = [frame(0.5), frame(1, null), frame(0, Array(16))];
            frame.destroy();
            return found;
        }});
    """)
    expected = [affine.from_css(x) for x in ("translateX(4px) rotate(45deg)", text, "none")]
    assert_close(frames, [[to_flat(m, "column") for m in expected]] * 4, 1e-14)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("web.polar(two.slice(1))", "length 17.* matrix 1"),
        ("web.polar(new THREE.Matrix4().elements)", "for a 4x4, use trs"),
        ("web.polar(new THREE.Matrix3())", "pass its elements"),
        ("web.polar([[1, 0, 0], [0, 1, 0], [0, 0, 1]])", "must be flat"),
        ("web.polar(new ArrayBuffer(72))", "raw bytes"),
        ("web.polar(two.fill(1.5e308, 9, 12))", "matrix 1: .*too large"),
        ("web.nearest_rotation(two.with(13, NaN), out)", r"matrix 1: m\[13\] must be finite"),
        ("web.nearest_rotation([...two].with(2, null), out)", r"matrix 0: m\[2\] must be a number"),
        ("web.nearest_rotation([...two].with(9, '1'), out)", r"matrix 1: m\[9\] must be a number"),
        ("web.nearest_quaternion(two, out)", "out has the length 18, but the result has 8"),
        ("web.nearest_quaternion(two, out = [...out])", "out has the length 18"),
        ("web.nearest_rotation(two, out = Int32Array.from(out))", "out must be a Float64Array"),
        ("web.nearest_rotation(two, {})", "out must be"),
        ("web.trs({ a: 1, b: 0, c: 0, d: 1, e: NaN, f: 0 })", "m.e must be finite"),
        ("web.trs('translate(4,5) rotate(30)')", "SVG"),
        ("web.trs(two)", "length 18, but a 4x4"),
        ("web.interpolator('none', 'translate(1em)')", "to: .*needs a layout"),
        ("web.interpolator('none', 'none')(NaN, out = out.slice(2))", "t must be finite"),
        ("web.keyframes('none', 'translate(5%)')", "to: .*give size"),
        ("web.keyframes('rotate(calc(45deg * -1))', '')", "from: calc.*getComputedStyle"),
        ("web.nearest_rigid(two, out)", "length 18, which is no multiple of 16"),
        ("web.keyframes('none', 'none', 1.5)", "steps must be a whole number"),
    ],
)
def test_bad_input_throws_and_leaves_out_alone(js, call, cause):
    named, message, out = js(f"""
        let out = new Float64Array(18).fill(7), two = out.map((_, k) => Math.sin(k * k));
        try {{
            {call};
        }} catch (error) {{
            return [/{cause}/.test(error.message), error.message, out];
        }}
    """)
    assert named, message
    assert set(out) == {7}


def test_nothing_leaks_over_100_000_calls(main):
    blocks, memory, counted = main("""
        const m = Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8, 10), out = new Float32Array(16);
        const frame = web.interpolator("none", "rotate(50deg)");
        const blocks = "import gc; gc.collect(); len(gc.get_objects())";
        const held = () => [pyodide.runPython(blocks), pyodide._module.HEAP8.length];
        const calls = (count) => {
            for (let k = 0; k < count; k += 5) {
                web.polar(m), web.nearest_rotation([...m]), web.nearest_quaternion(m);
                frame(0.3, out), k % 100 ? frame(0.5) : web.trs(out);
            }
        };
        calls(1000);
        const before = held();
        calls(100000);
        return held().map((x, k) => x - before[k]).concat(before[0]);
    """)
    assert blocks < 1000 < counted
    assert memory == 0


def test_keyframes_are_those_of_affine(js):
    frames = js("return web.keyframes('', 'translateX(50%)', 4, [16, 9])")
    assert frames == [{"offset": k / 4, "transform": f"translateX({2 * k}px)"} for k in range(5)]


def test_an_end_may_be_rows_and_percentages_need_a_size(js):
    assert (
        js("""
        const rows = [[1, 0, 0, 4], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
        return [rows, rows.map((row) => Float32Array.from(row))].map((start) => {
            const frame = web.interpolator(start, "translateY(50%)", [100, 40]);
            const found = frame(0.5).slice(12, 14);
            frame.destroy();
            return found;
        });
    """)
        == [[2, 10]] * 2
    )


@pytest.mark.parametrize("count", [1, 9, 900])
def test_an_instanced_mesh_is_repaired_by_nearest_rigid_and_refused_as_3x3s(js, count):
    error, messages, unchanged = js(f"""
        const mesh = new THREE.InstancedMesh(undefined, undefined, {count});
        const a = mesh.instanceMatrix.array;
        const pose = (k) => new THREE.Matrix4().makeRotationY(k).setPosition(k, 2, 3);
        const stretch = new THREE.Vector3(1.1, 0.9, 1.2);
        for (let k = 0; k < mesh.count; k++) mesh.setMatrixAt(k, pose(k).scale(stretch));
        const before = [...a];
        const messages = ["polar", "nearest_rotation", "nearest_quaternion"].map((name) => {{
            try {{
                name === "nearest_rotation" ? web[name](a, a) : web[name](a);
            }} catch (error) {{
                return error.message;
            }}
        }});
        const unchanged = before.every((x, k) => x === a[k]);
        web.nearest_rigid(a, a);
        const errors = [...a].map((x, k) => Math.abs(x - pose(k >> 4).elements[k % 16]));
        return [Math.max(...errors), messages, unchanged];
    """)
    assert error < 1e-6
    assert unchanged
    assert all("nearest_rigid" in message for message in messages)


def test_in_python_it_says_what_to_use_instead():
    with pytest.raises(ImportError, match="under Pyodide"):
        import_module("polar3lite.web")


def test_the_advice_for_a_percentage_is_javascript(js):
    message = js("""
        try { web.keyframes("none", "translateX(50%)", [100, 50]); } catch (e) { return e.message; }
    """)
    assert message.strip().endswith("keyframes(a, b, null, [w, h])")


def test_compose_knows_the_order_of_the_quaternion_from_trs(js):
    found = js("""
        const { compose, to_css } = pyodide.pyimport("polar3lite.affine");
        const parts = web.trs("translateX(5px)"), { scalar_first, ...bare } = parts;
        const options = { scalar_first: false };
        const withKeyword = [parts, bare].map((x) => compose.callKwargs(x, options));
        return [compose(parts), ...withKeyword].map((m) => to_css(m));
    """)
    assert found == ["matrix(1, 0, 0, 1, 5, 0)"] * 3


def test_an_object_with_a_to_f_is_a_transform(main):
    *flat, lifted = main("""
        const g = document.createElementNS("http://www.w3.org/2000/svg", "g");
        g.setAttribute("transform", "matrix(0 2 -2 0 5 6)");
        const context = document.createElement("canvas").getContext("2d");
        context.setTransform(0, 2, -2, 0, 5, 6);
        return [
            g.transform.baseVal.consolidate().matrix,
            context.getTransform(),
            { a: 0, b: 2, c: -2, d: 0, e: 5, f: 6 },
            new DOMMatrix("translateZ(7px)").toJSON(),
        ].map((m) => web.keyframes("none", m)[1].transform);
    """)
    assert flat == ["translate(5px, 6px) rotate(90deg) scale(2)"] * 3
    assert lifted == "translateZ(7px)"


def test_flat_positions_are_refused_with_advice_that_works(js):
    message, rmsd = js("""
        const { align_points } = pyodide.pyimport("polar3lite.applications");
        const { from_flat } = pyodide.pyimport("polar3lite");
        const a = new THREE.BoxGeometry().attributes.position.array, b = a.map((x) => 3 * x);
        try {
            align_points(a, b);
        } catch (error) {
            const rows = [a, b].map((x) => from_flat(x, "row", [24, 3]));
            return [error.message, align_points(...rows).get("rmsd")];
        }
    """)
    assert message.strip().endswith("from_flat(a, 'row', [24, 3])")
    assert rmsd == pytest.approx(3**0.5)


def test_an_array_of_transforms_is_a_stack_of_keys(main):
    keys, empty = main("""
        const turned = (angle) => `rotate(${angle}deg) scaleX(-1)`;
        const rows = [[0, 0, 0, 1], [0, 0, 0, 2], [0, 0, 0, 3]];
        const [second, third] = [100, 170].map((angle) => new DOMMatrix(turned(angle)));
        const keys = [turned(0), second, third.toFloat32Array()];
        return [web.trs([...keys, rows]), web.trs([])];
    """)
    assert_close([key["scale"] for key in keys], [[-1, 1, 1]] * 3 + [[0, 0, 0]], 1e-6)
    assert_close(keys[3]["rotation"], keys[2]["rotation"], 1e-12)
    assert empty == []


@pytest.mark.parametrize(
    "name", ["polar", "trs", "nearest_rigid", "nearest_rotation", "nearest_quaternion"]
)
def test_map_is_told_to_pass_the_whole_array(main, name):
    call = f"try {{ [new Float64Array(144)].map(web.{name}); }} catch (e) {{ return e.message; }}"
    assert "pass the whole array" in main(call)


def test_nearest_rigid_refuses_sixteen_3x3_matrices(main, rng):
    for stack in rng.normal(size=(16, 3, 3)), [np.eye(3)] * 16:
        numbers = by_columns(stack).tolist()
        message, m = main(f"""
            const m = {numbers};
            try {{ web.nearest_rigid(m, m); }} catch (error) {{ return [error.message, m]; }}
        """)
        assert ("holds 16 3x3 matrices" in message, m) == (True, numbers)
