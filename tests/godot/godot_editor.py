"""Drives Godot's real editor on a virtual display, with real input from xdotool.

A plugin, editor_probe, answers questions in GDScript, such as where a button is or what a voxel holds.
"""
import contextlib
import json
import os
import re
import shutil
import subprocess
import time
import unittest
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from godot_project import HERE, SOURCE, Project, complaints_in, skip, virtual_display

ADDON: Path = SOURCE / "integrations/godot/addon"
PATIENCE_SECONDS = 120
SETTINGS = """[gd_resource type="EditorSettings" format=3]

[resource]
interface/editor/display_scale = 2
interface/editor/single_window_mode = true
interface/editor/unfocused_low_processor_mode_sleep_usec = 20000
interface/editor/low_processor_mode_sleep_usec = 20000
; Godot 4.7 leaks the buttons of the unused rows on an array's page.
interface/inspector/max_array_dictionary_items_per_page = 1
editors/3d/navigation_feel/orbit_inertia = 0.0
editors/3d/navigation_feel/translation_inertia = 0.0
editors/3d/navigation_feel/zoom_inertia = 0.0
"""


def scene_text(resources: str, terrain: str, nodes: str = "") -> str:
    """A scene with a terrain. ExtResource("block") stands for the addon's karst_block.gd, and so on."""
    body = (f'{resources}\n[node name="Main" type="Node3D"]\n\n[node name="KarstTerrain" type="Node3D" parent="."]\n'
            f'script = ExtResource("terrain")\n{terrain}\n\n{nodes}')
    lines = ["[gd_scene format=3]"]
    for name in sorted(set(re.findall(r'ExtResource\("(\w+)"\)', body))):
        path = next(ADDON.glob(f"*/karst_{name}.gd")).relative_to(ADDON).as_posix()
        lines.append(f'[ext_resource type="Script" path="res://addons/karst/{path}" id="{name}"]')
    return "\n\n".join([*lines, body])


FLAT_SCENE = scene_text('[sub_resource type="Resource" id="flat"]\nscript = ExtResource("generator_flat")\nheight = 0.5\n',
                        'generator = SubResource("flat")\nlod_count = 2\nlod_distance = 48.0')


def enable_plugins(project: Project, *names: str) -> None:
    listed = ", ".join(f'"res://addons/{name}/plugin.cfg"' for name in names)
    with (project.folder / "project.godot").open("a") as settings:
        settings.write(f"\n[editor_plugins]\n\nenabled=PackedStringArray({listed})\n")


def prepare(project: Project, plugins: Sequence[str] = ("karst",)) -> None:
    shutil.copytree(HERE / "editor_probe", project.folder / "addons/probe")
    enable_plugins(project, *plugins, "probe")
    # Godot takes over the settings of an older version.
    (project.home / "config/godot").mkdir(parents=True, exist_ok=True)
    (project.home / "config/godot/editor_settings-4.4.tres").write_text(SETTINGS)


class Editor:
    def __init__(self, project: Project, variables: dict[str, str], process: subprocess.Popen[bytes]) -> None:
        self.project = project
        self.variables = variables
        self.process = process

    def output(self) -> str:
        return re.sub(r"\x1b\[[0-9;]*m", "", (self.project.home / "editor.log").read_text(errors="replace"))

    def run(self, code: str) -> Any:
        """Runs statements in a subclass of questions.gd, after all the input so far."""
        home = self.project.home
        (home / "asking").write_text(code)
        (home / "asking").rename(home / "question")
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (home / "answer").exists():
            assert self.process.poll() is None and time.monotonic() < deadline, f"no answer to {code}\n{self.output()}"
            time.sleep(0.01)
        answer = json.loads((home / "answer").read_text())
        (home / "answer").unlink()
        assert "value" in answer, f"{code}\n{self.output()}"
        return answer["value"]

    def ask(self, expression: str) -> Any:
        return self.run(f"return {expression}")

    def until(self, expression: str) -> Any:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (value := self.ask(expression)):
            assert time.monotonic() < deadline, f"never true: {expression}\n{self.output()}"
            time.sleep(0.1)
        return value

    def send(self, *words: object) -> None:
        """Gives the words to xdotool, and waits until the editor has handled the input."""
        subprocess.run(["xdotool", *map(str, words)], env=self.variables, check=True)
        self.run("pass")

    def keys(self, *keys: str) -> None:
        for key in keys:
            self.send("key", key)

    def type(self, text: str) -> None:
        self.send("type", "--", text)

    def hover(self, place: Sequence[int]) -> None:
        self.send("mousemove", *place)

    def click(self, place: Sequence[int]) -> None:
        self.send("mousemove", *place, "click", 1)

    def press(self, label: str, under: str = "base.get_tree().root") -> None:
        self.click(self.until(f'button("{label}", {under})'))

    def drag(self, *places: Sequence[int], hold: float = 0, modifier: str = "") -> None:
        self.hover(places[0])
        self.send(*(["keydown", modifier] if modifier else []), "mousedown", 1)
        for place in places[1:]:
            self.hover(place)
        time.sleep(hold)
        self.send("mouseup", 1, *(["keyup", modifier] if modifier else []))

    def select(self, name: str) -> None:
        # A second click would rename the node.
        if not self.ask(f'scene_item("{name}").is_selected(0)'):
            self.click(self.ask(f'place_of_item(scene_item("{name}"))'))

    def add_node(self, kind: str) -> None:
        """Under the selected node."""
        self.keys("ctrl+a")
        self.type(kind)
        self.keys("Return")
        self.until(f'scene_item("{kind}") != null')

    def click_value(self, name: str) -> None:
        """In the inspector. It opens a resource or an array."""
        self.drag(self.until(f'await place_in_row("{name}", 45)'))

    def enter(self, name: str, text: str) -> None:
        self.click_value(name)
        self.until("base.get_viewport().gui_get_focus_owner() is LineEdit")
        self.keys("ctrl+a")
        self.type(text + "\n")

    def make_resource(self, name: str, kind: str) -> None:
        self.click(self.until(f'await place_in_row("{name}", 10)'))
        self.until("menu() != null")
        self.run(f'menu().set_focused_item({self.ask("menu_items()").index(kind)})')
        self.keys("Return")

    def at(self, x: float, y: float, z: float, node: str = "terrain") -> list[int]:
        """The place on the screen of a point in a node's own space."""
        return list(self.ask(f"place_in_view({node}, Vector3({x}, {y}, {z}))"))

    def zoom_out_to(self, distance: float) -> None:
        self.hover(self.ask("middle_of(view.get_parent())"))
        while self.ask("view.get_camera_3d().position.length()") < distance:
            self.send("click", 5)

    def height(self, x: float, z: float) -> float:
        return float(self.ask(f"ground_at({x}, {z}).point.y"))

    def picture(self, name: str) -> None:
        """Goes to the folder that KARST_PICTURES names, if any."""
        if folder := os.environ.get("KARST_PICTURES"):
            self.run(f"(await screen()).save_png({json.dumps(f'{folder}/{name}.png')})")

    def quit(self, allowed: Sequence[str] = ()) -> None:
        """Fails on a crash, a leak, or a complaint that holds none of the allowed texts."""
        subprocess.run(["xdotool", "key", "ctrl+q"], env=self.variables, check=True)
        status = self.process.wait(PATIENCE_SECONDS)
        problems = complaints_in("".join(f"@allow {text}\n" for text in allowed) + self.output())
        assert status == 0 and not problems, f"status {status}: {problems}\n{self.output()}"


@contextlib.contextmanager
def open_editor(project: Project, scene: str = "", size: str = "1280x720",
                renderer: str = "gl_compatibility") -> Iterator[Editor]:
    if not shutil.which("xdotool"):
        skip("xdotool is not installed")
    command = [project.godot, "--editor", "--audio-driver", "Dummy", "--rendering-method", renderer,
               "--resolution", size, "--position", "0,0", "--path", str(project.folder), *([scene] if scene else [])]
    with virtual_display(size) as display, (project.home / "editor.log").open("w") as log:
        variables = {**project.environment(), **display, "KARST_PROBE": str(project.home)}
        with subprocess.Popen(command, env=variables, stdout=log, stderr=subprocess.STDOUT) as process:
            try:
                editor = Editor(project, variables, process)
                editor.until("not EditorInterface.get_resource_filesystem().is_scanning()"
                             + (" and root != null" if scene else ""))
                # There is no window manager to do these.
                window = editor.ask("str(DisplayServer.window_get_native_handle(DisplayServer.WINDOW_HANDLE))")
                editor.send("windowmove", window, 0, 0, "windowsize", window, *size.split("x"), "windowfocus", window)
                yield editor
            finally:
                process.kill()


class EditorCase(unittest.TestCase):
    """Its tests share one editor, which must quit cleanly after the last."""

    renderer = "gl_compatibility"
    editor: Editor
    allowed: list[str]  # Texts of the warnings and errors that the tests cause.

    @classmethod
    def setUpClass(cls) -> None:
        project = cls.enterClassContext(Project())
        prepare(project)
        cls.editor = cls.enterClassContext(open_editor(project, renderer=cls.renderer))
        cls.allowed = []

    @classmethod
    def tearDownClass(cls) -> None:
        cls.editor.run("EditorInterface.save_all_scenes()")
        cls.editor.quit(cls.allowed)

    def open_scene(self, text: str) -> None:
        name = self.id().rpartition(".")[2] + ".tscn"
        (self.editor.project.folder / name).write_text(text)
        self.editor.run(f'EditorInterface.open_scene_from_path("res://{name}")')
        self.editor.until(f'root != null and root.scene_file_path == "res://{name}"')
        self.editor.press("3D", 'base.find_children("*", "EditorTitleBar", true, false)[0]')

    def check_preview(self, editor: Editor) -> None:
        """With a brush of 6 voxels on FLAT_SCENE: the ground changes colour within 3 voxels, and nowhere else."""
        inside = [editor.at(x, 0.5, z) for x, z in [(6, 8), (8.4, 8), (6, 5.6)]]
        outside = [editor.at(x, 0.5, z) for x, z in [(10, 8), (6, 4)]]
        without = editor.ask(f"await brightness_at({inside + outside})")
        editor.hover(inside[0])
        shown = editor.ask(f"await brightness_at({inside + outside})")
        editor.picture(f"editor-preview-{self.renderer}")
        self.assertEqual([after - before > 0.02 for before, after in zip(without, shown)], [True] * 3 + [False] * 2,
                         (without, shown))
