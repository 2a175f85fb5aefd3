"""Fits the articulator: from queued phonemes and a talker's timbre to the spectral envelope and voicing."""
import argparse
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from export import export
from fit import PRECISION, fit
from network import Network, Shape
from store import PHONEMES, Floats, read_utterances

# These match src/synth/articulator.ts.
POINTS = 48
FRAME_INPUTS = 48
TIMBRE = 16
MIDDLE_DB, SCALE_DB = -40, 12
OLDEST_FRAMES = 30
SHAPE = Shape(2 * FRAME_INPUTS + TIMBRE, 128, 256, 2 * (POINTS + 1), ((3, 1), (3, 1), (4, 1), (4, 0), (6, 0), (2, 0)))
STRETCH_FRAMES = 300
PARTS, PART_STRETCHES = 2, 20
SPEECH_LEVEL_DB = -24


@dataclass
class Reader:
    name: str
    frames: Floats  # the phoneme, the onset and the age
    targets: Floats  # the scaled envelope and the voicing
    pitch_hz: float


def read_example(example_path: Path, measured: Floats) -> tuple[Floats, Floats]:
    example = np.fromfile(example_path, np.float32).reshape(-1, 3)
    source = example[:, 2].clip(0, len(measured) - 1.001)
    frame, late = source.astype(int), (source % 1)[:, None]
    level_db = 10 * np.log10((10 ** (measured[measured[:, -1] > 0, :POINTS] / 10)).mean() + 1e-9)
    envelope = np.maximum(measured[:, :POINTS] - level_db + SPEECH_LEVEL_DB + 12, -80)
    values = np.column_stack([(envelope - MIDDLE_DB) / SCALE_DB, measured[:, -1] > 0])
    index = np.arange(len(example))
    example[:, 2] = np.minimum(index - np.maximum.accumulate(np.where(example[:, 1] > 0, index, -99)), OLDEST_FRAMES)
    return example, (values[frame] * (1 - late) + values[frame + 1] * late).astype(np.float16)


def read_readers(work: Path) -> list[Reader]:
    examples: dict[str, list[tuple[Floats, Floats]]] = {}
    pitches: dict[str, list[Floats]] = {}
    for utterance in read_utterances(work):
        for kind in ('spoken', 'heard'):
            path = work / 'examples' / f"{utterance['id']}.{kind}.f32"
            if path.exists():
                measured = np.fromfile(work / 'targets' / f"{utterance['id']}.f32", np.float32).reshape(-1, POINTS + 1)
                examples.setdefault(utterance['talker'], []).append(read_example(path, measured))
                pitches.setdefault(utterance['talker'], []).append(measured[measured[:, -1] > 0, -1])
    return [Reader(name, np.concatenate([frames for frames, _ in own]), np.concatenate([values for _, values in own]),
                   float(np.median(np.concatenate(pitches[name])))) for name, own in examples.items()]


class Articulator(nn.Module):
    def __init__(self, readers: int) -> None:
        super().__init__()
        self.network = Network(SHAPE)
        self.timbres = nn.Parameter(0.1 * torch.randn(readers, TIMBRE))

    def forward(self, frames: Tensor, readers: Tensor) -> Tensor:
        inputs = F.one_hot(frames[..., 0].long(), FRAME_INPUTS).float()
        inputs[..., PHONEMES] = frames[..., 1]
        inputs[..., PHONEMES + 1] = frames[..., 2].log1p() / 2
        steps = inputs.reshape(len(frames), -1, 2 * FRAME_INPUTS)
        # The jitter makes the space between talkers sound like talkers too, and the voices are taken from there.
        timbres = self.timbres[readers] + 0.03 * torch.randn(len(readers), TIMBRE)
        outputs = self.network(torch.cat([steps, timbres[:, None].expand(-1, steps.shape[1], -1)], 2).to(PRECISION))
        return outputs.reshape(len(frames), -1, POINTS + 1)


def loss_of(model: Articulator, readers: list[Reader], rng: np.random.Generator) -> Tensor:
    torch.manual_seed(rng.integers(2 ** 31))
    shares = np.array([len(r.frames) for r in readers]) ** 0.7
    chosen = rng.choice(len(readers), PART_STRETCHES, p=shares / shares.sum())
    spans = [(readers[i], rng.integers(len(readers[i].frames) - STRETCH_FRAMES) + np.arange(STRETCH_FRAMES))
             for i in chosen]
    frames = torch.from_numpy(np.stack([reader.frames[span] for reader, span in spans]))
    targets = torch.from_numpy(np.stack([reader.targets[span] for reader, span in spans])).float()
    outputs = model(frames, torch.from_numpy(chosen))
    error = outputs[..., :POINTS] - targets[..., :POINTS]
    # The shape of the spectrum tells phonemes apart, so it counts once more without the level.
    shape_error = error - error.mean(2, keepdim=True)
    voicing = F.binary_cross_entropy_with_logits(outputs[..., POINTS], targets[..., POINTS], reduction='none')
    each = ((error ** 2 + 0.05).sqrt() + (shape_error ** 2 + 0.05).sqrt()).mean(2) + 0.3 * voicing
    return (each * torch.where(frames[..., 0] > 0, 1.0, 0.25))[:, 6:-2 * model.network.ahead].mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('work', type=Path)
    parser.add_argument('--steps', type=int, required=True)
    parser.add_argument('--seed', type=int, default=1)
    args = parser.parse_args()
    torch.manual_seed(args.seed)
    readers = [reader for reader in read_readers(args.work) if len(reader.frames) > STRETCH_FRAMES]
    model = Articulator(len(readers))

    def losses(rng: np.random.Generator, step: int) -> Iterator[Tensor]:
        return (loss_of(model, readers, rng) for _ in range(PARTS))

    fit(model, losses, lambda: f'fixed batch {loss_of(model, readers, np.random.default_rng(0)):.4f}',
        args.work / 'articulator.pt', args.steps, args.seed)
    export(model.network, args.work / 'articulator.hvm', 0.2 * torch.randn(24, SHAPE.inputs), {})
    listed = [{'name': reader.name, 'pitchHz': reader.pitch_hz, 'timbre': timbre}
              for reader, timbre in zip(readers, model.timbres.tolist())]
    (args.work / 'readers.json').write_text(json.dumps(listed))


if __name__ == '__main__':
    main()
