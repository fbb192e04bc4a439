// Discrete distributions. Counts are doubles, because they can pass the range of an int.
#pragma once

#include "core/random/stream.h"

namespace cetastat {

// A mean that is not finite comes back as it is.
double draw_poisson(Stream& stream, double mean);

// With variance mean + mean^2 / size.
double draw_negative_binomial(Stream& stream, double mean, double size);

int draw_binomial(Stream& stream, int trials, double chance);

}  // namespace cetastat
