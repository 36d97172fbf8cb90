"""The `suntilt` process. Most commands are over in a fraction of a second, so start and exit count."""

import atexit
import gc
import os


def main() -> None:
    # Our arrays are small: starting a pool of linear-algebra threads costs more than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, and at exit there is no point in looking for any.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)

    from suntilt.cli import app

    app.main()


if __name__ == "__main__":
    main()
