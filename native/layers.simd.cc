// A layer of the ECG network, and its gradient for training. shared/kernels/layers.ts describes both.
#include "binding.h"
#include "gemm.h"

namespace ISA {

namespace {

// So many frames' taps stay in the cache while they are multiplied.
constexpr size_t kChunk = 48;

struct Layer {
  Span<float> input, weights;
  size_t width, taps, dilation, frames, depth, units;
  bool rectifies;

  explicit Layer(const Arguments& args)
      : input(args.floats(0)), weights(args.floats(1)), width(args.integer(2, 4096)), taps(args.integer(3, 64)),
        dilation(args.integer(4, 4096)), frames(wholeParts(input.length, width)), depth(taps * width + 1),
        units(wholeParts(weights.length, depth)), rectifies(args.integer(5, 1)) {
    require(units % 16 == 0, "A layer's units must be a multiple of 16.");
  }

  // The frame that a tap reads. Before the first one it wraps, and so is out of range too.
  size_t source(size_t frame, size_t tap) const { return frame + tap * dilation - taps / 2 * dilation; }

  void gather(size_t first, size_t count, Padded<float>& columns) const {
    for (size_t i = 0; i < count; i++) {
      float* __restrict to = columns.row(i);
      for (size_t tap = 0; tap < taps; tap++, to += width) {
        const size_t frame = source(first + i, tap);
        if (frame >= frames) {
          std::fill_n(to, width, 0.f);
          continue;
        }
        const float* __restrict from = input.data + frame * width;
        if (rectifies) for (size_t c = 0, n = width; c < n; c++) to[c] = std::max(from[c], 0.f);
        else std::copy_n(from, width, to);
      }
      *to = 1;
    }
  }
};

auto addToPacked(float* rows, size_t step) {
  return [rows, step](size_t i, size_t j, Floats sum) {
    float* at = rows + i * step + j * kLanes<float>;
    sum += Floats::load(at);
    std::memcpy(at, &sum, sizeof sum);
  };
}

}  // namespace

KERNEL(addLayer) {
  const Layer layer(args);
  const Span<float> out = args.floats(6);
  require(out.length == layer.frames * layer.units, "The output does not fit the layer.");
  Padded<float> weights(layer.depth, layer.units, layer.weights.data), columns(kChunk, layer.depth);
  for (size_t first = 0; first < layer.frames; first += kChunk) {
    const size_t count = std::min(kChunk, layer.frames - first);
    layer.gather(first, count, columns);
    product(count, layer.depth, columns.plain(), weights).each(addToPacked(out.data + first * layer.units, layer.units));
  }
}

KERNEL(addLayerGradient) {
  const Layer layer(args);
  const Span<float> outGradient = args.floats(6), weightGradient = args.floats(7), inputGradient = args.floats(8);
  const size_t units = layer.units, width = layer.width, tapped = layer.depth - 1;
  require(outGradient.length == layer.frames * units && weightGradient.length == layer.weights.length &&
              inputGradient.length == layer.input.length,
          "The gradients do not fit the layer.");
  Padded<float> turned(units, tapped), columns(kChunk, layer.depth), errors(kChunk, units), shares(kChunk, tapped);
  for (size_t k = 0; k < tapped; k++) {
    for (size_t u = 0; u < units; u++) turned.row(u)[k] = layer.weights.data[k * units + u];
  }
  for (size_t first = 0; first < layer.frames; first += kChunk) {
    const size_t count = std::min(kChunk, layer.frames - first);
    layer.gather(first, count, columns);
    std::copy_n(outGradient.data + first * units, count * units, errors.row(0));
    product(layer.depth, count, columns.transposed(), errors).each(addToPacked(weightGradient.data, units));
    if (!layer.rectifies) continue;
    product(count, units, errors.plain(), turned).each(storeIn(shares));
    for (size_t i = 0; i < count; i++) {
      for (size_t tap = 0; tap < layer.taps; tap++) {
        const size_t frame = layer.source(first + i, tap);
        if (frame >= layer.frames) continue;
        const float *__restrict share = shares.row(i) + tap * width, *__restrict value = layer.input.data + frame * width;
        float* __restrict to = inputGradient.data + frame * width;
        for (size_t c = 0; c < width; c++) to[c] += float(value[c] > 0) * share[c];
      }
    }
  }
}

}  // namespace ISA
