"""The Design button in the real editor, with the real karst command. A script stands in for the browser."""
import json
import os
import signal
import time
import unittest
import urllib.request
from pathlib import Path
from unittest import mock

from godot_editor import PATIENCE_SECONDS, open_editor, prepare, scene_text
from godot_project import Project, run_tests

FLAT_WORLD = {"karst": 1, "nodes": {"plane": {"type": "SdfPlane", "height": 2}, "out": {"type": "OutputSDF", "sdf": "plane"}}}
GODOT_GRAPH = """[gd_resource type="VoxelGeneratorGraph" format=3]

[resource]
graph_data = {"connections": [[1, 0, 2, 0]], "version": 2,
"nodes": {"1": {"height": 3.0, "name": "plane", "type": "SdfPlane"}, "2": {"type": "OutputSDF"}}}
"""


def scene_with(file):
    resource = f'[sub_resource type="Resource" id="w"]\nscript = ExtResource("world")\nfile = "res://{file}"\n' if file else ""
    return scene_text(resource, ('world = SubResource("w")\n' if file else "") + "lod_count = 2\nlod_distance = 32.0")


def call(url, name, request):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    headers = {"Content-Type": "application/json"}
    opener.open(urllib.request.Request(url.replace("/?", f"/api/{name}?"), json.dumps(request).encode(), headers)).close()


def end_designers_of(folder):
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if f"\0design\0{folder}/" in (process / "cmdline").read_text(errors="replace"):
                os.kill(int(process.name), signal.SIGTERM)
        except OSError:
            continue


class Designer(unittest.TestCase):
    def test_the_button_opens_a_world_and_the_terrain_follows_each_save(self):
        project = self.enterContext(Project())
        self.addCleanup(end_designers_of, project.folder)
        prepare(project)
        self.opened = project.home / "opened"
        browser = project.home / "bin/xdg-open"
        browser.parent.mkdir()
        browser.write_text(f'#!/bin/sh\ncd "{project.home}" && echo "$1" > opening && mv opening opened\n')
        browser.chmod(0o755)
        (browser.parent / "karst").symlink_to(os.environ["KARST"])
        self.enterContext(mock.patch.dict(os.environ, PATH=f"{browser.parent}:{os.environ['PATH']}"))
        (project.folder / "flat.json").write_text(json.dumps(FLAT_WORLD))
        (project.folder / "old.tres").write_text(GODOT_GRAPH)
        for name, file in {"json": "flat.json", "tres": "old.tres", "new": ""}.items():
            (project.folder / f"{name}.tscn").write_text(scene_with(file))

        with open_editor(project, "res://json.tscn") as editor:
            self.editor = editor
            self.set_command("/no/such/karst")
            editor.select("KarstTerrain")
            editor.press("Design")
            self.wait_for(lambda: "karst/designer/command" in editor.output())
            self.set_command("karst")

            url = self.design("json")
            for height in (7, -5):
                self.save_height(url, "flat.json#", height)
            editor.picture("editor-design-button")
            self.assertEqual(self.design("json"), url)

            self.save_height(self.design("tres"), "old.json#", 9)
            self.assertEqual(editor.ask("terrain.world.file"), "res://old.json")
            editor.run("scene_history().undo()")
            self.assertEqual(editor.ask("terrain.world.file"), "res://old.tres")

            url = self.design("new")
            call(url, "create", {"example": "island"})
            call(url, "save", {})
            editor.until('terrain.world != null and terrain.world.file == "res://world.json"')
            self.assertEqual(editor.ask("terrain.world.get_error()"), "")
            editor.run("EditorInterface.save_all_scenes()")
            editor.quit(["needs the karst command"])

    def set_command(self, command):
        self.editor.run(f'EditorInterface.get_editor_settings().set_setting("karst/designer/command", "{command}")')

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline, self.editor.output())
            time.sleep(0.1)

    def design(self, scene):
        """Presses the button in a scene, and gives the address that the browser is sent to."""
        self.editor.run(f'EditorInterface.open_scene_from_path("res://{scene}.tscn")')
        self.editor.until(f'root != null and root.scene_file_path == "res://{scene}.tscn"')
        self.editor.select("KarstTerrain")
        self.opened.unlink(missing_ok=True)
        self.editor.press("Design")
        self.wait_for(self.opened.exists)
        return self.opened.read_text().strip()

    def save_height(self, url, graph, height):
        edit = {"kind": "setInput", "input": {"node": "plane", "pin": "height"}, "value": str(height)}
        call(url, "edit", {"graph": graph, "edit": edit})
        call(url, "save", {})
        self.editor.until(f"absf(ground_at(3, 3).point.y - ({height})) < 0.1")


if __name__ == "__main__":
    run_tests("Xvfb", "xdotool")
