#include "core/math/sparse_cholesky.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/checkpoint.h"

namespace cetastat {
namespace {

constexpr int kTileRows = 2 * kLanes;
constexpr int kTileColumns = 4;
using Tile = std::array<std::array<Pack, 2>, kTileColumns>;

// Eight rows of a panel from `a`, times the transpose of four from `b`, over `width` columns. Rows
// beyond the panel's are read too, and the caller ignores them.
Tile multiply_rows(const double* a, const double* b, int stride, int width) {
  Pack t00, t01, t10, t11, t20, t21, t30, t31;  // named, so that they stay in registers
  for (int k = 0; k < width; ++k, a += stride, b += stride) {
    const Pack top = Pack::load(a);
    const Pack bottom = Pack::load(a + kLanes);
    t00 += top * b[0];
    t01 += bottom * b[0];
    t10 += top * b[1];
    t11 += bottom * b[1];
    t20 += top * b[2];
    t21 += bottom * b[2];
    t30 += top * b[3];
    t31 += bottom * b[3];
  }
  return {{{t00, t01}, {t10, t11}, {t20, t21}, {t30, t31}}};
}

void subtract(const Pack& x, double* from) { (Pack::load(from) - x).store(from); }

// Of a panel's column and a vector on its rows. The column is zero before `first`.
double dot_from(int first, int end, const double* column, const Column& x) {
  Pack total;
  for (int i = first - first % kLanes; i < end; i += kLanes) {
    total += Pack::load(column + i) * x.pack(i);
  }
  return total.sum();
}

}  // namespace

SparseCholesky::SparseCholesky(const CholeskyPattern& pattern)
    : pattern_(&pattern),
      inverse_diagonal_(pattern.size()),
      relative_(pattern.most_rows + kTileRows),
      local_(pattern.most_rows) {}

void SparseCholesky::clear() { storage_.assign(pattern_->n_slots + kTileRows, 0); }

void SparseCholesky::add(const std::vector<std::ptrdiff_t>& slots, const double* values,
                         double multiple) {
  for (std::size_t k = 0; k < slots.size(); ++k) storage_[slots[k]] += multiple * values[k];
}

bool SparseCholesky::factorise() {
  return std::all_of(pattern_->panels.begin(), pattern_->panels.end(), [this](const Panel& panel) {
    if (panel.width > kTileRows) checkpoint();
    return vectorised([&] {
      if (!factorise_panel(panel)) return false;
      update_later_panels(panel);
      return true;
    });
  });
}

bool SparseCholesky::factorise_panel(const Panel& panel) {
  double* const base = &storage_[panel.offset];
  const int stride = panel.stride;
  for (int first = 0; first < panel.width; first += kTileColumns) {
    const int last = std::min(first + kTileColumns, panel.width);
    for (int i = first; first > 0 && i < stride; i += kTileRows) {
      const Tile tile = multiply_rows(base + i, base + first, stride, first);
      for (int j = first; j < last; ++j) {
        subtract(tile[j - first][0], base + j * stride + i);
        if (i + kLanes < stride) subtract(tile[j - first][1], base + j * stride + i + kLanes);
      }
    }
    for (int j = first; j < last; ++j) {
      double* const column = base + j * stride;
      for (const double* done = base + first * stride; done != column; done += stride) {
        const Pack multiple = done[j];
        for (int i = first; i < stride; i += kLanes) {
          subtract(multiple * Pack::load(done + i), column + i);
        }
      }
      if (!(column[j] > 0 && std::isfinite(column[j]))) return false;
      const Pack inverse = inverse_diagonal_[panel.first + j] = 1 / std::sqrt(column[j]);
      for (int i = first; i < stride; i += kLanes) {
        (inverse * Pack::load(column + i)).store(column + i);
      }
      for (int i = first; i <= j; ++i) column[i] = 0;
    }
  }
  return true;
}

// The panel's rows below its own are columns of later panels, a run to each.
void SparseCholesky::update_later_panels(const Panel& panel) {
  const double* const base = &storage_[panel.offset];
  const int* const rows = panel.rows.data();
  const int n_rows = static_cast<int>(panel.rows.size());
  for (int begin = panel.width, end = begin; begin < n_rows; begin = end) {
    const Panel& later = pattern_->panels[pattern_->panel_of[rows[begin]]];
    while (end < n_rows && rows[end] < later.first + later.width) ++end;
    for (int i = begin, at = 0; i < n_rows; relative_[i++] = at) {
      while (later.rows[at] != rows[i]) ++at;
    }
    for (int j = begin; j < end; j += kTileColumns) {
      const int n_columns = std::min(kTileColumns, end - j);
      for (int i = j; i < n_rows; i += kTileRows) {
        const Tile tile = multiply_rows(base + i, base + j, panel.stride, panel.width);
        const int* const to = &relative_[i];
        const int n = std::min(kTileRows, n_rows - i);
        const bool is_run = n == kTileRows && to[kTileRows - 1] - to[0] == kTileRows - 1;
        for (int c = 0; c < n_columns; ++c) {
          double* const column =
              &storage_[later.offset + std::ptrdiff_t{relative_[j + c]} * later.stride];
          if (is_run && i > j) {
            subtract(tile[c][0], column + to[0]);
            subtract(tile[c][1], column + to[kLanes]);
            continue;
          }
          for (int r = i == j ? c : 0; r < n; ++r) {
            column[to[r]] -= tile[c][r / kLanes].lanes[r % kLanes];
          }
        }
      }
    }
  }
}

double SparseCholesky::log_determinant() const {
  // One log for as many factors as can be multiplied safely.
  double total = 0;
  double product = 1;
  for (const double inverse : inverse_diagonal_) {
    product *= inverse;
    if (product < 1e-100 || product > 1e100) total += std::log(std::exchange(product, 1));
  }
  return -total - std::log(product);
}

void SparseCholesky::gather(const Panel& panel, const Column& x) {
  const int n_rows = static_cast<int>(panel.rows.size());
  for (int i = 0; i < n_rows; ++i) local_[i] = x[panel.rows[i]];
  for (int i = n_rows; i < panel.stride; ++i) local_[i] = 0;
}

void SparseCholesky::divide(Column& x) {
  vectorised([&] {
    for (const Panel& panel : pattern_->panels) {
      gather(panel, x);
      const double* column = &storage_[panel.offset];
      for (int j = 0; j < panel.width; ++j, column += panel.stride) {
        const Pack solved = x[panel.first + j] = local_[j] * inverse_diagonal_[panel.first + j];
        for (int i = j - j % kLanes; i < panel.stride; i += kLanes) {
          local_.set(i, local_.pack(i) - solved * Pack::load(column + i));
        }
      }
      for (int i = panel.width; i < static_cast<int>(panel.rows.size()); ++i) {
        x[panel.rows[i]] = local_[i];
      }
    }
  });
}

void SparseCholesky::divide_transposed(Column& x) {
  vectorised([&] {
    for (auto panel = pattern_->panels.rbegin(); panel != pattern_->panels.rend(); ++panel) {
      gather(*panel, x);
      // The rows below a column's own pack go first: they do not wait for the column before.
      for (int j = panel->width - 1; j >= 0; --j) {
        const double* column = &storage_[panel->offset + std::ptrdiff_t{j} * panel->stride];
        const int next_pack = j - j % kLanes + kLanes;
        double rest = local_[j] - dot_from(next_pack, panel->stride, column, local_);
        for (int i = next_pack - 1; i > j; --i) rest -= column[i] * local_[i];
        x[panel->first + j] = local_[j] = rest * inverse_diagonal_[panel->first + j];
      }
    }
  });
}

void SparseCholesky::multiply_transposed(Column& x) {
  vectorised([&] {
    for (const Panel& panel : pattern_->panels) {
      gather(panel, x);
      const double* column = &storage_[panel.offset];
      for (int j = 0; j < panel.width; ++j, column += panel.stride) {
        x[panel.first + j] = local_[j] / inverse_diagonal_[panel.first + j] +
                             dot_from(j, panel.stride, column, local_);
      }
    }
  });
}

}  // namespace cetastat
