"""A save outlasts the game that wrote it, and is one that the karst command reads."""
import os
import subprocess

from godot_project import Project

STEPS = "res://support/saving_steps.gd"

with Project() as project:
    project.run_tests(STEPS, tests=["test_dig_and_quit"])
    killed = subprocess.run(
        [project.godot, "--headless", "--path", project.folder, "--script", STEPS, "--", "test_save_dig_more_and_be_killed"],
        env=project.environment(), capture_output=True, text=True, timeout=300)
    assert "@killed" in killed.stderr and "ERROR" not in killed.stderr and killed.returncode < 0, killed.stderr
    project.run_tests(STEPS, tests=["test_reopen"])
    (save,) = project.home.glob("**/saves/é one")
    subprocess.run([os.environ["KARST"], "check", save], check=True)
