"""Exports a game to a pack, and plays it from another folder, where the project's files are not.

GODOT_RUNTIME may name an export template to play it with. Otherwise GODOT does.
"""
import base64
import hashlib
import json
import os
import shutil
import struct
import subprocess
import unittest
import zipfile

from file_writers import color_png, exr, vox_file, vox_model
from godot_editor import open_editor, prepare, scene_text
from godot_project import HERE, SOURCE, Project, complaints_in, run_tests

PRESET = """[preset.{number}]
name="{name}"
platform="Linux"
export_filter="{kind}"
export_files=PackedStringArray({files})
include_filter="{include}"
exclude_filter="addons/probe/*,cases/*"

[preset.{number}.options]
binary_format/architecture="x86_64"
"""
MAIN_SCENE = scene_text("""[sub_resource type="Resource" id="world"]
script = ExtResource("world")
file = "res://land/land.json"
parameters/lift = 1.0
""", 'world = SubResource("world")\nlod_count = 2\nsave_path = "user://saves/one"')
WORLD_RESOURCE = """[gd_resource type="Resource" script_class="KarstWorld" format=3]

[ext_resource type="Script" path="res://addons/karst/resources/karst_world.gd" id="world"]

[resource]
script = ExtResource("world")
file = "res://old/flat.tres"
"""


def tetrahedron_gltf(side):
    corners = [(0, 0, 0), (side, 0, 0), (0, side, 0), (0, 0, side)]
    data = b"".join(struct.pack("<3f", *corners[index]) for index in (0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3))
    return json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 12, "type": "VEC3", "min": [0] * 3,
                       "max": [side] * 3}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"byteLength": len(data),
                     "uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}],
    })


def world_files():
    """By their paths. export_game.gd says what ground they make."""
    land = {"karst": 1, "generator": {"parameters": {"lift": {"value": 0}}, "nodes": {
        "low": {"type": "Image", "image": "low.png", "x": "x", "y": "z"},
        "high": {"type": "Image", "image": "../shared/high.exr", "x": "x", "y": "z"},
        "height": {"type": "Expression", "expression": "lift + 5 * low + high - 4.5"},
        "ground": {"type": "MakeHeightSurface", "height": "height"},
        "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "ground"},
        "sites": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 8},
        "rocks": {"type": "RenderMesh", "points": "sites", "mesh": "rock.obj"},
    }}, "modifiers": [{"shape": "mesh", "file": "peak.gltf", "position": [40, 0, 40]}]}
    town = {"karst": 1, "blocks": {"stone": {"id": 1, "texture": "stone.png"}, "wood": {"id": 2}}, "passes": [
        {"nodes": {"block": {"type": "Select", "t": "y", "a": 1, "b": 0}, "out": {"type": "OutputType", "value": "block"}}},
        {"spacing": 8, "structures": [{"file": "post.vox"}]},
    ]}
    return {
        "land/land.json": json.dumps(land), "land/low.png": color_png([[(102, 102, 102)] * 4] * 4),
        "shared/high.exr": exr({"R": [[2.0] * 4] * 4}), "land/peak.gltf": tetrahedron_gltf(20),
        "land/rock.obj": (SOURCE / "examples/worlds/models/rock.obj").read_text(),
        "hidden/town.json": json.dumps(town), "hidden/stone.png": color_png([[(9, 9, 9)] * 2] * 2),
        "hidden/post.vox": vox_file(vox_model((1, 1, 1), [(0, 0, 0, 2)])),
        "old/flat.tres": '[gd_resource type="VoxelGeneratorFlat" format=3]\n\n[resource]\nheight = 7.5\n',
        "levels/1.json": json.dumps({"karst": 1, "generator": "../old/flat.tres", "save": "edits"}),
    }


class Export(unittest.TestCase):
    def test_a_pack_holds_its_worlds_the_sculpt_and_then_the_players_edits(self):
        with Project() as project:
            paths = self.write_game(project)
            with open_editor(project, "res://main.tscn") as editor:
                editor.zoom_out_to(28)
                editor.select("KarstTerrain")
                editor.press("Dig")
                editor.drag(editor.at(-8, 0.5, 4))
                editor.keys("ctrl+s")
                editor.until("not is_modified()")
                editor.quit()
            game = project.home / "elsewhere"
            game.mkdir()
            project.run("--headless", "--export-pack", "All", str(game / "game.pck"))
            self.check_a_chosen_scene_alone(project, game / "chosen.zip")
            digests = {path: hashlib.sha256((project.folder / path).read_bytes()).hexdigest() for path in paths}

            # As in a full export, the library lies beside the program.
            program = shutil.copy(os.environ.get("GODOT_RUNTIME") or project.godot, game / "game")
            for library in (project.folder / "addons/karst/bin").iterdir():
                shutil.copy(library, game)
            shutil.rmtree(project.folder)
            for test in ("test_the_first_time", "test_the_second_time"):
                output = project.start([program, "--headless", "--main-pack", str(game / "game.pck"), "--script",
                                        "res://export_game.gd", "--", test], {"KARST_DIGESTS": json.dumps(digests)})
                self.assertIn("@passed", output)

    def write_game(self, project):
        """Returns the paths that the pack must hold unchanged."""
        prepare(project)
        files = world_files()
        presets = [PRESET.format(number=0, name="All", kind="all_resources", files="", include=""),
                   PRESET.format(number=1, name="Chosen", kind="resources", include="addons/karst/*",
                                 files='"res://main.tscn", "res://broken.tres"')]
        others = {"main.tscn": MAIN_SCENE, "old_world.tres": WORLD_RESOURCE, "hidden/.gdignore": "",
                  "shared/.gdignore": "", "export_presets.cfg": "\n".join(presets), "unused.vox": "",
                  "export_game.gd": (HERE / "export_game.gd").read_text()}
        for path, contents in {**files, **others}.items():
            (project.folder / path).parent.mkdir(exist_ok=True)
            (project.folder / path).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        script = project.home / "hole.jsonl"
        script.write_text('{"op": "sphere", "mode": "remove", "center": [0, 7.5, 0], "radius": 4}\n')
        save = project.folder / "levels/edits"
        subprocess.run([os.environ["KARST"], "edit", project.folder / "old/flat.tres", "--save", save, "--script", script],
                       check=True, stdout=subprocess.DEVNULL)
        return [*files, *(f"levels/edits/{file.name}" for file in save.iterdir())]

    def check_a_chosen_scene_alone(self, project, archive):
        (project.folder / "broken.tres").write_text(WORLD_RESOURCE.replace("old/flat.tres", "missing.json"))
        done = subprocess.run([project.godot, "--headless", "--path", project.folder, "--export-pack", "Chosen", archive],
                              env=project.environment(), capture_output=True, text=True, check=True)
        self.assertEqual(complaints_in("@expect broken.tres has a world that will not load\n"
                                       "@allow completed with warnings\n" + done.stderr), [])
        names = zipfile.ZipFile(archive).namelist()
        self.assertEqual(len(names), len(set(names)))
        self.assertEqual([path for path in world_files() if path in names],
                         [path for path in world_files() if path.startswith(("land/", "shared/"))])
        self.assertEqual([name for name in names if name.startswith("addons/karst/editor/")], [])


if __name__ == "__main__":
    run_tests("Xvfb", "xdotool")
