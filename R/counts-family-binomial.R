# The predictor is the log odds of a success, and lambda is the number of successes expected.
binomial_family <- function() {
  new_family("binomial",
    glm = stats::binomial, has_trials = TRUE, link = "logit", read = read_successes,
    level = function(count, offset, trials) {
      stats::qlogis((sum(count) + 0.5) / (sum(trials) + 1)) - mean(offset)
    },
    jags = function(nodes) {
      list(
        lambda = sprintf("%s * ilogit(%s)", nodes$trials, nodes$eta),
        y = sprintf("dbin(%s * ilogit(%s) + 1.0E-12, %s)", nodes$z, nodes$eta, nodes$trials)
      )
    }
  )
}

read_successes <- function(x, name, trials) {
  count <- read_counts(if (is.logical(x)) as.numeric(x) else x, name)
  check_rows(trials > 2e9, trials, name, "be of at most 2e9 trials")
  check_rows(
    count > trials, count, name, "hold 0 or 1 for a binomial",
    "For several trials a row, write cbind(yes, no) on the left side."
  )
  count
}
