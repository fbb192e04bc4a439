// Lets long work that cannot pause be given up.
#pragma once

namespace cetastat {

// Throws if the work is to stop, as whoever runs it has arranged. It costs a few nanoseconds, and
// belongs in the outer loop of anything that could take a second.
void checkpoint();

// While one of these lives, checkpoint() on its thread now and then calls look(context).
class Lookout {
 public:
  using Look = void (*)(void* context);

  Lookout(Look look, void* context);
  ~Lookout();
  Lookout(const Lookout&) = delete;
  Lookout& operator=(const Lookout&) = delete;

 private:
  friend void checkpoint();

  Look look_;
  void* context_;
  Lookout* outer_;
  unsigned calls_ = 0;
};

}  // namespace cetastat
