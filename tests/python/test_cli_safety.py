"""Whatever goes wrong, `deburr process` loses nothing and leaves nothing behind."""

import contextlib
import io
import os
import pty
import re
import resource
import signal
import stat
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from cli_support import DEBURR, PLAIN_CLIP, contents, fail, noise, read, succeed, write


@pytest.fixture
def source(tmp_path):
    return write(tmp_path / "in.wav", noise())


@pytest.fixture
def folder(tmp_path):
    """Holds only an earlier output."""
    (tmp_path / "out").mkdir()
    (tmp_path / "out/old.wav").write_bytes(b"precious")
    return tmp_path / "out"


def long_silence(path, size, stated_size=None):
    """A sparse 16-bit stereo WAV file, which takes no room."""
    stated_size = size if stated_size is None else stated_size
    header = write(path, noise(0)).read_bytes()
    with open(path, "wb") as file:
        file.write(b"RIFF" + struct.pack("<I", stated_size + 36) + header[8:40])
        file.write(struct.pack("<I", stated_size))
        file.truncate(44 + size)
    return path


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@contextlib.contextmanager
def running(source, output, *flags, ignored=()):
    """Yields the process and its temporary file, once audio has reached that."""

    def set_signals():
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN if number in ignored else signal.SIG_DFL)

    def started():
        return [path for path in output.parent.glob(".*") if path.stat().st_size > 10000]

    command = [DEBURR, "process", source, output, *flags]
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=set_signals) as child:
        try:
            wait_until(started)
            yield child, started()[0]
        finally:
            child.kill()


@pytest.mark.parametrize(
    "name, cause",
    [("missing.wav", "No such file"), (".", "Is a directory"), ("/dev/null", "device")],
)
def test_unreadable_input(tmp_path, folder, name, cause):
    assert cause in fail("process", tmp_path / name, folder / "old.wav")
    assert contents(folder) == {"old.wav": b"precious"}


@pytest.mark.parametrize("name, cause", [("no/o.wav", "No such file"), (".", "Is a directory")])
def test_unwritable_output(source, folder, name, cause):
    assert cause in fail("process", source, folder / name)
    assert contents(folder) == {"old.wav": b"precious"}


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_output_may_not_be_the_input(tmp_path, source, link):
    output = source
    if link:
        output = tmp_path / "link.wav"
        link(source, output)
    before = contents(tmp_path)
    assert "same file" in fail("process", source, output)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["o.wav", "o.aiff", "o.flac", "o.ogg"])
@pytest.mark.parametrize("room", [0, 0.5, 1], ids=["header", "middle", "last byte"])
def test_a_full_disk_keeps_the_old_output(source, folder, name, room):
    succeed("process", source, folder / name)
    before = contents(folder)
    limit = int(room * (len(before[name]) - 1))

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    assert "File too large" in fail("process", source, folder / name, preexec_fn=limit_file_size)
    assert contents(folder) == before


@pytest.mark.parametrize(
    "number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGSEGV, signal.SIGABRT]
)
def test_a_signal_keeps_the_old_output(tmp_path, folder, number):
    with running(long_silence(tmp_path / "in.wav", 2**30), folder / "old.wav") as (child, _):
        child.send_signal(number)
        assert child.wait(20) == -number
        assert b"interrupted" in child.stderr.read()
    assert contents(folder) == {"old.wav": b"precious"}


def test_nohup_is_respected(tmp_path, folder):
    source = long_silence(tmp_path / "in.wav", 2**30)
    with running(source, folder / "old.wav", ignored=[signal.SIGHUP]) as (child, temporary):
        child.send_signal(signal.SIGHUP)
        size = temporary.stat().st_size
        wait_until(lambda: temporary.stat().st_size > size + 2**18)
        assert child.poll() is None


def test_input_that_shrinks_meanwhile_is_an_error(tmp_path, folder):
    source = long_silence(tmp_path / "in.wav", 2**30)
    with running(source, folder / "old.wav") as (child, _):
        os.truncate(source, 1000)
        assert child.wait(20) == 1
    assert contents(folder) == {"old.wav": b"precious"}


@pytest.mark.parametrize(
    "size, stated_size, format, magic",
    [
        (3 * 2**30, None, "pcm16", b"RIFF"),
        (3 * 2**30, None, "pcm24", b"RF64"),
        (5 * 2**30, 0x7FFFF000, "pcm16", b"RF64"),
        (5 * 2**30, 2**30, "pcm16", b"RF64"),
        (2**32 + 40000, 40000, "pcm16", b"RF64"),
    ],
)
def test_wav_becomes_rf64_past_4_gb(tmp_path, folder, size, stated_size, format, magic):
    source = long_silence(tmp_path / "in.wav", size, stated_size)
    with running(source, folder / "new.wav", "--format", format) as (_, temporary):
        with open(temporary, "rb") as file:
            assert file.read(4) == magic


def test_aiff_past_4_gb_is_refused_at_once(tmp_path, folder):
    source = long_silence(tmp_path / "in.wav", 3 * 2**30)
    assert "4 GB" in fail("process", source, folder / "new.aiff", "--format=float")


def test_memory_does_not_grow_with_the_file(tmp_path, folder):
    source = long_silence(tmp_path / "in.wav", 2**30)
    with running(source, folder / "new.wav", *PLAIN_CLIP) as (child, temporary):

        def peak_kilobytes():
            status = Path(f"/proc/{child.pid}/status").read_text()
            return int(re.search(r"VmHWM:\s*(\d+)", status)[1])

        early = peak_kilobytes()
        wait_until(lambda: temporary.stat().st_size > 2**24)
        assert peak_kilobytes() - early < 2048


def test_permissions(source, folder):
    (folder / "old.wav").chmod(0o604)
    for name, mode in [("old.wav", 0o604), ("new.wav", 0o640)]:
        succeed("process", source, folder / name, umask=0o027)
        assert stat.S_IMODE((folder / name).stat().st_mode) == mode
    assert sorted(contents(folder)) == ["new.wav", "old.wav"]


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write any file")
def test_a_read_only_output_is_kept(source, folder):
    (folder / "old.wav").chmod(0o444)
    assert "Permission denied" in fail("process", source, folder / "old.wav")
    assert contents(folder) == {"old.wav": b"precious"}


@pytest.mark.parametrize("target", ["old.wav", "new.wav"])
def test_a_symbolic_link_is_followed(tmp_path, source, folder, target):
    (tmp_path / "link.wav").symlink_to(f"out/{target}")
    succeed("process", source, tmp_path / "link.wav", *PLAIN_CLIP)
    assert (tmp_path / "link.wav").is_symlink()
    np.testing.assert_array_equal(read(folder / target), read(source))


def test_the_longest_file_name_works(source, folder):
    output = folder / ("n" * 251 + ".wav")
    succeed("process", source, output, *PLAIN_CLIP)
    np.testing.assert_array_equal(read(output), read(source))


def test_a_fifo_is_written_not_replaced(tmp_path, source):
    fifo = tmp_path / "pipe.flac"
    os.mkfifo(fifo)
    # Open without waiting for a writer; the output fits in the pipe's buffer.
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        succeed("process", source, fifo, *PLAIN_CLIP)
        np.testing.assert_array_equal(read(io.BytesIO(pipe.read())), read(source))
    assert fifo.is_fifo()


def test_standard_input_and_output(tmp_path):
    source = write(tmp_path / "in.flac", noise())
    command = [DEBURR, "process", "-", "-", *PLAIN_CLIP]
    whole = subprocess.run(command, input=source.read_bytes(), capture_output=True, check=True)
    assert whole.stdout.startswith(b"fLaC")
    np.testing.assert_array_equal(read(io.BytesIO(whole.stdout)), read(source))
    cut = subprocess.run(command, input=source.read_bytes()[:-9], capture_output=True)
    assert (cut.returncode, cut.stdout) == (1, b"")


def test_a_full_device_is_an_error(source):
    with open("/dev/full", "wb") as full:
        command = [DEBURR, "process", source, "-"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1 and "No space left" in result.stderr


def test_progress_shows_only_on_a_terminal(tmp_path, source):
    assert succeed("process", source, tmp_path / "out.wav").stderr == ""
    screen, terminal = pty.openpty()
    subprocess.run([DEBURR, "process", source, tmp_path / "out.wav"], stderr=terminal, check=True)
    os.close(terminal)
    with open(screen, "rb", buffering=0) as shown:
        assert re.match(rb"\r *\d+% ", shown.read(1000))
