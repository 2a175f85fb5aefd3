"""The training loop that every network shares: Muon and Adam, seeded by step, resumable from its checkpoint."""
import os
import time
from pathlib import Path
from typing import Callable, Iterator

import numpy as np
import torch
from torch import Tensor, nn

# Products of 16-bit floats are three times as fast where the processor has them, and very slow where it does not.
CPU_INFO = Path('/proc/cpuinfo')
PRECISION = torch.bfloat16 if CPU_INFO.exists() and 'avx512_bf16' in CPU_INFO.read_text() else torch.float32
WARM_UP_STEPS = 60
CHECKPOINT_STEPS = 100


def orthogonalise(matrix: Tensor) -> Tensor:
    """Pushes the singular values toward one by a quintic Newton-Schulz iteration, as the Muon optimiser does."""
    tall = matrix.shape[0] > matrix.shape[1]
    x = matrix.T if tall else matrix
    x = (x / (x.norm() + 1e-9)).to(PRECISION).contiguous()
    for _ in range(5):
        gram = x @ x.T
        x = torch.addmm(x, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), x, beta=3.4445)
    return (x.T if tall else x).float()


def fit(model: nn.Module, losses: Callable[[np.random.Generator, int], Iterator[Tensor]], report: Callable[[], str],
        checkpoint: Path, steps: int, seed: int, rate: float = 0.012, decay: float = 0.03) -> None:
    """Runs `steps` steps, each on the sum of what `losses` yields. The rate holds, then falls to zero."""
    matrices = [p for name, p in model.named_parameters() if 'blocks' in name and name.endswith('weight')]
    adam = torch.optim.AdamW([p for p in model.parameters() if all(p is not m for m in matrices)],
                             betas=(0.9, 0.98), weight_decay=0.01)
    momenta = [torch.zeros_like(p) for p in matrices]
    done = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        model.load_state_dict(saved['model'])
        adam.load_state_dict(saved['adam'])
        momenta, done = saved['momenta'], saved['step']
    began, recent = time.process_time(), []
    for step in range(done + 1, steps + 1):
        model.zero_grad(set_to_none=True)
        for loss in losses(np.random.default_rng([seed, step]), step):
            loss.backward()
            recent.append(loss.item())
        nn.utils.clip_grad_norm_(model.parameters(), 5.0)
        now = rate * min(step / WARM_UP_STEPS, 1, 0.01 + (1 - step / steps) / 0.7)
        adam.param_groups[0]['lr'] = now / 3
        adam.step()
        with torch.no_grad():
            for matrix, momentum in zip(matrices, momenta):
                assert matrix.grad is not None
                momentum.mul_(0.92).add_(matrix.grad)
                update = orthogonalise(matrix.grad.add(momentum, alpha=0.92))
                matrix.mul_(1 - now * decay).sub_(update, alpha=now * max(1, len(matrix) / matrix.shape[1]) ** 0.5)
        if step % CHECKPOINT_STEPS == 0 or step == steps:
            partial = checkpoint.with_suffix('.partial')
            torch.save({'model': model.state_dict(), 'adam': adam.state_dict(), 'momenta': momenta, 'step': step},
                       partial)
            os.replace(partial, checkpoint)
            with torch.no_grad():
                print(f'step {step}/{steps}, {time.process_time() - began:.0f} s: loss {np.mean(recent):.3f}, '
                      f'{report()}', flush=True)
            recent = []
