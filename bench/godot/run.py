#!/usr/bin/env python3
"""Times the Godot addon in a headless Godot, and prints one line of JSON for each run.

GODOT names the editor, which imports the project. GODOT_RUNTIME names an optimised build to run it
in, such as an export template; by default that is the editor too.
"""
import argparse
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", choices=["stream", "fly"])
    parser.add_argument("worlds", nargs="+", help="world files; for a planet, add @ and its radius")
    parser.add_argument("--addon", default=HERE.parents[1] / "build/godot/addons/karst")
    parser.add_argument("--physics", choices=["GodotPhysics3D", "Jolt Physics"], default="GodotPhysics3D")
    parser.add_argument("--speed", type=float, default=200, help="in voxels a second")
    parser.add_argument("--runs", type=int, default=1)
    options = parser.parse_args()
    editor = os.environ.get("GODOT", "godot")

    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder)
        shutil.copytree(options.addon, project / "addons/karst")
        shutil.copy(HERE / "workloads.gd", project)
        (project / "project.godot").write_text(f'config_version=5\n[physics]\n3d/physics_engine="{options.physics}"\n')
        # Godot may crash as it ends an import in the middle of which it found any native library.
        (project / ".godot").mkdir()
        (project / ".godot/extension_list.cfg").write_text("res://addons/karst/karst.gdextension\n")
        subprocess.run([editor, "--headless", "--path", project, "--import"], check=True, capture_output=True)
        for world in options.worlds:
            path, _, radius = world.partition("@")
            print(world, flush=True)
            for _ in range(options.runs):
                subprocess.run([os.environ.get("GODOT_RUNTIME", editor), "--headless", "--no-header", "--path", project,
                                "--script", "res://workloads.gd", "--", options.workload, Path(path).resolve(),
                                radius or "0", str(options.speed)], check=True)


if __name__ == "__main__":
    main()
