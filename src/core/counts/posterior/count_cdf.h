// Distribution functions that a worker thread may call, at a cost that hardly grows with the count.
#pragma once

namespace cetastat::counts {

// P(Y <= count), for a whole count above 50 and a positive mean. The absolute error is below 1e-7
// for counts up to 1e7.
double poisson_cdf(double count, double mean);
double negative_binomial_cdf(double count, double mean, double size);

}  // namespace cetastat::counts
