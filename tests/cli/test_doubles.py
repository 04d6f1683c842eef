"""The commands on worlds that use doubles."""
import csv
import shutil
import unittest

from command import ROOT, CommandTest, formula, read_png

RADIUS = 6_371_000


class Doubles(CommandTest):
    def setUp(self):
        super().setUp()
        earth = formula(f"sqrt(x^2 + y^2 + z^2) - {RADIUS}", precision="double")
        earth["nodes"]["paint"] = {"type": "OutputSingleTexture", "index": 0}
        self.write("earth.json", {"karst": 1, "generator": earth, "materials": [{"color": "#ff0000"}]})

    def test_sample_keeps_every_digit_of_a_position(self):
        self.write("wall.json", formula("x - 1000000000", precision="double"))
        output = self.karst("sample", "wall.json", "--points", "-", stdin="1000000000.125,-0.1,7\n").stdout
        row, = csv.DictReader(output.splitlines())
        self.assertEqual([row[key] for key in ("x", "y", "z", "sdf")], ["1000000000.125", "-0.1", "7", "0.125"])
        self.write("floats.json", formula("x"))
        self.assert_fails(["sample", "floats.json", "--points", "-"], "16777216", stdin="1000000000,0,0\n")

    def test_a_world_file_reaches_as_far_as_its_graph(self):
        far = {"view": {"viewer": [1e9, 0, 0], "view_distance": 40},
               "modifiers": [{"shape": "sphere", "center": [1e9, 0, 0], "radius": 5}]}
        self.write("far.json", {"karst": 1, "generator": formula("99 + 0 * y", precision="double"), **far})
        self.karst("export", "far.json", "-o", "a.obj")
        xs = [float(line.split()[1]) - 1e9 for line in (self.folder / "a.obj").read_text().splitlines()
              if line.startswith("v ")]
        self.assertAlmostEqual(max(xs), 5, delta=0.01)
        self.assertAlmostEqual(min(xs), -5, delta=0.01)
        self.write("near.json", {"karst": 1, "generator": formula("y"), **far})
        self.assert_fails(["export", "near.json", "-o", "a.obj"], "8388608")
        self.write("beyond.json", {"karst": 1, "generator": formula("y", precision="double"), "view": {"viewer": [2e9, 0, 0]}})
        self.assert_fails(["export", "beyond.json", "-o", "a.obj"], '"view"', "1073741824")

    def test_the_frozen_save_of_format_3_keeps_its_ground_and_its_trees(self):
        frozen = ROOT / "tests/frozen/save-3"
        shutil.copytree(frozen / "save", self.folder / "s")
        self.karst("check", "s")
        world = [frozen / "world.json", "--save", "s", "--set", "lift=300"]
        values = self.karst("sample", *world, "--points", frozen / "values.csv")
        self.assertEqual(values.stdout, (frozen / "values.csv").read_text())
        trees = self.karst("scatter", *world, "--min", "1000000000,-8,-800000000", "--max", "1000000024,10,-799999976")
        self.assertEqual(trees.stdout, (frozen / "trees.csv").read_text())

    def test_only_a_save_that_needs_format_3_is_written_in_it(self):
        for x, version in ((RADIUS, 2), (1e9, 3)):
            self.karst("edit", "earth.json", "--save", version, "--script", "-",
                       stdin=f'{{"op": "sphere", "center": [{x}, 0, 0], "radius": 2}}\n')
            self.assertEqual((self.folder / f"{version}/manifest").read_bytes()[8], version)

    def picture(self, *options):
        self.karst("render", "earth.json", "--size", "48,32", "--lod-distance", 48, "-o", "a.png", *options)
        return read_png(self.folder / "a.png")

    def test_the_earth_is_a_disc_from_orbit(self):
        rows = self.picture()
        self.assertGreater(rows[16][24][0], 1.5 * rows[16][24][2])
        self.assertLess(max(rows[0][0] + rows[31][47]), 60)

    def test_the_earth_has_a_level_horizon_from_a_metre_up(self):
        rows = self.picture("--viewer", f"0,{RADIUS + 1},0", "--look", f"1000,{RADIUS + 1},0")
        for y, row in enumerate(rows):
            if y not in (15, 16):
                self.assertEqual({red > 1.5 * blue for red, _, blue in row}, {y > 16}, y)


if __name__ == "__main__":
    unittest.main()
