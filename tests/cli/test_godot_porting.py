"""Converting a godot_voxel scene to the addon's nodes. tests/godot opens such scenes in Godot."""
import json
import os
import re
import unittest

from command import CommandTest
from godot_files import Scene, block, transform, write_database

ADDON = "res://addons/karst/"
REFERENCE = re.compile(r'(Ext|Sub)Resource\("([^"]*)"\)')


class Section:
    """Of a scene in which each property is one line."""

    def __init__(self, text):
        heading, *lines = text.strip().splitlines()
        self.tag = heading[1:].split()[0]
        self.attributes = dict(re.findall(r'(\w+)="((?:[^"\\]|\\.)*)"', heading))
        self.properties = dict(line.split(" = ", 1) for line in lines if " = " in line)

    def __getitem__(self, name):
        return self.properties[name]


class PortingTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("project.godot", "")

    def port(self, scene, source="main.tscn", target="main_karst.tscn"):
        original = str(scene).encode()
        self.write(source, original)
        self.warnings = self.karst("import", source, "-o", target).stderr
        self.assertEqual((self.folder / source).read_bytes(), original)
        self.text = (self.folder / target).read_bytes().decode()
        self.sections = [Section(text) for text in re.split(r"^(?=\[\w+ )", self.text, flags=re.M)[1:]]
        self.assertNotRegex(self.text, r'type="(Voxel(?!GI)|ZN_)')

    def assert_well_formed(self):
        """As Godot reads it: the kinds are in order, and nothing is used before it is defined."""
        order = ["gd_scene", "ext_resource", "sub_resource", "node", "connection", "editable"]
        tags = [section.tag for section in self.sections]
        self.assertEqual(tags, sorted(tags, key=order.index))
        known = set()
        for section in self.sections:
            for value in section.properties.values():
                self.assertLessEqual(set(REFERENCE.findall(value)), known)
            if section.tag.endswith("_resource"):
                key = (section.tag[:3].title(), section.attributes["id"])
                self.assertNotIn(key, known)
                known.add(key)

    def node(self, name, parent=None):
        self.assert_well_formed()
        (found,) = (s for s in self.sections
                    if s.attributes.get("name") == name and parent in (None, s.attributes.get("parent")))
        return found

    def follow(self, reference):
        kind, name = REFERENCE.fullmatch(reference).groups()
        (found,) = (s for s in self.sections if (s.tag, s.attributes.get("id")) == (kind.lower() + "_resource", name))
        return found

    def path(self, reference):
        return self.follow(reference).attributes["path"]

    def world(self, terrain):
        return self.folder / json.loads(self.follow(terrain["world"])["file"]).removeprefix("res://")

    def assert_warned(self, *parts):
        self.assertTrue(any(all(part in line for part in parts) for line in self.warnings.splitlines()), self.warnings)


class Text(PortingTest):
    BEFORE = '''[gd_scene load_steps=7 format=3 uid="uid://cold"]

; The sky.
[ext_resource type="Texture2D"  uid="uid://csky" path="res://sky.png" id="karst_1"]

[sub_resource type="FastNoiseLite" id="shared"]

[sub_resource type="Gradient" id="unused"]

[sub_resource type="Curve" id="only_for_ground"]
_data = [Vector2(0, 0), 0.0, 0.0, 0, 0]

[sub_resource type="NoiseTexture2D" id="clouds"]
noise = SubResource( "shared" )   ; Also the ground's.

[sub_resource type="VoxelGeneratorNoise2D" id="hills"]
noise = SubResource("shared")
curve = SubResource("only_for_ground")

[node name="Rööt" type="Node3D"]
metadata/pictures = {
"a": [ExtResource("karst_1"), SubResource("clouds")]
}

[node name="Light" type="VoxelGI" parent="."]

[node name="a \\"b\\" [c] \\\\" type="VoxelLodTerrain" parent="." groups=["ground"] unique_id=77]
transform = Transform3D(0.50, 0, 0, 0, 0.50, 0, 0, 0, 0.50, 1e-05, 2, 3)
; Why these hills.
generator = SubResource("hills")
metadata/note = &"kept"

[node name="Sign" type="Label3D" parent="."]
text = "SubResource(\\"hills\\")
[node name=\\"x\\" type=\\"VoxelViewer\\"]"

[connection signal="ready" from="Sign" to="." method="greet"]'''

    def test_all_other_lines_stay_as_they_are(self):
        for mark, end in (("", "\n"), ("\ufeff", "\r\n")):
            self.port(mark + self.BEFORE.replace("\n", end))
            self.assertTrue(self.text.startswith(f"{mark}[gd_scene load_steps=8 format=3]{end}"))
            self.assertEqual(self.text.count("\n"), self.text.count(end))
            after = iter(self.text.split(end))
            gone = [line for line in self.BEFORE.split("\n")[1:]
                    if line and line not in self.text.split(end)]
            self.assertEqual([line[:38] for line in gone], [
                '[sub_resource type="Curve" id="only_fo', "_data = [Vector2(0, 0), 0.0, 0.0, 0, 0",
                '[sub_resource type="VoxelGeneratorNois',
                'noise = SubResource("shared")', 'curve = SubResource("only_for_ground")',
                '[node name="a \\"b\\" [c] \\\\" type="Voxe', 'generator = SubResource("hills")'])
            for line in self.BEFORE.split("\n")[1:]:
                self.assertTrue(not line or line in gone or line in after, line)
            self.assertIn('[node name="a \\"b\\" [c] \\\\" type="Node3D" parent="." groups=["ground"] unique_id=77]', self.text)
            self.assertEqual(self.text.count('id="karst_1"'), 1)

    def test_a_file_without_a_last_line_end_is_continued_on_a_new_line(self):
        for last in ("", "\nview_distance = 9", "\nvisible = false", "\nvisible = false ; Not yet."):
            self.port('[gd_scene format=3]\n[node name="Eye" type="VoxelViewer"]' + last)
            self.assertEqual(self.path(self.node("Eye")["script"]), ADDON + "nodes/karst_viewer.gd")

    def test_no_file_that_the_scene_needs_is_replaced(self):
        part = self.write("part.tscn", str(Scene().node("Part", "Node3D")))
        scene = Scene().node("Eye", "VoxelViewer")
        main = self.write("main.tscn", str(scene.node("Part", parent=".", instance=scene.load("PackedScene", "part.tscn"))))
        os.symlink(main, self.folder / "link.tscn")
        os.link(main, self.folder / "same.tscn")
        for target in ("main.tscn", "./main.tscn", "link.tscn", "same.tscn", "part.tscn"):
            self.assert_fails(["import", "main.tscn", "-o", target], "would replace", "another name")
        self.assertEqual((main.read_text(), part.read_text()), (str(scene), str(Scene().node("Part", "Node3D"))))

    def test_what_cannot_be_converted_is_refused_and_nothing_is_written(self):
        self.write("plain.tscn", str(Scene().node("Light", "VoxelGI")))
        self.write("flat.tres", '[gd_resource type="VoxelGeneratorFlat" format=3]\n[resource]\n')
        scene = Scene().node("Root", "Node3D")
        scene.node("Good", "VoxelTerrain", ".", generator=scene.flat())
        self.write("bad.tscn", str(scene.node("Bad", "VoxelTerrain", ".", generator=scene.flat('"high"'))))
        self.write("twice.tscn", str(Scene().node("Root", "Node").node("Eye", "VoxelViewer", ".").node("Eye", "VoxelViewer", ".")))
        before = set(self.folder.iterdir())
        for arguments, part in ((["plain.tscn"], "use it as it is"), (["flat.tres"], "not a scene"), (["bad.tscn"], "height"),
                                (["twice.tscn"], "same path"), (["bad.tscn#Good"], "all terrains"),
                                (["bad.tscn", "--node", "Good"], "all terrains")):
            self.assert_fails(["import", *arguments, "-o", "new.tscn"], part)
        self.assertEqual(set(self.folder.iterdir()), before)

    def test_paths_stay_right_in_another_folder(self):
        scene = Scene()
        scene.node("Ground", "VoxelTerrain", generator=scene.flat(2), material_override=scene.load("Material", "../rock.tres"))
        self.write("rock.tres", '[gd_resource type="StandardMaterial3D" format=3]\n[resource]\n')
        self.write("new/é/empty", "")
        self.port(scene, "old/main.tscn", "new/é/main.tscn")
        self.assertEqual(self.path(self.node("Ground")["material"]), "res://rock.tres")
        self.assertEqual(self.sample(self.world(self.node("Ground")), [(0, 5, 0)]), [3])


class Nodes(PortingTest):
    def test_a_terrain_keeps_its_settings_and_names_the_rest(self):
        scene = Scene()
        scene.node("Ground", "VoxelLodTerrain", transform=transform(4, 5, 6), generator=scene.flat(1), lod_count=7,
                   lod_distance=64.5, view_distance=2000, voxel_bounds="AABB(-16, -64, 0, 48, 128, 1000000)",
                   mesh_block_size=32, lod_fade_duration=0.25, normalmap_enabled="true", cast_shadow=2,
                   render_layers_mask=5, collision_layer=4294967295, collision_mask=6, run_stream_in_editor="false",
                   collision_margin=0.5, from_a_later_version=1)
        self.port(scene.node("Eye", "VoxelViewer", ".", view_distance=64, requires_collisions="false"))
        ground = self.node("Ground")
        self.assertEqual(list(ground.properties)[:2], ["transform", "script"])
        self.assertEqual(self.path(ground["script"]), ADDON + "nodes/karst_terrain.gd")
        self.assertEqual({name: value for name, value in ground.properties.items() if "Resource" not in value}, {
            "transform": transform(4, 5, 6), "lod_count": "7", "lod_distance": "64.5", "view_distance": "2000",
            "bounds": "AABB(-16, -64, 0, 48, 128, 1000000)", "mesh_block_size": "32", "lod_fade_duration": "0.25",
            "detail_texels": "4", "cast_shadow": "2", "render_layers": "5", "generate_collisions": "true",
            "collision_layer": "4294967295", "collision_mask": "6", "run_stream_in_editor": "false"})
        self.assertEqual(self.warnings.split("not carried over: ")[1],
                         "VoxelLodTerrain: collision_margin, from_a_later_version\n")
        # Such a terrain showed as far as it said itself.
        self.assertEqual((self.node("Eye")["view_distance"], self.node("Eye")["requires_collisions"]), ("2000", "false"))
        self.assertEqual(self.sample(self.world(ground), [(0, 5, 0)]), [4])

    def test_a_viewer_without_visuals_collides_as_far_as_it_saw(self):
        self.port(Scene().node("Crate", "VoxelViewer", view_distance=20, requires_visuals="false"))
        self.assertEqual((self.node("Crate")["collision_distance"], self.node("Crate")["requires_visuals"]), ("20", "false"))

    def test_a_viewer_with_no_distance_and_no_terrain_leaves_it_to_the_terrains(self):
        scene = Scene().node("Eye", "VoxelViewer")
        self.port(scene)
        self.assertEqual(self.node("Eye")["view_distance"], "0")
        self.port(scene.node("Ground", "VoxelTerrain", ".", generator=scene.flat(), max_view_distance=256))
        self.assertEqual(self.node("Eye")["view_distance"], "128")

    def test_each_terrain_gets_a_world_of_its_own(self):
        scene = Scene().node("Root", "Node3D").node("Moon", "Node3D", ".")
        terrains = (("Land", ".", 1), ("land", ".", 2), ("Land", "Moon", 3), ("世界", ".", 4), ("大地", ".", 5))
        for name, parent, height in terrains:
            scene.node(name, "VoxelTerrain", parent, generator=scene.flat(height))
        self.port(scene)
        self.assertEqual(self.warnings, "")
        worlds = [self.world(self.node(name, parent)) for name, parent, _ in terrains]
        self.assertEqual([self.sample(world, [(0, 0, 0)])[0] for world in worlds], [-1, -2, -3, -4, -5])
        self.assertEqual(len({world.name.lower() for world in worlds}), 5)

    def test_modifiers_become_nodes_and_are_not_in_the_world_too(self):
        self.write("rock.tres", '[gd_resource type="VoxelMeshSDF" format=3]\n[sub_resource type="BoxMesh" id="m"]\n'
                                'size = Vector3(1, 2, 3)\n[resource]\nmesh = SubResource("m")\ncell_count = 32\n')
        scene = Scene()
        scene.node("Ground", "VoxelLodTerrain", generator=scene.flat()).node("Group", "Node3D", ".")
        scene.node("Cave", "VoxelModifierSphere", ".", operation=1, smoothness=2.5,
                   transform=transform(rows=(2, 0, 0, 0, 2, 0, 0, 0, 2)))
        scene.node("Rock", "VoxelModifierMesh", ".", mesh_sdf=scene.load("VoxelMeshSDF", "res://rock.tres"), isolevel=0.1)
        self.port(scene.node("Idle", "VoxelModifierSphere", "Group"))
        self.assertEqual([self.node("Cave")[name] for name in ("operation", "smoothness", "radius")], ["1", "2.5", "5"])
        baked = self.follow(self.node("Rock")["mesh_sdf"])
        self.assertEqual((baked["resolution"], self.follow(baked["mesh"])["size"]), ("32", "Vector3(1, 2, 3)"))
        self.assertEqual(self.sample(self.world(self.node("Ground")), [(0, -1, 0)]), [-1])
        self.assert_warned('"Rock"', "isolevel")
        self.assert_warned('"Group/Idle"', "will now change")

    def test_an_instancer_becomes_foliage_with_the_same_meshes(self):
        library = Scene()
        mesh = library.make("PrismMesh", material=library.make("StandardMaterial3D",
                                                               albedo_texture=library.load("Texture2D", "bark.png")))
        item = library.make("VoxelInstanceLibraryMultiMeshItem", name='"old oak"', mesh=mesh, cast_shadow=0,
                            generator=library.make("VoxelInstanceGenerator"),
                            collision_shapes=f"[{library.make('BoxShape3D')}, {transform(0, 1, 0)}]")
        self.write("plants/all.tres", str(library).replace("gd_scene", 'gd_resource type="VoxelInstanceLibrary"')
                   + f"\n[resource]\n_data = [0, 3, {item}]\n")
        scene = Scene()
        scene.node("Ground", "VoxelLodTerrain", generator=scene.flat(0.5))
        scene.node("Plants", "VoxelInstancer", ".", library=scene.load("VoxelInstanceLibrary", "res://plants/all.tres"))
        self.port(scene.node("Wind", "Node", "Plants"))
        _, entry = (match[0] for match in REFERENCE.finditer(self.node("Ground")["foliage"]))
        foliage = self.follow(entry)
        self.assertEqual((foliage["cast_shadow"], foliage["collision_transform"]), ("0", transform(0, 1, 0)))
        self.assertEqual(self.follow(foliage["collision_shape"]).attributes["type"], "BoxShape3D")
        material = self.follow(self.follow(foliage["mesh"])["material"])
        self.assertEqual(self.path(material["albedo_texture"]), "res://plants/bark.png")
        nodes = json.loads(self.world(self.node("Ground")).read_text())["generator"]["nodes"]
        self.assertEqual(nodes[json.loads(foliage["layer"])]["type"], "RenderMesh")
        self.assertEqual((self.node("Plants").attributes["type"], self.node("Plants").properties), ("Node3D", {}))
        self.assertNotIn("all.tres", self.text)

    def test_a_material_stays_unless_it_needs_transvoxel(self):
        self.write("ground.gdshader", 'shader_type spatial;\n#include "res://seams.gdshaderinc"\n')
        for include, stays in (("uniform float wetness;", True), ("uniform int u_transition_mask;", False)):
            self.write("seams.gdshaderinc", include)
            scene = Scene()
            material = scene.make("ShaderMaterial", shader=scene.load("Shader", "res://ground.gdshader"))
            self.port(scene.node("Ground", "VoxelLodTerrain", generator=scene.flat(), material=material))
            self.assertEqual(self.node("Ground").properties.get("material"), material if stays else None)
            self.assertEqual("u_transition_mask" in self.warnings, not stays)

    def test_a_save_of_the_project_becomes_the_ground_under_the_players(self):
        write_database(self.folder / "level.db", [(0, 0, 0, 0, block(-3))])
        for path, folder in (("res://level.db", "user://level.db.karst"), ("user://a/b.db", "user://a/b.db.karst")):
            scene = Scene()
            stream = scene.make("VoxelStreamSQLite", database_path=f'"{path}"')
            scene.node("Ground", "VoxelTerrain", generator=scene.flat(), stream=stream)
            self.port(scene)
            self.port(scene)  # The converted save is no obstacle.
            self.assertEqual(self.node("Ground")["save_path"], f'"{folder}"')
            self.assertEqual(self.sample(self.world(self.node("Ground")), [(8, 8, 8)])[0] < 0, path.startswith("res"))

    def test_what_has_no_counterpart_is_named(self):
        scene = Scene()
        scene.node("Ground", "VoxelTerrain", generator=scene.make("VoxelGeneratorMultipassCB"))
        scene.node("Sync", "VoxelTerrainMultiplayerSynchronizer", ".")
        scene.node("Plants", "VoxelInstancer", ".", library=scene.make("VoxelInstanceLibrary"))
        texture = scene.make("NoiseTexture2D", width=8, noise=scene.make("FastNoise2"))
        scene.node("Clouds", "Sprite3D", ".", texture=texture, metadata__brush=f"[{scene.make('ZN_SpotNoise')}]")
        connection = '[connection signal="block_loaded" from="." to="Clouds" method="rain"]\n'
        self.port(str(scene) + connection)
        self.assertEqual(self.node("Sync").attributes["type"], "Node")
        self.assertEqual(self.follow(self.node("Clouds")["texture"]).properties, {"width": "8"})
        self.assertIn(connection, self.text)
        for parts in (("air", "VoxelGeneratorMultipassCB"), ('"Sync"', "plain Node"), ('"noise"', "FastNoise2"),
                      ('"metadata/brush"', "ZN_SpotNoise"), ('"block_loaded"', '"rain"'), ("foliage needs a graph",)):
            self.assert_warned(*parts)


class OtherFiles(PortingTest):
    def test_a_script_stays_attached_and_its_lines_are_listed(self):
        self.write("ground.gd", 'extends VoxelTerrain # A VoxelBuffer.\nconst Dig = preload("tools/dig.gd")\n'
                                'var eye = $Head/VoxelViewer\nvar text = """\n"VoxelViewer"\n"""\n'
                                "var a: VoxelTool; var b: VoxelTool\nvar c: VoxelTool\nvar d: VoxelGI\nvar e: MyVoxelTool\n")
        self.write("tools/dig.gd", "var paths := VoxelAStarGrid3D.new()\n")
        scene = Scene()
        script = scene.load("Script", "res://ground.gd")
        scene.node("Ground", "VoxelTerrain", generator=scene.flat(), collision_layer=2, script=script, depth=3)
        self.port(scene.node("Hud", "Node", ".", script=scene.make("GDScript", script__source='"\nvar b: VoxelBuffer"')))
        names = list(self.node("Ground").properties)
        self.assertEqual((names[:2], self.node("Ground")["script"]), (["script", "depth"], script))
        self.assertIn("collision_layer", names)
        self.assertEqual([line.removeprefix("karst: warning: ") for line in self.warnings.splitlines()], [
            'main.tscn: node "Ground": it keeps its script "res://ground.gd"; make that extend KarstTerrain in place of '
            "VoxelTerrain before you open the scene",
            'main.tscn: built-in script "s1": line 2: change VoxelBuffer to KarstBuffer',
            "ground.gd: line 1: change VoxelTerrain to KarstTerrain",
            "ground.gd: lines 7, 8: change VoxelTool to KarstTool",
            "tools/dig.gd: line 1: Karst has no class for VoxelAStarGrid3D; see docs/godot-porting.md"])

    def test_a_script_generator_is_found_by_its_uid_and_keeps_its_variables(self):
        self.write("moved/hills.gd", "extends VoxelGeneratorScript\n")
        self.write("moved/hills.tres", '[gd_resource type="VoxelGeneratorScript" format=3 uid="uid://chills"]\n'
                                       '[ext_resource type="Script" path="hills.gd" id="1"]\n'
                                       '[resource]\nscript = ExtResource("1")\nheight = 2.0\n')
        scene = Scene()
        scene.node("Ground", "VoxelTerrain", generator=scene.load("VoxelGeneratorScript", "res://gone.tres"))
        self.port(str(scene).replace('path="res://gone', 'uid="uid://chills" path="res://gone'))
        generator = self.follow(self.node("Ground")["generator"])
        self.assertEqual((self.path(generator["script"]), generator["height"]), ("res://moved/hills.gd", "2.0"))
        self.assert_warned("hills.gd: line 1", "KarstGeneratorScript")

    def test_instanced_scenes_are_named_and_used_once_they_are_converted(self):
        island = Scene()
        island.node("Island", "VoxelTerrain", generator=island.flat(1), max_view_distance=96).node("Eye", "VoxelViewer", ".")
        self.write("parts/island.tscn", str(island))
        scene = Scene().node("Root", "Node3D")
        packed = scene.load("PackedScene", "res://parts/island.tscn")
        scene.node("Same", parent=".", instance=packed, transform=transform(9))
        scene.node("Higher", parent=".", instance=packed, generator=scene.flat(3))
        scene.node("Eye", parent="Higher", view_distance=50)
        self.port(scene)
        self.assert_warned('karst import "parts/island.tscn" -o "parts/island_karst.tscn"')
        self.port(island, "parts/island.tscn", "parts/island_karst.tscn")
        self.port(scene)
        self.assertEqual(self.path(packed), "res://parts/island_karst.tscn")
        self.assertNotIn("convert it", self.warnings)
        self.assertEqual(self.node("Same").properties, {"transform": transform(9)})
        self.assertEqual(self.node("Eye").properties, {"view_distance": "50"})
        self.assertNotIn("script", self.node("Higher").properties)
        self.assertEqual(self.node("Higher")["view_distance"], "96")
        self.assertEqual(self.sample(self.world(self.node("Higher")), [(0, 0, 0)]), [-3])


if __name__ == "__main__":
    unittest.main()
