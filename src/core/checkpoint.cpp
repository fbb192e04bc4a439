#include "core/checkpoint.h"

namespace cetastat {
namespace {

constexpr unsigned kLookEvery = 8;
thread_local Lookout* present = nullptr;

}  // namespace

Lookout::Lookout(Look look, void* context) : look_(look), context_(context), outer_(present) {
  present = this;
}

Lookout::~Lookout() { present = outer_; }

void checkpoint() {
  Lookout* const lookout = present;
  if (lookout != nullptr && ++lookout->calls_ % kLookEvery == 0) lookout->look_(lookout->context_);
}

}  // namespace cetastat
