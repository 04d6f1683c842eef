"""Plays the demo project, and the tutorial's player, with simulated input."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from godot_project import HERE, SOURCE, Project, run_tests


def assemble_demo(folder: Path) -> None:
    subprocess.run(["cmake", "-D", f"SOURCE={SOURCE}", "-D", f"ADDON={os.environ['KARST_ADDON']}", "-D", f"DEMO={folder}",
                    "-P", SOURCE / "integrations/godot/assemble_demo.cmake"], check=True)


def add_tests(project: Project) -> None:
    shutil.copytree(HERE / "project/support", project.folder / "support", dirs_exist_ok=True)
    shutil.copytree(HERE / "players", project.folder / "players")


class Playing(unittest.TestCase):
    def test_the_demo_from_its_first_import(self):
        with tempfile.TemporaryDirectory() as folder:
            assemble_demo(Path(folder))
            with Project(Path(folder)) as project:
                project.run("--headless", "--import")
                add_tests(project)
                project.run_tests("res://players/demo.gd")

    def test_the_tutorials_player(self):
        [script] = re.findall(r"```gdscript\n(extends CharacterBody3D.*?)```",
                              (SOURCE / "docs/godot-tutorial.md").read_text(), re.S)
        with Project() as project:
            (project.folder / "player.gd").write_text(script)
            add_tests(project)
            # Only a window can capture the mouse.
            project.run_tests("res://players/tutorial.gd", "compatibility")


if __name__ == "__main__":
    run_tests("Xvfb")
