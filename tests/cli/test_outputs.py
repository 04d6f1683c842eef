"""What the commands write."""
import json
import math
import resource
import struct
import subprocess
import unittest
from collections import Counter

from command import KARST, ROOT, WORLDS, CommandTest, formula, read_png

NEAR = ["--viewer", "-30,25,-0.5", "--viewer", "0,-40,0", "--lod-distance", 8, "--chunk-size", 16]


def read_glb(data):
    """The document, and a function that gives the items of an accessor."""
    json_size, = struct.unpack("<I", data[12:16])
    model, binary = json.loads(data[20:20 + json_size]), data[28 + json_size:]

    def read(accessor, form):
        view = model["bufferViews"][model["accessors"][accessor]["bufferView"]]
        start = view.get("byteOffset", 0)
        return list(struct.iter_unpack(form, binary[start:start + view["byteLength"]]))

    return model, read


class Outputs(CommandTest):
    def setUp(self):
        super().setUp()
        ball = formula("sqrt(x^2 + y^2 + z^2) - 60 + 2 * sin(x / 3)")
        ball["nodes"]["paint"] = {"type": "OutputSingleTexture", "index": 1}
        colors = [{}, {"color": "#ff0000"}]
        self.write("ball.json", {"karst": 1, "generator": ball, "materials": colors})

    def export(self, name, *options, env=None):
        self.karst("export", "ball.json", *NEAR, "-o", name, *options, env=env)
        return (self.folder / name).read_bytes()

    def obj_triangles(self):
        lines = [line.split() for line in self.export("a.obj").decode().splitlines()]
        points = [tuple(map(float, words[1:])) for words in lines if words[0] == "v"]
        return [[points[int(w.split("/")[0]) - 1] for w in words[1:]] for words in lines if words[0] == "f"]

    def test_an_obj_is_closed_and_lies_on_the_surface(self):
        triangles = self.obj_triangles()
        edges = Counter((t[i - 1], t[i]) for t in triangles for i in range(3))
        self.assertGreater(len(edges), 1000)
        self.assertTrue(all(edges[b, a] == 1 for a, b in edges))
        self.assertLess(max(abs(math.hypot(*a) - 60) for a, _ in edges), 2.5)

    def test_a_glb_holds_the_same_triangles_and_the_materials(self):
        data = self.export("a.glb")
        magic, version, size = struct.unpack("<4sII", data[:12])
        self.assertEqual((magic, version, size), (b"glTF", 2, len(data)))
        model, read = read_glb(data)
        corners = []
        for node in model["nodes"]:
            part = model["meshes"][node["mesh"]]["primitives"][0]
            points = read(part["attributes"]["POSITION"], "<3f")
            corners += [[a + b for a, b in zip(points[i], node["translation"])]
                        for i, in read(part["indices"], "<I")]
            self.assertEqual(set(read(part["attributes"]["COLOR_0"], "<3f")), {(1, 0, 0)})
            self.assertEqual(set(read(part["attributes"]["_MATERIAL_INDICES"], "4B")), {(1, 1, 1, 1)})
        expected = [corner for triangle in self.obj_triangles() for corner in triangle]
        self.assertLess(max(math.dist(a, b) for a, b in zip(corners, expected, strict=True)), 1e-5)

    def test_exports_are_the_same_on_any_instruction_set_and_thread_count(self):
        reference = self.export("a.glb")
        for threads, simd in enumerate(["scalar", "sse4", "avx2", "avx512"]):
            self.assertTrue(self.export("b.glb", "--threads", threads, env={"KARST_SIMD": simd}) == reference)
        self.assertTrue(self.export("b.glb", "--without", "range-analysis") == reference)

    def test_a_picture_shows_the_material_where_the_viewer_looks(self):
        self.karst("render", "ball.json", "--viewer", "0,0,300", "--look", "0,0,0", "--size", "48,32", "-o", "a.png")
        rows = read_png(self.folder / "a.png")
        self.assertEqual((len(rows[0]), len(rows)), (48, 32))
        red, green, blue = rows[16][24]
        self.assertGreater(red, 1.5 * max(green, blue))
        self.assertLessEqual(rows[1][1][0], rows[1][1][2])

    def test_a_painted_colour_tints_only_its_own_ground(self):
        self.write("grey.json", {"karst": 1, "generator": formula("z - 0.5"), "materials": [{"color": "#808080"}]})
        paint = {"op": "sphere", "mode": "paint", "center": [0, 0, 0], "radius": 12, "color": "#00ff00"}
        self.karst("render", "grey.json", "--script", self.write("p.jsonl", json.dumps(paint)), "--view-distance", 300,
                   "--viewer", "0,0,60", "--look", "0,0,0", "--size", "48,32", "-o", "a.png")
        row = read_png(self.folder / "a.png")[16]
        self.assertGreater(row[24][1], 2 * max(row[24][0], row[24][2]))
        self.assertLess(row[36][1], 1.2 * max(row[36][0], row[36][2]))

    def test_a_glb_has_paint_times_the_material_and_the_same_material_beyond_it(self):
        self.write("yellow.json", {"karst": 1, "generator": formula("y - 0.5"), "materials": [{"color": "#ffff00"}]})
        paint = {"op": "sphere", "mode": "paint", "center": [0, 0, 0], "radius": 12, "color": "#00ffff"}
        self.karst("export", "yellow.json", "--script", self.write("p.jsonl", json.dumps(paint)),
                   "--view-distance", 100, "-o", "a.glb")
        model, read = read_glb((self.folder / "a.glb").read_bytes())
        inside, outside = set(), set()
        for node in model["nodes"]:
            attributes = model["meshes"][node["mesh"]]["primitives"][0]["attributes"]
            for point, color in zip(read(attributes["POSITION"], "<3f"), read(attributes["COLOR_0"], "<3f")):
                distance = math.hypot(*(a + b for a, b in zip(point, node["translation"])))
                if distance < 10:
                    inside.add(color)
                elif distance > 14:
                    outside.add(color)
        self.assertEqual((inside, outside), ({(0, 1, 0)}, {(1, 1, 0)}))

    def test_every_example_renders_without_a_warning(self):
        for world in WORLDS.glob("*.json"):
            result = self.karst("render", world, "--size", "64,36", "--lod-distance", 32, "-o", "a.png")
            self.assertEqual(result.stderr, "")
            self.assertGreater(len({pixel for row in read_png(self.folder / "a.png") for pixel in row}), 200)

    def test_the_node_reference_is_current(self):
        self.assertEqual(self.karst("nodes", "--markdown").stdout, (ROOT / "docs/nodes.md").read_text())
        names = [node["name"] for node in json.loads(self.karst("nodes", "--json").stdout)]
        self.assertLessEqual({"Noise2D", "FastNoise2D", "OutputSDF"}, set(names))

    def test_inspect_shows_ranges_skipping_times_and_pictures(self):
        biomes = [WORLDS / "biomes.json", "--min", "-900,0,0", "--max", "-868,32,32"]
        rows = {line.split()[0]: line.split() for line in self.karst("inspect", *biomes).stdout.splitlines()}
        self.assertEqual((rows["mesas/plan"][-1], rows["rolling"][-1]), ("skipped", "computed"))
        self.assertIn("mesas/plan", self.karst("inspect", WORLDS / "biomes.json", "--time").stdout)
        self.assertIn("noise", self.karst("inspect", *biomes, "--tape").stdout)
        self.assertIn("digraph", self.karst("inspect", *biomes, "--dot").stdout)
        self.karst("inspect", "ball.json", "--slice", "f", "-o", "s.png")
        rows = read_png(self.folder / "s.png")
        self.assertTrue(rows[256][256][2] > rows[256][256][0] and rows[0][0][0] > rows[0][0][2])
        self.assertRegex(self.karst("inspect", "ball.json", "--clipped", "-o", "c.png").stdout, r"9\d% is clipped")

    def test_benchmarks_print_one_line_of_pairs(self):
        for workload, keys in [("generate", {"ms"}), ("mesh", {"ms", "triangles"}),
                               ("stream", {"ms", "triangles", "rss_growth_mb", "update_p99_ms"})]:
            [line] = self.karst("bench", workload, "ball.json").stdout.splitlines()
            pairs = dict(pair.split("=") for pair in line.split())
            self.assertTrue(all(float(pairs[key]) >= 0 for key in keys))
            self.assertGreater(int(pairs.get("triangles", 1)), 0)

    def test_a_dig_is_timed_and_a_teleport_keeps_to_its_budget(self):
        def figures(workload):
            line = self.karst("bench", workload, WORLDS / "hills.json", "--view-distance", 700).stdout
            return dict(pair.split("=") for pair in line.split())
        self.assertGreaterEqual(int(figures("dig")["built"]), 100)
        jump = figures("teleport")
        self.assertGreater(int(jump["bytes"]), 3 * 2_000_000)
        self.assertLessEqual(int(jump["largest_upload_bytes"]), 2_000_000)

    def test_a_thousand_threads_fit_in_four_gigabytes_of_address_space(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (4_096_000_000, 4_096_000_000))
        if subprocess.run([KARST, "--help"], preexec_fn=limit, capture_output=True).returncode != 0:
            self.skipTest("a sanitizer needs more address space than that")
        world = WORLDS / "hills.json"
        for command in (["export", world, "-o", "a.glb", "--view-distance", "900"],
                        ["render", world, "-o", "a.png", "--view-distance", "900", "--size", "64,48"],
                        ["bake", world, "--min", "0,0,0", "--max", "200,100,200", "-o", "tiles"]):
            result = subprocess.run([KARST, *command, "--threads", "1024"], cwd=self.folder,
                                    preexec_fn=limit, capture_output=True, text=True)
            self.assertEqual(result.returncode, 0, result.stderr)

    def test_bad_usage_and_bad_input_differ_and_spare_the_old_file(self):
        self.write("a.obj", "old")
        self.assert_fails([], "render", status=2)
        self.assert_fails(["export", "ball.json"], "--output", status=2)
        self.assert_fails(["export", "ball.json", "-o", "a.obj", "--viewer", "1,2"], "x,y,z", status=2)
        self.assert_fails(["export", "ball.json", "-o", "a.obj", "--lods", 40], "1 to 22")
        self.assert_fails(["export", "ball.json", "-o", "a.stl"], ".glb or .obj")
        self.assert_fails(["export", "ball.json", "-o", "no/a.obj"], "no/a.obj", "folder")
        self.assertEqual((self.folder / "a.obj").read_text(), "old")


if __name__ == "__main__":
    unittest.main()
