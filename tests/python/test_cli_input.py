"""All of the audio is read, whatever surrounds it and whatever its header says."""

import io
import struct

import numpy as np
import pytest
from cli_files import ape_tag, edited, encoded, flac, id3v1, id3v2, mp3_frames
from cli_support import RATE, convert, fail, noise, read

MP3 = "MP3 MPEG_LAYER_III"
CHUNKED = [f"{container} PCM_16" for container in "WAV RF64 W64 AIFF CAF".split()]


def assert_reads_as(folder, data, original, warning=""):
    got = read(io.BytesIO(convert(folder, data, warning=warning)))
    np.testing.assert_allclose(got, read(io.BytesIO(original)), rtol=0, atol=1e-6)


def frames_in(folder, data, warning=""):
    return len(read(io.BytesIO(convert(folder, data, warning=warning))))


def refusal(folder, data):
    (folder / "in").write_bytes(data)
    message = fail("process", folder / "in", folder / "o.wav")
    assert [path.name for path in folder.iterdir()] == ["in"]
    return message


def with_audio_size(data, size):
    """Restates the bytes of samples in the header of a file that ends with them."""
    offset, form, extra = {
        b"RIFF": (data.find(b"data") + 4, "<I", 0),
        b"RF64": (28, "<Q", 0),
        b"riff": (data.find(b"data") + 16, "<Q", 24),
        b"FORM": (data.find(b"SSND") + 4, ">I", 8),
        b"caff": (data.find(b"data") + 4, ">q", 4),
    }[data[:4]]
    return edited(data, offset, struct.pack(form, size + extra))


@pytest.mark.parametrize(
    "tags",
    [
        id3v2(500, TIT2=b"demo"),
        id3v2(TIT2=b"demo") + bytes(70001),
        id3v2(footer=True, TIT2=b"a") + bytes(3) + id3v2(PRIV=b"\xff\xfb\x94\0" * 999) + ape_tag(),
    ],
    ids=["one", "padded", "several"],
)
@pytest.mark.parametrize("description", [*CHUNKED, "AU PCM_16", "FLAC PCM_16", "OGG VORBIS", MP3])
def test_tags_around_the_audio(tmp_path, description, tags):
    data = encoded(description, noise())
    assert_reads_as(tmp_path, tags + data + ape_tag() + id3v1(), data)


@pytest.mark.parametrize("description", ["WAV PCM_16", "FLAC PCM_16", "OGG VORBIS"])
def test_a_tag_does_not_hide_truncation(tmp_path, description):
    assert "is truncated" in refusal(tmp_path, id3v2(500) + encoded(description, noise())[:-9])


@pytest.fixture(scope="module")
def mp3():
    """Loud and then silent, so that the first frame's bit rate misleads."""
    return encoded(MP3, np.vstack([noise(9000), np.zeros((40000, 2))]))


@pytest.mark.parametrize("first", [1, 5], ids=["start", "middle"])
@pytest.mark.parametrize("junk", [b"", bytes(999), b"junk" * 99], ids=["bare", "zeros", "junk"])
def test_mp3_without_a_length(tmp_path, mp3, first, junk):
    frames = mp3_frames(mp3)
    assert b"Xing" in frames[0] and len(set(map(len, frames))) > 2
    assert frames_in(tmp_path, junk + b"".join(frames[first:])) == 1152 * len(frames[first:])


def test_mp3_cut_within_a_frame(tmp_path, mp3):
    frames = mp3_frames(mp3)[1:]
    assert frames_in(tmp_path, b"".join(frames)[:-9]) == 1152 * (len(frames) - 1)
    assert frames_in(tmp_path, mp3[: len(mp3) // 2], warning="may be truncated") > 0


def test_mp3_in_wav(tmp_path, mp3):
    frames = mp3_frames(mp3)[1:]
    fields = struct.pack("<HHIIHHHHIHHH", 0x55, 2, RATE, 16000, 1, 0, 12, 1, 2, 384, 1, 0)
    audio = b"".join(frames)
    body = b"WAVEfmt \x1e\0\0\0" + fields + b"data" + struct.pack("<I", len(audio)) + audio
    assert frames_in(tmp_path, b"RIFF" + struct.pack("<I", len(body)) + body) == 1152 * len(frames)


def test_joined_mp3_files_are_read_whole(tmp_path, mp3):
    assert frames_in(tmp_path, mp3 + id3v1() + id3v2(99) + mp3) >= 2 * 49000


def test_mp3_that_changes_format_is_refused(tmp_path, mp3):
    assert "changes midway" in refusal(tmp_path, mp3 + encoded(MP3, noise(9000, 1), 44100))


@pytest.mark.parametrize("seed", range(4))
def test_junk_after_mp3_is_not_audio(tmp_path, mp3, seed):
    assert_reads_as(tmp_path, mp3 + np.random.default_rng(seed).bytes(300000), mp3)


def test_random_bytes_are_not_mp3(tmp_path):
    assert "not an audio file" in refusal(tmp_path, np.random.default_rng(1).bytes(300000))


@pytest.mark.parametrize("description", [*CHUNKED, "FLAC PCM_16"])
def test_joined_files_are_refused(tmp_path, description):
    assert "joins several" in refusal(tmp_path, 2 * encoded(description, noise()))


@pytest.mark.parametrize("size, warning", [(0, ""), (4000, "holds more than its header states")])
@pytest.mark.parametrize("description", CHUNKED)
def test_a_length_that_is_too_short(tmp_path, description, size, warning):
    data = encoded(description, noise())
    assert_reads_as(tmp_path, with_audio_size(data, size), data, warning)


@pytest.mark.parametrize("stated", [0, 100, 4096])
def test_a_flac_length_that_is_too_short(tmp_path, stated):
    data = encoded("FLAC PCM_16", noise())
    assert_reads_as(tmp_path, edited(data, 22, struct.pack(">I", stated)) + id3v1(), data)


def test_flac_of_no_length_cut_within_a_block(tmp_path):
    data = edited(encoded("FLAC PCM_16", noise()), 22, bytes(4 + 16))  # nor a checksum
    assert "is truncated" in refusal(tmp_path, data[:-9])


def test_caf_of_unknown_length(tmp_path):
    data = encoded("CAF PCM_16", noise())
    assert_reads_as(tmp_path, with_audio_size(data, -5), data)  # a chunk size of -1


@pytest.mark.parametrize("description", CHUNKED)
def test_headers_repeated_in_a_pipe(tmp_path, description):
    data = encoded(description, noise())
    header, samples = data[:-20000], data[-20000:]
    assert_reads_as(tmp_path, 2 * with_audio_size(header, 0) + samples + header, data)


def test_a_chained_ogg_stream_is_found_after_a_tag(tmp_path):
    assert "chains" in refusal(tmp_path, 2 * (encoded("OGG VORBIS", noise()) + id3v1()))


def test_other_formats_may_not_leave_audio_unread(tmp_path):
    data = encoded("AU PCM_16", noise())
    assert "less than the file holds" in refusal(tmp_path, edited(data, 8, struct.pack(">I", 400)))
    assert_reads_as(tmp_path, edited(data, 8, b"\xff" * 4), data)


@pytest.mark.parametrize("bits", [4, 7, 12, 17, 20, 23, 28, 32])
def test_flac_of_any_depth(tmp_path, bits):
    samples = np.floor(noise(100, peak=1) * 2 ** (bits - 1))
    got = read(io.BytesIO(convert(tmp_path, flac(samples, bits))))
    np.testing.assert_allclose(got, samples / 2 ** (bits - 1), rtol=0, atol=2**-24)


@pytest.mark.parametrize("bits, room", [(12, 16), (20, 24), (20, 32)])
@pytest.mark.parametrize("container", ["WAV", "WAVEX", "CAF"])
def test_samples_with_bits_to_spare(tmp_path, container, bits, room):
    data = encoded(f"{container} PCM_{room}", np.round(noise() * 2**10) / 2**10)
    offset = {"WAV": 34, "WAVEX": 38, "CAF": 51}[container]
    assert data[offset] == room
    assert_reads_as(tmp_path, edited(data, offset, bytes([bits])), data)


@pytest.mark.parametrize("bits, room", [(12, 16), (20, 24)])
def test_aiff_with_bits_to_spare(tmp_path, bits, room):
    data = encoded(f"AIFF PCM_{room}", np.round(noise() * 2**10) / 2**10)
    assert_reads_as(tmp_path, edited(data, data.index(b"COMM") + 15, bytes([bits])), data)
