"""What the command does and says when it is given something awkward."""
import re
import resource
import subprocess
import unittest

from command import KARST, CommandTest, formula, read_png
from file_writers import color_png

FIELD = {"karst": 1, "nodes": {
    "ground": {"type": "MakeHeightSurface", "height": 0.5},
    "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "ground"},
    "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 1},
    "grass": {"type": "RenderMesh", "points": "spots"}}}


class MistakenWorlds(CommandTest):
    def said(self, name, status=1):
        return self.karst("sample", name, "--points", "-", stdin="0,0,0", status=status).stderr

    def test_an_image_gets_a_graph_that_works(self):
        self.write("my hills.png", color_png([[(51, 51, 51)]]))
        graph = re.search(r"\{.*\}", self.said("my hills.png"))[0]
        self.assertAlmostEqual(self.sample(self.write("w.json", graph), [(0, 0, 0)])[0], -20, places=4)

    def test_a_save_gets_the_command_that_imports_it(self):
        self.write("world.db", b"SQLite format 3\0" + bytes(100))
        self.write("regions/meta.vxrm", {"version": 3})
        for name, save in [("world.db", "world.db"), ("regions", "regions"), ("regions/meta.vxrm", "regions/")]:
            self.assertIn(f"karst import {save} --out DIR", self.said(name))

    def test_a_brush_gets_a_line_of_script_that_works(self):
        nodes = {"d": {"type": "InputSDF"}, "e": {"type": "Add", "a": "d", "b": 1}, "o": {"type": "OutputSDF", "sdf": "e"}}
        self.write("dent.json", {"karst": 1, "nodes": nodes})
        self.write("s.jsonl", re.search(r"\{.*\}", self.said("dent.json", status=0))[0])
        found = self.sample(self.write("w.json", formula("y")), [(0, 1, 0)], "--script", "s.jsonl")
        self.assertAlmostEqual(found[0], 2, places=2)


class ChosenViews(CommandTest):
    def test_the_ground_is_in_the_picture(self):
        ball = "sqrt((x - {})^2 + y^2 + z^2) - {}"
        for expression, distance in [("y", 24), ("y - 5000", 64), ("y + 50000", 100), ("y - 30000", 100),
                                     ("y - 300 * sin(x / 60)", 48), (ball.format(0, 900), 100),
                                     (ball.format(400, 12), 500), (ball.format(150, 60), 64)]:
            with self.subTest(expression):
                self.write("w.json", formula(expression))
                result = self.karst("render", "w.json", "-o", "a.png", "--size", "48,32", "--view-distance", distance,
                                    "--lod-distance", 32)
                self.assertEqual(result.stderr, "")
                ground = [blue < max(red, green) for row in read_png(self.folder / "a.png") for red, green, blue in row]
                self.assertGreater(sum(ground), 60)

    def test_a_worlds_own_viewer_comes_down_for_a_shorter_view_distance(self):
        self.write("w.json", {"karst": 1, "generator": formula("y"), "view": {"viewer": [0, 400, 0], "look": [0, 0, 900]}})
        result = self.karst("render", "w.json", "-o", "a.png", "--size", "48,32", "--view-distance", 64)
        self.assertEqual(result.stderr, "")
        red, green, blue = read_png(self.folder / "a.png")[-1][24]
        self.assertLess(blue, max(red, green))


class Reports(CommandTest):
    def test_only_an_export_that_has_instances_counts_them(self):
        self.write("w.json", FIELD)
        as_obj = self.karst("export", "w.json", "-o", "a.obj", "--view-distance", 16)
        self.assertNotIn("instances", as_obj.stdout)
        self.assertIn(".glb", as_obj.stderr)
        self.assertIn("instances", self.karst("export", "w.json", "-o", "a.glb", "--view-distance", 16).stdout)

    def test_too_many_points_are_refused(self):
        self.write("w.json", FIELD)
        self.assert_fails(["scatter", "w.json", "--min", "0,-4,0", "--max", "2010,4,2010"], "4000000", "smaller box")
        # Here the columns are few enough, but each has two surfaces.
        self.write("w.json", {"karst": 1, "nodes": {**FIELD["nodes"], "slab": {"type": "Expression", "expression": "abs(y) - 1.5"},
                                                    "ground": {"type": "Relay", "in": "slab"}}})
        self.assert_fails(["scatter", "w.json", "--min", "0,-4,0", "--max", "1420,4,1420"], "4000000")

    def test_a_picture_too_large_for_memory_names_the_option(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        if subprocess.run([KARST, "--version"], preexec_fn=limit, capture_output=True).returncode:
            self.skipTest("a sanitizer needs more address space")
        command = [KARST, "render", self.write("w.json", formula("y")), "-o", self.folder / "a.png", "--size", "8192,8192"]
        result = subprocess.run(command, preexec_fn=limit, capture_output=True, text=True)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"8192 by 8192 pixels takes \d+ MiB.*--size")


if __name__ == "__main__":
    unittest.main()
