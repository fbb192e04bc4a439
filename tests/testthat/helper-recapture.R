# Lives and sightings, as matrices of animals by occasions. `survival` is for each gap and
# `detection` for each occasion: numbers, or matrices with a row an animal.
simulate_lives <- function(entries, survival, detection) {
  entry <- rep(seq_along(entries), entries)
  by_animal <- function(x) {
    if (is.matrix(x)) x else outer(rep(1, length(entry)), rep_len(x, length(entries)))
  }
  survival <- by_animal(survival)
  alive <- outer(entry, seq_along(entries), `==`)
  for (t in seq_along(entries)[-1]) {
    alive[, t] <- alive[, t] | (alive[, t - 1] & stats::runif(length(entry)) < survival[, t - 1])
  }
  list(alive = alive, seen = alive & stats::runif(length(alive)) < by_animal(detection))
}

# A stock of about `size` that stays so.
simulate_stable_stock <- function(size, years, survival, detection) {
  entries <- stats::rpois(years, size * c(1, rep(1 - survival, years - 1)))
  simulate_lives(entries, survival, detection)
}

histories_of <- function(lives, ...) {
  capture_histories(0 + lives$seen[rowSums(lives$seen) > 0, , drop = FALSE], ...)
}

quick_recapture <- function(histories, ..., n.iter = 500, check = FALSE) {
  fit_recapture(histories, ..., n.chains = 2, n.iter = n.iter, check = check, seed = 1, threads = 1)
}

right_whale_histories <- function(...) {
  capture_histories(shared_csv("data", "right_whale_sightings.csv"), ...)
}

# The joint-distribution test, as in helper-geweke.R. One study is drawn from the prior of a model
# with every part: sexes, some unknown; random years; animals' effects; uneven gaps; and
# births and deaths that are known for some.
draw_recapture_study <- function(times = c(1, 2, 4, 4.5, 5.5)) {
  n_times <- length(times)
  truth <- list(
    beta_survival = stats::rnorm(2, 0.8, 0.5), beta_detection = stats::rnorm(1, 0, 0.6),
    var_occasion_detection = (0.6 * stats::rt(1, 8))^2,
    var_id_detection = 1 / stats::rgamma(1, 4, 2)
  )
  truth$occasion_detection <- stats::rnorm(n_times, 0, sqrt(truth$var_occasion_detection))
  totals <- stats::rgamma(2, 6, 0.35)
  later <- stats::rexp(n_times - 1)
  first <- stats::rbeta(1, 6, 6)
  shares <- c(first, (1 - first) * later / sum(later))
  entries <- stats::rpois(n_times, sum(totals) * shares)
  male <- stats::rbinom(sum(entries), 1, totals[2] / sum(totals))
  own <- stats::rnorm(sum(entries), truth$beta_detection, sqrt(truth$var_id_detection))
  yearly <- stats::plogis(truth$beta_survival[1] + truth$beta_survival[2] * male)
  lives <- simulate_lives(
    entries, outer(yearly, c(diff(times), 0), `^`),
    stats::plogis(outer(own, truth$occasion_detection, `+`))
  )
  is_seen <- rowSums(lives$seen) > 0
  truth$reported <- stats::runif(5)
  animals <- report_lives(lives, times, truth$reported)
  animals$sex <- replace(c("F", "M")[male + 1], stats::runif(length(male)) < 0.4, NA)
  if (!all(c("F", "M") %in% animals$sex[is_seen]) || max(rowSums(lives$seen)) < 2) {
    return(draw_recapture_study(times))
  }
  truth[c("N", "expected_entries", "share")] <-
    list(colSums(lives$alive), sum(totals) * shares, totals / sum(totals))
  occasions <- data.frame(occasion = times, surveyed = TRUE)
  histories <- histories_of(lives, animals = animals[is_seen, ], occasions = occasions)
  spec <- recapture_spec(
    histories, ~sex, ~ (1 | occasion) + (1 | id), TRUE, 5L, recapture_test_priors()
  )
  # To keep only some data sets leaves each one's posterior as it is.
  if (!all(known_ends(spec$engine))) {
    return(draw_recapture_study(times))
  }
  list(truth = truth, shares = shares, kind = male[is_seen] + 1, spec = spec)
}

# What is known of each animal from outside the surveys, with the five chances of `reported`.
report_lives <- function(lives, times, chances) {
  entry <- max.col(lives$alive, "first")
  exit <- max.col(lives$alive, "last")
  is_known <- function(end) stats::runif(length(entry)) < chances[end]
  begins <- is_known(ifelse(entry == 1, 1, 2 + lives$seen[cbind(seq_along(entry), entry)]))
  ends <- is_known(4 + (exit == length(times)))
  data.frame(birth = ifelse(begins, times[entry], NA), death = ifelse(ends, times[exit], NA))
}

recapture_test_priors <- function() {
  list(
    beta_survival = prior_normal(0.8, 0.5), beta_detection = prior_normal(0, 0.6),
    var_occasion_detection = prior_half_t(8, 0.6), var_id_detection = prior_gamma_precision(4, 2),
    entries = prior_gamma(6, 0.35)
  )
}

# For each set of moves, the change that a few sweeps make in some functions of parameters and data.
recapture_changes <- function(study, number, move_sets) {
  spec <- study$spec
  engine <- spec$engine
  nodes <- spec$parameters[spec$parameters$stem %in% names(study$truth), ]
  before <- unsplit(study$truth[unique(nodes$stem)], factor(nodes$stem, unique(nodes$stem)))
  options <- engine$options
  is_true <- engine$profiles$kind[engine$records$profile[options$record]] ==
    study$kind[options$animal]
  total <- stats::rgamma(1, engine$n_animals, engine$n_animals)
  chain <- list(
    start = recapture_start(spec, NULL), seed = 1L, number = number, marked = 1, jump = list(
      values = c(before[seq_len(nrow(engine$priors))], total * study$shares, study$truth$reported),
      records = options$record[is_true]
    )
  )
  statistics <- function(x) {
    x[startsWith(nodes$stem, "var")] <- log(x[startsWith(nodes$stem, "var")])
    effects <- sum(x[nodes$stem == "occasion_detection"]^2)
    c(
      x, abs(x), x * (nrow(engine$sightings) / engine$n_animals - 1.5),
      effects / exp(x[nodes$stem == "var_occasion_detection"])
    )
  }
  lapply(move_sets, function(moves) {
    if (identical(moves, "tampered")) spec$engine$entries$rate <- 0.2
    if (identical(moves, "tampered")) moves <- "entries"
    sweeps <- list(n_adapt = 20L, n_burnin = 0L, n_iter = 4L, thin = 4L)
    after <- recapture_chains(list(chain), spec, nodes, sweeps, 1L, NULL, moves)[[1]]
    statistics(c(after)) - statistics(before)
  })
}
