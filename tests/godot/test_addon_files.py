"""What Godot needs beside the addon's scripts. This needs no Godot."""
import os
import re
import unittest
from pathlib import Path

ADDON = Path(os.environ["KARST_ADDON"])


class AddonFiles(unittest.TestCase):
    def test_each_script_and_shader_has_a_uid_of_its_own(self):
        """Scenes name a script by its uid. Without the file, each project and each upgrade would make up another."""
        wanted = {f"{path}.uid" for path in ADDON.rglob("*")
                  if path.suffix in (".gd", ".gdshader", ".gdshaderinc", ".gdextension")}
        found = {str(path): path.read_text().strip() for path in ADDON.rglob("*.uid")}
        self.assertGreater(len(wanted), 50)
        self.assertEqual(wanted, set(found), "copy a new file's .uid from a project that has imported it")
        self.assertEqual(len(set(found.values())), len(found))
        for uid in found.values():
            self.assertRegex(uid, r"^uid://[a-z0-9]+$")

    def test_each_class_has_an_icon_that_follows_the_editors_scale(self):
        for script in ADDON.rglob("*.gd"):
            if re.search("^class_name ", script.read_text(), re.M):
                self.assertIn(f'@icon("../icons/{script.stem}.svg")', script.read_text())
                self.assertTrue((ADDON / f"icons/{script.stem}.svg").exists(), script)
                self.assertIn("scale_with_editor_scale=true", (ADDON / f"icons/{script.stem}.svg.import").read_text())


if __name__ == "__main__":
    unittest.main()
