"""Records the writes of one change, then boots the board from a cut in the middle of each of them.

Prints, for each cut, the firmware's version and the tilt that the panel truly reached.
"""

import json
import sys

from workbench import JOB, Board, Flash, install

START_TILT, TIME = JOB["start_tilt"], JOB["time"]


def push():
    Board(JOB["settings"], tilt=START_TILT, time=TIME).run(0)
    from suntilt_board.assembly import build
    from suntilt_board.runtime import Console  # From their bundles.
    from suntilt_board.storage import Store, frame

    store = Store("/suntilt/data")
    console = Console(build(JOB["settings"], store), store, None)
    for text in JOB["requests"]:
        assert b" ok " in console.answer(frame("#", console.expected, text))


def update():
    old, new = JOB["release"]["digests"], JOB["new_release"]["digests"]
    unchanged = [name for name in new if name.endswith(".mpy") and old.get(name) == new[name]]
    install(JOB["new_release"], unchanged)
    Board(JOB["settings"], tilt=START_TILT, time=TIME).run(0)  # The first boot writes too.


def outcome():
    board = Board(JOB["settings"], tilt=START_TILT, time=TIME)
    cause = board.run(3)
    return [cause, sys.modules["suntilt_core"].__version__, board.mount.tilt]


flash = Flash().mount()
install(JOB["release"])
outcome()
survivor = Flash(flash.blocks)
flash.journal.clear()
change = push if "requests" in JOB else update
change()

cuts, repeats = [], []
for index, (block, offset, data) in enumerate(flash.journal):
    torn = Flash(survivor.blocks)
    torn.writeblocks(block, data[: len(data) // 8], offset)
    torn.mount()
    cuts.append(outcome())
    if index % JOB["repeat_every"] == 0 or cuts[-1][1] != cuts[-2][1]:
        change()
        repeats.append(outcome())
    survivor.writeblocks(block, data, offset)
survivor.mount()
cuts.append(outcome())
print(json.dumps({"cuts": cuts, "repeats": repeats}))
