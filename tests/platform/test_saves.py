"""Saves through a kill, and from platform to platform.

SAVE_PLAYER is this build's save_player. scripts/test-platform adds those of other platforms in
OTHER_SAVE_PLAYERS, parted by colons.
"""
import itertools
import os
import random
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

PLAYER = os.environ["SAVE_PLAYER"]
OTHERS = [path for path in os.environ.get("OTHER_SAVE_PLAYERS", "").split(":") if path not in ("", PLAYER)]
FROZEN = Path(__file__).resolve().parents[1] / "frozen"
WORLD = FROZEN / "save-1/world.json"


class Saves(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_player(self, player, *words):
        result = subprocess.run([player, *map(str, words)], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def start_game(self):
        game = subprocess.Popen([PLAYER, "play", WORLD, "save", "1000000"], cwd=self.folder,
                                stdout=subprocess.PIPE, text=True, start_new_session=True)
        self.addCleanup(self.kill, game)
        return game

    def kill(self, game):
        """Returns the lines that were not read yet."""
        if game.returncode is not None:
            return []
        os.killpg(game.pid, signal.SIGKILL)
        with game:
            return game.stdout.read().splitlines()

    def test_a_kill_during_a_commit_leaves_that_commit_or_the_one_before(self):
        dice, kills_in_commits = random.Random(1), 0
        for _ in range(200):
            game = self.start_game()
            lines = [game.stdout.readline()]
            started = time.monotonic()
            lines.append(game.stdout.readline())
            commit_time = time.monotonic() - started
            lines.append(game.stdout.readline())
            time.sleep(dice.uniform(0, commit_time))
            word, step = (lines + self.kill(game))[-1].split()

            shown = self.run_player(PLAYER, "show", WORLD, "save")
            saved = int(shown.split()[-2])
            self.assertIn(saved, [int(step)] if word == "committed" else [int(step) - 1, int(step)])
            self.assertEqual(shown, self.run_player(PLAYER, "expect", WORLD, saved))
            kills_in_commits += word == "committing"
            if kills_in_commits == 12:
                return
        self.fail("too few kills fell inside a commit")

    def test_a_second_process_may_not_write_until_the_first_is_killed(self):
        game = self.start_game()
        game.stdout.readline()
        second = subprocess.run([PLAYER, "play", WORLD, "save", "0"], cwd=self.folder,
                                capture_output=True, text=True)
        self.assertEqual(second.returncode, 1)
        self.assertIn("another writer", second.stderr)
        self.kill(game)
        self.run_player(PLAYER, "play", WORLD, "save", 0)

    def test_platforms_take_turns_on_one_save(self):
        players = [PLAYER, *OTHERS]
        for steps, writer in zip(range(20, 121, 20), itertools.cycle(players)):
            self.run_player(writer, "play", WORLD, "save", steps)
            expected = self.run_player(PLAYER, "expect", WORLD, steps)
            for reader in players:
                self.assertEqual(self.run_player(reader, "show", WORLD, "save"), expected, reader)

    def test_the_frozen_saves_hold_the_same_voxels_everywhere(self):
        for world, save, voxels in ((WORLD, "save-1/save", "2f6edd2f9ae4e1c4"),
                                    (FROZEN / "save-2/smooth.json", "save-2/smooth", "d13dc240bee4df65")):
            shutil.copytree(FROZEN / save, self.folder / save)
            self.assertEqual(self.run_player(PLAYER, "show", world, save).split()[1:], [voxels])


if __name__ == "__main__":
    unittest.main()
