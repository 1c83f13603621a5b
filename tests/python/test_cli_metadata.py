"""Tags and channel masks pass through, and none is made up."""

import io
import struct

import numpy as np
import pytest
import soundfile
from cli_files import edited, encoded, flac, flac_comments, id3v1, id3v2, mask_offset
from cli_support import convert, noise

MASK_KEY = b"WAVEFORMATEXTENSIBLE_CHANNEL_MASK"


def tags(data):
    with soundfile.SoundFile(io.BytesIO(data)) as file:
        return file.copy_metadata()


def mask(data):
    offset = mask_offset(data)
    return offset and struct.unpack_from("<I", data, offset)[0]


def silent_flac(comments, channels=2):
    return flac(np.zeros((16, channels)), comments=comments)


@pytest.mark.parametrize("name", ["o.flac", "o.wav", "o.aiff", "o.caf", "o.ogg"])
@pytest.mark.parametrize("source", ["WAV", "RF64", "AIFF", "CAF", "FLAC", "ID3v1"])
def test_legacy_text_becomes_utf_8(tmp_path, source, name):
    title = "Café – 5 € é"
    legacy = title.encode("cp1252")
    if source == "FLAC":
        data = silent_flac([b"TITLE=" + legacy])
    elif source == "ID3v1":
        data = encoded("MP3 MPEG_LAYER_III", noise()) + id3v1(legacy)
    else:
        blank = "?" * len(legacy)
        data = encoded(f"{source} PCM_16", noise(100), title=blank).replace(blank.encode(), legacy)
    assert tags(convert(tmp_path, data, name))["title"] == title


@pytest.mark.parametrize("description", ["MP3 MPEG_LAYER_III", "WAV PCM_16"])
def test_id3_fields_are_carried_over(tmp_path, description):
    first, second = id3v2(TIT2=b"D\xe9mo", TCON=b"(17)"), id3v2(TIT2=b"Old", TPE1=b"Nobody")
    data = first + bytes(99) + second + encoded(description, noise())
    expected = ["TITLE=Démo".encode(), b"GENRE=Rock", b"ARTIST=Nobody"]
    assert flac_comments(convert(tmp_path, data, "o.flac")) == expected


@pytest.mark.parametrize(
    "comments",
    [
        [],
        [b"Artist=A", b"MY KEY=a=b\nc", b"ARTIST=B", b"ARTIST=B", b"EMPTY=", b"no key", b"N=a\0b"],
        ["title=曲 🎸".encode(), b"SOFTWARE=mine", b"ENCODER=x", b"LYRICS=" + b"la" * 50000],
        [MASK_KEY.lower() + b"=0x00000c"],
    ],
    ids=["none", "irregular", "long", "mask"],
)
def test_flac_comments_are_unchanged(tmp_path, comments):
    assert flac_comments(convert(tmp_path, silent_flac(comments), "o.flac")) == comments


def test_repeated_keys_are_joined_in_other_containers(tmp_path):
    data = convert(tmp_path, silent_flac([b"ARTIST=A", b"artist=B"]))
    assert tags(data) == {"artist": "A; B"}


@pytest.mark.parametrize(
    "channels, value",
    [(1, 1), (2, 3), (2, 0x30), (4, 0), (4, 3), (2, 0x3F), (6, 0x60F), (2, 0x80000000)],
)
def test_a_mask_is_unchanged(tmp_path, channels, value):
    data = encoded("WAVEX PCM_16", noise(100, channels))
    data = edited(data, mask_offset(data), struct.pack("<I", value))
    for name in "o.wav", "o.rf64":
        assert mask(convert(tmp_path, data, name)) == value
    data = convert(tmp_path, data, "o.flac")
    assert flac_comments(data) == [MASK_KEY + b"=0x%04X" % value]
    assert mask(convert(tmp_path, data)) == value


@pytest.mark.parametrize("name", ["o.caf", "o.aiff"])
def test_a_common_layout_survives_apples_containers(tmp_path, name):
    data = convert(tmp_path, silent_flac([MASK_KEY + b"=0x3F"], 6), name)
    assert mask(convert(tmp_path, data)) == 0x3F


@pytest.mark.parametrize("channels", [1, 2, 6])
@pytest.mark.parametrize("container", ["WAV", "FLAC"])
def test_no_mask_is_invented(tmp_path, container, channels):
    data = encoded(f"{container} PCM_16", noise(100, channels))
    assert mask(convert(tmp_path, data, "o.wav")) is None
    assert mask(convert(tmp_path, data, "o.rf64")) == 0
    assert flac_comments(convert(tmp_path, data, "o.flac")) == []
