"""What the command must do on Windows, run under Wine."""
import os
import pty
import re
import subprocess
import unittest
from pathlib import Path

from command import KARST, CommandTest, formula

NAME = "Zoë's 世界 \U0001F30B мир"
DIG = '{"op": "sphere", "mode": "remove", "center": [0, 0, 0], "radius": 4}\n'


class WindowsCommand(CommandTest):
    def raw(self, *arguments, stdin=b""):
        return subprocess.run([KARST, *arguments], cwd=self.folder, input=stdin, capture_output=True)

    def use_every_kind_of_file(self, folder, spelled):
        self.write(f"{folder}/hill.json", formula("y - 2"))
        self.write(f"{folder}/{NAME}.json", {"karst": 1, "generator": "hill.json"})
        self.write(f"{folder}/dig.jsonl", DIG)
        world, save = f"{spelled}\\{NAME}.json", f"{spelled}\\a\\{NAME}"
        self.karst("edit", world, "--save", save, "--script", f"{spelled}\\dig.jsonl")
        self.assertEqual(self.sample(world, [(0, 0, 0), (50, 0, 0)], "--save", save), [4, -2])
        self.karst("compact", save)
        for _ in range(2):
            self.karst("export", world, "--view-distance", 20, "-o", f"{spelled}\\{NAME}.glb")
        self.assertTrue(self.glb(f"{folder}/{NAME}.glb")["meshes"])
        self.assertTrue((self.folder / folder / "a" / NAME / "manifest").is_file())
        self.assert_fails(["export", f"{spelled}\\{NAME}2.json", "-o", "a.obj"], f"{NAME}2.json", "No such file")

    def test_paths_have_any_characters_and_any_length(self):
        parts = [NAME + "~" * 60] * 6
        self.use_every_kind_of_file("/".join(parts), "\\".join(parts))

    def test_paths_may_be_on_a_share(self):
        share = Path(os.environ["WINEPREFIX"]) / "dosdevices/unc/karst-tests" / str(os.getpid())
        share.parent.mkdir(parents=True, exist_ok=True)
        share.symlink_to(self.folder)
        self.addCleanup(share.unlink)
        self.use_every_kind_of_file("game", f"\\\\karst-tests\\{share.name}\\game")

    def test_pipes_carry_bytes_as_they_are(self):
        self.write("w.json", formula("y"))
        self.assertNotIn(b"\r", self.raw("nodes").stdout)
        self.assertNotIn(b"\r", self.raw("check", "none").stderr)
        # In UTF-16, this letter has the byte that ends a file in text mode.
        points = "x,y,z,\u041a\n0,1,0,0\n0,2,0,0\n".encode("utf-16")
        rows = self.raw("sample", "w.json", "--points", "-", stdin=points).stdout.splitlines()
        self.assertEqual([row.split(b",")[3] for row in rows], [b"sdf", b"1", b"2"])

    def test_a_console_shows_letters_that_its_code_page_lacks(self):
        screen, console = pty.openpty()
        subprocess.run([KARST, "check", "Zoë-мир"], cwd=self.folder, stdin=console, stdout=console,
                       stderr=console, start_new_session=True)
        os.close(console)
        shown = b""
        try:
            while piece := os.read(screen, 4096):
                shown += piece
        except OSError:  # The other end is closed.
            os.close(screen)
        self.assertIn("Zoë-мир", re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", shown.decode()))


if __name__ == "__main__":
    unittest.main()
