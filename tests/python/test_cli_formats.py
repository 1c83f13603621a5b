"""Containers, sample formats, tags, and input that is incomplete."""

import struct

import numpy as np
import pytest
import soundfile
from cli_support import PLAIN_CLIP, RATE, fail, noise, read, sine, succeed, write


def kind(path):
    info = soundfile.info(path)
    return f"{info.format} {info.subtype}"


def make(folder, description, audio):
    container, subtype = description.split()
    return write(folder / "in", audio, subtype, format=container)


def edit(path, offset, replacement):
    data = bytearray(path.read_bytes())
    data[offset : offset + len(replacement)] = replacement
    path.write_bytes(data)


def refusal(source, *flags, name="out.wav"):
    message = fail("process", source, source.parent / name, *flags)
    assert list(source.parent.iterdir()) == [source]
    return message


@pytest.mark.parametrize("frames", [0, 1001])
@pytest.mark.parametrize(
    "source, name, expected",
    [
        *((f"WAV {s}", "o.wav", f"WAV {s}") for s in ["PCM_U8", "PCM_32", "FLOAT", "DOUBLE"]),
        ("WAVEX PCM_24", "o.WAV", "WAVEX PCM_24"),
        ("RF64 FLOAT", "o.wav", "RF64 FLOAT"),
        ("WAV PCM_16", "o.rf64", "RF64 PCM_16"),
        ("WAV FLOAT", "o.Aif", "AIFF FLOAT"),
        ("WAV PCM_24", "o.FLAC", "FLAC PCM_24"),
        ("WAV PCM_U8", "o.flac", "FLAC PCM_S8"),
        ("WAV ULAW", "o.wav", "WAV PCM_16"),
        ("W64 PCM_24", "o.caf", "CAF PCM_24"),
        ("CAF PCM_16", "o.w64", "W64 PCM_16"),
        ("AIFF PCM_24", "no_extension", "AIFF PCM_24"),
        ("OGG VORBIS", "o.wav", "WAV FLOAT"),
        ("OGG VORBIS", "o.flac", "FLAC PCM_24"),
    ],
)
def test_format_follows_the_input_and_the_extension(tmp_path, source, name, expected, frames):
    source = make(tmp_path, source, noise(frames, 1))
    assert succeed("process", source, tmp_path / name, *PLAIN_CLIP).stderr == ""
    assert kind(tmp_path / name) == expected
    # An empty FLAC file states no length, which soundfile cannot read; deburr's reader can.
    succeed("process", tmp_path / name, tmp_path / "back.wav", "--mix=0", "--format=float")
    np.testing.assert_allclose(read(tmp_path / "back.wav"), read(source), atol=2**-23)


@pytest.mark.parametrize("name, expected", [("o.ogg", "OGG VORBIS"), ("o.opus", "OGG OPUS")])
def test_lossy_output(tmp_path, name, expected):
    x = sine(440, 0.5, 9601)
    source = write(tmp_path / "in.wav", x)
    result = succeed("process", source, tmp_path / name, *PLAIN_CLIP, "--ceiling", -1)
    assert kind(tmp_path / name) == expected
    error = read(tmp_path / name) - x
    assert np.std(error[:-960]) < 0.02  # libsndfile's Opus encoder garbles the last packet
    assert "may pass the ceiling" in result.stderr


def test_odd_8_bit_mono_aiff_keeps_its_length(tmp_path):
    source = write(tmp_path / "in.wav", noise(101, 1), "PCM_U8")
    succeed("process", source, tmp_path / "out.aiff", *PLAIN_CLIP)
    np.testing.assert_array_equal(read(tmp_path / "out.aiff"), read(source))


def test_narrowing_is_announced(tmp_path):
    result = succeed("process", make(tmp_path, "WAV FLOAT", noise()), tmp_path / "out.flac")
    assert "FLAC cannot hold float samples; writing pcm24" in result.stderr
    assert kind(tmp_path / "out.flac") == "FLAC PCM_24"


@pytest.mark.parametrize(
    "name, subtype", [("pcm16", "PCM_16"), ("pcm24", "PCM_24"), ("float", "FLOAT")]
)
def test_format_flag(tmp_path, name, subtype):
    succeed("process", make(tmp_path, "WAV PCM_32", noise()), tmp_path / "o.wav", "--format", name)
    assert kind(tmp_path / "o.wav") == f"WAV {subtype}"


@pytest.mark.parametrize(
    "name, flags, channels, rate, expected",
    [
        ("o.flac", ["--format=float"], 2, RATE, "FLAC cannot hold --format float"),
        ("o.ogg", ["--format=pcm16"], 2, RATE, "Ogg cannot hold --format pcm16"),
        ("o.flac", [], 9, RATE, "FLAC cannot hold 9 channels"),
        ("o.flac", [], 2, 96001, "rate of 96001 Hz"),
        ("o.ogg", [], 2, 384000, "rate of 384000 Hz"),
        ("o.opus", [], 2, 44100, "sample rates"),
        ("o.wav", [], 65, RATE, "65 channels"),
        ("o.txt", [], 2, RATE, ".flac"),
    ],
)
def test_impossible_output(tmp_path, name, flags, channels, rate, expected):
    source = write(tmp_path / "in.wav", noise(100, channels), rate=rate)
    assert expected in refusal(source, *flags, name=name)


@pytest.mark.parametrize("name", ["o.wav", "o.aiff", "o.flac", "o.ogg"])
def test_tags_are_kept(tmp_path, name):
    with soundfile.SoundFile(tmp_path / "in.flac", "w", RATE, 2) as file:
        file.title, file.artist, file.comment = "Take 3", "Nobody", "long " * 30000
        file.write(noise())
    result = succeed("process", tmp_path / "in.flac", tmp_path / name)
    with soundfile.SoundFile(tmp_path / name) as file:
        assert (file.title, file.artist, file.frames) == ("Take 3", "Nobody", 5000)
        assert (len(file.comment) == 150000) != ("left out a tag" in result.stderr)


@pytest.mark.parametrize("kept", [30, 0.6, -1], ids=["header", "middle", "last byte"])
@pytest.mark.parametrize(
    "description",
    [f"{container} PCM_24" for container in "WAV WAVEX RF64 W64 AIFF CAF FLAC".split()]
    + ["OGG VORBIS", "OGG OPUS"],
)
def test_truncated_input_is_refused(tmp_path, description, kept):
    source = make(tmp_path, description, noise(20000))
    data = source.read_bytes()
    source.write_bytes(data[: int(kept * len(data)) if isinstance(kept, float) else kept])
    assert "is truncated" in refusal(source)


@pytest.mark.parametrize(
    "description, marker", [("OGG VORBIS", b"OggS"), ("FLAC PCM_16", b"\xff\xf8\xca")]
)
def test_a_cut_between_blocks_is_refused(tmp_path, description, marker):
    source = make(tmp_path, description, noise(5 * 4096))
    data = source.read_bytes()
    source.write_bytes(data[: data.rindex(marker)])
    assert "is truncated" in refusal(source)


@pytest.mark.parametrize("description", ["OGG VORBIS", "FLAC PCM_16"])
def test_damaged_input_is_refused(tmp_path, description):
    source = make(tmp_path, description, noise(20000))
    edit(source, source.stat().st_size * 2 // 3, b"garbage")
    assert "damaged" in refusal(source)


def test_chained_ogg_is_refused(tmp_path):
    source = make(tmp_path, "OGG VORBIS", noise())
    source.write_bytes(source.read_bytes() * 2)
    assert "chains" in refusal(source)


@pytest.mark.parametrize("data", [b"", b"RIFF", b"Some words, and not a sound among them.\n" * 9])
def test_other_files_are_refused(tmp_path, data):
    (tmp_path / "in.wav").write_bytes(data)
    message = refusal(tmp_path / "in.wav")
    assert "in.wav" in message and ("not an audio file" in message or "is truncated" in message)


@pytest.mark.parametrize(
    "description, edits",
    [
        *(
            ("WAV PCM_16", {4: struct.pack("<I", whole), 40: struct.pack("<I", audio)})
            for whole, audio in [(0, 0), (36, 0), (2**32 - 1,) * 2, (0x7FFFF024, 0x7FFFF000)]
        ),
        ("AIFF PCM_16", {4: struct.pack(">I", 0x7F000050), 42: struct.pack(">I", 0x7F000008)}),
        ("AIFF PCM_16", {4: bytes(4), 22: bytes(4), 42: bytes(4)}),
        ("RF64 PCM_16", {20: bytes(24)}),
        ("FLAC PCM_16", {22: bytes(4)}),
    ],
)
def test_a_placeholder_length_is_read_to_the_end(tmp_path, description, edits):
    source = make(tmp_path, description, noise())
    expected = read(source)
    for offset, replacement in edits.items():
        edit(source, offset, replacement)
    succeed("process", source, tmp_path / "out.wav", *PLAIN_CLIP)
    np.testing.assert_array_equal(read(tmp_path / "out.wav"), expected)


@pytest.mark.parametrize("description", ["WAV PCM_16", "FLAC PCM_16", "OGG VORBIS"])
def test_a_tag_after_the_audio_is_not_damage(tmp_path, description):
    source = make(tmp_path, description, noise())
    expected = read(source)
    source.write_bytes(source.read_bytes() + b"TAG" + bytes(125))
    succeed("process", source, tmp_path / "out.wav", "--mix=0")
    np.testing.assert_array_equal(read(tmp_path / "out.wav"), expected)


def test_a_chunk_after_empty_audio_is_not_audio(tmp_path):
    source = make(tmp_path, "WAV PCM_16", noise(0))
    source.write_bytes(source.read_bytes() + b"JUNK" + struct.pack("<I", 8) + bytes(8))
    edit(source, 4, struct.pack("<I", source.stat().st_size - 8))
    succeed("process", source, tmp_path / "out.wav")
    assert soundfile.info(tmp_path / "out.wav").frames == 0
