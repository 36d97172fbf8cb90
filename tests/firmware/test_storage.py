import pytest

from suntilt_board.storage import NewerFormatError, Store


@pytest.fixture
def store(tmp_path):
    return Store(str(tmp_path))


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_an_unchanged_record_is_not_written_again(store, tmp_path):
    store.save("state", {"hold": "stop", "pairs": [(1, 2.5)]})
    written = (tmp_path / "state.rec").stat().st_ino
    store.save("state", {"pairs": [(1, 2.5)], "hold": "stop"})
    assert (store.writes, (tmp_path / "state.rec").stat().st_ino) == (1, written)


@pytest.mark.parametrize("copy", ["state.rec", "state.bak"])
def test_damage_to_any_byte_of_one_copy_does_not_undo_a_stop(store, tmp_path, copy):
    store.save("state", {"hold": None})
    store.save("state", {"hold": "stop"})
    sound = (tmp_path / copy).read_bytes()
    for index in range(len(sound)):
        for damaged in (sound[:index], sound[:index] + bytes([sound[index] ^ 0xFF]) + sound[index + 1 :]):
            (tmp_path / copy).write_bytes(damaged)
            store.check_formats()
            assert store.load("state") == {"hold": "stop"}
    (tmp_path / copy).write_bytes(b"")
    store.save("state", {"hold": "stop"})
    assert (tmp_path / copy).read_bytes() == sound


def test_a_record_with_no_sound_copy_is_missing_rather_than_wrong(store, tmp_path):
    store.save("schedule", {"tilts": [30]})
    for file in tmp_path.iterdir():
        file.write_bytes(file.read_bytes().replace(b"30", b"80"))
    assert store.load("schedule") is None


def test_the_log_keeps_the_newest_events_in_bounded_space(store, tmp_path):
    for second in range(1500):
        store.log(1_800_000_000 + second, "move", "to 35.0")
    times = [time for time, _, _ in store.events()]
    assert len(times) > 100
    assert times == list(range(1_800_001_500 - len(times), 1_800_001_500))
    assert sum(map(len, contents(tmp_path).values())) <= 16_000


def test_a_damaged_log_line_costs_only_that_event(store, tmp_path):
    for event in ("first", "second", "third"):
        store.log(None, event)
    log = tmp_path / "log.new"
    log.write_bytes(log.read_bytes().replace(b"second", b"sec\xffnd"))
    assert [event for _, event, _ in store.events()] == ["first", "third"]


def test_a_disk_that_cannot_be_written_does_not_make_logging_fail(store, tmp_path):
    (tmp_path / "log.new").mkdir()
    store.log(None, "stop")
    assert store.writes == 0


def test_files_of_a_newer_format_are_refused_and_left_untouched(store, tmp_path):
    for name in ("state.rec", "state.bak", "log.new"):
        (tmp_path / name).write_bytes(b"suntilt 2 whatever a later release writes\n")
    before = contents(tmp_path)
    for attempt in (
        store.check_formats,
        lambda: store.load("state"),
        lambda: store.save("state", {}),
        lambda: list(store.events()),
    ):
        with pytest.raises(NewerFormatError, match="format 2"):
            attempt()
    store.log(None, "boot")
    assert contents(tmp_path) == before
