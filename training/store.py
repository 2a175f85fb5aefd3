"""The work folder that train.ts fills: band frames and phoneme timings, joined into one stream for each talker."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Ints = NDArray[np.int64]
Bytes = NDArray[np.uint8]

BANDS = 16
VIEWS = 8
PLAIN_VIEW = 2
PHONEMES = 45
STATES = 3


@dataclass
class Talker:
    name: str
    views: Bytes  # by frame, view and band
    labels: Bytes  # by frame: the state, the phoneme before, the phoneme after
    starts: Ints  # the first frame of each utterance


def decibels(packed: Bytes) -> Floats:
    return packed.astype(np.float32) * np.float32(0.5) - np.float32(127.5)


def read_views(path: Path) -> Bytes:
    return np.fromfile(path, np.uint8).reshape(-1, VIEWS, BANDS)


def read_utterances(work: Path) -> list[dict[str, Any]]:
    return [u for u in json.loads((work / 'utterances.json').read_text()) if u.get('words')]


def frame_labels(words: list[dict[str, Any]], frames: int) -> Bytes:
    """A phoneme's three states are its thirds. Silence has one state and no neighbours."""
    phonemes, lengths = np.array([(s['phoneme'], s['frames']) for w in words for s in w['segments']]).T
    which = np.repeat(np.arange(len(lengths)), lengths)
    place = (np.arange(len(which)) - (np.cumsum(lengths) - lengths)[which] + 0.5) / lengths[which]
    padded = np.pad(phonemes, 1)
    labels = np.stack([phonemes[which] * STATES + (place * STATES).astype(int), padded[which], padded[which + 2]], 1)
    labels[phonemes[which] == 0] = 0
    return np.pad(labels, ((0, max(0, frames - len(labels))), (0, 0)))[:frames].astype(np.uint8)


def read_talkers(work: Path) -> list[Talker]:
    by_name: dict[str, list[dict[str, Any]]] = {}
    for utterance in read_utterances(work):
        by_name.setdefault(utterance['talker'], []).append(utterance)
    talkers = []
    for name, utterances in by_name.items():
        views = [read_views(work / 'bands' / f"{u['id']}.u8") for u in utterances]
        labels = [frame_labels(u['words'], len(v)) for u, v in zip(utterances, views)]
        starts = np.cumsum([0] + [len(v) for v in views[:-1]])
        talkers.append(Talker(name, np.concatenate(views), np.concatenate(labels), starts))
    return talkers
