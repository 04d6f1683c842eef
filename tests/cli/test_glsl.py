"""karst glsl, through Khronos's own compiler. tests/shaders runs what it writes."""
import re
import shutil
import struct
import subprocess
import sys
import unittest

from command import ROOT, WORLDS, CommandTest, formula


def expanded(text):
    return re.sub(r'^#include "(.*)"$', lambda line: (ROOT / "shaders" / line[1]).read_text(), text, flags=re.M)


class Glsl(CommandTest):
    def assert_valid(self, *arguments):
        result = subprocess.run(["glslangValidator", *arguments], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertNotIn("WARNING", result.stdout)

    def assert_both_forms_are_valid(self, world):
        self.karst("glsl", world, "-o", "a.comp")
        self.assert_valid("-V", "a.comp")
        self.karst("glsl", world, "--function", "-o", "a.glsl")
        source = '#include "precision.glsl"\n#define KARST_GRAPH_NORMALS\n' + (self.folder / "a.glsl").read_text()
        for version in ("330 core", "300 es"):
            text = f"#version {version}\n" + expanded(source + (ROOT / "shaders/smooth.frag").read_text())
            self.assert_valid(self.write("a.frag", text))

    def test_the_examples_are_valid_for_vulkan_and_in_the_ground_shader(self):
        for name in ("hills", "caves", "island", "planet", "valley", "biomes"):
            self.assert_both_forms_are_valid(WORLDS / f"{name}.json")

    def test_every_part_of_the_library_is_valid(self):
        nodes = {kind: {"type": "Noise3D", "noise": kind} for kind in ("cellular", "perlin")}
        nodes["perlin"]["lod_cutoff"] = 2
        world = formula("cellular + perlin + moved + ore")
        world["nodes"].update(nodes, warp={"type": "Warp2D"}, moved={"type": "Abs", "x": "warp.x"}, ore={"type": "Spots3D"})
        self.assert_both_forms_are_valid(self.write("w.json", world))

    def test_names_stay_text(self):
        names = ["a b", "a_b", "a__b", "höhe", "山", "float", "x\\", '\n#include "nothing"', "*", "a_b_2"]
        nodes = {f"n{i}\\": {"type": "Add", "a": f"n{i - 1}\\" if i else "y", "b": name} for i, name in enumerate(names)}
        nodes["out"] = {"type": "OutputSDF", "sdf": f"n{len(names) - 1}\\"}
        world = self.write("w.json", {"karst": 1, "parameters": {name: {"value": 1} for name in names}, "nodes": nodes})
        self.assert_both_forms_are_valid(world)
        self.assertEqual((self.folder / "a.glsl").read_text().count("\nuniform float "), len(names) + 1)

    def test_two_graphs_share_a_shader_and_an_image_goes_into_a_table(self):
        self.karst("glsl", WORLDS / "hills.json", "--function", "--prefix", "land", "-o", "land.glsl")
        report = self.karst("glsl", WORLDS / "island.json", "--function", "--distance-only", "-o", "isle.glsl").stdout
        table = (self.folder / "isle.glsl.table").read_bytes()
        self.assertIn(f"4096 by {len(table) // 4 // 4096} floats", report)
        self.assertGreater(len(set(struct.unpack(f"<{len(table) // 4}f", table))), 100)
        both = "".join((self.folder / name).read_text() for name in ("land.glsl", "isle.glsl"))
        main = "out float d;\nvoid main() { d = land_sdf(vec3(0.0)) + karst_graph_sdf(vec3(0.0)); }\n"
        self.assert_valid(self.write("a.frag", "#version 330 core\n" + both + main))

    def test_it_says_what_is_a_uniform_what_is_baked_and_what_it_refuses(self):
        world = formula("y - n * height", parameters={"height": {"value": 2}, "size": {"value": 50}})
        world["nodes"]["n"] = {"type": "Noise2D", "period": "size"}
        report = self.karst("glsl", self.write("w.json", world), "--set", "height=4", "-o", "a.comp").stdout
        self.assertIn("uniform karst_graph_parameter_height = 4", report)
        self.assertIn('baked "size"', report)
        self.assert_fails(["glsl", WORLDS / "tiles.json", "-o", "b.comp"], "passes")
        self.assertFalse((self.folder / "b.comp").exists())


if __name__ == "__main__":
    if not shutil.which("glslangValidator"):
        print("skipped: glslangValidator is not installed")
        sys.exit(77)
    unittest.main()
