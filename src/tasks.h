// The one place for threads, interrupts and progress.
//
// Work goes in rounds of a fifth of a second. Between rounds the main thread checks for an
// interrupt and reports progress. A task runs on a worker thread, so it must call nothing of R,
// draw only from its own stream, and write only to its own slot. If a task throws, the others stop
// and the exception is raised again on the main thread. A step that outlasts its round is given up
// at a `checkpoint()`, if the main thread, which takes a share of the work, meets an interrupt at
// one.
#pragma once

#include <Rcpp/Lightest>
#include <chrono>
#include <functional>

#include "core/checkpoint.h"

namespace cetastat {

// The end of the present round.
class Deadline {
 public:
  bool passed() const { return std::chrono::steady_clock::now() >= end_; }

 private:
  std::chrono::steady_clock::time_point end_ =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
};

// While one of these lives, the core's checkpoints on the main thread answer an interrupt.
class Interruptible {
 private:
  static void look(void* self);

  Deadline next_look_;
  Lookout lookout_{look, this};
};

// Runs task(0), ..., task(n_tasks - 1), each of which should take well under a second.
// `progress` is NULL, or an R function of the share of the work that is done.
void run_tasks(int n_tasks, int threads, SEXP progress, const std::function<void(int)>& task);

// The same for tasks that can pause. advance(i, deadline) works until the deadline has passed and
// returns the share of task i that is done. It is called again until it returns 1.
void run_long_tasks(int n_tasks, int threads, SEXP progress,
                    const std::function<double(int, const Deadline&)>& advance);

}  // namespace cetastat
