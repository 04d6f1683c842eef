"""What is sculpted in the real editor is saved with its scene."""
import unittest

from godot_editor import FLAT_SCENE, open_editor, prepare
from godot_project import Project, run_tests


class Saving(unittest.TestCase):
    def test_a_sculpt_survives_tabs_settings_a_file_of_its_own_and_reopening(self):
        with Project() as project:
            prepare(project)
            for name in ("one", "two"):
                (project.folder / f"{name}.tscn").write_text(FLAT_SCENE)
            with open_editor(project, "res://one.tscn") as editor:
                self.sculpt_and_save(editor)
                editor.quit()
            with open_editor(project, "res://one.tscn") as editor:
                editor.run('EditorInterface.open_scene_from_path("res://one.tscn")')
                self.assertEqual(self.holes(editor), [True, False, True])
                self.assertFalse(editor.ask("is_modified()"))
                editor.run('EditorInterface.open_scene_from_path("res://two.tscn")')
                self.assertEqual(self.holes(editor), [False, True, False])
                # Godot shows the help of native classes only from its second start on.
                self.assertIn("A box of voxels.", editor.ask('await help_page("KarstBuffer")'))
                editor.quit()

    def holes(self, editor):
        return [editor.height(x, 4) < -2 for x in (-8, 0, 8)]

    def dig(self, editor, x):
        editor.zoom_out_to(28)
        editor.select("KarstTerrain")
        editor.press("Dig")
        editor.drag(editor.at(x, 0.5, 4))
        self.assertTrue(editor.ask("is_modified()"))

    def sculpt_and_save(self, editor):
        folder = editor.project.folder
        self.dig(editor, -8)
        editor.run("terrain.mesh_block_size = 16")
        editor.run('EditorInterface.open_scene_from_path("res://two.tscn")')
        self.assertEqual(self.holes(editor), [False, False, False])
        self.dig(editor, 0)
        editor.keys("ctrl+shift+alt+s")
        editor.until("not is_modified()")
        for name in ("one", "two"):
            self.assertIn("sculpt = SubResource", (folder / f"{name}.tscn").read_text())

        editor.keys("ctrl+Tab")
        self.assertEqual(self.holes(editor), [True, False, False])
        editor.run('ResourceSaver.save(terrain.sculpt, "res://one.res")\n'
                   'terrain.sculpt.take_over_path("res://one.res")')
        self.dig(editor, 8)
        self.dig(editor, 0)
        editor.keys("ctrl+s")
        editor.until("not is_modified()")
        # Undoing after a save is a change too.
        editor.keys("ctrl+z")
        self.assertTrue(editor.ask("is_modified()"))
        editor.keys("ctrl+s")
        editor.until("not is_modified()")
        self.assertIn("sculpt = ExtResource", (folder / "one.tscn").read_text())
        editor.run('EditorInterface.reload_scene_from_path("res://one.tscn")')
        self.assertEqual(self.holes(editor), [True, False, True])


if __name__ == "__main__":
    run_tests("Xvfb", "xdotool")
