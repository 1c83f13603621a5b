"""Builds odd audio files for the tests of the command line."""

import io
import struct

import numpy as np
import soundfile
from cli_support import RATE


def encoded(description, audio, rate=RATE, **tags):
    """`description` is a container and a subtype, as in "WAV PCM_16"."""
    container, subtype = description.split()
    data = io.BytesIO()
    with soundfile.SoundFile(data, "w", rate, audio.shape[1], subtype, format=container) as file:
        for key, value in tags.items():
            setattr(file, key, value)
        file.write(audio)
    return data.getvalue()


def edited(data, offset, replacement):
    return data[:offset] + replacement + data[offset + len(replacement) :]


def id3v2(padding=0, footer=False, **frames):
    body = b"".join(
        name.encode() + struct.pack(">IHB", len(text) + 1, 0, 0) + text
        for name, text in frames.items()
    )
    body += bytes(padding)
    size = bytes(len(body) >> shift & 127 for shift in (21, 14, 7, 0))
    fields = (b"\4\0\x10" if footer else b"\3\0\0") + size
    return b"ID3" + fields + body + (b"3DI" + fields if footer else b"")


def id3v1(title=b"", genre=255):
    return b"TAG" + title.ljust(124, b"\0") + bytes([genre])


def ape_tag():
    item = struct.pack("<II", 99, 0) + b"Title\0" + b"x" * 99
    header, footer = (
        b"APETAGEX" + struct.pack("<IIII8x", 2000, len(item) + 32, 1, flags)
        for flags in (0xA0000000, 0x80000000)
    )
    return header + item + footer


def mp3_frames(data):
    """Splits MPEG-1 layer III at 48 kHz, where a frame has 3 bytes for each kbit/s."""
    rates = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
    frames = []
    while data:
        size = 3 * rates[data[2] >> 4] + (data[2] >> 1 & 1)
        frames.append(data[:size])
        data = data[size:]
    return frames


def crc(data, width, polynomial):
    value = 0
    for byte in data:
        value ^= byte << width - 8
        for _ in range(8):
            value = value << 1 ^ (polynomial if value >> width - 1 else 0)
    return value.to_bytes(width // 8, "big")


def flac(samples, bits=16, comments=()):
    """One verbatim block of integers, 16 to 256 frames of them."""
    frames, channels = samples.shape
    fields = RATE << 44 | channels - 1 << 41 | bits - 1 << 36 | frames
    info = struct.pack(">HH6xQ16x", frames, frames, fields)
    tags = struct.pack("<II", 0, len(comments))
    tags += b"".join(struct.pack("<I", len(comment)) + comment for comment in comments)
    header = bytes([0xFF, 0xF8, 0x60, channels - 1 << 4, 0, frames - 1])
    body = "".join(
        "00000010" + "".join(f"{int(sample) % 2**bits:0{bits}b}" for sample in channel)
        for channel in samples.T
    )
    block = header + crc(header, 8, 0x107) + np.packbits([int(bit) for bit in body]).tobytes()
    start = b"fLaC\0\0\0\x22" + info + b"\x84" + len(tags).to_bytes(3, "big") + tags
    return start + block + crc(block, 16, 0x18005)


def flac_comments(data):
    offset = 4
    while data[offset] & 127 != 4:
        offset += 4 + int.from_bytes(data[offset + 1 : offset + 4], "big")
    block = io.BytesIO(data[offset + 4 :])

    def number():
        return int.from_bytes(block.read(4), "little")

    block.read(number())  # the vendor
    return [block.read(number()) for _ in range(number())]


def mask_offset(data):
    """None unless the WAV or RF64 file is extensible."""
    body = data.index(b"fmt ") + 8
    return body + 20 if data[body : body + 2] == b"\xfe\xff" else None
