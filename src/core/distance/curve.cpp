#include "core/distance/curve.h"

#include <cmath>

#include "core/math/quadrature.h"

namespace cetastat::distance {
namespace {

const std::array<QuadratureNode, 16> kNodes = gauss_legendre<16>();

// The widest panel in log x. Only a hazard-rate with a spike at zero needs more than one.
constexpr double kMaxLogSpan = 8;

}  // namespace

void CurveSum::add(const Jet& jet, double weight) {
  value += weight * jet.value;
  first(kScale) += weight * jet.scale;
  first(kShape) += weight * jet.shape;
  second(kScale, kScale) += weight * jet.scale_scale;
  second(kShape, kScale) += weight * jet.scale_shape;
  second(kShape, kShape) += weight * jet.shape_shape;
}

void CurveSum::add_log(const CurveSum& other, double weight) {
  const double inverse = 1 / other.value;
  value += weight * std::log(other.value);
  for (int i = 0; i < size_; ++i) {
    const double slope = other.first(i) * inverse;
    first(i) += weight * slope;
    for (int j = 0; j <= i; ++j) {
      second(i, j) += weight * (other.second(i, j) - slope * other.first(j)) * inverse;
    }
  }
}

Curve::Curve(const Model& model, const std::vector<double>& parameters, const double* row)
    : model_(model), coefficients_(parameters.data() + model.first_term()) {
  const double log_scale = model.log_scale(parameters, row) - model.log_width;
  // Beyond these limits a key is a spike or flat, and powers of the scale would overflow.
  key_parameters_.log_scale = std::clamp(log_scale, -150.0, 150.0);
  key_parameters_.scale = std::exp(key_parameters_.log_scale);
  key_parameters_.shape = model.first_column() > 0 ? std::exp(parameters[0]) : 1;
}

void Curve::add_value(Distance distance, double weight, CurveSum& sum) const {
  add_adjusted(model_.key->value(distance, key_parameters_), distance.x, weight, sum);
}

void Curve::add_log_value(Distance distance, double weight, CurveSum& sum) const {
  sum.add(model_.key->log_value(distance, key_parameters_), weight);
  if (model_.series.size() == 0) return;
  CurveSum adjustment(model_);
  add_adjusted({1}, distance.x, 1, adjustment);
  sum.add_log(adjustment, weight);
}

void Curve::add_adjusted(const Jet& key, double x, double weight, CurveSum& sum) const {
  double adjustment = 1;
  for (int m = 0; m < model_.series.size(); ++m) {
    const double term = model_.series.term(m, x);
    adjustment += coefficients_[m] * term;
    const int i = CurveSum::kFirstTerm + m;
    sum.first(i) += weight * term * key.value;
    sum.second(i, CurveSum::kScale) += weight * term * key.scale;
    sum.second(i, CurveSum::kShape) += weight * term * key.shape;
  }
  sum.add(key, weight * adjustment);
}

CurveSum Curve::integral(double from, double to) const {
  CurveSum sum(model_);
  const bool adjusted = model_.series.size() > 0;
  if (!adjusted) {
    if (const auto exact = model_.key->integral(from, to, model_.points, key_parameters_)) {
      sum.add(*exact, 1);
      return sum;
    }
  }
  const Panels panels = model_.key->panels(key_parameters_);
  // Panels in log x cannot start at 0.
  const double flat_until = std::max(panels.logarithmic ? 1e-100 : 0, panels.flat_until);
  const double widest = adjusted ? 3.0 / model_.series.highest_order() : kInfinity;
  while (from < to) {
    const bool flat = from < flat_until;
    const bool logarithmic = panels.logarithmic && !flat;
    double end = std::min(to, from + widest);
    if (flat) end = std::min(end, flat_until);
    if (logarithmic) end = std::min(end, from * std::exp(adjusted ? 2 : kMaxLogSpan));
    for (const double next : panels.breaks) {
      if (next > from) end = std::min(end, next);
    }
    if (flat && !adjusted) {
      sum.value += (end - from) * (model_.points ? (end + from) / 2 : 1);
    } else {
      add_panel(from, end, logarithmic, sum);
    }
    from = end;
  }
  return sum;
}

void Curve::add_panel(double from, double to, bool logarithmic, CurveSum& sum) const {
  const double start = logarithmic ? std::log(from) : from;
  const double span = (logarithmic ? std::log(to) : to) - start;
  for (const QuadratureNode& node : kNodes) {
    const double t = start + span * node.position;
    const Distance distance = logarithmic ? Distance{std::exp(t), t} : Distance::at(t);
    const double length = span * node.weight * (logarithmic ? distance.x : 1);
    add_value(distance, model_.points ? length * distance.x : length, sum);
  }
}

bool Curve::key_is_flat() const {
  return model_.n_columns > 0 && model_.key->value({1, 0}, key_parameters_).value > 1 - 1e-6;
}

}  // namespace cetastat::distance
