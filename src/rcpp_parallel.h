// Some releases of RcppParallel use std::iterator, which C++17 deprecates. As a system header it
// does not put that warning in front of everyone who installs cetastat.
#pragma once
#pragma GCC system_header

#include <RcppParallel.h>
