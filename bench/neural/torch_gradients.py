"""Repeats in PyTorch, in double precision, what `bench_neural --gradients FILE` recorded.

Prints each result's largest error as a share of its largest value, and fails above 1e-4.
"""
import json
import math
import sys
from pathlib import Path
from typing import Iterator

import numpy
import torch
from torch import Tensor
from torch.nn import functional

TOLERANCE = 1e-4
CONVOLUTION, TRANSPOSED, BATCH_NORM, RECTIFIER, EMBEDDING, LSTM = range(6)
Record = dict[str, Tensor]


def read_records(path: str) -> dict[str, Record]:
    data = Path(path).read_bytes()
    start = 8 + int.from_bytes(data[:8], "little")
    records: dict[str, Record] = {}
    for key, entry in json.loads(data[8:start]).items():
        if key != "__metadata__":
            subject, name = key.split(".")
            begin, end = entry["data_offsets"]
            values = numpy.frombuffer(data[start + begin:start + end], "<f4")
            records.setdefault(subject, {})[name] = torch.tensor(values, dtype=torch.float64)
    return records


class Parameters:
    """Hands out the blocks of a flat vector in order."""

    def __init__(self, values: Tensor) -> None:
        self.values = values

    def take(self, *shape: int) -> Tensor:
        block, self.values = self.values[:math.prod(shape)], self.values[math.prod(shape):]
        return block.view(shape)


def run_lstm(image: Tensor, parameters: Parameters, size: int, directions: int) -> Tensor:
    batch, channels, width, height = image.shape
    blocks = [parameters.take(directions, channels, 4 * size).transpose(1, 2),
              parameters.take(directions, size, 4 * size).transpose(1, 2),
              parameters.take(directions, 4 * size), parameters.take(directions, 4 * size)]
    weights = [block[direction] for direction in range(directions) for block in blocks]
    zeros = torch.zeros(directions, batch, size, dtype=image.dtype)
    output = torch.lstm(image.flatten(2).transpose(1, 2), (zeros, zeros), weights, has_biases=True,
                        num_layers=1, dropout=0.0, train=True, bidirectional=directions == 2,
                        batch_first=True)[0]
    return output.transpose(1, 2).unflatten(2, (width, height))


def run_layer(image: Tensor, row: Tensor, parameters: Parameters) -> Tensor:
    kind, outputs, *window, has_bias, symbols, directions, keeps = row[:-1].int().tolist()
    size, stride, padding = window[0:2], window[2:4], window[4:6]
    inputs = image.shape[1]
    if kind == RECTIFIER:
        return functional.leaky_relu(image, float(row[-1]))
    if kind == BATCH_NORM:
        scale, shift = parameters.take(2, inputs)
        return functional.batch_norm(image, None, None, scale, shift, training=True)
    if kind == EMBEDDING:
        table = parameters.take(symbols, outputs)
        return functional.embedding(image[:, 0].long(), table).permute(0, 3, 1, 2)
    if kind == LSTM:
        read = run_lstm(image, parameters, outputs, directions)
        return torch.cat([read, image], 1) if keeps else read
    if kind == CONVOLUTION:
        weight = parameters.take(*size, inputs, outputs).permute(3, 2, 0, 1)
    else:
        weight = parameters.take(inputs, *size, outputs).permute(0, 3, 1, 2)
    bias = parameters.take(outputs) if has_bias else None
    convolve = functional.conv2d if kind == CONVOLUTION else functional.conv_transpose2d
    return convolve(image, weight.contiguous(), bias, stride, padding)


def repeat_network(record: Record) -> Iterator[tuple[str, Tensor]]:
    values = record["parameters"].requires_grad_()
    given = record["input"].requires_grad_()
    image = given.view(record["shape"].int().tolist()).permute(0, 3, 1, 2)
    parameters = Parameters(values)
    for name, row in record.items():
        if name.startswith("layer"):
            image = run_layer(image, row, parameters)
    output = image.permute(0, 2, 3, 1).flatten()
    loss = output @ record["output_delta"]
    yield "output", output
    yield "gradient", torch.autograd.grad(loss, values, retain_graph=True)[0]
    if "input_delta" in record:
        slope = torch.autograd.grad(loss, given, create_graph=True)[0]
        yield "input_delta", slope
        if "second_input" in record:
            yield "second_gradient", torch.autograd.grad(slope @ record["second_input"], values)[0]


def repeat_optimizer(name: str, record: Record) -> Iterator[tuple[str, Tensor]]:
    values = torch.zeros_like(record["result"], requires_grad=True)
    optimizer = {"sgd": torch.optim.SGD([values], 0.01),
                 "rmsprop": torch.optim.RMSprop([values], 0.01, alpha=0.99),
                 "adam": torch.optim.Adam([values], 0.01, betas=(0.9, 0.99))}[name]
    for gradient in record["gradients"].view(-1, len(values)):
        values.grad = gradient
        optimizer.step()
    yield "result", values


def main() -> int:
    torch.set_num_threads(1)
    errors = []
    for subject, record in read_records(sys.argv[1]).items():
        is_network = "parameters" in record
        for name, theirs in (repeat_network(record) if is_network
                             else repeat_optimizer(subject, record)):
            errors.append(float((record[name] - theirs).abs().max() / theirs.abs().max()))
            print(f"{subject:20}{name:18}{errors[-1]:.1e}")
    return 0 if errors and all(error < TOLERANCE for error in errors) else 1


if __name__ == "__main__":
    sys.exit(main())
