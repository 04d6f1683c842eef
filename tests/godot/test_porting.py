"""Scenes that `karst import` has converted, and the page on porting, in a Godot without godot_voxel."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from godot_files import Scene, block, png, transform, write_database
from godot_project import SOURCE, Project, find_godot

PAGE = (SOURCE / "docs/godot-porting.md").read_text()
HALF = (0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5)

GENERATOR = """extends VoxelGeneratorScript

@export var top := 0


func _get_used_channels_mask() -> int:
	return 1 << VoxelBuffer.CHANNEL_TYPE


func _generate_block(buffer: VoxelBuffer, origin: Vector3i, _lod: int) -> void:
	if origin.y < top:
		buffer.fill_area(1, Vector3i(), Vector3i(16, top - origin.y, 16), VoxelBuffer.CHANNEL_TYPE)
"""


def table_rows(text):
    return [line.split(" | ") for line in text.splitlines() if line.startswith("| ")][1:]


def names_in(cell):
    return re.findall(r"`(\w+)(?:\(\))?`", cell)


def convert(folder, name):
    """Also does to the scripts what the warnings say."""
    warnings = subprocess.run([os.environ["KARST"], "import", f"{name}.tscn", "-o", f"{name}_karst.tscn"],
                              cwd=folder, check=True, capture_output=True, text=True).stderr
    for script, numbers, old, new in re.findall(r"warning: (\S+): lines? ([\d, ]+): change (\w+) to (\w+)", warnings):
        lines = (folder / script).read_text().split("\n")
        for number in map(int, numbers.split(",")):
            lines[number - 1] = re.sub(rf"\b{old}\b", new, lines[number - 1])
        (folder / script).write_text("\n".join(lines))


def player():
    return Scene().node("Player", "Node3D").node("Eye", "VoxelViewer", ".", view_distance=40)


def smooth():
    scene = Scene().node("Main", "Node3D")
    rules = scene.make("VoxelInstanceGenerator", density=0.02)
    tree = scene.make("VoxelInstanceLibraryMultiMeshItem", name='"tree"', generator=rules, cast_shadow=0,
                      mesh=scene.make("PrismMesh"), collision_shapes=f"[{scene.make('BoxShape3D')}, {transform(0, 1, 0)}]")
    scene.node("Ground", "VoxelLodTerrain", ".", transform=transform(0, 10, 0, HALF), generator=scene.flat(4),
               stream=scene.make("VoxelStreamSQLite", database_path='"res://level.db"'), view_distance=96, lod_count=2,
               voxel_bounds="AABB(-256, -64, -256, 512, 128, 512)", material=scene.make("StandardMaterial3D", roughness=0.25),
               collision_layer=6, render_layers_mask=3, cast_shadow=0, mesh_block_size=32, normalmap_enabled="true")
    scene.node("Pit", "VoxelModifierSphere", "Ground", transform=transform(-20, 4, 0, (2, 0, 0, 0, 2, 0, 0, 0, 2)),
               radius=6, operation=1)
    cube = scene.make("VoxelMeshSDF", mesh=scene.make("BoxMesh", size="Vector3(8, 8, 8)"))
    scene.node("Rock", "VoxelModifierMesh", "Ground", transform=transform(0, 4, -20), mesh_sdf=cube)
    scene.node("Trees", "VoxelInstancer", "Ground", library=scene.make("VoxelInstanceLibrary", _data=f"[0, 0, {tree}]"))
    scene.node("Player", parent=".", instance=scene.load("PackedScene", "res://player.tscn"))
    scene.node("Eye", parent="Player", view_distance=60)
    return scene.node("Digger", "Node3D", ".", transform=transform(-10, 20, 10, (1, 0, 0, 0, 0, 1, 0, -1, 0)),
                      script=scene.load("Script", "res://digger.gd"))


def blocky():
    scene = Scene()
    material = scene.make("StandardMaterial3D", albedo_texture=scene.load("Texture2D", "res://atlas.png"))
    models = [scene.make("VoxelBlockyModelEmpty"),
              scene.make("VoxelBlockyModelCube", resource_name='"stone"', atlas_size_in_tiles="Vector2i(1, 1)",
                         material_override_0=material)]
    mesher = scene.make("VoxelMesherBlocky", library=scene.make("VoxelBlockyLibrary", models=f"[{', '.join(models)}]"))
    generator = scene.make("VoxelGeneratorScript", script=scene.load("Script", "res://generator.gd"), top=5)
    scene.node("Grüne Insel [1]", "VoxelTerrain", generator=generator, mesher=mesher,
               max_view_distance=32, script=scene.load("Script", "res://island.gd"), owner_name='"A \\"b\\" \\\\"')
    return scene.node("Eye", "VoxelViewer", ".")


class Porting(unittest.TestCase):
    def test_converted_scenes_run(self):
        _, after = re.findall(r"```gdscript\n(.*?)```", PAGE, re.S)
        members = {name: [member for row in table_rows(table) for member in names_in(row[1])]
                   for name, table in re.findall(r"^### (\w+)\n\n((?:\|.*\n)+)", PAGE, re.M)}
        with Project() as project:
            files = {"player.tscn": player(), "smooth.tscn": smooth(), "blocky.tscn": blocky(), "digger.gd": after,
                     "generator.gd": GENERATOR, "island.gd": 'extends VoxelTerrain\n\n@export var owner_name := ""\n',
                     "members.json": json.dumps(members)}
            for name, text in files.items():
                (project.folder / name).write_text(str(text))
            (project.folder / "atlas.png").write_bytes(png([[(200, 40, 40)] * 4] * 4))
            write_database(project.folder / "level.db", [(2, 0, 2, 0, block(-3))])
            scenes = ("player", "smooth", "blocky")
            for name in scenes:
                convert(project.folder, name)
            for name in scenes:
                (project.folder / f"{name}.tscn").unlink()
            project.run_tests("res://porting/converted_scenes.gd")

    def test_the_command_and_the_page_name_the_same_classes(self):
        rows = table_rows(PAGE.split("## Classes")[1].split("## Members")[0])
        pairs = {old: names_in(row[1])[0] for row in rows for old in names_in(row[0])}
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "project.godot").touch()
            (folder / "all.gd").write_text("\n".join(pairs))
            scene = Scene().node("Eye", "VoxelViewer")
            (folder / "a.tscn").write_text(str(scene.node("All", "Node", ".", script=scene.load("Script", "all.gd"))))
            convert(folder, "a")
            self.assertEqual((folder / "all.gd").read_text().split("\n"), list(pairs.values()))
        scripts = "".join(path.read_text() for path in Path(os.environ["KARST_ADDON"]).rglob("*.gd"))
        self.assertEqual(set(pairs.values()) - set(re.findall(r"^class_name (\w+)", scripts, re.M)), {"KarstBuffer"})


if __name__ == "__main__":
    find_godot()
    unittest.main()
