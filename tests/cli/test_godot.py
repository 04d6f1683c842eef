"""Godot resources, written here by hand in the ways that Godot writes them."""
import base64
import struct
import unittest

from command import CommandTest


def graph(nodes, connections, before="", kind="VoxelGeneratorGraph", after=""):
    body = ",\n".join(f'"{number}": {{{fields}}}' for number, fields in enumerate(nodes, 1))
    return (f'[gd_resource type="{kind}" format=3]\n\n{before}\n[resource]\n{after}'
            f'graph_data = {{\n"connections": {connections},\n"nodes": {{\n{body}\n}},\n"version": 2\n}}\n')


OUT = '"type": "OutputSDF"'
BALL = graph([OUT, '"type": "SdfSphere", "radius": 5.0, "gui_position": Vector2(1, 2)'], [[2, 0, 1, 0]])


class Godot(CommandTest):
    def assert_gives(self, path, point, value):
        self.assertAlmostEqual(self.sample(path, [point])[0], value, places=5)
        self.karst("import", path, "-o", "imported.json")
        self.assertEqual(self.sample("imported.json", [point]), self.sample(path, [point]))

    def assert_refused(self, text, *parts):
        self.write("w.tres", text)
        self.assert_fails(["import", "w.tres", "-o", "w.json"], "w.tres", *parts)
        self.assertFalse((self.folder / "w.json").exists())

    def test_a_graph_loads_in_any_encoding(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            path = self.write("ball.TRES", BALL.replace("\n", "\r\n").encode(encoding))
            self.assert_gives(path, (0, 6, 8), 5)

    def test_a_scene_finds_its_generator_through_the_project(self):
        self.write("game/project.godot", "")
        self.write("game/gen/ball é.tres", BALL)
        scene = self.write("game/levels/one.tscn", """[gd_scene format=3]
[ext_resource type="VoxelGeneratorGraph" path="res://gen/ball é.tres" id="1_a"]
[node name="Root" type="Node3D"]
[node name="Ground" type="VoxelLodTerrain" parent="."]
generator = ExtResource("1_a")
""")
        self.assert_gives(scene, (0, 6, 8), 5)

    def test_built_in_generators_follow_their_formulas(self):
        def built_in(kind, body, before=""):
            return self.write("w.tres", f'[gd_resource type="{kind}" format=4]\n{before}\n[resource]\n{body}\n')

        self.assert_gives(built_in("VoxelGeneratorFlat", "height = 4.0"), (9, 1, 9), -3)
        self.assert_gives(built_in("VoxelGeneratorWaves", "height_start = 0.0"), (0, 0, 0), -22.5)
        data = base64.b64encode(struct.pack("<2f", 0.25, 0.5)).decode()
        image = ('[sub_resource type="Image" id="i"]\ndata = {"data": PackedByteArray("%s"), '
                 '"format": "RFloat", "height": 1, "mipmaps": false, "width": 2}' % data)
        self.assert_gives(built_in("VoxelGeneratorImage", 'image = SubResource("i")', image), (1, 0, 0), -50)

    def test_format_2_loads_unless_it_uses_the_noise_of_godot_3(self):
        noise = '[sub_resource type="OpenSimplexNoise" id=1]\nperiod = 20.0\n'
        unused = BALL.replace("format=3", "format=2").replace("[resource]", noise + "[resource]")
        self.assert_gives(self.write("ball.tres", unused), (0, 6, 8), 5)
        self.assert_refused(f'[gd_resource type="VoxelGeneratorNoise2D" format=2]\n{noise}[resource]\n'
                            'noise = SubResource( 1 )\n', "OpenSimplexNoise", "FastNoiseLite")

    def test_what_godot_tolerates_is_read_as_godot_reads_it(self):
        def flat(body):
            return self.write("w.tres", f'[gd_resource type="VoxelGeneratorFlat" format=3]\n[resource]\n{body}\n')

        for body in ("; a comment\nheight = 4", "height = 1\nheight = 4", "metadata/tint = #ff8000\nheight = 4",
                     'metadata/a = @"name"\nmetadata/b = PoolIntArray( 1, 2 )\nheight = 4', "height = 4\n# a note"):
            self.assert_gives(flat(body), (0, 1, 0), -3)
        # Godot takes the note for a part of the next name, so that the height is not set.
        result = self.karst("sample", flat("# a note\nheight = 4"), "--points", "-", stdin="0,1,0")
        self.assertIn("0,1,0,1,", result.stdout)
        self.assertIn('Godot reads "# a note', result.stderr)

    def test_a_uid_comes_before_a_stale_path(self):
        self.write("project.godot", "")
        self.write("old.tres", BALL.replace("5.0", "1.0"))
        self.write("moved/new.tres", BALL.replace("format=3", 'format=3 uid="uid://b7ball"'))
        scene = """[gd_scene format=3]
[ext_resource type="VoxelGeneratorGraph" uid="uid://%s" path="res://old.tres" id="1"]
[node name="Ground" type="VoxelLodTerrain"]
generator = ExtResource("1")
"""
        self.assert_gives(self.write("a.tscn", scene % "b7ball"), (0, 6, 8), 5)
        self.assert_gives(self.write("a.tscn", scene % "unknown"), (0, 6, 8), 9)

    def test_faults_name_the_file_the_node_and_the_remedy(self):
        self.assert_refused(BALL[:-30], "line")
        self.assert_refused(BALL.replace("SdfSphere", "SdfSpere"), "SdfSpere", '"SdfSphere"')
        self.assert_refused(BALL.replace("[2, 0, 1, 0]", "[2, 3, 1, 0]"), "SdfSphere", "3")
        self.assert_refused(graph([OUT, '"type": "Abs"', '"type": "Sin"'],
                                  [[2, 0, 1, 0], [2, 0, 3, 0], [3, 0, 2, 0]]), "cycle")
        self.assert_refused(graph([OUT, '"type": "Curve", "curve": ExtResource("1")'], [[2, 0, 1, 0]],
                                  '[ext_resource type="Curve" path="gone.tres" id="1"]'), "Curve", "gone.tres")
        self.write("w.res", b"RSRC\0\0\0\0")
        self.assert_fails(["import", "w.res", "-o", "w.json"], "w.res", ".tres")


if __name__ == "__main__":
    unittest.main()
