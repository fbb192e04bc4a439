#include "core/math/autocorrelation.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <vector>

#include "core/math/eigen.h"

namespace cetastat {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

using Chains = Eigen::Map<const Eigen::MatrixXd>;  // one a column

// The mean autocovariance of the chains. The first lags are summed directly, which is all that a
// chain that mixes needs, and the rest come from a Fourier transform.
class Autocovariance {
 public:
  explicit Autocovariance(const Chains& x) : centred_(x) {
    for (Eigen::Index j = 0; j < x.cols(); ++j) centred_.col(j).array() -= x.col(j).mean();
  }

  double operator()(Eigen::Index lag) {
    constexpr Eigen::Index kDirectLags = 200;
    const auto size = static_cast<double>(centred_.size());
    if (lag >= kDirectLags) {
      if (all_lags_.empty()) transform();
      return all_lags_[lag] / size;
    }
    const Eigen::Index n = centred_.rows() - lag;
    double sum = 0;
    for (Eigen::Index j = 0; j < centred_.cols(); ++j) {
      sum += centred_.col(j).head(n).dot(centred_.col(j).tail(n));
    }
    return sum / size;
  }

 private:
  void transform() {
    Eigen::Index length = 2;
    while (length < 2 * centred_.rows()) length *= 2;
    Eigen::FFT<double> fft;
    std::vector<double> padded(length);
    std::vector<std::complex<double>> spectrum;
    std::vector<std::complex<double>> power(length);
    for (Eigen::Index j = 0; j < centred_.cols(); ++j) {
      std::copy_n(&centred_(0, j), centred_.rows(), padded.begin());
      fft.fwd(spectrum, padded);
      for (Eigen::Index i = 0; i < length; ++i) power[i] += std::norm(spectrum[i]);
    }
    fft.inv(all_lags_, power);
  }

  Eigen::MatrixXd centred_;
  std::vector<double> all_lags_;
};

double variance_of_means(const Chains& x) {
  if (x.cols() == 1) return 0;
  const Eigen::RowVectorXd means = x.colwise().mean();
  return (means.array() - means.mean()).square().sum() / static_cast<double>(x.cols() - 1);
}

}  // namespace

// Geyer's initial monotone sequence of sums of pairs of autocorrelations.
double effective_size(const double* draws, int per_chain, int n_chains) {
  const Chains x(draws, per_chain, n_chains);
  if (per_chain < 3 || x.minCoeff() == x.maxCoeff()) return kNaN;
  Autocovariance autocovariance(x);
  const double variance = autocovariance(0);
  const double within = variance * per_chain / (per_chain - 1);
  const double total = variance + variance_of_means(x);
  const auto correlation = [&](int lag) { return 1 - (within - autocovariance(lag)) / total; };

  double even = 1;
  double pair = 1 + correlation(1);
  double ceiling = pair;
  double sum = 0;
  for (int lag = 2; lag < per_chain - 3 && pair > 0; lag += 2) {
    ceiling = std::min(ceiling, pair);
    sum += ceiling;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  const auto size = static_cast<double>(x.size());
  const double time = 2 * sum - 1 + (even > 0 || pair >= 0 ? even : 0);
  return size / std::max(time, 1 / std::log10(size));
}

// Each order comes from the last by the recursion of Levinson and Durbin.
double spectrum_at_zero(const double* draws, int n) {
  const Chains x(draws, n, 1);
  if (n < 2) return kNaN;
  if (x.minCoeff() == x.maxCoeff()) return 0;
  const int highest = std::min(n - 1, static_cast<int>(10 * std::log10(n)));
  Autocovariance autocovariance(x);
  Eigen::VectorXd covariances(highest + 1);
  for (int lag = 0; lag <= highest; ++lag) covariances[lag] = autocovariance(lag);

  Eigen::VectorXd coefficients = Eigen::VectorXd::Zero(highest);
  double innovation = covariances[0];
  double least_aic = std::numeric_limits<double>::infinity();
  double spectrum = kNaN;
  for (int order = 0;; ++order) {
    if (const double aic = n * std::log(innovation) + 2 * order; aic < least_aic) {
      least_aic = aic;
      spectrum = innovation * n / (n - order - 1) / std::pow(1 - coefficients.sum(), 2);
    }
    if (order == highest) return spectrum;
    const Eigen::VectorXd reversed = coefficients.head(order).reverse();
    const double partial =
        (covariances[order + 1] - reversed.dot(covariances.segment(1, order))) / innovation;
    coefficients.head(order) -= partial * reversed;
    coefficients[order] = partial;
    innovation *= 1 - partial * partial;
  }
}

}  // namespace cetastat
