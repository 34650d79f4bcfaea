"""Answers a JSON list of requests on stdin with cbor2. items.js and index.js describe the format."""

import json
import struct
import sys
from collections.abc import Mapping
from datetime import datetime, timedelta, timezone

import cbor2

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
MILLISECOND = timedelta(milliseconds=1)
SIMPLES = {20: False, 21: True, 22: None, 23: cbor2.undefined}


def to_value(item):
    kind, first = item[:2]
    if kind == "int":
        return int(first)
    if kind == "float":
        return struct.unpack(">d", bytes.fromhex(first))[0]
    if kind == "text":
        return first
    if kind == "bytes":
        return bytes.fromhex(first)
    if kind == "time":
        return EPOCH + first * MILLISECOND
    if kind == "array":
        return tuple(map(to_value, first))  # A tuple can be a key.
    if kind == "map":
        return {to_value(key): to_value(value) for key, value in first}
    if kind == "tag":
        return cbor2.CBORTag(int(first), to_value(item[2]))
    return SIMPLES[first] if first in SIMPLES else cbor2.CBORSimpleValue(first)


def to_item(value):
    for number, simple in SIMPLES.items():
        if value is simple:
            return ["simple", number]
    if isinstance(value, cbor2.CBORSimpleValue):
        return ["simple", value.value]
    if isinstance(value, int):
        return ["int", str(value)]
    if isinstance(value, float):
        return ["float", struct.pack(">d", value).hex()]
    if isinstance(value, str):
        return ["text", value]
    if isinstance(value, bytes):
        return ["bytes", value.hex()]
    if isinstance(value, datetime):
        return ["time", (value - EPOCH) / MILLISECOND]
    if isinstance(value, (list, tuple)):
        return ["array", [to_item(element) for element in value]]
    if isinstance(value, Mapping):
        return ["map", [[to_item(key), to_item(entry)] for key, entry in value.items()]]
    return ["tag", str(value.tag), to_item(value.value)]


def or_error(step):
    try:
        return step()
    except Exception as error:
        return ["error", str(error)]


def reply(request):
    def write(**options):
        return or_error(lambda: cbor2.dumps(to_value(request["item"]), **options).hex())

    return {
        "read": or_error(lambda: to_item(cbor2.loads(bytes.fromhex(request["hex"])))),
        "written": write(),
        "length-first": write(canonical=True, datetime_as_timestamp=True),
    }


json.dump([reply(request) for request in json.load(sys.stdin.buffer)], sys.stdout)
