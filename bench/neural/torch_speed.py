"""Times one job of the paper preset in PyTorch: torch_speed.py JOB THREADS RUNS.

Prints the best time in milliseconds: CPU time on one thread, and by the clock on more. Inputs are
made beforehand and no needless gradient is taken, which favours PyTorch.
"""
import os
import sys
import time
from typing import Callable

# OpenBLAS, which does PyTorch's matrix products, reads this as it loads.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = sys.argv[2]

import torch  # noqa: E402
from torch import Tensor, nn  # noqa: E402

TILES = 10
BATCH = 32
LEVEL_TILES = 200 * 14
Job = Callable[[], object]


def make_generator() -> nn.Module:
    return nn.Sequential(
        nn.ConvTranspose2d(32, 256, 4, 1, 0, bias=False), nn.BatchNorm2d(256), nn.ReLU(True),
        nn.ConvTranspose2d(256, 128, 4, 2, 1, bias=False), nn.BatchNorm2d(128), nn.ReLU(True),
        nn.ConvTranspose2d(128, 64, 4, 2, 1, bias=False), nn.BatchNorm2d(64), nn.ReLU(True),
        nn.ConvTranspose2d(64, TILES, 4, 2, 1, bias=False), nn.ReLU(True))


def make_critic() -> nn.Module:
    return nn.Sequential(
        nn.Conv2d(TILES, 64, 4, 2, 1, bias=False), nn.LeakyReLU(0.2, True),
        nn.Conv2d(64, 128, 4, 2, 1, bias=False), nn.BatchNorm2d(128), nn.LeakyReLU(0.2, True),
        nn.Conv2d(128, 256, 4, 2, 1, bias=False), nn.BatchNorm2d(256), nn.LeakyReLU(0.2, True),
        nn.Conv2d(256, 1, 4, 1, 0, bias=False))


def gan_jobs() -> dict[str, Job]:
    generator, critic = make_generator(), make_critic()
    generator_optimizer = torch.optim.RMSprop(generator.parameters(), 5e-5)
    critic_optimizer = torch.optim.RMSprop(critic.parameters(), 5e-5)
    tiles = torch.randint(TILES, (BATCH, 1, 32, 32))
    real = torch.zeros(BATCH, TILES, 32, 32).scatter_(1, tiles, 1.0)
    latent = torch.randn(BATCH, 32, 1, 1)

    def step_critic() -> None:
        with torch.no_grad():
            for parameter in critic.parameters():
                parameter.clamp_(-0.01, 0.01)
            generated = generator(latent)
        critic_optimizer.zero_grad()
        (critic(generated).mean() - critic(real).mean()).backward()
        critic_optimizer.step()

    def step_generator() -> None:
        critic.requires_grad_(False)
        generator_optimizer.zero_grad()
        (-critic(generator(latent)).mean()).backward()
        generator_optimizer.step()

    def generate() -> object:
        with torch.inference_mode():
            return generator(latent[:1])[0, :, :14, :28].argmax(0)

    return {"critic": step_critic, "generator": step_generator, "generate": generate}


def lstm_jobs() -> dict[str, Job]:
    embedding, lstm, linear = nn.Embedding(TILES, 256), nn.LSTM(256, 256), nn.Linear(256, TILES)
    optimizer = torch.optim.SGD(nn.ModuleList([embedding, lstm, linear]).parameters(), 0.1)
    damaged, target = torch.randint(TILES, (2, LEVEL_TILES))

    def scores() -> Tensor:
        result: Tensor = linear(lstm(embedding(damaged)[:, None])[0][:, 0])
        return result

    def step() -> None:
        optimizer.zero_grad()
        nn.functional.cross_entropy(scores(), target).backward()
        optimizer.step()

    def repair() -> object:
        with torch.inference_mode():
            return scores().argmax(1)

    return {"lstm": step, "repair": repair}


def main() -> None:
    threads, runs = int(sys.argv[2]), int(sys.argv[3])
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)
    job = {**gan_jobs(), **lstm_jobs()}[sys.argv[1]]
    clock = time.process_time if threads == 1 else time.perf_counter
    times = []
    for _ in range(runs):
        started = clock()
        job()
        times.append(clock() - started)
    print(1000 * min(times))


if __name__ == "__main__":
    main()
