"""sigrok's session file, `.sr`: a zip of an INI file and of raw samples in numbered chunks."""

import configparser
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from ledcalc import files
from ledcalc.captures.capture import Capture, Request, stated_rate
from ledcalc.captures.channels import Channel
from ledcalc.captures.samples import Bytes, changes
from ledcalc.captures.signals import Signals
from ledcalc.captures.source import Source
from ledcalc.errors import located, quoted

MAX_UNPACKED = 2000 * files.MEGABYTE
_MAX_DIRECTORY = 4 * files.MEGABYTE
_MAX_METADATA = 100_000
_MAX_UNIT = 64  # bytes per sample
_READ = 1 << 20
_BROKEN = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError)


class _Guard(io.RawIOBase):
    """Limits the zip's directory, because zipfile reads it whole and keeps every entry."""

    def __init__(self, source: Source) -> None:
        self.source = source

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        if abs(offset) > self.source.size + _READ:
            raise OSError("an offset lies outside the file")
        return self.source.stream.seek(offset, whence)

    def read(self, size: int = -1) -> bytes:
        if size > _MAX_DIRECTORY:
            raise self.source.fail("the zip's list of files is over the limit of 4 MB")
        return self.source.stream.read(size)


def read(source: Source, request: Request) -> Capture:
    try:
        with zipfile.ZipFile(_Guard(source)) as archive:
            return _Session(source, archive).read(request)
    except (*_BROKEN, UnicodeDecodeError) as error:
        reason = quoted(error)[1:-1].lower() or "it ends early"
        raise source.fail(f"the zip is damaged or cut short ({reason}); save it again") from None


class _Session:
    def __init__(self, source: Source, archive: zipfile.ZipFile) -> None:
        self.source, self.archive = source, archive
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED:
            limit = f"{MAX_UNPACKED / files.MEGABYTE:,g} MB"
            raise source.fail(f"it unpacks to more than the limit of {limit}; save a shorter time")
        # zipfile cannot limit the unpacked size with the other compression methods.
        if {member.compress_type for member in members} - {
            zipfile.ZIP_STORED,
            zipfile.ZIP_DEFLATED,
        }:
            raise source.fail("the zip is not compressed as sigrok does it; save it again")
        self.names = set(archive.namelist())
        self.chunks = Counter(name.rpartition("-")[0] for name in self.names)
        if not {"version", "metadata"} <= self.names:
            raise source.fail("this zip is not a sigrok session; export the capture as VCD or CSV")
        if (version := self._text("version").strip()) not in ("1", "2"):
            raise source.fail(f"sigrok's version {quoted(version)} is unknown; export it as VCD")
        self.device = self._device()

    def _text(self, name: str) -> str:
        if self.archive.getinfo(name).file_size > _MAX_METADATA:
            raise self.source.fail(f"its {name} is over the limit of {_MAX_METADATA:,} bytes")
        with self.archive.open(name) as stream:
            return files.decode(stream.read(_MAX_METADATA), self.source.name)

    def _device(self) -> Mapping[str, str]:
        parser = configparser.ConfigParser(interpolation=None, strict=False, delimiters=("=",))
        try:
            parser.read_file(line.strip() for line in self._text("metadata").split("\n"))
        except (configparser.Error, AttributeError):
            raise self.source.fail("its metadata is not a list of key=value lines") from None
        devices = [name for name in parser.sections() if name.startswith("device")]
        if len(devices) != 1:
            raise self.source.fail(f"its metadata names {len(devices)} devices; save just one")
        return parser[devices[0]]

    def _numbered(self, kind: str) -> dict[int, str]:
        keys = (re.fullmatch(rf"{kind}([1-9][0-9]{{0,3}})", key) for key in self.device)
        named = {int(key[1]): self.device[key[0]].replace("\\s", " ") for key in keys if key}
        return dict(sorted(named.items()))

    def read(self, request: Request) -> Capture:
        with located(self.source.name):
            rate = stated_rate(self.device.get("samplerate")) or request.rate
        if not rate:
            raise self.source.fail("it states no sample rate; give one with --rate")
        probes, voltages = self._numbered("probe"), self._numbered("analog")
        channels = [Channel(name) for name in probes.values()]
        channels += [Channel(name, "volts") for name in voltages.values()]
        signals = Signals(self.source, channels, request)
        numbers, lengths = [*probes, *voltages], {}
        if bits := {index: numbers[index] - 1 for index in signals.watched if index < len(probes)}:
            lengths = dict.fromkeys(bits, self._logic(signals, bits, rate))
        for index in (index for index in signals.watched if index >= len(probes)):
            count = 0
            for rows in self._samples(f"analog-1-{numbers[index]}", 4):
                volts = rows.view("<f4")[:, 0]
                at = changes(volts)
                signals.add(index, (at + count) / rate, volts[at])
                count += len(rows)
            lengths[index] = count
        if signals.supply is not None:
            signals.end_supply(lengths[signals.supply] / rate)
        end = max(lengths[index] for index in signals.candidates) / rate
        return signals.capture(signals.choose(), "sigrok session", end, 1 / rate, True)

    def _logic(self, signals: Signals, bits: Mapping[int, int], rate: float) -> int:
        size = self.device.get("unitsize", "")
        if (
            not re.fullmatch(r"[0-9]{1,2}", size)
            or not max(bits.values()) < int(size) * 8 <= _MAX_UNIT * 8
        ):
            raise self.source.fail(f"its unitsize of {quoted(size)} does not fit its probes")
        lanes: dict[int, dict[int, int]] = {}
        for index, bit in bits.items():
            lanes.setdefault(bit // 8, {})[index] = bit % 8
        count = 0
        for rows in self._samples(self.device.get("capturefile", "logic-1"), int(size)):
            for lane, members in lanes.items():
                column = rows[:, lane] & sum(1 << bit for bit in members.values())
                at = changes(column)
                times, values = (at + count) / rate, column[at]
                for index, bit in members.items():
                    signals.add(index, times, values >> bit & 1)
            count += len(rows)
        return count

    def _samples(self, stem: str, size: int) -> Iterator[Bytes]:
        """Rows of `size` bytes, from one file or from its chunks in the order of their numbers."""
        count, left, total = self.chunks[stem], b"", 0
        for name in [f"{stem}-{number + 1}" for number in range(count)] or [stem]:
            if name not in self.names:
                raise self.source.fail(f"the samples in {quoted(name)} are missing")
            with self.archive.open(name) as stream:
                while data := stream.read(_READ):
                    data = left + data
                    rows = len(data) // size
                    left, total = data[rows * size :], total + rows
                    yield np.frombuffer(data, np.uint8, rows * size).reshape(rows, size)
        if left or not total:
            raise self.source.fail(f"the samples in {quoted(stem)} are cut short")
