#include "tasks.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <optional>
#include <thread>
#include <vector>

#include "rcpp_parallel.h"

namespace cetastat {
namespace {

using Advance = std::function<double(int, const Deadline&)>;

// One lane for each thread, which caps the threads on either of RcppParallel's back ends. A lane
// keeps its task from round to round, and takes the next in the queue when that is done.
class Lanes : public RcppParallel::Worker {
 public:
  Lanes(int n_tasks, int threads, const Advance& advance)
      : n_tasks_(n_tasks), advance_(advance), lanes_(std::clamp(threads, 1, n_tasks)) {}

  void run_round() {
    deadline_ = Deadline();
    if (lanes_.size() == 1) {
      work(lanes_.front());
    } else {
      RcppParallel::parallelFor(0, lanes_.size(), *this, 1, static_cast<int>(lanes_.size()));
    }
    for (const Lane& lane : lanes_) {
      if (lane.error) std::rethrow_exception(lane.error);
    }
  }

  bool finished() const {
    return next_task_ >= n_tasks_ &&
           std::all_of(lanes_.begin(), lanes_.end(),
                       [](const Lane& lane) { return lane.task == kIdle; });
  }

  double share_done() const {
    double done = std::min(next_task_.load(), n_tasks_);
    for (const Lane& lane : lanes_) done -= lane.task == kIdle ? 0 : 1 - lane.share_done;
    return done / n_tasks_;
  }

  void operator()(std::size_t begin, std::size_t end) override {
    for (std::size_t i = begin; i < end; ++i) work(lanes_[i]);
  }

 private:
  static constexpr int kIdle = -1;

  struct alignas(64) Lane {  // a cache line each
    int task = kIdle;
    double share_done = 0;
    std::exception_ptr error;
  };

  struct Abandoned {};

  static void look_for_failure(void* self) {
    if (static_cast<Lanes*>(self)->has_failed_) throw Abandoned();
  }

  void work(Lane& lane) {
    const Lookout lookout(look_for_failure, this);
    std::optional<Interruptible> on_main_thread;
    if (std::this_thread::get_id() == main_thread_) on_main_thread.emplace();
    try {
      do {
        if (lane.task == kIdle) {
          const int task = next_task_++;
          if (task >= n_tasks_) return;
          lane.task = task;
        }
        lane.share_done = advance_(lane.task, deadline_);
        if (lane.share_done >= 1) lane.task = kIdle;
      } while (!deadline_.passed());
    } catch (const Abandoned&) {
      return;  // the lane that failed has the error
    } catch (...) {
      has_failed_ = true;
      lane.error = std::current_exception();
    }
  }

  int n_tasks_;
  const Advance& advance_;
  std::vector<Lane> lanes_;
  std::atomic<int> next_task_{0};
  std::atomic<bool> has_failed_{false};
  std::thread::id main_thread_ = std::this_thread::get_id();
  Deadline deadline_;
};

}  // namespace

void Interruptible::look(void* self) {
  Deadline& next_look = static_cast<Interruptible*>(self)->next_look_;
  if (!next_look.passed()) return;
  Rcpp::checkUserInterrupt();
  next_look = Deadline();
}

void run_long_tasks(int n_tasks, int threads, SEXP progress, const Advance& advance) {
  if (n_tasks <= 0) return;
  Lanes lanes(n_tasks, threads, advance);
  for (lanes.run_round(); !lanes.finished(); lanes.run_round()) {
    Rcpp::checkUserInterrupt();
    if (progress != R_NilValue) {
      const Rcpp::Function report(progress);
      report(lanes.share_done());
    }
  }
}

void run_tasks(int n_tasks, int threads, SEXP progress, const std::function<void(int)>& task) {
  run_long_tasks(n_tasks, threads, progress, [&task](int i, const Deadline& /*deadline*/) {
    task(i);
    return 1.0;
  });
}

}  // namespace cetastat
