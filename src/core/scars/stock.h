#pragma once

#include "core/random/stream.h"
#include "core/scars/study.h"

namespace cetastat::scars {

// A stock in which each death, birth and new scar comes by chance. Its expected numbers are those
// of the projection.
class Stock {
 public:
  Stock(double whales, double scarred) : scarred_(scarred), unscarred_(whales - scarred) {}

  double whales() const { return scarred_ + unscarred_; }

  // Deaths, then births in proportion to last year's whales, then new scars.
  void pass_year(const Rates& rates, Stream& stream);

  // The scarred among `sample` different whales, which is at most `whales()`.
  int photograph(int sample, Stream& stream) const;

 private:
  double scarred_;
  double unscarred_;
};

}  // namespace cetastat::scars
