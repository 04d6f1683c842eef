"""All that a Godot scene says about its terrain. Each is tried as it is, and imported."""
import csv
import json
import math
import struct
import unittest

from command import CommandTest, read_png
from godot_files import Scene, png, transform

TYPES = 0  # The channel.


class SceneTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("project.godot", "")

    def both(self, scene, name=""):
        """The scene's file, and the world that it is imported as."""
        path = str(self.write("main.tscn", str(scene))) + name
        self.warnings = self.karst("import", path, "-o", "imported.json").stderr
        self.world = json.loads((self.folder / "imported.json").read_text())
        return path, "imported.json"

    def assert_distances(self, scene, expected, name="", delta=0.01):
        for world in self.both(scene, name):
            for found, right in zip(self.sample(world, expected), expected.values()):
                self.assertAlmostEqual(found, right, delta=delta)

    def triangles(self, scene, *options):
        texts = []
        for world in self.both(scene):
            self.karst("export", world, "-o", "a.obj", *options)
            texts.append((self.folder / "a.obj").read_text())
        self.assertEqual(*texts)
        lines = [line.split() for line in texts[0].splitlines()]
        vertices = [tuple(map(float, line[1:])) for line in lines if line[0] == "v"]
        return [[vertices[int(corner.split("/")[0]) - 1] for corner in line[1:]] for line in lines if line[0] == "f"]

    def extent(self, scene, *options):
        axes = list(zip(*(corner for triangle in self.triangles(scene, *options) for corner in triangle)))
        return [min(axis) for axis in axes], [max(axis) for axis in axes]


class Trees(SceneTest):
    def test_an_inherited_scene_overrides_what_an_instance_holds(self):
        inner = Scene()
        inner.node("Island", "Node3D").node("Ground", "VoxelLodTerrain", ".", generator=inner.flat(1), lod_count=3)
        self.write("parts/inner.tscn", str(inner))
        level = Scene()
        level.node("Level", "Node3D").node("Isle", parent=".", instance=level.load("PackedScene", "parts/inner.tscn"))
        self.write("level.tscn", str(level))
        self.assert_distances(level, {(0, 5, 0): 4})
        heir = Scene()
        heir.node("Heir", instance=heir.load("PackedScene", "res://level.tscn"))
        heir.node("Ground", parent="Isle", generator=heir.flat(3))
        self.assert_distances(heir, {(0, 5, 0): 2})
        self.assertEqual(self.world["lod"]["lod_count"], 3)

    def test_a_scene_that_holds_itself_or_a_lost_one_is_named(self):
        for path, part in (("res://main.tscn", "holds itself"), ("res://gone.tscn", "gone.tscn")):
            scene = Scene()
            scene.node("Root", "Node3D").node("Part", parent=".", instance=scene.load("PackedScene", path))
            self.assert_fails(["import", self.write("main.tscn", str(scene)), "-o", "a.json"], "main.tscn", part)

    def test_one_of_several_terrains_is_chosen_by_name_or_path(self):
        scene = Scene().node("Root", "Node3D").node("Moon", "Node3D", ".")
        for name, parent, height in (("Land", ".", 1), ("Sea", ".", 2), ("Land", "Moon", 3)):
            scene.node(name, "VoxelLodTerrain", parent, generator=scene.flat(height))
        self.assert_distances(scene, {(0, 0, 0): -1})
        self.assertIn('"Moon/Land"', self.warnings)
        self.assert_distances(scene, {(0, 0, 0): -3}, "#Moon/Land")
        self.assert_distances(scene, {(0, 0, 0): -2}, "#Sea")
        self.assertEqual(self.warnings, "")
        self.assertEqual(self.sample("main.tscn", [(0, 0, 0)], "--node", "Sea"), [-2])
        self.assert_fails(["import", "main.tscn", "--node", "Sky", "-o", "a.json"], '"Sky"', '"Sea"')

    def test_all_that_is_left_out_is_in_one_warning(self):
        scene = Scene()
        scene.node("Ground", "VoxelLodTerrain", generator=scene.flat(), lod_fade_duration=0.5, from_a_later_version=1,
                   mesher=scene.make("VoxelMesherTransvoxel", mesh_optimization_enabled="true"))
        scene.node("Sync", "VoxelTerrainMultiplayerSynchronizer", ".")
        self.both(scene)
        self.assertEqual(self.warnings.count("warning"), 1)
        for part in ("lod_fade_duration", "from_a_later_version", "mesh_optimization_enabled", '"Sync"'):
            self.assertIn(part, self.warnings)

    def test_a_script_generator_is_refused_but_the_rest_is_imported(self):
        scene = Scene()
        scene.node("Ground", "VoxelLodTerrain", lod_count=5,
                   generator=scene.make("VoxelGeneratorScript", script=scene.load("Script", "res://hills.gd")))
        path, _ = self.both(scene)
        self.assertIn("left as air", self.warnings)
        self.assertEqual(self.world["lod"]["lod_count"], 5)
        self.assert_fails(["export", path, "-o", "a.obj"], "VoxelGeneratorScript", "C++")


class Settings(SceneTest):
    def test_lods_and_view_follow_the_kind_of_terrain(self):
        for kind, values, lod_count, reach in (("VoxelTerrain", {}, 1, 96), ("VoxelTerrain", {"max_view_distance": 64}, 1, 64),
                                               ("VoxelLodTerrain", {"lod_count": 6, "view_distance": 900}, 6, 900)):
            scene = Scene().node("Root", "Node3D").node("Eye", "VoxelViewer", ".", view_distance=96)
            self.both(scene.node("Ground", kind, ".", generator=scene.flat(), **values))
            self.assertEqual((self.world["lod"]["lod_count"], self.world["view"]["view_distance"]), (lod_count, reach))

    def test_a_farther_view_gets_the_lods_that_it_needs(self):
        scene = Scene()
        low, high = self.extent(scene.node("Ground", "VoxelTerrain", generator=scene.flat(0.5)), "--view-distance", 9000,
                                "--simplify", 1)
        self.assertGreaterEqual(min(-low[0], high[0]), 9000)

    def test_bounds_end_the_ground(self):
        for kind, key in (("VoxelTerrain", "bounds"), ("VoxelLodTerrain", "voxel_bounds")):
            scene = Scene()
            scene.node("Ground", kind, generator=scene.flat(0.5), **{key: "AABB(-16, -64, 0, 48, 128, 32)"})
            low, high = self.extent(scene)
            for found, right in zip((low[0], low[2], high[0], high[2]), (-16, 0, 32, 32)):
                self.assertAlmostEqual(found, right, delta=1)

    def placed(self, rows):
        scene = Scene().node("Root", "Node3D", transform=transform(100, 0, 0, rows))
        return scene.node("Ground", "VoxelTerrain", ".", generator=scene.flat(4.5), max_view_distance=16,
                          transform=transform(0, 1, 0, (2, 0, 0, 0, 2, 0, 0, 0, 2)))

    def test_an_export_stands_where_the_scene_puts_it(self):
        # The ground is at 1 + 2 * 4.5 in its parent, which takes up to -x, or mirrors it to +x.
        for rows, side in (((0, -1, 0, 1, 0, 0, 0, 0, 1), -1), ((0, 1, 0, 1, 0, 0, 0, 0, 1), 1)):
            for a, b, c in self.triangles(self.placed(rows)):
                self.assertAlmostEqual(a[0], 100 + 10 * side, delta=0.02)
                self.assertGreater(side * ((b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])), 0)
            self.assertIn(f"vn {side:.6f} ", (self.folder / "a.obj").read_text())
            self.karst("export", "main.tscn", "-o", "a.glb")
            model = self.glb("a.glb")
            root, = (model["nodes"][i] for i in model["scenes"][0]["nodes"])
            self.assertEqual(root["matrix"], [0, 2, 0, 0, 2 * side, 0, 0, 0, 0, 0, 2, 0, 100 + side, 0, 0, 1])
            self.assertEqual(len(root["children"]), len(model["nodes"]) - 1)
        self.assert_fails(["export", self.both(self.placed((1, 1, 0, 0, 1, 0, 0, 0, 1)))[0], "-o", "a.glb"], "shears", ".obj")

    def test_modifiers_add_and_remove_in_their_order(self):
        scene = Scene()
        scene.node("Ground", "VoxelLodTerrain", generator=scene.flat())
        scene.node("Hill", "VoxelModifierSphere", ".", transform=transform(50, 0, 0))
        scene.node("Hole", "VoxelModifierSphere", ".", operation=1, radius=4, transform=transform(50, 0, 0))
        box = scene.make("VoxelMeshSDF", cell_count=32, mesh=scene.make("BoxMesh", size="Vector3(4, 4, 4)"))
        scene.node("Tower", "VoxelModifierMesh", ".", mesh_sdf=box, transform=transform(0, 20, 0, (2, 0, 0, 0, 2, 0, 0, 0, 2)))
        self.assert_distances(scene, {(50, 9, 0): -1, (50, 3, 0): 1, (3, 20, 0): -1, (0, 25, 0): 1}, delta=0.1)


class BlockLibraries(SceneTest):
    def scene_of(self, scene, model, **values):
        """A floor of the model, whose top layer is from y = -1 to 0."""
        library = scene.make("VoxelBlockyLibrary",
                             models=f"Array[VoxelBlockyModel]([{scene.make('VoxelBlockyModelEmpty')}, {model}])")
        return scene.node("Ground", "VoxelTerrain", generator=scene.flat(channel=TYPES), max_view_distance=16,
                          mesher=scene.make("VoxelMesherBlocky", library=library), **values)

    def one_block(self, scene, model):
        return self.scene_of(scene, model, bounds="AABB(0, -1, 0, 1, 1, 1)")

    def test_a_side_shows_its_tile_of_the_atlas_times_the_colour(self):
        self.write("atlas.png", png([[(255, 0, 0), (0, 0, 255)], [(255, 255, 255), (0, 255, 0)]]))
        scene = Scene()
        material = scene.make("StandardMaterial3D", albedo_texture=scene.load("Texture2D", "res://atlas.png"))
        cube = scene.make("VoxelBlockyModelCube", resource_name='"grass"', atlas_size_in_tiles="Vector2i(2, 2)",
                          tile_top="Vector2i(0, 1)", tile_left="Vector2i(1, 0)", color="Color(0, 1, 1, 1)",
                          material_override_0=material)
        for world in self.both(self.scene_of(scene, cube)):
            self.karst("render", world, "--viewer", "0,4,0", "--look", "0,0,1", "--size", "8,8", "-o", "a.png")
            red, green, blue = read_png(self.folder / "a.png")[4][4]
            self.assertGreater(min(green, blue), red + 60)
        textures = self.world["blocks"]["grass"]["texture"]
        self.assertIn("tile_1_0", textures["+x"])
        self.assertIn("tile_0_0", textures["-x"])

    def test_transparency_and_collision_are_carried_over(self):
        scene = Scene()
        glass = scene.make("VoxelBlockyModelCube", transparency_index=1, color="#0000ff80",
                           collision_aabbs="[AABB(0, 0, 0, 1, 0.25, 1)]")
        self.both(self.scene_of(scene, glass))
        self.assertEqual(self.world["blocks"]["block_1"], {"id": 1, "texture": "#0000ff80", "opacity": "transparent",
                                                           "collision": [[[0, 0, 0], [1, 0.25, 1]]]})
        scene = Scene()
        self.both(self.scene_of(scene, scene.make("VoxelBlockyModelCube", collision_enabled_0="false")))
        self.assertEqual(self.world["blocks"]["block_1"]["collision"], [])

    CORNERS = ((0.25, 0.125, 0.5), (0.75, 0.125, 0.5), (0.25, 0.875, 0.5))

    def triangle_of(self, scene, mesh, **values):
        triangle, = self.triangles(self.one_block(scene, scene.make("VoxelBlockyModelMesh", mesh=mesh, **values)))
        return [(x, y + 1, z) for x, y, z in triangle]

    def assert_same_triangle(self, found, right):
        turns = [found[i:] + found[:i] for i in range(3)]
        self.assertLess(min(max(map(math.dist, turn, right)) for turn in turns), 1e-4, found)

    def test_a_mesh_model_is_turned_as_godot_voxel_turns_it(self):
        self.write("part.obj", "".join(f"v {x} {y} {z}\n" for x, y, z in self.CORNERS) + "f 1 2 3\n")
        # Where godot_voxel's orthogonal bases take the x, y and z axes.
        for index, axes in ((0, ((1, 0, 0), (0, 1, 0), (0, 0, 1))), (1, ((0, -1, 0), (1, 0, 0), (0, 0, 1))),
                            (4, ((1, 0, 0), (0, 0, -1), (0, 1, 0))), (10, ((-1, 0, 0), (0, 1, 0), (0, 0, -1))),
                            (16, ((0, 0, 1), (0, 1, 0), (-1, 0, 0))), (22, ((0, 0, -1), (0, 1, 0), (1, 0, 0)))):
            with self.subTest(index=index):
                scene = Scene()
                found = self.triangle_of(scene, scene.load("ArrayMesh", "res://part.obj"), mesh_ortho_rotation_index=index)
                self.assert_same_triangle(found, [[0.5 + sum(m * (p - 0.5) for m, p in zip(row, corner)) for row in zip(*axes)]
                                                  for corner in self.CORNERS])

    def test_an_array_mesh_is_read_in_each_layout(self):
        a, b, c = self.CORNERS
        normal = bytes(4)
        plain = [struct.pack("<3f", *corner) for corner in (a, c, b)]  # Clockwise.
        small = [struct.pack("<4H", *(round(65535 * p) for p in corner), 0) for corner in (a, c, b)]
        for flags, data in ((0, normal.join(plain) + normal), (1 << 35, b"".join(plain) + 3 * normal),
                            (1 << 35 | 1 << 29, b"".join(small) + 3 * normal)):
            scene = Scene()
            mesh = scene.make("ArrayMesh", _surfaces=f'''[{{"aabb": AABB(0, 0, 0, 1, 1, 1), "format": {flags | 3}, "primitive": 3,
                "vertex_count": 3, "vertex_data": PackedByteArray({str(list(data))[1:-1]})}}]''')
            self.assert_same_triangle(self.triangle_of(scene, mesh), self.CORNERS)

    def test_a_mesh_whose_material_culls_nothing_has_two_sides(self):
        scene = Scene()
        mesh = scene.make("QuadMesh", center_offset="Vector3(0.5, 0.5, 0.5)", material=scene.make("StandardMaterial3D", cull_mode=2))
        triangles = self.triangles(self.one_block(scene, scene.make("VoxelBlockyModelMesh", mesh=mesh)))
        self.assertEqual(sorted((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]) for a, b, c in triangles), [-1, -1, 1, 1])

    def test_a_mesh_that_is_gone_leaves_a_cube_and_a_warning(self):
        scene = Scene()
        model = scene.make("VoxelBlockyModelMesh", mesh=scene.load("ArrayMesh", "res://gone.obj"))
        self.assertEqual(self.extent(self.scene_of(scene, model))[1][1], 0)
        self.assertIn("gone.obj", self.warnings)

    def test_the_cubes_mesher_gives_its_palette(self):
        scene = Scene()
        palette = scene.make("VoxelColorPalette", data=f"PackedInt32Array(0, {0x102030ff}, {0xff000080 - 2**32})")
        self.both(scene.node("Ground", "VoxelTerrain", generator=scene.flat(channel=TYPES),
                             mesher=scene.make("VoxelMesherCubes", color_mode=1, palette=palette)))
        blocks = self.world["blocks"]
        self.assertEqual((blocks["color_1"]["texture"], blocks["color_2"]["texture"]), ("#102030ff", "#ff000080"))


class Instances(SceneTest):
    def scatter(self, ground, lod=0, **rules):
        scene = Scene()
        item = scene.make("VoxelInstanceLibraryMultiMeshItem", name='"rock"', lod_index=lod, mesh=scene.make("SphereMesh"),
                          generator=scene.make("VoxelInstanceGenerator", **rules))
        scene.node("Ground", "VoxelLodTerrain", generator=scene.formula(ground))
        scene.node("Rocks", "VoxelInstancer", ".", library=scene.make("VoxelInstanceLibrary", _data=f"[0, 3, {item}]"))
        first, second = (self.karst("scatter", world, "--min", "-64,-200,-64", "--max", "64,200,64").stdout
                         for world in self.both(scene))
        self.assertEqual(first, second)
        return [{key: float(value) for key, value in row.items() if key != "layer"} for row in csv.DictReader(first.splitlines())]

    def test_the_density_follows_the_mode_and_the_lod(self):
        for rules, to_a_square_voxel in (({"density": 0.1}, 0.1), ({"density": 0.8, "lod": 2}, 0.8 / 16),
                                         ({"density": 0.05, "emit_mode": 1}, 0.1), ({"density": 0.05, "emit_mode": 2, "lod": 1}, 0.05)):
            with self.subTest(**rules):
                self.assertAlmostEqual(len(self.scatter("y - 0.5", **rules)) / 128**2 / to_a_square_voxel, 1, delta=0.12)

    def test_slope_and_height_keep_them_in_bands(self):
        # The slope is x / 32, so 30 degrees at |x| = 18.5 and 45 degrees at 32.
        distances = [abs(row["x"]) for row in self.scatter("y - x * x / 64", min_slope_degrees=30, max_slope_degrees=45)]
        self.assertAlmostEqual(min(distances), 18.5, delta=1)
        self.assertAlmostEqual(max(distances), 32, delta=1)
        heights = [row["y"] for row in self.scatter("y - x / 2", min_height=-5, max_height=12)]
        self.assertAlmostEqual(min(heights), -5, delta=0.5)
        self.assertAlmostEqual(max(heights), 12, delta=0.5)

    def test_they_are_sized_lifted_and_stood_up(self):
        for alignment, up in ((1, (0, 1, 0)), (0, (-math.sqrt(0.5), math.sqrt(0.5), 0))):
            rows = self.scatter("y - x", density=0.01, min_scale=2, max_scale=3, offset_along_normal=2, vertical_alignment=alignment)
            self.assertTrue(2 <= min(row["scale_x"] for row in rows) < 2.1 < 2.7 < max(row["scale_x"] for row in rows) <= 3)
            for row in rows:
                x, y, z, w = (row["q" + part] for part in "xyzw")
                self.assertLess(math.dist((2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)), up), 0.01)
                self.assertAlmostEqual(row["y"] - row["x"], 2 * (up[1] - up[0]), delta=0.05)


if __name__ == "__main__":
    unittest.main()
